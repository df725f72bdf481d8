namespace TransseriesDsl;

/// <summary>
/// Implements a static partial method from an explicit formula. The method's signature picks what is
/// generated: an exact expansion, a power series or an evaluator.
/// </summary>
/// <param name="formula">A formula such as <c>(1 - cos(x))/x^2</c>, or the name of a static method of the same type.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ExpansionAttribute(string formula) : Attribute
{
    /// <summary>The formula as written.</summary>
    public string Formula { get; } = formula;

    /// <summary>
    /// Where the variable tends: <c>inf</c> (the default), <c>-inf</c>, or a constant with an optional side, such as
    /// <c>0</c>, <c>1-</c> or <c>pi/2+</c>. Without a side, a series is taken from the right and an evaluator serves both sides.
    /// </summary>
    public string? At { get; set; }

    /// <summary>
    /// The variables of a <c>MultiSeries</c> or of a claim, such as <c>x, y</c>. Then <c>diff(u, x)</c> is a partial derivative, and
    /// <see cref="At"/> is one constant, or one for each variable; its default is 0.
    /// </summary>
    public string? Variables { get; set; }

    /// <summary>
    /// Facts about symbolic parameters, such as <c>a &gt; 0, b &gt; a</c>. <c>integer(n)</c> makes a parameter or the variable an integer.
    /// </summary>
    public string? Assume { get; set; }

    /// <summary>Lets functions take their principal complex values. A complex return type implies it, and so does <c>I</c> in the formula.</summary>
    public bool Complex { get; set; }

    /// <summary>Lets a transseries have exponents that tend to infinity on no grid, as <c>zeta(x)</c> has at infinity.</summary>
    public bool Steady { get; set; }

    /// <summary>Makes an evaluator sum exactly this many terms of the expansion, at every argument.</summary>
    public int Terms { get; set; }

    /// <summary>
    /// Where an evaluator must be accurate, such as <c>[1, inf)</c>. The default is the widest interval at
    /// <see cref="At"/> on which the formula is real and continuous.
    /// </summary>
    public string? Domain { get; set; }

    /// <summary>
    /// The largest error of an evaluator, in units of the last place. The default is 4. With 0.5, or anything else under 4, the
    /// result is correctly rounded, so every platform gives the same bits.
    /// </summary>
    public double Ulps { get; set; } = 4;

    /// <summary>The prime of a power series over <c>ModInt</c>.</summary>
    public long Modulus { get; set; }
}
