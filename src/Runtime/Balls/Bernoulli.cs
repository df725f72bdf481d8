using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>Bernoulli numbers, from the tangent numbers.</summary>
internal static class Bernoulli
{
    // Even[k] is B(2k). Column holds the last column of the triangle whose diagonal is the tangent numbers.
    private static readonly List<Rational> Even = [1];
    private static readonly List<BigInteger> Column = [];

    /// <summary>B(n), with B(1) = -1/2.</summary>
    public static Rational Number(int n)
    {
        if (n < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(n));
        }

        if (n % 2 == 1)
        {
            return n == 1 ? new Rational(-1, 2) : default;
        }

        lock (Even)
        {
            while (Even.Count <= n / 2)
            {
                Extend(Even.Count);
            }

            return Even[n / 2];
        }
    }

    private static void Extend(int k)
    {
        Column.Add(default);
        Column[0] = k == 1 ? 1 : Column[0] * (k - 1);
        for (int i = 1; i < k; i++)
        {
            Column[i] = (Column[i] * (k - i - 1)) + (Column[i - 1] * (k - i + 1));
        }

        // By von Staudt and Clausen the denominator is the product of the primes p with p - 1 dividing 2k.
        BigInteger denominator = 1;
        for (int p = 2; p <= (2 * k) + 1; p++)
        {
            denominator *= 2 * k % (p - 1) == 0 && LeastFactor(p) == p ? p : 1;
        }

        BigInteger numerator = (Column[k - 1] * (2 * k) * denominator >> (2 * k)) / ((BigInteger.One << (2 * k)) - 1);
        Even.Add(Rational.Reduced(k % 2 == 0 ? -numerator : numerator, denominator));
    }

    /// <summary>The least prime factor of a number above 1.</summary>
    public static int LeastFactor(int n)
    {
        for (int d = 2; d * d <= n; d++)
        {
            if (n % d == 0)
            {
                return d;
            }
        }

        return n;
    }
}
