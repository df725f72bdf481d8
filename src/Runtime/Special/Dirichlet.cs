using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// Hurwitz's zeta function and the polylogarithm of any real order. In each, this value or the first argument is the order.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>zeta</c> of two arguments.</summary>
    public Enclosure HurwitzZeta(Enclosure a) => RoughHurwitz(a, 0) ?? new(SpecialMath.HurwitzZeta(Value, a.Value, 0));

    /// <summary>A derivative of that function in its order.</summary>
    public Enclosure HurwitzDerivative(Enclosure a, Enclosure count) =>
        count.Value.IsInteger(int.MaxValue, out int k) ? RoughHurwitz(a, k) ?? new(SpecialMath.HurwitzZeta(Value, a.Value, k)) : new(Ball.Undefined);

    /// <summary>The function <c>stieltjes</c> of two arguments.</summary>
    public Enclosure HurwitzStieltjes(Enclosure a) =>
        new(Value.IsInteger(int.MaxValue, out int k)
            ? (k % 2 == 0 ? 1 : -1) * SpecialMath.RegularHurwitz(Ball.From(1, Value.Precision), a.Value, k)
            : Ball.Undefined);

    /// <summary>The function <c>polylog</c> of any real order.</summary>
    public Enclosure RealPolylog(Enclosure x) =>
        Refined(
            static v => SpecialKernels<RoughBall>.Polylog(v[0], v[1]),
            static v => SpecialKernels<Enclosure>.Polylog(v[0], v[1]),
            this, x);

    /// <summary>Far left of zero. The terms of a derivative of an order past 100 cancel by more bits than a rough ball aims at.</summary>
    private Enclosure? RoughHurwitz(Enclosure a, int k) =>
        Value.ToDouble() < -100 && a.Value.Sign > 0 && k is >= 0 and < 100
            ? RoughBall.Try(v => SpecialKernels<RoughBall>.HurwitzZeta(v[0], v[1], k), this, a)
            : null;
}

public readonly partial struct Wide
{
    /// <summary>Hurwitz's zeta function.</summary>
    public static Wide HurwitzZeta(Wide s, Wide a) =>
        Unusable(s, a)
        ?? ((s - 1).IsZero || (a.IsNegative && SinPi(s).HasSign) ? double.NaN
            : a.IsZero && s.IsNegative ? Zeta(s)
            : !a.IsPositive ? Unknown
            : (s + 1).IsPositive ? Hurwitz(s, a)
            : SpecialKernels<Wide>.HurwitzZeta(s, a, 0).Value);

    /// <summary>A derivative of that function in its order.</summary>
    /// <remarks>The terms of a derivative of an order past 100 cancel by more bits than there are.</remarks>
    public static Wide HurwitzDerivative(Wide s, Wide a, Wide count) =>
        count.IsZero ? HurwitzZeta(s, a)
        : a.IsNegative || (a.IsZero && !s.IsNegative) || (s - 1).IsZero ? double.NaN
        : Unusable(s, a) ?? (a.IsPositive && count.IsInteger && count.Least > 0 && count.Bound < 100
            ? SpecialKernels<Wide>.HurwitzZeta(s, a, (int)count.ToDouble()).Value
            : Unknown);

    /// <summary>The polylogarithm of any real order.</summary>
    public static Wide RealPolylog(Wide s, Wide x) => Unusable(s, x) ?? SpecialKernels<Wide>.Polylog(s, x).Value;

    /// <summary>B(2k)/(2k)!. Past the table it is ±2ζ(2k)/(2π)^2k, where the terms of ζ from the sixth on are under 4e-33.</summary>
    internal static Wide BernoulliQuotient(int k)
    {
        if (k < BernoulliQuotients.Table.Length)
        {
            return BernoulliQuotients.Table[k];
        }

        Wide zeta = new(1, 0, 4e-33);
        for (int n = 2; n < 6 && k < 60; n++)
        {
            zeta += Pow(n, -2 * k);
        }

        return (k % 2 == 0 ? -2 : 2) * zeta * Pow(2 * Pi, -2 * k);
    }
}

