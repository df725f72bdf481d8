namespace TransseriesDsl.CompilerServices;

/// <summary>In a typed expansion, a function that is known only by its series, and by its text if a monomial shows it.</summary>
internal sealed class GeneratorAtom(Scale level) : Atom(level.Field, level)
{
    public string Text { get; init; } = "...";

    public string Latex { get; init; } = @"\cdots";

    public Binding Binding { get; init; } = Binding.Atom;

    internal override Element[] Arguments => [];

    internal override Element Derive() => throw Field.Untyped();

    private protected override Series Expand() => throw Field.Untyped();
}
