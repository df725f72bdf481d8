using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A singular point, and the function's expansion at <see cref="ExactPoint.Approach"/>.</summary>
internal sealed record Singularity(ExactPoint Point, Element Local);

/// <summary>
/// The singularities of an explicit formula that are nearest to the origin, with a proof that there are no others. Squares cover the upper
/// half-plane from the origin outwards. Each is cleared by disc arithmetic, or split, or lies in a small disc about an exact zero of a guard,
/// in which the argument principle shows that zero to be the only one.
/// </summary>
internal sealed class SingularitySearch(Interpreter interpreter, Formula function)
{
    /// <summary>Half the side of the first square. The farthest pole that matters is seldom beyond 2·pi.</summary>
    private const double Reach = 256;

    private const int MostSquares = 60_000;

    /// <summary>A square this much smaller than its distance from the origin is near enough to a zero for Newton's method.</summary>
    private const double NewtonSize = 1.0 / 32;

    private readonly ComplexFormula formula = new(interpreter, function);
    private readonly List<ComplexDisc> settled = [];
    private readonly List<Singularity> found = [];

    /// <summary>The nearest zero of a guard that could not be settled.</summary>
    private Complex? obstacle;

    /// <summary>Whether the function has no singularities but those that were returned.</summary>
    public bool IsComplete { get; private set; }

    private Tower Tower => interpreter.Tower;

    private double Nearest => found.Select(point => point.Point.Nearby.Magnitude).Append(double.PositiveInfinity).Min();

    /// <summary>Whether an expansion is a Laurent series in 1/X.</summary>
    public static bool IsMeromorphic(Element value)
    {
        if (value.Level is null)
        {
            return true;
        }

        Field field = value.Field!;
        return Dependencies.Closure([value]).TrueForAll(atom => atom.Level is null || atom.Level == field.X)
            && field.Expander.Expand(value, field.X).Grid is var grid
            && grid.Starts.Concat(grid.Steps).All(exponent => exponent.IsInteger);
    }

    /// <summary>Refuses a function that is not analytic at 0, given its expansion at 1/X.</summary>
    public static void RequireAnalytic(Tower tower, Element local)
    {
        if (!IsMeromorphic(local) || tower.Growth(local) > 0)
        {
            throw tower.Refuse(ProblemId.Undefined, "the function is not analytic at 0, so it has no Taylor coefficients");
        }
    }

    /// <summary>
    /// All singularities on the circle of convergence, if that is within a radius. Of a rational function, as many circles as are exact.
    /// </summary>
    public List<List<Singularity>> Circles(double radius = double.PositiveInfinity)
    {
        if (formula.Guards.Concat(formula.Radicands).Any(ComplexFormula.IsParametric))
        {
            return MovingCircles();
        }

        obstacle = Settle(ExactPoint.Origin, 0.25) ? null : Complex.Zero;
        bool wantsAll = formula.IsRational;
        double Bound() => Math.Min(Math.Min(radius, obstacle?.Magnitude ?? radius), wantsAll ? radius : Nearest);
        SortedSet<(double Distance, double X, double Y, double Half)> squares =
            formula.Guards.Count == 0 ? [] : [(0, -Reach, Reach, Reach), (0, Reach, Reach, Reach)];
        for (int count = 0; squares.Count > 0 && squares.Min.Distance <= Bound() * (1 + 1e-9); count++)
        {
            (double distance, double x, double y, double half) = squares.Min;
            squares.Remove(squares.Min);
            if (count == MostSquares || half < 1e-13 * distance)
            {
                obstacle = Complex.FromPolarCoordinates(distance, Math.Atan2(y, x));
                break;
            }

            if (!IsClear(ComplexDisc.Around(new Complex(x, y), half * Math.Sqrt(2))))
            {
                foreach ((double a, double b) in new[] { (-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5) })
                {
                    (double re, double im) = (x + (a * half), y + (b * half));
                    squares.Add((new Complex(Math.Max(0, Math.Abs(re) - (half / 2)), im - (half / 2)).Magnitude, re, im, half / 2));
                }
            }
        }

        double proved = Math.Min(obstacle?.Magnitude * (1 - 1e-6) ?? 2 * Reach, 2 * Reach);
        IsComplete = obstacle is null && (wantsAll || found.Count == 0) && formula.Guards.TrueForAll(HasZerosWithinReach);
        List<List<Singularity>> circles = Group(found.Where(point => point.Point.Nearby.Magnitude < proved), wantsAll);
        if (circles.Count == 0 && !IsComplete && radius >= proved)
        {
            throw obstacle is { } near
                ? Unsettled(near)
                : Tower.Refuse(ProblemId.Undecided, "no singularity lies near 0, but the function is not proved entire");
        }

        return circles;
    }