internal static partial class SpecialKernels<T>
{
    /// <summary>Where its terms fall like a power, the series of a polylogarithm in double-doubles ends at a double and 13 bits.</summary>
    private const int SeriesBits = 66;

    public static Real<T> Polylog(Real<T> s, Real<T> x)
    {
        // Far left of zero the terms of the series have a peak at -s/u, where u = -log|x|. If that is broad, the lattice sum is short.
        bool isBroad = s.Estimate < -30 && x.Sign != 0 && -s.Estimate > x.Size * x.Size / 8;
        if ((x.Bound < 0.6 && !isBroad) || FallsFast(s, x))
        {
            return PolylogSeries(s, x);
        }

        Real<T> rest = 1 - x;
        if (s.IsZero)
        {
            return x / rest;
        }

        if (s.IsPoleOfGamma && x.Least > 2)
        {
            return -s.CosPi() * Polylog(s, 1 / x);
        }

        if ((x + 1).IsZero && s.Estimate < -3)
        {
            return (s.Constant(2).Pow(1 - s) - 1) * s.Apply(static (t, _) => Wide.Zeta(t), static (t, _) => t.Zeta());
        }

        if (rest.IsZero)
        {
            return (s - 1).Sign > 0 ? s.Apply(static (t, _) => Wide.Zeta(t), static (t, _) => t.Zeta()) : OffTheAxis(s - 1, atZero: Infinite(1));
        }

        // Summed up to r, the lattice leaves about exp(-r) of the value, and its terms reach r^s/Γ(s) times that.
        // At a pole of Γ(s) the function is rational, and real past 1.
        double end = (x.CanExtend ? 0.75 * x.Bits : 46) + 8 + (s.Sign < 0 ? 2 * s.Bound : 0);
        double loss = s.Sign < 0 ? 0 : Math.Min(BitsOfE * end, s.Bound * (Wide.Binade(1 + (end / (s.Bound + 1))) + 3));
        bool isAffordable = s.Estimate < MostTerms(x) / 4 && s.Spread.Size <= 0;
        if (x.Sign == 0 || !isAffordable || (rest.Sign <= 0 && !s.IsPoleOfGamma))
        {
            return rest.Sign < 0 && (s.Sign > 0 || s.SinPi().Sign != 0) ? Real<T>.NotReal : Real<T>.Unknown;
        }

        (s, x) = (s.Extended(loss), x.Extended(loss));
        return s.Estimate < -0.5 ? -(-s).Gamma() * LatticeSum(s, x, end) : x.Pi * (1 + s).ReciprocalGamma() * OverSine(s, t => LatticeSum(t, x, end));
    }

    /// <summary>
    /// Whether one of the first 512 terms of the defining series is negligible, and bounds the rest. They cost less than the lattice sum.
    /// </summary>
    private static bool FallsFast(Real<T> s, Real<T> x)
    {
        bool isFast = false;
        for (int j = 1; j <= 9 && s.Sign > 0 && (x.Sign < 0 || x.Bound < 1 || (x - 1).IsZero); j++)
        {
            isFast |= j * (s.Least - 1) > (x.CanExtend ? x.Bits : SeriesBits) + 4 + ((1 << j) * Math.Max(0, x.Size));
        }

        return isFast;
    }

