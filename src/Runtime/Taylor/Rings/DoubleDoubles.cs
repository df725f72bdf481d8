using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Pairs of doubles with direct vector sums. Each operation errs by about 2^-104 of the sizes of its terms.</summary>
internal readonly struct DoubleDoubles : IRing<DoubleDouble>
{
    /// <summary>The bits of a long that a double cannot hold with its first.</summary>
    private const long LastBits = 0x7FF;

    public DoubleDouble From(Rational value)
    {
        double numerator = (double)value.Numerator,
            denominator = (double)value.Denominator;
        if (Math.Abs(numerator) + denominator < 1e290)
        {
            return Normalized(Of(value.Numerator) / Of(value.Denominator));
        }

        double high = value.ToDouble();
        return new(high, double.IsInfinity(high) ? 0 : (value - Balls.Ball.From(high, 53).Midpoint).ToDouble());
    }

    public DoubleDouble Add(DoubleDouble a, DoubleDouble b) => a + b;

    public DoubleDouble Subtract(DoubleDouble a, DoubleDouble b) => a + -b;

    public DoubleDouble Multiply(DoubleDouble a, DoubleDouble b) => a.Hi == 0 || b.Hi == 0 ? default : Normalized(a * b);

    public DoubleDouble Times(DoubleDouble a, long factor) => Multiply(a, Of(factor));

    public DoubleDouble Times(DoubleDouble a, BigInteger factor) => Multiply(a, Of(factor));

    public DoubleDouble Over(DoubleDouble a, long divisor) => a.Hi == 0 ? default : Normalized(a / Of(divisor));

    public DoubleDouble Over(DoubleDouble a, BigInteger divisor) => a.Hi == 0 ? default : Normalized(a / Of(divisor));

    public Coefficients<DoubleDouble> Product(Coefficients<DoubleDouble> a, Coefficients<DoubleDouble> b)
    {
        // The high and the low parts of the first factor, and those of the second backwards, so that all are read upwards.
        double[][] parts = [[], [], [], []];
        return new(n =>
        {
            (DoubleDouble first, DoubleDouble second) = (a[n], b[n]);
            for (int i = 0; i < parts.Length && n == parts[i].Length; i++)
            {
                var longer = new double[Math.Max(16, 2 * n)];
                Array.Copy(parts[i], 0, longer, i < 2 ? 0 : longer.Length - n, n);
                parts[i] = longer;
            }

            int start = parts[2].Length - 1 - n;
            (parts[0][n], parts[1][n], parts[2][start], parts[3][start]) = (first.Hi, first.Lo, second.Hi, second.Lo);
            return Dot(parts[0], parts[1], parts[2], parts[3], start);
        });
    }

    private static DoubleDouble Normalized(DoubleDouble a) => DoubleDouble.OrderedSum(a.Hi, a.Lo);

    private static DoubleDouble Of(long value) => DoubleDouble.Sum(value & ~LastBits, value & LastBits);

    private static DoubleDouble Of(BigInteger value)
    {
        double high = (double)value;
        return Math.Abs(high) is < 1e15 or > double.MaxValue ? new(high, 0) : DoubleDouble.OrderedSum(high, (double)(value - new BigInteger(high)));
    }

    [MethodImpl(Jit.Hot)]
    private static DoubleDouble Dot(double[] x, double[] xLow, double[] y, double[] yLow, int start)
    {
        int count = y.Length - start,
            i = 0;
        DoubleDouble total = default;
#if NET
        Vector<double> high = default,
            low = default;
        for (int width = Vector<double>.Count; i + width <= count; i += width)
        {
            DoubleDoubleLanes term = new DoubleDoubleLanes(Vector.LoadUnsafe(ref x[i]), Vector.LoadUnsafe(ref xLow[i]))
                * new DoubleDoubleLanes(Vector.LoadUnsafe(ref y[start + i]), Vector.LoadUnsafe(ref yLow[start + i]));
            DoubleDoubleLanes sum = DoubleDoubleLanes.Sum(high, term.Hi);
            (high, low) = (sum.Hi, low + (sum.Lo + term.Lo));
        }

        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            total += DoubleDouble.Sum(high[lane], low[lane]);
        }
#endif
        for (; i < count; i++)
        {
            total += new DoubleDouble(x[i], xLow[i]) * new DoubleDouble(y[start + i], yLow[start + i]);
        }

        return total;
    }
}
