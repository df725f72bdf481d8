namespace TransseriesDsl.Balls;

/// <summary>The three series behind the elementary functions, summed in fixed point by rectangular splitting.</summary>
internal static class TaylorKernel
{
    /// <summary>Bits beyond the precision, which absorb the roundings of all steps.</summary>
    private const int Guard = 32;

    private const int StackWords = 1024;

    /// <summary>2^61, so that a sum below 2 times a denominator fits the integer word.</summary>
    private const double LargestDenominator = 1L << 61;

    [ThreadStatic]
    private static int? mostBits;

    /// <summary>Runs a computation in which the series are summed to so many bits at most, or to their full precision for null.</summary>
    public static Ball Shortened(int? bits, Func<Ball> compute)
    {
        int? before = mostBits;
        mostBits = bits;
        try
        {
            return compute();
        }
        finally
        {
            mostBits = before;
        }
    }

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

        // Digits beyond the error of z would be lost again.
        int fraction = (int)((Math.Min(Math.Min(z.Precision, mostBits ?? int.MaxValue), -z.Error.UpperExponent) + Guard + 63) / 64);
        int bits = 64 * fraction,
            length = fraction + 1;
        Magnitude size = Magnitude.PowerOfTwo(Math.Max(z.UpperExponent, -2L * bits));
        List<int> smallness = [0];
        for (Magnitude term = size; term.Exponent > -bits;)
        {
            smallness.Add((int)-term.Exponent);
            int k = smallness.Count - 1;
            term = term * size * Magnitude.From((ulong)p(k), 0) / Magnitude.From((ulong)q(k), 0, roundUp: false);
        }

        int count = smallness.Count,
            width = Math.Max(1, (int)Math.Sqrt(count / 2));
        int needed = (width + 3) * length;
        Span<ulong> memory = needed <= StackWords ? stackalloc ulong[needed] : new ulong[needed];
        memory.Clear();
        Span<ulong> sum = memory[..length],
            factor = memory.Slice(length, length),
            powers = memory[(2 * length)..];
        powers[fraction] = 1;
        Integers.Words<ulong>(z.Abs().FloorOfMidpoint(bits)).CopyTo(powers[length..]);
        for (int i = 2; i <= width; i++)
        {
            FixedPoint.Multiply(powers.Slice(i / 2 * length, length), powers.Slice((i - (i / 2)) * length, length), powers.Slice(i * length, length));
        }

        // The sum is kept times a product of denominators, so that one division serves several terms.
        bool alternates = z.Center.Sign < 0;
        ulong denominator = 1;
        for (int start = (count - 1) / width * width; start >= 0; start -= width)
        {
            // A block needs only the words that its first term leaves visible.
            int skipped = smallness[start] / 64;
            Span<ulong> part = sum[skipped..];
            part.CopyTo(factor[skipped..]);
            FixedPoint.Multiply(factor[skipped..], powers.Slice((width * length) + skipped, part.Length), part);
            for (int k = Math.Min(count, start + width) - 1; k >= start; k--)
            {
                ulong next = (ulong)q(k + 1);
                if ((double)denominator * next > LargestDenominator)
                {
                    FixedPoint.Divide(part, denominator);
                    denominator = 1;
                }

                denominator *= next;
                FixedPoint.Multiply(part, (ulong)p(k + 1));
                Span<ulong> power = powers.Slice(((k - start) * length) + skipped, part.Length);
                if (alternates)
                {
                    FixedPoint.SubtractFrom(part, power, denominator);
                }
                else
                {
                    FixedPoint.Add(part, power, denominator);
                }
            }
        }

        FixedPoint.Divide(sum, denominator);

        // A power is off by under 4 (length + 1) units and the sum stays below 2, so a step adds under 16 (length + 1); the tail is under 2.
        // On |z| <= 1/2 the derivative is at most 4.
        Magnitude error = Magnitude.From(16UL * (ulong)(length + 1) * (ulong)(count + 1), -bits) + z.Error.Bound.Scale(2);
        return Ball.Exact(Integers.FromWords(sum), -bits, z.Precision).Widen(error.ToBall());
    }
}
