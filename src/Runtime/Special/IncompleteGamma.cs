using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Balls;

// The incomplete gamma function and its special cases: error functions and exponential integrals.
internal static partial class SpecialMath
{
    public static Ball UpperGamma(Ball a, Ball x) => Refine(a, x, Math.Max(WholeBits(a, 80), WholeBits(x, 80)), UpperGammaAt);

    public static Ball E1(Ball x) => UpperGamma(Ball.From(0, x.Precision), x);

    public static Ball Erf(Ball x) =>
        Refine(x, 0, static t =>
            IsFarOut(t * t) && t.Sign != 0
                ? t.Sign * (1 - Erfc(t.Abs()))
                : t.Scale(1) * Exp(-t * t) * Hypergeometric([], [Half + 1], t * t) / Sqrt(Pi(t.Precision))
        );

    public static Ball Erfc(Ball x) =>
        Refine(x, 2 * WholeBits(x, 40), static t =>
            t.Sign > 0 && t.UpperExponent > 0 ? UpperGammaAt(Half.WithPrecision(t.Precision), t * t) / Sqrt(Pi(t.Precision)) : 1 - Erf(t)
        );

    public static Ball Erfi(Ball x) =>
        Refine(x, 2 * WholeBits(x, 40), static t =>
            (
                (t * t).ToDouble() > 2.0 * t.Precision
                    ? Exp(t * t) * Growing(Half, t * t) / t
                    : t.Scale(1) * Hypergeometric([Half], [Half + 1, 1], t * t)
            ) / Sqrt(Pi(t.Precision))
        );

    public static Ball Ei(Ball x) =>
        x.Sign < 0 ? -E1(-x) : Refine(x, 0, static t => t.ToDouble() > 2.0 * t.Precision ? Exp(t) * Growing(1, t) / t : EiSeries(t));

    public static Ball Li(Ball x) => x.IsExactZero ? x : Refine(x, SizeOf(x.UpperExponent), static t => Ei(Log(t)));

    // Where the continued fraction beats the series.
    private static bool IsFarOut(Ball x) => x.ToDouble() > x.Precision / 8.0;

    private static Ball EiSeries(Ball x) => EulerGamma(x.Precision) + Log(x.Abs()) + (x * Hypergeometric([1], [2, 2], x));

    // The asymptotic series of (c)_k / x^k, for c = 1/2 or 1. It is x^c e^-x times the integral of e^t / t^c up to x:
    // expand 1/t^c around x on [x/2, x]. That leaves twice the next term, and the rest is below 3 x e^(-x/2) while k <= x/4.
    private static Ball Growing(Ball c, Ball x)
    {
        Ball term = Ball.From(1, x.Precision),
            sum = 0;
        if ((x - x.Precision).Sign <= 0)
        {
            return Ball.Indeterminate;
        }

        for (int k = 0; k < x.Precision / 4 && term.UpperExponent > -x.Precision; k++)
        {
            sum += term;
            term = term * (c + k) / x;
        }

        return sum.Widen(term.Scale(1)).Widen(3 * x * Exp(-x.WithPrecision(32).Scale(-1)));
    }

    private static Ball UpperGammaAt(Ball a, Ball x)
    {
        int bits = x.Precision;
        if (x.Sign <= 0)
        {
            return x.IsExactZero
                    ? (
                        a.Sign > 0 ? Gamma(a)
                        : a.Sign < 0 || a.IsExactZero ? Ball.Undefined
                        : Ball.Indeterminate
                    )
                : IsPole(1 - a) ? (x.Sign < 0 && a.UpperExponent < 16 ? Pow(x, a) * Exp(-x) * ByParts(a, x) : Gamma(a) - LowerGamma(a, x))
                : x.Sign < 0 && (IsPole(a) || Pow(x, a).IsUndefined) ? Ball.Undefined
                : Ball.Indeterminate;
        }

        if ((IsFarOut(x) && (x - a).Sign > 0) || a.ToDouble() < -bits)
        {
            return Exp((a * Log(x)) - x) * ByParts(a, x);
        }

        // Both series cancel down to about e^-x.
        bits += (int)Math.Min(1.5 * x.ToDouble(), bits / 4);
        a = a.WithPrecision(bits);
        x = x.WithPrecision(bits);
        if (!a.IsInteger(bits, out int n) || n > 0)
        {
            return ((a - Half).IsExactZero ? Sqrt(Pi(bits)) : Gamma(a)) - LowerGamma(a, x);
        }

        Ball result = -EiSeries(-x),
            boundary = n < 0 ? Exp(-x) : default;
        for (int k = -1; k >= n; k--)
        {
            boundary /= x;
            result = (result - boundary) / k;
        }

        return result;
    }

    private static Ball LowerGamma(Ball a, Ball x) => (x.Sign > 0 ? Exp((a * Log(x)) - x) : Pow(x, a) * Exp(-x)) / a * Hypergeometric([], [a + 1], x);

    // uppergamma(a, x) e^x / x^a. Integration by parts lowers a; for 1 <= a < x + 1 the value is at most 1 / (x - a + 1).
    private static Ball ByParts(Ball a, Ball x)
    {
        Ball sum = 0,
            factor = Ball.From(1, x.Precision);
        for (int k = 0; (a - 1).Sign >= 0; k++)
        {
            if (factor.IsExactZero)
            {
                return sum;
            }

            if (x.Sign > 0 && (k > MaxTerms || factor.UpperExponent < -x.Precision))
            {
                return sum.Widen(factor / (x - a));
            }

            a -= 1;
            sum += factor / x;
            factor = factor * a / x;
        }

        return factor.IsExactZero ? sum : sum + (factor * Legendre(a, x));
    }

    // 1/(x + (1 - a)/(1 + 1/(x + (2 - a)/(1 + 2/(x + ...))))) (8.9.2). For a < 1 every element is positive, so
    // the value lies between successive convergents. They differ by the product of the numerators over that of their denominators.
    private static Ball Legendre(Ball a, Ball x)
    {
        Ball p0 = 0,
            p1 = 1,
            q0 = 1,
            q1 = x,
            product = Ball.From(1, 32);
        for (long k = 1; k < MaxTerms + x.Precision && product.UpperExponent > p1.UpperExponent + q0.UpperExponent - x.Precision; k++)
        {
            Ball index = Ball.From(k, 32),
                numerator = index - a;
            p0 = p1 + (numerator * p0);
            q0 = q1 + (numerator * q0);
            p1 = (x * p0) + (index * p1);
            q1 = (x * q0) + (index * q1);
            product *= numerator.WithPrecision(32) * index;
        }

        return (p1 / q1).Widen(product / (q0 * q1));
    }
}
