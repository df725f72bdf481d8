using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Floating point with noise, and direct vector sums: a transform would drown the small coefficients in the rounding of the large.
/// </summary>
/// <param name="noise">Disturbs each result by more than rounding and underflow could, to show how errors spread.</param>
internal readonly struct Doubles(Doubles.Noise noise) : IRing<double>
{
    public double From(Rational value) => value.IsZero ? 0 : Disturb(value.ToDouble());

    /// <summary>A number that was rounded.</summary>
    public double From(double value) => value == 0 ? 0 : Disturb(value);

    public double Add(double a, double b) => a == 0 || b == 0 ? a + b : Disturb(a + b);

    public double Subtract(double a, double b) => Add(a, -b);

    public double Multiply(double a, double b) => a == 0 || b == 0 ? 0 : Disturb(a * b);

    public double Times(double a, long factor) => Multiply(a, factor);

    public double Times(double a, BigInteger factor) => Multiply(a, (double)factor);

    public double Over(double a, long divisor) => a == 0 ? 0 : Disturb(a / divisor);

    public double Over(double a, BigInteger divisor) => a == 0 ? 0 : Disturb(a / (double)divisor);

    public Coefficients<double> Product(Coefficients<double> a, Coefficients<double> b)
    {
        // The second factor is kept backwards at the end of an array, so both are read upwards.
        Noise source = noise;
        double[] reversed = [];
        return new(n =>
        {
            _ = a[n];
            if (n == reversed.Length)
            {
                var longer = new double[Math.Max(16, 2 * n)];
                Array.Copy(reversed, 0, longer, longer.Length - n, n);
                reversed = longer;
            }

            int start = reversed.Length - 1 - n;
            reversed[start] = b[n];
            double sum = Dot(a.Items, reversed, start, out double size);
            return size == 0 ? sum : source.Disturb(sum, size);
        });
    }

    [MethodImpl(Jit.Hot)]
    private static double Dot(double[] x, double[] y, int start, out double size)
    {
        int count = y.Length - start,
            i = 0;
        double sum = 0;
        size = 0;
#if NET
        Vector<double> sums = default,
            sizes = default;
        for (int width = Vector<double>.Count; i + (2 * width) <= count; i += 2 * width)
        {
            Vector<double> first = Vector.LoadUnsafe(ref x[i]) * Vector.LoadUnsafe(ref y[start + i]);
            Vector<double> second = Vector.LoadUnsafe(ref x[i], (uint)width) * Vector.LoadUnsafe(ref y[start + i], (uint)width);
            sums += first + second;
            sizes += Vector.Abs(first) + Vector.Abs(second);
        }

        (sum, size) = (Vector.Sum(sums), Vector.Sum(sizes));
#endif
        for (; i < count; i++)
        {
            double term = x[i] * y[start + i];
            sum += term;
            size += Math.Abs(term);
        }

        return sum;
    }

    private double Disturb(double value) => noise.Disturb(value, Math.Abs(value));

    /// <summary>A fixed pseudo-random sequence of errors, up to 2^-50 of a size, and 2^54 times the least double where a pair underflows.</summary>
    internal sealed class Noise
    {
        private long state = 1;

        public double Disturb(double value, double size)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            return double.IsInfinity(value) ? value : value + (state * 9.6e-35 * size) + (size < 1e-280 ? 1e-307 : 0);
        }
    }
}
