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

    /// <summary>
    /// The same at any weight, by solving the double shuffle relations up to the polyzeta's depth, or that of its dual. Above
    /// <see cref="MaxWeight"/> further irreducibles appear, such as mzv(7, 3, 3). Every polyzeta of weight 16 is within reach, in seconds.
    /// </summary>
    /// <exception cref="ArgumentException">An index is not positive, or the first is 1.</exception>
    /// <exception cref="TransseriesException">The work passes the library's limits.</exception>
    public static IReadOnlyList<PolyzetaTerm> Solve(params IReadOnlyList<int> indices) =>
        Reduce(indices) ?? new DepthSolver(Limits.NewWork()).Reduce(Word.Y(indices));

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
    internal static IReadOnlyList<PolyzetaTerm> ShuffleRegularized(IReadOnlyList<int> indices, Work work) =>
        indices is [> 1, ..] ? [new(1, [Word.Y(indices).Indices])] : ToTerms(ShuffleRegularized(Word.Y(indices).ToX(), work));

    /// <summary>The constant term of polylog(indices, x) at -inf, with log(-x) sent to 0, as a linear combination of convergent polyzetas.</summary>
    internal static IReadOnlyList<PolyzetaTerm> AtMinusInfinity(IReadOnlyList<int> indices, Work work)
    {
        // In y = x/(x - 1), the form x0 is x0 + x1 and x1 is -x1. Then y tends to 1, and log(1 - y) is -log(-x) + o(1).
        WordSum image = Substituted(Word.Y(indices).ToX(), BothLetters(work), WordSum.Of(Word.X(1), work).Times(-1), work);
        return ToTerms(image.Map(word => ShuffleRegularized(word, work)));
    }

    /// <summary>
    /// The inversion formula: polylog(indices, x) is the sum of c * Function * (-log(-x))^Power/Power!, where c is the constant term at -inf of
    /// the polylogarithm of Inner, and Function a linear combination of polylogarithms at 1/x. It holds wherever log(-x) leads, the cut included.
    /// </summary>
    internal static IEnumerable<(IReadOnlyList<int> Inner, IReadOnlyList<PolyzetaTerm> Function, int Power)> Inverted(
        IReadOnlyList<int> indices,
        Work work
    )
    {
        // The path of the iterated integral is cut at -inf. Beyond, in the variable 1/x, the form x0 is -x0 and x1 is x0 + x1.
        Word word = Word.Y(indices).ToX();
        for (int cut = 0; cut <= word.Length; cut++)
        {
            IReadOnlyList<int> inner = cut == word.Length ? [] : word.Skip(cut).ToY().Indices;
            WordSum outer = Substituted(word.Slice(0, cut), WordSum.Of(Word.X(0), work).Times(-1), BothLetters(work), work);
            for (int power = 0; power <= cut; power++)
            {
                int length = cut - power;
                WordSum function = outer.Map(u => TrailingZeros(u) >= power ? WithoutTrailingZeros(u.Slice(0, length), work) : new(work));
                yield return (inner, ToTerms(function), power);
            }
        }
    }

    /// <summary>The convergent words over X that have the value of any word, when both letters have the value 0.</summary>
    internal static WordSum ShuffleRegularized(Word word, Work work)
    {
        int ones = word.Codes.TakeWhile(code => code == 1).Count(),
            zeros = TrailingZeros(word);
        if (ones + zeros == 0 || Math.Max(ones, zeros) == word.Length)
        {
            return ones + zeros == 0 ? WordSum.Of(word, work) : new(work);
        }

        // x1^m x0 v has the value of (-1)^m x0 (x1^m shuffle v).
        return zeros > 0
            ? WithoutTrailingZeros(word, work).Map(u => ShuffleRegularized(u, work))
            : WordSum.Of(Word.X(0), work)
                .Concatenate(WordSum.Product(word.Slice(0, ones), word.Skip(ones + 1), 0, work))
                .Times(ones % 2 == 0 ? 1 : -1);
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

    /// <summary>The words that have the value of any word when x0 has the value 0: u x1 x0^m gives (-1)^m (u shuffle x0^m) x1.</summary>
    private static WordSum WithoutTrailingZeros(Word word, Work work)
    {
        int zeros = TrailingZeros(word),
            end = word.Length - zeros;
        if (zeros == 0 || end == 0)
        {
            return zeros == 0 ? WordSum.Of(word, work) : new(work);
        }

        return WordSum.Product(word.Slice(0, end - 1), word.Skip(end), 0, work).Relabel(u => (u * Word.X(1), zeros % 2 == 0 ? 1 : -1));
    }

    private static WordSum Substituted(Word word, WordSum zero, WordSum one, Work work) =>
        word.Codes.Aggregate(WordSum.Of(default, work), (product, code) => product.Concatenate(code == 0 ? zero : one));

    private static WordSum BothLetters(Work work)
    {
        WordSum sum = WordSum.Of(Word.X(0), work);
        sum.Add(Word.X(1), 1);
        return sum;
    }

    private static int TrailingZeros(Word word) => Enumerable.Reverse(word.Codes).TakeWhile(code => code == 0).Count();

    private static List<PolyzetaTerm> ToTerms(WordSum sum) =>
        [.. sum.Terms.OrderBy(term => term.Key).Select(term => new PolyzetaTerm(term.Value, term.Key.Length == 0 ? [] : [term.Key.ToY().Indices]))];

    private static int LeadingOnes(IReadOnlyList<int> indices) => indices.TakeWhile(index => index == 1).Count();
}
