using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// A special function at a real argument that oscillates around its limit, as in erf(sin(x)/x). The argument has no side, and the
/// reciprocal of its distance is no transseries; but where the function is analytic, only powers of the distance itself occur.
/// </summary>
internal static class TaylorComposition
{
    /// <summary>The value, or null if the last argument is not of that kind or the function is not analytic at its limit.</summary>
    public static Element? Apply(Interpreter interpreter, Call call, Element[] arguments, Func<Element[], Element> rule)
    {
        Tower tower = interpreter.Tower;
        Field field = tower.Field;
        if (arguments is not [.., { HasWaves: true } u] || tower.Family<ElementaryFunctions>().Rules.ContainsKey(call.Function))
        {
            return null;
        }

        if (tower.Attempt(Work.DefaultLimit, () => Tendency.Of(u, field)) is not { IsInfinite: false, Value: { MayBeComplex: false } point })
        {
            return null;
        }

        // The cycle is a divisor of zero, so not even a formal quotient by it exists.
        Element distance = u - point;
        bool hasSide = tower.Attempt(Work.DefaultLimit, () => field.Lead(distance) is not null) || field.IsZero(distance);
        Element[] At(Element last) => [.. arguments.Take(arguments.Length - 1), last];
        if (hasSide || !tower.Complex.IsRealPart(u) || field.Waves.Within(distance).Any(Cycles.IsCycle) || !IsAnalytic(interpreter, call, At(point)))
        {
            return null;
        }

        Element model = tower.Oscillation.OverReals(() => rule(At(new Location(point, 1).From(field.X))));
        return tower.Composition.ComposeWithReciprocal(model, distance);
    }

    private static bool IsAnalytic(Interpreter interpreter, Call call, Element[] arguments) =>
        interpreter.Tower.Attempt(Work.DefaultLimit, () =>
            new Call(call.Function, [.. arguments.Select(argument => new Known(argument))])
                .Singularities()
                .All(formula => interpreter.Tower.Field.Lead(interpreter.Constant(formula)) is not null)
        );
}
