namespace TransseriesDsl.CompilerServices;

/// <summary>Brings new denominators to normal form, and remembers those that a field has met.</summary>
internal sealed class KnownFactors
{
    private const int RememberedFactors = 48;

    private readonly List<Polynomial> factors = [];

    /// <summary>Splits a primitive polynomial into earlier denominators as far as they divide it, so that sums stay short without a gcd.</summary>
    public Denominator Factorise(Polynomial value)
    {
        Denominator product = Denominator.One;
        foreach (Polynomial factor in factors)
        {
            while (
                !value.IsRational
                && factor.Atoms.All(value.Atoms.Contains)
                && (value.Equals(factor) ? Polynomial.One : value.TryDivide(factor)) is { } quotient
            )
            {
                (product, value) = (product * Denominator.Of(factor, 1), quotient);
            }
        }

        if (value.IsRational)
        {
            return product;
        }

        if (value.TryRoot(2) is { } root)
        {
            return product * Factorise(root).Pow(2);
        }

        if (factors.Count < RememberedFactors && Array.Exists(value.Atoms, atom => atom.Level is not null || atom.IsParametric))
        {
            factors.Add(value);
        }

        return product * Denominator.Of(value, 1);
    }

    /// <summary>
    /// For a complex constant, or a number made of few square roots of primes, a conjugate that removes one of the roots.
    /// They are independent, so the conjugate is not zero.
    /// </summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "As an instance member, it is trimmed with its type.")]
    public Polynomial? Conjugate(Polynomial value)
    {
        if (Array.Find(value.Atoms, ComplexConstants.IsUnit) is { } unit && value.Atoms.All(atom => atom.Level is null))
        {
            return Polynomial.Of(value.Terms.Select(term => (term.Product, term.Product[unit].IsZero ? term.Coefficient : -term.Coefficient)));
        }

        Exponent half = Exponent.From(new Rational(1, 2));
        if (
            value.Atoms.Length is 0 or > 3
            || !value.Terms.All(term => term.Product.Factors.All(factor => factor.Atom is ConstantAtom { IsPrime: true } && factor.Exponent == half))
        )
        {
            return null;
        }

        return Polynomial.Of(value.Terms.Select(term => (term.Product, term.Product[value.Atoms[0]].IsZero ? term.Coefficient : -term.Coefficient)));
    }
}
