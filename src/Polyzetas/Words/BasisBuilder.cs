namespace TransseriesDsl.Polyzetas;

/// <summary>The recursions behind <see cref="Bases"/>, remembered for the length of one call.</summary>
internal sealed class BasisBuilder(Work work)
{
    private readonly Dictionary<Word, WordSum> brackets = [];
    private readonly Dictionary<Word, WordSum> duals = [];

    /// <summary>The word plus larger words.</summary>
    public WordSum P(Word word) => Remember(brackets, word, () =>
        {
            int first = word.LyndonLength(0);
            if (first < word.Length)
            {
                return P(word.Slice(0, first)).Concatenate(P(word.Skip(first)));
            }

            (Word left, Word right) = word.StandardFactors();
            WordSum bracket = P(left).Concatenate(P(right));
            bracket.Add(P(right).Concatenate(P(left)), -1);
            return bracket;
        });

    /// <summary>The word plus smaller words.</summary>
    public WordSum S(Word word) => Remember(duals, word, () =>
        {
            IReadOnlyList<Word> factors = word.LyndonFactors();
            Word first = factors[0];
            return factors.Count == 1
                ? WordSum.Of(word.Slice(0, 1), work).Concatenate(S(word.Skip(1)))
                : S(first).Stuffle(S(word.Skip(first.Length)), 0).Times(new(1, factors.Count(factor => factor == first)));
        });

    public WordSum ToP(WordSum sum) => Eliminate(sum, P, words => words.Min());

    public WordSum ToS(WordSum sum) => Eliminate(sum, S, words => words.Max());

    /// <summary>Sums over all ways to merge runs of letters, a run of n counting <paramref name="factor"/>(n).</summary>
    public WordSum MergeLetters(WordSum sum, Func<int, Rational> factor)
    {
        Dictionary<Word, WordSum> known = [];
        return sum.Map(Merge);

        WordSum Merge(Word word) => Remember(known, word, () =>
            {
                WordSum result = new(work);
                for (int run = 1, code = 0; run <= word.Length && !factor(run).IsZero; run++)
                {
                    code = Word.Merge(code, word.Codes[run - 1]);
                    result.AddPrefixed(code, Merge(word.Skip(run)), factor(run));
                }

                return result;
            });
    }

    /// <summary>Sends each letter to the sum of the words of its weight, one of n letters counting <paramref name="factor"/>(n).</summary>
    public WordSum SplitLetters(WordSum sum, Func<int, Rational> factor)
    {
        Dictionary<int, WordSum> letters = [];
        return factor(2).IsZero
            ? sum
            : sum.Map(word => word.Codes.Aggregate(WordSum.Of(default, work), (product, code) => product.Concatenate(Split(-code))));

        WordSum Split(int weight)
        {
            if (!letters.TryGetValue(weight, out WordSum? image))
            {
                Limits.Require(weight - 1 <= Math.Log(Limits.Terms, 2), "a polynomial in words has too many terms");
                letters[weight] = image = new(work);
                foreach (Word word in Word.All(Alphabet.Y, weight))
                {
                    image.Add(word, factor(word.Length));
                }
            }

            return image;
        }
    }

    // Both bases are unitriangular, so the extreme word of what is left shows the next coordinate.
    private WordSum Eliminate(WordSum rest, Func<Word, WordSum> basis, Func<IEnumerable<Word>, Word> extreme)
    {
        WordSum coordinates = new(work);
        while (rest.Terms.Count > 0)
        {
            work.Spend(rest.Terms.Count / 4);
            Word word = extreme(rest.Terms.Keys);
            Rational coefficient = rest.Terms[word];
            coordinates.Add(word, coefficient);
            rest.Add(basis(word), -coefficient);
        }

        return coordinates;
    }

    // Every map remembered here fixes the letters and the empty word.
    private WordSum Remember(Dictionary<Word, WordSum> known, Word word, Func<WordSum> compute)
    {
        Limits.Require(word.Length <= Limits.BasisLetters, "a basis element has over 200 letters");
        if (!known.TryGetValue(word, out WordSum? value))
        {
            known[word] = value = word.Length < 2 ? WordSum.Of(word, work) : compute();
            work.Spend(10 * value.Terms.Count);
        }

        return value;
    }
}
