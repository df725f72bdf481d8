namespace TransseriesDsl.CompilerServices;

// The Bessel functions of any order at a positive argument: their power series near 0, and Hankel's expansions far out.
public readonly partial struct Compensated
{
    /// <summary>From here on, the least term of Hankel's expansions is under 2^-60.</summary>
    private const double HankelStart = 20;

    /// <summary>The logarithm of the factor by which a series may cancel: about 2^29.</summary>
    private const double MostCancellation = 20;

    /// <summary>The Bessel function of the first kind.</summary>
    public static Compensated BesselJ(Compensated order, Compensated a)
    {
        // Below its turning point, the power series cancels by about exp(a^2/(2·order)).
        bool isNear = a.hi < HankelStart || (a.hi < order.hi && a.hi * a.hi < 2 * MostCancellation * order.hi);
        return isNear ? FirstKind(order, a, -1) : Oscillating(order, a).J;
    }

    /// <summary>The Bessel function of the second kind.</summary>
    public static Compensated BesselY(Compensated order, Compensated a)
    {
        if (a.hi >= HankelStart && a.hi * a.hi >= MostCancellation * order.hi)
        {
            return Oscillating(order, a).Y;
        }

        (Compensated regular, Compensated singular) = FrobeniusPair(order, a, -1);
        return (regular * CosPi(order) / SinPi(order)) - (singular / Pi);
    }

    /// <summary>The modified Bessel function of the first kind.</summary>
    public static Compensated BesselI(Compensated order, Compensated a)
    {
        double spread = ((order.hi * order.hi) + 0.25) / a.hi;
        if (!(spread > 0 && spread < MostCancellation && a.hi > 25 + (1.5 * spread)))
        {
            return FirstKind(order, a, 1);
        }

        // On the Stokes line, Olver's bound is under 80·exp(1.6·spread) times the next term. The other exponential is under exp(-48).
        (Compensated even, Compensated odd) = Hankel(order, -a).Asymptotic(0, 2 * a.hi, 80 * Math.Exp(1.6 * spread));
        return Exp(a) / Sqrt(a * Pi * 2) * (even + odd).Widened(Math.Abs(even.hi + odd.hi) * 1e-20);
    }

    /// <summary>The modified Bessel function of the second kind.</summary>
    public static Compensated BesselK(Compensated order, Compensated a)
    {
        order = Abs(order);
        if (a.hi >= HankelStart && order.hi < 60)
        {
            (Compensated even, Compensated odd) = Sum(Hankel(order, a), order.hi, a.hi);
            return Exp(-a) * Sqrt(HalfPi / a) * (even + odd);
        }

        // The two series cancel by exp(2a) for a small order, and more near a whole one.
        if (a.hi < Fma(order.hi, 0.45, 2.5) && order.hi < 60 && order.hi != Math.Round(order.hi))
        {
            (Compensated regular, Compensated singular) = FrobeniusPair(order, a, 1);
            Compensated value = (singular - (regular * Pi / SinPi(order))) * 0.5;
            if (value.IsSharp)
            {
                return value;
            }
        }

#if NET
        return a.hi is > 1e-30 and < 1e4 && order.hi < 1e4 ? Trapezoids(order, a) : Failed;
#else
        return Failed;
#endif
    }

    /// <summary>J for the sign -1, and I for 1.</summary>
    private static Compensated FirstKind(Compensated order, Compensated a, double sign)
    {
        Compensated half = a * 0.5,
            b = order + 1;
        return b.hi > 0 ? Exp((order * Log(half)) - LogGamma(b)) * Hyp0F1(b, (half * half).Scaled(sign)) : Failed;
    }

    /// <summary>The function of the first kind, and pi/sin(pi·order) times that of the opposite order.</summary>
    private static (Compensated Regular, Compensated Singular) FrobeniusPair(Compensated order, Compensated a, double sign)
    {
        Compensated half = a * 0.5,
            square = (half * half).Scaled(sign),
            factor = order.hi > 0 ? Exp(LogGamma(order) - (order * Log(half))) : Failed;
        return (Hyp0F1(order + 1, square) / (order * factor), factor * Hyp0F1(1 - order, square));
    }

    /// <summary>The series in the expansion of K.</summary>
    private static Hypergeometric Hankel(Compensated order, Compensated a) => new(-0.5 / a, 2, 1) { A1 = order + 0.5, A2 = 0.5 - order, B1 = 1 };

    /// <summary>Past the order, each remainder is under its first term. Before it, Olver's bound is 2·exp(order^2/a) times that.</summary>
    private static (Compensated Even, Compensated Odd) Sum(Hypergeometric hankel, double order, double a) =>
        (order * order) + 1 < a
            ? hankel.Asymptotic(0, (2 * a) - 2, 6)
            : hankel.Asymptotic(Math.Abs(order), a + Math.Sqrt((a * a) + (order * order)) - 2, 1.1);

    /// <summary>J and Y, by Hankel's expansion, which cancels by exp(order^2/(2a)), or else by their recurrence.</summary>
    private static (Compensated J, Compensated Y) Oscillating(Compensated order, Compensated a)
    {
        if (order.hi * order.hi > 2 * MostCancellation * a.hi)
        {
            return order.hi is > 0 and < MostSteps ? Raised(order, a) : (Failed, Failed);
        }

        Compensated angle = a - (HalfPi * (order + 0.5)),
            cosine = Cos(angle),
            sine = Sin(angle),
            modulus = 1 / Sqrt(HalfPi * a);
        (Compensated p, Compensated q) = Sum(Hankel(order, a) with { IsImaginary = true }, order.hi, a.hi);
        return (modulus * Cross(p, cosine, -q, sine), modulus * Cross(p, sine, q, cosine));
    }

    private static Compensated Cross(Compensated a, Compensated b, Compensated c, Compensated d) => (a * b) + (c * d);

    /// <summary>
    /// C(n + 1) = 2n/a·C(n) - C(n - 1), from two small orders. By the Wronskian, an error at one order reaches another multiplied by at most
    /// pi·a/2 times the moduli of both, and the modulus grows with the order.
    /// </summary>
    private static (Compensated J, Compensated Y) Raised(Compensated order, Compensated a)
    {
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
            injected = Fma(nextJ.error + nextY.error, modulus, injected);
            (j0, y0, j, y) = (j, y, nextJ.Bare, nextY.Bare);
            modulus = Math.Abs(j.hi) + Math.Abs(y.hi);
        }

        double bound = 1.6 * a.hi * modulus * injected;
        return (j.Widened(bound), y.Widened(bound));
    }
}
