using System.ComponentModel;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

/// <summary>Reads a power series from a transseries, for the formulas that have no <see cref="SeriesProgram"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ExpandedSeries
{
    /// <summary>The exact series.</summary>
    public static PowerSeries<Rational> ToRationals(Transseries expansion) =>
        new((n, cancellation) => Exact(expansion, n, cancellation), LocalVariable(expansion.Field), ExactSource.Create);

    /// <summary>The series, correctly rounded.</summary>
    public static PowerSeries<double> ToDoubles(Transseries expansion) =>
        new(
            (n, cancellation) =>
                expansion.TaylorCoefficient(n, cancellation) is var c && c.Value.IsParametric ? throw NotInType(n, c, "a number") : c.ToDouble(),
            LocalVariable(expansion.Field),
            DoubleSource.Create
        );

    /// <summary>The series modulo a prime.</summary>
    public static PowerSeries<ModInt> ToResidues(Transseries expansion, long prime) =>
        new(
            (n, cancellation) => ModularSource.Residue(Exact(expansion, n, cancellation), n, prime),
            LocalVariable(expansion.Field),
            program => new ModularSource(program, prime).Read,
            prime
        );

    private static string LocalVariable(Field field) =>
        SeriesText.LocalVariable(field.Variable, field.Point is null ? null : (-field.Point).ToString());

    private static Rational Exact(Transseries expansion, int n, CancellationToken cancellation) =>
        expansion.TaylorCoefficient(n, cancellation) is var c && c.TryGetRational(out Rational value) ? value : throw NotInType(n, c, "rational");

    private static TransseriesException NotInType(int n, Constant value, string kind) =>
        new(Failure.Undefined, FormattableString.Invariant($"coefficient {n} is {value}, which is not {kind}"));
}
