using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// The incomplete gamma function and the exponential integrals.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>uppergamma</c>.</summary>
    public Enclosure UpperGamma(Enclosure b) =>
        (Value.ToDouble() > 1000 && b.Value.Sign > 0
            ? RoughBall.Try(static v => SpecialKernels<RoughBall>.AwayFromPeak(v[0], v[1], side: 1), this, b)
            : null)
        ?? new(SpecialMath.ScaledUpperGamma(Value, b.Value));

    /// <summary>The function <c>lowergamma</c>.</summary>
    public Enclosure LowerGamma(Enclosure b) =>
        Refined(
            static v => SpecialKernels<RoughBall>.LowerGamma(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.LowerGamma(v[0], v[1]),
            this, b);

    /// <summary>The function <c>expint</c>.</summary>
    public Enclosure ExpInt(Enclosure b) =>
        Refined(
            static v => SpecialKernels<RoughBall>.ExpInt(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.ExpInt(v[0], v[1]),
            this, b);

    /// <summary>The function <c>ei</c>.</summary>
    public Enclosure Ei() => Value.Sign < 0 ? -(-this).E1() : Refined(static v => SpecialKernels<Enclosure>.Ei(v[0]), this);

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
    public static Wide Ei(Wide a) =>
        a.ToDouble() <= -FractionStart ? -UpperGamma(0, -a)
        : a.IsFinite ? SpecialKernels<Wide>.Ei(a).Value
        : a;

    /// <summary>The generalised exponential integral.</summary>
    public static Wide ExpInt(Wide n, Wide a) => AtInfinity(a, 0) ?? Unusable(n, a) ?? SpecialKernels<Wide>.ExpInt(n, a).Value;

    /// <summary>The lower incomplete gamma function.</summary>
    public static Wide LowerGamma(Wide s, Wide a) =>
        a.IsPositive && !a.IsFinite ? Gamma(s) : Unusable(s, a) ?? SpecialKernels<Wide>.LowerGamma(s, a).Value;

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

        if (SpecialKernels<Wide>.NearTheOrder(s, a, side: 1) is { } near)
        {
            return near.Value;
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

    /// <summary>Legendre's fraction. Its elements are positive, so the value lies between successive convergents.</summary>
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

internal static partial class SpecialKernels<T>
{
    /// <summary>γ + log|x| + Σ x^k/(k k!); far to the right, e^x Σ k!/x^(k + 1). Far to the left the series cancels, and E1 serves.</summary>
    public static Real<T> Ei(Real<T> x) =>
        Divergent(1, 1, x, loss: 0) is { } sum ? x.Exp() / x * sum : x.EulerGamma + x.Abs().Log() + (x * Sum([1], [2, 2], x));

    /// <summary>x^(n - 1) Γ(1 - n, x), which is 1/(n - 1) at zero.</summary>
    public static Real<T> ExpInt(Real<T> n, Real<T> x) =>
        !x.IsZero ? x.Pow(n - 1) * UpperGamma(1 - n, x)
        : (n - 1).Sign > 0 ? 1 / (n - 1)
        : OffTheAxis(x, atZero: (n - 1).Sign < 0 || (n - 1).IsZero ? Infinite(1) : Real<T>.Unknown);

    /// <summary>x^a e^-x M(1, a + 1, x)/a. Past a + 3 the upper function is the smaller part, and its continued fraction is short.</summary>
    public static Real<T> LowerGamma(Real<T> a, Real<T> x)
    {
        if (a.IsPoleOfGamma)
        {
            return Real<T>.NotReal;
        }

        // The tail of the series has no bound until a + k is positive.
        return NearTheOrder(a, x, side: -1) is { } near ? near
            : x.Estimate > Math.Abs(a.Estimate) + 3 || (a.Estimate < -100 && x.Sign > 0) ? a.Gamma() - UpperGamma(a, x)
            : x.Sign < 0 ? x.Pow(a) / a * Hyp1F1(a, a + 1, -x)
            : x.Pow(a) * (-x).Exp() / a * Sum([], [a + 1], x);
    }

    /// <summary>
    /// The upper function for the side 1 and the lower for -1, by the integral away from the peak; null where the series are shorter.
    /// They take bits/|1 - x/a| terms, and at most about sqrt(a·bits).
    /// </summary>
    public static Real<T>? NearTheOrder(Real<T> a, Real<T> x, int side)
    {
        double order = a.Estimate;
        if (!IsLarge(x, order) || !IsLarge(x, x.Bits * Math.Min(Math.Sqrt(2 * order / x.Bits), order / Math.Abs((x - a).Estimate))))
        {
            return null;
        }

        return AwayFromPeak(a, x, side) is { IsFinite: true } value ? value : (Real<T>?)null;
    }

    /// <summary>The same by the integral in any case, for a large order and a positive x.</summary>
    public static Real<T> AwayFromPeak(Real<T> a, Real<T> x, int side)
    {
        int outwards = (x - a).Estimate > 0 ? 1 : -1;
        Real<T> part = new EulerIntegral<T>(a - 1, 0, 0, -1).From(x, outwards);
        return outwards == side ? part : a.Gamma() - part;
    }

    private static Real<T> UpperGamma(Real<T> a, Real<T> x) => a.Apply(Wide.UpperGamma, static (s, t) => s.UpperGamma(t), x);
}

internal static partial class SpecialMath
{
    public static Ball UpperGamma(Ball a, Ball x) => Refine(a, x, Math.Max(WholeBits(a, 80), WholeBits(x, 80)), UpperGammaAt);

    public static Ball E1(Ball x) => UpperGamma(Ball.From(0, x.Precision), x);

    public static Ball Ei(Ball x) => new Enclosure(x).Ei().Value;

    public static Ball Li(Ball x) => x.IsExactZero ? x : Refine(x, SizeOf(x.UpperExponent), static t => Ei(Log(t)));

    public static ScaledBall ScaledUpperGamma(Ball a, Ball x) =>
        (IsPast(x, ScaledBall.FarBits) && (x - a.Abs().Scale(1)).Sign > 0) || (IsPast(a, ScaledBall.FarBits) && a.Sign < 0 && x.Sign > 0)
            ? ScaledBall.Create(ByParts(a, x), (a * Log(x)) - x)
            : UpperGamma(a, x);

    // Where the continued fraction beats the series.
    private static bool IsFarOut(Ball x) => x.ToDouble() > x.Precision / 8.0;

    private static Ball EiSeries(Ball x) => EulerGamma(x.Precision) + Log(x.Abs()) + (x * Hypergeometric([1], [2, 2], x));

    private static Ball UpperGammaAt(Ball a, Ball x)
    {
        int bits = x.Precision;
        if (x.Sign <= 0)
        {
            return x switch
            {
                { IsExactZero: true } when a.Sign > 0 => Gamma(a),
                { IsExactZero: true } => a.Sign < 0 || a.IsExactZero ? Ball.Undefined : Ball.Indeterminate,
                _ when IsPole(1 - a) => x.Sign < 0 && a.UpperExponent < 16 ? Pow(x, a) * Exp(-x) * ByParts(a, x) : Gamma(a) - LowerGamma(a, x),
                { Sign: < 0 } when IsPole(a) || Pow(x, a).IsUndefined => Ball.Undefined,
                _ => Ball.Indeterminate,
            };
        }

        if (SpecialKernels<Enclosure>.NearTheOrder(new Enclosure(a), new Enclosure(x), side: 1) is { } near)
        {
            return near.Value.Value;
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

    // 1/(x + (1 - a)/(1 + 1/(x + (2 - a)/(1 + 2/(x + ...))))). For a < 1 every element is positive, so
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
