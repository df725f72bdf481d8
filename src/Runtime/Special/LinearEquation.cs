namespace TransseriesDsl.CompilerServices;

/// <summary>A solution of an equation of the second order at one point.</summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal readonly struct SolutionState<T>(Rectangle<T> value, Rectangle<T> slope)
    where T : struct, IArithmetic<T>
{
    public Rectangle<T> Value { get; } = value;

    public Rectangle<T> Slope { get; } = slope;

    public static SolutionState<T> operator +(SolutionState<T> a, SolutionState<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    public static SolutionState<T> operator *(Rectangle<T> factor, SolutionState<T> a) => new(factor * a.Value, factor * a.Slope);

    /// <summary>The state after some linear maps, each given by its images of a unit value and of a unit slope.</summary>
    public SolutionState<T> After(int count, Func<int, (SolutionState<T>, SolutionState<T>)> step) =>
        count == 0 ? this : Under(Product(step, 0, count));

    /// <summary>Intervals widen by a factor with each rotation. In a balanced product that happens log(n) times, not n times.</summary>
    private static (SolutionState<T>, SolutionState<T>) Product(Func<int, (SolutionState<T>, SolutionState<T>)> step, int first, int count)
    {
        if (count == 1)
        {
            return step(first);
        }

        (SolutionState<T> ofValue, SolutionState<T> ofSlope) = Product(step, first, count / 2);
        (SolutionState<T>, SolutionState<T>) later = Product(step, first + (count / 2), count - (count / 2));
        return (ofValue.Under(later), ofSlope.Under(later));
    }

    private SolutionState<T> Under((SolutionState<T> OfValue, SolutionState<T> OfSlope) map) => (Value * map.OfValue) + (Slope * map.OfSlope);
}

/// <summary>The equation A y'' + B y' + C y = 0 with polynomial coefficients: its local forms, and the continuation of its solutions.</summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
/// <param name="polynomials">A, B and C, from the constant term up.</param>
/// <param name="precision">A number with the working precision.</param>
internal sealed class LinearEquation<T>(Rectangle<T>[][] polynomials, Real<T> precision)
    where T : struct, IArithmetic<T>
{
    /// <summary>A step goes this far towards a singular point at most, so that each term gains over a bit.</summary>
    private const double StepMargin = 0.6;

    /// <summary>Such a step takes some ten microseconds, and a few lead through a binade.</summary>
    private const int MostQuickSteps = 300;

    /// <summary>No step is shorter beside the way than products of the ranges of doubles allow.</summary>
    private const int MostHalvings = 4400;

    private readonly int length = polynomials.Max(static polynomial => polynomial.Length) + 2;

    /// <summary>The rate up to which a series cancels by less than 30% of the bits.</summary>
    public double SafeRate => precision.Bits / 5.0;

    /// <summary>The bits of an integral that count. A double-double keeps a double and 19 bits.</summary>
    public double KeptBits => precision.CanExtend ? precision.Bits * 0.7 : 72;

    /// <summary>Past this many terms in all, double-doubles take milliseconds and balls seconds.</summary>
    public int MostTerms => precision.CanExtend ? 100_000 + (200 * Math.Min(precision.Bits, 1 << 16)) : 10_000;

    /// <summary>A step takes about as many terms as there are bits, for each of two solutions.</summary>
    private int MostSteps => MostTerms / (2 * precision.Bits);

    private bool IsQuick => precision.Bits <= SlopeStep.MostBits;

    public bool IsSingularAt(int point) => At(polynomials[0], point).Re.Sign == 0;

    /// <summary>The coefficients of θ², θ and 1 as polynomials in t, where x = centre + side·t.</summary>
    public Rectangle<T>[][] Around(Rectangle<T> centre, int side)
    {
        Rectangle<T>[][] local = [new Rectangle<T>[length], new Rectangle<T>[length], new Rectangle<T>[length]];
        for (int order = 0; order < 3; order++)
        {
            Rectangle<T>[] shifted = Shifted(polynomials[order], centre);
            for (int j = 0; j < shifted.Length; j++)
            {
                // t² y'' = θ²y - θy, and t y' = θy.
                local[order][j + order] = side < 0 && (j + order) % 2 == 1 ? -shifted[j] : shifted[j];
            }
        }

        for (int j = 0; j < length; j++)
        {
            local[1][j] -= local[0][j];
        }

        return local;
    }

    /// <summary>The same where x = side/t^root.</summary>
    public Rectangle<T>[][] AroundInfinity(int side, int root)
    {
        Rectangle<T>[][] near = Around(default, side);
        Rectangle<T>[][] far = [new Rectangle<T>[root * length], new Rectangle<T>[root * length], new Rectangle<T>[root * length]];
        for (int j = 0; j < length; j++)
        {
            int place = root * (length - 1 - j);
            (far[0][place], far[1][place], far[2][place]) = (near[0][j], near[1][j] * -root, near[2][j] * (root * root));
        }

        return far;
    }

    /// <summary>The solution at the end of a straight path between exact, ordinary points; null if the path is too long or too narrow.</summary>
    public SolutionState<T>? Continue(SolutionState<T> start, Rectangle<T> from, Rectangle<T> to)
    {
        List<(SolutionState<T>, SolutionState<T>)> steps = [];
        for (int halvings = 0; !(to - from).IsZero; halvings = Math.Max(0, halvings - 2))
        {
            // Far from any singular point the steps will not grow.
            Rectangle<T>[][] local = Around(from, 1);
            if (Step(local, from, to, SafeRate, ref halvings) is not var (next, even, odd)
                || steps.Count == MostSteps
                || (even.Margin > 0.99 && Wide.Scale(1, halvings) > 2.0 * MostSteps)
                || even.Sum(1, default, allowsLogarithm: false, precision.Bits, MostTerms) is not { } u)
            {
                return null;
            }

            steps.Add((new(u.U, u.ThetaU / (next - from)), odd));
            from = next;
        }

        return start.After(steps.Count, k => steps[k]);
    }

    /// <summary>For an equation without C: the integral of the slope that starts at 1, along a line on which it falls.</summary>
    /// <param name="from">The exact start.</param>
    /// <param name="to">An exact point that gives the direction, and is not passed.</param>
    /// <param name="width">About the binary logarithm of the first step.</param>
    /// <param name="rest">From a point, the slope there and the integral so far, the rest of the integral, or null to go on.</param>
    public Rectangle<T>? Descend(Rectangle<T> from, Rectangle<T> to, double width, Func<Rectangle<T>, Rectangle<T>, Rectangle<T>, Rectangle<T>?> rest)
    {
        (Rectangle<T> sum, Rectangle<T> height) = (default, 1);
        int halvings = IsQuick ? 0 : (int)Math.Max(0, Math.Min(2000, (to - from).Size - width - 4));
        for (int count = 0; count < (precision.CanExtend ? MostSteps : MostQuickSteps) && sum.IsFinite; count++, halvings = Math.Max(0, halvings - 2))
        {
            if (rest(from, height, sum) is { } last)
            {
                return sum + last;
            }

            // A step may cancel by more, the further the slope has fallen.
            double fallen = Math.Max(0, Math.Min(SafeRate, -height.Size / 2));
            int terms = IsQuick ? precision.Bits / 2 : 2 * precision.Bits;
            SeriesAllowance.Spend(terms, precision, polynomials[1].Max(static coefficient => coefficient.Bound));
            (Rectangle<T> End, SolutionState<T> Odd)? step = (to - from).IsZero ? null
                : IsQuick ? QuickStep(from, to, (SafeRate / 2) + fallen, ref halvings)
                : Step(Around(from, 1), from, to, SafeRate + fallen, ref halvings) is var (end, _, solution) ? (end, solution)
                : null;
            if (step is not var (next, odd))
            {
                break;
            }

            (sum, height, from) = (sum + (height * odd.Value), height * odd.Slope, next);
        }

        return null;
    }

    /// <summary>
    /// For an equation without C, in its local form: the solution that is distance^exponent times a power series, over its slope.
    /// Null unless that series is short and cancels little.
    /// </summary>
    public Rectangle<T>? PrimitiveOverSlope(Rectangle<T>[][] form, Real<T> exponent, Rectangle<T> distance) =>
        LocalEquation<T>.Of(form, exponent, default, 0, distance) is { Rank: 0, Margin: > 0.4 } local && local.Rate <= SafeRate
            && local.Sum(1, default, allowsLogarithm: false, precision.Bits, MostTerms) is { } series
                ? distance * series.U / ((exponent * series.U) + series.ThetaU)
                : (Rectangle<T>?)null;

    /// <summary>Whether a tail may be left out.</summary>
    public bool IsNegligible(Real<T> tail, Real<T> sum) => tail.IsFinite && tail.Size < sum.Size - KeptBits;

    /// <summary>
    /// The solution on a rectangle, from that at its midpoint. With w² at least |C/A|, the norm w|y| + |y'| grows at the rate w + |B/A|
    /// at most, and along the real line only the real part of B/A counts (Grönwall's inequality).
    /// </summary>
    public SolutionState<T> Widened(SolutionState<T> middle, Rectangle<T> x)
    {
        Rectangle<T> lead = At(polynomials[0], x), p = At(polynomials[1], x) / lead, q = At(polynomials[2], x) / lead;
        Real<T> radius = new Rectangle<T>(x.Re.Spread, x.Im.Spread).Reach, w = Real<T>.PowerOfTwo(Math.Ceiling(q.Size / 2));
        Real<T> norm = (w.Value.IsZero ? default : w * middle.Value.Reach) + middle.Slope.Reach;
        Real<T> error = radius * norm * ((w + (x.IsReal ? p.Re.Abs() : p.Reach)) * radius).Exp();
        return new(middle.Value.Widen(error, isReal: false), middle.Slope.Widen(error * (w + p.Reach), isReal: false));
    }

    /// <summary>
    /// The longest step within a rate that is the rest of the way over a power of 2: its end, the equation of the solution that
    /// starts with the value 1, and the solution that starts with the slope 1.
    /// </summary>
    private (Rectangle<T> End, LocalEquation<T> Even, SolutionState<T> Odd)? Step(
        Rectangle<T>[][] local, Rectangle<T> from, Rectangle<T> to, double rate, ref int halvings)
    {
        for (; halvings < MostHalvings; halvings++)
        {
            Rectangle<T> next = halvings == 0 ? to : (from + ((to - from) * Real<T>.PowerOfTwo(-halvings))).Middle, h = next - from;
            if (h.IsZero || LocalEquation<T>.Of(local, default, default, 0, h) is not { Rank: 0 } even)
            {
                break;
            }

            if (even.Margin >= StepMargin && even.Rate <= rate)
            {
                return LocalEquation<T>.Of(local, 1, default, 0, h)?.Sum(1, default, allowsLogarithm: false, precision.Bits, MostTerms) is { } v
                    ? (next, even, new(v.U * h, v.U + v.ThetaU))
                    : null;
            }
        }

        return null;
    }

    /// <summary>The same for an equation without C, with a cubic A and a quadratic B at most.</summary>
    private (Rectangle<T> End, SolutionState<T> Odd)? QuickStep(Rectangle<T> from, Rectangle<T> to, double rate, ref int halvings)
    {
        (Rectangle<T>[] lead, Rectangle<T>[] drift) = (Shifted(polynomials[0], from), Shifted(polynomials[1], from));
        (Rectangle<T>[] a, Rectangle<T>[] b, Rectangle<T> inverse) = (new Rectangle<T>[3], new Rectangle<T>[3], 1 / lead[0]);
        while (halvings < MostHalvings && inverse.IsFinite)
        {
            Rectangle<T> next = halvings == 0 ? to : (from + ((to - from) * Real<T>.PowerOfTwo(-halvings))).Middle, h = next - from, power = inverse;
            double excess = 1;
            for (int j = 0; j < 3; j++)
            {
                power *= h;
                (a[j], b[j]) = (j + 1 < lead.Length ? lead[j + 1] * power : default, -drift[j] * power);
                excess = Math.Max(excess, Math.Floor(Math.Max(a[j].Size, b[j].Size - 5) / (j + 1)));
            }

            if (h.IsZero || excess > MostHalvings)
            {
                break;
            }

            if (a.Sum(static term => term.Bound) < 0.5 && b.Sum(static term => term.Bound) <= rate)
            {
                (Rectangle<T> slope, Rectangle<T> integral) = precision.CanExtend && a is Rectangle<Enclosure>[] inBalls
                    ? ((Rectangle<T>, Rectangle<T>))(object)SlopeStep.Take(inBalls, (Rectangle<Enclosure>[])(object)b, precision.Bits)
                    : SlopeStep.Take(a, b);
                return (next, new(integral * h, slope));
            }

            halvings += (int)excess;
        }

        return null;
    }

    private static Rectangle<T>[] Shifted(Rectangle<T>[] polynomial, Rectangle<T> centre)
    {
        Rectangle<T>[] shifted = [.. polynomial];
        for (int j = 0; j < shifted.Length; j++)
        {
            for (int i = shifted.Length - 2; i >= j; i--)
            {
                shifted[i] += shifted[i + 1] * centre;
            }
        }

        return shifted;
    }

    private static Rectangle<T> At(Rectangle<T>[] polynomial, Rectangle<T> x)
    {
        Rectangle<T> sum = default;
        for (int j = polynomial.Length - 1; j >= 0; j--)
        {
            sum = (sum * x) + polynomial[j];
        }

        return sum;
    }
}
