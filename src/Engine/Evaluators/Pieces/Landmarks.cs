using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Names the points at which the formula cancels, so that the expander can go there. A wrong name only costs the attempt.</summary>
internal static class Landmarks
{
    private static readonly (string Pattern, Func<Wide, Wide> Inverse)[] Forms =
    [
        ("#", x => x),
        ("#*pi", x => x / Wide.Acos(-1)),
        ("sqrt(#)", x => x * Wide.Abs(x)),
        ("-sqrt(#)", x => -x * Wide.Abs(x)),
        ("#*e", x => x / Wide.Exp(1)),
        ("#/e", x => x * Wide.Exp(1)),
        ("log(#)", Wide.Exp),
        ("exp(#)", Wide.Log),
    ];

    /// <summary>The finite points near which double-double arithmetic fails, other than plain zeros of the function.</summary>
    public static IEnumerable<double> Troubled(Oracle oracle, Survey survey) =>
        survey
            .Crossings.Select(crossing => crossing.Below)
            .Concat(survey.Between(-8, 8).Where(x => x * 2 % 1 == 0))
            .Distinct()
            .Where(x => x != 0 && IsTroubled(x, oracle));

    /// <summary>Simple constants that lie near a double, the simplest first. A multiple zero is located only roughly.</summary>
    public static IEnumerable<Formula> Names(double x)
    {
        foreach ((double tolerance, double largestDenominator) in new[] { (1e-4, 6), (1e-7, 24), (1e-15, 1e5) })
        {
            foreach ((string pattern, Func<Wide, Wide> inverse) in Forms)
            {
                if (
                    Fraction(inverse(x).ToDouble(), tolerance, largestDenominator) is { } fraction
                    && (fraction.Sign > 0 || !pattern.Contains("sqrt"))
                )
                {
                    yield return Binder.Parse(
                        fraction.IsOne && pattern.StartsWith("#*", StringComparison.Ordinal) ? pattern[2..] : pattern.Replace("#", $"({fraction})"),
                        "x",
                        []
                    );
                }
            }
        }
    }

    public static bool IsTroubled(double x, Oracle oracle)
    {
        bool Fails(double near) =>
            !oracle.Quick(near).IsWithin(oracle.Target.WideTolerance)
            && !oracle.Quick(near).IsWithinConditionOf(oracle.Quick(near * (1 + EvaluatorPlanner.Nudge)));
        return (Fails(x) || Fails(x * (1 + 1e-13)) || Fails(x * (1 - 1e-13))) && (!Fails(x * 1.05) || !Fails(x * 0.95));
    }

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
