using TransseriesDsl.Taylor;

namespace TransseriesDsl.Polyzetas;

/// <summary>An immutable linear combination of words over Y whose coefficients are polynomials in the symbol q.</summary>
/// <remarks>
/// Its operations are those of <see cref="WordPolynomial"/>, <see cref="Bases"/> and <see cref="Hopf"/>, with the same exceptions.
/// Each of them brings a factor q for every letter that it adds or removes, so its value at q = 1 gives all others.
/// </remarks>
public sealed class QPolynomial : IEquatable<QPolynomial>
{
    private readonly WordPolynomial[] coefficients;

    private QPolynomial(IEnumerable<(int Power, WordPolynomial Value)> parts)
    {
        Work work = Limits.NewWork();
        List<WordSum> sums = [];
        foreach ((int power, WordPolynomial value) in parts)
        {
            sums.AddRange(Enumerable.Range(0, Math.Max(0, power + 1 - sums.Count)).Select(_ => new WordSum(work)));
            sums[power].Add(WordPolynomial.ToSum(WordPolynomial.RequireY(value), work), 1);
        }

        coefficients = [.. sums.Take(sums.FindLastIndex(sum => sum.Terms.Count > 0) + 1).Select(sum => new WordPolynomial(sum))];
    }

    /// <summary>The symbol q.</summary>
    public static QPolynomial Q { get; } = new([(1, default(Word))]);

    /// <summary>The coefficients of 1, q, q^2 and so on, up to the last that is not zero.</summary>
    public IReadOnlyList<WordPolynomial> Coefficients => Array.AsReadOnly(coefficients);

    private IEnumerable<(int Power, WordPolynomial Value)> Parts => coefficients.Select((value, power) => (power, value));

    private IEnumerable<(int Power, Word Word, Rational Coefficient)> Terms =>
        Parts.SelectMany(part => part.Value.Terms.Select(term => (part.Power, term.Word, term.Coefficient)));

    /// <summary>The polynomial without q.</summary>
    /// <exception cref="ArgumentException">It is not over Y.</exception>
    public static implicit operator QPolynomial(WordPolynomial value) => new([(0, value)]);

    /// <summary>The word with coefficient 1.</summary>
    /// <exception cref="ArgumentException">It is not over Y.</exception>
    public static implicit operator QPolynomial(Word word) => (WordPolynomial)word;

    /// <summary>The sum.</summary>
    public static QPolynomial operator +(QPolynomial a, QPolynomial b) => new(a.Parts.Concat(b.Parts));

    /// <summary>The difference.</summary>
    public static QPolynomial operator -(QPolynomial a, QPolynomial b) => a + (-1 * b);

    /// <summary>The multiple.</summary>
    public static QPolynomial operator *(Rational factor, QPolynomial a) => new(a.Parts.Select(part => (part.Power, factor * part.Value)));

    /// <summary>The concatenation product.</summary>
    public static QPolynomial operator *(QPolynomial a, QPolynomial b) =>
        new(a.Parts.SelectMany(x => b.Parts.Select(y => (x.Power + y.Power, x.Value * y.Value))));

    /// <summary>The q-stuffle.</summary>
    public static QPolynomial Stuffle(QPolynomial a, QPolynomial b) =>
        new(
            a.ByLength().SelectMany(
                x => b.ByLength().SelectMany(y => Graded(x.Power + y.Power, x.Length + y.Length, WordPolynomial.Stuffle(x.Value, y.Value)))
            )
        );

    /// <summary>The element of the basis Π that belongs to a word.</summary>
    public static QPolynomial Pi(Word word) => new(Graded(0, word.Length, Bases.Pi(word, 1)));

    /// <summary>The element of the basis Σ that belongs to a word.</summary>
    public static QPolynomial Sigma(Word word) => new(Graded(0, word.Length, Bases.Sigma(word, 1)));

    /// <summary>The coordinates in the basis <see cref="Pi"/>.</summary>
    public QPolynomial ToPi() => Map(Bases.ToPi);

    /// <summary>The coordinates in the basis <see cref="Sigma"/>.</summary>
    public QPolynomial ToSigma() => Map(Bases.ToSigma);

    /// <summary>The image under <see cref="Hopf.StuffleAntipode"/>.</summary>
    public QPolynomial StuffleAntipode() => Map(Hopf.StuffleAntipode);

    /// <summary>The image under <see cref="Hopf.ConcatenationAntipode"/>.</summary>
    public QPolynomial ConcatenationAntipode() => Map(Hopf.ConcatenationAntipode);

    /// <summary>The image under <see cref="Hopf.Pi1"/>.</summary>
    public QPolynomial Pi1() => Map(Hopf.Pi1);

    /// <summary>The image under <see cref="Hopf.Pi1Adjoint"/>.</summary>
    public QPolynomial Pi1Adjoint() => Map(Hopf.Pi1Adjoint);

    /// <summary>The coproduct of the q-stuffle, as its coefficients of 1, q, q^2 and so on.</summary>
    public IReadOnlyList<WordTensor> Coproduct()
    {
        ILookup<int, (Word, Word, Rational)> terms = ByLength()
            .SelectMany(
                part =>
                    Hopf.Coproduct(part.Value, 1).Terms.Select(term => (Power: part.Power + term.Left.Length + term.Right.Length - part.Length, term))
            )
            .ToLookup(item => item.Power, item => item.term);
        return [.. Enumerable.Range(0, terms.Select(group => group.Key + 1).DefaultIfEmpty().Max()).Select(power => new WordTensor(terms[power]))];
    }

    /// <summary>The polynomial with a number in place of q.</summary>
    public WordPolynomial At(Rational q) => Enumerable.Reverse(coefficients).Aggregate(WordPolynomial.Zero, (sum, next) => (q * sum) + next);

    /// <inheritdoc/>
    public bool Equals(QPolynomial? other) => other is not null && coefficients.SequenceEqual(other.coefficients);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as QPolynomial);

    /// <inheritdoc/>
    public override int GetHashCode() => coefficients.Aggregate(0, (hash, value) => (hash * 31) + value.GetHashCode());

    /// <summary>The terms by rising powers of q, such as <c>y2y1 + 1/2 q y3</c>.</summary>
    public override string ToString() =>
        WordPolynomial.Write(
            Terms.Select(term => (term.Coefficient, $"{SeriesText.Power("q", term.Power)} {(term.Word.Length == 0 ? "" : term.Word)}".Trim()))
        );

    /// <summary>The value at q = 1 of an operation on words of one length, with each power of q restored.</summary>
    private static IEnumerable<(int, WordPolynomial)> Graded(int power, int length, WordPolynomial value) =>
        ((QPolynomial)value).ByLength().Select(part => (power + Math.Abs(part.Length - length), part.Value));

    private IEnumerable<(int Power, int Length, WordPolynomial Value)> ByLength() =>
        Terms.GroupBy(term => (term.Power, term.Word.Length), term => (term.Word, term.Coefficient))
            .Select(group => (group.Key.Power, group.Key.Length, WordPolynomial.Of(group)));

    private QPolynomial Map(Func<WordPolynomial, Rational, WordPolynomial> operation) =>
        new(ByLength().SelectMany(part => Graded(part.Power, part.Length, operation(part.Value, 1))));
}
