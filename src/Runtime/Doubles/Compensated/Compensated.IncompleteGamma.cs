using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// The incomplete gamma and beta functions: a series near 0, and the complement or a continued fraction further out.
public readonly partial struct Compensated
{
    /// <summary>Under this the continued fraction takes more than seventy steps.</summary>
    private const double FractionStart = 2;

    /// <summary>The upper incomplete gamma function.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated UpperGamma(Compensated s, Compensated a) => UpperGamma(s, a, 0);

    /// <summary>The same times exp(<paramref name="shift"/>).</summary>
    public static Compensated UpperGamma(in Compensated s, in Compensated a, in Compensated shift)
    {
        Compensated power = s * Log(a);
        if (s.EndsSeries)
        {
            return ExpInt(1 - s, a, power + shift);
        }

        Compensated factor = Exp(power + (shift - a));
        if (!IsFar(s, a))
        {
            Compensated near = GammaTimesExp(s, shift) - (factor * LowerSeries(s, a));
            if (near.IsSharp || a.hi < FractionStart + Math.Max(s.hi, 0))
            {
                return near;
            }
        }

        return factor / LegendreFraction(s, a);
    }

    /// <summary>The lower incomplete gamma function.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated LowerGamma(Compensated s, Compensated a) => LowerGamma(s, a, 0);

    /// <summary>The same times exp(<paramref name="shift"/>).</summary>
    public static Compensated LowerGamma(in Compensated s, in Compensated a, in Compensated shift)
    {
        Compensated factor = Exp((s * Log(a)) + (shift - a));
        if (!(IsFar(s, a) && a.hi > s.hi + 12))
        {
            return factor * LowerSeries(s, a);
        }

        // The continued fraction is above 1.
        Compensated whole = GammaTimesExp(s, shift);
        double upper = 1.01 * (factor.hi + factor.error);
        return upper < Negligible * whole.hi ? whole.Widened(upper) : whole - (factor / LegendreFraction(s, a));
    }

    /// <summary>The exponential integral of any order.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated ExpInt(Compensated n, Compensated a) => ExpInt(n, a, 0);

    /// <summary>The same times exp(<paramref name="shift"/>).</summary>
    public static Compensated ExpInt(in Compensated n, in Compensated a, in Compensated shift)
    {
        Compensated s = 1 - n;
        if (IsFar(s, a))
        {
            return Exp(shift - a) / LegendreFraction(s, a);
        }

        return n is { IsWhole: true, hi: >= 1 and < MostSteps }
            ? TimesExp(WholeExpInt((int)n.hi, a), shift)
            : GammaTimesExp(s, shift - (s * Log(a))) - (Exp(shift - a) * LowerSeries(s, a));
    }

    /// <summary>The exponential integral of order 1.</summary>
    public static Compensated E1(Compensated a) => ExpInt(1, a);

    /// <summary>The incomplete beta function, for positive parameters and an argument between 0 and 1.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated BetaInc(Compensated a, Compensated b, Compensated x) => BetaInc(a, b, x, 0);

    /// <summary>The same times exp(<paramref name="shift"/>).</summary>
    public static Compensated BetaInc(Compensated a, Compensated b, Compensated x, Compensated shift)
    {
        if (!(a.hi > 0 && b.hi > 0))
        {
            return Failed;
        }

        Compensated y = 1 - x,
            both = a + b,
            factor = Exp((a * Log(x)) + (b * Log(y)) + shift);
        Compensated Part(Compensated own, Compensated z) => factor / own * new Hypergeometric(z, 1, 1) { A1 = both, B1 = own + 1 }.Convergent();
        Compensated Complement() =>
            Exp((a.hi > b.hi ? LogGamma(b) - LogPochhammer(a, b) : LogGamma(a) - LogPochhammer(b, a)) + shift) - Part(b, y);

        // The series from the nearer end, as measured from the mean. Beyond 3/4 it is slow, so there the other serves while it cancels little.
        if (x.hi * (both.hi + 2) > a.hi + 1)
        {
            return x.hi < 0.25 && x.hi * b.hi < a.hi + 8 ? Part(a, x) : Complement();
        }

        return y.hi < 0.25 && y.hi * a.hi < b.hi + 4 && Complement() is { IsSharp: true } complement ? complement : Part(a, x);
    }

    /// <summary>Nearer to 0, the upper function is more than 1/200 of the whole one, and their difference is cheaper than the fraction.</summary>
    private static bool IsFar(in Compensated s, in Compensated a) =>
        a.hi >= FractionStart + (s.hi > 0 ? Fma(1.5, Math.Sqrt(s.hi), s.hi) : 0);

    /// <summary>The sum of a^k/(s(s + 1)...(s + k)).</summary>
    private static Compensated LowerSeries(in Compensated s, in Compensated a) => new Hypergeometric(a, 0, 1) { B1 = s + 1 }.Convergent() / s;

    /// <summary>E1 by its series, and then n·E(n + 1) = exp(-a) - a·E(n), which damps errors once n is above a.</summary>
    private static Compensated WholeExpInt(int n, Compensated a)
    {
        Compensated value = (a * new Hypergeometric(-a, 1, 2) { A1 = 1, B1 = 2, B2 = 2 }.Convergent()) - EulerGamma - Log(a),
            decay = Exp(-a);
        for (int k = 1; k < n; k++)
        {
            value = (decay - (a * value)) / k;
        }

        return value;
    }

    /// <summary>
    /// x + 1 - s - T(1), where T(n) = n·(n - s)/(x + 2n + 1 - s - T(n + 1)), for x &gt;= s, after Legendre. By induction T(n) is at most n,
    /// so it lies between 0 and n·(n - s)/(x + n - s), which starts the recurrence backwards.
    /// </summary>
    private static Compensated LegendreFraction(in Compensated s, in Compensated x)
    {
        // The depths are estimates; the bound tells if they were enough. Only the steps that weigh on the result are compensated.
        Compensated gap = x.Bare - s.Bare;
        double inverse = 1 / x.hi,
            slow = s.hi > 0 ? Math.Sqrt(s.hi) * s.hi * inverse : 0,
            depth = 7 + (100 * inverse) + (20 * Math.Sqrt(inverse)) + (3 * slow),
            weight = (Math.Abs(s.hi) + 1) / (gap.hi * gap.hi);
        if (!(depth < MostSteps / 4 && gap.hi < 1e100))
        {
            return Failed;
        }

        // T is a quotient top/bottom, from each end of its range, scaled by a power of two against overflow. A change of T reaches the next
        // step times the partial numerator and the square of the ratio of the bottoms, so the bounds are kept times bottom^2.
        int compensated = (weight > 0.002 ? 1 : 0) + (weight > 0.05 ? 1 : 0);
        double n = Math.Floor(depth),
            scale = BitConverter.Int64BitsToDouble((2046 - (BitConverter.DoubleToInt64Bits(gap.hi + n) >> 52)) << 52),
            top = 0,
            bottom = 1,
            otherTop = scale * (n + 1) * (n + 1 - s.hi) / (gap.hi + n + 1),
            otherBottom = 1,
            width = Math.Abs(otherTop) + (1e-12 * scale),
            rounding = 0;
        for (; n > compensated; n--)
        {
            double head = scale * (gap.hi + Fma(2, n, 1)),
                numerator = scale * scale * n * (n - s.hi - s.lo);
            rounding = Math.Abs(numerator) * Fma(bottom, Fma(head, bottom, Math.Abs(top)), rounding);
            width *= Math.Abs(numerator);
            (top, bottom) = (numerator * bottom, Fma(head, bottom, -top));
            (otherTop, otherBottom) = (numerator * otherBottom, Fma(head, otherBottom, -otherTop));
        }

        double divisor = 1 / (scale * bottom),
            bound = divisor * ((10 * U * rounding / bottom) + (1.01 * width / otherBottom));
        var rest = new Compensated(top * divisor, 0, bottom > 1e-120 ? bound : double.NaN);
        for (; n > 0; n--)
        {
            rest = (n - s.Bare) * n / (gap + Fma(2, n, 1) - rest);
        }

        // The result is 1 over the integral of exp(-xt)·(1 + t)^(s - 1), whose logarithm has slopes under 1.
        Compensated value = gap + 1 - rest;
        return value.Widened(x.error + s.error < 1e-3 ? 1.01 * value.hi * (x.error + s.error) : double.NaN);
    }
}
