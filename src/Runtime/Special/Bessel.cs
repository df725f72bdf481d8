namespace TransseriesDsl.CompilerServices;

// The Bessel functions, and 0F1. In each, this value or the first argument is the order.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>besselj</c>.</summary>
    public Enclosure BesselJ(Enclosure b) =>
        Refined(
            static v => SpecialKernels<RoughBall>.BesselJ(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.BesselJ(v[0], v[1]),
            this, b);

    /// <summary>The function <c>bessely</c>.</summary>
    public Enclosure BesselY(Enclosure b) =>
        Refined(
            static v => SpecialKernels<RoughBall>.BesselY(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.BesselY(v[0], v[1]),
            this, b);

    /// <summary>The function <c>besseli</c>.</summary>
    public Enclosure BesselI(Enclosure b) =>
        Refined(
            static v => SpecialKernels<RoughBall>.BesselI(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.BesselI(v[0], v[1]),
            this, b);

    /// <summary>The function <c>besselk</c>.</summary>
    public Enclosure BesselK(Enclosure b) =>
        Refined(
            static v => SpecialKernels<RoughBall>.BesselK(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.BesselK(v[0], v[1]),
            this, b);

    /// <summary>The function <c>hyp0f1</c>.</summary>
    public Enclosure Hyp0F1(Enclosure x) =>
        Refined(
            static v => SpecialKernels<RoughBall>.Hyp0F1(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.Hyp0F1(v[0], v[1]),
            this, x);
}

public readonly partial struct Wide
{
    /// <summary>The Bessel function of the first kind.</summary>
    public static Wide BesselJ(Wide order, Wide a) =>
        AtInfinity(order.IsInteger ? Abs(a) : a, 0) ?? Unusable(order, a) ?? SpecialKernels<Wide>.BesselJ(order, a).Value;

    /// <summary>The Bessel function of the second kind.</summary>
    public static Wide BesselY(Wide order, Wide a) => AtInfinity(a, 0) ?? Unusable(order, a) ?? SpecialKernels<Wide>.BesselY(order, a).Value;

    /// <summary>The modified Bessel function of the first kind.</summary>
    public static Wide BesselI(Wide order, Wide a) =>
        a.IsNegative ? Pow(-1, order) * BesselI(order, -a) : AtInfinity(a, a) ?? Unusable(order, a) ?? SpecialKernels<Wide>.BesselI(order, a).Value;

    /// <summary>The modified Bessel function of the second kind.</summary>
    /// <remarks>From 1 on its series cancel, and Hankel's reaches a negligible term only past 40 + order²/2. A quadrature serves between.</remarks>
    public static Wide BesselK(Wide order, Wide a) =>
        AtInfinity(a, 0)
        ?? Unusable(order, a)
        ?? ((a.Least > 1 || (a.IsPositive && order.Bound > 100)) && a.Bound < 40 + (order.Bound * order.Bound / 2)
            ? BesselKByTrapezoids(Abs(order), a)
            : SpecialKernels<Wide>.BesselK(order, a).Value);

    /// <summary>The confluent hypergeometric limit function.</summary>
    public static Wide Hyp0F1(Wide b, Wide x) => Unusable(b, x) ?? SpecialKernels<Wide>.Hyp0F1(b, x).Value;

    /// <summary>
    /// The integral of exp(order·t - a·cosh t), outwards from its peak. On the strip |Im t| &lt; d the relative error of the rule is at most
    /// 2 exp(-2πd/step) K(a cos d)/K(a), which this step keeps under 1e-31 for the best d.
    /// </summary>
    private static Wide BesselKByTrapezoids(Wide order, Wide a)
    {
        double step = 1 / Math.Sqrt(80 + (4.5 * (a + order).Bound));
        double peak = Asinh(order / a).ToDouble();
        Wide sum = 0;
        for (int side = -1; side <= 1; side += 2)
        {
            (Wide term, Wide previous) = (1, 1);
            Wide t = peak + ((Wide)step * Math.Min(side, 0)),
                growth = Exp(side * step),
                e = Exp(t);
            for (int k = 0; k < 2 || !(term.Over(sum) < Negligible); k++, t += side * step, e *= growth)
            {
                (previous, term) = (term, Exp((order * t) - (a * (e + (1 / e))).Shift(-1)));
                sum += term;
                if (k > MostTerms || !sum.IsFinite)
                {
                    return Unknown;
                }
            }

            // The integrand is log-concave, so the later terms fall at least as fast as the last two.
            sum = sum.AddError(term / (1 - (term / previous)));
        }

        return sum.AddError(sum * 1e-31) * step * 0.5;
    }
}

internal static partial class SpecialKernels<T>
{
    public static Real<T> BesselJ(Real<T> nu, Real<T> x) =>
        BySymmetry(nu, x, BesselJ, reflection: -1)
        ?? Hankel(nu, x)?.J
        ?? ByOrder(nu, x, isFirstKind: true)
        ?? OnInterval(nu, x, WaveLoss(nu, x), static (v, t) => FirstKind(v, t, -1));

    public static Real<T> BesselY(Real<T> nu, Real<T> x) =>
        x.Sign <= 0 ? OffTheAxis(x, atZero: nu.Sign >= 0 ? Infinite(-1) : Real<T>.Unknown)
        : Hankel(nu, x)?.Y
            ?? ByOrder(nu, x, isFirstKind: false)
            ?? OnInterval(nu, x, WaveLoss(nu.Abs(), x), static (v, t) => OverSine(v, s => (FirstKind(s, t, -1) * s.CosPi()) - FirstKind(-s, t, -1)));

    public static Real<T> BesselI(Real<T> nu, Real<T> x) =>
        BySymmetry(nu, x, BesselI, reflection: 1)
        ?? (GrowingHankel(nu, x) * x.Exp() / (2 * x.Pi * x).Sqrt())
        ?? OfLargeOrder(nu, x)
        ?? FirstKind(nu, x, 1);

    public static Real<T> BesselK(Real<T> nu, Real<T> x)
    {
        double loss = 2 * WaveLoss(nu.Abs(), x);
        return x.Sign <= 0 ? OffTheAxis(x, atZero: Infinite(1))
            : Divergent(0.5 + nu, 0.5 - nu, -2 * x, loss) is { } sum ? (-x).Exp() * sum * (x.Pi / (2 * x)).Sqrt()
            : IsLarge(x, nu.Least) && BesselIntegral<T>.Falling(nu.Abs(), x) is { IsFinite: true } integral ? integral
            : OnInterval(nu, x, loss, static (v, t) => t.Pi / 2 * OverSine(v, s => FirstKind(-s, t, 1) - FirstKind(s, t, 1)));
    }

    /// <summary>
    /// Γ(b) |x|^((1 - b)/2) times I or J of the order b - 1 at 2 sqrt|x|. Up to 4 the series cancels by a few bits at most, and is cheaper.
    /// </summary>
    public static Real<T> Hyp0F1(Real<T> b, Real<T> x)
    {
        // Far below |b| the terms fall fast, and for a negative b they stay small where b + k passes zero.
        if (b.IsPoleOfGamma || x.Least < 4 || (b.Least > 100 && x.Bound < 8 * b.Least))
        {
            return b.IsPoleOfGamma ? Real<T>.NotReal : Sum([], [b, 1], x);
        }

        Real<T> root = x.Abs().Sqrt();
        return b.Gamma() * root.Pow(1 - b) * (x.Sign > 0 ? BesselI(b - 1, 2 * root) : BesselJ(b - 1, 2 * root));
    }

    /// <summary>A function that is real only right of zero, at an argument that is not proved to be there.</summary>
    private static Real<T> OffTheAxis(Real<T> x, Real<T> atZero) =>
        x.IsZero ? atZero
        : x.Sign < 0 ? Real<T>.NotReal
        : Real<T>.Unknown;

    /// <summary>J or I at a negative argument or a negative whole order; null elsewhere.</summary>
    private static Real<T>? BySymmetry(Real<T> nu, Real<T> x, Func<Real<T>, Real<T>, Real<T>> function, int reflection) =>
        x.Sign < 0 ? ((Real<T>)(-1)).Pow(nu) * function(nu, -x)
        : nu.Sign < 0 && nu.IsInteger ? ((Real<T>)reflection).Pow(nu) * function(-nu, x)
        : (Real<T>?)null;

    /// <summary>I by its integral, where the series is long. A negative order adds (2/π) sin(νπ) K, and its series may cancel.</summary>
    private static Real<T>? OfLargeOrder(Real<T> nu, Real<T> x) =>
        nu.Estimate < -20 && x.Sign > 0 ? BesselI(-nu, x) - (2 * nu.SinPi() / x.Pi * nu.Apply(Wide.BesselK, static (v, t) => v.BesselK(t), x))
        : nu.Least > 20 && IsLarge(x, x.Least * Math.Min(1, x.Least / nu.Bound))
            && BesselIntegral<T>.Growing(nu, x) is { IsFinite: true } value ? value
        : (Real<T>?)null;

    /// <summary>The series of I for the sign 1, and of J for -1.</summary>
    private static Real<T> FirstKind(Real<T> nu, Real<T> x, int sign) => (x * 0.5).Pow(nu) * Regularised([], [nu + 1, 1], sign * x * x * 0.25);

    /// <summary>The bits that the series of J cancels: I/J is about exp(x²/2ν) for a large order, and exp(x) at most.</summary>
    private static double WaveLoss(Real<T> nu, Real<T> x) => BitsOfE * x.Bound * Math.Min(1, 0.6 * x.Bound / Math.Max(1, nu.Estimate));

    /// <summary>
    /// A solution of either of Bessel's equations, by a series that cancels. Its slope is ν/x times it, and plus or minus its neighbour.
    /// </summary>
    private static Real<T> OnInterval(Real<T> nu, Real<T> x, double loss, Func<Real<T>, Real<T>, Real<T>> series)
    {
        if (!CanAfford(x, loss))
        {
            return Real<T>.Unknown;
        }

        // Under a few bits, the wider interval costs less than a second series.
        (nu, x) = (nu.Extended(loss), x.Extended(loss));
        return loss < 6 || x.Sign <= 0
            ? series(nu, x)
            : FromMiddle(x, t => series(nu, t), t => (nu / t * series(nu, t)).Widen(series(nu + 1, t)), p: 1 / x, w: 1 + (nu.Abs() / x));
    }

    /// <summary>Hankel's expansions. The angle x keeps to itself, so that it is reduced exactly.</summary>
    private static (Real<T> J, Real<T> Y)? Hankel(Real<T> nu, Real<T> x)
    {
        if (x.Sign <= 0 || Oscillating(0.5 + nu, 0.5 - nu, 2 * x, HasRecurrence(nu, x) ? 0 : WaveLoss(nu, x)) is not var (re, im))
        {
            return null;
        }

        Real<T> lag = (nu * 0.5) + 0.25,
            amplitude = (2 / (x.Pi * x)).Sqrt();
        (Real<T> cos, Real<T> sin) = Turned((x.Cos(), x.Sin()), (lag.CosPi(), lag.SinPi()));
        (Real<T> j, Real<T> y) = Turned((cos, sin), (re, im));
        return (amplitude * j, amplitude * y);
    }

    /// <summary>
    /// Whether the series would lose a quarter of the bits, and the order is the cause.
    /// </summary>
    private static bool HasRecurrence(Real<T> nu, Real<T> x) =>
        nu.Least > 20 && x.Sign > 0 && x.Least > 20 && WaveLoss(nu.Abs(), x) > x.Bits / 4;

    /// <summary>
    /// J or Y by an integral or by the recurrence; null where the series are better. That of a negative order is as long as the order.
    /// </summary>
    private static Real<T>? ByOrder(Real<T> nu, Real<T> x, bool isFirstKind)
    {
        bool isLarge = x.Sign > 0 && IsLarge(x, nu.Least);
        if (!HasRecurrence(nu, x) && !(isLarge && (nu.Sign < 0 || !isFirstKind)))
        {
            return null;
        }

        if (nu.Sign < 0)
        {
            (Real<T> j, Real<T> y) = Turned((BesselJ(-nu, x), BesselY(-nu, x)), (nu.CosPi(), nu.SinPi()));
            return isFirstKind ? j : y;
        }

        return isLarge && BesselIntegral<T>.Cylinder(nu, x, isFirstKind) is { IsFinite: true } value ? value
            : nu.Bound < MostTerms(x) && HasRecurrence(nu, x) ? ByRecurrence(nu, x, isFirstKind)
            : (Real<T>?)null;
    }

    /// <summary>
    /// J or Y from orders under 2, by C(ν + 1) = (2ν/x) C(ν) - C(ν - 1). Past x, the ratios of Y upwards and of J downwards contract, and the
    /// Wronskian gives J.
    /// </summary>
    private static Real<T> ByRecurrence(Real<T> nu, Real<T> x, bool isFirstKind)
    {
        int count = (int)nu.Estimate,
            top = (int)Math.Min(count, x.Least - 3);
        Real<T> start = nu - count,
            twice = 2 / x;
        (Real<T> before, Real<T> value) = Upwards(isFirstKind && top == count ? BesselJ : BesselY, start, top, x);
        if (top == count)
        {
            return value;
        }

        Real<T> ratio = value / before;
        for (int k = top; k < count; k++, value *= ratio)
        {
            ratio = ((start + k) * twice) - (1 / ratio);
        }

        if (!isFirstKind)
        {
            return value;
        }

        // Past x a ratio of J is between 0 and 1, and (x bits^2)^(1/3) steps down contract that to the precision.
        Real<T> falling = ((Real<T>)0.5).Widen(0.5);
        for (int k = (x.Bits / 4) + (int)(x.Bound - x.Least) + (2 << (Wide.Binade(x.Bound * x.Bits * x.Bits) / 3)); k > 0; k--)
        {
            falling = 1 / (((nu + k) * twice) - falling);
        }

        return twice / (x.Pi * value * (falling - (nu * twice) + (1 / ratio)));
    }

    /// <summary>
    /// A solution at two orders below x, by steps between midpoints. An error at order k reaches order n times at most (πx/2) M(k) M(n),
    /// where the modulus M grows with the order, and M(n)^2 is at most 2/(π sqrt(x^2 - n^2)) (by Nicholson's integral).
    /// </summary>
    private static (Real<T> Before, Real<T> Last) Upwards(Func<Real<T>, Real<T>, Real<T>> solution, Real<T> start, int count, Real<T> x)
    {
        (Real<T> before, Real<T> last, Real<T> twice) = (solution(start, x), solution(start + 1, x), 2 / x);
        Real<T> errors = before.Spread + last.Spread;
        for (int k = 1; k < count && last.IsFinite; k++)
        {
            (before, last) = (last, ((start + k) * twice * last.Middle) - before.Middle);
            errors += last.Spread;
        }

        errors *= x / ((x - start - count) * (x + start + count)).Sqrt();
        return (before.Widen(errors), last.Widen(errors));
    }

    /// <summary>The product of one complex number with the conjugate of another.</summary>
    private static (Real<T> Re, Real<T> Im) Turned((Real<T> Re, Real<T> Im) a, (Real<T> Re, Real<T> Im) b) =>
        ((a.Re * b.Re) + (a.Im * b.Im), (a.Im * b.Re) - (a.Re * b.Im));

    /// <summary>
    /// I over exp(x)/sqrt(2πx), by Hankel's series. The recessive part is at most K/π = ∫ exp(νt - x cosh t)/2π, and cosh(t) >= 1 + t²/2.
    /// </summary>
    private static Real<T>? GrowingHankel(Real<T> nu, Real<T> x) =>
        x.Sign > 0 ? Divergent(0.5 + nu, 0.5 - nu, 2 * x, loss: 0)?.Widen(Real<T>.PowerOfTwo(RecessiveBits(nu, x))) : null;

    /// <summary>At least log2(exp(ν²/2x - 2x)), and no lower than matters.</summary>
    private static double RecessiveBits(Real<T> nu, Real<T> x) =>
        Math.Max(-1e9, Math.Ceiling((BitsOfE * nu.Bound / x.Least * nu.Bound / 2) - (2.88 * x.Least)));
}
