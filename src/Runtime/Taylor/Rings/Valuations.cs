using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// The ultrametric counterpart of <see cref="Magnitudes"/>: an element is <see cref="Bound.Origin"/> plus an e
/// such that <c>prime^e</c> times the true coefficient has a denominator coprime to the prime.
/// </summary>
/// <param name="prime">A prime, or any member of a coprime set of whose powers every divisor is a product.</param>
internal readonly struct Valuations(BigInteger prime) : IRing<long>
{
    private readonly long word = prime <= long.MaxValue ? (long)prime : 0;
    private readonly ulong reciprocal = prime <= uint.MaxValue ? (ulong.MaxValue / (uint)prime) + 1 : 0;

    public long From(Rational value) => Over(Times(Bound.Origin, value.Numerator), value.Denominator);

    [MethodImpl(Jit.Inline)]
    public long Add(long a, long b) => Math.Max(a, b);

    public long Subtract(long a, long b) => Math.Max(a, b);

    public long Multiply(long a, long b) => Bound.Multiply(a, b);

    public long Times(long a, long factor) => a == 0 || factor == 0 ? 0 : a - Count(factor);

    public long Times(long a, BigInteger factor) => a == 0 || factor.IsZero ? 0 : a - Count(factor);

    public long Over(long a, long divisor) => a == 0 ? 0 : a + Count(divisor);

    public long Over(long a, BigInteger divisor) => a == 0 ? 0 : a + Count(divisor);

    public Coefficients<long> Product(Coefficients<long> a, Coefficients<long> b) => new(new Staircase(a, b).Next);

    [MethodImpl(Jit.Inline)]
    private int Count(long value)
    {
        // Most values are indices that are no multiple, which one multiplication shows (Lemire's test).
        int count = 0;
        if ((ulong)value <= uint.MaxValue && (ulong)value * reciprocal >= reciprocal && reciprocal != 0)
        {
            return 0;
        }

        for (; word != 0 && value % word == 0; value /= word)
        {
            count++;
        }

        return count;
    }

    private int Count(BigInteger value)
    {
        int count = 0;
        for (; (value % prime).IsZero; value /= prime)
        {
            count++;
        }

        return count;
    }

    /// <summary>
    /// Bounds each factor by its running maximum. The largest pair then has the first factor at one of
    /// its rises, of which a prime p causes about n/p.
    /// </summary>
    private sealed class Staircase(Coefficients<long> a, Coefficients<long> b)
    {
        private (int Index, long Height)[] rises = new (int, long)[4];
        private long[] maxima = new long[16];
        private int count;

        [MethodImpl(Jit.Hot)]
        public long Next(int n)
        {
            long x = a[n],
                y = b[n],
                largest = 0;
            if (x > (count == 0 ? 0 : rises[count - 1].Height))
            {
                Array.Resize(ref rises, count < rises.Length ? rises.Length : 2 * count);
                rises[count++] = (n, x);
            }

            if (n == maxima.Length)
            {
                Array.Resize(ref maxima, 4 * n);
            }

            long[] second = maxima;
            second[n] = Math.Max(y, n == 0 ? 0 : second[n - 1]);
            foreach ((int index, long height) in rises.AsSpan(0, count))
            {
                long excess = height + second[n - index] - largest;
                largest += excess & ~(excess >> 63);
            }

            return Bound.FromSum(largest);
        }
    }
}
