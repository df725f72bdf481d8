using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The limit of a formula at a point for which the generator has proved none, from its values on lines and curves that lead there.</summary>
internal static class SampledLimit
{
    /// <summary>A limit is read 2^-this from its point, where a change of order 1/3 is still under an ulp.</summary>
    private const int Nearness = 180;

    /// <summary>The factors of two ways change a value by fewer bits than this, which is a small part of the nearness.</summary>
    private const int SameSizeBits = 24;

    /// <summary>The curves of approach move one argument by up to this power of the others' distance.</summary>
    private const int SteepestCurve = 3;

    /// <summary>The limit if all ways of approach agree, and else NaN.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="point">Its arguments.</param>
    /// <param name="integers">A bit for each argument that is an integer. Those move only if the others lead to no limit.</param>
    public static double At(RefinedFormula formula, double[] point, long integers)
    {
        int[] all = [.. Enumerable.Range(0, point.Length)],
            real = Array.FindAll(all, i => i >= 64 || ((integers >> i) & 1) == 0);
        double limit = real.Length == 0 ? double.NaN : Along(formula, point, real);
        return double.IsNaN(limit) && real.Length < all.Length ? Along(formula, point, all) : limit;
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

    private static double Along(RefinedFormula formula, double[] point, int[] moving)
    {
        // An argument moves by less than any product or quotient of two others, which may multiply its move.
        int spread = point.Max(argument => argument == 0 ? 0 : Math.Abs(Wide.Binade(argument)));
        int[] sizes = Array.ConvertAll(point, argument => (argument == 0 ? 0 : Math.Min(0, Wide.Binade(argument))) - (2 * spread));
        double limit = double.NaN;
        Ball first = default;
        foreach ((int Factor, int Power)[] way in Approaches(moving.Length))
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
                (int factor, int order) = Array.IndexOf(moving, i) is var place and >= 0 ? way[place] : (0, 1);
                int power = order * (sizes[i] - (Nearness * depth));
                int bits = 64 + (argument == 0 ? 0 : Wide.Binade(argument) - power);
                return Ball.From(argument, bits) + Ball.Exact(factor, power, bits);
            }

            return formula.Refine([.. point.Select(Moved)], RefinedFormula.FirstBits + (Nearness * depth));
        }
    }

    /// <summary>Whether a value shows the limit of the first way without a nearer one: it is that, or about as far towards 0 or infinity.</summary>
    private static bool Repeats(Ball near, Ball first, double limit) =>
        double.IsInfinity(limit)
            ? near.Sign == first.Sign && near.UpperExponent > first.UpperExponent - SameSizeBits
            : RefinedFormula.ToDouble(near) == limit || (limit == 0 && near.UpperExponent < first.UpperExponent + SameSizeBits);

    /// <summary>A limit that is a tie between two doubles is rounded either way.</summary>
    private static bool AreNeighbours(double a, double b) => a == b || (Math.Sign(a) == Math.Sign(b) && Math.Abs(Ranks.Of(a) - Ranks.Of(b)) <= 1);

    /// <summary>The limit that the values at two distances show: one double, zero or an infinity; else NaN.</summary>
    private static double Trend(Ball near, Ball nearer)
    {
        if (!nearer.IsFinite || RefinedFormula.ToDouble(nearer) == 0)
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
