using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// The confluent hypergeometric functions: the limit function, Kummer's and Tricomi's.
public readonly partial struct Compensated
{
    /// <summary>From here on, the asymptotic series of Kummer's function are shorter than its power series.</summary>
    private const double KummerFar = 60;

    /// <summary>The confluent hypergeometric limit function. Far out it is a Bessel function.</summary>
    public static Compensated Hyp0F1(Compensated b, Compensated x)
    {
        if (!(x.hi is < -HankelStart * HankelStart / 4 or > 400 && 2 * Math.Abs(x.hi) > MostCancellation * b.hi))
        {
            return LimitSeries(b, x);
        }

        Compensated half = Sqrt(Abs(x)),
            order = b - 1,
            power = -order * Log(half);
        if (x.hi < 0)
        {
            return GammaTimesExp(b, power) * BesselJ(order, half * 2);
        }

        return b.hi > 0 ? BesselI(order, half * 2, power + LogGamma(b)) : Gamma(b) * BesselI(order, half * 2, power);
    }

    /// <summary>Kummer's function.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated Hyp1F1(Compensated a, Compensated b, Compensated x) => Hyp1F1(a, b, x, 0);

    /// <summary>Kummer's function times exp(<paramref name="shift"/>). His transformation makes a negative argument positive.</summary>
    public static Compensated Hyp1F1(Compensated a, Compensated b, Compensated x, Compensated shift)
    {
        // At a pole, only a series that ends has a value, and its transform is another function.
        if (x.hi < -4 && !b.EndsSeries)
        {
            (a, x, shift) = (b - a, -x, shift + x);
        }

        return x.hi > KummerFar && KummerFarOut(a, b, x, shift) is { IsSharp: true } far ? far : TimesExp(Kummer(a, b, x).Convergent(), shift);
    }

    /// <summary>Tricomi's function, at a positive argument.</summary>
    public static Compensated HyperU(Compensated a, Compensated b, Compensated x)
    {
        Compensated c = a - b + 1;
        if (!(x.hi > 0 && Math.Abs(a.hi) + Math.Abs(c.hi) < MostSteps / 4))
        {
            return Failed;
        }

        // The least term is about x^(a + c)·exp(-x). Past -a and -c, the remainder is under the next term, by Taylor's in the integral.
        bool ends = a.EndsSeries || c.EndsSeries;
        double least = Math.Max(0, 1 - Math.Min(a.hi, c.hi));
        if (ends || x.hi > 41 + (3 * (a.hi + c.hi > 0 ? a.hi + c.hi : 0)))
        {
            (Compensated even, Compensated odd) = Divergent(a, c, -x).Asymptotic(least, ends ? MostSteps : least + x.hi, 1.01);
            if (even + odd is { IsSharp: true } sum)
            {
                return sum * Exp(-a * Log(x));
            }
        }

        // Kummer's transformation lets a and c change places.
        return b.hi < 1 ? Tricomi(c, 2 - b, a, x) * Exp((1 - b) * Log(x)) : Tricomi(a, b, c, x);
    }

    private static Compensated LimitSeries(in Compensated b, in Compensated x) => new Hypergeometric(x, 0, 2) { B1 = b, B2 = 1 }.Convergent();

    [MethodImpl(Jit.Inline)]
    private static Hypergeometric Kummer(in Compensated a, in Compensated b, in Compensated x) => new(x, 1, 2) { A1 = a, B1 = b, B2 = 1 };

    /// <summary>The series of (p)_k (q)_k/(k! z^k).</summary>
    [MethodImpl(Jit.Inline)]
    private static Hypergeometric Divergent(in Compensated p, in Compensated q, in Compensated z) => new(1 / z, 2, 1) { A1 = p, A2 = q, B1 = 1 };

    /// <summary>The growing one of two solutions of Tricomi's kind (DLMF 13.2.41), with the other in its bound.</summary>
    private static Compensated KummerFarOut(in Compensated a, in Compensated b, in Compensated x, in Compensated shift)
    {
        // With |b - 2a| under x/8, Olver's bound (DLMF 13.7(ii)) on the remainder after at most 48 terms is this multiple of the next.
        double spread = 3 * (Math.Abs((2 * a.hi * (a.hi - b.hi)) + b.hi) + 1.1) / x.hi;
        if (!(spread < MostCancellation && 8 * Math.Abs(b.hi - (2 * a.hi)) < x.hi && b.hi > 0))
        {
            return Failed;
        }

        Compensated gap = b - a,
            log = Log(x);
        double multiple = 420 * Math.Exp(spread);
        (Compensated even, Compensated odd) = Divergent(1 - a, gap, x).Asymptotic(1, 48, multiple);
        Compensated reciprocal = ReciprocalGamma(a);

        // |1/gamma(s)| is under 1.2 for a positive s, and under 1.2·(1 - s)^-s for a negative one.
        double power = ((gap.hi - a.hi) * log.hi) - x.hi - (gap.hi < 0 ? gap.hi * Math.Log(1 - gap.hi) : 0),
            other = 1.3 * Math.Exp(Math.Max(power, -LargestExponent)) * (1 + (multiple * Math.Abs(a.hi * (1 - gap.hi)) / x.hi));
        return GammaTimesExp(b, x + shift - (gap * log)) * (reciprocal * (even + odd)).Widened(other);
    }

    /// <summary>U, for a b of at least 1 and c = a - b + 1.</summary>
    private static Compensated Tricomi(Compensated a, Compensated b, Compensated c, Compensated x)
    {
        // The series cancel by about exp(x + 4·sqrt(ax)), unless b is larger. There the recurrence would.
        bool isNear = x.hi * Math.Max(1, a.hi) < 2.5 || x.hi + a.hi < b.hi - 1;
        if (isNear && (a.hi > 0 || !b.IsWhole) && TricomiSeries(a, b, c, x) is { IsSharp: true } near)
        {
            return near;
        }

        // A recurrence lowers a from a positive one, with U(a + 1) as a multiple of U(a).
        double steps = a.hi > 0.5 ? 0 : Math.Floor(1.5 - a.hi);
        (a, c) = (a + steps, c + steps);
        Compensated value, above;
        if (isNear && steps > 0 && b.IsWhole)
        {
            (value, above) = (Tricomi(a, b, c, x), Tricomi(a + 1, b, c + 1, x) * a);
        }
        else
        {
            // The gamma(a + n)·U(a + n) are moments of t/(1 + t). The Wronskian with Kummer's function turns their ratio into a value.
            double root = Math.Sqrt(a.hi),
                unit = 0.25 / Math.Sqrt(x.hi);
            double Steps(double logarithm) => logarithm * unit * ((logarithm * unit) + (2 * root));
            Compensated ratio = MinimalRatio(a - 1, a + c + (x - 1), c, slope: 1, 8 + Steps(44), 2 + Steps(6 + (2 * steps))),
                wronskian = (a * Kummer(a + 1, b, x).Convergent()) - (c * ratio * Kummer(a, b, x).Convergent());
            value = Exp(LogGamma(b) - LogGamma(a) + x + ((1 - b) * Log(x))) / wronskian;
            above = value * ratio;
        }

        for (; steps > 0; steps--)
        {
            Compensated lower = ((a + c + (x - 1)) * value) - (c * above);
            (a, c) = (a - 1, c - 1);
            (value, above) = (lower, value * a);
        }

        return value;
    }

    /// <summary>The two series of Kummer's kind, or for a whole b their limit (DLMF 13.2.9).</summary>
    private static Compensated TricomiSeries(in Compensated a, in Compensated b, in Compensated c, in Compensated x)
    {
        Compensated log = Log(x),
            n = b - 1;
        if (!b.IsWhole)
        {
            return (Gamma(-n) * ReciprocalGamma(c) * Kummer(a, b, x).Convergent())
                + (GammaTimesExp(n, -n * log) * ReciprocalGamma(a) * Kummer(c, 1 - n, x).Convergent());
        }

        Compensated series = Kummer(a, b, x).Logarithmic(log + Digamma(a) + EulerGamma - Digamma(b)),
            regular = (series * ReciprocalGamma(c) / Factorial(n.hi)).Scaled(-SignOfPower(n.hi));
        return n.hi == 0 ? regular : regular + (Exp(LogGamma(n) - LogGamma(a) - (n * log)) * Kummer(c, 1 - n.hi, x).First(n.hi));
    }
}
