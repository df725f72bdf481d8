namespace TransseriesDsl.Engine.Multivariate;

/// <summary>The exponents of a monomial, or the index of a coefficient. Those past the last are zero, and so are all by default.</summary>
internal readonly struct Powers : IEquatable<Powers>
{
    private readonly int[]? exponents;

    public Powers(IEnumerable<int> values)
    {
        int[] all = [.. values];
        Array.Resize(ref all, Array.FindLastIndex(all, exponent => exponent != 0) + 1);
        exponents = all;
    }

    /// <summary>One more than the last position that is not zero.</summary>
    public int Length => exponents?.Length ?? 0;

    public bool IsZero => Length == 0;

    public bool IsNatural => exponents is null || Array.TrueForAll(exponents, exponent => exponent >= 0);

    public int Degree => exponents?.Sum() ?? 0;

    /// <summary>The positions that are not zero.</summary>
    public IEnumerable<int> Support => (exponents ?? []).Select((exponent, k) => exponent == 0 ? -1 : k).Where(k => k >= 0);

    /// <summary>The product of the factorials, which takes a Taylor coefficient to a derivative.</summary>
    public Rational Factorial => (exponents ?? []).Aggregate(Rational.One, (product, exponent) => product * Integers.Factorial(exponent));

    public int this[int position] => position < Length ? exponents![position] : 0;

    public static Powers operator +(Powers a, Powers b) => Zip(a, b, static (p, q) => p + q);

    public static Powers operator -(Powers a, Powers b) => Zip(a, b, static (p, q) => p - q);

    public static bool operator ==(Powers a, Powers b) => a.Equals(b);

    public static bool operator !=(Powers a, Powers b) => !a.Equals(b);

    public static Powers Unit(int position, int exponent = 1) => new([.. new int[position], exponent]);

    public static Powers Max(Powers a, Powers b) => Zip(a, b, Math.Max);

    public static Powers Min(Powers a, Powers b) => Zip(a, b, Math.Min);

    /// <summary>All natural indices of one total degree, with the highest power of the first variable first.</summary>
    public static IEnumerable<Powers> OfDegree(int degree, IReadOnlyList<int> positions) =>
        positions.Count == 0
            ? Enumerable.Repeat(default(Powers), degree == 0 ? 1 : 0)
            : Enumerable.Range(0, degree + 1)
                .SelectMany(rest => OfDegree(rest, [.. positions.Skip(1)]).Select(tail => tail + Unit(positions[0], degree - rest)));

    /// <summary>The natural indices that are at most this one in each position.</summary>
    public IEnumerable<Powers> Divisors()
    {
        Powers top = this;
        IEnumerable<Powers> none = [default];
        return Support.Aggregate(none, (found, k) => found.SelectMany(lower => Enumerable.Range(0, top[k] + 1).Select(e => lower + Unit(k, e))));
    }

    public bool Divides(Powers other)
    {
        for (int k = 0; k < Length; k++)
        {
            if (exponents![k] > other[k])
            {
                return false;
            }
        }

        return true;
    }

    public bool Equals(Powers other) => exponents.AsSpan().SequenceEqual(other.exponents);

    public override bool Equals(object? obj) => obj is Powers other && Equals(other);

    public override int GetHashCode() => (exponents ?? []).Aggregate(0, (hash, exponent) => (hash * 1021) + exponent + 1);

    private static Powers Zip(Powers a, Powers b, Func<int, int, int> combine)
    {
        var result = new int[Math.Max(a.Length, b.Length)];
        for (int k = 0; k < result.Length; k++)
        {
            result[k] = combine(a[k], b[k]);
        }

        return new(result);
    }
}
