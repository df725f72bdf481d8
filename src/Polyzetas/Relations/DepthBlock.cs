using System.Numerics;

namespace TransseriesDsl.Polyzetas;

/// <summary>
/// The convergent words of one weight and depth. The stuffle writes each as Lyndon words of that depth plus a rest, which is made of
/// products and lower depths and so is known. The shuffles with one letter then determine the Lyndon words, but for the irreducibles.
/// </summary>
internal sealed class DepthBlock
{
    /// <summary>The words of a block. Weight 16 has 3,432 of depth 8, and twice as many would take a minute.</summary>
    private const int WordLimit = 5000;

    /// <summary>The shuffles with the letters up to this one are short, and mostly suffice.</summary>
    private const int ShortLetter = 3;

    private readonly DepthSolver solver;
    private readonly int depth;
    private readonly Dictionary<Word, int> columns;
    private readonly Dictionary<Word, Split> splits = [];
    private readonly Coordinates[] lyndonValues;

    public DepthBlock(DepthSolver solver, int weight, int depth)
    {
        (this.solver, this.depth) = (solver, depth);

        // The last columns stay free, so the customary irreducibles come last: those with odd indices from 3 on.
        Word[] lyndon =
        [
            .. Convergent(weight, depth)
            .Where(word => word.IsLyndon)
            .OrderBy(word => word.Indices.Count(k => k > 1 && k % 2 == 1))
            .ThenByDescending(word => word),
        ];
        columns = lyndon.Select((word, i) => (word, i)).ToDictionary(pair => pair.word, pair => pair.i);
        var echelon = new Echelon(lyndon.Length, 0, Echelon.Primes().First());
        List<Split> relations = [];
        foreach ((Word letter, Word other) in Pairs(weight).TakeWhile(_ => echelon.Rank < lyndon.Length))
        {
            Work.Spend((long)lyndon.Length * echelon.Rank / (2 * Lifting.ProductsPerStep));
            Split relation = Relation(letter, other);
            echelon.Add(relation.Form);
            if (echelon.Rank > relations.Count)
            {
                relations.Add(relation);
            }
        }

        lyndonValues = [.. lyndon.Select((word, i) => echelon.Determines(i) ? Coordinates.Zero : solver.Irreducible(word))];
        Solve(relations, echelon);
    }

    private Work Work => solver.Work;

    public Coordinates Value(Word word) => Evaluate(SplitOf(word).Form, SplitOf(word).Rest.Value);

    private static List<Word> Convergent(int weight, int depth)
    {
        List<Word> words = [.. Compositions(weight - 1, depth).Take(WordLimit + 1).Select(parts => Word.Y([parts[0] + 1, .. parts.Skip(1)]))];
        Limits.Require(words.Count <= WordLimit, "the double shuffle relations of this weight and depth have over 5,000 unknowns");
        return words;

        static IEnumerable<int[]> Compositions(int sum, int count) =>
            count == 1
                ? Enumerable.Repeat<int[]>([sum], sum > 0 ? 1 : 0)
                : Enumerable.Range(1, Math.Max(0, sum - count + 1))
                    .SelectMany(first => Compositions(sum - first, count - 1).Select(rest => (int[])[first, .. rest]));
    }

    /// <summary>The letters and words to shuffle. Neighbours give much the same relation, so the short ones come in a scattered order.</summary>
    private IEnumerable<(Word Letter, Word Other)> Pairs(int weight)
    {
        IEnumerable<(Word, Word)> With(int k) => Convergent(weight - k, depth - 1).Select(other => (Word.Y(k), other));

        // Knuth's multiplicative hash.
        return Enumerable
            .Range(1, ShortLetter)
            .SelectMany(With)
            .Select((pair, i) => (pair, Place: (uint)i * 2654435761))
            .OrderBy(item => item.Place)
            .Select(item => item.pair)
            .Concat(Enumerable.Range(ShortLetter + 1, weight - ShortLetter - depth).SelectMany(With));
    }

    /// <summary>
    /// The shuffle minus the product. With the letter y1, the stuffle stands for the product, and its divergent word cancels (Hoffman).
    /// </summary>
    private Split Relation(Word letter, Word other)
    {
        WholeProducts difference = new WholeProducts(Work).AddShuffle((int)letter.Weight, other);
        if (letter.Weight == 1)
        {
            difference.AddStuffle(letter, other, -1);
        }

        return Combine(difference, letter.Weight == 1 ? null : (letter, other), divisor: 1);
    }