    /// <summary>
    /// No discs can be drawn where parameters move the singularities, but the zeros of quadratics have formulas. Within the nearest circle each
    /// linear factor turns by less than a right angle, so a radicand of at most two such factors does not reach its cut.
    /// </summary>
    private List<List<Singularity>> MovingCircles()
    {
        Element[]?[] guards = [.. formula.Guards.Select(guard => ComplexFormula.AsPolynomial(interpreter, guard)?.Trim())];
        if (Array.Exists(guards, guard => guard is not { Length: <= 3 }) || formula.Radicands.Exists(radicand => !(formula.Degree(radicand) <= 2)))
        {
            throw Tower.Refuse(ProblemId.Undecided, "singularities that move with a parameter must be zeros of linear or quadratic factors");
        }

        foreach (ExactPoint point in guards.SelectMany(guard => ExactPoint.ZerosOf(Tower, guard!)))
        {
            if (!found.Exists(known => Tower.Field.IsZero(known.Point.Value - point.Value)))
            {
                found.Add(new(point, 0));
            }
        }

        // Past the first circle, a function with cuts has no principal value to expand.
        List<List<Singularity>> circles = [];
        foreach (List<Singularity> circle in Group(found, wantsAll: true).TakeWhile(_ => formula.IsRational || circles.Count == 0))
        {
            IEnumerable<Singularity> expanded =
                circle.Select(point => point with { Local = interpreter.Evaluate(function, new Frame(point.Point.Approach(Tower))) });
            circles.AddRange(expanded.Where(point => IsSingular(point.Local)).ToList() is [_, ..] singular ? [singular] : []);
        }

        IsComplete = formula.IsRational || circles.Count == 0;
        return circles;
    }

    private bool IsSingular(Element local) => !IsMeromorphic(local) || Tower.Growth(local) > 0;

    private RefusalException Unsettled(Complex near)
    {
        double Part(double part) => Math.Abs(part) < 1e-7 * near.Magnitude ? 0 : part;
        string where = Balls.ComplexBall.From(new Complex(Part(near.Real), Part(near.Imaginary)), 53).ToString();
        return Part(near.Imaginary) != 0 && !Tower.IsComplex
            ? Tower.Refuse(ProblemId.Oscillates, $"the coefficients may oscillate, since the function may be singular at {where}")
            : Tower.Refuse(ProblemId.Undecided, $"the function may be singular near {where}, which could not be settled exactly");
    }

    /// <summary>Fujiwara's bound on the zeros of a polynomial.</summary>
    private bool HasZerosWithinReach(Formula guard) =>
        ComplexFormula.AsPolynomial(interpreter, guard) is { } p
        && Enumerable.Range(1, p.Length - 1).All(k => Math.Abs(Tower.Constants.Approximate(p[^(k + 1)] / p[^1])) < Math.Pow(Reach / 2, k));

    private List<List<Singularity>> Group(IEnumerable<Singularity> points, bool wantsAll)
    {
        List<List<Singularity>> circles = [];
        foreach (Singularity point in points.Sorted((a, b) => Tower.Field.Sign(a.Point.Modulus - b.Point.Modulus)))
        {
            if (circles.Count == 0 || !Tower.Field.IsZero(circles[^1][0].Point.Modulus - point.Point.Modulus))
            {
                circles.Add([]);
            }

            circles[^1].Add(point);
        }

        return wantsAll ? circles : [.. circles.Take(1)];
    }

    private bool IsSettled(ComplexDisc disc) => settled.Exists(known => (known.Centre - disc.Centre).Magnitude + disc.Radius < known.Radius);

    private bool IsClear(ComplexDisc square)
    {
        if (IsSettled(square))
        {
            return true;
        }

        if (formula.Guards.Find(guard => !formula.At(guard, square).ExcludesZero) is not { } open)
        {
            return formula.Radicands.TrueForAll(radicand => formula.At(radicand, square).AvoidsCut);
        }

        if (square.Radius < NewtonSize * square.Centre.Magnitude && Newton(open, square) is { } zero && !IsSettled(new ComplexDisc(zero, 0)))
        {
            zero = zero.Imaginary < 0 ? Complex.Conjugate(zero) : zero;
            if (ExactPoint.Identify(interpreter, open, zero) is not { } point || !Settle(point, zero.Magnitude / 16))
            {
                obstacle = obstacle?.Magnitude < zero.Magnitude ? obstacle : zero;
                settled.Add(new ComplexDisc(zero, 1e-7 * zero.Magnitude));
            }
        }

        return false;
    }

