namespace TransseriesDsl.CompilerServices;

// The functions of Kummer and Tricomi.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>hyp1f1</c>.</summary>
    public Enclosure Hyp1F1(Enclosure b, Enclosure x) =>
        Refined(
            static v => SpecialKernels<RoughBall>.Hyp1F1(v[0], v[1], v[2]),
            static v => SpecialKernels<Enclosure>.Hyp1F1(v[0], v[1], v[2]),
            this, b, x);

    /// <summary>The function <c>hyperu</c>.</summary>
    public Enclosure HyperU(Enclosure b, Enclosure x) =>
        Refined(
            static v => SpecialKernels<RoughBall>.HyperU(v[0], v[1], v[2]),
            static v => SpecialKernels<Enclosure>.HyperU(v[0], v[1], v[2]),
            this, b, x);
}

public readonly partial struct Wide
{
    /// <summary>Kummer's confluent hypergeometric function.</summary>
    public static Wide Hyp1F1(Wide a, Wide b, Wide x) => Unusable(a, b, x) ?? SpecialKernels<Wide>.Hyp1F1(a, b, x).Value;

    /// <summary>Tricomi's confluent hypergeometric function.</summary>
    public static Wide HyperU(Wide a, Wide b, Wide x) => AtInfinity(x, Pow(x, -a)) ?? Unusable(a, b, x) ?? SpecialKernels<Wide>.HyperU(a, b, x).Value;
}

internal static partial class SpecialKernels<T>
{
    public static Real<T> Hyp1F1(Real<T> a, Real<T> b, Real<T> x)
    {
        if (a.IsPoleOfGamma || b.IsPoleOfGamma)
        {
            return !a.IsPoleOfGamma ? Real<T>.NotReal
                : SeriesOrIntegral(x, 2 * a.Bound, () => Terminating(a, null, b, x), b.IsPoleOfGamma ? null : KummerIntegral(a, b, x));
        }

        if ((b - a).IsPoleOfGamma && x.Sign < 0)
        {
            return x.Exp() * Hyp1F1(b - a, b, -x);
        }

        if (x.Least > 0 && b.IsFinite && KummerFarOut(x.Sign > 0 ? a : b - a, b, x) is { } far)
        {
            return far;
        }

        // Kummer's transformation keeps the argument positive. Far below b the terms fall fast as they are.
        bool isShort = x.Bound * (a.Bound + 1) < b.Least / (b.Sign > 0 ? 2 : 2 * NegativeDivisor);
        (Real<T> first, Real<T> size) = x.Sign < 0 ? (b - a, -x) : (a, x);
        Real<T> Series()
        {
            // The series cancels by exp(2 sqrt(|a| x)).
            bool cancels = !isShort && x.Sign != 0 && first.Estimate < -1 && first.Bound < MostTerms(x) && first.Bound * size.Bound > 25;
            return cancels && (x.Sign < 0 ? x.Exp() : 1) * KummerByPrimitives(first, b, size) is var value && IsSharp(value, x) ? value
                : x.Sign < 0 && !isShort ? x.Exp() * Sum([b - a], [b, 1], -x)
                : Sum([a], [b, 1], x);
        }

        double length = x.Bound + Math.Sqrt(x.Bound * first.Bound) + Math.Max(0, -2 * first.Estimate) + Math.Max(0, -b.Estimate);
        return SeriesOrIntegral(x, isShort ? 0 : length, Series, KummerIntegral(a, b, x));
    }

