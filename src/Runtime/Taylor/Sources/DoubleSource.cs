using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Coefficients in floating point. The program runs twice, once with noise added to every operation.
/// Where the runs disagree, cancellation has eaten the digits, and the exact coefficient is rounded instead.
/// </summary>
internal sealed class DoubleSource(SeriesProgram program)
{
    private readonly Coefficients<double> plain = program.Start<double, Doubles>(new(null));
    private readonly Coefficients<double> noisy = program.Start<double, Doubles>(new(new Doubles.Noise()));
    private Func<int, CancellationToken, Rational>? exact;

    public double Read(int n, CancellationToken cancellation)
    {
        if (n >= Tuning.DirectFractions)
        {
            // The comparison fails for an overflow too, which may be of an intermediate series only.
            double value = plain.Read(n, cancellation);
            if (Math.Abs(value - noisy.Read(n, cancellation)) <= (Math.Abs(value) * n * 2e-15) + 1e-300 && !double.IsInfinity(value))
            {
                return value;
            }
        }

        return (exact ??= ExactSource.Create(program))(n, cancellation).ToDouble();
    }
}
