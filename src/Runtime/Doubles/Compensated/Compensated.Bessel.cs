using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// The Bessel functions of any order at a positive argument, or of a whole order: their power series near 0, and Hankel's expansions far out.
public readonly partial struct Compensated
{
    /// <summary>From here on, the least term of Hankel's expansions is under 2^-60.</summary>
    private const double HankelStart = 20;

    /// <summary>The logarithm of the factor by which a series may cancel: about 2^29.</summary>
    private const double MostCancellation = 20;

    /// <summary>The Bessel function of the first kind.</summary>
    public static Compensated BesselJ(Compensated order, Compensated a)
    {
        if (Lesser(order.hi, a.hi) < 0 && order.IsWhole)
        {
            return BesselJ(Abs(order), Abs(a)).Scaled(order.hi < 0 == a.hi < 0 ? 1 : SignOfPower(order.hi));
        }

        // Below its turning point, the power series cancels by about exp(a^2/(2·order)).
        bool isNear = IsBeforeHankel(order, a) || (a.hi < order.hi && a.hi * a.hi < 2 * MostCancellation * order.hi);
        return isNear ? FirstKind(order, a, -1, 0) : Oscillating(order, a).J;
    }

    /// <summary>The Bessel function of the second kind.</summary>
    public static Compensated BesselY(Compensated order, Compensated a)
    {
        // Past an order of 100 the terms of the series underflow before their poles.
        if (Math.Abs(order.hi) > 100 ? a.hi >= HankelStart : !IsBeforeHankel(order, a) && a.hi * a.hi >= MostCancellation * Math.Abs(order.hi))
        {
            return Oscillating(order, a).Y;
        }

        if (order.IsWhole)
        {
            (Compensated logarithmic, Compensated principal) = LogarithmicPair(Math.Abs(order.hi), a, -1);
            return ((logarithmic - principal) / Pi).Scaled(order.hi < 0 ? SignOfPower(order.hi) : 1);
        }

        (Compensated regular, Compensated singular) = FrobeniusPair(Abs(order), a, -1);
        return order.hi > 0
            ? (regular * CosPi(order) / SinPi(order)) - (singular / Pi)
            : -(regular / SinPi(order)) - (singular * CosPi(order) / Pi);
    }

    /// <summary>The modified Bessel function of the first kind.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated BesselI(Compensated order, Compensated a) => BesselI(order, a, 0);

    /// <summary>The same times exp(<paramref name="shift"/>).</summary>
    public static Compensated BesselI(in Compensated order, in Compensated a, in Compensated shift)
    {
        if (Lesser(order.hi, a.hi) < 0 && order.IsWhole)
        {
            return BesselI(Abs(order), Abs(a), shift).Scaled(a.hi < 0 ? SignOfPower(order.hi) : 1);
        }

        double spread = ((order.hi * order.hi) + 0.25) / a.hi;
        if (!(spread > 0 && spread < MostCancellation && a.hi > 25 + (1.5 * spread)))
        {
            return FirstKind(order, a, 1, shift);
        }

        // On the Stokes line, Olver's bound is under 80·exp(1.6·spread) times the next term. The other exponential is under exp(-48).
        (Compensated even, Compensated odd) = Hankel(order, -a).Asymptotic(0, 2 * a.hi, 80 * Math.Exp(1.6 * spread));
        return Exp(a + shift) / Sqrt(a * Pi * 2) * (even + odd).Widened(Math.Abs(even.hi + odd.hi) * 1e-20);
    }

    /// <summary>The modified Bessel function of the second kind.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated BesselK(Compensated order, Compensated a) => BesselK(order, a, 0);

    /// <summary>The same times exp(<paramref name="shift"/>).</summary>
    public static Compensated BesselK(Compensated order, Compensated a, Compensated shift)
    {
        order = Abs(order);
        if (a.hi >= HankelStart && order.hi < 60)
        {
            (Compensated even, Compensated odd) = HankelSums(order, a, isImaginary: false);
            return Exp(shift - a) * Sqrt(HalfPi / a) * (even + odd);
        }

        // The two series cancel by exp(2a) for a small order, and more near a whole one.
        if (a.hi < Fma(order.hi, 0.45, 2.5) && order.hi < 60)
        {
            (Compensated regular, Compensated singular) = order.IsWhole ? LogarithmicPair(order.hi, a, 1) : FrobeniusPair(order, a, 1);
            Compensated value = (singular - (order.IsWhole ? regular.Scaled(SignOfPower(order.hi)) : regular * Pi / SinPi(order))) * 0.5;
            if (value.IsSharp)
            {
                return TimesExp(value, shift);
            }
        }

#if NET
        return a.hi is > 1e-30 and < 1e4 && order.hi < 1e4 ? Trapezoids(order, a, shift) : Failed;
#else
        return Failed;
#endif
    }

    /// <summary>A square with a tighter bound than a product's, which a series that cancels would magnify.</summary>
    [MethodImpl(Jit.Inline)]
    private static Compensated Square(in Compensated a)
    {
        DoubleDouble square = a.Midpoint * a.Midpoint;
        return new(square, Fma(Fma(2.01, Math.Abs(a.hi), a.error), a.error, Fma(square.Hi, 16 * U * U, Underflow)));
    }

    /// <summary>With the order, the power series of J and Y cancel less, and Hankel's expansion more.</summary>
    private static bool IsBeforeHankel(in Compensated order, in Compensated a) => a.hi < Fma(0.25, Math.Abs(order.hi), HankelStart + 0.5);

    /// <summary>J for the sign -1, and I for 1, times exp(shift).</summary>
    private static Compensated FirstKind(in Compensated order, in Compensated a, double sign, in Compensated shift)
    {
        Compensated half = a.Halved,
            b = order + 1,
            power = (order * Log(half)) + shift;
        return (b.hi > 0 ? Exp(power - LogGamma(b)) : Exp(power + LogGamma(-order)) * SinPi(b) / Pi) * LimitSeries(b, Square(half).Scaled(sign));
    }

    /// <summary>The function of the first kind, and pi/sin(pi·order) times that of the opposite order.</summary>
    private static (Compensated Regular, Compensated Singular) FrobeniusPair(in Compensated order, in Compensated a, double sign)
    {
        Compensated half = a.Halved,
            square = Square(half).Scaled(sign),
            factor = order.hi > 0 ? Exp(LogGamma(order) - (order * Log(half))) : Failed;
        return (LimitSeries(order + 1, square) / (order * factor), factor * LimitSeries(1 - order, square));
    }

    /// <summary>The two parts of a function of the second kind and a whole order (DLMF 10.8.1): that with the logarithm, and the poles.</summary>
    private static (Compensated Logarithmic, Compensated Principal) LogarithmicPair(double n, in Compensated a, double sign)
    {
        if (!(n < Factorials.Values.Length))
        {
            return (Failed, Failed);
        }

        Compensated half = a.Halved,
            square = Square(half).Scaled(sign),
            factor = Power(half, (int)n) / Factorial(n);
        Compensated series = new Hypergeometric(square, 0, 2) { B1 = n + 1, B2 = 1 }.Logarithmic((Log(half) * 2) + EulerGamma - Digamma(n + 1));
        return (factor * series, n == 0 ? 0 : new Hypergeometric(square, 0, 2) { B1 = 1 - n, B2 = 1 }.First(n) / (factor * n));
    }

    /// <summary>The series in the expansion of K.</summary>
    [MethodImpl(Jit.Inline)]
    private static Hypergeometric Hankel(in Compensated order, in Compensated a) =>
        new(-0.5 / a, 2, 1) { A1 = order + 0.5, A2 = 0.5 - order, B1 = 1 };

    /// <summary>Past the order, each remainder is under its first term. Before it, Olver's bound is 2·exp(order^2/a) times that.</summary>
    private static (Compensated Even, Compensated Odd) HankelSums(in Compensated order, in Compensated a, bool isImaginary)
    {
        Hypergeometric series = Hankel(order, a);
        series.IsImaginary = isImaginary;
        double square = order.hi * order.hi;
        return square + 1 < a.hi
            ? series.Asymptotic(0, (2 * a.hi) - 2, 6)
            : series.Asymptotic(Math.Abs(order.hi), a.hi + Math.Sqrt((a.hi * a.hi) + square) - 2, 1.1);
    }

    /// <summary>J and Y, by Hankel's expansion, which cancels by exp(order^2/(2a)), or else by their recurrence.</summary>
    private static (Compensated J, Compensated Y) Oscillating(in Compensated order, in Compensated a)
    {
        if (order.hi * order.hi > 2 * MostCancellation * a.hi)
        {
            return order.hi > 0 ? Raised(order, a) : Reflected(order, Raised(-order, a));
        }

        Compensated angle = a - (HalfPi * (order + 0.5)),
            cosine = Cos(angle),
            sine = Sin(angle),
            modulus = 1 / Sqrt(HalfPi * a);
        (Compensated p, Compensated q) = HankelSums(order, a, isImaginary: true);
        return (modulus * Cross(p, cosine, -q, sine), modulus * Cross(p, sine, q, cosine));
    }

    /// <summary>J and Y from those of the opposite order.</summary>
    private static (Compensated J, Compensated Y) Reflected(Compensated order, (Compensated J, Compensated Y) opposite)
    {
        (Compensated cosine, Compensated sine) = order.IsWhole ? (SignOfPower(order.hi), 0) : (CosPi(order), SinPi(order));
        return (Cross(cosine, opposite.J, sine, opposite.Y), Cross(cosine, opposite.Y, -sine, opposite.J));
    }

    private static Compensated Cross(in Compensated a, in Compensated b, in Compensated c, in Compensated d) => (a * b) + (c * d);

    /// <summary>
    /// C(n + 1) = 2n/a·C(n) - C(n - 1), from two small orders. By the Wronskian, an error at one order reaches another multiplied by at most
    /// pi·a/2 times the moduli of both, and the modulus grows with the order. Past the turning point the earlier modulus may give way to J,
    /// which is under its reciprocal. There J comes from its ratio and the Wronskian.
    /// </summary>
    private static (Compensated J, Compensated Y) Raised(in Compensated order, in Compensated a)
    {
        if (!(order.hi < MostSteps))
        {
            return (Failed, Failed);
        }

        int steps = (int)order.hi - 1;
        Compensated low = order - steps,
            twice = 2 / a;
        (Compensated j0, Compensated y0) = Oscillating(low - 1, a);
        (Compensated j, Compensated y) = Oscillating(low, a);
        double modulus = Math.Abs(j.hi) + Math.Abs(y.hi),
            injected = (j0.error + y0.error + j.error + y.error) * modulus;
        (j0, y0, j, y) = (j0.Bare, y0.Bare, j.Bare, y.Bare);
        for (int k = 0; k < steps; k++)
        {
            Compensated factor = (low + k) * twice,
                nextJ = (factor * j) - j0,
                nextY = (factor * y) - y0;
            injected = Fma(nextJ.error + nextY.error, Lesser(modulus, 1 / modulus), injected);
            (j0, y0, j, y) = (j, y, nextJ.Bare, nextY.Bare);
            modulus = Math.Abs(j.hi) + Math.Abs(y.hi);
        }

        double bound = 1.6 * a.hi * modulus * injected;
        if (order.hi < a.hi + 1 || bound < U * Math.Abs(j.hi))
        {
            return (j.Widened(bound), y.Widened(bound));
        }

        // A step shrinks the error of a ratio by exp(-2·acosh(order/a)) at least. The modulus of the order below is the smaller one.
        double rate = 2 * Math.Log((order.hi + Math.Sqrt((order.hi * order.hi) - (a.hi * a.hi))) / a.hi);
        Compensated ratio = MinimalRatio(a, order * 2, a, slope: 0, 2 + (36 / rate), 1 + (6 / rate));
        y = y.Widened(bound);
        return (twice / (Pi * (y0.Widened(bound) - (y * ((order * twice) - ratio)))), y);
    }
}
