namespace TransseriesDsl.Polyzetas;

/// <summary>Noncommutative generating series, each as the polynomial of its words up to a weight.</summary>
/// <remarks>
/// A weight outside 0 to 30 throws <see cref="ArgumentOutOfRangeException"/>, and work past the library's limits
/// <see cref="TransseriesException"/>.
/// </remarks>
public static class GeneratingSeries
{
    /// <summary>H(n), over Y: the coefficient of a word is its harmonic sum at n.</summary>
    /// <exception cref="ArgumentOutOfRangeException">n is negative.</exception>
    public static WordPolynomial Harmonic(int n, int weight)
    {
        // H(k) is (1 + y1/k + y2/k^2 + ...) H(k - 1).
        Work work = Start(n, weight);
        WordSum series = WordSum.Of(default, work);
        for (int k = 1; k <= n; k++)
        {
            work.Spend(10 + (series.Terms.Values.Sum(value => value.BitLength) / 16));
            Rational inverse = new(1, k);
            WordPolynomial factor = WordPolynomial.Of(Enumerable.Range(0, weight + 1).Select(s => (s == 0 ? default : Word.Y(s), inverse.Pow(s))));
            series = Multiply(WordPolynomial.ToSum(factor, work), series, weight, work);
        }

        return new(series);
    }

    /// <summary>
    /// The coefficient of z^n in L(z) exp(-x0 log z), over X, where L is the series of the polylogarithms. For a word that ends in
    /// x1, that is the Taylor coefficient of its polylogarithm.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">n is negative.</exception>
    public static WordPolynomial Polylogarithm(int n, int weight)
    {
        // From L' = (x0/z + x1/(1 - z)) L follows k G[k] = x0 G[k] - G[k] x0 + x1 (G[0] + ... + G[k - 1]).
        Work work = Start(n, weight);
        WordSum x0 = WordSum.Of(Word.X(0), work),
            coefficient = WordSum.Of(default, work),
            earlier = new(work);
        for (int k = 1; k <= n; k++)
        {
            earlier.Add(coefficient, 1);
            work.Spend(10 + (earlier.Terms.Values.Sum(value => value.BitLength) / 16));
            coefficient = new(work);
            for (WordSum term = Multiply(WordSum.Of(Word.X(1), work), earlier, weight, work); term.Terms.Count > 0;)
            {
                WordSum part = term.Times(new(1, k));
                coefficient.Add(part, 1);
                term = Multiply(x0, part, weight, work);
                term.Add(Multiply(part, x0, weight, work), -1);
            }
        }

        return new(coefficient);
    }

    /// <summary>
    /// Drinfeld's associator Z, over X: the polyzetas, extended by the shuffle with both letters sent to 0. It is given as a
    /// polynomial of words for each monomial in the irreducible polyzetas.
    /// </summary>
    public static IReadOnlyList<(PolyzetaTerm Monomial, WordPolynomial Coefficient)> ShuffleZetas(int weight) =>
        Zetas(Alphabet.X, weight, (word, work) => Polyzeta.ShuffleRegularized(word, work).Terms.Select(term => (term.Key.ToY(), term.Value)));

    /// <summary>The same over Y: the polyzetas, extended by the stuffle with y1 sent to 0.</summary>
    public static IReadOnlyList<(PolyzetaTerm Monomial, WordPolynomial Coefficient)> StuffleZetas(int weight) =>
        Zetas(Alphabet.Y, weight, (word, work) =>
            Polyzeta
                .StuffleRegularized(word.Indices, work)
                .Where(term => !term.Factors.Any(factor => factor is [1]))
                .SelectMany(term =>
                    term.Factors.Aggregate(WordSum.Of(default, work), (product, factor) => product.Stuffle(WordSum.Of(Word.Y(factor), work), 1))
                        .Terms.Select(part => (part.Key, part.Value * term.Coefficient))
                )
        );

    /// <summary>The exponential under concatenation.</summary>
    /// <exception cref="ArgumentException">The polynomial has a constant term.</exception>
    public static WordPolynomial Exp(WordPolynomial polynomial, int weight) =>
        Substitute(polynomial, weight, k => new(1, Integers.Factorial(k)), "The constant term must be 0.");

    /// <summary>The logarithm under concatenation.</summary>
    /// <exception cref="ArgumentException">The constant term is not 1.</exception>
    public static WordPolynomial Log(WordPolynomial polynomial, int weight) =>
        Substitute(polynomial - default(Word), weight, k => k == 0 ? 0 : new Rational(k % 2 == 1 ? 1 : -1, k), "The constant term must be 1.");

    /// <summary>The concatenation product, without the words above the weight.</summary>
    /// <exception cref="ArgumentException">The alphabets differ.</exception>
    public static WordPolynomial Multiply(WordPolynomial a, WordPolynomial b, int weight)
    {
        Work work = Start(0, weight);
        return new(Multiply(WordPolynomial.ToSum(a, work), WordPolynomial.ToSum(b, work), weight, work));
    }

    private static Work Start(int n, int weight)
    {
        _ = Word.All(Alphabet.X, weight);
        return n >= 0 ? Limits.NewWork() : throw new ArgumentOutOfRangeException(nameof(n), n, "The index must not be negative.");
    }

    private static WordSum Multiply(WordSum a, WordSum b, int weight, Work work)
    {
        ILookup<long, KeyValuePair<Word, Rational>> byWeight = b.Terms.ToLookup(term => term.Key.Weight);
        WordSum product = new(work);
        foreach (KeyValuePair<Word, Rational> left in a.Terms)
        {
            foreach (KeyValuePair<Word, Rational> right in byWeight.Where(group => group.Key + left.Key.Weight <= weight).SelectMany(group => group))
            {
                product.Add(left.Key * right.Key, left.Value * right.Value);
            }
        }

        return product;
    }

    /// <summary>A series in one variable at a polynomial, by Horner's rule.</summary>
    private static WordPolynomial Substitute(WordPolynomial polynomial, int weight, Func<int, Rational> coefficient, string otherwise)
    {
        Work work = Start(0, weight);
        WordSum argument = WordPolynomial.ToSum(polynomial, work),
            sum = polynomial[default].IsZero ? new(work) : throw new ArgumentException(otherwise, nameof(polynomial));
        for (int k = weight; k >= 0; k--)
        {
            sum = Multiply(argument, sum, weight - k, work);
            sum.Add(default(Word), coefficient(k));
        }

        return new(sum);
    }

    private static List<(PolyzetaTerm, WordPolynomial)> Zetas(
        Alphabet alphabet,
        int weight,
        Func<Word, Work, IEnumerable<(Word Convergent, Rational Factor)>> regularized
    )
    {
        Work work = Start(0, weight);
        var solver = new DepthSolver(work);
        SortedDictionary<(long Weight, Word Monomial), WordSum> series = new() { [default] = WordSum.Of(default, work) };
        foreach (Word word in Enumerable.Range(1, weight).SelectMany(k => Word.All(alphabet, k)))
        {
            foreach ((Word convergent, Rational factor) in regularized(word, work))
            {
                foreach (KeyValuePair<Word, Rational> term in solver.Polynomial(convergent).Terms)
                {
                    (long, Word) key = (word.Weight, term.Key);
                    (series.TryGetValue(key, out WordSum? sum) ? sum : series[key] = new(work)).Add(word, factor * term.Value);
                }
            }
        }

        return
        [
            .. series.Select(part => (LyndonRewriter.ToTerms(WordSum.Of(part.Key.Monomial, work), default).Single(), new WordPolynomial(part.Value))),
        ];
    }
}
