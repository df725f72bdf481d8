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

    /// <summary>A path takes two or three segments for each binade between a saddle point and a valley that it does not see at once.</summary>
    private const int MostSegments = 300;

    private readonly Landscape<T> f, guide;
    private readonly LinearEquation<T> equation;
    private readonly bool isFromInfinity;

    private LoopIntegral(Landscape<T> f, bool isFromInfinity) =>
        (this.f, guide, equation, this.isFromInfinity) = (f, f.Pronounced(), f.Primitive(), isFromInfinity);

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
                yield return Joined((FirstMinimum + i, default), Walk(point, guide.Downhill(point, Fall, saddles[1 - i].Point - point)));
            }
        }

        for (int i = 0; i < saddles.Length; i++)
        {
            (Real<T> peak, Real<T> other) = (saddles[i].Point.Re, saddles[saddles.Length - 1 - i].Point.Re);
            if (saddles[i].IsMaximum && !IsRealAt(peak))
            {
                (int, Rectangle<T>)? Along(int side) =>
                    Walk(peak, side, (other - peak).Sign != -side && side == (2 * (1 - i)) - 1 && f.AreJoined(peak, other) ? (FirstMinimum + 1 - i, other) : null);

                // The phase stays apart, so that nothing is left of this path where it is real.
                yield return Joined(Along(-1), Along(1), new Rectangle<T>(default, Turns(peak).SinPi()));
            }
        }
    }

    private static (int, int, Real<T>)? Joined((int End, Rectangle<T> Integral)? back, (int End, Rectangle<T> Integral)? forth, Rectangle<T>? phase = null) =>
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
        bool isOnAxis = u.IsReal && direction.IsReal;
        Rectangle<T> sum = default;
        Real<T> height = f.Height(u);
        Rectangle<T> Value() => isOnAxis ? height : height * Landscape<T>.Phase(Turns(u));
        (double step, double jump) = (0, 1);
        for (int count = 0; count < MostSegments && sum.IsFinite && height.IsFinite; count++)
        {
            if (minimum is { } goal && (u - goal.Point).IsZero)
            {
                return (goal.End, sum);
            }

            if (minimum is null && count > 0 && guide.ValleyAbout(u) is { } valley)
            {
                if (f.RestOver(u, valley) * height is { } rest && equation.IsNegligible(rest, sum.Reach))
                {
                    return (valley, sum.Widen(rest, isOnAxis));
                }

                if (f.IntegralOver(u, valley) is { } quotient)
                {
                    return (valley, sum + (Value() * quotient));
                }
            }

            // Once f is negligible the segments grow as fast as a proof that the guide has no maximum on them allows.
            double room = f.Room(u), natural = Math.Min(room, guide.Step(u, Fall));
            if (double.IsInfinity(natural))
            {
                break;
            }

            bool isLow = count > 0 && equation.IsNegligible(height * Real<T>.PowerOfTwo(natural + guide.Slack), sum.Reach);
            direction = isOnAxis || count == 0 ? direction : guide.Steepest(u);
            step = isLow ? Math.Min(room, step + jump) : natural;
            Rectangle<T> next = (u + (direction * Real<T>.PowerOfTwo(step))).Middle;
            next = minimum is { } last && ((next.Re - last.Point) * direction.Re).Sign >= 0 ? last.Point
                : next.Im.Sign < 0 ? next.Re
                : next;
            Real<T> later = f.Height(next);
            if (isLow)
            {
                Real<T> bound = (height + later) * Real<T>.PowerOfTwo(step + guide.Slack);
                if (guide.HasNoPeak(u, next, mayRise: minimum is not null) && equation.IsNegligible(bound, sum.Reach))
                {
                    (sum, u, height, jump) = (sum.Widen(bound, isOnAxis), next, later, Math.Max(1, 2 * jump));
                }
                else
                {
                    // The next try is halfway to the last step that served, or else half as long.
                    (step, jump) = jump > 1 && step > natural + 2 ? (Math.Floor((step + natural) / 2), 0) : (step - 1, 0);
                }

                continue;
            }

            Rectangle<T> end = next;
            if (equation.Descend(u, end, step, (t, _, _) => (t - end).IsZero ? default(Rectangle<T>) : (Rectangle<T>?)null) is not { } part)
            {
                break;
            }

            (sum, u, height) = (sum + (Value() * part), next, later);
        }

        return null;
    }
}
