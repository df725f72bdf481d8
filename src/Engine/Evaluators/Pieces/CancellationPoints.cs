using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Names the points at which the formula cancels, so that the expander can go there. A wrong name only costs the attempt.</summary>
internal static class CancellationPoints
{
    /// <summary>Ways to make a constant from a fraction, each with the way back.</summary>
    private static readonly (Func<Formula, Formula> Make, Func<Wide, Wide> Inverse, bool NeedsPositive)[] Forms =
    [
        (q => q, x => x, false),
        (q => Times(q, Builtins.Pi.Of()), x => x / Wide.Acos(-1), false),
        (q => Builtins.Sqrt.Of(q), x => x * Wide.Abs(x), true),
        (q => -Builtins.Sqrt.Of(q), x => -x * Wide.Abs(x), true),
        (q => Times(q, Builtins.E.Of()), x => x / Wide.Exp(1), false),
        (q => q / Builtins.E.Of(), x => x * Wide.Exp(1), false),
        (q => Builtins.Log.Of(q), Wide.Exp, true),
        (q => Builtins.Exp.Of(q), Wide.Log, false),
    ];

    /// <summary>The finite points near which double-double arithmetic fails, other than plain zeros of the function.</summary>
    public static IEnumerable<double> Troubled(ReferenceValues references, SampleGrid grid) =>
        grid
            .Crossings.Select(crossing => crossing.Below)
            .Concat(grid.Between(-8, 8).Where(x => x * 2 % 1 == 0))
            .Distinct()
            .Where(x => x != 0 && IsTroubled(x, references));

    /// <summary>Simple constants that lie near a double, the simplest first. A multiple zero is located only roughly.</summary>
    public static IEnumerable<Formula> Names(double x)
    {
        foreach ((double tolerance, double largestDenominator) in new[] { (1e-4, 6), (1e-7, 24), (1e-15, 1e5) })
        {
            foreach ((Func<Formula, Formula> make, Func<Wide, Wide> inverse, bool needsPositive) in Forms)
            {
                if (Fraction(inverse(x).ToDouble(), tolerance, largestDenominator) is { } fraction && (fraction.Sign > 0 || !needsPositive))
                {
                    yield return make(fraction);
                }
            }
        }
    }

    public static bool IsTroubled(double x, ReferenceValues references)
    {
        bool Fails(double near) =>
            !references.Quick(near).IsWithin(references.Target.WideTolerance)
            && !references.Quick(near).IsWithinConditionOf(references.Quick(near * (1 + EvaluatorPlanner.Nudge)));
        return (Fails(x) || Fails(x * (1 + 1e-13)) || Fails(x * (1 - 1e-13))) && (!Fails(x * 1.05) || !Fails(x * 0.95));
    }

    private static Formula Times(Formula factor, Formula constant) => factor is Number { Value.IsOne: true } ? constant : factor * constant;

    /// <summary>The first convergent of a continued fraction that is near enough.</summary>
    private static Rational? Fraction(double value, double tolerance, double largestDenominator)
    {
        (double p, double q, double lastP, double lastQ) = (1, 0, 0, 1);
        for (double rest = value; Math.Abs(rest) < 1e12; rest = 1 / (rest - Math.Floor(rest)))
        {
            (p, q, lastP, lastQ) = ((Math.Floor(rest) * p) + lastP, (Math.Floor(rest) * q) + lastQ, p, q);
            if (q > largestDenominator)
            {
                break;
            }

            if (p != 0 && Math.Abs((p / q) - value) <= tolerance * Math.Abs(value))
            {
                return new Rational((long)p, (long)q);
            }
        }

        return null;
    }
}
