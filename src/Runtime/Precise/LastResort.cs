using System.ComponentModel;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Ball arithmetic at rising precision, for the arguments at which double-double arithmetic cancels too. It allocates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class LastResort
{
    /// <summary>A limit is read 2^-this from its point, where a change of order 1/3 is still under an ulp.</summary>
    private const int Nearness = 180;

    /// <summary>The factors of two ways change a value by fewer bits than this, which is a small part of the nearness.</summary>
    private const int SameSizeBits = 24;

    /// <summary>The curves of approach move one argument by up to this power of the others' distance.</summary>
    private const int SteepestCurve = 3;

    /// <summary>The value. Where the formula has none, it is the limit if all ways of approach that are tried agree, and else NaN.</summary>
    /// <param name="formula">The formula on balls, of the variable and the parameters.</param>
    /// <param name="estimate">What double-double arithmetic gave.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    /// <param name="roundedBits">53 or 24 for the correctly rounded double or float; 0 for a double within an ulp.</param>
    /// <param name="isAtKink">Whether cases of the formula may meet here. One could lie between the ways of approach, so no limit is sought.</param>
    public static double Evaluate(
        Func<Enclosure, Enclosure[], Enclosure> formula,
        Wide estimate,
        ReadOnlySpan<double> arguments,
        int roundedBits = 0,
        bool isAtKink = false
    ) => Evaluate(new RisingPrecision(formula, isElementary: false), null, estimate, arguments.ToArray(), roundedBits, isAtKink);

    /// <summary>The same for a formula of elementary functions.</summary>
    /// <param name="formula">The formula on balls, of the variable and the parameters.</param>
    /// <param name="rewritten">The same by identities that do not cancel, if there are any. Only a finite result counts.</param>
    /// <param name="estimate">What double-double arithmetic gave.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    /// <param name="roundedBits">53 or 24 for the correctly rounded double or float; 0 for a double within an ulp.</param>
    /// <param name="isAtKink">Whether cases of the formula may meet here. One could lie between the ways of approach, so no limit is sought.</param>
    public static double EvaluateElementary(
        Func<Enclosure, Enclosure[], Enclosure> formula,
        Func<Enclosure, Enclosure[], Enclosure>? rewritten,
        Wide estimate,
        ReadOnlySpan<double> arguments,
        int roundedBits = 0,
        bool isAtKink = false
    )
    {
        RisingPrecision? second = rewritten is null ? null : new(rewritten, isElementary: true);
        return Evaluate(new(formula, isElementary: true), second, estimate, arguments.ToArray(), roundedBits, isAtKink);
    }

    /// <summary>Whether a double lies halfway between two floats, so that rounding it again may differ from rounding once.</summary>
    public static bool IsTieOfFloats(double value) => (float)value != value && (float)((2 * value) - (float)value) == (2 * value) - (float)value;

    private static double Evaluate(RisingPrecision formula, RisingPrecision? rewritten, Wide estimate, double[] point, int roundedBits, bool isAtKink)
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

            double limit = value.IsTooLarge || value.IsNotReal || isAtKink ? double.NaN : Limit(formula, point);
            return double.IsNaN(limit) ? infinity : limit;
        });

        double Rounded(RisingPrecision source, Ball value) =>
            roundedBits == 0 || ToDouble(value) == 0 ? ToDouble(value) : source.Round(exact, roundedBits) ?? ToDouble(value);
    }

    private static double ToDouble(Ball value) => value.Sign == 0 ? 0 : value.ToDouble();

    /// <summary>Ways to approach a point, as each argument's factor and the power of the distance that it multiplies.</summary>
    private static IEnumerable<(int Factor, int Power)[]> Approaches(int count)
    {
        // Unequal factors part equal arguments. Each argument in turn moves alone, against the others, and far less than they do.
        (int, int)[] Way(Func<int, (int, int)> move) => [.. Enumerable.Range(0, count).Select(move)];
        foreach (int sign in (int[])[1, -1])
        {
            yield return Way(i => (sign * ((2 * i) + 3), 1));
            for (int chosen = 0; count > 1 && chosen < count; chosen++)
            {
                yield return Way(i => (i == chosen ? sign : 0, 1));
                yield return Way(i => (sign * (i == chosen ? -7 : i + 1), 1));
                yield return Way(i => (sign * (i + 1), i == chosen ? (sign > 0 ? 2 : SteepestCurve) : 1));
            }
        }
    }

    private static double Limit(RisingPrecision formula, double[] point)
    {
        // A zero has no size of its own, so it moves by less than any product or quotient of two other arguments.
        int spread = point.Max(argument => argument == 0 ? 0 : Math.Abs(Wide.Binade(argument)));
        int[] sizes = Array.ConvertAll(point, argument => argument == 0 ? -2 * spread : Math.Min(0, Wide.Binade(argument)));
        double limit = double.NaN;
        Ball first = default;
        foreach ((int Factor, int Power)[] way in Approaches(point.Length))
        {
            // A way on which the formula is not real leads from outside its domain.
            Ball near = Near(way, 1);
            if (near.IsUndefined)
            {
                continue;
            }

            if (!near.IsFinite)
            {
                return double.NaN;
            }

            double value = Repeats(near, first, limit) ? limit : Trend(near, Near(way, 2));
            if (double.IsNaN(value) || (!double.IsNaN(limit) && !AreNeighbours(value, limit)))
            {
                return double.NaN;
            }

            (limit, first) = double.IsNaN(limit) ? (value, near) : (limit, first);
        }

        return limit;

        Ball Near((int Factor, int Power)[] way, int depth)
        {
            Ball Moved(double argument, int i)
            {
                int power = way[i].Power * (sizes[i] - (Nearness * depth));
                int bits = 64 + (argument == 0 ? 0 : Wide.Binade(argument) - power);
                return Ball.From(argument, bits) + Ball.Exact(way[i].Factor, power, bits);
            }

            return formula.Refine([.. point.Select(Moved)], RisingPrecision.FirstBits + (Nearness * depth));
        }
    }

    /// <summary>Whether a value shows the limit of the first way without a nearer one: it is that, or about as far towards 0 or infinity.</summary>
    private static bool Repeats(Ball near, Ball first, double limit) =>
        double.IsInfinity(limit)
            ? near.Sign == first.Sign && near.UpperExponent > first.UpperExponent - SameSizeBits
            : ToDouble(near) == limit || (limit == 0 && near.UpperExponent < first.UpperExponent + SameSizeBits);

    /// <summary>A limit that is a tie between two doubles is rounded either way.</summary>
    private static bool AreNeighbours(double a, double b) => a == b || (Math.Sign(a) == Math.Sign(b) && Math.Abs(Ranks.Of(a) - Ranks.Of(b)) <= 1);

    /// <summary>The limit that the values at two distances show: one double, zero or an infinity; else NaN.</summary>
    private static double Trend(Ball near, Ball nearer)
    {
        if (!nearer.IsFinite || ToDouble(nearer) == 0)
        {
            return nearer.IsFinite ? 0 : double.NaN;
        }

        return (nearer.Center / near.Center).ToDouble() switch
        {
            > -1e-9 and < 1e-9 => 0,
            > 1e9 => nearer.Sign * double.PositiveInfinity,
            > 1 - 3e-16 and < 1 + 3e-16 => nearer.ToDouble(),
            _ => double.NaN,
        };
    }
}
