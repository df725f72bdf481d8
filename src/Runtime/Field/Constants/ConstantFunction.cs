using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>What is known of the values of a function without computing them.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ValueTraits
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>It is odd in its last argument.</summary>
    Odd = 1,

    /// <summary>It has the sign of its last argument.</summary>
    KeepsSign = 2,

    /// <summary>It is positive wherever it is real.</summary>
    Positive = 4,

    /// <summary>It is positive if its first argument, an order, is above -1 and its last above 0.</summary>
    PositiveOnTheRight = 8,

    /// <summary>It nears a constant as fast as a Gaussian, so that many bits may not tell the two apart.</summary>
    Saturates = 16,
}

/// <summary>A special function for which the field has no rules of its own: its values at constants are atoms, with a name and digits.</summary>
/// <param name="name">Its spelling, which tells it from the others.</param>
/// <param name="traits">What is known of its values.</param>
/// <param name="kernel">Encloses its value at the arguments.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ConstantFunction(string name, ValueTraits traits, Func<Enclosure[], Enclosure> kernel)
{
    internal string Name => name;

    internal Func<Enclosure[], Enclosure> Kernel => kernel;

    internal bool Has(ValueTraits wanted) => (traits & wanted) != 0;
}
