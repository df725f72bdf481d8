namespace TransseriesDsl.CompilerServices;

/// <summary>A product of powers of distinct atoms, the latest atom first. No exponent is zero.</summary>
internal sealed class PowerProduct : IEquatable<PowerProduct>
{
    private readonly int hash;

    private PowerProduct((Atom Atom, Exponent Exponent)[] factors)
    {
        Factors = factors;
        foreach ((Atom atom, Exponent exponent) in factors)
        {
            hash = (hash * 486187739) + (atom.Id * 7919) + exponent.GetHashCode();
        }
    }

    public static PowerProduct One { get; } = new([]);

    public (Atom Atom, Exponent Exponent)[] Factors { get; }

    public bool IsOne => Factors.Length == 0;

    public Exponent this[Atom atom]
    {
        get
        {
            foreach ((Atom other, Exponent exponent) in Factors)
            {
                if (other == atom)
                {
                    return exponent;
                }
            }

            return default;
        }
    }

    public static PowerProduct operator *(PowerProduct a, PowerProduct b)
    {
        if (a.IsOne || b.IsOne)
        {
            return a.IsOne ? b : a;
        }

        var merged = new (Atom Atom, Exponent Exponent)[a.Factors.Length + b.Factors.Length];
        int count = 0;
        for (int i = 0, j = 0; i < a.Factors.Length || j < b.Factors.Length;)
        {
            int order = Next(a, i).CompareTo(Next(b, j));
            merged[count] =
                order > 0 ? a.Factors[i++]
                : order < 0 ? b.Factors[j++]
                : (a.Factors[i].Atom, a.Factors[i++].Exponent + b.Factors[j++].Exponent);
            count += merged[count].Exponent.IsZero ? 0 : 1;
        }

        Array.Resize(ref merged, count);
        return new PowerProduct(merged);
    }

    public static PowerProduct operator /(PowerProduct a, PowerProduct b) => a * b.Pow(-1);

    public static PowerProduct Of(Atom atom, Exponent exponent) => exponent.IsZero ? One : new([(atom, exponent)]);

    public static PowerProduct Of(IEnumerable<(Atom Atom, Exponent Exponent)> factors) =>
        factors.Aggregate(One, (product, factor) => product * Of(factor.Atom, factor.Exponent));

    public PowerProduct Pow(Exponent exponent)
    {
        if (exponent.IsZero || IsOne)
        {
            return One;
        }

        var powers = new (Atom, Exponent)[Factors.Length];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = (Factors[i].Atom, Factors[i].Exponent.Times(exponent));
        }

        return new PowerProduct(powers);
    }

    /// <summary>The factors whose atoms pass a test, or those that fail it.</summary>
    public PowerProduct Where(Func<Atom, bool> test, bool wanted = true)
    {
        var kept = new (Atom, Exponent)[Factors.Length];
        int count = 0;
        foreach ((Atom atom, Exponent exponent) in Factors)
        {
            kept[count] = (atom, exponent);
            count += test(atom) == wanted ? 1 : 0;
        }

        Array.Resize(ref kept, count);
        return count == Factors.Length ? this : new PowerProduct(kept);
    }

    public bool Equals(PowerProduct? other)
    {
        if (other is null || hash != other.hash || Factors.Length != other.Factors.Length)
        {
            return false;
        }

        for (int i = 0; i < Factors.Length; i++)
        {
            if (Factors[i].Atom != other.Factors[i].Atom || Factors[i].Exponent != other.Factors[i].Exponent)
            {
                return false;
            }
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as PowerProduct);

    public override int GetHashCode() => hash;

    /// <summary>The lexicographic order on exponents, which respects multiplication.</summary>
    public static int Compare(PowerProduct a, PowerProduct b)
    {
        for (int i = 0; i < a.Factors.Length || i < b.Factors.Length; i++)
        {
            int rank = Next(a, i).CompareTo(Next(b, i));
            int order = Exponent.Order(rank >= 0 ? a.Factors[i].Exponent : default, rank <= 0 ? b.Factors[i].Exponent : default);
            if (order != 0)
            {
                return order;
            }
        }

        return 0;
    }

    private static int Next(PowerProduct product, int index) => index < product.Factors.Length ? product.Factors[index].Atom.Id : -1;
}
