using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>The start of a solution without parameters from the series of its normal form, whose error is bounded as that of a Borel sum.</summary>
internal static class SummedStart
{
    /// <summary>The series has this many terms for each power of the time, as other starts have in all.</summary>
    private const int Terms = 18;

    /// <summary>The coefficients keep the 106 bits of a double-double.</summary>
    private const int Bits = 128;

    /// <summary>The solution and its derivatives below an order, on one side of the point; null if there is no series.</summary>
    /// <exception cref="Declarations.RefusalException">The equation has no normal form.</exception>
    public static Gate[]? For(Definition side, int order, EvaluatorContext context, PlanningContext budget)
    {
        SingularEquation equation = SingularEquation.Of(side, budget);
        if (equation.Shape is not { } shape || new BallLowering(side, budget).Equations(side, equation).FirstOrDefault() is not { } normal)
        {
            return null;
        }

        int count = Terms * Math.Min(SolverBuilder.LongestSeed, shape.Root);
        if (new BorelSolution(_ => normal, Bits, budget.Work).Truncation(count) is not var (threshold, series, errors))
        {
            return null;
        }

        // All that follows is in s, which is a root of 1/time.
        Circuit circuit = context.Circuit;
        Formula offset = side.At.Side * (new Variable() - (side.At.Value ?? 0));
        Gate small = context.Lower(offset.Pow((side.At.Value is null ? -equation.Rate : equation.Rate) / shape.Root)),
            share = small * circuit.Constant(Wide.Pow(threshold, (Wide)1 / shape.Root)),
            decay = share.Raise(series[0].Length);
        Gate Derivative(int k) =>
            (Enumerable.Reverse(series[k]).Aggregate(circuit.Number(0), (sum, term) => (sum * small) + circuit.Constant(Circuit.ToWide(term)))
                * small.Raise(k * shape.Root)).AddError(circuit.Constant(Circuit.ToWide(errors[k].ToBall())) * decay);

        const string Rest = "w";
        var lowering = new WideLowering(side, context) { Unknowns = unknown => Derivative(unknown.Order) };
        Gate unknown = circuit.Constant(Wide.Unknown),
            room = circuit.Call(Builtins.IfPositive, -context.Lower(offset), circuit.Number(0), 1 - share);
        Gate State(int k) =>
            circuit.Call(Builtins.IfPositive, room, lowering.Lower(equation.Derivative(k, side.At, Rest, context.Graph)), unknown);
        Gate[] state = [.. Enumerable.Range(0, order).Select(State)];
        return state.Any(gate => gate.IsIncomplete) ? null : state;
    }
}
