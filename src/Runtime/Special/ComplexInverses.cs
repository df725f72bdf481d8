using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Inverse functions over complex balls. Newton's method finds a value, and a contraction proves it.</summary>
/// <param name="bits">The precision of the results.</param>
/// <param name="work">Counts the steps.</param>
internal sealed class ComplexInverses(int bits, Work work)
{
    /// <summary>Newton's method doubles its bits within a few steps of a fair start, but halves its error only next to a double root.</summary>
    private const int MostSteps = 80;

    private static readonly ComplexBall Unknown = Ball.Indeterminate;

    /// <summary>
    /// A branch of Lambert's function, where it is not real. Of the solutions of w exp(w) = z, that of branch k has w + log w = log z + 2πik
    /// (Jeffrey, Hare and Corless, "Unwinding the branches of the Lambert W function", 1996).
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
    /// A zero near the start. If the slope on a square of twice Newton's step stays within half of that at its centre, the simplified
    /// iteration contracts the inscribed disc into itself.
    /// </summary>
    private ComplexBall Solve(Func<ComplexBall, ComplexBall> f, Func<ComplexBall, ComplexBall> slope, ComplexBall start)
    {
        ComplexBall y = start;
        for (int i = 0; i < MostSteps && y.IsFinite; i++)
        {
            work.Spend(100 * (4 + (bits >> 6) + (((long)bits * bits) >> 19)));
            y = new ComplexBall(y.Re.Center, y.Im.Center).WithPrecision(bits);
            ComplexBall derivative = slope(y),
                step = f(y) / derivative;
            if (step.IsFinite && !(step.Least > y.Bound.Scale(8 - bits)))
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
