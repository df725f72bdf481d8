using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// A transseries as a tree: a constant or a wave, or its non-zero blocks in one basis element, each a tree again.
/// The blocks of an element are found on demand and kept; those of a truncation are given.
/// </summary>
internal sealed class Block
{
    /// <summary>At run time, the search for a next block may take these steps, and twice all the work before it.</summary>
    private const long LongestSearch = 10_000_000;

    private const int FewestZeros = 32;

    private readonly BlockSource source;
    private readonly IBlocks? series;
    private readonly List<(Exponent Exponent, Block Block)> blocks = [];
    private bool ended;
    private int next;
    private int zeros;
    private int patience = 4;
    private long deadline;

    public Block(Field field, Element value)
        : this(new ExpandedBlocks(field), value) { }

    public Block(BlockSource source, Element value)
    {
        this.source = source;
        Value = value;
        Level = value.IsWave ? null : value.Level;
        deadline = Work.DefaultLimit + (3 * Field.Work.Spent);
        series = Level is null ? null : source.Expand(value, Level);
    }

    private Block(BlockSource source, Scale level, List<(Exponent, Block)> blocks)
    {
        this.source = source;
        this.blocks = blocks;
        Level = level;
        ended = true;
    }

    /// <summary>The element, or null for a truncation.</summary>
    public Element? Value { get; }

    public Scale? Level { get; }

    public Field Field => source.Field;

    private bool IsOverdue => Field.Decider is null && zeros >= FewestZeros && Field.Work.Spent > deadline;

    /// <summary>The terms, largest first, each found only when it is asked for.</summary>
    public IEnumerable<(Element Coefficient, PowerProduct Monomial)> Terms(PowerProduct factor)
    {
        if (Level is null)
        {
            if (!source.IsZero(Value!))
            {
                yield return (source.Tidy(Value!), factor);
            }

            yield break;
        }

        for (int i = 0; Get(i) is var (exponent, block); i++)
        {
            foreach ((Element, PowerProduct) term in block.Terms(factor * PowerProduct.Of(Level, -exponent)))
            {
                yield return term;
            }
        }
    }

    /// <summary>Adds the text of the leading terms that are known already, up to a number of them. True if those are all the terms.</summary>
    public bool ListKnown(PowerProduct factor, List<string> terms, int most)
    {
        if (Level is null && !Value!.IsSyntacticZero)
        {
            terms.Add(Field.Text.Term(Value, factor));
        }

        for (int i = 0; i < blocks.Count; i++)
        {
            if (terms.Count == most || !blocks[i].Block.ListKnown(factor * PowerProduct.Of(Level!, -blocks[i].Exponent), terms, most))
            {
                return false;
            }
        }

        return ended || Level is null;
    }

    public Block Truncate(int count)
    {
        if (Level is null)
        {
            return count == 0 ? new Block(source, Element.Zero) : this;
        }

        // A second block of the steepest basis element may be one of those that a remainder stands for.
        if (count > 1 && series is not null && Field.Relations.HasUnknownRemainder)
        {
            throw RemainderAtom.Reached();
        }

        List<(Exponent, Block)> kept = [];
        for (int i = 0; i < count && Get(i) is var (exponent, block); i++)
        {
            kept.Add((exponent, block.Truncate(count)));
        }

        return new Block(source, Level, kept);
    }

    /// <summary>The largest monomial that <see cref="Truncate"/> drops, or null if it drops none.</summary>
    public PowerProduct? FirstDropped(int count)
    {
        for (int i = 0; Level is not null && i < count && Get(i) is var (exponent, block); i++)
        {
            if (block.FirstDropped(count) is { } inner)
            {
                return inner * PowerProduct.Of(Level, -exponent);
            }
        }

        if (Level is null)
        {
            return count == 0 && !source.IsZero(Value!) ? PowerProduct.One : null;
        }

        return Get(count) is var (first, dropped) ? dropped.Terms(PowerProduct.Of(Level, -first)).First().Monomial : null;
    }

    public Element Coefficient(PowerProduct monomial)
    {
        if (Scale.IsBelow(Level, Scale.Steepest(monomial)))
        {
            return Element.Zero;
        }

        if (Level is null)
        {
            return source.IsZero(Value!) ? Element.Zero : Value!;
        }

        Exponent exponent = -monomial[Level];
        if (
            series is not null && Field.Relations.HasUnknownRemainder && Scale.IsBelow(Field.X, Level) && Exponent.Compare(exponent, series.First) > 0
        )
        {
            throw RemainderAtom.Reached();
        }

        Block? block = series is null ? blocks.Find(entry => entry.Exponent == exponent).Block : new Block(source, series.At(exponent));
        return block?.Coefficient(monomial.Where(atom => atom != Level)) ?? Element.Zero;
    }

    /// <summary>The part of the value that is free of a basis element and of all steeper ones; of all, if none is given.</summary>
    public Block ConstantPart(Scale? lowest) =>
        Level is null || Scale.IsBelow(Level, lowest) ? this : new Block(source, series!.At(default)).ConstantPart(lowest);

    /// <summary>
    /// The block with this place on the grid of a basis element that is at least as steep as the value, be it zero; null past the last.
    /// </summary>
    public (Exponent Exponent, Block Block)? OnGrid(Scale level, int index)
    {
        if (Level != level)
        {
            return index == 0 ? (default, this) : null;
        }

        return series!.TryGet(index, out Exponent exponent) is { } block ? (exponent, new Block(source, block)) : null;
    }

    /// <summary>The non-zero block with this index, or null if the series has ended before it.</summary>
    public (Exponent Exponent, Block Block)? Get(int index)
    {
        while (blocks.Count <= index && !ended)
        {
            Advance();
        }

        return index < blocks.Count ? blocks[index] : null;
    }

    private void Advance()
    {
        if (series!.TryGet(next, out Exponent point) is not { } block)
        {
            ended = true;
            return;
        }

        if (!source.IsZero(block))
        {
            blocks.Add((point, new Block(source, block)));
            (zeros, deadline) = (0, Field.Work.Spent + LongestSearch + (2 * Field.Work.Spent));
        }
        else if (!series.IsFinite && (zeros + 1 >= patience || IsOverdue))
        {
            // Vanishing blocks prove nothing; they only make it worth asking whether the rest is zero.
            Element rest = Value! - ElementSum.Of(blocks.Select(entry => Level!.Term(entry.Exponent, entry.Block.Value!)));
            ended = source.HasEnded(rest);
            if (!ended && IsOverdue)
            {
                deadline = Field.Work.Spent + LongestSearch;
                throw new TransseriesException(
                    Failure.Undecided,
                    $"the next {zeros} terms vanish, but it cannot be decided whether the series has ended"
                );
            }

            patience = 2 * ++zeros;
        }
        else
        {
            zeros++;
        }

        next++;
    }
}
