using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// The gamma function and its kin: Taylor series from a table for small arguments, and Stirling's series for the others.
public readonly partial struct Compensated
{
    /// <summary>From here on, seven terms of Stirling's series leave under 2^-65.</summary>
    private const double StirlingStart = 16;

    /// <summary>Up to here a - 1/2 is exact.</summary>
    private const double StirlingEnd = 1e15;

    private static Compensated EulerGamma => new(0.5772156649015329, -4.942915152430645e-18, 1e-33);

    /// <summary>The logarithm of the size of the gamma function.</summary>
    public static Compensated LogGamma(Compensated a)
    {
        DoubleDouble x = a.Midpoint;
        if (x.Hi is >= StirlingStart and < StirlingEnd)
        {
            // (x - 1/2)(log(x) - 1) + (log(2·pi) - 1)/2 + the series. The first two differences are exact, and the slope is under log(x).
            DoubleDouble log = DoubleDouble.Log(x),
                product = DoubleDouble.Product(x.Hi - 0.5, log.Hi - 1);
            double inverse = 1 / x.Hi;
            DoubleDouble rest = DoubleDouble.OrderedSum(0.4189385332046727, Fma(inverse, 1.0 / 12, StirlingTail(inverse))),
                sum = DoubleDouble.OrderedSum(product.Hi, rest.Hi);
            double low = Fma(x.Hi - 0.5, log.Lo, Fma(x.Lo, log.Hi - 1, product.Lo)) + (rest.Lo + 1.6728209650585413e-17);
            double bound = Fma(x.Hi, 1.01 * DoubleDouble.LogError, Fma(inverse, 0.4 * U, a.error * log.Hi));
            return new(sum.Hi, sum.Lo + low, a.error < 1e-3 ? bound : double.NaN);
        }

        return x.Hi is >= GammaTables.Start and < StirlingStart ? GammaTables.At(GammaTables.LogGamma, x, a.error) : LogGammaBelowTable(a);
    }

    /// <summary>The gamma function.</summary>
    public static Compensated Gamma(Compensated a) => a.hi < 0 ? ReflectedGamma(a) : Exp(LogGamma(a));

    /// <summary>1/gamma(a).</summary>
    public static Compensated ReciprocalGamma(Compensated a) => a.hi < 0 ? 1 / ReflectedGamma(a) : Exp(-LogGamma(a));

    /// <summary>log(gamma(a + step)/gamma(a)) for positive arguments, without the large terms that the two logarithms share.</summary>
    public static Compensated LogPochhammer(Compensated a, Compensated step)
    {
        DoubleDouble x = a.Midpoint,
            h = step.Midpoint,
            sum = DoubleDouble.Sum(x.Hi, h.Hi);
        if (!(Lesser(x.Hi, sum.Hi) >= StirlingStart && x.Hi < StirlingEnd && h.Hi > -0.5 * x.Hi))
        {
            Compensated b = a + step;
            return a.hi > 0 && b.hi > 0 ? LogGamma(b) - LogGamma(a) : Failed;
        }

        // (x - 1/2)·log(y/x) + h·(log(y) - 1) + the difference of the series, whose first terms are taken together.
        DoubleDouble y = DoubleDouble.OrderedSum(sum.Hi, sum.Lo + (x.Lo + h.Lo));
        double near = 1 / x.Hi,
            far = 1 / y.Hi,
            ratio = y.Hi * near;
        DoubleDouble growth = DoubleDouble.Log(
                DoubleDouble.OrderedSum(ratio, (DoubleDouble.Remainder(y.Hi, ratio, x.Hi) + Fma(-ratio, x.Lo, y.Lo)) * near)
            ),
            log = DoubleDouble.Log(y),
            first = DoubleDouble.Product(x.Hi - 0.5, growth.Hi),
            second = DoubleDouble.Product(h.Hi, log.Hi - 1),
            head = DoubleDouble.Sum(first.Hi, second.Hi);
        double lead = h.Hi * near * far * (-1.0 / 12),
            series = lead + (StirlingTail(far) - StirlingTail(near)),
            low = Fma(x.Hi - 0.5, growth.Lo, Fma(x.Lo, growth.Hi, first.Lo)) + Fma(h.Hi, log.Lo, Fma(h.Lo, log.Hi - 1, second.Lo));
        DoubleDouble value = DoubleDouble.OrderedSum(head.Hi, series);

        // The slope is under log(y) in the step, and under |log(y/x)| + 1/x + 1/y in a.
        double larger = near + far,
            logs = Fma(
                x.Hi,
                Lesser(DoubleDouble.LogError, Fma(16 * U * growth.Hi, growth.Hi, 1e-30)) + 1e-30,
                Math.Abs(h.Hi) * DoubleDouble.LogError
            ),
            moved = Fma(step.error, log.Hi, a.error * (Math.Abs(growth.Hi) + larger));
        double bound = Fma(1.01, logs + moved, Fma(Math.Abs(lead), 10 * U, larger * larger * larger * (0.25 * U)));
        return new(value.Hi, value.Lo + (head.Lo + low), a.error + step.error < 1e-3 ? bound : double.NaN);
    }

    /// <summary>The digamma function, or a derivative of it at a positive argument.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated Polygamma(Compensated n, Compensated a) => n.hi == 0 && n.lo == 0 && n.error == 0 ? Digamma(a) : HigherPolygamma(n, a);

    private static Compensated HigherPolygamma(Compensated n, Compensated a) =>
        n is { IsWhole: true, hi: > 0 } ? (Factorial(n.hi) * HurwitzZeta(n + 1, a)).Scaled(-SignOfPower(n.hi)) : Failed;

    private static Compensated Digamma(in Compensated a)
    {
        DoubleDouble x = a.Midpoint;
        if (x.Hi is >= StirlingStart and < StirlingEnd)
        {
            // The derivative of Stirling's series. The first term left out is under a rounding of the first.
            double inverse = 1 / x.Hi,
                z = inverse * inverse,
                square = z * z;
            double far = Fma(square, Fma(square, 1.0 / 12, Fma(z, -691.0 / 32760, 1.0 / 132)), Fma(z, -1.0 / 240, 1.0 / 252)),
                series = z * Fma(square, far, Fma(z, -1.0 / 120, 1.0 / 12)),
                lost = inverse * Fma(-inverse, x.Lo, DoubleDouble.Remainder(1, inverse, x.Hi));
            DoubleDouble log = DoubleDouble.Log(x),
                head = DoubleDouble.OrderedSum(log.Hi, -0.5 * inverse),
                value = DoubleDouble.OrderedSum(head.Hi, -series);
            double bound = Fma(series, 10 * U, Fma(a.error, 1.1 * inverse, 1.01 * DoubleDouble.LogError));
            return new(value.Hi, value.Lo + (head.Lo + Fma(-0.5, lost, log.Lo)), a.error < 1e-3 ? bound : double.NaN);
        }

        return x.Hi is >= GammaTables.Start and < StirlingStart ? GammaTables.At(GammaTables.Digamma, x, a.error) : DigammaElsewhere(a);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Compensated DigammaElsewhere(Compensated a) =>
        a.Value switch
        {
            < 0 => Digamma(1 - a) - (Pi * CosPi(a) / SinPi(a)),
            > 0 and < GammaTables.Start => Digamma(a + 1) - (1 / a),
            >= StirlingEnd => (Log(a) - (0.5 / a)).Widened(1e-30),
            _ => Failed,
        };

    private static Compensated GammaTimesExp(in Compensated a, in Compensated shift) =>
        a.hi < 0 ? TimesExp(Gamma(a), shift) : Exp(LogGamma(a) + shift);

    /// <summary>n!, for a whole n that is not negative.</summary>
    private static Compensated Factorial(double n) => n < Factorials.Values.Length ? Factorials.Values[(int)n] : Failed;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Compensated ReflectedGamma(in Compensated a) => Pi / (SinPi(a) * Exp(LogGamma(1 - a)));

    private static Compensated LogGammaBelowTable(Compensated a) =>
        a.Value switch
        {
            < 0 => Log(Pi / Abs(SinPi(a))) - LogGamma(1 - a),
            > 0 and < GammaTables.Start => LogGamma(a + 1) - Log(a),
            _ => Failed,
        };

    /// <summary>The sum of B(2k)/(2k(2k - 1) a^(2k - 1)) for k from 2 to 7, given 1/a. The first term left out bounds the rest.</summary>
    [MethodImpl(Jit.Inline)]
    private static double StirlingTail(double inverse)
    {
        double z = inverse * inverse,
            square = z * z;
        double far = Fma(square, Fma(z, 1.0 / 156, -691.0 / 360360), Fma(z, 1.0 / 1188, -1.0 / 1680));
        return inverse * z * Fma(square, far, Fma(z, 1.0 / 1260, -1.0 / 360));
    }

    private static class Factorials
    {
        /// <summary>Those under 2^800.</summary>
        public static readonly Compensated[] Values = Make(140);

        private static Compensated[] Make(int count)
        {
            Wide product = 1;
            return [.. Enumerable.Range(0, count).Select(n => From(product *= Math.Max(1, n)))];
        }
    }

    /// <summary>Taylor series of loggamma and digamma at the middles of 32 cells in each octave. Each is computed when it is first needed.</summary>
    private static class GammaTables
    {
        public const double Start = 1.0 / 16;

        private const long StartBits = 0x3FB0000000000000;

        /// <summary>The bits of a double that do not name its cell.</summary>
        private const int CellBits = 47;

        /// <summary>A cell reaches 1/65 of the way to the pole at 0, so the terms past this degree are under 2^-66 of 1 + 1/x.</summary>
        private const int Degree = 10;

        public static readonly TaylorRows LogGamma = new(8 * 32, (cell, row) => Fill(cell, row, 0));
        public static readonly TaylorRows Digamma = new(8 * 32, (cell, row) => Fill(cell, row, 1));

        [MethodImpl(Jit.Inline)]
        public static Compensated At(TaylorRows rows, DoubleDouble x, double error)
        {
            int cell = (int)((BitConverter.DoubleToInt64Bits(x.Hi) - StartBits) >> CellBits);
            ref double c = ref rows[cell];
            double t = x.Hi - Middle(cell),
                square = t * t;
            double middle = Fma(square, Fma(t, Unsafe.Add(ref c, 6), Unsafe.Add(ref c, 5)), Fma(t, Unsafe.Add(ref c, 4), Unsafe.Add(ref c, 3))),
                far = Fma(square, Fma(t, Unsafe.Add(ref c, 10), Unsafe.Add(ref c, 9)), Fma(t, Unsafe.Add(ref c, 8), Unsafe.Add(ref c, 7)));
            double curve = Fma(t, Fma(square * square, far, middle), Unsafe.Add(ref c, 2)),
                slope = Fma(t, Fma(3 * t, Unsafe.Add(ref c, 3), 2 * Unsafe.Add(ref c, 2)), Unsafe.Add(ref c, 1));
            DoubleDouble linear = DoubleDouble.Product(Unsafe.Add(ref c, 1), t),
                head = DoubleDouble.Sum(c, linear.Hi);
            double low = Fma(x.Lo, slope, Fma(t, Unsafe.Add(ref c, Degree + 2), Unsafe.Add(ref c, Degree + 1))) + linear.Lo + head.Lo;
            double bound = Fma(Math.Abs(square * curve), 3 * U, Fma(error, Fma(Math.Abs(slope), 1.01, 1), Unsafe.Add(ref c, Degree + 3)));
            return Gathered(head.Hi, Fma(square, curve, low), error < 1e-6 ? bound : double.NaN);
        }

        [MethodImpl(Jit.Inline)]
        private static double Middle(int cell) => BitConverter.Int64BitsToDouble(StartBits + (((2L * cell) + 1) << (CellBits - 1)));

        /// <summary>
        /// The coefficients of a derivative of loggamma, the low parts of the first two, and a bound on what the series leaves out.
        /// </summary>
        private static void Fill(int cell, Span<double> row, int order)
        {
            row[Degree + 3] = order == 0 ? 1e-20 : 2e-20 * (1 + (1 / Middle(cell)));
            Wide factorial = 1;
            for (int k = 0; k <= Degree; factorial *= ++k)
            {
                Compensated c = From(k + order == 0 ? Wide.LogGamma(Middle(cell)) : Wide.Polygamma(k + order - 1, Middle(cell)) / factorial);
                row[k] = c.hi;
                if (k < 2)
                {
                    row[Degree + 1 + k] = c.lo;
                }
            }
        }
    }
}

public readonly partial struct Wide
{
    /// <inheritdoc cref="Compensated.LogPochhammer"/>
    public static Wide LogPochhammer(Wide a, Wide step)
    {
        Wide b = a + step;
        if (!a.IsPositive || !b.IsPositive)
        {
            return Unknown;
        }

        if (step.IsZero || a.ToDouble() < Far || b.ToDouble() < Far)
        {
            return step.IsZero ? 0 : LogGamma(b) - LogGamma(a);
        }

        return ((a - 0.5) * Log1p(step / a)) + (step * (Log(b) - 1)) + (BernoulliSum(1 / b, 1, b) - BernoulliSum(1 / a, 1, a));
    }
}
