using System.Diagnostics;
using System.Numerics;

namespace TransseriesDsl;

/// <summary>
/// An exact asymptotic expansion whose terms may be complex or oscillate, computed as far as it is read. Several threads may read one at once.
/// A member that cannot decide its answer throws <see cref="TransseriesException"/>.
/// </summary>
[DebuggerDisplay("{Series}")]
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.FormulaJsonConverter))]
#endif
public sealed class ComplexTransseries
{
    internal ComplexTransseries(Transseries series) => Series = series;

    /// <summary>One term for each real monomial, largest first. They end where the series ends.</summary>
    public IEnumerable<ComplexTerm> Terms => GetTerms(CancellationToken.None);

    /// <inheritdoc cref="Transseries.Basis"/>
    public IReadOnlyList<Monomial> Basis => Series.Basis;

    /// <inheritdoc cref="Transseries.Remainder"/>
    public Remainder Remainder => Series.Remainder;

    /// <summary>The limit at the point.</summary>
    /// <exception cref="TransseriesException">The first term oscillates without a limit, or grows in a direction that is not real.</exception>
    public Limit Limit => Series.Limit;

    /// <summary>The same series. The engine's type takes any coefficient; only its public promise is that they are real constants.</summary>
    internal Transseries Series { get; }

    /// <summary>A real expansion, as a complex one.</summary>
    public static implicit operator ComplexTransseries(Transseries series) => new(series);

    /// <inheritdoc cref="Transseries.GetTerms"/>
    public IEnumerable<ComplexTerm> GetTerms(CancellationToken cancellationToken) =>
        Series.GetTerms(cancellationToken).Select(term => new ComplexTerm(Series.Field, term));

    /// <inheritdoc cref="Transseries.Truncate(int)"/>
    public ComplexTransseries Truncate(int count) => new(Series.Truncate(count));

    /// <inheritdoc cref="Transseries.Truncate(int)"/>
    public ComplexTransseries Truncate(int count, CancellationToken cancellationToken) => new(Series.Truncate(count, cancellationToken));

    /// <inheritdoc cref="Transseries.Coefficient(Monomial)"/>
    public Wave Coefficient(Monomial monomial) => Coefficient(monomial, CancellationToken.None);

    /// <inheritdoc cref="Transseries.Coefficient(Monomial)"/>
    public Wave Coefficient(Monomial monomial, CancellationToken cancellationToken) =>
        new(Series.Field, Series.Coefficient(monomial, cancellationToken).Value);

    /// <inheritdoc cref="Transseries.Substitute"/>
    public ComplexTransseries Substitute(string parameter, Rational value) => new(Series.Substitute(parameter, value));

    /// <summary>The sum of the first terms at an argument, each to about the precision of a <see cref="double"/>.</summary>
    /// <exception cref="InvalidOperationException">A term holds a parameter.</exception>
    public Complex Evaluate(double x, int terms) =>
        Terms.Take(Transseries.Count(terms)).Aggregate(Complex.Zero, (sum, term) => sum + term.Evaluate(x));

    /// <inheritdoc cref="Transseries.ToString(int)"/>
    public string ToString(int terms) => Series.ToString(terms);

    /// <inheritdoc cref="Transseries.ToLatex(int)"/>
    public string ToLatex(int terms) => Series.ToLatex(terms);

    /// <inheritdoc cref="Transseries.ToString()"/>
    public override string ToString() => Series.ToString();

    /// <inheritdoc cref="Transseries.ToLatex()"/>
    public string ToLatex() => Series.ToLatex();
}
