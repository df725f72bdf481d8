using System.Collections.Concurrent;
using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>Constants and elementary functions on balls. A result has the precision of its argument.</summary>
internal static partial class BallMath
{
    // Logarithms and arctangents are tabulated at multiples of 2^-TableBits.
    private const int TableBits = 5;
    private const int TableScale = 1 << TableBits;

    // The keys of the cache: a logarithm's is its positive index, an arctangent's its negated one.
    private const int PiKey = 100;
    private const int EulerGammaKey = 101;
    internal const int AirySlopeKey = 102;

    private static readonly ConcurrentDictionary<long, Ball> Cache = new();

    public static Ball Pi(int bits) =>
        Cached(PiKey, bits, static (_, size) => ArcOfFraction(1, 5, 1, size).Scale(4) - ArcOfFraction(1, 239, 1, size).Scale(2));

    public static Ball E(int bits) => Cached(0, bits, static (_, size) => Exp(Ball.From(1, size)));

    /// <summary>The natural logarithm of 2.</summary>
    public static Ball Log2(int bits) => TabulatedLog(2 * TableScale, bits);

    /// <summary>Euler's constant, by the Bessel function method of Brent and McMillan.</summary>
    public static Ball EulerGamma(int bits) => Cached(EulerGammaKey, bits, static (_, size) =>
        {
            // With t(k) = (n^k / k!)^2: gamma = sum t H / sum t - log n - K0(2n) / I0(2n), and that ratio is below pi exp(-4n).
            long n = (size / 5) + 1;
            Ball term = Ball.From(1, size),
                weighted = 0,
                sum = term,
                weightedSum = 0;
            for (long k = 1; k <= 2 * n || weighted.UpperExponent > sum.UpperExponent - size; k++)
            {
                term = term * (n * n) / (k * k);
                weighted = (weighted * (n * n) / (k * k)) + (term / k);
                sum += term;
                weightedSum += weighted;
            }

            // From k = 2n on, both kinds of term at least halve.
            return ((weightedSum.Widen(weighted) / sum.Widen(term)) - Log(Ball.From(n, size))).Widen(PowerOfTwo(2 - (5 * n)));
        });

    public static Ball PowerOfTwo(long exponent) => ((Ball)1).Scale(exponent);

    private static Ball TabulatedLog(int index, int bits) =>
        Cached(index, bits, static (i, size) => ArcOfFraction(i - TableScale, i + TableScale, -1, size).Scale(1));

    private static Ball TabulatedAtan(int index, int bits) => Cached(-index, bits, static (i, size) => ArcOfFraction(-i, TableScale, 1, size));

    // Each size class has its own entry, so that no result depends on what was asked before.
    internal static Ball Cached(int key, int bits, Func<int, int, Ball> compute)
    {
        int size = 256;
        while (size < bits)
        {
            size += size < 4096 ? size : size / 4;
        }

        long slot = ((long)size << 16) + key;
        if (!Cache.TryGetValue(slot, out Ball value))
        {
            Cache[slot] = value = InFull(compute, key, size + 32);
        }

        return value.WithPrecision(bits);
    }

    private static Ball InFull(Func<int, int, Ball> compute, int key, int bits) => TaylorKernel.Shortened(null, () => compute(key, bits));

    // atan(u/v) for sign 1 and atanh(u/v) for sign -1, by Euler's series. Its terms must at least halve.
    private static Ball ArcOfFraction(long u, long v, int sign, int bits)
    {
        long p = sign * u * u;
        long q = (v * v) + p;
        int count = (bits / ((int)Integers.BitLength(q / Math.Abs(p)) - 1)) + 2;
        (_, BigInteger denominator, BigInteger numerator) = Split(1, count + 1);
        Ball sum = 1 + (Ball.From(numerator, bits) / Ball.From(denominator, bits));
        return sum.Widen(PowerOfTwo(-bits)) * (u * v) / q;

        // The sum over k in [from, to) of the product of the ratios from `from` to k is T / Q.
        (BigInteger P, BigInteger Q, BigInteger T) Split(long from, long to)
        {
            if (to - from == 1)
            {
                return (2 * from * p, ((2 * from) + 1) * q, 2 * from * p);
            }

            var left = Split(from, (from + to) / 2);
            var right = Split((from + to) / 2, to);
            return (left.P * right.P, left.Q * right.Q, (left.T * right.Q) + (left.P * right.T));
        }
    }
}
