using System.Numerics;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// An effective analytic function: a power series at <see cref="Center"/>, with proved bounds, that can be continued
/// along any path that avoids its singularities. It is immutable, and safe to use from several threads.
/// </summary>
public sealed class AnalyticFunction
{
    private const int FirstBits = 128;
    private const int DoubleBits = 58;

    // The majorant is integrated in about this many steps.
    private const int RadialSteps = 1024;

    // A bound sums at most this many terms before it leaves the rest to Cauchy's estimate.
    private const int SummedTerms = 400;

    private readonly DifferentialSystem problem;
    private readonly Complex[] path;
    private readonly int component;

    // The solution at the centre, at some precision.
    private readonly Germ germ;
    private List<AnalyticDisc>? discs;

    internal AnalyticFunction(DifferentialSystem problem)
        : this(problem, [], problem.Components[0], null) { }

    private AnalyticFunction(DifferentialSystem problem, Complex[] path, int component, Germ? germ)
    {
        this.problem = problem;
        this.path = path;
        this.component = component;
        this.germ = germ ?? Accurate(null, DoubleBits, (start, _) => start, CancellationToken.None);
    }

    /// <summary>The point of the series, rounded to doubles.</summary>
    public Complex Center => germ.Point.ToComplex();

    /// <summary>
    /// A proved lower bound on the radius of convergence. It is infinite where the equation is linear with entire coefficients.
    /// </summary>
    public double Radius =>
        problem.IsEntire ? double.PositiveInfinity
        : Discs() is [.., var last] ? ToDouble(last.Radius)
        : 0;

    /// <summary>An unknown of the same system, continued along the same path.</summary>
    /// <exception cref="KeyNotFoundException">No unknown has this name.</exception>
    public AnalyticFunction this[string unknown] =>
        Array.IndexOf(problem.Unknowns, unknown) is >= 0 and var index
            ? new(problem, path, problem.Components[index], germ)
            : throw new KeyNotFoundException($"The system has no unknown '{unknown}'.");

    /// <summary>The coefficient of (z - Center)^n, within 2^-52 of its modulus.</summary>
    /// <exception cref="TransseriesException">The work or the precision passes its limit.</exception>
    public Complex Coefficient(int n, CancellationToken cancellationToken = default) =>
        n < 0
            ? throw new ArgumentOutOfRangeException(nameof(n))
            : Value(DoubleBits, (at, work) => at.Flow(problem, work).PatchAt(at.Point, at.Values).Coefficient(component, n), cancellationToken)
                .ToComplex();

    /// <summary>The value at the end of the straight path from <see cref="Center"/>, within 2^-52 of its modulus.</summary>
    /// <exception cref="TransseriesException">The path meets a singularity, or the work or the precision passes its limit.</exception>
    public Complex Evaluate(Complex z, CancellationToken cancellationToken = default)
    {
        Check(z, nameof(z));
        return Value(DoubleBits, (at, work) => at.Move(problem, ComplexBall.From(z, at.Bits), work)?.Values[component], cancellationToken)
            .ToComplex();
    }

    /// <summary>
    /// The value at the end of the straight path from <see cref="Center"/>, to the precision of a context.
    /// Each part is within one unit in the last place of the larger part.
    /// </summary>
    /// <exception cref="TransseriesException">The path meets a singularity, or the work or the precision passes its limit.</exception>
    public (EDecimal Real, EDecimal Imaginary) EvaluatePrecisely(
        EDecimal real,
        EDecimal imaginary,
        EContext context,
        CancellationToken cancellationToken = default
    )
    {
        if (real is not { IsFinite: true } || imaginary is not { IsFinite: true })
        {
            throw new ArgumentException("The point must be finite.", real is { IsFinite: true } ? nameof(imaginary) : nameof(real));
        }

        ComplexBall value = Value(
                (Rounding.Digits(context) * 10 / 3) + 24,
                (at, work) =>
                    at.Move(problem, new ComplexBall(Enclosure.ToBall(real, at.Bits), Enclosure.ToBall(imaginary, at.Bits)), work)?.Values[component],
                cancellationToken
            )
            .Plain();
        EContext nearest = context.WithRounding(ERounding.HalfEven);
        return (Rounding.ToEDecimal(_ => value.Re, nearest), Rounding.ToEDecimal(_ => value.Im, nearest));
    }

