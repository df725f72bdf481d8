namespace TransseriesDsl.Polyzetas;

/// <summary>
/// Two pairs of dual bases, indexed by words: P and S for the shuffle, over either alphabet, and Pi and Sigma for the
/// q-stuffle, over Y. A change of basis returns coordinates: the coefficient of w belongs to the basis element of w.
/// </summary>
/// <remarks>A word of over 200 letters, or work past the library's limits, throws <see cref="TransseriesException"/>.</remarks>
public static class Bases
{
    /// <summary>The Poincaré–Birkhoff–Witt basis: the product of the bracketed Lyndon factors.</summary>
    public static WordPolynomial P(Word word) => Apply(word, (bases, sum) => sum.Map(bases.P));

    /// <summary>The dual of <see cref="P"/>. Its Lyndon elements generate the shuffle algebra freely.</summary>
    public static WordPolynomial S(Word word) => Apply(word, (bases, sum) => sum.Map(bases.S));

    /// <summary><see cref="P"/> with each letter replaced by its projection on the primitives of the q-stuffle.</summary>
    /// <exception cref="ArgumentException">The word is not over Y.</exception>
    public static WordPolynomial Pi(Word word, Rational q) =>
        Apply(WordPolynomial.RequireY(word), (bases, sum) => bases.SplitLetters(sum.Map(bases.P), Log(q)));

    /// <summary>The dual of <see cref="Pi"/>. Its Lyndon elements generate the q-stuffle algebra freely.</summary>
    /// <exception cref="ArgumentException">The word is not over Y.</exception>
    public static WordPolynomial Sigma(Word word, Rational q) =>
        Apply(WordPolynomial.RequireY(word), (bases, sum) => bases.MergeLetters(sum.Map(bases.S), Exp(q)));

    /// <summary>The coordinates in the basis <see cref="P"/>.</summary>
    public static WordPolynomial ToP(WordPolynomial polynomial) => Apply(polynomial, (bases, sum) => bases.ToP(sum));

    /// <summary>The coordinates in the basis <see cref="S"/>.</summary>
    public static WordPolynomial ToS(WordPolynomial polynomial) => Apply(polynomial, (bases, sum) => bases.ToS(sum));

    /// <summary>The coordinates in the basis <see cref="Pi"/>.</summary>
    /// <exception cref="ArgumentException">The polynomial is not over Y.</exception>
    public static WordPolynomial ToPi(WordPolynomial polynomial, Rational q) =>
        Apply(WordPolynomial.RequireY(polynomial), (bases, sum) => bases.ToP(bases.SplitLetters(sum, Exp(q))));

    /// <summary>The coordinates in the basis <see cref="Sigma"/>.</summary>
    /// <exception cref="ArgumentException">The polynomial is not over Y.</exception>
    public static WordPolynomial ToSigma(WordPolynomial polynomial, Rational q) =>
        Apply(WordPolynomial.RequireY(polynomial), (bases, sum) => bases.ToS(bases.MergeLetters(sum, Log(q))));

    // The Taylor coefficients of (exp(qt) - 1)/q and of its inverse log(1 + qt)/q. Merging letters by the first is
    // Hoffman's isomorphism from the shuffle to the q-stuffle, and splitting is the adjoint of merging.
    private static Func<int, Rational> Exp(Rational q) => n => Enumerable.Range(2, n - 1).Aggregate(Rational.One, (product, k) => product * q / k);

    private static Func<int, Rational> Log(Rational q) => n => (-q).Pow(n - 1) / n;

    internal static WordPolynomial Apply(WordPolynomial polynomial, Func<BasisBuilder, WordSum, WordSum> map)
    {
        Work work = Limits.NewWork();
        return new(map(new(work), WordPolynomial.ToSum(polynomial, work)));
    }
}
