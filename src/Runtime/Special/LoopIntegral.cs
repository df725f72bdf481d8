namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Integrals of f = u^p (1 + u)^q (1 - m u)^r exp(z u) from a zero of f round the pole at -1 and back, where Euler's integral diverges.
/// The two halves are conjugate, so this is the imaginary part of an integral through the upper half plane to a stretch of the
/// real axis on which f is real. The cost does not grow with the exponents. Either m is positive and z is zero, or m is zero.
/// </summary>
/// <remarks>
/// f has two saddle points at most. A complex one joins two valleys; a real minimum joins its stretch of the axis to a valley; a real maximum
/// joins its neighbours along the axis. Every path in the upper half plane gives the same value, so the choice of a path needs no proof.
/// </remarks>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal sealed class LoopIntegral<T>
    where T : struct, IArithmetic<T>
{
    /// <summary>The ends of a path are numbered: the singular points 0, -1 and 1/m, then infinity, then the real minima.</summary>
    private const int Origin = 0, Infinity = Landscape<T>.Infinity, FirstMinimum = Infinity + 1;

    private readonly Landscape<T> f, guide;
    private readonly LinearEquation<T> equation;
    private readonly bool isFromInfinity;

    private LoopIntegral(Landscape<T> f, bool isFromInfinity) =>
        (this.f, guide, equation, this.isFromInfinity) = (f, f.Pronounced(), f.Primitive(), isFromInfinity);

    /// <summary>A path takes some ten segments that count, and then a few for each binade on the way to a valley that it does not see.</summary>
    private static int MostSegments => typeof(T) == typeof(RoughBall) ? 50 : 300;

    /// <summary>From 0 to the axis left of -1, where f is taken to be positive.</summary>
    public static Real<T> FromOrigin(Real<T> p, Real<T> q, Real<T> z, Real<T> r = default, Real<T> m = default) =>
        r.IsZero
            ? new LoopIntegral<T>(new([0, -1], [p, q], z), isFromInfinity: false).Total()
            : m.Pow(r) * new LoopIntegral<T>(new([0, -1, 1 / m], [p, q, r], z), isFromInfinity: false).Total();

    /// <summary>From -∞ to the axis between -1 and 0, where f is taken to be positive. z must be positive.</summary>
    public static Real<T> FromInfinity(Real<T> p, Real<T> q, Real<T> z) => new LoopIntegral<T>(new([0, -1], [p, q], z), isFromInfinity: true).Total();

    private Real<T> Total()
    {
        // The integral from the start to each end that it has reached.
        Dictionary<int, Real<T>> reached = new() { [isFromInfinity ? Infinity : Origin] = default };
        HashSet<int> goals = isFromInfinity ? [Origin] : f.Growth.Sign >= 0 ? [Infinity] : [];
        List<(int From, int To, Real<T> Integral)> edges = [];
        foreach ((int From, int To, Real<T> Integral)? found in Edges(goals))
        {
            edges.AddRange(found is { } both ? [both, (both.To, both.From, -both.Integral)] : []);
            foreach ((int from, int to, Real<T> integral) in edges.Concat(edges))
            {
                if (reached.TryGetValue(from, out Real<T> before) && !reached.ContainsKey(to))
                {
                    reached[to] = before + integral;
                    if (goals.Contains(to))
                    {
                        return reached[to];
                    }
                }
            }
        }

        return Real<T>.Unknown;
    }

    /// <summary>The paths over the saddle points, with the imaginary parts of their integrals. Minima where f is real join the goals.</summary>
    private IEnumerable<(int From, int To, Real<T> Integral)?> Edges(HashSet<int> goals)
    {
        (Rectangle<T> Point, bool IsMaximum)[] saddles = guide.Saddles();
        for (int i = 0; i < saddles.Length; i++)
        {
            Rectangle<T> point = saddles[i].Point;
            if (!point.IsReal)
            {
                Rectangle<T> first = guide.Downhill(point, Fall, awayFrom: default);
                yield return Joined(Walk(point, guide.Downhill(point, Fall, first)), Walk(point, first));
            }
            else if (!saddles[i].IsMaximum)
            {
                goals.UnionWith(IsRealAt(point.Re) ? [FirstMinimum + i] : []);
                Rectangle<T> upwards = guide.Downhill(point, Fall, awayFrom: saddles[saddles.Length - 1 - i].Point - point);
                yield return Joined((FirstMinimum + i, default), Walk(point, upwards));
            }
        }

        for (int i = 0; i < saddles.Length; i++)
        {
            (Real<T> peak, Real<T> other) = (saddles[i].Point.Re, saddles[saddles.Length - 1 - i].Point.Re);
            if (saddles[i].IsMaximum && !IsRealAt(peak))
            {
                // The other saddle point is a minimum if it lies on the same stretch.
                int towards = saddles.Length == 2 && f.AreJoined(peak, other) ? 1 - (2 * i) : 0;
                (int, Rectangle<T>)? Along(int side) => Walk(peak, side, side == towards ? (FirstMinimum + 1 - i, other) : null);

                // The phase stays apart, so that nothing is left of this path where it is real.
                yield return Joined(Along(-1), Along(1), new Rectangle<T>(default, Turns(peak).SinPi()));
            }
        }
    }

    private static (int, int, Real<T>)? Joined(
        (int End, Rectangle<T> Integral)? back, (int End, Rectangle<T> Integral)? forth, Rectangle<T>? phase = null) =>
        back is { } from && forth is { } to ? (from.End, to.End, ((to.Integral - from.Integral) * (phase ?? 1)).Im) : null;

    /// <summary>The binary logarithm of the change of log(f) on a segment that counts. A Taylor step cancels by that change.</summary>
    private int Fall => Wide.Binade(equation.SafeRate) + 1;

    private bool IsRealAt(Real<T> u) => isFromInfinity ? (u + 1).Sign > 0 && u.Sign < 0 : (u + 1).Sign < 0;

    /// <summary>The argument of f over π.</summary>
    private Real<T> Turns(Rectangle<T> u) => f.Turns(u, realAt: isFromInfinity ? -0.5 : -2);

    /// <summary>
    /// From a saddle point down to a valley, or to a minimum on the axis: that end and the integral. A real direction is kept,
    /// and the integrand is then |f|. Null if the path gets nowhere.
    /// </summary>
    private (int End, Rectangle<T> Integral)? Walk(Rectangle<T> u, Rectangle<T> direction, (int End, Real<T> Point)? minimum = null)
    {
        // Heights are relative to the first, which may be out of any range.
        bool isOnAxis = u.IsReal && direction.IsReal;
        Real<T> top = f.Level(u), height = top.Constant(1);
        Real<T> HeightAt(Rectangle<T> point) => Limited(f.Level(point) - top);
        Real<T> lowest = minimum is { } goal ? HeightAt(goal.Point) : default;
        Rectangle<T> sum = default, phase = isOnAxis ? 1 : Landscape<T>.Phase(Turns(u)), value = height;
        (int, Rectangle<T>) Ending(int end, Rectangle<T> integral) => (end, integral * phase * top.Exp());
        for (int count = 0; count < MostSegments && sum.IsFinite && height.IsFinite && top.Spread.Size < -20; count++)
        {
            if (minimum is var (stop, bottom))
            {
                Real<T> rest = (height + lowest) * (u.Re - bottom) * Real<T>.PowerOfTwo(guide.SlackOn(u, bottom));
                if (rest.IsZero || (equation.IsNegligible(rest, sum.Re) && guide.HasNoPeak(u.Re, bottom)))
                {
                    return Ending(stop, sum.Widen(rest, isReal: true));
                }
            }
            else if (count > 0)
            {
                foreach (int valley in f.Ends())
                {
                    if (f.RestOver(u, valley, sum.Size - height.Size - equation.KeptBits) is { } rest)
                    {
                        return Ending(valley, sum.Widen(rest * height, isOnAxis));
                    }

                    if (guide.IsNear(u, valley) && f.IntegralOver(u, valley) is { } quotient)
                    {
                        return Ending(valley, sum + (value * quotient));
                    }
                }
            }

            double step = Math.Min(f.Room(u), guide.Step(u, Fall));
            if (double.IsInfinity(step))
            {
                break;
            }

            direction = isOnAxis || count == 0 ? direction : guide.Steepest(u);
            if (minimum is null && count > 0 && Leap(u, direction, step, sum.Size - height.Size) is var (far, length))
            {
                (sum, u) = (sum.Widen(height * Real<T>.PowerOfTwo(length), isOnAxis), far);
                height = HeightAt(u);
                value = isOnAxis ? height : default(Rectangle<T>).Widen(height, isReal: false);
                continue;
            }

            Rectangle<T> next = Moved(u, direction, step), reached = default;
            next = minimum is { } last && ((next.Re - last.Point) * direction.Re).Sign >= 0 ? last.Point : next;
            Rectangle<T>? Arrival(Rectangle<T> t, Rectangle<T> slope, Rectangle<T> _)
            {
                reached = slope;
                return (t - next).IsZero ? default(Rectangle<T>) : (Rectangle<T>?)null;
            }

            if (equation.Descend(u, next, step, Arrival) is not { } part)
            {
                break;
            }

            (sum, u, value) = (sum + (value * part), next, value * reached);
            height = value.Reach;
        }

        return null;
    }

    /// <summary>
    /// The longest segment on which f is proved to be negligible, since the guide falls: its end, and the binary logarithm of a bound of
    /// the integral over the height at its start. Null if there is none of about the length of a step.
    /// </summary>
    private (Rectangle<T> End, double Length)? Leap(Rectangle<T> u, Rectangle<T> direction, double step, double depth)
    {
        // With nothing ahead, a leap may multiply the distance from the origin by 2^64. On the way down to the axis it would bend.
        double allowed = Math.Floor(depth - equation.KeptBits - 1), room = f.Room(u);
        double length = Math.Min(Math.Min(f.Room(u, direction), Math.Max(0, Math.Ceiling(u.Size)) + 64), allowed - guide.SlackOn(u, u));

        // The likeliest lengths are those next to the room, so the search closes in on it from above, and leaves it slowly.
        double Shorter(double last) => last - Math.Max(1, Math.Floor(last > room ? (last - room) / 2 : Math.Min(room - last, last - step) / 2));
        for (double least = length >= step ? step - 4 : step; length >= least; length = Shorter(length))
        {
            Rectangle<T> end = Moved(u, direction, length);
            double slack = guide.SlackOn(u, end);
            if (length + slack <= allowed && (length <= room || u.IsReal || !end.IsReal) && guide.Falls(u, end))
            {
                return (end, length + slack + 1);
            }
        }

        return null;
    }

    private static Rectangle<T> Moved(Rectangle<T> u, Rectangle<T> direction, double length) =>
        (u + (direction * Real<T>.PowerOfTwo(length))).Middle is var end && end.Im.Sign < 0 ? end.Re : end;

    /// <summary>At least the exponential of a level. Far down, that of -10^6 serves as well.</summary>
    private static Real<T> Limited(Real<T> level) => (level + 1e6).Sign < 0 ? default(Real<T>).Widen(Real<T>.PowerOfTwo(-1e6)) : level.Exp();
}
