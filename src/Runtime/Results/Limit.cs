namespace TransseriesDsl;

/// <summary>The limit of a transseries at its point: a constant, or an infinity.</summary>
public sealed class Limit
{
    private readonly int infinity;

    internal Limit(Constant value) => Value = value;

    internal Limit(int sign) => infinity = sign;

    /// <summary>The constant, or null if the limit is infinite.</summary>
    public Constant? Value { get; }

    /// <summary>The nearest <see cref="double"/>, or an infinity.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter.</exception>
    public double ToDouble() => Value?.ToDouble() ?? (infinity * double.PositiveInfinity);

    /// <summary>A constant formula, <c>inf</c> or <c>-inf</c>.</summary>
    public override string ToString() => Value?.ToString() ?? (infinity > 0 ? "inf" : "-inf");

    /// <summary>The limit in LaTeX.</summary>
    public string ToLatex() => Value?.ToLatex() ?? (infinity > 0 ? @"\infty" : @"-\infty");
}
