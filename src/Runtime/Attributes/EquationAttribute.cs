namespace TransseriesDsl;

/// <summary>
/// Implements a static partial method from the solution <c>y</c> of an algebraic, implicit, differential or
/// functional equation. The method's signature picks what is generated.
/// </summary>
/// <param name="equation">An equation such as <c>y*exp(y) = x</c> or <c>y'' = x*y</c>.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class EquationAttribute(string equation) : Attribute
{
    /// <summary>The equation as written.</summary>
    public string Equation { get; } = equation;

    /// <inheritdoc cref="ExpansionAttribute.At"/>
    public string? At { get; set; }

    /// <summary>
    /// Picks a solution by its first terms: <c>y = Near + o(last term of Near)</c>, and <c>0</c> means <c>y = o(1)</c>.
    /// Free constants that stay open are zero.
    /// </summary>
    public string? Near { get; set; }

    /// <summary>
    /// Conditions at a finite point, such as <c>y(0) = 1, y'(0) = 0</c>, or the first values of a recurrence. A finite <see cref="At"/>
    /// must be that point.
    /// </summary>
    public string? Initial { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Variables"/>
    public string? Variables { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Assume"/>
    public string? Assume { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Complex"/>
    public bool Complex { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Steady"/>
    public bool Steady { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Terms"/>
    public int Terms { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Domain"/>
    public string? Domain { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Ulps"/>
    public double Ulps { get; set; } = 4;

    /// <inheritdoc cref="ExpansionAttribute.Modulus"/>
    public long Modulus { get; set; }
}
