using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Cauchy's majorants: an element bounds the absolute value of the true coefficient, by the triangle
/// inequality at each step. It is <see cref="Bound.Origin"/> plus a binary logarithm in
/// <see cref="Unit"/>ths, always rounded up.
/// </summary>
/// <param name="divisors">Receives every integer that the recurrences divide by.</param>
internal readonly struct Magnitudes(HashSet<BigInteger> divisors) : IRing<long>
{
    public const int Unit = 256;

    /// <summary>Entry d is at least 2^(32 - d/Unit); the last also serves every larger d.</summary>
    private static readonly long[] Shares = [.. Enumerable.Range(0, (32 * Unit) + 1).Select(d => (long)Math.Pow(2, 32 - ((double)d / Unit)) + 2)];

    /// <summary>At least the logarithm of an integer that is not zero, and less than 2 units more.</summary>
    public static long Above(BigInteger value) => (long)((BigInteger.Log(BigInteger.Abs(value), 2) * Unit) + 1.01);

    public long From(Rational value) => Over(Times(Bound.Origin, value.Numerator), value.Denominator);

    public long Add(long a, long b) => a == 0 || b == 0 ? a + b : Total(Math.Max(a, b), Shares[0] + Share(Math.Abs(a - b)));

    public long Subtract(long a, long b) => Add(a, b);

    public long Multiply(long a, long b) => Bound.Multiply(a, b);

    public long Times(long a, long factor) => Times(a, (BigInteger)factor);

    public long Times(long a, BigInteger factor) => a == 0 || factor.IsZero ? 0 : a + Above(factor);

    public long Over(long a, long divisor) => Over(a, (BigInteger)divisor);

    public long Over(long a, BigInteger divisor)
    {
        divisors.Add(BigInteger.Abs(divisor));
        return a == 0 ? 0 : a - Math.Max(0, Above(divisor) - 2);
    }

    public Coefficients<long> Product(Coefficients<long> a, Coefficients<long> b) =>
        new(n =>
        {
            _ = a[n];
            _ = b[n];
            return Convolve(a.Items, b.Items, n);
        });

    [MethodImpl(Jit.Hot)]
    private static long Convolve(long[] a, long[] b, int n)
    {
        long largest = 0,
            shares = 0;
        for (int i = 0; i <= n; i++)
        {
            long excess = a[i] + b[n - i] - largest;
            largest += excess & ~(excess >> 63);
        }

        long[] table = Shares;
        for (int i = 0; i <= n; i++)
        {
            long excess = largest - a[i] - b[n - i] - (32 * Unit);
            shares += table[(32 * Unit) + (excess & (excess >> 63))];
        }

        return Bound.FromSum(largest) == 0 ? 0 : Total(Bound.FromSum(largest), shares);
    }

    private static long Share(long distance) => Shares[Math.Min(distance, 32 * Unit)];

    private static long Total(long largest, long shares) => largest + Above(shares) - (32 * Unit);
}

/// <summary>The encoding of both kinds of bound: 0 for a coefficient that is surely zero, else an exponent plus <see cref="Origin"/>.</summary>
internal static class Bound
{
    public const long Origin = 1L << 60;

    public static long Multiply(long a, long b) => FromSum(a + b);

    /// <summary>The bound of a product from the sum of its factors' bounds, which a zero leaves a whole origin short.</summary>
    public static long FromSum(long sum) => sum < Origin + (Origin / 2) ? 0 : sum - Origin;
}
