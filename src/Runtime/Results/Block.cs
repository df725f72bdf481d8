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

    private readonly Field field;
    private readonly Series? series;
    private readonly List<(Exponent Exponent, Block Block)> blocks = [];
    private bool ended;
    private int next;
    private int zeros;
    private int patience = 4;
    private long deadline;

    public Block(Field field, Element value)
    {
        this.field = field;
        Value = value;
        Level = value.IsWave ? null : value.Level;
        deadline = Work.DefaultLimit + (3 * field.Work.Spent);
        series = Level is null ? null : field.Expander.Expand(value, Level);
    }

    private Block(Field field, Scale level, List<(Exponent, Block)> blocks)
    {
        this.field = field;
        this.blocks = blocks;
        Level = level;
        ended = true;
    }

    /// <summary>The element, or null for a truncation.</summary>
    public Element? Value { get; }

    public Scale? Level { get; }

    private bool IsOverdue => @field.Decider is null && zeros >= FewestZeros && @field.Work.Spent > deadline;

    /// <summary>The terms, largest first, each found only when it is asked for.</summary>
    public IEnumerable<(Element Coefficient, PowerProduct Monomial)> Terms(PowerProduct factor)
    {
        if (Level is null)
        {
            if (!field.IsZero(Value!))
            {
                yield return (Relations.Tidy(Value!), factor);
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

    public Block Truncate(int count)
    {
        if (Level is null)
        {
            return count == 0 ? new Block(field, Element.Zero) : this;
        }

        // A second block of the steepest basis element may be one of those that a remainder stands for.
        if (count > 1 && series is not null && field.Relations.HasUnknownRemainder)
        {
            throw RemainderAtom.Reached();
        }

        List<(Exponent, Block)> kept = [];
        for (int i = 0; i < count && Get(i) is var (exponent, block); i++)
        {
            kept.Add((exponent, block.Truncate(count)));
        }

        return new Block(field, Level, kept);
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
            return count == 0 && !field.IsZero(Value!) ? PowerProduct.One : null;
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
            return field.IsZero(Value!) ? Element.Zero : Value!;
        }

        Exponent exponent = -monomial[Level];
        if (series is not null && field.Relations.HasUnknownRemainder && Scale.IsBelow(field.X, Level) && Exponent.Compare(exponent, series.Grid.Min) > 0)
        {
            throw RemainderAtom.Reached();
        }

        Block? block = series is null ? blocks.Find(entry => entry.Exponent == exponent).Block : new Block(field, series[exponent]);
        return block?.Coefficient(monomial.Where(atom => atom != Level)) ?? Element.Zero;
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
        if (!series!.Grid.TryGetPoint(next, out Exponent point))
        {
            ended = true;
            return;
        }

        Element block = series[point];
        if (!field.IsZero(block))
        {
            blocks.Add((point, new Block(field, block)));
            (zeros, deadline) = (0, field.Work.Spent + LongestSearch + (2 * field.Work.Spent));
        }
        else if (!series.Grid.IsFinite && (zeros + 1 >= patience || IsOverdue))
        {
            // Vanishing blocks prove nothing; they only make it worth asking whether the rest is zero.
            Element rest = Value! - ElementSum.Of(blocks.Select(entry => Level!.Term(entry.Exponent, entry.Block.Value!)));
            if (!rest.IsSyntacticZero && RemainderAtom.Hides(rest))
            {
                throw RemainderAtom.Reached();
            }

            ended = field.Decider is null ? field.Relations.Imply(rest, thoroughly: true) : field.IsZero(rest);
            if (!ended && IsOverdue)
            {
                deadline = field.Work.Spent + LongestSearch;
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