    public static Real<T> HyperU(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> c = a - b + 1;

        // By Kummer's transformation a and c may change places.
        (Real<T> high, Real<T> low) = a.Estimate > c.Estimate ? (a, c) : (c, a);
        Func<Real<T>>? integral = x.Sign <= 0 ? null
            : high.Sign > 0 ? () => x.Pow(high - a) * high.ReciprocalGamma() * new EulerIntegral<T>(high - 1, -low, -1, -x).Complete()
            : () => -x.Pow(high - a) * x.Exp() * (1 - high).Gamma() / x.Pi * LoopIntegral<T>.FromInfinity(-low, high - 1, x);
        bool isFarOut = x.CanExtend && x.Least > 4 * high.Bound * low.Bound;
        Real<T> Recurrences() =>
            (high.Bound < MostTerms(x) ? x.Pow(high - a) * TricomiByRecurrences(high, high - low + 1, x) : null) ?? Real<T>.Unknown;
        if (x.Sign > 0 && high.Sign < 0 && !isFarOut
            && SeriesOrIntegral(x, 3 * low.Bound, Recurrences, integral) is var lowered && IsSharp(lowered, x))
        {
            return lowered;
        }

        if (a.IsPoleOfGamma || c.IsPoleOfGamma)
        {
            Real<T> Written() => a.IsPoleOfGamma ? TricomiPolynomial(a, c, x) : x.Pow(1 - b) * TricomiPolynomial(c, a, x);
            return SeriesOrIntegral(x, low.Bound, Written, integral);
        }

        if (x.Sign <= 0)
        {
            return OffTheAxis(x, atZero: (1 - b).Sign > 0 ? (1 - b).Gamma() * c.ReciprocalGamma() : a.ReciprocalGamma() * Infinite(1));
        }

        // The two series of the connection with M are about exp(x + 2 sqrt(ax)), and the function is the reciprocal of the second factor.
        double loss = BitsOfE * (x.Bound + (4 * Math.Sqrt(x.Bound * Math.Max(a.Bound, c.Bound))));
        if (Divergent(a, c, -x, x.CanExtend ? BitsOfE * x.Bound : Math.Min(36, BitsOfE * x.Bound)) is { } sum)
        {
            return sum * x.Pow(-a);
        }

        if (loss > 40 && high.Sign > 0 && TricomiByWronskian(high, low, x) is { } value && IsSharp(value, x))
        {
            return x.Pow(high - a) * value;
        }

        // In double-doubles the series would only waste time where they lose 40 bits.
        Real<T> Series()
        {
            (Real<T> p, Real<T> q) = (a.Extended(loss), b.Extended(loss));
            return CanAfford(x, loss / 2)
                ? FromMiddle(x.Extended(loss), t => TricomiSeries(p, q, t), t => p * TricomiSeries(p + 1, q + 1, t), (x - b) / x, 1 + (a.Abs() / x))
                : Real<T>.Unknown;
        }

        return SeriesOrIntegral(x, Math.Max(b.Bound, loss * (x.CanExtend ? 10 : 100)), Series, integral);
    }

    /// <summary>
    /// M by Euler's integral, by a loop round the end at which that diverges, or, if it diverges at both, from the solutions that are
    /// recessive at 0 and at infinity, which cancel only next to a zero.
    /// </summary>
    private static Func<Real<T>>? KummerIntegral(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> Loop(Real<T> p, Real<T> z) => OverLoop(p, b) * LoopIntegral<T>.FromOrigin(b - p - 1, p - 1, z);
        Real<T> Connected(Real<T> p, Real<T> z) =>
            (p - b + 1).Gamma() * (1 - b).ReciprocalGamma()
            * (HyperU(p, b, z) - (p.ReciprocalGamma() / (b - 1).ReciprocalGamma() * z.Pow(1 - b) * Hyp1F1(p - b + 1, 2 - b, z)));
        return a.Sign > 0 && (b - a).Sign > 0 ? () => new EulerIntegral<T>(a - 1, b - a - 1, 1, x).Complete() * OverBeta(a, b - a)
            : x.Sign == 0 ? null
            : (b - a).Estimate > 0.5 ? () => x.Exp() * Loop(a, x)
            : a.Estimate > 0.5 ? () => Loop(b - a, -x)
            : b.Sign < 0 ? () => x.Sign > 0 ? Connected(a, x) : x.Exp() * Connected(b - a, -x)
            : null;
    }

    /// <summary>M for a negative a, from a derivative whose series has positive terms. The equation gives each from the next two.</summary>
    private static Real<T> KummerByPrimitives(Real<T> a, Real<T> b, Real<T> x)
    {
        int count = (int)Math.Ceiling(-a.Estimate);
        (Real<T> p, Real<T> q) = (a + count, b + count);
        var start = new SolutionState<T>(Hyp1F1(p, q, x), p / q * Hyp1F1(p + 1, q + 1, x));
        return start.After(count, k =>
        {
            SeriesAllowance.Spend(3, x, count);
            Real<T> lower = q - (k + 1), inverse = 1 / lower;
            return (new((lower - x) * inverse, (p - (k + 1)) * inverse), new(x * inverse, default));
        }).Value.Re;
    }

