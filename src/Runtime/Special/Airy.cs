using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// Airy's functions and their derivatives.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>airyai</c>.</summary>
    public Enclosure AiryAi() => Refined(static v => SpecialKernels<Enclosure>.Airy(v[0], isBi: false, isPrime: false), this);

    /// <summary>The function <c>airybi</c>.</summary>
    public Enclosure AiryBi() => Refined(static v => SpecialKernels<Enclosure>.Airy(v[0], isBi: true, isPrime: false), this);

    /// <summary>The function <c>airyaiprime</c>.</summary>
    public Enclosure AiryAiPrime() => Refined(static v => SpecialKernels<Enclosure>.Airy(v[0], isBi: false, isPrime: true), this);

    /// <summary>The function <c>airybiprime</c>.</summary>
    public Enclosure AiryBiPrime() => Refined(static v => SpecialKernels<Enclosure>.Airy(v[0], isBi: true, isPrime: true), this);
}

public readonly partial struct Wide
{
    /// <summary>Airy's Ai.</summary>
    public static Wide AiryAi(Wide a) => Airy(a, isBi: false, isPrime: false);

    /// <summary>Airy's Bi.</summary>
    public static Wide AiryBi(Wide a) => Airy(a, isBi: true, isPrime: false);

    /// <summary>The derivative of Ai.</summary>
    public static Wide AiryAiPrime(Wide a) => Airy(a, isBi: false, isPrime: true);

    /// <summary>The derivative of Bi.</summary>
    public static Wide AiryBiPrime(Wide a) => Airy(a, isBi: true, isPrime: true);

    private static Wide Airy(Wide a, bool isBi, bool isPrime) =>
        AtInfinity(a, isBi ? a : 0) ?? Unusable(a) ?? SpecialKernels<Wide>.Airy(a, isBi, isPrime).Value;
}

internal static partial class SpecialKernels<T>
{
    public static Real<T> Airy(Real<T> x, bool isBi, bool isPrime)
    {
        // Up to 2 the series cancel by under 7 bits.
        if (x.Least > 2 && AiryByBessel(x, isBi, isPrime) is { } far)
        {
            return far;
        }

        // Only a wide interval gets here with a large ζ, at which the divergent series would serve.
        double zeta = x.Bound * Math.Sqrt(x.Bound) * 2 / 3,
            loss = BitsOfE * zeta * (isBi ? 1 : 2);
        if (!(zeta < x.Bits))
        {
            return Real<T>.Unknown;
        }

        x = x.Extended(loss);
        Real<T> Solution(Real<T> t) =>
            FromMiddle(t, m => AirySeries(m, isBi, isPrime: false), m => AirySeries(m, isBi, isPrime: true), p: 0, w: Math.Sqrt(t.Bound + 1) * 1.001);
        return !isPrime ? Solution(x)
            : x.IsExact || !x.CanExtend ? AirySeries(x, isBi, isPrime)
            : AirySeries(x.Middle, isBi, isPrime).Widen(x.Spread * x * Solution(x));
    }

    /// <summary>Bessel functions of the order 1/3 or 2/3 at ζ = 2/3 |x|^(3/2) (9.6); null where the series are better.</summary>
    private static Real<T>? AiryByBessel(Real<T> x, bool isBi, bool isPrime)
    {
        Real<T> size = x.Abs().Extended(Math.Min(MostLoss, 1.5 * x.Size)),
            root = size.Sqrt(),
            zeta = 2 * size * root / 3,
            nu = size.Constant(isPrime ? 2 : 1) / 3,
            root3 = size.Constant(3).Sqrt(),
            factor = (isPrime ? size : root) / root3;
        if (x.Sign < 0)
        {
            return Hankel(nu, zeta) is not var (j, y) ? (Real<T>?)null
                : isBi ? factor * ((isPrime ? j : -j) - (root3 * y)) / 2
                : factor * ((root3 * j) + (isPrime ? y : -y)) / 2;
        }

        if (isBi)
        {
            // I(ν) + I(-ν) has no recessive part.
            return Divergent(0.5 + nu, 0.5 - nu, 2 * zeta, loss: 0) * zeta.Exp() * ((isPrime ? root : 1 / root) / size.Pi).Sqrt();
        }

        // A double-double has a quadrature for K. A ball needs Hankel's series, whose least term is exp(-2ζ).
        return !x.CanExtend || zeta.Least > size.Bits / 2.0
            ? (isPrime ? -factor : factor) / size.Pi * nu.Apply(Wide.BesselK, static (v, t) => v.BesselK(t), zeta)
            : (Real<T>?)null;
    }

    /// <summary>9.4, with -Ai'(0) = 1/(3^(1/3) Γ(1/3)); the Wronskian gives Ai(0).</summary>
    private static Real<T> AirySeries(Real<T> x, bool isBi, bool isPrime)
    {
        Real<T> third = x.Constant(1) / 3,
            cube = x * x * x / 9,
            root3 = x.Constant(3).Sqrt();
        Real<T> slope =
            x.Apply(static (_, _) => new Wide(0.2588194037928068, -2.522243111610832e-17, 2e-33), static (t, _) => AirySlope(t.Value.Precision));
        Real<T> even = (isPrime ? x * x * 0.5 : 1) * Sum([], [third * (isPrime ? 5 : 2), 1], cube) / (2 * x.Pi * root3 * slope);
        Real<T> odd = (isPrime ? 1 : x) * Sum([], [third * (isPrime ? 1 : 4), 1], cube) * slope;
        return isBi ? root3 * (even + odd) : even - odd;
    }

    private static Enclosure AirySlope(int bits) =>
        new(BallMath.Cached(BallMath.AirySlopeKey, bits, static (_, size) =>
            1 / (BallMath.Cbrt(Ball.From(3, size)) * SpecialMath.Gamma(Ball.From(1, size) / 3))));
}
