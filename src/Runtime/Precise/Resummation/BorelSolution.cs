using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>
/// The Borel sum of the series that solves a <see cref="NormalEquation"/>, on the real axis; the median sum if that is a Stokes line.
/// <see cref="FormalSolution"/> encloses a lateral sum far out on a ray, and <see cref="ModalFlow"/> brings it to the axis and inwards.
/// The plan, in doubles, only aims at the precision: every error is bounded in balls.
/// </summary>
internal sealed class BorelSolution
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>For the powers of t that the plan leaves out of the growth of errors.</summary>
    private const int GuardBits = 32;

    /// <summary>The search for the far zone uses up to so many terms for each power of t.</summary>
    private const int ScoutingTerms = 24;

    /// <summary>It goes out by a quarter so often, which is a factor of 10^29.</summary>
    private const int ScoutingRounds = 300;

    /// <summary>A method must keep this part of the exponent that it starts with; else the precision would be 64 times that of the result.</summary>
    private const double LeastYield = 1.0 / 64;

    private const int Directions = 8;

    private readonly Func<int, NormalEquation> equationAt;
    private readonly NormalEquation rough;
    private readonly int bits;
    private readonly Work work;

    // The way in: where it stands, and the least time that its precision was planned for.
    private ModalFlow? flow;
    private ModalState? state;
    private Complex position;
    private double lowest;
    private bool isAtEnd;

    private double? zone;
    private FormalSolution? farSeries;

    /// <param name="equationAt">The equation, at a precision.</param>
    /// <param name="bits">The precision of the results.</param>
    /// <param name="work">The budget.</param>
    /// <exception cref="TransseriesException">The characteristic roots put the sum out of reach.</exception>
    public BorelSolution(Func<int, NormalEquation> equationAt, int bits, Work work)
    {
        (this.equationAt, this.bits, this.work) = (equationAt, bits, work);
        rough = equationAt(Modes.Bits);
        Spectrum = new Spectrum(rough);
        if (IsBent && !((2 * Spectrum.StokesDecay) - Spectrum.FastestDecay > LeastYield * Spectrum.FastestDecay))
        {
            throw NormalEquation.OutOfReach(
                "it is not linear, and on its Stokes line one solution of the linearised equation falls twice as fast as another, or more"
            );
        }

        if (double.IsInfinity(Rays.Min(ray => Radius(ray, 1, 1))))
        {
            throw NormalEquation.OutOfReach(
                "on every way in from infinity, a solution of the linearised equation grows about as fast as the series converges, or faster"
            );
        }
    }

    public Spectrum Spectrum { get; }

    /// <summary>A time from which on the sum is proved to exist near the axis, and the median to lie near its real part.</summary>
    public double FarZone => zone ??= SearchZone();

    /// <summary>Whether later calls go further in, so that the first should prepare for the whole way.</summary>
    public bool IsFollowed { get; init; }

    /// <summary>Whether the caller has no bits to spare, and would have to come back if the plan fell short.</summary>
    public bool IsFrugal { get; init; }

    /// <summary>On the way in, a linear equation loses some ten bits more than is planned, and a non-linear one up to 40% of them.</summary>
    private int Goal => bits + (!IsFrugal ? GuardBits : rough.IsLinear ? 12 : 3 * bits / 4);

    /// <summary>Whether the median sum differs from the real part of a lateral one.</summary>
    private bool IsBent => Spectrum.StokesDecay is not null && !rough.IsLinear;

    /// <summary>Directions with the same sum as those just above the real axis, up to a right angle. None is near a Stokes line.</summary>
    private IEnumerable<Complex> Rays =>
        Enumerable.Range(0, Directions + 1).Skip(Spectrum.StokesDecay is null ? 0 : 2)
            .Select(k => Ray(Math.Min(1, 0.75 * Spectrum.Opening) * k / Directions));

    /// <summary>The direction of a half plane that holds the far real axis, and the way to it from any of the rays.</summary>
    private ComplexBall Axis => ComplexBall.From(Spectrum.StokesDecay is null ? 1 : Ray(Math.Min(0.42, 0.5 * Spectrum.Opening)), Modes.Bits);

    /// <summary>The value where the time or a coefficient is not finite; null where all are.</summary>
    public static Ball? Obstacle(Ball time, NormalEquation equation) =>
        equation.Terms.Select(term => term.Coefficient).Concat(equation.DistinctRoots).Append(time)
            .Where(ball => !ball.IsFinite).ToArray() is [var first, ..] all
            ? all.Aggregate(first, Ball.Worse)
            : (Ball?)null;

    /// <summary>
    /// w and its derivatives at a time. Where that is too small for this method, they are those at a larger time, from which an ordinary
    /// integration goes on. Null if the precision does not suffice.
    /// </summary>
    public (Ball Time, Ball[] Values, bool IsThere)? Reach(Ball time)
    {
        double wanted = Math.Max(0, time.ToDouble());
        if (Spectrum.Roots.Length == 0)
        {
            return Converged(time);
        }

        if (wanted >= FarZone && wanted * Spectrum.Least * Axis.Re.ToDouble() > Goal * Ln2 && Direct(time, out _) is { } direct)
        {
            return (time, direct, true);
        }

        if ((state is null || wanted > position.Real || wanted < lowest) && !Start(wanted))
        {
            return null;
        }

        // Below this, the modes turn or grow by little on the rest of the way.
        double last = Math.Max(wanted, Math.Min(position.Real, 2 / Spectrum.Largest));
        isAtEnd = isAtEnd || !flow!.Move(ref state!, ref position, last);
        return position == wanted && flow!.Step(state!, position, time) is { } there
            ? (time, Enclosures(there), true)
            : (Ball.From(position.Real, Math.Max(bits, Modes.Bits)), Enclosures(state!), false);
    }

    /// <summary>
    /// A truncation of the series, and its errors at a time where it has half of the bits; null if none is found. At later times the errors
    /// fall like the first power of s that is left out, since each factor of their bound does.
    /// </summary>
    /// <param name="terms">How many more terms it has than the proof needs.</param>
    public (double Time, Ball[][] Coefficients, Magnitude[] Errors)? Truncation(int terms)
    {
        var series = new FormalSolution(equationAt(Padded(bits)), Spectrum, Padded(bits), work);
        double time = FarZone;
        for (int round = 0; round < ScoutingRounds; round++, time *= 1.25)
        {
            if (series.Bound(Ball.From(time, Modes.Bits), Axis, terms, int.MaxValue / 2) is not { } bound
                || bound.Errors[0] > bound.Tube[0].Scale(-bits / 2))
            {
                continue;
            }

            // The truncation is real, so a lateral sum has an imaginary part no larger than its error.
            var exact = new ModalState(Spectrum.All, new ComplexBall[rough.Order], default);
            Magnitude[]? errors = IsBent
                ? Median(exact, Spectrum.All.Norm(bound.Errors), bound) is { } median ? [.. Enclosures(median).Select(error => error.Bound)] : null
                : bound.Errors;
            if (errors is not null)
            {
                return (time, series.Coefficients, errors);
            }
        }

        return null;
    }

    /// <summary>The direction whose half angle has this tangent.</summary>
    private static Complex Ray(double slope) => new Complex(1 - (slope * slope), 2 * slope) * (1 / (1 + (slope * slope)));

    /// <summary>The least term of the series at a time has about this index.</summary>
    private int BestTerms(double time, double most) => (int)(rough.Root * Math.Min(most, Spectrum.Least * time));

    private HalfPlaneBound? Scout(FormalSolution series, Ball time) =>
        series.Bound(time, Axis, BestTerms(Axis.Re.ToDouble() * time.ToDouble(), ScoutingTerms), ScoutingTerms);

    private double SearchZone()
    {
        var series = new FormalSolution(rough, Spectrum, Modes.Bits, work);
        double time = 1 / Spectrum.Least;
        for (int round = 0; round < ScoutingRounds; round++, time *= 1.25)
        {
            if (Scout(series, Ball.From(time, Modes.Bits)) is { } bound && (!IsBent || MedianRoom(bound) is not null))
            {
                return time;
            }
        }

        throw NormalEquation.OutOfReach("no distance was found at which its series is proved to be near a solution");
    }

    /// <summary>Without exponential modes the series converges, so it serves as far in as its terms fall quickly.</summary>
    private (Ball Time, Ball[] Values, bool IsThere)? Converged(Ball time)
    {
        double start = FarZone;
        for (int round = 0; round < ScoutingRounds; round++, start *= 2)
        {
            bool isThere = time.ToDouble() >= start;
            Ball at = isThere ? time : Ball.From(start, Math.Max(bits, Modes.Bits));
            if (Direct(at, out bool isAccurate) is { } values && isAccurate)
            {
                zone = start;
                return (at, values, isThere);
            }

            start = Math.Max(start, time.ToDouble());
        }

        return null;
    }

    private Ball[]? Direct(Ball time, out bool isAccurate)
    {
        int precision = Padded(Goal);
        FormalSolution series = farSeries ??= new FormalSolution(equationAt(precision), Spectrum, precision, work);
        HalfPlaneBound? bound =
            series.Bound(time, Axis, Spectrum.Roots.Length == 0 ? bits : BestTerms(Axis.Re.ToDouble() * time.ToDouble(), 2 * bits), bits);
        isAccurate = bound is { IsAccurate: true };
        if (bound is null || !IsBent)
        {
            return bound is null ? null : [.. series.At(time).Select((value, k) => value.Re.Widen(bound.Errors[k].ToBall()))];
        }

        return Median(new ModalState(Spectrum.All, series.At(time), default), Spectrum.All.Norm(bound.Errors), bound) is { } median
            ? Enclosures(median)
            : null;
    }

    /// <summary>The balls of a recurrence with d exponential modes widen by up to 1.44 d for each term, against a gain of e for each term.</summary>
    private int Padded(int precision) => precision + (precision * Math.Max(0, rough.Order - rough.Zeros - 2) / 3);

    /// <summary>
    /// The distance on a ray from which the series, with an error of exp(-Least |t|), arrives at a time with one of exp(-exponent).
    /// For a non-linear equation the way must lie in the half plane of the axis, where the sum is known to have no singularity.
    /// </summary>
    private double Radius(Complex ray, double time, double exponent) =>
        Spectrum.Rates.Select(rate =>
                Spectrum.Least + (rate * ray).Real is var yield && yield > LeastYield * Spectrum.Least
                    ? (exponent + (rate.Real * time)) / yield
                    : double.PositiveInfinity)
            .Append(rough.IsLinear || IsBent ? time : time / ray.Real)
            .Max();

    /// <summary>
    /// Where to meet the axis, the ray to come from, the distance on it, and the precision there, for an error of 2^-goal at the end.
    /// </summary>
    private (double Time, Complex Ray, double Radius, int Bits) Plan(double wanted, double goal)
    {
        double decay = Spectrum.FastestDecay,
            median = IsBent ? ((goal * Ln2) - (decay * lowest)) / ((2 * Spectrum.StokesDecay!.Value) - decay) : 0,
            time = Math.Max(Math.Max(wanted, FarZone), median),
            exponent = (goal * Ln2) + (decay * (time - lowest));
        Complex ray = Rays.OrderBy(direction => Radius(direction, time, exponent)).First();
        double radius = Radius(ray, time, exponent),
            needed = Math.Max(exponent, exponent + Spectrum.Rates.Max(rate => (rate * (time - (radius * ray))).Real)) / Ln2;
        work.Spend((long)Math.Min(1e15, needed * needed / 1024));
        return (time, ray, radius, (int)needed + GuardBits);
    }

    /// <summary>Brings the sum to a point of the real axis, no nearer than a time.</summary>
    private bool Start(double wanted)
    {
        (state, isAtEnd, lowest) = (null, false, IsFollowed ? 0 : wanted);
        (double time, Complex ray, double radius, int precision) = Plan(wanted, Goal);
        NormalEquation equation = equationAt(Padded(precision));

        // A parameter has only the digits of the result. The plan then aims lower, and the caller comes back with more.
        long known = equation.Terms.Where(term => term.Coefficient.Sign != 0).Min(term => term.Coefficient.AccurateBits);
        if (known < precision - GuardBits)
        {
            (time, ray, radius, precision) = Plan(wanted, Goal * (double)Math.Max(0, known) / precision);
        }

        var series = new FormalSolution(equation, Spectrum, Padded(precision), work);
        HalfPlaneBound? bound = null;
        for (int round = 0; round < Directions && bound is null; round++, radius *= 1.5)
        {
            position = radius * ray;
            ComplexBall start = ComplexBall.From(position, Modes.Bits);
            bound = series.Bound(start, start, BestTerms(radius, 4 * precision), precision);
        }

        if (bound is null)
        {
            return false;
        }

        var lateral = new ModalState(Spectrum.All, series.At(ComplexBall.From(position, precision)), Spectrum.All.Norm(bound.Errors));
        flow = new ModalFlow(equation, Spectrum, precision, work);
        if (!flow.Move(ref lateral, ref position, time))
        {
            return false;
        }

        state = IsBent
            ? Median(lateral, default, Scout(new(rough, Spectrum, Modes.Bits, work), Ball.From(time, Modes.Bits)))
            : RealPart(lateral, default);
        return state is not null;
    }

    /// <summary>
    /// The conjugate of an error has another norm if the rates are not in conjugate pairs, so the error passes through the derivatives.
    /// </summary>
    private ModalState RealPart(ModalState lateral, Magnitude more) =>
        new(Spectrum.All, [.. lateral.Values.Select(value => (ComplexBall)value.Re)], Conjugated(lateral.Error) + more);

    private Magnitude Conjugated(Magnitude error) =>
        Spectrum.All.Norm([.. Enumerable.Range(0, rough.Order).Select(k => Spectrum.All.Gain(k) * error)]);

    private Ball[] Enclosures(ModalState real) =>
        [.. real.Values.Select((value, k) => value.Re.Widen((Spectrum.All.Gain(k) * real.Error).ToBall()).WithPrecision(bits))];

    /// <summary>
    /// The median sum of a non-linear equation, from a lateral one. The lateral sums differ from it by d and by the conjugate of d, which fall
    /// like exp(-νt). In their mean the first order cancels, so v = Re d falls like exp(-2νt), faster than any homogeneous solution, and is an
    /// integral from infinity of the quadratic terms. With the room b of <see cref="MedianRoom"/>, |v| &lt;= 8|d|²/b, and so |v| &lt;= 32|Im d|²/b.
    /// </summary>
    private ModalState? Median(ModalState lateral, Magnitude more, HalfPlaneBound? bound)
    {
        Magnitude error = Conjugated(lateral.Error + more),
            imaginary = Spectrum.All.Norm([.. lateral.Values.Select(value => value.Im.Bound)]) + error;
        if (bound is null || MedianRoom(bound) is not { } room || imaginary > room.Scale(-7))
        {
            return null;
        }

        return RealPart(lateral, Conjugated(more) + (imaginary.IsZero ? default : (imaginary * imaginary / room).Scale(5)));
    }

    /// <summary>
    /// A distance from the sum within which the modes are coupled weakly enough for <see cref="Median"/>. That takes a rate β below ν, such that
    /// the coupling is at most half the distance from -β to the real part of any mode, and from -2β to the least of them.
    /// </summary>
    private Magnitude? MedianRoom(HalfPlaneBound bound)
    {
        double fastest = Spectrum.FastestDecay,
            slowest = 0.99 * Spectrum.StokesDecay!.Value,
            gap = Enumerable.Range(1, Directions - 1)
                .Select(k => (fastest / 2) + ((slowest - (fastest / 2)) * k / Directions))
                .Max(beta => Spectrum.Rates.Select(rate => Math.Abs(rate.Real + beta)).Append((2 * beta) - fastest).Min());
        Magnitude room = Spectrum.All.Norm(bound.Tube),
            allowed = Ball.From(0.49 * Math.Max(0, gap), Modes.Bits).Least;
        Magnitude[] tube =
            [.. bound.Tube.Select((size, k) => size + (room.Scale(1) * (Spectrum.All.Gain(k) + (k == rough.Order ? allowed : default))))];
        Magnitude least = rough.LeastLead(bound.Small, tube);
        return !least.IsZero && Spectrum.All.Coupling(bound.Small, tube) / least < allowed ? room : null;
    }
}
