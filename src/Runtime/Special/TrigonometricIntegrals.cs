namespace TransseriesDsl.CompilerServices;

// The sine and cosine integrals, their hyperbolic kin, and Fresnel's integrals.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>si</c>.</summary>
    public Enclosure Si() => Refined(static v => SpecialKernels<Enclosure>.Si(v[0]), this);

    /// <summary>The function <c>ci</c>.</summary>
    public Enclosure Ci() => Refined(static v => SpecialKernels<Enclosure>.Ci(v[0]), this);

    /// <summary>The function <c>shi</c>.</summary>
    public Enclosure Shi() => Refined(static v => SpecialKernels<Enclosure>.Shi(v[0]), this);

    /// <summary>The function <c>chi</c>.</summary>
    public Enclosure Chi() => Refined(static v => SpecialKernels<Enclosure>.Chi(v[0]), this);

    /// <summary>The function <c>fresnels</c>.</summary>
    public Enclosure FresnelS() => Refined(static v => SpecialKernels<Enclosure>.Fresnel(v[0], isSine: true), this);

    /// <summary>The function <c>fresnelc</c>.</summary>
    public Enclosure FresnelC() => Refined(static v => SpecialKernels<Enclosure>.Fresnel(v[0], isSine: false), this);
}

public readonly partial struct Wide
{
    /// <summary>The sine integral.</summary>
    public static Wide Si(Wide a) => a.IsNegative ? -Si(-a) : AtInfinity(a, Pi * 0.5) ?? Unusable(a) ?? SpecialKernels<Wide>.Si(a).Value;

    /// <summary>The cosine integral.</summary>
    public static Wide Ci(Wide a) => AtInfinity(a, 0) ?? Unusable(a) ?? SpecialKernels<Wide>.Ci(a).Value;

    /// <summary>The hyperbolic sine integral.</summary>
    public static Wide Shi(Wide a) => a.IsFinite ? SpecialKernels<Wide>.Shi(a).Value : a;

    /// <summary>The hyperbolic cosine integral.</summary>
    public static Wide Chi(Wide a) => AtInfinity(a, a) ?? Unusable(a) ?? SpecialKernels<Wide>.Chi(a).Value;

    /// <summary>The integral of sin(πt²/2).</summary>
    public static Wide FresnelS(Wide a) => Fresnel(a, isSine: true);

    /// <summary>The integral of cos(πt²/2).</summary>
    public static Wide FresnelC(Wide a) => Fresnel(a, isSine: false);

    private static Wide Fresnel(Wide a, bool isSine) =>
        a.IsNegative ? -Fresnel(-a, isSine) : AtInfinity(a, 0.5) ?? Unusable(a) ?? SpecialKernels<Wide>.Fresnel(a, isSine).Value;
}

internal static partial class SpecialKernels<T>
{
    /// <summary>Up to here the series of shi and chi are shorter than those of the two exponential integrals, which cancel towards zero.</summary>
    private const double HyperbolicSeriesEnd = 30;

    public static Real<T> Si(Real<T> x) =>
        x.Sign < 0 ? -Si(-x)
        : Tails(1, x, x.Cos, x.Sin) is var (_, sine) ? (x.Pi * 0.5) - (sine / x)
        : Primitive(x, BitsOfE * x.Bound, slope: 1, static t => OddIntegral(t, -1));

    public static Real<T> Ci(Real<T> x) =>
        x.Sign <= 0 ? OffTheAxis(x, atZero: Infinite(-1))
        : Tails(1, x, x.Cos, x.Sin) is var (cosine, _) ? -cosine / x
        : Primitive(x, BitsOfE * x.Bound, slope: 1 / x, static t => EvenIntegral(t, -1));

    public static Real<T> Shi(Real<T> x) => x.Least < HyperbolicSeriesEnd ? OddIntegral(x, 1) : (AnyEi(x) - AnyEi(-x)) * 0.5;

    public static Real<T> Chi(Real<T> x) =>
        x.Sign <= 0 ? OffTheAxis(x, atZero: Infinite(-1))
        : x.Least < HyperbolicSeriesEnd ? EvenIntegral(x, 1)
        : (AnyEi(x) + AnyEi(-x)) * 0.5;

    /// <summary>7.6.4 and 7.6.6; far out, 7.12.2 and 7.12.3.</summary>
    public static Real<T> Fresnel(Real<T> x, bool isSine)
    {
        Real<T> turns = x * x * 0.5;
        if (x.Sign != 0 && Tails(0.5, x.Pi * turns, turns.CosPi, turns.SinPi) is var (cosine, sine))
        {
            return (x.Sign * 0.5) - ((isSine ? sine : cosine) / (x.Pi * x));
        }

        return Primitive(x, BitsOfE * Math.PI * turns.Bound, slope: 1, t =>
        {
            Real<T> angle = t.Pi * t * t * 0.5,
                z = -angle * angle * 0.25;
            return isSine ? t * angle / 3 * Sum([0.75], [1.75, 1.5, 1], z) : t * Sum([0.25], [1.25, 0.5, 1], z);
        });
    }

    private static Real<T> AnyEi(Real<T> x) => x.Apply(static (t, _) => Wide.Ei(t), static (t, _) => t.Ei());

    /// <summary>The integrals of cos(t)/t^c and sin(t)/t^c from x to ∞, times x^c, where the divergent series serves (8.21(viii)).</summary>
    private static (Real<T> Cosine, Real<T> Sine)? Tails(double c, Real<T> x, Func<Real<T>> cos, Func<Real<T>> sin) =>
        x.Sign > 0 && Oscillating(c, 1, x, BitsOfE * x.Bound) is { } sum && Turned((cos(), sin()), sum) is var (re, im) ? (-im, re) : null;

    /// <summary>A series that cancels, taken at the midpoint and widened by a bound of its derivative.</summary>
    private static Real<T> Primitive(Real<T> x, double loss, Real<T> slope, Func<Real<T>, Real<T>> series) =>
        loss < 4 ? series(x)
        : CanAfford(x, loss) ? series(x.Middle.Extended(loss)).Widen(x.Spread * slope)
        : Real<T>.Unknown;

    /// <summary>shi for the sign 1, and si for -1 (6.6.5).</summary>
    private static Real<T> OddIntegral(Real<T> x, int sign) => x * Sum([0.5], [1.5, 1.5, 1], sign * x * x * 0.25);

    /// <summary>chi for the sign 1, and ci for -1 (6.6.6).</summary>
    private static Real<T> EvenIntegral(Real<T> x, int sign)
    {
        Real<T> z = sign * x * x * 0.25;
        return x.EulerGamma + x.Log() + (z * Sum([1], [2, 2, 1.5], z));
    }
}
