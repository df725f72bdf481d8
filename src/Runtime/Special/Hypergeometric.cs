using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// Gauss's function, and the incomplete beta function.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>hyp2f1</c>.</summary>
    public Enclosure Hyp2F1(Enclosure b, Enclosure c, Enclosure x) =>
        Refined(
            static v => SpecialKernels<RoughBall>.Hyp2F1(v[0], v[1], v[2], v[3]),
            static v => SpecialKernels<Enclosure>.Hyp2F1(v[0], v[1], v[2], v[3]),
            this, b, c, x);

    /// <summary>The function <c>betainc</c>.</summary>
    public Enclosure BetaInc(Enclosure b, Enclosure x) =>
        Refined(
            static v => SpecialKernels<RoughBall>.BetaInc(v[0], v[1], v[2]),
            static v => SpecialKernels<Enclosure>.BetaInc(v[0], v[1], v[2]),
            this, b, x);
}

public readonly partial struct Wide
{
    /// <summary>Gauss's hypergeometric function.</summary>
    public static Wide Hyp2F1(Wide a, Wide b, Wide c, Wide x) => Unusable(a, b, c, x) ?? SpecialKernels<Wide>.Hyp2F1(a, b, c, x).Value;

    /// <summary>The incomplete beta function, not regularised.</summary>
    public static Wide BetaInc(Wide a, Wide b, Wide x) => Unusable(a, b, x) ?? SpecialKernels<Wide>.BetaInc(a, b, x).Value;
}

internal static partial class SpecialKernels<T>
{
    public static Real<T> Hyp2F1(Real<T> a, Real<T> b, Real<T> c, Real<T> x)
    {
        Real<T> rest = 1 - x;
        Func<Real<T>>? integral = c.IsPoleOfGamma || rest.Sign <= 0 || x.Sign == 0 ? null : () => GaussIntegral(a, b, c, x, rest);
        bool isShort = x.Bound * (a.Bound + 1) * (b.Bound + 1) < c.Least / (c.Sign > 0 ? 2 : 2 * NegativeDivisor)
            && x.Bound < (c.Sign > 0 ? 0.5 : 0.5 / NegativeDivisor);
        if (a.IsPoleOfGamma || b.IsPoleOfGamma)
        {
            (Real<T> p, Real<T> q) = a.IsPoleOfGamma && !(b.IsPoleOfGamma && b.Estimate > a.Estimate) ? (a, b) : (b, a);
            integral = rest.Sign < 0 && !c.IsPoleOfGamma ? () => PolynomialPastOne(p, q, c, x) : integral;
            return SeriesOrIntegral(x, isShort ? 0 : 2 * p.Bound, () => Terminating(p, q, c, x), integral);
        }

        if (c.IsPoleOfGamma || rest.Sign <= 0)
        {
            return c.IsPoleOfGamma ? Real<T>.NotReal : GaussFromOne(a, b, c, x);
        }

        if ((c - a).IsPoleOfGamma || (c - b).IsPoleOfGamma)
        {
            return rest.Pow(c - a - b) * Hyp2F1(c - a, c - b, c, x);
        }

        // Pfaff's transformation keeps the argument positive.
        return SeriesOrIntegral(
            x,
            isShort ? 0 : 4 * (a.Bound + b.Bound + c.Bound),
            () => x.Sign < 0 && !isShort ? rest.Pow(-a) * Gauss(a, c - b, c, -x / rest, 1 / rest) : Gauss(a, b, c, x, rest),
            integral);
    }

    /// <summary>
    /// x^a F(a, 1 - b; a + 1; x)/a. After Euler's transformation the terms fall up to about the mean; past it, the complement is taken.
    /// </summary>
    public static Real<T> BetaInc(Real<T> a, Real<T> b, Real<T> x)
    {
        Real<T> rest = 1 - x;
        if (a.IsPoleOfGamma || x.Sign <= 0 || rest.Sign < 0)
        {
            return a.IsPoleOfGamma ? Real<T>.NotReal : x.Pow(a) / a * Hyp2F1(a, 1 - b, a + 1, x);
        }

        if (rest.IsZero && (b.Sign < 0 || b.IsZero))
        {
            return Infinite(1);
        }

        bool isPastMean = b.Sign > 0 && ((x * (a + b + 2)).Estimate > Math.Abs(a.Estimate) + 1 || !HasIntegral(a));
        return isPastMean ? (a.Gamma() * b.Gamma() * (a + b).ReciprocalGamma()) - (rest.IsZero ? 0 : BetaBelowMean(b, a, rest, x))
            : rest.Sign > 0 ? BetaBelowMean(a, b, x, rest)
            : x.Pow(a) / a * Hyp2F1(a, 1 - b, a + 1, x);
    }

