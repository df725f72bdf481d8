namespace TransseriesDsl.Polyzetas;

/// <summary>
/// The products that the double shuffle relations take by the thousand, of short words over Y and with machine integers.
/// Each term is written out once, whereas <see cref="WordSum.Product"/> builds the products of all suffixes.
/// </summary>
internal sealed class WholeProducts(Work work)
{
    public Dictionary<Word, long> Terms { get; } = [];

    /// <summary>Adds a multiple of the stuffle of two words.</summary>
    public WholeProducts AddStuffle(Word u, Word v, long factor)
    {
        (int[] a, int[] b, int[] codes) = (u.Codes, v.Codes, new int[u.Length + v.Length]);
        Extend(0, 0, 0);
        return this;

        void Extend(int i, int j, int length)
        {
            if (i == a.Length || j == b.Length)
            {
                Add(new([.. codes.AsSpan(0, length), .. a.AsSpan(i), .. b.AsSpan(j)]), factor);
                return;
            }

            codes[length] = a[i];
            Extend(i + 1, j, length + 1);
            codes[length] = b[j];
            Extend(i, j + 1, length + 1);
            codes[length] = Word.Merge(a[i], b[j]);
            Extend(i + 1, j + 1, length + 1);
        }
    }

    /// <summary>
    /// Adds the shuffle over X of one letter with a word. The letter's x1 cuts a run of x0 in two, or comes last, and its x0 join the runs before it.
    /// </summary>
    public WholeProducts AddShuffle(int letter, Word word)
    {
        IReadOnlyList<int> indices = word.Indices;
        for (int place = 0; place <= indices.Count; place++)
        {
            for (int cut = 1; cut <= (place < indices.Count ? indices[place] : 1); cut++)
            {
                int[] rest = place < indices.Count ? [indices[place] + 1 - cut, .. indices.Skip(place + 1)] : [];
                Spread([.. indices.Take(place), cut, .. rest], place, letter - 1, 1);
            }
        }

        return this;
    }

    /// <summary>Shares out some x0 among the indices up to a place. There are binomial(r + e, e) ways for e of them to join a run of r.</summary>
    private void Spread(int[] indices, int place, int zeros, long ways)
    {
        if (zeros == 0)
        {
            Add(Word.Y(indices), ways);
            return;
        }

        int own = indices[place];
        for (int share = 0; share <= zeros; share++)
        {
            Limits.Require(ways < long.MaxValue / (own + share) / 2, "the double shuffle relations have coefficients past 2^38");
            ways = share == 0 ? ways : ways * (own - 1 + share) / share;
            indices[place] = own + share;
            if (place > 0 || share == zeros)
            {
                Spread(indices, place - 1, zeros - share, ways);
            }
        }

        indices[place] = own;
    }

    private void Add(Word word, long factor)
    {
        work.Spend(2);
        if ((Terms[word] = checked((Terms.TryGetValue(word, out long earlier) ? earlier : 0) + factor)) == 0)
        {
            Terms.Remove(word);
        }
    }
}
