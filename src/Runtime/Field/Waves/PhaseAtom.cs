namespace TransseriesDsl.CompilerServices;

/// <summary>
/// exp(ip) for a real, purely large phase p (van der Hoeven, "Calcul effectif avec des séries formelles", theorem 8). It has the order of a
/// constant and the derivative of an exponential. Its power e is exp(iep) for any real e, so all multiples of one phase share an atom.
/// </summary>
internal sealed class PhaseAtom(Field field, Element phase, bool isCycle) : Atom(field, field.Waves.Level)
{
    public Element Phase { get; } = phase;

    /// <summary>
    /// Whether it is exp(2πiX) for an integer X. Its exponents are then fractions modulo 1, and it is constant on each residue class.
    /// </summary>
    public bool IsCycle { get; } = isCycle;

    internal override bool IsPositive => true;

    internal override int Degree => IsCycle ? 1 : 0;

    internal override Element Reduction => Element.One;

    internal override Element[] Arguments => [Phase];

    internal override Element Derive() => IsCycle ? Element.Zero : Field.Constants.I * Field.Derivation.Of(Phase);

    private protected override Series Expand() => throw new InvalidOperationException("A wave has no series.");
}
