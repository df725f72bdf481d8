using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Polylogs;

/// <summary>
/// Enclosures of polyzetas, multiple polylogarithms and multiple harmonic sums. Indices are positive, outermost first.
/// Each method charges its <see cref="Work"/> before it starts; without one it allows itself 200 million steps.
/// </summary>
internal static partial class PolylogMath
{
    private const int GuardBits = 24;

    /// <summary>mzv(indices) to a relative accuracy of about <paramref name="bits"/>; undefined if the first index is 1.</summary>
    public static Ball Mzv(IReadOnlyList<int> indices, int bits, Work? work = null)
    {
        work ??= NewWork();
        Measure(indices, out long weight, out long smallness);
        if (indices.Count == 0 || indices[0] == 1)
        {
            return indices.Count == 0 ? Ball.From(1, bits) : Ball.Undefined;
        }

        if (DecaysFast(indices, bits + smallness))
        {
            return DefiningSeries(indices, Ball.From(1, bits), work);
        }

        // The path from 0 to 1 is cut at 1/2, and t -> 1 - t takes its second half to the first for the dual word.
        int scale = Charge(work, bits + smallness + GuardBits + (2 * BallMath.SizeOf(bits + weight)), weight);
        List<Form> forms = Forms(indices, new(1, 0), new(0, 1));
        Ball[] inner = ValuesAtHalf(forms, scale, work);
        forms = forms.ConvertAll(form => new Form(form.AtOne, form.AtZero));
        forms.Reverse();
        Ball[] outer = ValuesAtHalf(forms, scale, work);
        Ball sum = default;
        for (int cut = 0; cut <= forms.Count; cut++)
        {
            sum += inner[cut] * outer[forms.Count - cut];
        }

        return sum.WithPrecision(bits);
    }

    /// <summary>polylog(indices, x) for every x &lt;= 1, to about the precision of x. It is undefined above 1, and at 1 if it diverges.</summary>
    public static Ball Polylog(IReadOnlyList<int> indices, Ball x, Work? work = null)
    {
        work ??= NewWork();
        Measure(indices, out long weight, out long smallness);
        int bits = x.Precision;
        Ball distance = 1 - x;
        if (indices.Count == 0 || distance.IsExactZero)
        {
            return Mzv(indices, bits, work);
        }

        if (distance.Sign <= 0)
        {
            return distance.Sign < 0 || x.IsUndefined ? Ball.Undefined : Ball.Indeterminate;
        }

        if (IsSmall(x) || (DecaysFast(indices, bits + smallness) && ((x + 1).Sign > 0 || (x + 1).IsExactZero)))
        {
            return x.IsExactZero ? x : DefiningSeries(indices, x, work);
        }

        if (indices.Count == 1 && (x + 1).Sign < 0)
        {
            return Inverted(indices[0], x, work);
        }

        // The integral is taken in y = x, or in y = x/(x - 1) if x is negative. From y = 1/2 on it is a series in t = 1 - y and log(2t).
        bool negative = x.Sign < 0;
        long layers = 1 + (negative ? weight : indices.Count);
        int scale = Charge(work, bits + smallness + GuardBits + (weight * (1.0 + LogSeries.Loss(layers))), (weight + 10.0) * layers);
        int terms = negative ? 3 * scale / 2 : scale;
        List<Form> forms = negative ? Forms(indices, new(1, 1), new(0, -1)) : Forms(indices, new(1, 0), new(0, 1));
        Ball[] halves = ValuesAtHalf(forms, scale, work);
        LogSeries series = new(terms, scale);
        series.AddConstant(1);
        for (int i = 0; i < forms.Count; i++)
        {
            work.Spend(0);
            series.Integrate(forms[i].Reflected);
            series.AddConstant(halves[i + 1] - series.AtHalf());
        }

        Ball t = 1 - x.WithPrecision(Math.Max(scale, bits));
        t = negative ? 1 / t : t;
        Ball log = BallMath.Log(t.Scale(1)),
            total = 1;
        var row = new Ball[series.Layers];
        row[0] = 1;
        for (int j = 1; j < row.Length; j++)
        {
            row[j] = row[j - 1] * log / j;
            total += row[j].Abs();
        }

        List<Ball[]> weights = [];
        do
        {
            weights.Add(row);
            row = Array.ConvertAll(row, entry => entry * t);
        } while (weights.Count < terms && row[0].UpperExponent > -scale);

        return (1 - t).Sign > 0 ? series.Sum(weights, row[0] * total / (1 - t)).WithPrecision(bits) : Ball.Indeterminate;
    }

    // For x < -1: Li_s(x) + (-1)^s Li_s(1/x) is -2 times the sum of (1 - 2^(1-k)) zeta(k) log(-x)^(s-k)/(s-k)! over even k <= s.
    private static Ball Inverted(int s, Ball x, Work work)
    {
        int bits = x.Precision;
        x = x.WithPrecision(Charge(work, (double)bits + GuardBits, 4.0 * s));
        Ball log = BallMath.Log(-x),
            power = 1,
            sum = Polylog(new[] { s }, 1 / x, work);
        sum = s % 2 == 0 ? -sum : sum;
        for (int k = s; k >= 0; k--, power = power * log / (s - k))
        {
            work.Spend(0);
            sum -=
                k % 2 == 1 ? 0
                : k == 0 ? power
                : power * SpecialMath.Zeta(Ball.From(k, x.Precision)) * (Ball.From(2, x.Precision) - BallMath.PowerOfTwo(2 - k));
        }

        return sum.WithPrecision(bits);
    }

