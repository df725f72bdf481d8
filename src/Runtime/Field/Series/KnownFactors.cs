namespace TransseriesDsl.CompilerServices;

/// <summary>The denominators that a field has met.</summary>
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
}
