namespace TransseriesDsl;

/// <summary>
/// Says which formula an ordinary method computes. A formula or a C# body that uses the method then takes this formula
/// on trust, and does not read the method's body.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Assembly, AllowMultiple = true, Inherited = false)]
public sealed class MeansAttribute : Attribute
{
    /// <summary>On a method: says what that method computes.</summary>
    /// <param name="formula">A formula in the method's parameters.</param>
    public MeansAttribute(string formula) => Formula = formula;

    /// <summary>On an assembly: says what a method of another library computes.</summary>
    /// <param name="type">The type that declares the method.</param>
    /// <param name="method">The method's name. Of overloads, that one is meant whose parameters the formula names.</param>
    /// <param name="formula">A formula in the method's parameters.</param>
    public MeansAttribute(Type type, string method, string formula) => (Type, Method, Formula) = (type, method, formula);

    /// <summary>The formula as written.</summary>
    public string Formula { get; }

    /// <summary>The type that declares the method, if the attribute stands on an assembly.</summary>
    public Type? Type { get; }

    /// <summary>The method's name, if the attribute stands on an assembly.</summary>
    public string? Method { get; }
}
