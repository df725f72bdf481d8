namespace TransseriesDsl.CompilerServices;

// The functions of Kummer, Tricomi and Gauss, and the incomplete beta function.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>hyp1f1</c>.</summary>
    public Enclosure Hyp1F1(Enclosure b, Enclosure x) => Refined(static v => SpecialKernels<Enclosure>.Hyp1F1(v[0], v[1], v[2]), this, b, x);

    /// <summary>The function <c>hyperu</c>.</summary>
    public Enclosure HyperU(Enclosure b, Enclosure x) => Refined(static v => SpecialKernels<Enclosure>.HyperU(v[0], v[1], v[2]), this, b, x);

    /// <summary>The function <c>hyp2f1</c>.</summary>
    public Enclosure Hyp2F1(Enclosure b, Enclosure c, Enclosure x) =>
        Refined(static v => SpecialKernels<Enclosure>.Hyp2F1(v[0], v[1], v[2], v[3]), this, b, c, x);

    /// <summary>The function <c>betainc</c>.</summary>
    public Enclosure BetaInc(Enclosure b, Enclosure x) => Refined(static v => SpecialKernels<Enclosure>.BetaInc(v[0], v[1], v[2]), this, b, x);
}

public readonly partial struct Wide
{
    /// <summary>Kummer's confluent hypergeometric function.</summary>
    public static Wide Hyp1F1(Wide a, Wide b, Wide x) => Unusable(a, b, x) ?? SpecialKernels<Wide>.Hyp1F1(a, b, x).Value;

    /// <summary>Tricomi's confluent hypergeometric function.</summary>
    public static Wide HyperU(Wide a, Wide b, Wide x) => AtInfinity(x, Pow(x, -a)) ?? Unusable(a, b, x) ?? SpecialKernels<Wide>.HyperU(a, b, x).Value;

    /// <summary>Gauss's hypergeometric function.</summary>
    public static Wide Hyp2F1(Wide a, Wide b, Wide c, Wide x) => Unusable(a, b, c, x) ?? SpecialKernels<Wide>.Hyp2F1(a, b, c, x).Value;

    /// <summary>The incomplete beta function, not regularised.</summary>
    public static Wide BetaInc(Wide a, Wide b, Wide x) => Unusable(a, b, x) ?? SpecialKernels<Wide>.BetaInc(a, b, x).Value;
}

internal static partial class SpecialKernels<T>
{
    public static Real<T> Hyp1F1(Real<T> a, Real<T> b, Real<T> x)
    {
        if (a.IsPoleOfGamma || b.IsPoleOfGamma)
        {
            return a.IsPoleOfGamma ? Terminating(a, null, b, x) : Real<T>.NotReal;
        }

        if ((b - a).IsPoleOfGamma && x.Sign < 0)
        {
            return x.Exp() * Terminating(b - a, null, b, -x);
        }

        if (x.Least > 0 && b.IsFinite && KummerFarOut(x.Sign > 0 ? a : b - a, b, x) is { } far)
        {
            return far;
        }

        // Kummer's transformation keeps the argument positive. Far below b the terms fall fast as they are.
        bool isShort = x.Bound * (a.Bound + 1) < b.Estimate / 2;
        (Real<T> first, Real<T> size) = x.Sign < 0 ? (b - a, -x) : (a, x);
        if (!isShort && x.Sign != 0 && first.Estimate < -1 && first.Bound < MostTerms(x) && first.Bound * size.Bound > 25)
        {
            // The series cancels by exp(2 sqrt(|a| x)).
            Real<T> value = (x.Sign < 0 ? x.Exp() : 1) * KummerByPrimitives(first, b, size);
            if (IsSharp(value, x))
            {
                return value;
            }
        }

        Real<T> Integral() => new EulerIntegral<T>(a - 1, b - a - 1, 1, x).Complete() * OverBeta(a, b - a);
        return SeriesOrIntegral(
            x,
            isShort ? 0 : x.Bound,
            () => x.Sign < 0 && !isShort ? x.Exp() * Sum([b - a], [b, 1], -x) : Sum([a], [b, 1], x),
            HasIntegral(a) && HasIntegral(b - a) ? Integral : null);
    }

