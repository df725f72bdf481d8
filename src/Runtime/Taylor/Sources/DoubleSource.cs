using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Coefficients in floating point. The program runs twice, once with noise added to every operation.
/// Where the runs disagree, cancellation has eaten the digits, and the exact coefficient is rounded instead.
/// </summary>
/// <param name="program">The recurrences.</param>
/// <param name="unrounded">If the program's constants are rounded, the coefficients that this rounding would spoil.</param>
internal sealed class DoubleSource(SeriesProgram program, Func<int, CancellationToken, double>? unrounded = null)
{
    /// <summary>Past this index exact coefficients are dear, and one that is small by chance need only be accurate beside its neighbours.</summary>
    private const int StrictLimit = 1000;

    private readonly Coefficients<double> plain = program.Start<double, Doubles>(new(null));
    private readonly Coefficients<double> noisy = program.Start<double, Doubles>(new(new Doubles.Noise()));
    private Func<int, CancellationToken, Rational>? exact;

    public double Read(int n, CancellationToken cancellation)
    {
        if (n >= Tuning.DirectFractions)
        {
            double value = plain.Read(n, cancellation),
                size = Math.Abs(value);
            for (int k = 1; k < 4 && n > StrictLimit; k++)
            {
                size = Math.Max(size, Math.Abs(plain[n - k]));
            }

            // An overflow may be of an intermediate series only, so it is not trusted either.
            if (Math.Abs(value - noisy.Read(n, cancellation)) <= (size * (n * 2e-15)) + 1e-300 && !double.IsInfinity(size))
            {
                return value;
            }
        }

        if (n > ExactSource.Reach(program))
        {
            throw new TransseriesException(
                Failure.Limit,
                FormattableString.Invariant(
                    $"coefficient {n} overflows or loses its digits in doubles, and past index {ExactSource.Reach(program)} the exact coefficient is not tried; return PowerSeries<Rational>"
                )
            );
        }

        double rounded = (exact ??= ExactSource.Create(program))(n, cancellation).ToDouble();
        if (unrounded is null || n < Tuning.CheckedCoefficients || rounded == 0 || double.IsInfinity(rounded))
        {
            return rounded;
        }

        // The constants have 60 bits more than the noise, so they suffice while that leaves the first bits of the coefficient.
        return Math.Abs(plain.Read(n, cancellation) - noisy.Read(n, cancellation)) <= Math.Abs(rounded) / 16 ? rounded : unrounded(n, cancellation);
    }
}
