namespace TransseriesDsl.Polyzetas;

/// <summary>A linear combination of words under construction. It holds no zero coefficient, and charges each addition.</summary>
internal sealed class WordSum(Work work)
{
    public Dictionary<Word, Rational> Terms { get; } = [];

    public static WordSum Of(Word word, Work work)
    {
        WordSum sum = new(work);
        sum.Add(word, 1);
        return sum;
    }

    /// <summary>The q-stuffle of two words; with q = 0, their shuffle.</summary>
    public static WordSum Product(Word u, Word v, Rational q, Work work)
    {
        // After the pass for i, row[j] is the product of u from letter i on and v from letter j on.
        int[] a = u.Codes,
            b = v.Codes;
        var row = new WordSum[b.Length + 1];
        for (int j = 0; j <= b.Length; j++)
        {
            row[j] = Of(v.Skip(j), work);
        }

        for (int i = a.Length - 1; i >= 0; i--)
        {
            WordSum diagonal = row[b.Length];
            row[b.Length] = Of(u.Skip(i), work);
            for (int j = b.Length - 1; j >= 0; j--)
            {
                WordSum cell = new(work);
                cell.AddPrefixed(a[i], row[j], 1);
                cell.AddPrefixed(b[j], row[j + 1], 1);
                if (!q.IsZero)
                {
                    cell.AddPrefixed(Word.Merge(a[i], b[j]), diagonal, q);
                }

                (diagonal, row[j]) = (row[j], cell);
            }
        }

        return row[0];
    }

    public void Add(Word word, Rational coefficient)
    {
        work.Spend(3 + (word.Length / 8) + (coefficient.IsInteger ? 0 : 2));
        Rational sum = Terms.TryGetValue(word, out Rational old) ? old + coefficient : coefficient;
        if (sum.IsZero)
        {
            Terms.Remove(word);
            return;
        }

        Terms[word] = sum;
        Limits.Require((long)Terms.Count * (1 + (word.Length / 64)) <= Limits.Terms, "a polynomial in words has too many terms");
    }

    public void Add(WordSum other, Rational factor)
    {
        foreach (KeyValuePair<Word, Rational> term in other.Terms)
        {
            Add(term.Key, term.Value * factor);
        }
    }

    public void AddPrefixed(int code, WordSum other, Rational factor)
    {
        foreach (KeyValuePair<Word, Rational> term in other.Terms)
        {
            Add(term.Key.Prepend(code), term.Value * factor);
        }
    }

    /// <summary>The image under the linear map that sends each word to <paramref name="image"/> of it.</summary>
    public WordSum Map(Func<Word, WordSum> image)
    {
        WordSum result = new(work);
        foreach (KeyValuePair<Word, Rational> term in Terms)
        {
            result.Add(image(term.Key), term.Value);
        }

        return result;
    }

    /// <summary>The image under the linear map that sends each word to a multiple of another.</summary>
    public WordSum Relabel(Func<Word, (Word Word, Rational Factor)> image)
    {
        WordSum result = new(work);
        foreach (KeyValuePair<Word, Rational> term in Terms)
        {
            (Word word, Rational factor) = image(term.Key);
            result.Add(word, term.Value * factor);
        }

        return result;
    }

    public WordSum Times(Rational factor)
    {
        WordSum result = new(work);
        result.Add(this, factor);
        return result;
    }

    public WordSum Concatenate(WordSum other) => Map(u => other.Map(v => Of(u * v, work)));

    public WordSum Stuffle(WordSum other, Rational q) => Map(u => other.Map(v => Product(u, v, q, work)));
}