    /// <summary>A zero near a square, by Newton's method on g/g', which is as quick at multiple zeros. This only suggests.</summary>
    private Complex? Newton(Formula guard, ComplexDisc square)
    {
        Complex z = square.Centre;
        double h = 1e-6 * z.Magnitude;
        for (int i = 0; i < 12 && (z - square.Centre).Magnitude < 3 * square.Radius; i++)
        {
            (Complex below, Complex above, ComplexDisc value) = (
                formula.At(guard, new(z - h, 0)).Centre,
                formula.At(guard, new(z + h, 0)).Centre,
                formula.At(guard, new(z, 0))
            );
            Complex slope = (above - below) / (2 * h),
                curvature = (above + below - (2 * value.Centre)) / (h * h);
            Complex step = value.Centre * slope / ((slope * slope) - (value.Centre * curvature));
            if (value.Radius < 1 && (!value.ExcludesZero || step.Magnitude < 1e-13 * z.Magnitude))
            {
                return z;
            }

            z -= step;
        }

        return null;
    }

    /// <summary>Finds a disc in which the guards vanish nowhere but at a point, and records whether the function is singular there.</summary>
    private bool Settle(ExactPoint point, double radius)
    {
        var frame = new Frame(point.Approach(Tower));
        Element? Local(Formula part) =>
            point.IsPositive ? interpreter.Evaluate(part, frame) : Tower.Attempt(2_000_000, () => interpreter.Evaluate(part, frame));
        if (Local(function) is not { } local)
        {
            return false;
        }

        // A guard that branches here has no winding number, but its norm may have one.
        (Formula Counted, int Order)? Zero(Formula? guard) =>
            guard is not null && Local(guard) is { } value && IsMeromorphic(value) && Order(value) is { } order ? (guard, order) : null;
        (Formula Counted, int Order)?[] zeros = [.. formula.Guards.Select(guard => Zero(guard) ?? Zero(formula.Norm(guard)))];
        for (; radius > 1e-7 * point.Nearby.Magnitude && radius > 1e-9; radius /= 4)
        {
            var disc = new ComplexDisc(point.Nearby, radius);
            bool HasNoOtherZero(Formula guard, int i) =>
                formula.At(guard, disc).ExcludesZero || (zeros[i] is var (counted, order) && Winding(counted, disc) == order);
            if (formula.Guards.Select(HasNoOtherZero).All(holds => holds))
            {
                settled.Add(disc);
                if (IsSingular(local))
                {
                    found.Add(new(point, local));
                    found.AddRange(Math.Abs(point.Nearby.Imaginary) > 0 ? [new(point.Conjugate(), Tower.Complex.Conjugate(local))] : []);
                }

                return true;
            }
        }

        return false;
    }

    private int? Order(Element value) =>
        Tower.Field.Zeros.Leading(value, Tower.Field.X) is var (exponent, _) ? (int)exponent.Rational.Numerator : null;

    /// <summary>How often a guard goes round zero on the edge of a disc; null if its values on the arcs are not clear enough to tell.</summary>
    private int? Winding(Formula guard, ComplexDisc disc)
    {
        const int MostArcs = 4096;
        double angle = 0,
            turned = 0,
            arc = Math.PI / 8;
        Complex Value(double at) => formula.At(guard, new(disc.Centre + Complex.FromPolarCoordinates(disc.Radius, at), 0)).Centre;
        for (int count = 0; angle < 2 * Math.PI; count++)
        {
            // The image of an arc lies in a half-plane, so its ends tell how far it turns.
            double end = Math.Min(angle + arc, 2 * Math.PI);
            Complex middle = disc.Centre + Complex.FromPolarCoordinates(disc.Radius, (angle + end) / 2);
            ComplexDisc image = formula.At(guard, ComplexDisc.Around(middle, 0.51 * (end - angle) * disc.Radius));
            if (count == MostArcs || arc < 1e-4)
            {
                return null;
            }

            bool isClear = image.Least > 0.1 * image.Radius;
            (turned, angle, arc) = isClear ? (turned + (Value(end) / Value(angle)).Phase, end, Math.Min(1.2 * arc, 1)) : (turned, angle, arc / 2);
        }

        return (int)Math.Round(turned / (2 * Math.PI));
    }
}
