namespace TransseriesDsl.Polyzetas;

/// <summary>An immutable linear combination of pairs of words u ⊗ v, with rational coefficients: the value of a coproduct.</summary>
public sealed class WordTensor : IEquatable<WordTensor>
{
    private readonly (Word Left, Word Right, Rational Coefficient)[] terms;

    internal WordTensor(IEnumerable<(Word Left, Word Right, Rational Coefficient)> terms) =>
        this.terms =
        [
            .. terms
                .GroupBy(term => (term.Left, term.Right), term => term.Coefficient)
                .OrderBy(group => group.Key)
                .Select(group => (group.Key.Left, group.Key.Right, Coefficient: group.Aggregate((a, b) => a + b)))
                .Where(term => !term.Coefficient.IsZero),
        ];

    /// <summary>The non-zero terms, in increasing order of their left and then their right words.</summary>
    public IEnumerable<(Word Left, Word Right, Rational Coefficient)> Terms => Array.AsReadOnly(terms);

    /// <summary>The coefficient of a pair; zero if it does not occur.</summary>
    public Rational this[Word left, Word right] => Array.Find(terms, term => term.Left == left && term.Right == right).Coefficient;

    /// <summary>The sum.</summary>
    public static WordTensor operator +(WordTensor a, WordTensor b) => new(a.terms.Concat(b.terms));

    /// <summary>The tensor product of two polynomials.</summary>
    /// <exception cref="TransseriesException">The result has too many terms.</exception>
    public static WordTensor Of(WordPolynomial left, WordPolynomial right)
    {
        Limits.Require((long)left.Terms.Count() * right.Terms.Count() <= Limits.Terms, "a tensor has too many terms");
        return new(left.Terms.SelectMany(a => right.Terms.Select(b => (a.Word, b.Word, a.Coefficient * b.Coefficient))));
    }

    /// <inheritdoc/>
    public bool Equals(WordTensor? other) => other is not null && terms.SequenceEqual(other.terms);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as WordTensor);

    /// <inheritdoc/>
    public override int GetHashCode() => terms.Aggregate(0, (hash, term) => (hash * 31) + term.GetHashCode());

    /// <summary>The terms in order, such as <c>1⊗y2 + y2⊗1 + 1/2 y1⊗y1</c>.</summary>
    public override string ToString() => WordPolynomial.Write(terms.Select(term => (term.Coefficient, $"{term.Left}⊗{term.Right}")));
}
