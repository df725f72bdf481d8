using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// Knots for a solution whose neighbours close in on it exponentially towards the point of its expansion. A path from there would magnify
/// the truncation error beyond all bounds, so the Borel sum is computed in balls at knots that are close enough for the steps in between.
/// </summary>
internal static class SummedKnots
{
    /// <summary>Between two knots an error grows by e to this power, which leaves 18 of the 23 digits of a step.</summary>
    private const double Growth = 6;

    /// <summary>So many knots take some 25 KB of code. A way that needs more gets fewer, and the warning that its errors earn.</summary>
    private const int MostKnots = 256;

    /// <summary>A knot is as accurate as a step.</summary>
    private const int WantedBits = 76;

    private const int FirstBits = 100;
    private const int MostBits = 400;

    /// <summary>The knots, each an argument and the state there; none if errors do not grow, or the sum is out of reach.</summary>
    /// <param name="definition">The equation or the primitive, at one side of its point.</param>
    /// <param name="size">The order of the equation.</param>
    /// <param name="start">The argument from which on the expansion is accurate.</param>
    /// <param name="context">The budget.</param>
    public static Wide[] Of(Definition definition, int size, double start, EvaluatorContext context)
    {
        List<Wide> knots = [];
        if (context.Attempt(32, part => Arguments(definition, start, part)) is { Length: > 0 } arguments)
        {
            _ = context.Attempt(4, part => Follow(definition, size, arguments, knots, part));
        }

        return [.. knots];
    }

    private static double[] Arguments(Definition definition, double start, PlanningContext context)
    {
        Ball Value(Formula formula, double x) => FormulaBalls.Evaluate(formula, Ball.From(x, FirstBits), null, context.Work);
        if (SingularEquation.Of(definition, context) is not { Shape: { } shape } equation || Value(equation.Time(definition.At), start) is not { Sign: > 0 } time)
        {
            return [];
        }

        var spectrum = new Spectrum(new(shape.Root, shape.Table, Array.ConvertAll(equation.Numbers, number => Value(number, 0))));
        int count = (int)Math.Min(MostKnots, Math.Ceiling(time.ToDouble() * spectrum.FastestDecay / Growth));
        Formula position = equation.Position(definition.At, new Variable());
        return [.. Enumerable.Range(0, count).Select(k => k == 0 ? start : Value(position, time.ToDouble() * (count - k) / count).ToDouble())];
    }

    /// <summary>Adds knots until the solution ends. True if it does not.</summary>
    private static bool Follow(Definition definition, int size, double[] arguments, List<Wide> knots, PlanningContext context)
    {
        BallFunction[] derivatives =
            [.. Enumerable.Range(0, size).Select(k => new BallFunction(k == 0 ? definition : definition.Of(new Derivative(definition.AsFormula(), k)), context))];
        Ball Value(BallFunction function, double x, int bits) =>
            function.Evaluate(Ball.From(x, bits), null, context.Work) is var value && (value.IsUndefined || value.AccurateBits >= WantedBits || bits >= MostBits)
                ? value
                : Value(function, x, 2 * bits);
        foreach (double x in arguments)
        {
            Ball[] state = Array.ConvertAll(derivatives, function => Value(function, x, FirstBits));
            if (!Array.TrueForAll(state, value => value.IsFinite))
            {
                return false;
            }

            knots.Add(x);
            knots.AddRange(state.Select(Circuit.ToWide));
        }

        return true;
    }
}
