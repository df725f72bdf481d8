using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>The functions of a wave w that are waves again.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum WaveKind
{
    /// <summary>exp(w), as the base of real powers.</summary>
    Exp = 0,

    /// <summary>w, as the base of principal powers. It stays away from the negative real axis and from zero.</summary>
    Radical = 1,

    /// <summary>The principal logarithm of such a w.</summary>
    Log = 2,

    /// <summary>atan(w), for a real w.</summary>
    Atan = 3,
}

/// <summary>A function of a wave, such as exp(cos(x)) or log(2 + sin(x)).</summary>
internal sealed class WaveFunction(Field field, WaveKind kind, Element argument) : Atom(field, field.Waves.Level)
{
    public WaveKind Kind { get; } = kind;

    public Element Argument { get; } = argument;

    internal override bool IsPositive => Kind is WaveKind.Exp or WaveKind.Radical;

    internal override int Degree => Kind == WaveKind.Radical ? 1 : 0;

    internal override Element Reduction => Argument;

    internal override Element[] Arguments => [Argument];

    internal override bool IsParametric => Argument.IsParametric;

    internal override Element Derive() =>
        Kind switch
        {
            WaveKind.Exp => Field.Derivation.Of(Argument),
            WaveKind.Atan => Field.Derivation.Of(Argument) / (1 + Argument.Pow(2)),
            _ => Field.Derivation.Of(Argument) / Argument,
        };

    private protected override Series Expand() => throw new InvalidOperationException("A wave has no series.");
}
