using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Follows the numerators of a <see cref="Holonomic"/> modulo each odd prime of their denominator, and so knows the few that
/// divide the latest. Each prime has a vector lane of doubles, which are exact: all products stay below 2^49.
/// The residues are right up to a unit, so a step multiplies by the first weight and never divides.
/// </summary>
/// <param name="window">The numerators, which their owner keeps current.</param>
internal sealed class PrimeWatch(BigInteger[] window)
{
    private const int DigitBits = 24;

    private readonly Dictionary<int, int> lanes = [];

    /// <summary>The residues of each numerator, then the primes, then their reciprocals.</summary>
    private readonly double[][] rows = [.. Enumerable.Repeat(Array.Empty<double>(), window.Length + 2)];

    /// <summary>A multiple of the denominator's primes that are too large for a lane.</summary>
    private BigInteger rough = 1;

    private double[] Primes => rows[^2];

    public void Clear()
    {
        lanes.Clear();
        rough = 1;
    }

    [MethodImpl(Jit.Hot)]
    public void Advance(BigInteger[] weights)
    {
        if (lanes.Count == 0)
        {
            return;
        }

        double[][] digits = Array.ConvertAll(weights, Digits),
            table = rows;
        for (int i = 0; i < lanes.Count; i += Vector<double>.Count)
        {
            Vector<double> p = new(table[^2], i),
                reciprocal = new(table[^1], i),
                first = Residue(digits[0], p, reciprocal),
                sum = default;
            for (int k = window.Length - 1; k >= 0; k--)
            {
                sum = Reduce(sum + (new Vector<double>(table[k], i) * Residue(digits[k + 1], p, reciprocal)), p, reciprocal);
                (k == 0 ? sum : Reduce(new Vector<double>(table[k - 1], i) * first, p, reciprocal)).CopyTo(table[k], i);
            }
        }
    }

    /// <summary>Takes residues afresh: for the primes that the window was divided by, or else for those that are new in the denominator.</summary>
    public void Refresh(BigInteger factor, bool isNew)
    {
        List<int> stale = [];
        BigInteger rest = SmoothNumbers.Factor(factor, prime =>
        {
            if (prime >= 1 << DigitBits)
            {
                rough *= isNew ? prime : 1;
            }
            else if (prime > 2 && lanes.ContainsKey(prime) != isNew && !stale.Contains(prime))
            {
                stale.Add(prime);
            }
        });
        rough *= isNew ? rest : 1;
        stale.AddRange(isNew || rest.IsOne ? [] : lanes.Keys.Where(prime => (rest % prime).IsZero));

        // One pass over a numerator serves as many primes as fit in a word.
        for (int from = 0, to = 0; from < stale.Count; from = to)
        {
            long product = 1;
            for (; to < stale.Count && product <= long.MaxValue / stale[to]; to++)
            {
                product *= stale[to];
            }

            for (int k = 0; k < window.Length; k++)
            {
                long residue = (long)ShortDivision.Remainder(window[k], product) * window[k].Sign;
                for (int j = from; j < to; j++)
                {
                    int lane = Lane(stale[j]);
                    rows[k][lane] = residue % stale[j];
                }
            }
        }
    }

    /// <summary>A multiple of each odd prime of the denominator that divides the latest numerator.</summary>
    [MethodImpl(Jit.Hot)]
    public BigInteger Suspects()
    {
        BigInteger product = rough;
        ReadOnlySpan<double> latest = rows[0].AsSpan(0, lanes.Count);
        for (int i = 0; i < latest.Length; i++)
        {
            if (latest[i] == 0)
            {
                product *= (int)Primes[i];
            }
        }

        return product;
    }

    /// <summary>Signed digits, the highest first; that one may have 48 bits.</summary>
    private static double[] Digits(BigInteger value)
    {
        var digits = new double[Math.Max(1, (Integers.BitLength(value) - 1) / DigitBits)];
        BigInteger rest = BigInteger.Abs(value);
        for (int i = digits.Length - 1; i > 0; i--, rest >>= DigitBits)
        {
            digits[i] = value.Sign * (int)(rest & ((1 << DigitBits) - 1));
        }

        digits[0] = value.Sign * (long)rest;
        return digits;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<double> Residue(double[] digits, Vector<double> p, Vector<double> reciprocal)
    {
        Vector<double> value = default;
        foreach (double digit in digits)
        {
            value = Reduce((value * (1 << DigitBits)) + new Vector<double>(digit), p, reciprocal);
        }

        return value;
    }

    /// <summary>Subtracts the nearest multiple of p; adding 1.5 * 2^52 rounds the quotient to an integer.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<double> Reduce(Vector<double> value, Vector<double> p, Vector<double> reciprocal)
    {
        var rounder = new Vector<double>(6755399441055744.0);
        return value - (((value * reciprocal) + rounder - rounder) * p);
    }

    private int Lane(int prime)
    {
        if (!lanes.TryGetValue(prime, out int lane))
        {
            lane = lanes[prime] = lanes.Count;
            for (int k = 0; k < rows.Length && lane == rows[k].Length; k++)
            {
                Array.Resize(ref rows[k], Math.Max(16, 2 * lane));
            }

            (rows[^2][lane], rows[^1][lane]) = (prime, 1.0 / prime);
        }

        return lane;
    }
}
