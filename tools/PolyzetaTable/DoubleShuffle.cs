using TransseriesDsl.Polyzetas;

namespace TransseriesDsl.PolyzetaTable;

/// <summary>The regularised double shuffle relations of one weight. The unknowns are its convergent polyzetas.</summary>
internal sealed class DoubleShuffle
{
    private readonly Work work = new(long.MaxValue, CancellationToken.None);
    private readonly Dictionary<Word, int> columns;

    public DoubleShuffle(int weight)
    {
        Weight = weight;
        Words = [.. Convergent(weight)];
        columns = Words.Index().ToDictionary(pair => pair.Item, pair => pair.Index);

        // With u = y1 both products diverge, but by the same single word, which cancels (Hoffman's relation).
        Relations =
        [
            .. from left in Enumerable.Range(1, weight / 2)
            from u in left == 1 ? [Word.Y(1)] : Convergent(left)
            from v in Convergent(weight - left)
            where 2 * left < weight || u <= v
            select Relation(u, v),
        ];
    }

    public int Weight { get; }

    public Word[] Words { get; }

    /// <summary>The stuffle minus the shuffle, for every pair of words.</summary>
    public Entry[][] Relations { get; }

    /// <summary>A product of polyzetas as a linear form, by the stuffle.</summary>
    public Entry[] Expand(IEnumerable<Word> factors) =>
        ToForm(factors.Aggregate(WordSum.Of(default, work), (product, factor) => product.Stuffle(WordSum.Of(factor, work), 1)));

    private static IEnumerable<Word> Convergent(int weight) => Word.All(Alphabet.Y, weight).Where(word => word.Indices[0] > 1);

    private Entry[] Relation(Word u, Word v)
    {
        WordSum difference = WordSum.Product(u, v, 1, work);
        foreach ((Word word, Rational coefficient) in WordSum.Product(u.ToX(), v.ToX(), 0, work).Terms)
        {
            difference.Add(word.ToY(), -coefficient);
        }

        return ToForm(difference);
    }

    private Entry[] ToForm(WordSum sum) => [.. sum.Terms.Select(term => new Entry(columns[term.Key], (long)term.Value.Numerator))];
}
