namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The function f = exp(z u) Π (u - s)^e in the upper half plane, for real points s and exponents e: its saddle points, its valleys
/// and the ways down to them. There are two points, or three and z is zero, so that f'/f = B/A has a quadratic numerator.
/// </summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
/// <param name="points">The points, of which the first is 0. For a loop the second is -1.</param>
/// <param name="exponents">Their exponents.</param>
/// <param name="growth">z.</param>
internal sealed class Landscape<T>(Real<T>[] points, Real<T>[] exponents, Real<T> growth)
    where T : struct, IArithmetic<T>
{
    /// <summary>A valley is named by the index of its point, or by this.</summary>
    public const int Infinity = 3;

    public Real<T> Growth => growth;

    /// <summary>How far the exponents are in all from those of the function that this one stands for.</summary>
    private double Slack { get; init; }

    private Real<T> One => exponents[0].Constant(1);

    /// <summary>The exponent at infinity.</summary>
    private Real<T> Degree => exponents.Aggregate(static (sum, exponent) => sum + exponent);

    /// <summary>exp(πi turns).</summary>
    public static Rectangle<T> Phase(Real<T> turns) => new(turns.CosPi(), turns.SinPi());

    /// <summary>Nearly the same function, with no exponent between -1 and 1, so that each point is plainly a valley or a hill.</summary>
    public Landscape<T> Pronounced()
    {
        Real<T>[] clear = Array.ConvertAll(exponents, e => Math.Abs(e.Estimate) >= 1 ? e : One * (e.Estimate > -0.5 ? 1 : -1));
        double degree = clear.Aggregate(static (sum, exponent) => sum + exponent).Estimate;
        if (growth.IsZero && degree is > -2 and < 1)
        {
            // The integral converges at infinity below -1.
            (clear[0], clear[1]) = Degree.Estimate < -1.5 ? (clear[0], clear[1] - (degree + 2)) : (clear[0] + (1 - degree), clear[1]);
        }

        return new(points, clear, growth) { Slack = exponents.Select((e, i) => (e - clear[i]).Bound).Sum() };
    }

    /// <summary>The equation A y'' = B y' of a primitive.</summary>
    public LinearEquation<T> Primitive()
    {
        (Rectangle<T>[] a, Rectangle<T>[] b) = Quotient(default, 1);
        return new([a, Array.ConvertAll(b, static term => -term), []], One);
    }

    /// <summary>The saddle point above the axis, or the two on it from left to right.</summary>
    public (Rectangle<T> Point, bool IsMaximum)[] Saddles()
    {
        Rectangle<T>[] b = Quotient(default, 1).B;
        (Real<T> lead, Real<T> half, Real<T> last) = (b[2].Re.Middle, b[1].Re.Middle * 0.5, b[0].Re.Middle);
        Real<T> square = ((half * half) - (lead * last)).Middle, root = square.Abs().Sqrt();
        if (square.Sign < 0)
        {
            return [(new Rectangle<T>(-half / lead, root / lead.Abs()).Middle, false)];
        }

        Real<T> large = half.Sign > 0 ? -half - root : root - half;
        if (lead.IsZero)
        {
            return [((last / large).Middle, false)];
        }

        (Real<T> left, Real<T> right) = ((large / lead).Middle, (last / large).Middle);
        (left, right) = (left - right).Sign > 0 ? (right, left) : (left, right);
        int SignAt(Real<T> u) => points.Aggregate(lead.Sign, (sign, point) => sign * (u - point).Sign);
        return [(left, SignAt(left) > 0), (right, SignAt(right) < 0)];
    }

    /// <summary>Whether no point lies between two on the axis.</summary>
    public bool AreJoined(Real<T> u, Real<T> v) => Array.TrueForAll(points, point => (u - point).Sign * (v - point).Sign > 0);

    /// <summary>log|f|.</summary>
    public Real<T> Level(Rectangle<T> u) =>
        points.Select((point, i) => exponents[i] * Norm(u - point).Log() * 0.5).Aggregate(growth * u.Re, static (sum, term) => sum + term);

    /// <summary>The argument of f over π, for the branch that is positive at a point left of 0.</summary>
    public Real<T> Turns(Rectangle<T> u, double realAt)
    {
        Real<T> pi = One.Pi, turns = u.IsReal ? default : growth * u.Im / pi;
        for (int i = 0; i < points.Length; i++)
        {
            Rectangle<T> w = u - points[i];
            double there = i == 1 && realAt > -1 ? 0 : 1;
            turns += exponents[i] * (w.Re.Size > w.Im.Size
                ? (w.Re.Sign < 0 ? 1 : 0) - there + (w.IsReal ? default : (w.Im / w.Re).Atan() / pi)
                : 0.5 - there - ((w.Re / w.Im).Atan() / pi));
        }

        return turns;
    }

    /// <summary>
    /// The binary logarithm of a length that is at most about half the distance to any point, or to any that a direction does not lead
    /// away from. It is negative infinity if a distance is in doubt.
    /// </summary>
    public double Room(Rectangle<T> u, Rectangle<T> direction = default) =>
        points.Select(point => u - point).Min(w =>
            Math.Max(w.Re.Middle.Size, w.Im.Size) is var size && !(w.Re.Spread.Size < size - 12) ? double.NegativeInfinity
            : ((w.Re * direction.Re) + (w.Im * direction.Im)).Sign > 0 ? double.PositiveInfinity
            : size - 2);

    /// <summary>The binary logarithm of a step on which log(f) changes by less than about 2^fall.</summary>
    public double Step(Rectangle<T> u, int fall) => Taylor(u).Select((term, k) => Math.Floor((fall - term.Size) / (k + 1))).Min();

    /// <summary>The direction of steepest descent.</summary>
    public Rectangle<T> Steepest(Rectangle<T> u)
    {
        Rectangle<T> slope = Taylor(u)[0].Middle;
        return new Rectangle<T>(-slope.Re, slope.Im) / Norm(slope).Sqrt();
    }

    /// <summary>The best way down from a saddle point that stays above the axis, and is at a right angle or more to a direction.</summary>
    public Rectangle<T> Downhill(Rectangle<T> u, int fall, Rectangle<T> awayFrom)
    {
        // The directions are 15 degrees apart. Of those from a point on the axis, the ones under 30 degrees lead along it.
        const double Cos = 0.9659258262890682, Sin = 0.25881904510252074;
        Real<T> step = Real<T>.PowerOfTwo(Math.Min(Room(u), Step(u, fall)));
        (double Re, double Im)[] terms =
            [.. Taylor(u).Select((term, k) => term * step.Pow(k + 1)).Select(term => (term.Re.Estimate, term.Im.Estimate))];
        Rectangle<T> away = awayFrom.IsZero ? awayFrom : awayFrom * Real<T>.PowerOfTwo(-Math.Ceiling(awayFrom.Size));
        (double floor, double awayRe, double awayIm) = (-(u.Im / step).Estimate, away.Re.Estimate, away.Im.Estimate);
        (double re, double im, double lowest, Rectangle<T> best) = (0, 1, double.PositiveInfinity, new(0, 1));
        for (int i = 0; i < 24; i++, (re, im) = ((re * Cos) - (im * Sin), (re * Sin) + (im * Cos)))
        {
            (double above, double x, double y) = (Math.Max(im, floor), 0, 0);
            for (int k = terms.Length - 1; k >= 0; k--)
            {
                (x, y) = (x + terms[k].Re, y + terms[k].Im);
                (x, y) = ((x * re) - (y * above), (x * above) + (y * re));
            }

            if (x < lowest && (re * awayRe) + (im * awayIm) <= 0 && (!u.IsReal || im > 0.49))
            {
                (lowest, best) = (x, new(re, im));
            }
        }

        return best;
    }

    /// <summary>Whether |f| is proved to fall on a segment.</summary>
    public bool Falls(Rectangle<T> from, Rectangle<T> to) => Keeps(from, to - from, -1);

    /// <summary>
    /// Whether |f| has no maximum on a stretch of the axis without points: its slope has the sign of a convex quadratic that starts below 0.
    /// </summary>
    public bool HasNoPeak(Real<T> from, Real<T> to)
    {
        (Rectangle<T>[] a, Rectangle<T>[] b) = Quotient(from, to - from);
        int sign = a[0].Re.Sign * (to - from).Sign;
        return sign * b[0].Re.Sign < 0 && sign * b[2].Re.Sign > 0;
    }

    /// <summary>
    /// The bits by which the function that this one stands for may gain on it, along a segment that comes no nearer to a point than half as
    /// near as its ends.
    /// </summary>
    public double SlackOn(Rectangle<T> from, Rectangle<T> to) =>
        Math.Ceiling(Slack * (points.Max(point => Math.Abs((from - point).Size - (to - point).Size)) + 4));

    /// <summary>The points and infinity.</summary>
    public IEnumerable<int> Ends() => Enumerable.Range(0, points.Length).Append(Infinity);

    /// <summary>Whether one of the <see cref="Ends"/> is a valley, and its power of the distance outweighs all other factors.</summary>
    public bool IsNear(Rectangle<T> u, int valley) => Descent(u, valley).Sign > 0;

    /// <summary>A bound of the integral of |f| to a valley, over |f(u)|, if it is below 2^most and |f| is proved to fall all the way.</summary>
    public Real<T>? RestOver(Rectangle<T> u, int valley, double most)
    {
        if (valley == Infinity)
        {
            return u.Size + 1 > most ? null
                : growth.IsZero ? Inverted().RestOver(1 / u, 0, most - (2 * u.Size)) * Norm(u)
                : (Descent(u, valley) - 2).Sign > 0 ? u.Reach
                : (Real<T>?)null;
        }

        // It is enough that f falls when multiplied by a power of the distance that is below 1.
        Rectangle<T> distance = u - points[valley];
        Real<T> power = exponents[valley].Estimate > 1 ? default : ((1 - exponents[valley]) * 0.5).Middle, factor = 1 - power;
        Real<T>[] raised = [.. exponents.Select((exponent, i) => i == valley ? exponent + power : exponent)];
        return factor.Sign > 0 && distance.Size - factor.Size + 2 < most && About(valley, raised).Keeps(default, distance, 1)
            ? distance.Reach / factor
            : (Real<T>?)null;
    }

    /// <summary>The integral to a valley, over f(u), if one series gives it. Where it diverges, this is the finite part.</summary>
    public Rectangle<T>? IntegralOver(Rectangle<T> u, int valley)
    {
        if (valley == Infinity)
        {
            return growth.IsZero ? -u * u * Inverted().IntegralOver(1 / u, 0) : null;
        }

        // The primitive that vanishes at the point is distance^(exponent + 1) times a power series.
        LinearEquation<T> equation = About(valley, exponents).Primitive();
        return -equation.PrimitiveOverSlope(equation.Around(default, 1), exponents[valley] + 1, u - points[valley]);
    }

    private static Real<T> Norm(Rectangle<T> w) => w.IsReal ? w.Re * w.Re : (w.Re * w.Re) + (w.Im * w.Im);

    /// <summary>With one of the points for the origin, and the given exponents.</summary>
    private Landscape<T> About(int centre, Real<T>[] powers) =>
        new([.. points.Select((point, i) => i == centre ? default : point - points[centre])], powers, growth);

    /// <summary>Without z, f(u) du has the same form in 1/u.</summary>
    private Landscape<T> Inverted() =>
        new([default, .. points.Skip(1).Select(static point => 1 / point)], [-2 - Degree, .. exponents.Skip(1)], growth);

    /// <summary>
    /// Whether the slope of |f| is proved to keep a sign inside a segment. It has that of the polynomial Re(h B conj(A)), which by Abel's
    /// summation keeps on (0, 1) any sign that the partial sums of its coefficients share. A segment may start at a point.
    /// </summary>
    private bool Keeps(Rectangle<T> from, Rectangle<T> h, int sign)
    {
        (Rectangle<T>[] a, Rectangle<T>[] b) = Quotient(from, h);
        Rectangle<T> sum = default;
        for (int k = a[0].IsZero ? 1 : 0; k <= 5; k++)
        {
            for (int i = Math.Max(0, k - 2); i <= Math.Min(k, 3); i++)
            {
                sum += b[k - i] * new Rectangle<T>(a[i].Re, -a[i].Im);
            }

            if ((h * sum).Re.Sign != sign)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>On the straight line from u to a valley, |f| falls at least as this power of the distance, or of 1/|u|. It may be negative.</summary>
    private Real<T> Descent(Rectangle<T> u, int valley)
    {
        bool isFar = valley == Infinity;
        Real<T> radius = Norm(isFar ? u : u - points[valley]).Sqrt();
        Real<T> rate = isFar ? -Degree - (growth * u.Re) : exponents[valley] - (growth.Abs() * radius);
        for (int i = 0; i < points.Length; i++)
        {
            if (i != valley)
            {
                // Re(u/(u - s)) differs from 1 by |s|/(|u| - |s|) at most, and from 0 by |u|/(|s| - |u|).
                (Real<T> near, Real<T> far) = isFar ? (points[i].Abs(), radius) : (radius, (points[i] - points[valley]).Abs());
                rate = (far - near).Sign > 0 ? rate - (exponents[i].Abs() * near / (far - near)) : Real<T>.Unknown;
            }
        }

        return isFar && !growth.IsZero && growth.Sign * u.Re.Sign >= 0 ? Real<T>.Unknown : rate;
    }

    /// <summary>The first three Taylor coefficients of log(f) after its value.</summary>
    private Rectangle<T>[] Taylor(Rectangle<T> u)
    {
        Rectangle<T>[] terms = [growth, default, default];
        for (int i = 0; i < points.Length; i++)
        {
            Rectangle<T> inverse = 1 / (u - points[i]), first = exponents[i] * inverse, second = first * inverse;
            (terms[0], terms[1], terms[2]) = (terms[0] + first, terms[1] - (second * 0.5), terms[2] + (second * inverse / 3));
        }

        return terms;
    }

    /// <summary>A and B at u + h t, as polynomials in t.</summary>
    private (Rectangle<T>[] A, Rectangle<T>[] B) Quotient(Rectangle<T> u, Rectangle<T> h)
    {
        (Rectangle<T>[] a, Rectangle<T>[] b) = ([One, default, default, default], [growth, default, default]);
        for (int i = 0; i < points.Length; i++)
        {
            Rectangle<T> distance = u - points[i];
            for (int k = 3; k >= 0; k--)
            {
                if (k < 3)
                {
                    b[k] = (b[k] * distance) + (k > 0 ? b[k - 1] * h : default) + (a[k] * exponents[i]);
                }

                a[k] = (a[k] * distance) + (k > 0 ? a[k - 1] * h : default);
            }
        }

        return (a, b);
    }
}
