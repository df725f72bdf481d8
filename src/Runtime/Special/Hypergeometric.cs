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
            return a.IsPoleOfGamma ? Sum([a], [b, 1], x) : Real<T>.NotReal;
        }

        if (x.Least > 0 && b.IsFinite && KummerFarOut(x.Sign > 0 ? a : b - a, b, x) is { } far)
        {
            return far;
        }

        // Kummer's transformation (13.2.39) keeps the argument positive.
        return x.Sign < 0 ? x.Exp() * Sum([b - a], [b, 1], -x) : Sum([a], [b, 1], x);
    }

    public static Real<T> HyperU(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> c = a - b + 1;
        if (a.IsPoleOfGamma || c.IsPoleOfGamma)
        {
            return a.IsPoleOfGamma ? TricomiPolynomial(a, c, x) : x.Pow(1 - b) * TricomiPolynomial(c, a, x);
        }

        if (x.Sign <= 0)
        {
            return OffTheAxis(x, atZero: (1 - b).Sign > 0 ? (1 - b).Gamma() * c.ReciprocalGamma() : a.ReciprocalGamma() * Infinite(1));
        }

        // The two series of 13.2.42 are about exp(x + 2 sqrt(ax)), and the function is the reciprocal of the second factor.
        double loss = BitsOfE * (x.Bound + (4 * Math.Sqrt(x.Bound * Math.Max(a.Bound, c.Bound))));
        if (Divergent(a, c, -x, BitsOfE * x.Bound) is { } sum)
        {
            return sum * x.Pow(-a);
        }

        if (!CanAfford(x, loss / 2))
        {
            return Real<T>.Unknown;
        }

        (a, b, x) = (a.Extended(loss), b.Extended(loss), x.Extended(loss));
        return FromMiddle(x, t => TricomiSeries(a, b, t), t => a * TricomiSeries(a + 1, b + 1, t), p: (x - b) / x, w: 1 + (a.Abs() / x));
    }

    public static Real<T> Hyp2F1(Real<T> a, Real<T> b, Real<T> c, Real<T> x)
    {
        if (a.IsPoleOfGamma || b.IsPoleOfGamma)
        {
            return Sum([a, b], [c, 1], x);
        }

        Real<T> rest = 1 - x;
        if (c.IsPoleOfGamma || rest.Sign <= 0)
        {
            return c.IsPoleOfGamma ? Real<T>.NotReal : GaussFromOne(a, b, c, x);
        }

        // Pfaff's transformation (15.8.1) keeps the argument positive.
        return x.Sign < 0 ? rest.Pow(-a) * Gauss(a, c - b, c, -x / rest, 1 / rest) : Gauss(a, b, c, x, rest);
    }

    /// <summary>8.17.7 and 8.17.8. The terms of the second fall from the start up to about the mean; past it, the complement is taken.</summary>
    public static Real<T> BetaInc(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> rest = 1 - x;
        if (a.IsPoleOfGamma || x.Sign <= 0 || rest.Sign < 0)
        {
            return a.IsPoleOfGamma ? Real<T>.NotReal : x.Pow(a) / a * Hyp2F1(a, 1 - b, a + 1, x);
        }

        bool isPastMean = a.Sign > 0 && b.Sign > 0 && (x * (a + b + 2)).Estimate > a.Estimate + 1;
        if (isPastMean)
        {
            return (a.Gamma() * b.Gamma() / (a + b).Gamma()) - (rest.Pow(b) * x.Pow(a) / b * Gauss(a + b, 1, b + 1, rest, x));
        }

        return rest.Sign > 0 ? x.Pow(a) * rest.Pow(b) / a * Gauss(a + b, 1, a + 1, x, rest) : x.Pow(a) / a * Hyp2F1(a, 1 - b, a + 1, x);
    }

    /// <summary>13.7.2 at |x|, with the real part of its recessive term; for a negative x, times exp(x).</summary>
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

    /// <summary>13.2.7, where a is 0 or a negative integer and c = a - b + 1.</summary>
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
            coefficient *= -(a + k) * (c + k) / (k + 1);
            sum = (sum * x) + coefficient;
        }

        return sum;
    }

    private static Real<T> TricomiSeries(Real<T> a, Real<T> b, Real<T> x) =>
        x.Pi * OverSine(b, s =>
            (Regularised([a], [s, 1], x) * (a - s + 1).ReciprocalGamma())
            - (x.Pow(1 - s) * Regularised([a - s + 1], [2 - s, 1], x) * a.ReciprocalGamma()));

    /// <summary>At 1, Gauss's sum (15.4.20). Past 1 the function is real only where Euler's transformation ends (15.8.1).</summary>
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

        // 15.8.4, as a function of s = c - a - b.
        (a, b, c, rest) = (a.Extended(loss), b.Extended(loss), c.Extended(loss), rest.Extended(loss));
        return rest.Pi * c.Gamma() * OverSine(c - a - b, s =>
            (Regularised([a, b], [1 - s, 1], rest) * (a + s).ReciprocalGamma() * (b + s).ReciprocalGamma())
            - (rest.Pow(s) * Regularised([a + s, b + s], [1 + s, 1], rest) * a.ReciprocalGamma() * b.ReciprocalGamma()));
    }
}
