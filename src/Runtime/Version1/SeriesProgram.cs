using System.ComponentModel;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

public abstract partial class SeriesProgram
{
    /// <summary>The coefficients that version 1.0 checked at build time.</summary>
    private const int CheckedCoefficients = 12;

    /// <summary>For code that version 1.0 generated, which rounded its constants to 112 bits.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PowerSeries<double> ToDoubles(Func<Transseries>? expansion)
    {
        Func<int, CancellationToken, double> rounded = DoubleSource.RoundedExact(this);
        PowerSeries<double>? exact = null;
        DoubleSource? source = null;
        source = new(this, (n, cancellation) =>
        {
            // The constants have 60 bits more than the noise, so they suffice while that leaves the first bits of the coefficient.
            double value = rounded(n, cancellation);
            if (n < CheckedCoefficients || value == 0 || double.IsInfinity(value) || source!.Spread(n, cancellation) <= Math.Abs(value) / 16)
            {
                return value;
            }

            string failure = FormattableString.Invariant($"coefficient {n} cancels past the 112 bits of its irrational constants");
            exact ??= ExpandedSeries.ToDoubles(expansion?.Invoke() ?? throw new TransseriesException(Failure.Limit, failure));
            return exact.GetCoefficient(n, cancellation);
        });
        return new(source.Read, LocalVariable, DoubleSource.Create);
    }
}