    /// <summary>
    /// From the k-th term on, the ratio is at most |x|(1 + 1/k)^-s. For s above 2 the rest is below k times the term if |x| is at most 1,
    /// and for any negative x Fermi and Dirac's integral puts it below the term itself.
    /// </summary>
    private static Real<T> PolylogSeries(Real<T> s, Real<T> x)
    {
        Real<T> sum = x,
            power = x;
        double growth = s.Sign > 0 ? 0 : s.Bound;
        double least = growth / Math.Max(0.125, (-0.69 * x.Size) - 0.36);
        for (int k = 2; k < MostTerms(x) && least < MostTerms(x) && sum.IsFinite && !x.IsZero; k++)
        {
            power *= x;
            Real<T> term = power * x.Constant(k).Pow(-s);
            sum += term;

            // Past the least index the ratio is under 0.7. At the end of a ball's exponents, terms stop falling.
            bool isSlow = !x.CanExtend && x.Bound >= 0.6;
            double negligible = Math.Max(sum.Size - (isSlow ? SeriesBits : x.Bits), sum.Spread.Size) - Wide.Binade(k);
            if (term.Size < Math.Max(negligible, -Ball.MaxExponent / 2) && k > least)
            {
                return sum.Widen(term * Math.Max(k, 3));
            }
        }

        return x.IsZero ? x : Real<T>.Unknown;
    }

    /// <summary>
    /// s times the sum of w^(s - 1) over the solutions of x exp(w) = 1, which is entire in s; the polylogarithm is -Γ(-s) times it
    /// (Lindelöf's formula). Conjugate terms pair up, and Euler and Maclaurin's formula sums those from w = u + iv on.
    /// </summary>
    private static Real<T> LatticeSum(Real<T> s, Real<T> x, double end)
    {
        Real<T> u = -x.Abs().Log(),
            pi = x.Pi,
            v = x.Sign < 0 ? pi : 2 * pi;

        // The powers are taken relative to the largest where that is out of any range, so that they can be compared.
        bool isRelative = s.Estimate < -1e6;
        Real<T> unit = !isRelative ? 1 : (x.Sign < 0 ? ((u * u) + (v * v)).Sqrt() : u.Abs()).Middle,
            sum = x.Sign < 0 ? 0 : (u / unit).Pow(s - 1) * 0.5;
        (Real<T> Size, Real<T> Turns) Polar() => (((u * u) + (v * v)).Sqrt(), 0.5 - ((u / v).Atan() / pi));

        for (int count = 0; Math.Max(u.Least, v.Estimate) < end; v += 2 * pi)
        {
            (Real<T> size, Real<T> turns) = Polar();
            SeriesAllowance.Spend(50, x, s.Bound);
            Real<T> term = (size / unit).Pow(s - 1);
            sum += term * ((s - 1) * turns).CosPi();

            // Left of -2, the integral of t (u² + t²)^((s - 1)/2)/v from v on bounds the later terms.
            if (s.Estimate < -3 && term * size * size / v is var rest && rest.Size < Math.Max(sum.Size - x.Bits, sum.Spread.Size))
            {
                return 2 * s * sum.Widen(rest) * (isRelative ? unit.Pow(s - 1) : 1);
            }

            if (++count > MostTerms(x) / 10)
            {
                return Real<T>.Unknown;
            }
        }

        if (isRelative)
        {
            return Real<T>.Unknown;
        }

        (Real<T> r, Real<T> angle) = Polar();
        Real<T> power = r.Pow(s - 1),
            re = power * ((s - 1) * angle).CosPi(),
            im = power * ((s - 1) * angle).SinPi(),
            integral = -((re * v) + (im * u)) / (2 * pi),
            step = 2 * pi / (r * r);
        sum += re * 0.5;

        // After the derivative of order m - 1 the remainder is at most |(s - 1)...(s - m)| r^(s - m), if m > s + 1. The bound here is
        // that on the circle of radius 1 around s, so by Cauchy's estimate it holds for the derivative too.
        Real<T> bound = 24 * power.Plain * r * r,
            factorial = x.Constant(1);
        for (int m = 1; m < MostTerms(x) && sum.IsFinite; m++)
        {
            factorial *= m;
            bound *= ((s.Plain - m).Abs() + 1) / r;
            if (m % 2 == 0)
            {
                sum -= re * BernoulliQuotient(m / 2, factorial);
                bool isLast = m >= r.Least + s.Estimate;
                if (m > s.Estimate + 3 + s.Spread.Bound && (isLast || bound.Size < power.Plain.Size - x.Bits))
                {
                    return 2 * ((s * sum) + integral).Widen((s.Plain.Abs() + 1) * bound);
                }
            }

            Real<T> factor = (s - m) * step;
            (re, im) = (factor * ((re * v) - (im * u)), factor * ((re * u) + (im * v)));
        }

        return Real<T>.Unknown;
    }

