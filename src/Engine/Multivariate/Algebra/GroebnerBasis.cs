namespace TransseriesDsl.Engine.Multivariate;

/// <summary>
/// A Gröbner basis of a growing ideal, by Buchberger's algorithm with both of his criteria. The order of the monomials
/// eliminates all but the first indeterminates, and is graded and reverse lexicographic within each of the two blocks.
/// </summary>
/// <param name="kept">The number of indeterminates in the lower block.</param>
/// <param name="work">The budget.</param>
internal sealed class GroebnerBasis(int kept, Work work) : IReducer, IComparer<Powers>
{
    /// <summary>Monic polynomials with their leading monomials.</summary>
    private readonly List<(Powers Lead, SparsePolynomial Value)> members = [];

    /// <summary>The pairs whose S-polynomials are still to be reduced, the older member first.</summary>
    private readonly Dictionary<(int, int), Powers> pairs = [];

    public SparsePolynomial Reduce(SparsePolynomial value)
    {
        Complete();
        return Remainder(value);
    }

    /// <summary>The basis is completed when it is next needed.</summary>
    public void Add(SparsePolynomial value)
    {
        value = Remainder(value);
        if (value.IsZero)
        {
            return;
        }

        Powers lead = value.Keys.Aggregate((a, b) => Compare(a, b) < 0 ? a : b);
        work.Spend(4 * members.Count);
        for (int i = 0; i < members.Count; i++)
        {
            if (!Powers.Min(members[i].Lead, lead).IsZero)
            {
                pairs[(i, members.Count)] = Powers.Max(members[i].Lead, lead);
            }
        }

        members.Add((lead, value.Times(value[lead].Inverse(), default)));
    }

    /// <summary>Sorts the larger monomial first.</summary>
    public int Compare(Powers x, Powers y) =>
        CompareBlock(x, y, kept, Math.Max(x.Length, y.Length)) is var order and not 0 ? order : CompareBlock(x, y, 0, kept);

    private static int CompareBlock(Powers x, Powers y, int start, int end)
    {
        (int excess, int last) = (0, 0);
        for (int k = start; k < end; k++)
        {
            excess += y[k] - x[k];
            last = x[k] == y[k] ? last : x[k] - y[k];
        }

        return excess != 0 ? excess : last;
    }

    private void Complete()
    {
        while (pairs.Count > 0)
        {
            work.Spend(pairs.Count + members.Count);
            KeyValuePair<(int, int), Powers> next = pairs.Aggregate((a, b) => IsEarlier(a, b) ? a : b);
            ((int i, int j), Powers lcm) = (next.Key, next.Value);
            pairs.Remove((i, j));
            if (!Enumerable.Range(0, members.Count).Any(k => members[k].Lead.Divides(lcm) && IsSettled(i, k) && IsSettled(j, k)))
            {
                Add(members[i].Value.Times(1, lcm - members[i].Lead) - members[j].Value.Times(1, lcm - members[j].Lead));
            }
        }

        bool IsSettled(int a, int b) => a != b && !pairs.ContainsKey((Math.Min(a, b), Math.Max(a, b)));

        // The least common multiple of the lowest degree goes first. Ties are broken by the numbers, so every machine counts the same steps.
        static bool IsEarlier(KeyValuePair<(int, int), Powers> a, KeyValuePair<(int, int), Powers> b) =>
            (a.Value.Degree, a.Key).CompareTo((b.Value.Degree, b.Key)) < 0;
    }

    private SparsePolynomial Remainder(SparsePolynomial value)
    {
        var rest = new SortedDictionary<Powers, Rational>(value, this);
        SparsePolynomial remainder = [];
        while (rest.Count > 0)
        {
            KeyValuePair<Powers, Rational> first = rest.First();
            (Powers lead, SparsePolynomial? divisor) = members.Find(member => member.Lead.Divides(first.Key));
            work.Spend((members.Count / 4) + (SparsePolynomial.Cost(first.Value) * (divisor?.Count ?? 1)));
            if (divisor is null)
            {
                remainder[first.Key] = first.Value;
                rest.Remove(first.Key);
                continue;
            }

            Powers quotient = first.Key - lead;
            foreach (KeyValuePair<Powers, Rational> term in divisor)
            {
                SparsePolynomial.AddTo(rest, term.Key + quotient, -first.Value * term.Value);
            }
        }

        return remainder;
    }
}