    /// <summary>The function at the end of the polygon that runs from <see cref="Center"/> through these points.</summary>
    /// <exception cref="TransseriesException">The path meets a singularity, or the work or the precision passes its limit.</exception>
    public AnalyticFunction Continue(IEnumerable<Complex> path, CancellationToken cancellationToken = default)
    {
        Complex[] points = [.. path ?? throw new ArgumentNullException(nameof(path))];
        Array.ForEach(points, point => Check(point, nameof(path)));
        return new(
            problem,
            [.. this.path, .. points],
            component,
            Accurate(germ, DoubleBits, (at, work) => at.Move(problem, points, work), cancellationToken)
        );
    }

    /// <summary>A proved upper bound on |f(z)| for |z - Center| &lt;= radius. It is infinite if no double can be proved to be one.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The radius is negative, or not below <see cref="Radius"/>.</exception>
    public double Bound(double radius, CancellationToken cancellationToken = default) => TailBound(radius, 0, cancellationToken);

    /// <summary>
    /// A proved upper bound on what the first <paramref name="terms"/> terms of the series leave out, for |z - Center| &lt;= radius.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The number of terms or the radius is negative, or the radius is not below <see cref="Radius"/>.
    /// </exception>
    public double TailBound(double radius, int terms, CancellationToken cancellationToken = default)
    {
        if (terms < 0 || !(radius >= 0 && radius < Radius))
        {
            throw new ArgumentOutOfRangeException(terms < 0 ? nameof(terms) : nameof(radius));
        }

        var work = new Work(Flow.RunTimeLimit, cancellationToken);
        Patch patch = germ.Flow(problem, work).PatchAt(germ.Point, germ.Values);
        Ball r = Ball.From(radius, 64),
            sum = 0,
            least = Ball.Indeterminate;
        Magnitude reach = (r.Scale(2) + BallMath.PowerOfTwo(-10)).Bound;
        List<AnalyticDisc> outer = problem.IsEntire ? patch.Discs(reach, reach.Scale(-6), 256 * RadialSteps, long.MaxValue) : Discs();

        // The terms before k are summed as they are. For those from k on, each larger disc gives Cauchy's estimate.
        for (long k = terms; k <= terms + (long)SummedTerms; k++)
        {
            if (k > 0 && (k - terms) % 16 <= (terms == 0 ? 1 : 0))
            {
                for (int i = outer.Count - 1; i >= 0 && (outer[i].Radius.ToBall() - r).Sign > 0; i -= 1 + (outer.Count / 64))
                {
                    Ball ratio = r / outer[i].Radius.ToBall();
                    Ball bound = sum + (outer[i].Deviations[component].ToBall() * BallMath.Pow(ratio, k) / (1 - ratio));
                    least = bound.IsFinite && !(least.IsFinite && least.Bound < bound.Bound) ? bound : least;
                }

                if (least.IsFinite && (least - sum).UpperExponent < sum.UpperExponent - 8)
                {
                    break;
                }
            }

            ComplexBall coefficient = patch.Coefficient(component, (int)Math.Min(k, int.MaxValue - 1));
            sum += coefficient.IsFinite ? coefficient.Bound.ToBall() * BallMath.Pow(r, k) : Ball.Indeterminate;
        }

        return !least.IsFinite ? double.PositiveInfinity
            : least.IsExactZero ? 0
            : Math.Max(1e-300, least.Bound.ToBall().ToDouble());
    }

    private static void Check(Complex z, string name)
    {
        if (!ComplexBall.From(z, FirstBits).IsFinite)
        {
            throw new ArgumentException("A point must be finite.", name);
        }
    }

    // Never above the radius: 30 bits fit in a double of this range.
    private static double ToDouble(Magnitude radius) => radius.Exponent < -1000 ? 0 : Math.Min(1e300, radius.ToBall().ToDouble());

