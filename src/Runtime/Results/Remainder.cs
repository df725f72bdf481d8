using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>The order of what a truncation dropped.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(FormulaJsonConverter))]
#endif
public sealed class Remainder : IEquatable<Remainder>
{
    private readonly Field field;

    internal Remainder(Field field, PowerProduct? monomial)
    {
        this.field = field;
        Monomial = monomial is null ? null : new Monomial(field, monomial);
    }

    /// <summary>The monomial of the largest term that was dropped, or null if none was.</summary>
    public Monomial? Monomial { get; }

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Remainder? left, Remainder? right) => Equals(left, right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Remainder? left, Remainder? right) => !Equals(left, right);

    /// <inheritdoc/>
    public bool Equals(Remainder? other) => other is not null && Monomial == other.Monomial;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Remainder);

    /// <inheritdoc/>
    public override int GetHashCode() => Monomial?.GetHashCode() ?? 0;

    /// <summary>The order as <c>O(1/x^2)</c>, or <c>O(0)</c> if nothing was dropped.</summary>
    public override string ToString() => field.Run(() => field.Text.BigO(Monomial?.Product));

    /// <summary>The order in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.BigO(Monomial?.Product));
}