    public static Real<T> HyperU(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> c = a - b + 1;

        // By Kummer's transformation a and c may change places.
        (Real<T> high, Real<T> low) = a.Estimate > c.Estimate ? (a, c) : (c, a);
        Func<Real<T>>? integral = x.Sign > 0 && HasIntegral(high)
            ? () => x.Pow(high - a) * high.ReciprocalGamma() * new EulerIntegral<T>(high - 1, -low, -1, -x).Complete()
            : null;
        bool isFarOut = x.CanExtend && x.Least > 4 * high.Bound * low.Bound;
        if (x.Sign > 0 && high.Sign < 0 && high.Bound < MostTerms(x) && !isFarOut
            && TricomiByRecurrences(high, high - low + 1, x) is { } lowered)
        {
            return x.Pow(high - a) * lowered;
        }

        if (a.IsPoleOfGamma || c.IsPoleOfGamma)
        {
            return SeriesOrIntegral(x, low.Bound, () => a.IsPoleOfGamma ? TricomiPolynomial(a, c, x) : x.Pow(1 - b) * TricomiPolynomial(c, a, x), integral);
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

    public static Real<T> Hyp2F1(Real<T> a, Real<T> b, Real<T> c, Real<T> x)
    {
        if (a.IsPoleOfGamma || b.IsPoleOfGamma)
        {
            return a.IsPoleOfGamma && !(b.IsPoleOfGamma && b.Estimate > a.Estimate) ? Terminating(a, b, c, x) : Terminating(b, a, c, x);
        }

        Real<T> rest = 1 - x;
        if (c.IsPoleOfGamma || rest.Sign <= 0)
        {
            return c.IsPoleOfGamma ? Real<T>.NotReal : GaussFromOne(a, b, c, x);
        }

        // Pfaff's transformation keeps the argument positive.
        // Euler's integral needs c - b and b, or the same for a, not to be far below zero.
        (Real<T> p, Real<T> q) = Math.Min(a.Estimate, (c - a).Estimate) > Math.Min(b.Estimate, (c - b).Estimate) ? (b, a) : (a, b);
        bool isShort = x.Bound * (a.Bound + 1) * (b.Bound + 1) < c.Estimate / 2 && x.Bound < 0.5;
        Real<T> Integral() => new EulerIntegral<T>(q - 1, c - q - 1, 1, 0, -p, x).Complete() * OverBeta(q, c - q);
        return SeriesOrIntegral(
            x,
            isShort ? 0 : 4 * (a.Bound + b.Bound + c.Bound),
            () => x.Sign < 0 && !isShort ? rest.Pow(-a) * Gauss(a, c - b, c, -x / rest, 1 / rest) : Gauss(a, b, c, x, rest),
            HasIntegral(q) && HasIntegral(c - q) ? Integral : null);
    }

    /// <summary>x^a F(a, 1 - b; a + 1; x)/a. After Euler's transformation the terms fall up to about the mean; past it, the complement is taken.</summary>
    public static Real<T> BetaInc(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> rest = 1 - x;
        if (a.IsPoleOfGamma || x.Sign <= 0 || rest.Sign < 0)
        {
            return a.IsPoleOfGamma ? Real<T>.NotReal : x.Pow(a) / a * Hyp2F1(a, 1 - b, a + 1, x);
        }

        bool isPastMean = b.Sign > 0 && ((x * (a + b + 2)).Estimate > Math.Abs(a.Estimate) + 1 || !HasIntegral(a));
        return isPastMean ? (a.Gamma() * b.Gamma() * (a + b).ReciprocalGamma()) - (rest.IsZero ? 0 : BetaBelowMean(b, a, rest, x))
            : rest.Sign > 0 ? BetaBelowMean(a, b, x, rest)
            : x.Pow(a) / a * Hyp2F1(a, 1 - b, a + 1, x);
    }

    /// <summary>Whether a method has left a double and 7 bits, or half of the bits of a ball.</summary>
    private static bool IsSharp(Real<T> value, Real<T> x) => value.IsFinite && value.Spread.Size < value.Size - (x.CanExtend ? x.Bits / 2 : 60);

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

    /// <summary>Gauss's series, or without b Kummer's, where a is 0 or a negative integer. Between its zeros the terms cancel.</summary>
    private static Real<T> Terminating(Real<T> a, Real<T>? b, Real<T> c, Real<T> x) =>
        c.IsPoleOfGamma && c.Estimate > a.Estimate ? Real<T>.NotReal
            : x.IsZero ? 1
            : SeriesOrIntegral(
                x,
                10 * a.Bound,
                () => b is { } second ? Sum([a, second], [c, 1], x) : Sum([a], [c, 1], x),
                a.Bound < MostTerms(x) ? () => Lowered(new(1, default), 0, b, c, x, (int)-a.Estimate, isScaled: true).Value.Re : null);

    /// <summary>
    /// A solution of Gauss's or Kummer's equation with a lowered by a count, by (c - a) F(a - 1) = (c - a - bx) F + x(1 - x) F' and its
    /// derivative. Tricomi's function has -1 in place of the factor c - a.
    /// </summary>
    private static SolutionState<T> Lowered(SolutionState<T> start, Real<T> a, Real<T>? b, Real<T> c, Real<T> x, int count, bool isScaled)
    {
        (Real<T> weight, Real<T> rest) = b is { } second ? (second, 1 - x) : (1, x.Constant(1));
        (Real<T> drift, Real<T> spread) = (weight * x, x * rest);
        return start.After(count, k =>
        {
            SeriesAllowance.Spend(3, x, count);
            (Real<T> gap, Real<T> next) = (c - a + k, a - (k + 1));
            Rectangle<T> scale = isScaled ? 1 / gap : 1;
            return (scale * new SolutionState<T>(gap - drift, next * weight), scale * new SolutionState<T>(spread, -next * rest));
        });
    }

    /// <summary>The ratio of the terms starts at x(a + b)/(a + 1) and tends to x. Next to the mean it leaves 1 like k(1 - x)/a.</summary>
    private static Real<T> BetaBelowMean(Real<T> a, Real<T> b, Real<T> x, Real<T> rest)
    {
        double room = 1 - Math.Abs((x * (a + b) / (a + 1)).Estimate);
        double length = room < -1 ? b.Bound : x.Bits * Math.Min(1 / Math.Max(room, 1e-300), Math.Sqrt(a.Bound / (x.Bits * rest.Bound)));
        return SeriesOrIntegral(
            x,
            length,
            () => x.Pow(a) * rest.Pow(b) / a * Gauss(a + b, 1, a + 1, x, rest),
            x.Sign > 0 && HasIntegral(a) ? () => new EulerIntegral<T>(a - 1, b - 1, 1, 0).From(x, -1) : null);
    }

    /// <summary>Whether t^(a - 1) has a finite part that one short series gives.</summary>
    private static bool HasIntegral(Real<T> a) => a.Sign > 0 || (a.Estimate > -12 && a.SinPi().Sign != 0);

    private static Real<T> OverBeta(Real<T> a, Real<T> b) => (a + b).Gamma() * a.ReciprocalGamma() * b.ReciprocalGamma();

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

    /// <summary>At 1, Gauss's sum. Past 1 the function is real only where Euler's transformation ends.</summary>
    private static Real<T> GaussFromOne(Real<T> a, Real<T> b, Real<T> c, Real<T> x)
    {
        Real<T> excess = c - a - b,
            rest = 1 - x;
        if ((c - a).IsPoleOfGamma || (c - b).IsPoleOfGamma)
        {
            return rest.Pow(excess) * Sum([c - a, c - b], [c, 1], x);
        }

        return OffTheAxis(
            rest,
            atZero: excess.Sign > 0
                ? c.Gamma() * excess.Gamma() * (c - a).ReciprocalGamma() * (c - b).ReciprocalGamma()
                : c.Gamma() * a.ReciprocalGamma() * b.ReciprocalGamma() * Infinite(1));
    }

    /// <summary>Gauss's function between 0 and 1, given the distance to 1 as well.</summary>
    private static Real<T> Gauss(Real<T> a, Real<T> b, Real<T> c, Real<T> x, Real<T> rest)
    {
        // Up to 0.7 one series is no longer than the two of the connection formula. Those cancel by about exp(rest * parameters),
        // and the one series takes about bits/rest terms.
        double loss = 2 * BitsOfE * rest.Bound * (a.Bound + b.Bound + c.Bound);
        if (x.Bound < 0.7 || b.IsPoleOfGamma || (loss > 24 && rest.Least * MostTerms(x) > 2.0 * x.Bits))
        {
            return Sum([a, b], [c, 1], x);
        }

        if (!CanAfford(x, loss / 2))
        {
            return Real<T>.Unknown;
        }

        // The connection with the two series at 1, as a function of s = c - a - b.
        (a, b, c, rest) = (a.Extended(loss), b.Extended(loss), c.Extended(loss), rest.Extended(loss));
        return rest.Pi * c.Gamma() * OverSine(c - a - b, s =>
            (Regularised([a, b], [1 - s, 1], rest) * (a + s).ReciprocalGamma() * (b + s).ReciprocalGamma())
            - (rest.Pow(s) * Regularised([a + s, b + s], [1 + s, 1], rest) * a.ReciprocalGamma() * b.ReciprocalGamma()));
    }
}
