namespace TransseriesDsl;

/// <summary>The limit of a transseries at its point: a constant, or an infinity.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.FormulaJsonConverter))]
#endif
public sealed class Limit : IEquatable<Limit>, IFormattable
{
    private readonly int infinity;

    internal Limit(Constant value) => Value = value;

    internal Limit(int sign) => infinity = sign;

    /// <summary>The constant, or null if the limit is infinite.</summary>
    public Constant? Value { get; }

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Limit? left, Limit? right) => Equals(left, right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Limit? left, Limit? right) => !Equals(left, right);

    /// <summary>The nearest <see cref="double"/>, or an infinity.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter.</exception>
    public double ToDouble() => Value?.ToDouble() ?? (infinity * double.PositiveInfinity);

    /// <inheritdoc/>
    public bool Equals(Limit? other) => other is not null && infinity == other.infinity && Value == other.Value;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Limit);

    /// <inheritdoc/>
    public override int GetHashCode() => Value?.GetHashCode() ?? infinity;

    /// <summary>A constant formula, <c>inf</c> or <c>-inf</c>.</summary>
    public override string ToString() => Value?.ToString() ?? (infinity > 0 ? "inf" : "-inf");

    /// <summary>A finite limit as a formula or in decimal digits; else <c>inf</c> or <c>-inf</c>.</summary>
    /// <inheritdoc cref="Constant.ToString(string, IFormatProvider)"/>
    public string ToString(string? format, IFormatProvider? formatProvider = null) => Value?.ToString(format, formatProvider) ?? ToString();

    /// <summary>The limit in LaTeX.</summary>
    public string ToLatex() => Value?.ToLatex() ?? (infinity > 0 ? @"\infty" : @"-\infty");
}
