using System.ComponentModel;
using PeterO.Numbers;

namespace TransseriesDsl.CompilerServices;

/// <summary>Ball arithmetic at rising precision, for the arguments at which double-double arithmetic cancels too. It allocates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LastResort
{
    /// <summary>A limit is read 2^-this from its point, where a change of order 1/3 is still under an ulp.</summary>
    private const int Nearness = 180;

    /// <summary>The curves of approach move one argument by up to this power of the others' distance.</summary>
    private const int SteepestCurve = 3;

    /// <summary>The rounded value. Where the formula has none, it is the limit if all ways of approach that are tried agree, and else NaN.</summary>
    /// <param name="formula">The formula to any precision.</param>
    /// <param name="estimate">What double-double arithmetic gave.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    public static double Evaluate(Func<EFloat[], EContext, EFloat> formula, Wide estimate, ReadOnlySpan<double> arguments)
    {
        foreach (double argument in arguments)
        {
            if (double.IsNaN(argument - argument))
            {
                return double.IsInfinity(estimate.Hi) && estimate.Error == 0 ? estimate.Hi : double.NaN;
            }
        }

        double[] point = arguments.ToArray();
        try
        {
            double value = formula(Array.ConvertAll(point, EFloat.FromDouble), EContext.Binary64).ToDouble();
            if (!double.IsNaN(value))
            {
                return value;
            }
        }
        catch (TransseriesException)
        {
            // An exact zero or a tie that no precision settles shows in its neighbours.
        }

        double limit = Limit(formula, point);
        return double.IsNaN(limit) && double.IsInfinity(estimate.Hi) && estimate.Error == 0 ? estimate.Hi : limit;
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

    private static double Limit(Func<EFloat[], EContext, EFloat> formula, double[] point)
    {
        // A zero has no size of its own, so it moves by less than any product or quotient of two other arguments.
        int spread = point.Max(argument => argument == 0 ? 0 : Math.Abs(Wide.Binade(argument)));
        int[] sizes = Array.ConvertAll(point, argument => argument == 0 ? -2 * spread : Math.Min(0, Wide.Binade(argument)));
        double limit = double.NaN;
        foreach ((int Factor, int Power)[] way in Approaches(point.Length))
        {
            // A way on which the formula is not real leads from outside its domain.
            if (At(way, 1) is not { } near || near.IsNaN())
            {
                continue;
            }

            double value = near.ToDouble() == limit && limit != 0 && !double.IsInfinity(limit) ? limit : Trend(near, At(way, 2));
            if (double.IsNaN(value) || (!double.IsNaN(limit) && !AreNeighbours(value, limit)))
            {
                return double.NaN;
            }

            limit = double.IsNaN(limit) ? value : limit;
        }

        return limit;

        EFloat? At((int Factor, int Power)[] way, int depth)
        {
            EFloat Moved(double argument, int i) =>
                EFloat.FromDouble(argument).Add(EFloat.Create(way[i].Factor, way[i].Power * (sizes[i] - (Nearness * depth))));
            try
            {
                return formula([.. point.Select(Moved)], EContext.ForPrecision(64));
            }
            catch (TransseriesException)
            {
                return null;
            }
        }
    }

    /// <summary>A limit that is a tie between two doubles is rounded either way.</summary>
    private static bool AreNeighbours(double a, double b) => a == b || (Math.Sign(a) == Math.Sign(b) && Math.Abs(Ranks.Of(a) - Ranks.Of(b)) <= 1);

    /// <summary>The limit that the values at two distances show: one double, zero or an infinity; else NaN.</summary>
    private static double Trend(EFloat near, EFloat? nearer)
    {
        if (nearer is null || nearer.IsNaN())
        {
            return double.NaN;
        }

        double ratio = near.IsZero ? (nearer.IsZero ? 0 : double.NaN) : nearer.Divide(near, EContext.Binary64).ToDouble();
        return ratio switch
        {
            > -1e-9 and < 1e-9 => 0,
            > 1e9 => nearer.Sign * double.PositiveInfinity,
            > 1 - 1e-16 and < 1 + 3e-16 => nearer.ToDouble(),
            _ => double.NaN,
        };
    }
}
