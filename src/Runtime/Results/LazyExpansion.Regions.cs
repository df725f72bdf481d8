namespace TransseriesDsl.CompilerServices;

// What the expansions of definite integrals and sums declare.
public abstract partial class LazyExpansion
{
    /// <summary>The variable of an integral or a sum, between two ends that are infinite if missing.</summary>
    protected Element Bound(string name, int? lower, int? upper, bool isInteger) => field.Constants.Assumptions.Bind(name, lower, upper, isInteger);

    /// <summary>A region of an integral or a sum.</summary>
    /// <param name="variable">Its variable.</param>
    /// <param name="logScale">The logarithm of its scale, if the expansion can hold it.</param>
    /// <param name="alternates">Whether the terms of the sum have alternating signs.</param>
    protected static Region Region(Element variable, Element? logScale, bool alternates) => new((ConstantAtom)variable.Atom, logScale, alternates);

    /// <summary>A function that is smaller than every power of a basis element, and otherwise unknown.</summary>
    protected Element Remainder(Element basis) => new RemainderAtom(field, (Scale)basis.Atom);
}