    /// <summary>Whether a method has left a double and 7 bits, or half of the bits of a ball, or the sign of a value out of any range.</summary>
    public static bool IsSharp(Real<T> value, Real<T> x) =>
        value.IsFinite
        && (value.Spread.Size < value.Size - (x.CanExtend ? x.Bits / 2 : 60)
            || value.IsZero
            || (value.Sign != 0 && Math.Abs(value.Size) > Ball.MaxExponent / 2));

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
            a.Sign < 0 ? Math.Max(length, 2 * a.Bound) : length,
            () => x.Pow(a) * rest.Pow(b) / a * Gauss(a + b, 1, a + 1, x, rest),
            x.Sign <= 0 ? null
                : a.Sign > 0 ? () => new EulerIntegral<T>(a - 1, b - 1, 1, 0).From(x, -1)
                : () => x.Pow(a) / a * GaussIntegral(a, 1 - b, a + 1, x, rest));
    }

    /// <summary>Whether t^(a - 1) has a finite part that one short series gives.</summary>
    private static bool HasIntegral(Real<T> a) => a.Sign > 0 || (a.Estimate > -12 && a.SinPi().Sign != 0);

    private static Real<T> OverBeta(Real<T> a, Real<T> b) => (a + b).Gamma() * a.ReciprocalGamma() * b.ReciprocalGamma();

    /// <summary>What takes the place of 1/B(a, c - a) before a loop round the end at which t^(a - 1) is infinite.</summary>
    private static Real<T> OverLoop(Real<T> a, Real<T> c) => -(1 - a).Gamma() * (c - a).ReciprocalGamma() / (c.ReciprocalGamma() * c.Pi);

    /// <summary>
    /// Gauss's function below 1, by Euler's integral, or by a loop round an end at which that diverges. If it diverges at both
    /// for a and for b, the solutions that are recessive at 0 and at 1 serve, which cancel only next to a zero.
    /// </summary>
    private static Real<T> GaussIntegral(Real<T> a, Real<T> b, Real<T> c, Real<T> x, Real<T> rest)
    {
        (a, b) = Math.Min(a.Estimate, (c - a).Estimate) > Math.Min(b.Estimate, (c - b).Estimate) ? (b, a) : (a, b);
        if (b.Sign > 0 && (c - b).Sign > 0)
        {
            return new EulerIntegral<T>(b - 1, c - b - 1, 1, 0, -a, x).Complete() * OverBeta(b, c - b);
        }

        if (x.Sign < 0)
        {
            return rest.Pow(-a) * GaussIntegral(a, c - b, c, -x / rest, 1 / rest);
        }

        // Euler's transformation puts c - a and c - b in the places of a and b.
        Real<T> excess = c - a - b;
        Real<T> Loop(Real<T> p, Real<T> q) => rest.Pow(-q) * OverLoop(p, c) * LoopIntegral<T>.FromOrigin(c - p - 1, p - 1, 0, -q, x / rest);
        Real<T> Connected(Real<T> p, Real<T> q) =>
            (p - c + 1).Gamma() * (q - c + 1).Gamma() * (1 - c).ReciprocalGamma()
            * ((GaussIntegral(p, q, p + q - c + 1, rest, x) * (p + q - c + 1).ReciprocalGamma())
                - (p.ReciprocalGamma() * q.ReciprocalGamma() / (c - 1).ReciprocalGamma() * x.Pow(1 - c)
                    * GaussIntegral(p - c + 1, q - c + 1, 2 - c, x, rest)));
        return (c - a).Estimate > 0.5 ? Loop(a, b)
            : a.Estimate > 0.5 ? rest.Pow(excess) * Loop(c - a, c - b)
            : c.Sign >= 0 ? Real<T>.Unknown
            : excess.Estimate < 0 ? Connected(a, b)
            : rest.Pow(excess) * Connected(c - a, c - b);
    }

    /// <summary>Gauss's polynomial of the degree -a past 1, from one of a lower degree, or from one at 1 - x or at 1/x.</summary>
    private static Real<T> PolynomialPastOne(Real<T> a, Real<T> b, Real<T> c, Real<T> x)
    {
        Real<T> Rising(Real<T> start) =>
            (start - a).Estimate < 0.5 ? a.CosPi() * Rising(1 + a - start) : start.ReciprocalGamma() * (start - a).Gamma();
        return (c - b).IsPoleOfGamma && (c - b - a).Sign > 0 ? (1 - x).Pow(c - a - b) * Hyp2F1(c - a, c - b, c, x)
            : !(a + b - c + 1).IsPoleOfGamma ? Rising(c - b) / Rising(c) * Hyp2F1(a, b, a + b - c + 1, 1 - x)
            : !(a - b + 1).IsPoleOfGamma ? Rising(b) / Rising(c) * (-x).Pow(-a) * Hyp2F1(a, a - c + 1, a - b + 1, 1 / x)
            : Real<T>.Unknown;
    }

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
                : (excess.Sign < 0 || excess.IsZero) && c.Gamma().Sign * a.Gamma().Sign * b.Gamma().Sign is not 0 and var sign ? Infinite(sign)
                : Real<T>.Unknown);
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
