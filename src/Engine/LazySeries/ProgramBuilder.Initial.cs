using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.LazySeries;

// The constants that initial values determine.
internal sealed partial class ProgramBuilder
{
    private Invocation Connection(string name, Matching matching, int index)
    {
        if (matching is IterationMatching iteration)
        {
            return Call(
                "Connection",
                new LiteralOperand(name),
                Value(iteration.Map),
                new Fraction(iteration.Start),
                Value(iteration.Value),
                Value(iteration.Model),
                Value(iteration.Growth)
            );
        }

        var linear = (LinearMatching)matching;
        ElementList List(Element[] items) => new(new(items.Select(Value)));
        return Call(
            "Connection",
            new LiteralOperand(name),
            new NamedArgument("isRecurrence", new LiteralOperand(linear.Orbit is RecurrenceOrbit)),
            new NamedArgument("coefficients", List(linear.Orbit.Coefficients)),
            new NamedArgument("right", Value(linear.Orbit.Right)),
            new NamedArgument("start", Value(linear.Orbit.Start)),
            new NamedArgument("values", List(linear.Orbit.Values)),
            new NamedArgument("particular", Value(linear.Particular)),
            new NamedArgument("basis", List(linear.Basis)),
            new NamedArgument("index", new Fraction(index))
        );
    }
}
