namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A product of positive powers of primitive polynomials, in the order of <see cref="Polynomial.Compare"/>. They need not be coprime.
/// </summary>
internal sealed class Denominator : IEquatable<Denominator>
{
    private Denominator((Polynomial Base, int Power)[] factors) => Factors = factors;

    public static Denominator One { get; } = new([]);

    public (Polynomial Base, int Power)[] Factors { get; }

    public bool IsOne => Factors.Length == 0;

    public static Denominator operator *(Denominator a, Denominator b) => Merge(a, b, multiply: true);

    public static Denominator Of(Polynomial factor, int power) => new([(factor, power)]);

    public static Denominator Lcm(Denominator a, Denominator b) => Merge(a, b, multiply: false);

    public Denominator Where(Func<Polynomial, bool> keep) => IsOne ? this : new(Array.FindAll(Factors, factor => keep(factor.Base)));

    /// <summary>The factors that hold no atom of a level.</summary>
    public Denominator Without(Scale level)
    {
        Denominator kept = One;
        foreach ((Polynomial factor, int power) in Factors)
        {
            kept = factor.Involves(level) ? kept : kept * Of(factor, power);
        }

        return kept;
    }

    public Denominator Pow(int exponent)
    {
        var powers = new (Polynomial, int)[Factors.Length];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = (Factors[i].Base, Bounded((long)Factors[i].Power * exponent));
        }

        return new Denominator(powers);
    }

    /// <summary>The numerator that a fraction over a divisor of this denominator has over this one.</summary>
    public Polynomial Extend(Polynomial numerator, Denominator divisor)
    {
        foreach ((Polynomial factor, int power) in Factors)
        {
            int missing = power;
            foreach ((Polynomial other, int present) in divisor.Factors)
            {
                missing -= other.Equals(factor) ? present : 0;
            }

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

        return new Denominator(kept.ToArray());
    }

    public bool Equals(Denominator? other) => ReferenceEquals(this, other) || (other is not null && Factors.SequenceEqual(other.Factors));

    public override bool Equals(object? obj) => Equals(obj as Denominator);

    public override int GetHashCode() => Factors.Aggregate(0, (hash, factor) => (hash * 31) + factor.Base.GetHashCode() + factor.Power);

    private static int Bounded(long power) => power < Element.MaxBits ? (int)power : throw Element.TooLarge();

    private static Denominator Merge(Denominator a, Denominator b, bool multiply)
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
            Polynomial factor = order <= 0 ? a.Factors[i].Base : b.Factors[j].Base;
            (int m, int n) = (order <= 0 ? a.Factors[i++].Power : 0, order >= 0 ? b.Factors[j++].Power : 0);
            merged.Add((factor, multiply ? Bounded((long)m + n) : Math.Max(m, n)));
        }

        return new Denominator(merged.ToArray());
    }
}
