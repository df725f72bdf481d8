using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>The three series behind the elementary functions, summed in fixed point by rectangular splitting.</summary>
internal static class TaylorKernel
{
    /// <summary>The sum of z^k / (k + 1)!, which is expm1(z) / z.</summary>
    public static Ball Exponential(Ball z) => Sum(z, static k => 1, static k => k + 1);

    /// <summary>The sum of z^k / (2k + 1)!, which is sin(x) / x at z = -x^2.</summary>
    public static Ball Sine(Ball z) => Sum(z, static k => 1, static k => 2 * k * ((2 * k) + 1));

    /// <summary>The sum of z^k / (2k + 1), which is atan(x) / x at z = -x^2 and atanh(x) / x at z = x^2.</summary>
    public static Ball Arc(Ball z) => Sum(z, static k => (2 * k) - 1, static k => (2 * k) + 1);

    // Coefficient k is coefficient k - 1 times p(k) / q(k), which is at most 1.
    private static Ball Sum(Ball z, Func<long, long> p, Func<long, long> q)
    {
        if (z.UpperExponent > -1)
        {
            return Ball.Indeterminate;
        }

        int bits = z.Precision + 16;
        Magnitude size = Magnitude.PowerOfTwo(Math.Max(z.UpperExponent, -2L * bits));
        int count = 1;
        for (Magnitude term = size; term.Exponent > -bits; count++)
        {
            term = term * size * Magnitude.From((ulong)p(count), 0) / Magnitude.From((ulong)q(count), 0, roundUp: false);
        }

        int width = (int)Math.Sqrt(count);
        var powers = new BigInteger[width + 1];
        powers[0] = BigInteger.One << bits;
        powers[1] = z.FloorOfMidpoint(bits);
        for (int i = 2; i <= width; i++)
        {
            powers[i] = Product(powers[i / 2], powers[i - (i / 2)], bits);
        }

        BigInteger sum = default;
        for (int k = count - 1; k >= 0; k--)
        {
            long factor = p(k + 1);
            sum = ((factor == 1 ? sum : sum * factor) / q(k + 1)) + powers[k % width];
            sum = k % width == 0 && k > 0 ? Product(sum, powers[width], bits) : sum;
        }

        // A power is off by under 3 units and the sum stays below 2, so a step adds under 12; the tail is under 2.
        // On |z| <= 1/2 the derivative is at most 4.
        return Ball.Exact(sum, -bits, z.Precision).Widen(((Ball)(12L * (count + 1))).Scale(-bits)).Widen(z.Error.Scale(2));
    }

    private static BigInteger Product(BigInteger a, BigInteger b, int bits)
    {
        BigInteger product = a * b;
        return product.Sign < 0 ? -(-product >> bits) : product >> bits;
    }
}
