namespace TransseriesDsl.CompilerServices;

/// <summary>In a typed expansion, a function that is known only by its series.</summary>
internal sealed class GeneratorAtom(Scale level) : Atom(level.Field, level)
{
    internal override Element[] Arguments => [];

    internal override Element Derive() => throw Field.Untyped();

    private protected override Series Expand() => throw Field.Untyped();
}
