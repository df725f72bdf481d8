using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>A non-zero constant times a monomial. Two terms are equal if their constants and their monomials are.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(FormulaJsonConverter))]
#endif
public sealed class Term : IEquatable<Term>
{
    private readonly Field field;

    // Made on demand, so that a trimmed program that only prints terms holds neither type.
    private Constant? coefficient;
    private Monomial? monomial;
    private string? key;

    internal Term(Field field, Element coefficient, PowerProduct monomial)
    {
        this.field = field;
        Parts = (coefficient, monomial);
    }

    /// <summary>The constant. Its sign is that of the term near the point.</summary>
    public Constant Coefficient => coefficient ??= new Constant(@field, Parts.Coefficient);

    /// <summary>The monomial.</summary>
    public Monomial Monomial => monomial ??= new Monomial(@field, Parts.Monomial);

    internal (Element Coefficient, PowerProduct Monomial) Parts { get; }

    private string Key => key ??= @field.Run(() => Fingerprint.Of(Parts.Coefficient) + Fingerprint.Of(Parts.Monomial));

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Term? left, Term? right) => Equals(left, right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Term? left, Term? right) => !Equals(left, right);

    /// <summary>
    /// The value at an argument, rounded once. It is NaN where the term is undefined, and the limit at the point of the expansion.
    /// </summary>
    /// <exception cref="InvalidOperationException">It holds a parameter.</exception>
    /// <exception cref="TransseriesException">Its exponent holds a function that is known only by its expansion.</exception>
    public double Evaluate(double x) => TermValues.At(field, [Parts], x);

    /// <inheritdoc/>
    public bool Equals(Term? other) => other is not null && Key == other.Key;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Term);

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(Key);

    /// <summary>The term as a formula in the user's variable that parses back, such as <c>-log(x)^2/(2*x)</c>.</summary>
    public override string ToString() => field.Run(() => field.Text.Term(Parts.Coefficient, Parts.Monomial));

    /// <summary>The term with its constant in digits, such as <c>-1.3591/x</c> for <c>F4</c>.</summary>
    /// <inheritdoc cref="Constant.ToString(string, IFormatProvider)"/>
    public string ToString(string? format, IFormatProvider? formatProvider = null)
    {
        if (Constant.IsFormula(format))
        {
            return ToString();
        }

        // The monomial's own text may start with a sign, or with a 1 above the line.
        string text = Monomial.ToString();
        bool isNegated = text[0] == '-';
        string digits = new Constant(field, isNegated ? -Parts.Coefficient : Parts.Coefficient).ToString(format, formatProvider);
        text = isNegated ? text[1..] : text;
        if (text == "1" || text.StartsWith("1/", StringComparison.Ordinal))
        {
            return digits + text[1..];
        }

        return $"{digits}*{(field.Run(() => field.Text.IsSum(Parts.Monomial)) ? $"({text})" : text)}";
    }

    /// <summary>The term in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.Term(Parts.Coefficient, Parts.Monomial));
}
