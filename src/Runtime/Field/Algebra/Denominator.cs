namespace TransseriesDsl.CompilerServices;

/// <summary>A product of positive powers of primitive polynomials, in the order of <see cref="Polynomial.Compare"/>. They need not be coprime.</summary>
internal sealed class Denominator : IEquatable<Denominator>
{
    private Denominator((Polynomial Base, int Power)[] factors) => Factors = factors;

    public static Denominator One { get; } = new([]);

    public (Polynomial Base, int Power)[] Factors { get; }

    public bool IsOne => Factors.Length == 0;

    public static Denominator operator *(Denominator a, Denominator b) => Merge(a, b, (m, n) => Bounded((long)m + n));

    public static Denominator Of(Polynomial factor, int power) => new([(factor, power)]);

    public static Denominator Lcm(Denominator a, Denominator b) => Merge(a, b, Math.Max);

    public Denominator Where(Func<Polynomial, bool> keep) => IsOne ? this : new(Array.FindAll(Factors, factor => keep(factor.Base)));

    public Denominator Pow(int exponent) => new(Array.ConvertAll(Factors, factor => (factor.Base, Bounded((long)factor.Power * exponent))));

    /// <summary>The numerator that a fraction over a divisor of this denominator has over this one.</summary>
    public Polynomial Extend(Polynomial numerator, Denominator divisor)
    {
        foreach ((Polynomial factor, int power) in Factors)
        {
            int missing = power - Array.Find(divisor.Factors, other => other.Base.Equals(factor)).Power;
            for (int i = 0; i < missing && !numerator.IsZero; i++)
            {
                numerator *= factor;
            }
        }

        return numerator;
    }

    /// <summary>Removes the factors that divide the numerator.</summary>
    public Denominator Cancel(ref Polynomial numerator)
    {
        if (IsOne || numerator.IsRational)
        {
            return numerator.IsZero ? One : this;
        }

        var kept = new List<(Polynomial, int)>();
        foreach ((Polynomial factor, int power) in Factors)
        {
            int left = power;
            for (; left > 0 && numerator.TryDivide(factor) is { } quotient; left--)
            {
                numerator = quotient;
            }

            if (left > 0)
            {
                kept.Add((factor, left));
            }
        }

        return new Denominator([.. kept]);
    }

    public bool Equals(Denominator? other) => ReferenceEquals(this, other) || (other is not null && Factors.SequenceEqual(other.Factors));

    public override bool Equals(object? obj) => Equals(obj as Denominator);

    public override int GetHashCode() => Factors.Aggregate(0, (hash, factor) => (hash * 31) + factor.Base.GetHashCode() + factor.Power);

    private static int Bounded(long power) => power < Element.MaxBits ? (int)power : throw Element.TooLarge();

    private static Denominator Merge(Denominator a, Denominator b, Func<int, int, int> combine)
    {
        if (a.IsOne || b.IsOne)
        {
            return a.IsOne ? b : a;
        }

        var merged = new List<(Polynomial, int)>();
        for (int i = 0, j = 0; i < a.Factors.Length || j < b.Factors.Length;)
        {
            int order =
                i == a.Factors.Length ? 1
                : j == b.Factors.Length ? -1
                : Polynomial.Compare(a.Factors[i].Base, b.Factors[j].Base);
            merged.Add(
                order < 0 ? a.Factors[i++]
                : order > 0 ? b.Factors[j++]
                : (a.Factors[i].Base, combine(a.Factors[i++].Power, b.Factors[j++].Power))
            );
        }

        return new Denominator([.. merged]);
    }
}
