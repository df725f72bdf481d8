using System.Text;

namespace TransseriesDsl.Polyzetas;

/// <summary>An immutable linear combination of words over one alphabet, with rational coefficients.</summary>
/// <remarks>
/// An operation that mixes the alphabets throws <see cref="ArgumentException"/>. One whose result or work passes the
/// library's limits throws <see cref="TransseriesException"/>.
/// </remarks>
public sealed class WordPolynomial : IEquatable<WordPolynomial>
{
    private readonly Word[] words;
    private readonly Rational[] coefficients;

    internal WordPolynomial(WordSum sum)
    {
        words = [.. sum.Terms.Keys];
        coefficients = [.. sum.Terms.Values];
        Array.Sort(words, coefficients);
    }

    /// <summary>The polynomial without terms.</summary>
    public static WordPolynomial Zero { get; } = new(new WordSum(Limits.NewWork()));

    /// <summary>The non-zero terms, in increasing order of their words.</summary>
    public IEnumerable<(Word Word, Rational Coefficient)> Terms => words.Select((word, i) => (word, coefficients[i]));

    // The empty word sorts first, so the last word shows the alphabet.
    private Word Last => words.Length == 0 ? default : words[words.Length - 1];

    /// <summary>The coefficient of a word; zero if it does not occur.</summary>
    public Rational this[Word word] => Array.BinarySearch(words, word) is >= 0 and int i ? coefficients[i] : default;

    /// <summary>The word with coefficient 1.</summary>
    public static implicit operator WordPolynomial(Word word) => new(WordSum.Of(word, Limits.NewWork()));

    /// <summary>The sum.</summary>
    public static WordPolynomial operator +(WordPolynomial a, WordPolynomial b) => Combine(a, b, (x, y) =>
        {
            x.Add(y, 1);
            return x;
        });

    /// <summary>The difference.</summary>
    public static WordPolynomial operator -(WordPolynomial a, WordPolynomial b) => a + -b;

    /// <summary>The negation.</summary>
    public static WordPolynomial operator -(WordPolynomial a) => -1 * a;

    /// <summary>The multiple.</summary>
    public static WordPolynomial operator *(Rational factor, WordPolynomial a) => new(ToSum(a, Limits.NewWork()).Times(factor));

    /// <summary>The concatenation product.</summary>
    public static WordPolynomial operator *(WordPolynomial a, WordPolynomial b) => Combine(a, b, (x, y) => x.Concatenate(y));

    /// <summary>Whether the polynomials are equal.</summary>
    public static bool operator ==(WordPolynomial? a, WordPolynomial? b) => Equals(a, b);

    /// <summary>Whether the polynomials differ.</summary>
    public static bool operator !=(WordPolynomial? a, WordPolynomial? b) => !Equals(a, b);

    /// <summary>The shuffle product, over either alphabet.</summary>
    public static WordPolynomial Shuffle(WordPolynomial a, WordPolynomial b) => Combine(a, b, (x, y) => x.Stuffle(y, 0));

    /// <summary>The stuffle product over Y, by which harmonic sums multiply.</summary>
    public static WordPolynomial Stuffle(WordPolynomial a, WordPolynomial b) => Stuffle(a, b, 1);

    /// <summary>The q-stuffle over Y: yj u * yk v = yj (u * yk v) + yk (yj u * v) + q y(j+k) (u * v).</summary>
    public static WordPolynomial Stuffle(WordPolynomial a, WordPolynomial b, Rational q) =>
        Combine(RequireY(a), RequireY(b), (x, y) => x.Stuffle(y, q));

    /// <summary>The scalar product for which the words are orthonormal.</summary>
    public static Rational Pairing(WordPolynomial a, WordPolynomial b)
    {
        Word.RequireSameAlphabet(NotNull(a).Last, NotNull(b).Last);
        return a.Terms.Aggregate(Rational.Zero, (sum, term) => sum + (term.Coefficient * b[term.Word]));
    }

    /// <inheritdoc/>
    public bool Equals(WordPolynomial? other) =>
        other is not null && words.SequenceEqual(other.words) && coefficients.SequenceEqual(other.coefficients);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as WordPolynomial);

    /// <inheritdoc/>
    public override int GetHashCode() => Terms.Aggregate(0, (hash, term) => (hash * 31) + term.GetHashCode());

    /// <summary>The terms in order, such as <c>1/2 y3 + y2y1</c>.</summary>
    public override string ToString() => Write(Terms.Select(term => (term.Coefficient, term.Word.Length == 0 ? "" : term.Word.ToString())));

    /// <summary>A sum of multiples of texts, in which an empty text stands for 1.</summary>
    internal static string Write(IEnumerable<(Rational Coefficient, string Text)> terms)
    {
        StringBuilder sum = new();
        foreach ((Rational coefficient, string text) in terms)
        {
            Rational size = coefficient.Abs();
            (string plus, string minus) = sum.Length == 0 ? ("", "-") : (" + ", " - ");
            sum.Append(coefficient.Sign < 0 ? minus : plus);
            sum.Append(size.IsOne && text.Length > 0 ? text : $"{size} {text}".TrimEnd());
        }

        return sum.Length == 0 ? "0" : sum.ToString();
    }

    internal static WordPolynomial Of(IEnumerable<(Word Word, Rational Coefficient)> terms)
    {
        WordSum sum = new(Limits.NewWork());
        foreach ((Word word, Rational coefficient) in terms)
        {
            sum.Add(word, coefficient);
        }

        return new(sum);
    }

    internal static WordPolynomial RequireY(WordPolynomial polynomial) =>
        NotNull(polynomial).Last.IsOver(Alphabet.Y)
            ? polynomial
            : throw new ArgumentException("The stuffle and its bases are defined over Y; convert the words with ToY.", nameof(polynomial));

    internal static WordSum ToSum(WordPolynomial polynomial, Work work)
    {
        WordSum sum = new(work);
        foreach ((Word word, Rational coefficient) in NotNull(polynomial).Terms)
        {
            sum.Add(word, coefficient);
        }

        return sum;
    }

    private static WordPolynomial NotNull(WordPolynomial polynomial) => polynomial ?? throw new ArgumentNullException(nameof(polynomial));

    private static WordPolynomial Combine(WordPolynomial a, WordPolynomial b, Func<WordSum, WordSum, WordSum> operation)
    {
        Word.RequireSameAlphabet(NotNull(a).Last, NotNull(b).Last);
        Work work = Limits.NewWork();
        return new(operation(ToSum(a, work), ToSum(b, work)));
    }
}
