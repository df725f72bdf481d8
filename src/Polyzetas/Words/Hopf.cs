namespace TransseriesDsl.Polyzetas;

/// <summary>
/// The two Hopf algebras of words, which are dual to each other: the q-stuffle with deconcatenation, and concatenation with the
/// coproduct of the q-stuffle. With q = 0 the product is the shuffle, over either alphabet; any other q needs words over Y.
/// </summary>
/// <remarks>
/// Words over X with another q throw <see cref="ArgumentException"/>. A word of over 200 letters, or work past the library's
/// limits, throws <see cref="TransseriesException"/>.
/// </remarks>
public static class Hopf
{
    /// <summary>The dual of concatenation: the sum of u ⊗ v over all ways to write a word as u v.</summary>
    public static WordTensor Deconcatenate(WordPolynomial polynomial)
    {
        WordSum sum = WordPolynomial.ToSum(polynomial, Limits.NewWork());
        Limits.Require(sum.Terms.Keys.Sum(word => (1L + word.Length) * (1 + (word.Length / 64))) <= Limits.Terms, "a tensor has too many terms");
        return new(
            polynomial.Terms.SelectMany(
                term => Enumerable.Range(0, term.Word.Length + 1).Select(i => (term.Word.Slice(0, i), term.Word.Skip(i), term.Coefficient))
            )
        );
    }

    /// <summary>The dual of the q-stuffle: the coefficient of u ⊗ v is the pairing of the polynomial with the q-stuffle of u and v.</summary>
    public static WordTensor Coproduct(WordPolynomial polynomial, Rational q)
    {
        Work work = Limits.NewWork();
        return new(
            Checked(polynomial, q).Terms.SelectMany(
                term => Coproduct(term.Word, q, work).Terms.Select(pair => pair with { Coefficient = pair.Coefficient * term.Coefficient })
            )
        );
    }

    /// <summary>The antipode of the q-stuffle: each word reversed, with its sign, and with its runs of letters merged in all ways.</summary>
    public static WordPolynomial StuffleAntipode(WordPolynomial polynomial, Rational q) =>
        Bases.Apply(Checked(polynomial, q), (bases, sum) => bases.MergeLetters(Reversed(sum), run => q.Pow(run - 1)));

    /// <summary>The antipode of concatenation, which is the adjoint of <see cref="StuffleAntipode"/>.</summary>
    public static WordPolynomial ConcatenationAntipode(WordPolynomial polynomial, Rational q) =>
        Bases.Apply(Checked(polynomial, q), (bases, sum) => Reversed(bases.SplitLetters(sum, run => q.Pow(run - 1))));

    /// <summary>
    /// The projector π₁ on the polynomials that are primitive for <see cref="Coproduct(WordPolynomial, Rational)"/>: the logarithm of the
    /// identity.
    /// </summary>
    public static WordPolynomial Pi1(WordPolynomial polynomial, Rational q) =>
        Logarithm(Checked(polynomial, q), (word, work) => Coproduct(word, q, work).Terms, (a, b) => a.Concatenate(b));

    /// <summary>The adjoint π₁* of <see cref="Pi1"/>, which takes every q-stuffle of two words that are not empty to zero.</summary>
    public static WordPolynomial Pi1Adjoint(WordPolynomial polynomial, Rational q) =>
        Logarithm(Checked(polynomial, q), (word, _) => Deconcatenate(word).Terms, (a, b) => a.Stuffle(b, q));

    private static WordPolynomial Checked(WordPolynomial polynomial, Rational q)
    {
        polynomial = q.IsZero ? polynomial ?? throw new ArgumentNullException(nameof(polynomial)) : WordPolynomial.RequireY(polynomial);
        Limits.Require(polynomial.Terms.All(term => term.Word.Length <= Limits.BasisLetters), "a word has over 200 letters");
        return polynomial;
    }

    private static WordSum Reversed(WordSum sum) =>
        sum.Relabel(word => (new Word([.. Enumerable.Reverse(word.Codes)]), word.Length % 2 == 0 ? 1 : -1));

    /// <summary>It respects concatenation, and takes yk to yk ⊗ 1 + 1 ⊗ yk plus q times each yi ⊗ yj with i + j = k.</summary>
    private static WordTensor Coproduct(Word word, Rational q, Work work)
    {
        WordTensor product = new([(default, default, 1)]);
        foreach (int code in word.Codes)
        {
            int parts = q.IsZero ? 0 : -code - 1;
            long count = product.Terms.Count() * (2L + parts);
            Limits.Require(count <= Limits.Terms, "a tensor has too many terms");
            work.Spend(count * (20 + word.Length));
            (Word Left, Word Right, Rational Factor)[] letter =
            [
                (new([code]), default, 1),
                (default, new([code]), 1),
                .. Enumerable.Range(1, parts).Select(i => (Word.Y(i), Word.Y(-code - i), q)),
            ];
            product = new(product.Terms.SelectMany(a => letter.Select(b => (a.Left * b.Left, a.Right * b.Right, a.Coefficient * b.Factor))));
        }

        return product;
    }

    /// <summary>The series of log(1 + J) under convolution, where J fixes every word but the empty one.</summary>
    private static WordPolynomial Logarithm(
        WordPolynomial polynomial,
        Func<Word, Work, IEnumerable<(Word Left, Word Right, Rational Coefficient)>> coproduct,
        Func<WordSum, WordSum, WordSum> product
    )
    {
        Work work = Limits.NewWork();
        Dictionary<Word, List<WordSum>> known = [];
        return new(WordPolynomial.ToSum(polynomial, work).Map(word =>
        {
            WordSum sum = new(work);
            foreach ((WordSum power, int k) in Powers(word).Select((power, i) => (power, i + 1)))
            {
                sum.Add(power, new(k % 2 == 1 ? 1 : -1, k));
            }

            return sum;
        }));

        // The images of a word under J, J * J and so on, as far as they are not zero.
        List<WordSum> Powers(Word word)
        {
            if (word.Length == 0 || known.ContainsKey(word))
            {
                return word.Length == 0 ? [] : known[word];
            }

            List<WordSum> powers = [WordSum.Of(word, work)];
            foreach (
                (Word left, Word right, Rational coefficient) in coproduct(word, work).Where(term => term.Left.Length > 0 && term.Right.Length > 0)
            )
            {
                Limits.Require(right.Weight <= Limits.BasisLetters, "a projector takes words of a weight up to 200");
                List<WordSum> shorter = Powers(right);
                powers.AddRange(Enumerable.Range(0, Math.Max(0, shorter.Count + 1 - powers.Count)).Select(_ => new WordSum(work)));
                for (int k = 0; k < shorter.Count; k++)
                {
                    powers[k + 1].Add(product(WordSum.Of(left, work), shorter[k]), coefficient);
                }
            }

            return known[word] = powers;
        }
    }
}
