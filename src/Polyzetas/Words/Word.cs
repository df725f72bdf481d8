using System.Globalization;

namespace TransseriesDsl.Polyzetas;

/// <summary>The two alphabets that encode polyzetas.</summary>
public enum Alphabet
{
    /// <summary>The letters x0 &lt; x1, each of weight 1. Their words index polylogarithms.</summary>
    X,

    /// <summary>The letters y1 &gt; y2 &gt; ..., where yk has weight k. Their words index harmonic sums.</summary>
    Y,
}

/// <summary>An immutable word over one alphabet, ordered lexicographically. The default value is the empty word, which belongs to both.</summary>
public readonly struct Word : IEquatable<Word>, IComparable<Word>
{
    private const int MaxListedWeight = 30;

    // x0 and x1 are stored as 0 and 1, and yk as -k, so the order of the codes is the order of the letters.
    private readonly int[]? codes;

    internal Word(int[] codes) => this.codes = codes;

    /// <summary>The number of letters.</summary>
    public int Length => Codes.Length;

    /// <summary>The sum of the weights of the letters.</summary>
    public long Weight
    {
        get
        {
            long weight = 0;
            foreach (int code in Codes)
            {
                weight += Math.Max(1, -code);
            }

            return weight;
        }
    }

    /// <summary>The subscripts of the letters, from left to right.</summary>
    public IReadOnlyList<int> Indices => Array.ConvertAll(Codes, Math.Abs);

    /// <summary>Whether the word is not empty and is smaller than each of its proper right factors.</summary>
    public bool IsLyndon => Length > 0 && LyndonLength(0) == Length;

    internal int[] Codes => codes ?? [];

    /// <summary>The concatenation.</summary>
    /// <exception cref="ArgumentException">The alphabets differ.</exception>
    public static Word operator *(Word a, Word b)
    {
        RequireSameAlphabet(a, b);
        int[] joined = new int[a.Length + b.Length];
        a.Codes.CopyTo(joined, 0);
        b.Codes.CopyTo(joined, a.Length);
        return new(joined);
    }

    /// <summary>Whether the words are equal.</summary>
    public static bool operator ==(Word a, Word b) => a.Equals(b);

    /// <summary>Whether the words differ.</summary>
    public static bool operator !=(Word a, Word b) => !a.Equals(b);

    /// <summary>Whether the first comes before the second.</summary>
    public static bool operator <(Word a, Word b) => a.CompareTo(b) < 0;

    /// <summary>Whether the first comes after the second.</summary>
    public static bool operator >(Word a, Word b) => a.CompareTo(b) > 0;

    /// <summary>Whether the first does not come after the second.</summary>
    public static bool operator <=(Word a, Word b) => a.CompareTo(b) <= 0;

    /// <summary>Whether the first does not come before the second.</summary>
    public static bool operator >=(Word a, Word b) => a.CompareTo(b) >= 0;

    /// <summary>The word over X with these subscripts: <c>X(0, 0, 1)</c> is x0 x0 x1.</summary>
    /// <exception cref="ArgumentException">A subscript is neither 0 nor 1.</exception>
    public static Word X(params IReadOnlyList<int> indices) =>
        new([
            .. (indices ?? throw new ArgumentNullException(nameof(indices))).Select(index =>
                index is 0 or 1 ? index : throw new ArgumentException("A letter of X has the subscript 0 or 1.", nameof(indices))
            ),
        ]);

    /// <summary>The word over Y with these subscripts: <c>Y(2, 1)</c> is y2 y1.</summary>
    /// <exception cref="ArgumentException">A subscript is not positive.</exception>
    public static Word Y(params IReadOnlyList<int> indices) =>
        new([
            .. (indices ?? throw new ArgumentNullException(nameof(indices))).Select(index =>
                index > 0 ? -index : throw new ArgumentException("A letter of Y has a positive subscript.", nameof(indices))
            ),
        ]);

    /// <summary>All words of one weight, lazily, in increasing order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The weight is not between 0 and 30.</exception>
    public static IEnumerable<Word> All(Alphabet alphabet, int weight)
    {
        if (weight is < 0 or > MaxListedWeight)
        {
            throw new ArgumentOutOfRangeException(nameof(weight), weight, $"The weight must be between 0 and {MaxListedWeight}.");
        }

        IEnumerable<Word> overX = Enumerable
            .Range(0, 1 << weight)
            .Select(bits => new Word([.. Enumerable.Range(1, weight).Select(place => (bits >> (weight - place)) & 1)]));
        return alphabet == Alphabet.X ? overX : overX.Where(word => weight == 0 || word.Codes[weight - 1] == 1).Select(word => word.ToY());
    }

    /// <summary>Whether every letter belongs to the alphabet.</summary>
    public bool IsOver(Alphabet alphabet) => Length == 0 || (Codes[0] < 0) == (alphabet == Alphabet.Y);

    /// <summary>The unique Lyndon words l1 &gt;= l2 &gt;= ... whose concatenation is this word.</summary>
    public IReadOnlyList<Word> LyndonFactors()
    {
        List<Word> factors = [];
        for (int start = 0; start < Length;)
        {
            int period = LyndonLength(start, out int end);
            for (Word factor = Slice(start, period); start + period <= end; start += period)
            {
                factors.Add(factor);
            }
        }

        return factors;
    }

    /// <summary>Splits a Lyndon word before its longest proper right factor that is a Lyndon word.</summary>
    /// <exception cref="InvalidOperationException">This is no Lyndon word, or a single letter.</exception>
    public (Word Left, Word Right) StandardFactors()
    {
        if (Length < 2 || !IsLyndon)
        {
            throw new InvalidOperationException("Only a Lyndon word of two or more letters has standard factors.");
        }

        IReadOnlyList<Word> factors = Skip(1).LyndonFactors();
        Word right = factors[factors.Count - 1];
        return (Slice(0, Length - right.Length), right);
    }

    /// <summary>The word with x0^(k-1) x1 in place of each yk.</summary>
    /// <exception cref="TransseriesException">The result would have over a million letters.</exception>
    public Word ToX()
    {
        if (IsOver(Alphabet.X))
        {
            return this;
        }

        Limits.Require(Weight <= Limits.Letters, "a word has over a million letters");
        int[] bits = new int[Weight];
        int end = 0;
        foreach (int code in Codes)
        {
            end -= code;
            bits[end - 1] = 1;
        }

        return new(bits);
    }

    /// <summary>The word with yk in place of each x0^(k-1) x1.</summary>
    /// <exception cref="InvalidOperationException">The word ends in x0.</exception>
    public Word ToY()
    {
        if (IsOver(Alphabet.Y))
        {
            return this;
        }

        List<int> letters = [];
        int run = 0;
        foreach (int code in Codes)
        {
            run++;
            if (code == 1)
            {
                letters.Add(-run);
                run = 0;
            }
        }

        return run == 0 ? new([.. letters]) : throw new InvalidOperationException("A word that ends in x0 has no counterpart over Y.");
    }

    /// <summary>Compares lexicographically; a word comes after its left factors.</summary>
    public int CompareTo(Word other)
    {
        int[] a = Codes,
            b = other.Codes;
        for (int i = 0; i < a.Length && i < b.Length; i++)
        {
            if (a[i] != b[i])
            {
                return a[i] < b[i] ? -1 : 1;
            }
        }

        return a.Length.CompareTo(b.Length);
    }

    /// <inheritdoc/>
    public bool Equals(Word other) => Length == other.Length && CompareTo(other) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Word other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        int hash = 17;
        foreach (int code in Codes)
        {
            hash = (hash * 1000003) + code;
        }

        return hash;
    }

    /// <summary>The letters, such as <c>y2y1</c>; <c>1</c> for the empty word.</summary>
    public override string ToString() =>
        Length == 0 ? "1" : string.Concat(Codes.Select(code => (code < 0 ? "y" : "x") + Math.Abs(code).ToString(CultureInfo.InvariantCulture)));

    internal static void RequireSameAlphabet(Word a, Word b)
    {
        if (a.Length > 0 && b.Length > 0 && (a.Codes[0] < 0) != (b.Codes[0] < 0))
        {
            throw new ArgumentException("Words over X and words over Y cannot be combined; convert one with ToX or ToY.");
        }
    }

    /// <summary>The code of y(j+k), from those of yj and yk.</summary>
    internal static int Merge(int a, int b)
    {
        Limits.Require((long)a + b > int.MinValue, "a subscript passes 2^31 - 1");
        return a + b;
    }

    internal Word Slice(int start, int length)
    {
        int[] part = new int[length];
        Array.Copy(Codes, start, part, 0, length);
        return new(part);
    }

    internal Word Skip(int count) => Slice(count, Length - count);

    internal Word Prepend(int code)
    {
        int[] longer = new int[Length + 1];
        longer[0] = code;
        Array.Copy(Codes, 0, longer, 1, Length);
        return new(longer);
    }

    /// <summary>The length of the longest Lyndon word that starts here.</summary>
    internal int LyndonLength(int start) => LyndonLength(start, out _);

    // Duval's scan: up to end, the letters are a power of that Lyndon word and then a left factor of it.
    private int LyndonLength(int start, out int end)
    {
        int[] letters = Codes;
        int match = start;
        for (end = start + 1; end < letters.Length && letters[match] <= letters[end]; end++)
        {
            match = letters[match] < letters[end] ? start : match + 1;
        }

        return end - match;
    }
}
