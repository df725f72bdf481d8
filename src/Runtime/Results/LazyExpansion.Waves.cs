namespace TransseriesDsl.CompilerServices;

// The waves, and the integers that they come from.
public abstract partial class LazyExpansion
{
    /// <summary>exp(i * <paramref name="phase"/>), as the base of real powers.</summary>
    protected Element Phase(Element phase) => field.Waves.Phase(phase);

    /// <summary>exp(2πiX) for an integer X, as the base of rational powers.</summary>
    protected Element Cycle() => Element.Handle(field.Waves.Cycle);

    /// <summary>A function of a wave.</summary>
    protected Element Wave(WaveKind kind, Element wave) => Element.Handle(field.Waves.Function(kind, wave));

    /// <summary>States the waves that the blocks of a solution may hold.</summary>
    protected static void Holds(Element solution, params Element[] waves) => ((SolutionAtom)solution.Atom).Holds = waves;

    /// <summary>States that a parameter is an integer.</summary>
    protected void AssumeInteger(Element value)
    {
        if (!field.Constants.Assumptions.AssumeInteger(value))
        {
            throw new ArgumentException("The value must be an integer.", nameof(value));
        }
    }
}
