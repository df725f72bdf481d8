using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// The error functions.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>erf</c>.</summary>
    public Enclosure Erf() => new(SpecialMath.Erf(Value));

    /// <summary>The function <c>erfc</c>.</summary>
    public Enclosure Erfc() => new(SpecialMath.ScaledErfc(Value));

    /// <summary>The function <c>erfi</c>.</summary>
    public Enclosure Erfi() => Refined(static v => SpecialKernels<Enclosure>.Erfi(v[0]), this);

    /// <summary>The function <c>dawson</c>.</summary>
    public Enclosure Dawson() => Refined(static v => SpecialKernels<Enclosure>.Dawson(v[0]), this);

    /// <summary>The function <c>erfinv</c>.</summary>
    public Enclosure ErfInv() => Monotone(static v => SpecialKernels<Enclosure>.InverseError(v[0], 1 - v[0].Abs()));

    /// <summary>The function <c>erfcinv</c>.</summary>
    public Enclosure ErfcInv() => Monotone(static v => SpecialKernels<Enclosure>.ErfcInv(v[0]));
}

public readonly partial struct Wide
{
    /// <summary>The error function.</summary>
    public static Wide Erf(Wide a)
    {
        // The series of exp(x²) erf(x) has positive terms. Past 4 it takes over 80 of them, more than the continued fraction of erfc.
        if (a.Bound < 4)
        {
            return 2 / RootPi * a * Exp(-a * a) * Convergent(a * a, null, 1.5, null);
        }

        return a.HasSign ? Math.Sign(a.hi) * (1 - Erfc(Abs(a))) : a;
    }

    /// <summary>1 - erf(a).</summary>
    /// <remarks>Up to 2 that difference loses under 8 bits.</remarks>
    public static Wide Erfc(Wide a) =>
        a.ToDouble() switch
        {
            >= 2 and < 1e9 when a.Radius.Bound < 1e-3 => Exp(-a * a) / (RootPi * LaplaceFraction(a)),
            >= 2 when a.HasSign => UpperGamma(0.5, a * a) / RootPi,
            _ => 1 - Erf(a),
        };

    /// <summary>erf(i·a)/i.</summary>
    public static Wide Erfi(Wide a) => a.IsFinite ? SpecialKernels<Wide>.Erfi(a).Value : a;

    /// <summary>Dawson's integral.</summary>
    public static Wide Dawson(Wide a) => AtInfinity(Abs(a), 0) ?? Unusable(a) ?? SpecialKernels<Wide>.Dawson(a).Value;

    /// <summary>The inverse of erf.</summary>
    public static Wide ErfInv(Wide a) => Unusable(a) ?? SpecialKernels<Wide>.InverseError(a, 1 - Abs(a)).Value;

    /// <summary>The inverse of erfc.</summary>
    public static Wide ErfcInv(Wide a) => Unusable(a) ?? SpecialKernels<Wide>.ErfcInv(a).Value;

    /// <summary>a + T(1), where T(n) = (n/2)/(a + T(n + 1)). All are positive, so each step damps the error of the one before.</summary>
    private static Wide LaplaceFraction(Wide a)
    {
        // The depth is an estimate; the bound tells if it was enough. A step in bare pairs loses under 2^-99 of its result.
        // T(n) is a ratio of successive moments, so it rises with n, and T(n + 1) lies between the roots of t·(a + t) = n/2 and (n + 1)/2.
        DoubleDouble x = new(a.ToDouble(), Scale(a.lo, a.exponent));
        int depth = 8 + (int)((70 + (620 / x.Hi)) / x.Hi);
        double root = Math.Sqrt((x.Hi * x.Hi) + (2 * depth)),
            bound = 0.51 / root;
        DoubleDouble tail = new(depth / (root + x.Hi), 0);
        for (int n = depth; n > 0; n--)
        {
            double least = x.Hi + Math.Max(0, tail.Hi - bound);
            tail = new DoubleDouble(0.5 * n, 0) / (x + tail);
            bound = tail.Hi * ((1.0001 * bound / least) + 1.6e-30);
        }

        // The slope in a is between 0 and 1.
        return (a + tail.Hi + tail.Lo).AddError(bound);
    }
}

internal static partial class SpecialKernels<T>
{
    public static Real<T> Erfi(Real<T> x) =>
        (FarDawson(x) is { } far ? far * (x * x).Exp() : x * Sum([0.5], [1.5, 1], x * x)) * 2 / x.Pi.Sqrt();

    public static Real<T> Dawson(Real<T> x) => FarDawson(x) ?? (x * (-x * x).Exp() * Sum([0.5], [1.5, 1], x * x));

    public static Real<T> ErfcInv(Real<T> x) => InverseError(1 - x, x.Estimate < 1 ? x : 2 - x);

    /// <summary>The inverse of erf, given the distance of its argument from 1 or -1 as well.</summary>
    public static Real<T> InverseError(Real<T> x, Real<T> margin)
    {
        if (margin.Sign <= 0)
        {
            return OffTheAxis(margin, atZero: Infinite(x.Sign));
        }

        // Right of zero erf and log(erfc) are concave, and each start is on the side from which Newton's method then is monotone.
        Real<T> factor = 2 / x.Pi.Sqrt();
        if (margin.Estimate > 0.5)
        {
            return Solve(y => y.Apply(static (t, _) => Wide.Erf(t), static (t, _) => t.Erf()) - x, y => factor * (-y * y).Exp(), x / factor);
        }

        static Real<T> Erfc(Real<T> y) => y.Apply(static (t, _) => Wide.Erfc(t), static (t, _) => t.Erfc());
        Real<T> log = margin.Log();
        return x.Sign == 0 ? Real<T>.Unknown : x.Sign * Solve(y => Erfc(y).Log() - log, y => -factor * (-y * y).Exp() / Erfc(y), (-log).Sqrt());
    }

    /// <summary>The divergent series of erfc on the imaginary axis, where the recessive part is imaginary.</summary>
    private static Real<T>? FarDawson(Real<T> x) => Divergent(0.5, 1, x * x, loss: 0) / (2 * x);
}

internal static partial class SpecialMath
{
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

    public static Ball Erfi(Ball x) => new Enclosure(x).Erfi().Value;

    public static ScaledBall ScaledErfc(Ball x) =>
        IsPast(x, ScaledBall.FarBits / 2) && x.Sign > 0 ? ScaledUpperGamma(Half.WithPrecision(x.Precision), x * x) / Sqrt(Pi(x.Precision)) : Erfc(x);
}
