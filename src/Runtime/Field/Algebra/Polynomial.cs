using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A rational combination of power products, the highest first. Its arithmetic treats atoms as free
/// variables with real exponents; <see cref="Element"/> applies their reduction rules.
/// </summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private int hash;
    private Atom[]? atoms;

    private Polynomial((PowerProduct Product, Rational Coefficient)[] terms) => Terms = terms;

    public static Polynomial Zero { get; } = new([]);

    public static Polynomial One { get; } = Of(PowerProduct.One, 1);

    public (PowerProduct Product, Rational Coefficient)[] Terms { get; }

    public bool IsZero => Terms.Length == 0;

    public bool IsRational => IsZero || (Terms.Length == 1 && Terms[0].Product.IsOne);

    public Field? Field => IsRational ? null : Terms[Terms[0].Product.IsOne ? 1 : 0].Product.Factors[0].Atom.Field;

    /// <summary>The atoms that occur, the latest first.</summary>
    public Atom[] Atoms => atoms ??= IsRational ? [] : FindAtoms();

    public static Polynomial operator -(Polynomial a) => a.Times(PowerProduct.One, -1);

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -b;

    public static Polynomial operator +(Polynomial a, Polynomial b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        (a.Field ?? b.Field)?.Work.Spend(3L * (a.Terms.Length + b.Terms.Length));
        var merged = new (PowerProduct Product, Rational Coefficient)[a.Terms.Length + b.Terms.Length];
        int count = 0;
        for (int i = 0, j = 0; i < a.Terms.Length || j < b.Terms.Length;)
        {
            int order =
                i == a.Terms.Length ? -1
                : j == b.Terms.Length ? 1
                : PowerProduct.Compare(a.Terms[i].Product, b.Terms[j].Product);
            merged[count] =
                order > 0 ? a.Terms[i++]
                : order < 0 ? b.Terms[j++]
                : (a.Terms[i].Product, a.Terms[i++].Coefficient + b.Terms[j++].Coefficient);
            count += merged[count].Coefficient.IsZero ? 0 : 1;
        }

        Array.Resize(ref merged, count);
        return new Polynomial(merged);
    }

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        if (a.Terms.Length > b.Terms.Length)
        {
            (a, b) = (b, a);
        }

        if (a.Terms.Length <= 1)
        {
            return a.IsZero ? Zero : b.Times(a.Terms[0].Product, a.Terms[0].Coefficient);
        }

        var sum = new PolynomialSum();
        sum.AddProduct(a, b);
        return sum.Total();
    }

    public static Polynomial Of(PowerProduct product, Rational coefficient) => coefficient.IsZero ? Zero : new([(product, coefficient)]);

    /// <summary>Sorts terms whose products are distinct.</summary>
    public static Polynomial Of(IEnumerable<(PowerProduct Product, Rational Coefficient)> terms)
    {
        (PowerProduct Product, Rational Coefficient)[] sorted = [.. terms.Where(term => !term.Coefficient.IsZero)];
        MergeSort.Sort(sorted, (a, b) => PowerProduct.Compare(b.Product, a.Product));
        return new Polynomial(sorted);
    }

    public Polynomial Times(PowerProduct product, Rational coefficient)
    {
        if (IsZero || (product.IsOne && coefficient.IsOne))
        {
            return this;
        }

        (Field ?? product.Factors.FirstOrDefault().Atom?.Field)?.Work.Spend(Terms.Length * RationalSum.Cost(coefficient, Terms[0].Coefficient));
        var terms = new (PowerProduct, Rational)[Terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = (Terms[i].Product * product, Terms[i].Coefficient * coefficient);
        }

        return new Polynomial(terms);
    }

    public Polynomial Pow(int exponent)
    {
        Polynomial power = One;
        for (int i = 0; i < exponent; i++)
        {
            power *= this;
        }

        return power;
    }

    /// <summary>The coefficients with respect to the chosen atoms, by their power product, in a fixed order.</summary>
    public List<(PowerProduct Product, Polynomial Coefficient)> Collect(Func<Atom, bool> chosen)
    {
        Field?.Work.Spend(10L * Terms.Length);

        // Dividing the terms of a group by their common part keeps their order.
        Dictionary<PowerProduct, List<(PowerProduct, Rational)>> groups = [];
        List<PowerProduct> keys = [];
        foreach ((PowerProduct product, Rational coefficient) in Terms)
        {
            PowerProduct key = product.Where(chosen);
            if (!groups.TryGetValue(key, out List<(PowerProduct, Rational)>? group))
            {
                groups[key] = group = [];
                keys.Add(key);
            }

            group.Add((product.Where(chosen, wanted: false), coefficient));
        }

        List<(PowerProduct, Polynomial)> collected = [];
        foreach (PowerProduct key in keys)
        {
            collected.Add((key, new Polynomial(groups[key].ToArray())));
        }

        return collected;
    }

    /// <summary>Whether it holds an atom of this level.</summary>
    public bool Involves(Scale level)
    {
        foreach (Atom atom in Atoms)
        {
            if (atom.Level == level)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The lowest and the highest exponent of an atom.</summary>
    public (Exponent Low, Exponent High) Range(Atom atom)
    {
        Exponent low = Terms[0].Product[atom],
            high = low;
        foreach ((PowerProduct product, _) in Terms)
        {
            Exponent exponent = product[atom];
            low = Exponent.Order(exponent, low) < 0 ? exponent : low;
            high = Exponent.Order(exponent, high) > 0 ? exponent : high;
        }

        return (low, high);
    }

    /// <summary>The coefficient of one power of an atom.</summary>
    public Polynomial Coefficient(Atom atom, Exponent exponent) =>
        new([.. Terms.Where(term => term.Product[atom] == exponent).Select(term => (term.Product.Where(other => other != atom), term.Coefficient))]);

    /// <summary>
    /// Splits off a term, and leaves coprime integer coefficients, the first one positive,
    /// and each atom with the lowest exponent zero.
    /// </summary>
    public (Rational Coefficient, PowerProduct Product, Polynomial Primitive) Split()
    {
        BigInteger gcd = 0,
            lcm = 1;
        foreach ((_, Rational coefficient) in Terms)
        {
            gcd = BigInteger.GreatestCommonDivisor(gcd, coefficient.Numerator);
            lcm *= coefficient.Denominator / BigInteger.GreatestCommonDivisor(lcm, coefficient.Denominator);
        }

        Rational content = Rational.Reduced(gcd * Terms[0].Coefficient.Sign, lcm);
        PowerProduct common = PowerProduct.One;
        foreach (Atom atom in Atoms)
        {
            common *= PowerProduct.Of(atom, Range(atom).Low);
        }

        return (content, common, Times(common.Pow(-1), content.Inverse()));
    }

    public bool Equals(Polynomial? other) =>
        ReferenceEquals(this, other) || (other is not null && GetHashCode() == other.GetHashCode() && Terms.SequenceEqual(other.Terms));

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode()
    {
        if (hash == 0)
        {
            int sum = 1;
            foreach ((PowerProduct product, Rational coefficient) in Terms)
            {
                sum = (sum * 16777619) + (product.GetHashCode() * 31) + coefficient.GetHashCode();
            }

            hash = sum;
        }

        return hash;
    }

    /// <summary>A total order that is the same in every process.</summary>
    public static int Compare(Polynomial a, Polynomial b)
    {
        int order = a.Terms.Length.CompareTo(b.Terms.Length);
        for (int i = 0; order == 0 && i < a.Terms.Length && !ReferenceEquals(a, b); i++)
        {
            order = PowerProduct.Compare(a.Terms[i].Product, b.Terms[i].Product);
            order = order != 0 ? order : a.Terms[i].Coefficient.CompareTo(b.Terms[i].Coefficient);
        }

        return order;
    }

    private Atom[] FindAtoms()
    {
        var found = new List<Atom>();
        foreach ((PowerProduct product, _) in Terms)
        {
            foreach ((Atom atom, _) in product.Factors)
            {
                if (!found.Contains(atom))
                {
                    found.Add(atom);
                }
            }
        }

        found.Sort((a, b) => b.Id - a.Id);
        return [.. found];
    }
}
