namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The kernels that are written once for both arithmetics. A solution of a hypergeometric equation is a convergent series near a regular
/// singular point, a divergent one near an irregular point, and a connection formula between them; this file has those three, each with
/// a proved bound. A choice of method only ever decides how narrow the result is.
/// </summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal static partial class SpecialKernels<T>
    where T : struct, IArithmetic<T>
{
    /// <summary>A little over log2(e): the bits in a factor e.</summary>
    private const double BitsOfE = 1.443;

    /// <summary>No method starts that expects to cancel more bits than this, beyond four times the precision.</summary>
    private const double MostLoss = 20_000;

    /// <summary>
    /// For b below -8 and at a distance δ from the integers, |(b)_m| is at least δ/2 times (|b|)_m over the m-th power of this. That follows
    /// from n! r! ≥ (n + r)!/2^(n + r) and n! ≥ (n/e)^n.
    /// </summary>
    private const double NegativeDivisor = 12;

    /// <summary>The sum of z^k (a1)_k ... / ((b1)_k ...), with at least as many b as a. The usual k! is a b of 1.</summary>
    public static Real<T> Sum(ReadOnlySpan<Real<T>> above, ReadOnlySpan<Real<T>> below, Real<T> z, int start = 0)
    {
        Real<T> term = 1,
            sum = 1;
        double largest = 1,
            parameter = z.CanExtend ? above.ToArray().Concat(below.ToArray()).Max(static shift => shift.Bound) : 0;
        int bits = z.Bits;
        Real<T>? closeness = null;
        for (int k = start; k < start + MostTerms(z) && sum.IsFinite; k++)
        {
            Real<T> index = k;
            term *= Product(z, above, index);
            if (term.IsZero)
            {
                return sum;
            }

            // A long series is given up at once if its terms would still grow at the end.
            SeriesAllowance.Spend(1, z, parameter);
            if (k == start + 256 && LaterRatios(above, below, z, start + MostTerms(z)) >= 0.9999 && !Ends(above, MostTerms(z)))
            {
                break;
            }

            term /= Product(below[0] + index, below.Slice(1), index);
            sum += term;
            double size = term.Size;
            largest = Math.Max(largest, size);
            if (size < largest - bits && LaterRatios(above, below, z, k + 1) is < 0.9999 and var ratio)
            {
                Real<T> tail = term * (1 / (1 - ratio));
                if ((below[0] + (k + 1)).Sign > 0 || EndsFirst(above, below))
                {
                    return sum.Widen(tail);
                }

                // The distance of b1 from the integers is at least |sin(π b1)|/π.
                closeness ??= 7 / below[0].Plain.SinPi();
                if ((tail *= closeness.Value).Size < largest - bits + 16)
                {
                    return sum.Widen(tail);
                }
            }
        }

        return sum + Real<T>.Unknown;
    }

    /// <summary>The same over Γ(b1), which has no poles in b1.</summary>
    public static Real<T> Regularised(ReadOnlySpan<Real<T>> above, ReadOnlySpan<Real<T>> below, Real<T> z)
    {
        if (!(below[0].Estimate > -MostTerms(z)))
        {
            return Real<T>.Unknown;
        }

        // The terms in which b1 + k may vanish are multiplied by the later such factors, in place of being divided by their own.
        Real<T> head = 0,
            term = 1;
        int start = 0;
        for (; below[0].Estimate + start < 0.5; start++)
        {
            SeriesAllowance.Spend(1, z, start);
            head = (head + term) * (below[0] + start);
            term *= Product(z, above, start) / Product(1, below.Slice(1), start);
        }

        return (head + (term * Sum(above, below, z, start))) * (below[0] + start).ReciprocalGamma();
    }

    /// <summary>g(s)/sin(πs), for an analytic g that vanishes at the integer nearest to s.</summary>
    public static Real<T> OverSine(Real<T> s, Func<Real<T>, Real<T>> g)
    {
        double whole = Math.Round(s.Estimate);
        Real<T> distance = s - whole;
        if (distance.Sign != 0 && distance.Size > -s.Bits / 2)
        {
            return g(s) / s.SinPi();
        }

        // By Cauchy's mean value theorem it is the quotient of the derivatives somewhere between s and that integer.
        Real<T> between = s.Constant(whole).Widen(distance);
        return g(between.Varying()).Slope / (s.Pi * between.CosPi());
    }

    /// <summary>
    /// The function that has the divergent series Σ (p)_k (q)_k / (k! z^k), if that series is the better method. It is the real part of
    /// w^p U(p, p - q + 1, w) at w = -z.
    /// </summary>
    /// <param name="p">The first parameter.</param>
    /// <param name="q">The second.</param>
    /// <param name="z">The large variable, of either sign.</param>
    /// <param name="loss">The bits that the convergent series would cancel.</param>
    public static Real<T>? Divergent(Real<T> p, Real<T> q, Real<T> z, double loss) => Divergent(p, q, z, loss, isImaginary: false)?.Re;

    /// <summary>Both parts of the same function, with -iz for z: the series is Σ (p)_k (q)_k (i/z)^k / k!.</summary>
    public static (Real<T> Re, Real<T> Im)? Oscillating(Real<T> p, Real<T> q, Real<T> z, double loss) => Divergent(p, q, z, loss, isImaginary: true);

    /// <summary>
    /// A solution of y'' = p y' + q y on an interval, from its value and its slope at the midpoint, since a series that cancels
    /// would magnify the width. With w^2 at least |q|, the norm w|y| + |y'| grows no faster than exp((w + |p|)t), and it bounds y'.
    /// </summary>
    public static Real<T> FromMiddle(Real<T> x, Func<Real<T>, Real<T>> value, Func<Real<T>, Real<T>> slope, Real<T> p, Real<T> w)
    {
        if (x.IsExact || !x.CanExtend)
        {
            return value(x);
        }

        Real<T> y = value(x.Middle);
        return y.Widen(x.Spread * ((w * y.Abs()) + slope(x.Middle).Abs()) * ((w + p.Abs()) * x.Spread).Exp());
    }

    /// <summary>The zero of a function, by Newton's method from a start at which that converges. An interval step at the end proves it.</summary>
    public static Real<T> Solve(Func<Real<T>, Real<T>> f, Func<Real<T>, Real<T>> slope, Real<T> start)
    {
        // Each step doubles the bits, so 40 leave room for a poor start at any precision.
        Real<T> y = start.Middle;
        for (int count = 0; count < 40 && y.IsFinite; count++)
        {
            Real<T> residual = f(y),
                step = residual / slope(y);
            if (step.Sign == 0 || step.Size < y.Size - y.Bits + 4)
            {
                Real<T> reach = Real<T>.PowerOfTwo(step.Size + 1);
                step = residual / slope(y.Widen(reach));
                return step.IsZero || (reach - step.Abs()).Sign > 0 ? y - step : Real<T>.Unknown;
            }

            y = (y - step).Middle;
        }

        return Real<T>.Unknown;
    }

    /// <summary>
    /// A value by its series, or by an integral or a recurrence. That goes first if the size of the parameters makes it the cheaper one;
    /// the other is tried if the first is not sharp, unless it is far dearer than more bits would be.
    /// </summary>
    private static Real<T> SeriesOrIntegral(Real<T> x, double size, Func<Real<T>> series, Func<Real<T>>? integral)
    {
        bool isLarge = integral is not null && IsLarge(x, size);
        Real<T> first = isLarge ? integral!() : series();
        bool isBest = x.CanExtend ? isLarge || !IsLarge(x, 2 * size) : size > MostTerms(x) && first.Sign != 0;
        if (integral is null || IsSharp(first, x) || (first.IsFinite && isBest))
        {
            return first;
        }

        Real<T> second = isLarge ? series() : integral();
        return !first.IsFinite || (second.IsFinite && second.Spread.Size < first.Spread.Size) ? second : first;
    }

    /// <summary>
    /// Whether a series or a recurrence of this length costs more than an integral: about ten steps, in balls with a term for each bit.
    /// </summary>
    private static bool IsLarge(Real<T> x, double length) =>
        length > (x.Bits > SlopeStep.MostBits ? 2000 + (20.0 * x.Bits) : Math.Max(1000, 10.0 * x.Bits));

    /// <summary>Past this many terms a double-double or a rough ball takes milliseconds, and a ball seconds.</summary>
    private static int MostTerms(Real<T> x) =>
        x.CanExtend ? 50_000 + (8 * Math.Min(x.Bits, 1 << 20))
        : typeof(T) == typeof(Wide) ? 12_000
        : 600;

    /// <summary>Whether to start a method that cancels. More bits are wasted on an argument that is not known to within 1.</summary>
    private static bool CanAfford(Real<T> x, double loss) => loss < (x.CanExtend && x.Spread.Size <= 0 ? MostLoss + (4.0 * x.Bits) : x.Bits);

    /// <summary>An infinity of the given sign in double-doubles, and no number in balls.</summary>
    private static Real<T> Infinite(int sign) => (Real<T>)sign / 0;

    private static bool Ends(ReadOnlySpan<Real<T>> above, int terms) =>
        Array.Exists(above.ToArray(), parameter => parameter.IsPoleOfGamma && parameter.Bound < terms);

    /// <summary>Whether a1 ends the series before b1 + k reaches zero. Until then (a1 + k)/(b1 + k) does not rise.</summary>
    private static bool EndsFirst(ReadOnlySpan<Real<T>> above, ReadOnlySpan<Real<T>> below) =>
        above.Length > 0 && above[0].IsPoleOfGamma && above[0] - below[0] is { Sign: > 0 } or { IsZero: true };

    private static Real<T> Product(Real<T> first, ReadOnlySpan<Real<T>> shifts, in Real<T> index)
    {
        foreach (ref readonly Real<T> shift in shifts)
        {
            first *= shift + index;
        }

        return first;
    }

    /// <summary>
    /// Bounds the ratio of each term to the last, from the k-th on. Once b + k is positive, |a + k|/(b + k) stays below the larger of
    /// 1 and its present value. A derivative adds to a bound, since the sum of the two sizes is submultiplicative. While b1 + k is far
    /// below zero the bound holds in the mean, as <see cref="NegativeDivisor"/> says.
    /// </summary>
    private static double LaterRatios(ReadOnlySpan<Real<T>> above, ReadOnlySpan<Real<T>> below, Real<T> z, int k)
    {
        // Any a may be paired with any b. A large b gains most if it has none.
        bool isAhead = (below[0] + k).Sign < 0 && below[0].Slope.IsZero, ends = isAhead && EndsFirst(above, below);
        bool isNegative = isAhead && !ends && (below[0] + k).Least > 8;
        int unpaired = isNegative && above.Length < below.Length ? 1 : 0;
        double ratio = 1.000001 * (z.Bound + z.Slope.Bound) * (isNegative ? NegativeDivisor : 1);
        for (int i = 0; i < below.Length; i++)
        {
            Real<T> divisor = below[i] + k;
            double least = divisor.Least;
            if ((divisor.Sign <= 0 && !((isNegative || ends) && i == 0)) || !(least > 0))
            {
                return 1;
            }

            Real<T>? partner = i >= unpaired && i - unpaired < above.Length ? above[i - unpaired] + k : (Real<T>?)null;
            double factor = partner is { } dividend ? Math.Max(ends && i == 0 ? 0 : 1, dividend.Bound / least) : 1 / least;
            ratio *= factor + (((partner?.Slope.Bound ?? 0) + (divisor.Slope.Bound * factor)) / least);
        }

        return ratio;
    }

    private static (Real<T> Re, Real<T> Im)? Divergent(Real<T> p, Real<T> q, Real<T> z, double loss, bool isImaginary)
    {
        bool isHankel = (p + q - 1).IsZero && (isImaginary || z.Sign < 0);
        if (Truncation(p, q, z, loss, isHankel) is not var (count, excess, peak))
        {
            return null;
        }

        (p, q, z) = (p.Extended(2 * peak), q.Extended(2 * peak), z.Extended(2 * peak));
        (Real<T> re, Real<T> im, Real<T> term) = (0, 0, 1);
        double widest = Math.Max(p.Bound, q.Bound);
        for (int k = 0; k < count; k++)
        {
            SeriesAllowance.Spend(1, z, widest);
            bool isOdd = isImaginary && k % 2 == 1;
            (re, im) = isOdd ? (re, im + term) : (re + term, im);
            term *= (p + k) * (q + k) / (z * (isOdd ? -k - 1 : k + 1));
        }

        Real<T> error = term * Real<T>.PowerOfTwo(excess);
        return (re.Widen(error), im.Widen(error));
    }

    /// <summary>
    /// Where to cut a divergent series; null if the convergent one would be more accurate, or far cheaper. The remainder is at most
    /// 2^Excess times the first term left out, and no term is above 2^Peak. Only operations that IEEE 754 fixes decide this.
    /// </summary>
    private static (int Count, double Excess, double Peak)? Truncation(Real<T> p, Real<T> q, Real<T> z, double loss, bool isHankel)
    {
        // The least term is about exp(-|z|). A double-double may give away 12 bits, or what the other method would.
        double size = z.Least,
            needed = z.CanExtend ? z.Bits : z.Bits - Math.Max(12, loss);
        if (!(size * BitsOfE > needed && size > 8) || (1 - p - q).Bound / size is not (<= 0.25 and var sigma))
        {
            return null;
        }

        // Olver's bound (DLMF 13.7(ii)) with σ <= 1/4: in every sector the remainder after n terms is at most
        // 4(n + 1)(1 + σ^2)^n exp(3(|2pq - p - q + 1| + 1.1)/|z|) times the first term left out.
        double olver = 3 + (3 * BitsOfE * (((2 * p * q) - p - q + 1).Bound + 1.1) / size);
        (double a, double b, double widest) = (p.Estimate, q.Estimate, Math.Max(p.Bound, q.Bound));
        (int Count, double Excess, double Error) best = (0, 0, double.PositiveInfinity);
        (double mantissa, double exponent, double peak) = (1, 0, 0);
        for (int n = 1; n < MostTerms(z); n++)
        {
            double ratio = Math.Abs((a + n - 1) / n * ((b + n - 1) / size));
            if (!(ratio < 1e300) || (ratio > 1 && n > widest + 3))
            {
                break;
            }

            int shift = Wide.Binade(mantissa *= Math.Max(ratio, 1e-300));
            (mantissa, exponent) = (Wide.Scale(mantissa, -shift), exponent + shift);
            peak = Math.Max(peak, exponent);

            // Past the order, each of Hankel's real series is within its first term left out.
            double excess = isHankel && n >= widest + 2
                ? Wide.Binade(1 + ((widest + n) / (n + 1) * ((widest + n) / size))) + 2
                : Math.Ceiling(olver + Wide.Binade(n + 1) + (BitsOfE * n * sigma * sigma));
            best = exponent + excess < best.Error ? (n, excess, exponent + excess) : best;
            if (best.Error < -z.Bits - (z.CanExtend ? 2 * peak : 0))
            {
                break;
            }
        }

        bool isCheap = z.CanExtend ? peak <= Math.Max(loss, size / 8) + 12 && CanAfford(z, 2 * peak) : z.Bits - peak >= needed;
        return isCheap && -best.Error >= needed ? (best.Count, best.Excess, peak) : null;
    }
}
