using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Coefficients in floating point. The program runs in pairs of doubles, and again in doubles with noise, whose errors are 2^50 times
/// as large. Where the runs disagree, cancellation has eaten the digits, and the coefficient is computed the slow and certain way.
/// </summary>
/// <param name="program">The recurrences.</param>
/// <param name="certain">Gives a coefficient correctly rounded.</param>
internal sealed class DoubleSource(SeriesProgram program, Func<int, CancellationToken, double> certain)
{
    /// <summary>Past this index exact coefficients are dear, and one that is small by chance need only be accurate beside its neighbours.</summary>
    private const int StrictLimit = 1000;

    /// <summary>
    /// 2^-32: the relative distance at which the runs agree. It is also about the chance that they do so although the pairs have lost digits.
    /// </summary>
    private const double Agreement = 2.3283064365386963e-10;

    private readonly Coefficients<DoubleDouble> pairs = program.Start<DoubleDouble, DoubleDoubles>(default);
    private readonly Coefficients<double> noisy = program.Start<double, Doubles>(new(new Doubles.Noise()));

    /// <summary>The doubles of a program over the rationals.</summary>
    public static Func<int, CancellationToken, double> Create(SeriesProgram program) => new DoubleSource(program, RoundedExact(program)).Read;

    public static Func<int, CancellationToken, double> RoundedExact(SeriesProgram program)
    {
        Func<int, CancellationToken, Rational>? exact = null;
        return (n, cancellation) =>
            n <= ExactSource.Reach(program)
                ? (exact ??= ExactSource.Create(program))(n, cancellation).ToDouble()
                : throw new TransseriesException(
                    Failure.Limit,
                    FormattableString.Invariant($"coefficient {n} overflows or loses its digits in doubles, and ")
                        + FormattableString.Invariant($"past index {ExactSource.Reach(program)} the exact coefficient is not tried; ")
                        + "return PowerSeries<Rational>"
                );
    }

    /// <summary>
    /// Whether two runs agree, or are as near as n steps of noise allow. An overflow may be of an intermediate series only.
    /// </summary>
    public static bool IsTrusted(double spread, double size, int n) =>
        spread <= (size * Math.Max(Agreement, n * 2e-15)) + 1e-300 && !double.IsInfinity(size);

    public double Read(int n, CancellationToken cancellation)
    {
        if (n >= Tuning.DirectFractions)
        {
            double value = pairs.Read(n, cancellation).Hi,
                size = Math.Abs(value);
            for (int k = 1; k < 4 && n > StrictLimit; k++)
            {
                size = Math.Max(size, Math.Abs(pairs[n - k].Hi));
            }

            if (IsTrusted(Spread(n, cancellation), size, n))
            {
                return value;
            }
        }

        return certain(n, cancellation);
    }

    /// <summary>How far the two runs are apart.</summary>
    public double Spread(int n, CancellationToken cancellation) => Math.Abs(pairs.Read(n, cancellation).Hi - noisy.Read(n, cancellation));
}
