using System.ComponentModel;
using PeterO.Numbers;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Ball arithmetic at rising precision, for the arguments at which double-double arithmetic cancels too. It allocates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class LastResort
{
    /// <summary>A limit is read 2^-this from its point, where a change of order 1/3 is still under an ulp.</summary>
    private const int Nearness = 180;

    /// <summary>The curves of approach move one argument by up to this power of the others' distance.</summary>
    private const int SteepestCurve = 3;

    /// <summary>Enough for seven factors to cancel across the whole range of doubles.</summary>
    private const int MostBits = 1 << 14;

    /// <summary>The accuracy at which the nearest double to the midpoint is within an ulp.</summary>
    private const int GoodBits = 58;

    /// <summary>The value. Where the formula has none, it is the limit if all ways of approach that are tried agree, and else NaN.</summary>
    /// <param name="formula">The formula on balls, of the variable and the parameters.</param>
    /// <param name="estimate">What double-double arithmetic gave.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    /// <param name="roundedBits">53 or 24 for the correctly rounded double or float; 0 for a double within an ulp.</param>
    public static double Evaluate(Func<Enclosure, Enclosure[], Enclosure> formula, Wide estimate, ReadOnlySpan<double> arguments, int roundedBits = 0)
    {
        double infinity = double.IsInfinity(estimate.Hi) && estimate.Error == 0 ? estimate.Hi : double.NaN;
        double[] point = arguments.ToArray();
        if (Array.Exists(point, argument => double.IsNaN(argument - argument)))
        {
            return infinity;
        }

        return SeriesAllowance.Within(() => Evaluate(formula, point, infinity, roundedBits));
    }

    private static double Evaluate(Func<Enclosure, Enclosure[], Enclosure> formula, double[] point, double infinity, int roundedBits)
    {
        Ball[] exact = Array.ConvertAll(point, argument => Ball.From(argument, 53));
        Ball value = Refine(formula, exact, 128);
        if (value.IsFinite)
        {
            return roundedBits == 0 || ToDouble(value) == 0 ? ToDouble(value) : Round(formula, exact, roundedBits) ?? ToDouble(value);
        }

        double limit = value.IsTooLarge ? double.NaN : Limit(formula, point);
        return double.IsNaN(limit) ? infinity : limit;
    }

    /// <summary>Whether a double lies halfway between two floats, so that rounding it again may differ from rounding once.</summary>
    public static bool IsTieOfFloats(double value) => (float)value != value && (float)((2 * value) - (float)value) == (2 * value) - (float)value;

    private static double ToDouble(Ball value) => value.Sign == 0 ? 0 : value.ToDouble();

    private static ScaledBall At(Func<Enclosure, Enclosure[], Enclosure> formula, Ball[] exact, int bits) =>
        Enclosure.Call(formula, Array.ConvertAll(exact, argument => argument.WithPrecision(Math.Max(bits, argument.Precision))));

    /// <summary>A ball that fixes a double; one that is not finite if there is none, and too large if the formula has a value out of reach.</summary>
    private static Ball Refine(Func<Enclosure, Enclosure[], Enclosure> formula, Ball[] exact, int bits)
    {
        try
        {
            while (true)
            {
                ScaledBall scaled = At(formula, exact, bits);
                Ball value = scaled.IsHuge ? scaled.Sign() * BallMath.PowerOfTwo(Ball.MaxExponent / 4) : scaled.Value;
                bool isOutOfRange = value.IsFinite && (value.UpperExponent < -1076 || (value.AccurateBits > 1 && value.UpperExponent > 1027));
                if (value.IsUndefined || value.IsTooLarge || value.IsExact || isOutOfRange || (value.IsFinite && value.AccurateBits >= GoodBits))
                {
                    return value;
                }

                if (bits >= MostBits)
                {
                    return value.IsFinite ? Ball.TooLarge : Ball.Indeterminate;
                }

                bits += value.IsFinite && value.AccurateBits > 0 ? 2 * GoodBits : bits;
            }
        }
        catch (TransseriesException)
        {
            return Ball.Indeterminate;
        }
    }

    /// <summary>The correctly rounded value; null for a tie that no precision settles, which may go either way.</summary>
    private static double? Round(Func<Enclosure, Enclosure[], Enclosure> formula, Ball[] exact, int bits)
    {
        try
        {
            return Rounding.ToEFloat(precision => At(formula, exact, precision), bits == 53 ? EContext.Binary64 : EContext.Binary32, 0).ToDouble();
        }
        catch (TransseriesException)
        {
            return null;
        }
    }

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

    private static double Limit(Func<Enclosure, Enclosure[], Enclosure> formula, double[] point)
    {
        // A zero has no size of its own, so it moves by less than any product or quotient of two other arguments.
        int spread = point.Max(argument => argument == 0 ? 0 : Math.Abs(Wide.Binade(argument)));
        int[] sizes = Array.ConvertAll(point, argument => argument == 0 ? -2 * spread : Math.Min(0, Wide.Binade(argument)));
        if (IsNowhereReal(formula, point, sizes))
        {
            return double.NaN;
        }

        double limit = double.NaN;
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

            double value = ToDouble(near) == limit && !double.IsInfinity(limit) ? limit : Trend(near, Near(way, 2));
            if (double.IsNaN(value) || (!double.IsNaN(limit) && !AreNeighbours(value, limit)))
            {
                return double.NaN;
            }

            limit = double.IsNaN(limit) ? value : limit;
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

            return Refine(formula, [.. point.Select(Moved)], 128 + (Nearness * depth));
        }
    }

    /// <summary>Whether the formula is proved not to be real on a box about the point, so that no way leads there.</summary>
    private static bool IsNowhereReal(Func<Enclosure, Enclosure[], Enclosure> formula, double[] point, int[] sizes)
    {
        Ball[] box = [.. point.Select((argument, i) => Ball.From(argument, 53).Widen(BallMath.PowerOfTwo(sizes[i] - Nearness)))];
        try
        {
            return At(formula, box, Nearness + point.Max(argument => Math.Max(0, Wide.Binade(argument)))).Value.IsUndefined;
        }
        catch (TransseriesException)
        {
            return false;
        }
    }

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
