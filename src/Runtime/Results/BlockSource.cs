using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>The blocks of one value at its level. Any of them may be zero.</summary>
internal interface IBlocks
{
    bool IsFinite { get; }

    /// <summary>The least exponent.</summary>
    Exponent First { get; }

    /// <summary>The block with this place in the ascending order of the exponents, or null past the last.</summary>
    Element? TryGet(int index, out Exponent exponent);

    Element At(Exponent exponent);
}

/// <summary>Where the blocks of a transseries come from: the field's expander, or the recurrences of a typed expansion.</summary>
internal abstract class BlockSource(Field field)
{
    public Field Field { get; } = field;

    public abstract IBlocks Expand(Element value, Scale level);

    public abstract bool IsZero(Element value);

    /// <summary>Whether what is left of a value after its known blocks is shown to be zero. False says nothing.</summary>
    public abstract bool HasEnded(Element rest);

    /// <summary>A coefficient as a term shows it.</summary>
    public abstract Element Tidy(Element coefficient);
}

/// <summary>The blocks that the expander finds, with the field's zero test.</summary>
internal sealed class ExpandedBlocks(Field field) : BlockSource(field)
{
    public override IBlocks Expand(Element value, Scale level) => new Blocks(Field.Expander.Expand(value, level));

    public override bool IsZero(Element value) => Field.IsZero(value);

    public override bool HasEnded(Element rest)
    {
        if (!rest.IsSyntacticZero && RemainderAtom.Hides(rest))
        {
            throw RemainderAtom.Reached();
        }

        return Field.Decider is null ? Field.Relations.Imply(rest, thoroughly: true) : Field.IsZero(rest);
    }

    public override Element Tidy(Element coefficient) => Relations.Tidy(coefficient);

    private sealed class Blocks(Series series) : IBlocks
    {
        public bool IsFinite => series.Grid.IsFinite;

        public Exponent First => series.Grid.Min;

        public Element? TryGet(int index, out Exponent exponent) => series.Grid.TryGetPoint(index, out exponent) ? series[exponent] : null;

        public Element At(Exponent exponent) => series[exponent];
    }
}