    /// <summary>
    /// U for a negative a and a b of at least 1, from an a between 0 and 1. Where x is small beside b, lowering a is stable only for
    /// a polynomial; else it is done at a small b, which U(a, b + 1) = U - U' then raises. Null if that is not accurate.
    /// </summary>
    private static Real<T>? TricomiByRecurrences(Real<T> a, Real<T> b, Real<T> x)
    {
        int count = (int)Math.Ceiling(-a.Estimate);
        foreach (int raised in a.IsInteger || !(b.Estimate is > 3 && b.Bound < MostTerms(x)) ? (int[])[0] : [0, (int)b.Estimate - 1])
        {
            (Real<T> p, Real<T> q) = (a + count, b - raised);
            SolutionState<T> start = p.IsZero ? new(1, default) : new(HyperU(p, q, x), -p * HyperU(p + 1, q + 1, x));
            Real<T> value = (count % 2 == 0 ? 1 : -1) * Lowered(start, p, null, q, x, count, isScaled: false).After(raised, k =>
            {
                SeriesAllowance.Spend(3, x, raised);
                return (new(1, -a / x), new(-1, (q + k) / x));
            }).Value.Re;
            if (IsSharp(value, x))
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>
    /// U for a positive a and c = a - b + 1, from its logarithmic derivative and M U' - M' U = -Γ(b) e^x/(Γ(a) x^b). Null if that is long.
    /// The Γ(a + n) U(a + n, b, x) are moments of t/(1 + t), so their ratios lie between 0 and 1, and a step down contracts them.
    /// </summary>
    private static Real<T>? TricomiByWronskian(Real<T> a, Real<T> c, Real<T> x)
    {
        // From n down to 0 the contraction is about exp(-4 sqrt(x) (sqrt(a + n) - sqrt(a))). A double-double takes 80 bits.
        double depth = 0.18 * (x.CanExtend ? x.Bits : 80) / Math.Sqrt(x.Least), steps = (depth * (depth + (2 * Math.Sqrt(a.Bound)))) + 12;
        if (!(steps > 0) || IsLarge(x, steps + (2 * (x.Bound + c.Bound + a.Bound))))
        {
            return null;
        }

        (Real<T> b, Real<T> ratio) = (a - c + 1, ((Real<T>)0.5).Widen(0.5));
        for (int n = (int)steps; n > 0; n--)
        {
            Real<T> above = a + (n - 1);
            ratio = above / (above + x + ((c + n) * (1 - ratio)));
        }

        Real<T> kummer = Sum([a], [b, 1], x), slope = a / b * Sum([a + 1], [b + 1, 1], x);
        return b.Gamma() * a.ReciprocalGamma() * (x - (b * x.Log())).Exp() / (slope + (kummer * (a - (c * ratio)) / x));
    }

    /// <summary>The two divergent series of M at |x|, with the real part of the recessive one; for a negative x, times exp(x).</summary>
    private static Real<T>? KummerFarOut(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> size = x.Abs();
        if (Divergent(b - a, 1 - a, size, loss: 0) is not { } growing || Divergent(a, a - b + 1, -size, loss: 0) is not { } falling)
        {
            return null;
        }

        growing *= size.Pow(a - b) * a.ReciprocalGamma();
        falling *= size.Pow(-a) * (b - a).ReciprocalGamma() * a.CosPi();
        return b.Gamma() * (x.Sign > 0 ? (x.Exp() * growing) + falling : growing + (x.Exp() * falling));
    }

    /// <summary>The series of U at infinity, where a is 0 or a negative integer and c = a - b + 1.</summary>
    private static Real<T> TricomiPolynomial(Real<T> a, Real<T> c, Real<T> x)
    {
        if (a.Bound > MostTerms(x))
        {
            return Real<T>.Unknown;
        }

        Real<T> sum = 1,
            coefficient = 1;
        for (int k = 0; k < -a.Estimate; k++)
        {
            SeriesAllowance.Spend(1, x, -a.Estimate);
            coefficient *= -(a + k) * (c + k) / (k + 1);
            sum = (sum * x) + coefficient;
        }

        return sum;
    }

    private static Real<T> TricomiSeries(Real<T> a, Real<T> b, Real<T> x) =>
        x.Pi * OverSine(b, s =>
            (Regularised([a], [s, 1], x) * (a - s + 1).ReciprocalGamma())
            - (x.Pow(1 - s) * Regularised([a - s + 1], [2 - s, 1], x) * a.ReciprocalGamma()));
}
