using TransseriesDsl.Balls;

namespace TransseriesDsl.Polyzetas;

/// <summary>
/// Reduces polyzetas above the weights of the table, on demand. Modulo products and lower depths, the double shuffle relations of
/// one weight and depth are a small system of their own (Ihara, Kaneko and Zagier), which a <see cref="DepthBlock"/> solves.
/// Every step is exact, so every result is a theorem. A monomial is stored as the word that has its Lyndon factors.
/// </summary>
internal sealed class DepthSolver(Work work)
{
    private readonly Dictionary<Word, Coordinates> values = [];
    private readonly Dictionary<(long Weight, int Depth), DepthBlock> blocks = [];

    /// <summary>For each weight, the monomials in the irreducibles that were met so far, which number the coordinates.</summary>
    private readonly Dictionary<long, List<Word>> monomials = [];
    private readonly Dictionary<(long, int, long, int), int> products = [];

    public Work Work => work;

    /// <summary>Of a convergent word over Y and its dual, the one that costs less.</summary>
    public static Word Shallower(Word word) =>
        2 * word.Length <= word.Weight - 1 ? word : new[] { word, ReductionTable.Dual(word) }.Min(w => (w.Length, w)).w;

    public IReadOnlyList<PolyzetaTerm> Reduce(Word word) => [.. LyndonRewriter.ToTerms(Polynomial(word), default)];

    /// <summary>The value of a convergent word over Y, as a sum of monomials.</summary>
    public WordSum Polynomial(Word word)
    {
        Coordinates value = Value(word);
        WordSum sum = new(work);
        for (int i = 0; i < value.Numerators.Length; i++)
        {
            sum.Add(monomials[word.Weight][i], new(value[i], value.Denominator));
        }

        return sum;
    }

    /// <summary>The same, by the numbers of the monomials.</summary>
    public Coordinates Value(Word word)
    {
        if (!values.TryGetValue(word, out Coordinates? value))
        {
            Word shallower = Shallower(word);
            values[word] = value = shallower == word ? Compute(word) : Value(shallower);
        }

        return value;
    }

    /// <summary>A Lyndon word that stands for itself.</summary>
    public Coordinates Irreducible(Word lyndon) => Coordinates.Of([(Number(lyndon), 1)]);

    public Coordinates Product(Word u, Word v)
    {
        (Coordinates a, Coordinates b) = (Value(u), Value(v));
        (long left, long right) = (u.Weight, v.Weight);
        work.Spend(4 * a.Numerators.Length * b.Numerators.Length);
        List<(int, Rational)> terms = [];
        for (int i = 0; i < a.Numerators.Length; i++)
        {
            for (int j = 0; j < b.Numerators.Length && !a[i].IsZero; j++)
            {
                if (!products.TryGetValue((left, i, right, j), out int number))
                {
                    Word monomial = monomials[right][j].LyndonFactors().Aggregate(monomials[left][i], LyndonRewriter.Multiply);
                    products[(left, i, right, j)] = number = Number(monomial);
                }

                terms.Add((number, a[i] * b[j]));
            }
        }

        return Coordinates.Of(terms) with { Denominator = a.Denominator * b.Denominator };
    }

    private Coordinates Compute(Word word)
    {
        if (Polyzeta.Reduce(word.Indices, work) is { } listed)
        {
            return Coordinates.Of([
                .. listed.Select(term => (Number(term.Factors.Select(Word.Y).Aggregate(LyndonRewriter.Multiply)), term.Coefficient)),
            ]);
        }

        Limits.Require(word.Weight <= Limits.BasisLetters, "a polyzeta has a weight above 200");
        int weight = (int)word.Weight;
        if (word.Length == 1)
        {
            // Euler: zeta(2k) is |B(2k)| (2 pi)^2k / (2 (2k)!), and pi^2 is 6 zeta(2).
            return weight % 2 == 1
                ? Irreducible(word)
                : Coordinates.Of([
                    (
                        Number(Word.Y([.. Enumerable.Repeat(2, weight / 2)])),
                        Bernoulli.Number(weight).Abs() * ((Rational)24).Pow(weight / 2) / (2 * Integers.Factorial(weight))
                    ),
                ]);
        }

        if (!blocks.TryGetValue((weight, word.Length), out DepthBlock? block))
        {
            blocks[(weight, word.Length)] = block = new(this, weight, word.Length);
        }

        return block.Value(word);
    }

    private int Number(Word monomial)
    {
        List<Word> known = monomials.TryGetValue(monomial.Weight, out List<Word>? list) ? list : monomials[monomial.Weight] = [];
        work.Spend(known.Count / 4);
        if (!known.Contains(monomial))
        {
            known.Add(monomial);
        }

        return known.IndexOf(monomial);
    }
}