    private static Work NewWork() => new(4 * Work.DefaultLimit, CancellationToken.None);

    private static bool IsSmall(Ball x) => (5 - x.Abs().Scale(3)).Sign > 0;

    // Whether about a thousand terms of the defining series give this many bits at x = 1.
    private static bool DecaysFast(IReadOnlyList<int> indices, long bits) => 10L * (indices[0] - 2) >= Math.Max(bits, 1) + GuardBits;

    // The first term of the nested sum is at least 2^-smallness, so fixed point needs that many more bits.
    private static void Measure(IReadOnlyList<int> indices, out long weight, out long smallness)
    {
        weight = smallness = 0;
        for (int i = 0; i < indices.Count; i++)
        {
            weight += indices[i] > 0 ? indices[i] : throw new ArgumentOutOfRangeException(nameof(indices));
            smallness += (long)indices[i] * BallMath.SizeOf(indices.Count - i - 1);
        }
    }

    // Pays for passes over as many coefficients as each has bits, and returns that number.
    private static int Charge(Work work, double scale, double passes)
    {
        scale = Math.Max(scale, GuardBits);
        work.Spend((long)Math.Min(1e15, passes * scale * (2 + (scale / 400))));
        return (int)scale;
    }

    // The letters of the iterated integral, innermost first.
    private static List<Form> Forms(IReadOnlyList<int> indices, Form x0, Form x1)
    {
        List<Form> forms = [];
        for (int i = indices.Count - 1; i >= 0; i--)
        {
            forms.Add(x1);
            forms.AddRange(Enumerable.Repeat(x0, indices[i] - 1));
        }

        return forms;
    }

    // The integrals from 0 to 1/2 of the first 0, 1, 2... forms, of which the first has no pole at zero.
    // Every Taylor coefficient is at most 1, and each form adds at most 2 units to the error of a term.
    private static Ball[] ValuesAtHalf(List<Form> forms, int scale, Work work)
    {
        // At step n, earlier[k] is the sum of the coefficients before n of integral k, over 2^n.
        BigInteger[] earlier = new BigInteger[forms.Count + 1],
            sums = new BigInteger[forms.Count + 1];
        sums[0] = BigInteger.One << scale;
        earlier[0] = sums[0] / 2;
        for (int n = 1; n <= scale; n++)
        {
            work.Spend(0);
            BigInteger term = default;
            for (int k = 0; k < forms.Count; k++)
            {
                BigInteger next = forms[k].Apply(term, earlier[k]) / n,
                    total = earlier[k] + term;
                earlier[k] = total.Sign < 0 ? -(-total >> 1) : total >> 1;
                sums[k + 1] += term = next;
            }
        }

        Ball error = Ball.Exact((2L * forms.Count * scale) + 1, -scale, scale);
        return Array.ConvertAll(sums, sum => Ball.Exact(sum, -scale, scale).Widen(error));
    }

    // For |x| < 5/8, or |x| <= 1 with a first index above 2. The coefficient of x^n is at most n^(1 - s1).
    private static Ball DefiningSeries(IReadOnlyList<int> indices, Ball x, Work work)
    {
        int bits = x.Precision,
            working = bits + GuardBits;
        long decay = indices[0] - (IsSmall(x) ? 1 : 2);
        x = x.WithPrecision(working);
        Ball[] sums = EmptySums(indices);
        Ball power = x;
        for (int n = 1; ; n++)
        {
            Step(indices, sums, Ball.From(n, working), power, work);
            power *= x;
            long tail = power.UpperExponent + 2 - (decay * (BallMath.SizeOf(n + 1) - 1));
            if (n >= indices.Count && tail < Math.Max(sums[0].UpperExponent - bits - 4, 8 - Ball.MaxExponent))
            {
                return sums[0].Widen(BallMath.PowerOfTwo(tail)).WithPrecision(bits);
            }
        }
    }

    // The harmonic sums of the indices from each place on, at 0.
    private static Ball[] EmptySums(IReadOnlyList<int> indices)
    {
        var sums = new Ball[indices.Count + 1];
        sums[indices.Count] = 1;
        return sums;
    }

    // Takes the sums from n - 1 to n, with a factor on the outermost term.
    private static void Step(IReadOnlyList<int> indices, Ball[] sums, Ball n, Ball factor, Work work)
    {
        long length = 1 + (n.Precision / 512);
        work.Spend(indices.Count * (10 + (length * length)));
        for (int i = 0; i < indices.Count; i++)
        {
            sums[i] += (i == 0 ? sums[1] * factor : sums[i + 1]) / BallMath.Pow(n, indices[i]);
        }
    }
}
