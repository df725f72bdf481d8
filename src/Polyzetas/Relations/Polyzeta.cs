namespace TransseriesDsl.Polyzetas;

/// <summary>Relations between polyzetas: mzv(s1, ..., sr) is the sum of 1/(n1^s1 ... nr^sr) over n1 &gt; ... &gt; nr &gt;= 1.</summary>
public static class Polyzeta
{
    /// <summary>The largest weight that <see cref="Reduce(IReadOnlyList{int})"/> covers.</summary>
    public static int MaxWeight => 12;

    /// <summary>
    /// A polyzeta as a polynomial in zeta(2), the odd zeta values, mzv(5, 3), mzv(7, 3), mzv(5, 3, 3), mzv(9, 3) and
    /// mzv(6, 4, 1, 1); null above <see cref="MaxWeight"/>.
    /// </summary>
    /// <exception cref="ArgumentException">An index is not positive, or the first is 1.</exception>
    public static IReadOnlyList<PolyzetaTerm>? Reduce(params IReadOnlyList<int> indices) => Reduce(indices, Limits.NewWork());

    internal static IReadOnlyList<PolyzetaTerm>? Reduce(IReadOnlyList<int> indices, Work work)
    {
        Word word = Word.Y(indices);
        if (LeadingOnes(indices) > 0)
        {
            throw new ArgumentException("A polyzeta whose first index is 1 diverges.", nameof(indices));
        }

        // The charge is the same whether or not the table is loaded yet, so every build stops at the same place.
        work.Spend(500);
        return word.Length == 0 ? [new(1, [])]
            : word.Weight > MaxWeight ? null
            : ReductionTable.Find(word);
    }

    /// <summary>
    /// The stuffle-regularised value: a polynomial in convergent polyzetas, not yet reduced, and T, which is the factor [1].
    /// With T = log(x) + eulergamma it is harmonic(x, indices) up to o(1).
    /// </summary>
    internal static IReadOnlyList<PolyzetaTerm> StuffleRegularized(IReadOnlyList<int> indices, Work work) =>
        LeadingOnes(indices) == indices.Count
            ? HarmonicInLyndonBasis(indices, work)
            : LyndonRewriter.Rewrite(Word.Y(indices), 1, word => word.Codes[0] == -1, work);

    /// <summary>
    /// The shuffle-regularised value, with log(1 - x) sent to 0: the constant term of polylog(indices, x) at 1,
    /// as a linear combination of convergent polyzetas, not yet reduced.
    /// </summary>
    internal static IReadOnlyList<PolyzetaTerm> ShuffleRegularized(IReadOnlyList<int> indices, Work work)
    {
        Word word = Word.Y(indices);
        int ones = LeadingOnes(indices);
        if (ones == 0 || ones == word.Length)
        {
            return ones > 0 ? [] : [new(1, word.Length == 0 ? [] : [word.Indices])];
        }

        // x1^m x0 v has the value of (-1)^m x0 (x1^m shuffle v).
        word = word.ToX();
        return
        [
            .. WordSum
                .Product(word.Slice(0, ones), word.Skip(ones + 1), 0, work)
                .Terms.OrderBy(term => term.Key)
                .Select(term => new PolyzetaTerm(ones % 2 == 0 ? term.Value : -term.Value, [term.Key.Prepend(0).ToY().Indices])),
        ];
    }

    /// <summary>
    /// harmonic(x, indices) as a polynomial in the harmonic sums of Lyndon words over Y, which are algebraically independent.
    /// Only the factor [1] diverges.
    /// </summary>
    internal static IReadOnlyList<PolyzetaTerm> HarmonicInLyndonBasis(IReadOnlyList<int> indices, Work work)
    {
        Word word = Word.Y(indices);
        return indices.Distinct().Count() == 1 ? LyndonRewriter.RewritePower(word, work) : LyndonRewriter.Rewrite(word, 1, _ => true, work);
    }

    /// <summary>
    /// polylog(indices, x) as a polynomial in the polylogarithms of Lyndon words over X, which are algebraically independent.
    /// Only the factor [1], which is -log(1 - x), diverges at 1.
    /// </summary>
    internal static IReadOnlyList<PolyzetaTerm> PolylogInLyndonBasis(IReadOnlyList<int> indices, Work work)
    {
        // The Lyndon words over X other than x0 are those over Y, so a large index need not be spelled out.
        Word word = Word.Y(indices);
        return word.IsLyndon ? [new(1, [word.Indices])] : LyndonRewriter.Rewrite(word.ToX(), 0, _ => true, work);
    }

    private static int LeadingOnes(IReadOnlyList<int> indices) => indices.TakeWhile(index => index == 1).Count();
}
