using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// Knots for a solution whose neighbours close in on it exponentially towards the point of its expansion. A path from there would magnify
/// the truncation error beyond all bounds, so the Borel sum is computed in balls at knots that are close enough for the steps in between.
/// </summary>
internal sealed class SummedKnots
{
    /// <summary>Between two knots an error grows by e to this power, which leaves 18 of the 23 digits of a step.</summary>
    private const double Growth = 6;

    /// <summary>So many knots take some 25 KB of code. A way that needs more gets fewer, and the warning that its errors earn.</summary>
    private const int MostKnots = 256;

    /// <summary>A knot is as accurate as a step.</summary>
    private const int WantedBits = 76;

    private const int FirstBits = 100;
    private const int MostBits = 400;

    private readonly Definition definition;
    private readonly SingularEquation equation;
    private readonly double decay;

    private SummedKnots(Definition definition, SingularEquation equation, double decay) =>
        (this.definition, this.equation, this.decay) = (definition, equation, decay);

    /// <summary>The number of terms of the series for each power of the time.</summary>
    public int Root => equation.Shape!.Root;

    /// <summary>The knots for an equation or a primitive on one side of its point; null if errors do not grow on the way from there.</summary>
    /// <exception cref="RefusalException">The series has no normal form.</exception>
    public static SummedKnots? For(Definition definition, PlanningContext context)
    {
        if (SingularEquation.Of(definition, context) is not { Shape: not null } equation)
        {
            return null;
        }

        double decay = new BallLowering(definition, context).Equations(definition, equation)
            .Select(sample => new Spectrum(sample).FastestDecay).Append(0).Max();
        return decay > 0 ? new(definition, equation, decay) : null;
    }

    /// <summary>The knots, each an argument and the state there, as far as the solution and the budget go.</summary>
    /// <param name="start">The argument from which on the expansion is accurate.</param>
    /// <param name="size">The order of the equation.</param>
    /// <param name="context">The budget.</param>
    public Wide[] From(double start, int size, EvaluatorContext context)
    {
        List<Wide> knots = [];
        _ = context.Attempt(4, part => Follow(size, Arguments(start, part.Work), knots, part));
        return [.. knots];
    }

    private double[] Arguments(double start, Work work)
    {
        double Value(Formula formula, double x) => FormulaBalls.Evaluate(formula, Ball.From(x, FirstBits), null, work).ToDouble();
        double time = Value(equation.Time(definition.At), start);
        int count = time > 0 ? (int)Math.Min(MostKnots, Math.Ceiling(time * decay / Growth)) : 0;
        Formula position = equation.Position(definition.At, new Variable());
        return [.. Enumerable.Range(0, count).Select(k => k == 0 ? start : Value(position, time * (count - k) / count))];
    }

    /// <summary>Adds knots until the solution ends. True if it does not.</summary>
    private bool Follow(int size, double[] arguments, List<Wide> knots, PlanningContext context)
    {
        BallFunction[] derivatives =
            [.. Enumerable.Range(0, size)
                .Select(k => new BallFunction(k == 0 ? definition : definition.Of(new Derivative(definition.AsFormula(), k)), context))];
        Ball Value(BallFunction function, double x, int bits) =>
            function.Evaluate(Ball.From(x, bits), null, context.Work) is var value
                && (value.IsUndefined || value.AccurateBits >= WantedBits || bits >= MostBits)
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
