using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// The incomplete gamma function and the exponential integrals.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>uppergamma</c>.</summary>
    public Enclosure UpperGamma(Enclosure b) => new(SpecialMath.ScaledUpperGamma(Value, b.Value));

    /// <summary>The function <c>ei</c>.</summary>
    public Enclosure Ei() => new(SpecialMath.ScaledEi(Value));

    /// <summary>The function <c>e1</c>.</summary>
    public Enclosure E1() => Number(0).UpperGamma(this);

    /// <summary>The function <c>li</c>.</summary>
    public Enclosure Li() => new(SpecialMath.Li(Value));
}

public readonly partial struct Wide
{
    /// <summary>From here on Legendre's fraction takes under 150 steps; before, the series cancel by under 9 bits.</summary>
    private const double FractionStart = 3;

    /// <summary>The exponential integral Ei.</summary>
    public static Wide Ei(Wide a)
    {
        if (a.ToDouble() <= -FractionStart)
        {
            return -UpperGamma(0, -a);
        }

        if (!a.IsFinite)
        {
            return a;
        }

        // The least term of the asymptotic series is about sqrt(2πa) exp(-a), negligible from 82 on. DLMF 6.12(i) bounds its remainder.
        return a.Bound < 82 ? EulerGamma + Log(Abs(a)) + (a * Convergent(a, 1, 2, 2)) : Exp(a) / a * Asymptotic(1 / a, 1, 1, excess: 4);
    }

    /// <summary>The exponential integral E1.</summary>
    public static Wide E1(Wide a) => a.IsNegative ? double.NaN : -Ei(-a);

    /// <summary>The upper incomplete gamma function.</summary>
    public static Wide UpperGamma(Wide s, Wide a)
    {
        double x = a.ToDouble();
        double order = s.ToDouble();
        if (!s.IsFinite || a.IsUnknown || (!a.IsFinite && x < 0))
        {
            return Unknown + s;
        }

        if (!a.IsFinite)
        {
            return x > 0 ? 0 : a;
        }

        if (a.IsZero)
        {
            return s.IsPositive ? Gamma(s) : double.PositiveInfinity;
        }

        if (x >= FractionStart && x > order)
        {
            return Exp((s * Log(a)) - a) * ByParts(s, a);
        }

        // Below the order 1/4 the poles of the two parts would cancel.
        if (order > 0.25 || x < 0)
        {
            return x < 0 && !(s.IsInteger && order > 0) ? double.NaN : Gamma(s) - (Pow(a, s) * Exp(-a) / s * Convergent(a, null, s + 1, null));
        }

        // The integral up to 3, term by term, has no pole in the order. Term k is at most e^3 3^k/k! of the whole: 2e-37 for the first left out.
        Wide log = Log(a / FractionStart),
            total = UpperGamma(s, FractionStart),
            factor = Pow(FractionStart, s);
        for (int k = 0; k < 48; factor *= (Wide)(-FractionStart) / ++k)
        {
            total -= factor * ((s + k).IsZero ? log : Expm1((s + k) * log) / (s + k));
        }

        return total.AddError(total * 1e-36);
    }

    /// <summary>Γ(s, x) e^x / x^s, by the method and the bounds of the ball kernel of this name.</summary>
    private static Wide ByParts(Wide s, Wide x)
    {
        Wide sum = 0,
            factor = 1;
        for (int k = 0; s.ToDouble() >= 1; k++)
        {
            if (k > MostTerms || factor.Bound < Negligible)
            {
                return sum.AddError(factor / (x - s));
            }

            s -= 1;
            sum += factor / x;
            factor *= s / x;
        }

        return factor.IsZero ? sum : sum + (factor * Legendre(s, x));
    }

    /// <summary>Legendre's fraction (DLMF 8.9.2). Its elements are positive, so the value lies between successive convergents.</summary>
    private static Wide Legendre(Wide s, Wide x)
    {
        (Wide p0, Wide p1, Wide q0, Wide q1, Wide product) = (0, 1, 1, x, 1);
        for (int k = 1; k < MostTerms && product.Over(p1 * q0) > Negligible; k++)
        {
            Wide numerator = k - s;
            p0 = p1 + (numerator * p0);
            q0 = q1 + (numerator * q0);
            p1 = (x * p0) + (k * p1);
            q1 = (x * q0) + (k * q1);
            product *= numerator * k;
        }

        return (p1 / q1).AddError(product / (q0 * q1));
    }
}

internal static partial class SpecialMath
{
    public static Ball UpperGamma(Ball a, Ball x) => Refine(a, x, Math.Max(WholeBits(a, 80), WholeBits(x, 80)), UpperGammaAt);

    public static Ball E1(Ball x) => UpperGamma(Ball.From(0, x.Precision), x);

    public static Ball Ei(Ball x) =>
        x.Sign < 0 ? -E1(-x) : Refine(x, 0, static t => t.ToDouble() > 2.0 * t.Precision ? Exp(t) * Growing(1, t) / t : EiSeries(t));

    public static Ball Li(Ball x) => x.IsExactZero ? x : Refine(x, SizeOf(x.UpperExponent), static t => Ei(Log(t)));

    public static ScaledBall ScaledUpperGamma(Ball a, Ball x) =>
        IsPast(x, ScaledBall.FarBits) && (x - a.Abs().Scale(1)).Sign > 0 ? ScaledBall.Create(ByParts(a, x), (a * Log(x)) - x) : UpperGamma(a, x);

    public static ScaledBall ScaledEi(Ball x) =>
        !IsPast(x, ScaledBall.FarBits) ? Ei(x)
        : x.Sign < 0 ? -ScaledUpperGamma(Ball.From(0, x.Precision), -x)
        : ScaledBall.Create(Growing(1, x) / x, x);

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
