using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Inverse functions over complex balls. Newton's method finds a value, and a contraction proves it.</summary>
/// <param name="bits">The precision of the results.</param>
/// <param name="work">Counts the steps.</param>
internal sealed class ComplexInverses(int bits, Work work)
{
    /// <summary>Newton's method doubles its bits within a few steps of a fair start, but halves its error only next to a double root.</summary>
    private const int MostSteps = 80;

    /// <summary>A path only has to tell the branches apart.</summary>
    private const int PathBits = 64;

    /// <summary>A path to y takes some 10 y² steps, and |y|² is about the logarithm of the argument or of its distance from ±1.</summary>
    private const int LongestPath = 1000;

    private static readonly ComplexBall Unknown = Ball.Indeterminate;

    private long ProductCost => 4 + (bits >> 6) + (((long)bits * bits) >> 19);

    /// <summary>
    /// A branch of Lambert's function, where it is not real. Of the solutions of w exp(w) = z, that of branch k has w + log w = log z + 2πik.
    /// </summary>
    public ComplexBall LambertW(ComplexBall z, int branch)
    {
        ComplexBall one = Ball.From(1L, bits),
            log = z.Log() + new ComplexBall(default, BallMath.Pi(bits) * (2 * branch)),
            root = ((((z * one.Exp()) + one) * (Ball)2).Log() / (Ball)2).Exp();
        ComplexBall[] starts = [log - log.Log(), root - one, -root - one, (z + one).Log(), z];
        return starts
            .Select(start => Solve(w => (w * w.Exp()) - z, w => (w + one) * w.Exp(), start))
            .Where(w => w.IsFinite && w + w.Log() - log is { IsFinite: true } gap && gap.Bound < Magnitude.PowerOfTwo(1))
            .DefaultIfEmpty(Unknown)
            .First();
    }

    /// <summary>
    /// The inverse of erf, continued from 0 in the plane that is cut from ±1 outwards. On the right cut it has the value from below.
    /// Around a value y, erf is one to one on the disc in which its slope changes by less than half, and covers half of the tangent's image.
    /// The path moves within that, so it stays on its branch.
    /// </summary>
    public ComplexBall ErfInv(ComplexBall z)
    {
        var rough = new ComplexInverses(PathBits, work);
        int side = z.IsReal ? -z.Re.Sign : z.Im.Sign;
        ComplexBall y = Ball.From(0L, PathBits),
            here = y;
        var corners = new Queue<ComplexBall>([new ComplexBall(z.Re.Center, side).WithPrecision(PathBits), z]);
        for (int i = 0; i < LongestPath && corners.Count > 0 && y.IsFinite && side != 0; i++)
        {
            // Within this radius, |v² - y²| < 0.4.
            Ball radius = Ball.From(3L, PathBits) / ((20 * y.Bound.ToBall()) + 10),
                reach = radius * rough.ErfSlope(y).Least.ToBall() / 3;
            ComplexBall rest = corners.Peek() - here;
            here = rest.Bound < reach.Least ? corners.Dequeue() : Middle(here + (rest * (reach / rest.Bound.ToBall())));
            ComplexInverses solver = corners.Count == 0 ? this : rough;
            ComplexBall target = here,
                next = solver.Solve(v => solver.Erf(v) - target, solver.ErfSlope, y);
            y = next.IsFinite && (next - y).Bound < radius.Least ? next : Unknown;
        }

        return corners.Count == 0 ? y : Unknown;
    }

    private static ComplexBall Middle(ComplexBall z) => new(z.Re.Center, z.Im.Center);

    private ComplexBall ErfSlope(ComplexBall y) => (-(y * y)).Exp() * (2 / BallMath.Pi(bits).Sqrt());

    /// <summary>erf at an exact point, from its equation y'' + 2xy' = 0.</summary>
    private ComplexBall Erf(ComplexBall y)
    {
        Rectangle<Enclosure> Of(ComplexBall z) => new(new Enclosure(z.Re.WithPrecision(bits)), new Enclosure(z.Im.WithPrecision(bits)));
        (Rectangle<Enclosure> zero, Rectangle<Enclosure> one) = (Of(default), Of((Ball)1));
        var equation = new LinearEquation<Enclosure>([[one], [zero, one + one], [zero]], one.Re);
        work.Spend(10L * bits * ProductCost);
        return equation.Continue(new(zero, Of(ErfSlope(Ball.From(0L, bits)))), zero, Of(y)) is { Value: var value }
            ? new ComplexBall(value.Re.Value.Value, value.Im.Value.Value)
            : Unknown;
    }

    /// <summary>
    /// A zero near the start. If the slope on a square of twice Newton's step stays within half of that at its centre, the simplified
    /// iteration contracts the inscribed disc into itself.
    /// </summary>
    private ComplexBall Solve(Func<ComplexBall, ComplexBall> f, Func<ComplexBall, ComplexBall> slope, ComplexBall start)
    {
        ComplexBall y = start;
        for (int i = 0; i < MostSteps && y.IsFinite; i++)
        {
            work.Spend(100 * ProductCost);
            y = Middle(y.WithPrecision(bits));
            ComplexBall derivative = slope(y),
                step = f(y) / derivative;
            if (step.IsFinite && !(step.Least > y.Bound.Scale(24 - bits)))
            {
                ComplexBall square = y.Widen(step.Bound.Scale(1).ToBall()),
                    change = (slope(square) / derivative) - (Ball)1;
                return change.IsFinite && change.Bound < Magnitude.PowerOfTwo(-1) ? square : Unknown;
            }

            y -= step;
        }

        return Unknown;
    }
}
