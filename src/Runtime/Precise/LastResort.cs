using System.ComponentModel;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Ball arithmetic at rising precision, for the arguments at which double-double arithmetic cancels too. It allocates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class LastResort
{
    /// <summary>The value. Where the formula has none, it is the limit if all ways of approach that are tried agree, and else NaN.</summary>
    /// <param name="formula">The formula on balls, of the variable and the parameters.</param>
    /// <param name="estimate">What double-double arithmetic gave.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    /// <param name="roundedBits">53 or 24 for the correctly rounded double or float; 0 for a double within an ulp.</param>
    /// <param name="isAtKink">Whether cases of the formula may meet here. One could lie between the ways of approach, so no limit is sought.</param>
    /// <param name="integers">A bit for each argument that is an integer, from the lowest on.</param>
    public static double Evaluate(
        Func<Enclosure, Enclosure[], Enclosure> formula,
        Wide estimate,
        ReadOnlySpan<double> arguments,
        int roundedBits = 0,
        bool isAtKink = false,
        long integers = 0
    ) => Evaluate(new RefinedFormula(formula, isElementary: false), null, estimate, arguments.ToArray(), roundedBits, isAtKink, integers);

    /// <summary>The same for a formula of elementary functions.</summary>
    /// <param name="formula">The formula on balls, of the variable and the parameters.</param>
    /// <param name="rewritten">The same by identities that do not cancel, if there are any. Only a finite result counts.</param>
    /// <param name="estimate">What double-double arithmetic gave.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    /// <param name="roundedBits">53 or 24 for the correctly rounded double or float; 0 for a double within an ulp.</param>
    /// <param name="isAtKink">Whether cases of the formula may meet here. One could lie between the ways of approach, so no limit is sought.</param>
    /// <param name="integers">A bit for each argument that is an integer, from the lowest on.</param>
    public static double EvaluateElementary(
        Func<Enclosure, Enclosure[], Enclosure> formula,
        Func<Enclosure, Enclosure[], Enclosure>? rewritten,
        Wide estimate,
        ReadOnlySpan<double> arguments,
        int roundedBits = 0,
        bool isAtKink = false,
        long integers = 0
    )
    {
        RefinedFormula? second = rewritten is null ? null : new(rewritten, isElementary: true);
        return Evaluate(new(formula, isElementary: true), second, estimate, arguments.ToArray(), roundedBits, isAtKink, integers);
    }

    /// <summary>Whether a double lies halfway between two floats, so that rounding it again may differ from rounding once.</summary>
    public static bool IsTieOfFloats(double value) => (float)value != value && (float)((2 * value) - (float)value) == (2 * value) - (float)value;

    private static double Evaluate(
        RefinedFormula formula,
        RefinedFormula? rewritten,
        Wide estimate,
        double[] point,
        int roundedBits,
        bool isAtKink,
        long integers
    )
    {
        double infinity = double.IsInfinity(estimate.Hi) && estimate.Error == 0 ? estimate.Hi : double.NaN;
        if (Array.Exists(point, argument => double.IsNaN(argument - argument)))
        {
            return infinity;
        }

        Ball[] exact = Array.ConvertAll(point, argument => Ball.From(argument, 53));
        return SeriesAllowance.Within(() =>
        {
            if (rewritten?.Refine(exact) is { IsFinite: true } better)
            {
                return Rounded(rewritten, better);
            }

            Ball value = formula.Refine(exact);
            if (value.IsFinite)
            {
                return Rounded(formula, value);
            }

            double limit = value.IsTooLarge || value.IsNotReal || isAtKink ? double.NaN : SampledLimit.At(formula, point, integers);
            return double.IsNaN(limit) ? infinity : limit;
        });

        double Rounded(RefinedFormula source, Ball value)
        {
            double near = RefinedFormula.ToDouble(value);
            return roundedBits == 0 || near == 0 || IsRounded(value, roundedBits) ? near : source.Round(exact, roundedBits) ?? near;
        }
    }

    /// <summary>Whether all of a ball rounds to one double, and so, unless that is a tie or past the largest float, to one float.</summary>
    private static bool IsRounded(Ball value, int bits) =>
        value.Lower.ToDouble() is var lower
        && lower == value.Upper.ToDouble()
        && (bits == 53 || (!IsTieOfFloats(lower) && Math.Abs(lower) <= float.MaxValue));
}