    private List<AnalyticDisc> Discs()
    {
        if (Volatile.Read(ref discs) is { } known)
        {
            return known;
        }

        // Long steps find the scale, and short ones then come close to where the majorant blows up.
        Patch patch = germ.Flow(problem, new Work(long.MaxValue, CancellationToken.None)).PatchAt(germ.Point, germ.Values);
        Magnitude far = Magnitude.PowerOfTwo(64);
        List<AnalyticDisc> rough = patch.IsFinite ? patch.Discs(far, far, RadialSteps / 4, long.MaxValue) : [];
        List<AnalyticDisc> fine = rough.Count == 0 ? rough : patch.Discs(far, rough[^1].Radius.Scale(-9), 4 * RadialSteps, long.MaxValue);
        List<AnalyticDisc> best = fine.Count > 0 && fine[^1].Radius > rough[^1].Radius ? fine : rough;
        Volatile.Write(ref discs, best);
        return best;
    }

    private ComplexBall Value(int target, Func<Germ, Work, ComplexBall?> compute, CancellationToken cancellation) =>
        Accurate(germ, target, (at, work) => compute(at, work) is { } value ? new Germ(at.Point, [value], [], at.Bits) : null, cancellation).Values[
            0
        ];

    // Ziv's loop on the whole path, until the error is below the size by the target's bits, or below every double.
    private Germ Accurate(Germ? known, int target, Func<Germ, Work, Germ?> compute, CancellationToken cancellation)
    {
        var work = new Work(Flow.RunTimeLimit, cancellation);
        int cap = (2 * target) + Rounding.MaxExtraBits;
        for (int bits = Math.Max(known?.Bits ?? FirstBits, target + 40); bits <= 2 * cap; bits *= 2)
        {
            work.Spend(1);
            Germ? at = bits == known?.Bits ? known : Germ.Start(problem, Math.Min(bits, cap)).Move(problem, path, work);
            if (at is not null && compute(at, work) is { } result && result.IsAccurate(target, target == DoubleBits))
            {
                return result;
            }
        }

        throw new TransseriesException(
            Failure.Limit,
            "the value cannot be found within the precision cap: it may be exactly zero, or the path may be too long"
        );
    }

    /// <summary>A rational system and its start, as <see cref="Enclosure.Analytic"/> takes them.</summary>
    internal sealed class DifferentialSystem(
        Func<Jet[], Jet[]> field,
        Func<int, Ball[]> start,
        int dimension,
        string[] unknowns,
        int[] components,
        bool isEntire
    )
    {
        public readonly Func<Jet[], Jet[]> Field = field;
        public readonly Func<int, Ball[]> Start = start;
        public readonly int Dimension = dimension;
        public readonly string[] Unknowns = unknowns;
        public readonly int[] Components = components;
        public readonly bool IsEntire = isEntire;
    }

    // The components at a point.
    private sealed class Germ(ComplexBall point, ComplexBall[] values, Ball[] constants, int bits)
    {
        public readonly ComplexBall Point = point;
        public readonly ComplexBall[] Values = values;
        public readonly int Bits = bits;

        public static Germ Start(DifferentialSystem problem, int bits)
        {
            Ball[] start = problem.Start(bits);
            var values = new ComplexBall[problem.Dimension];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = start[i + 1];
            }

            return new(start[0], values, start.AsSpan(1 + values.Length).ToArray(), bits);
        }

        public Flow Flow(DifferentialSystem problem, Work work) => new(problem.Field, constants, Bits, work);

        public Germ? Move(DifferentialSystem problem, ComplexBall to, Work work) =>
            Flow(problem, work).Move(Point, Values, to) is { } moved ? new(to, moved, constants, Bits) : null;

        public Germ? Move(DifferentialSystem problem, Complex[] points, Work work)
        {
            Germ? germ = this;
            foreach (Complex next in points)
            {
                germ = germ?.Move(problem, ComplexBall.From(next, Bits), work);
            }

            return germ;
        }

        public bool IsAccurate(int target, bool mayUnderflow)
        {
            Magnitude size = mayUnderflow ? Magnitude.PowerOfTwo(-1030) : default;
            foreach (ComplexBall value in Values)
            {
                size = size < value.Least ? value.Least : size;
            }

            return Array.TrueForAll(Values, value => value.IsFinite && !(value.Error > size.Scale(-target)));
        }
    }
}
