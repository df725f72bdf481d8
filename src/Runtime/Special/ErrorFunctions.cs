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
    public Enclosure Erfi() => new(SpecialMath.ScaledErfi(Value));
}

public readonly partial struct Wide
{
    /// <summary>The error function.</summary>
    public static Wide Erf(Wide a)
    {
        // The series (DLMF 7.6.2) has positive terms. Past 4 it takes over 80 of them, more than the continued fraction of erfc.
        if (a.Bound < 4)
        {
            return 2 / RootPi * a * Exp(-a * a) * Convergent(a * a, null, 1.5, null);
        }

        return a.HasSign ? Math.Sign(a.hi) * (1 - Erfc(Abs(a))) : a;
    }

    /// <summary>1 - erf(a).</summary>
    /// <remarks>Up to 2 that difference loses under 8 bits.</remarks>
    public static Wide Erfc(Wide a) => a.ToDouble() >= 2 && a.HasSign ? UpperGamma(0.5, a * a) / RootPi : 1 - Erf(a);

    /// <summary>erf(i·a)/i.</summary>
    public static Wide Erfi(Wide a)
    {
        if (!a.IsFinite)
        {
            return a;
        }

        // The least term of the asymptotic series is about exp(-a^2), which is negligible from 9 on. DLMF 13.7(ii) bounds its remainder.
        return a.Bound < 9 ? 2 / RootPi * a * Convergent(a * a, 0.5, 1, 1.5) : Exp(a * a) / (RootPi * a) * Asymptotic(1 / (a * a), 0.5, 1, excess: 4);
    }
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

    public static Ball Erfi(Ball x) =>
        Refine(x, 2 * WholeBits(x, 40), static t =>
            (
                (t * t).ToDouble() > 2.0 * t.Precision
                    ? Exp(t * t) * Growing(Half, t * t) / t
                    : t.Scale(1) * Hypergeometric([Half], [Half + 1, 1], t * t)
            ) / Sqrt(Pi(t.Precision))
        );

    public static ScaledBall ScaledErfc(Ball x) =>
        IsPast(x, ScaledBall.FarBits / 2) && x.Sign > 0 ? ScaledUpperGamma(Half.WithPrecision(x.Precision), x * x) / Sqrt(Pi(x.Precision)) : Erfc(x);

    public static ScaledBall ScaledErfi(Ball x) =>
        IsPast(x, ScaledBall.FarBits / 2) ? ScaledBall.Create(Growing(Half, x * x) / (x * Sqrt(Pi(x.Precision))), x * x) : Erfi(x);
}