    private Split SplitOf(Word word)
    {
        if (splits.TryGetValue(word, out Split? split))
        {
            return split;
        }

        if (columns.TryGetValue(word, out int column))
        {
            return splits[word] = new([new(column, 1)], new(() => Coordinates.Zero));
        }

        // The stuffle of the first Lyndon factor and the others is a multiple of the word plus smaller ones (Radford).
        Word first = word.Slice(0, word.LyndonLength(0)),
            others = word.Skip(first.Length);
        WholeProducts product = new WholeProducts(Work).AddStuffle(first, others, 1);
        long multiple = product.Terms[word];
        product.Terms.Remove(word);
        return splits[word] = Combine(product, (first, others), -multiple);
    }

    /// <summary>
    /// A sum of words, less a product, over a divisor. Modulo products the Lyndon words are a basis over the integers, so the form divides.
    /// </summary>
    private Split Combine(WholeProducts sum, (Word Left, Word Right)? product, long divisor)
    {
        (long Factor, Word Word)[] terms = [.. sum.Terms.Select(term => (term.Value * Math.Sign(divisor), term.Key))];
        SortedDictionary<int, long> form = [];
        foreach ((long factor, Word word) in terms.Where(term => term.Word.Length == depth))
        {
            foreach (Entry entry in SplitOf(word).Form)
            {
                form[entry.Column] = checked((form.TryGetValue(entry.Column, out long earlier) ? earlier : 0) + (factor * entry.Coefficient));
            }

            Work.Spend(SplitOf(word).Form.Length / 2);
        }

        Limits.Require(form.Values.All(value => value % divisor == 0), "a word is no integer combination of Lyndon words");
        return new([.. form.Where(entry => entry.Value != 0).Select(entry => new Entry(entry.Key, entry.Value / Math.Abs(divisor)))], new(Rest));

        Coordinates Rest()
        {
            List<(long, Coordinates)> parts =
            [
                .. terms.Select(term => (term.Factor, term.Word.Length == depth ? SplitOf(term.Word).Rest.Value : solver.Value(term.Word))),
            ];
            parts.AddRange(product is var (left, right) ? [(-Math.Sign(divisor), solver.Product(left, right))] : []);
            return Coordinates.Sum(parts, Math.Abs(divisor), Work);
        }
    }

    private Coordinates Evaluate(Entry[] form, Coordinates rest) =>
        Coordinates.Sum([(1, rest), .. form.Select(entry => (entry.Coefficient, lyndonValues[entry.Column]))], 1, Work);

    /// <summary>Gives the determined Lyndon words their values, which are still zero, one coordinate at a time.</summary>
    private void Solve(List<Split> relations, Echelon echelon)
    {
        var lifting = new Lifting([.. relations.Select(relation => relation.Form)], echelon, Work);
        Coordinates[] known = [.. relations.Select(relation => Evaluate(relation.Form, relation.Rest.Value))];
        List<(BigInteger[] Numerators, BigInteger Denominator)> solutions = [];
        for (int k = 0; known.Any(value => k < value.Numerators.Length); k++)
        {
            Rational[] right = Array.ConvertAll(known, value => new Rational(-value[k], value.Denominator));
            BigInteger scale = Coordinates.Lcm(right.Select(value => value.Denominator));
            (BigInteger[] numerators, BigInteger denominator) = lifting.Solve(Array.ConvertAll(right, value => (value * scale).Numerator));
            solutions.Add((numerators, denominator * scale));
        }

        foreach (int i in Enumerable.Range(0, lyndonValues.Length).Where(echelon.Determines))
        {
            Work.Spend(20 * solutions.Count);
            lyndonValues[i] = Coordinates.Of([
                .. solutions.Select((solution, k) => (k, new Rational(solution.Numerators[i], solution.Denominator))),
            ]);
        }
    }

    /// <summary>A combination of the block's Lyndon words, plus a known rest that is computed when it is needed.</summary>
    private sealed record Split(Entry[] Form, Lazy<Coordinates> Rest);
}
