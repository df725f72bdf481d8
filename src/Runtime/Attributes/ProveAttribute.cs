using System.Diagnostics;

namespace TransseriesDsl;

/// <summary>
/// States a claim that is decided at build time: the build fails unless it is proved. The attribute is
/// left out of the compiled assembly unless the symbol <c>TRANSSERIES_KEEP_CLAIMS</c> is defined.
/// </summary>
/// <param name="claim">
/// One of <c>f = g</c>, <c>f ~ g</c>, <c>f &lt; g</c>, <c>f &gt; g</c>, <c>f = O(g)</c>, <c>f = o(g)</c> and <c>f -&gt; limit</c>.
/// </param>
[AttributeUsage(
    AttributeTargets.Method
        | AttributeTargets.Constructor
        | AttributeTargets.Class
        | AttributeTargets.Struct
        | AttributeTargets.Interface
        | AttributeTargets.Enum
        | AttributeTargets.Delegate,
    AllowMultiple = true,
    Inherited = false
)]
[Conditional("TRANSSERIES_KEEP_CLAIMS")]
public sealed class ProveAttribute(string claim) : Attribute
{
    /// <summary>The claim as written.</summary>
    public string Claim { get; } = claim;

    /// <summary>
    /// Where the variable tends: <c>inf</c> (the default), <c>-inf</c>, or a constant with an optional side, such as
    /// <c>0</c>, <c>1-</c> or <c>pi/2+</c>. Without a side, the claim is taken from the right.
    /// </summary>
    public string? At { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Variables"/>
    public string? Variables { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Assume"/>
    public string? Assume { get; set; }

    /// <inheritdoc cref="ExpansionAttribute.Complex"/>
    public bool Complex { get; set; }
}
