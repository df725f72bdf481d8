namespace TransseriesDsl.Polyzetas;

/// <summary>Writes a word as a commutative polynomial in Lyndon words, under the shuffle or the stuffle (Radford's theorem).</summary>
/// <remarks>A monomial is stored as the one word that has those Lyndon factors.</remarks>
internal static class LyndonRewriter
{
    private static readonly Comparer<Word> LargestFirst = Comparer<Word>.Create(
        (a, b) => b.Weight.CompareTo(a.Weight) is not 0 and int order ? order : b.CompareTo(a)
    );

    /// <summary>Takes Lyndon factors out of every word that <paramref name="splits"/> accepts, and keeps the others whole.</summary>
    public static List<PolyzetaTerm> Rewrite(Word start, Rational q, Func<Word, bool> splits, Work work)
    {
        // The value is the sum of each pending word times its polynomial. A step adds only to smaller words, so each is met once.
        SortedDictionary<Word, WordSum> pending = new(LargestFirst) { [start] = WordSum.Of(default, work) };
        List<PolyzetaTerm> result = [];
        while (pending.Count > 0)
        {
            KeyValuePair<Word, WordSum> largest = pending.First();
            (Word word, WordSum multiplier) = (largest.Key, largest.Value);
            pending.Remove(word);
            if (word.Length == 0 || !splits(word))
            {
                result.AddRange(ToTerms(multiplier, word));
            }
            else if (multiplier.Terms.Count > 0)
            {
                // With l the first Lyndon factor of l v, the product of l and v is a multiple of l v plus smaller words.
                Word lyndon = word.Slice(0, word.LyndonLength(0)),
                    rest = word.Skip(lyndon.Length);
                Dictionary<Word, Rational> product = WordSum.Product(lyndon, rest, q, work).Terms;
                multiplier = multiplier.Times(product[word].Inverse());
                Pending(rest).Add(Multiply(multiplier, lyndon, work), 1);
                foreach (KeyValuePair<Word, Rational> term in product.Where(term => term.Key != word))
                {
                    Pending(term.Key).Add(multiplier, -term.Value);
                }
            }
        }

        return result;

        WordSum Pending(Word word)
        {
            work.Spend(5 + (word.Length / 2));
            if (!pending.TryGetValue(word, out WordSum? sum))
            {
                pending[word] = sum = new(work);
                Limits.Require(pending.Count <= Limits.Terms, "a polynomial in words has too many terms");
            }

            return sum;
        }
    }

    /// <summary>The stuffle form of a power of one letter, by Newton's identities: a term for each partition, not each composition.</summary>
    public static List<PolyzetaTerm> RewritePower(Word power, Work work)
    {
        List<WordSum> elementary = [WordSum.Of(default, work)];
        for (int n = 1; n <= power.Length; n++)
        {
            WordSum sum = new(work);
            for (int k = 1, code = 0; k <= n; k++)
            {
                code = Word.Merge(code, power.Codes[0]);
                sum.Add(Multiply(elementary[n - k], new([code]), work), new(k % 2 == 1 ? 1 : -1, n));
            }

            elementary.Add(sum);
        }

        return [.. ToTerms(elementary[power.Length], default)];
    }

    /// <summary>The product of a monomial and a Lyndon word.</summary>
    public static Word Multiply(Word monomial, Word lyndon)
    {
        int larger = monomial.LyndonFactors().Where(factor => factor > lyndon).Sum(factor => factor.Length);
        return monomial.Slice(0, larger) * lyndon * monomial.Skip(larger);
    }

    private static WordSum Multiply(WordSum polynomial, Word lyndon, Work work) =>
        polynomial.Map(monomial =>
        {
            work.Spend(5 + monomial.Length);
            return WordSum.Of(Multiply(monomial, lyndon), work);
        });

    public static IEnumerable<PolyzetaTerm> ToTerms(WordSum polynomial, Word whole) =>
        polynomial
            .Terms.OrderByDescending(term => term.Key)
            .Select(term => new PolyzetaTerm(
                term.Value,
                [.. term.Key.LyndonFactors().Append(whole).Where(factor => factor.Length > 0).Select(factor => factor.ToY().Indices)]
            ));
}
