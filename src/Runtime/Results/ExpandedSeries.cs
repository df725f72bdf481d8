using System.ComponentModel;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

/// <summary>Reads a power series from a transseries, for the formulas that have no <see cref="SeriesProgram"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ExpandedSeries
{
    /// <summary>The exact series.</summary>
    public static PowerSeries<Rational> ToRationals(Transseries expansion) => new((n, cancellation) => Exact(expansion, n, cancellation));

    /// <summary>The series, correctly rounded.</summary>
    public static PowerSeries<double> ToDoubles(Transseries expansion) =>
        new(
            (n, cancellation) =>
                expansion.TaylorCoefficient(n, cancellation) is var c && c.Value.IsParametric ? throw NotInType(n, c, "a number") : c.ToDouble()
        );

    /// <summary>The series in floating point, of a program whose constants are rounded.</summary>
    /// <param name="program">The recurrences.</param>
    /// <param name="expansion">Creates the exact expansion, for the coefficients in which the constants cancel; null if there is none.</param>
    public static PowerSeries<double> ToDoubles(SeriesProgram program, Func<Transseries>? expansion)
    {
        PowerSeries<double>? exact = null;
        return new(
            new DoubleSource(program, (n, cancellation) =>
                expansion is null
                    ? throw new TransseriesException(
                        Failure.Limit,
                        FormattableString.Invariant($"coefficient {n} cancels past the 112 bits of its irrational constants")
                    )
                    : (exact ??= ToDoubles(expansion())).GetCoefficient(n, cancellation)
            ).Read
        );
    }

    /// <summary>The series modulo a prime.</summary>
    public static PowerSeries<ModInt> ToResidues(Transseries expansion, long prime) =>
        new((n, cancellation) => ModularSource.Residue(Exact(expansion, n, cancellation), n, prime));

    private static Rational Exact(Transseries expansion, int n, CancellationToken cancellation) =>
        expansion.TaylorCoefficient(n, cancellation) is var c && c.TryGetRational(out Rational value) ? value : throw NotInType(n, c, "rational");

    private static TransseriesException NotInType(int n, Constant value, string kind) =>
        new(Failure.Undefined, FormattableString.Invariant($"coefficient {n} is {value}, which is not {kind}"));
}