    /// <summary>B(2k)/(2k)!, given that factorial.</summary>
    private static Real<T> BernoulliQuotient(int index, Real<T> factorial) =>
        ((Real<T>)index).Apply(
            static (k, _) => Wide.BernoulliQuotient((int)k.ToDouble()),
            static (k, product) => new Enclosure(Ball.From(Bernoulli.Number(2 * (int)k.Value.ToDouble()), product.Value.Precision)) / product,
            factorial
        );
}

internal static partial class SpecialMath
{
    /// <summary>The derivative of order k in s. Left of zero the terms are real only for a whole s, and are added one by one.</summary>
    public static Ball HurwitzZeta(Ball s, Ball a, int k)
    {
        if (a.Sign <= 0 && k == 0 && s.IsInteger(MaxZetaOrder, out int n) && a.IsFinite)
        {
            return n > 1 ? NegatedIfOdd(s, Polygamma(n - 1, a) / Gamma(s)) : BernoulliPolynomial(1 - n, a) / (n - 1);
        }

        if (a.Sign <= 0 || k < 0 || k > MaxZetaOrder)
        {
            return RegularHurwitz(s, a, k);
        }

        if ((s - 1).IsExactZero)
        {
            return Ball.Undefined;
        }

        Ball Fourier(Ball t, Ball b) =>
            (SpecialKernels<Enclosure>.HurwitzFourier(new Enclosure(t), new Enclosure(b), k)?.Value.Value ?? Ball.Indeterminate)
            * Factorial(Ball.From(k, t.Precision));
        return s.Sign < 0 && Refine(s, a, WholeBits(s, 80) + (2 * k), Fourier) is { IsFinite: true } value
            ? value
            : Refine(s, a, HurwitzLoss(s, a, k), (t, b) => SpecialKernels<Enclosure>.HurwitzZeta(new Enclosure(t), new Enclosure(b), k).Value.Value);
    }

    /// <summary>The derivative of order k in s of the entire function ζ(s, a) - 1/(s - 1).</summary>
    public static Ball RegularHurwitz(Ball s, Ball a, int k)
    {
        if (a.Sign <= 0 || k < 0 || k > MaxZetaOrder)
        {
            return k < 0 || ((a.Sign < 0 || a.IsExactZero) && s.IsNoInteger()) ? Ball.Undefined : Ball.Worse(s, a);
        }

        return Refine(s, a, HurwitzLoss(s, a, k), (t, b) => Factorial(Ball.From(k, t.Precision)) * Hurwitz(t, b, k, withPole: false));
    }

    /// <summary>Left of zero the terms grow to about ((|s| + bits)/3)^-s, and cancel to a^-s or (|s|/17)^-s.</summary>
    private static double HurwitzLoss(Ball s, Ball a, int k)
    {
        double left = Math.Max(0, -s.ToDouble()), ratio = ((4 * left) + s.Precision) / 3 / Math.Max(1, Math.Max(a.ToDouble(), left / 17));
        return (k * (2.0 + SizeOf(k))) + (ratio > 1 ? left * (Wide.Binade(ratio) + 1) : 0);
    }

    private static Ball BernoulliPolynomial(int degree, Ball a)
    {
        Ball sum = 0;
        Rational binomial = 1;
        for (int k = 0; k <= degree; binomial = binomial * (degree - k) / ++k)
        {
            sum = (sum * a) + Ball.From(binomial * (k == 1 ? new Rational(-1, 2) : Bernoulli.Number(k)), a.Precision);
        }

        return sum;
    }
}
