using System.Numerics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>A wave that is not zero, times a real monomial. Two terms are equal if they print alike.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(FormulaJsonConverter))]
#endif
public sealed class ComplexTerm : IEquatable<ComplexTerm>
{
    private readonly Term term;

    internal ComplexTerm(Field field, Term term)
    {
        this.term = term;
        Coefficient = new Wave(field, term.Parts.Coefficient);
    }

    /// <summary>The wave.</summary>
    public Wave Coefficient { get; }

    /// <summary>The monomial.</summary>
    public Monomial Monomial => term.Monomial;

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(ComplexTerm? left, ComplexTerm? right) => Equals(left, right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(ComplexTerm? left, ComplexTerm? right) => !Equals(left, right);

    /// <inheritdoc cref="Wave.Evaluate"/>
    public Complex Evaluate(double x) => Coefficient.Evaluate(x) * Monomial.Evaluate(x);

    /// <inheritdoc/>
    public bool Equals(ComplexTerm? other) => other is not null && ToString() == other.ToString();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ComplexTerm);

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(ToString());

    /// <summary>
    /// The term as a formula in the user's variable that parses back, such as <c>-sin(x)^2/(2*x^2)</c>. A real term has no <c>I</c>.
    /// </summary>
    public override string ToString() => term.ToString();

    /// <summary>The term in LaTeX.</summary>
    public string ToLatex() => term.ToLatex();
}
