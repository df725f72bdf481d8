namespace TransseriesDsl.CompilerServices;

/// <summary>A generator of the ambient field: a basis element, a function of an infinitesimal, the solution of an equation or a constant.</summary>
internal abstract class Atom
{
    private Element? element;

    private protected Atom(Field field, Scale? level)
    {
        Field = field;
        Id = field.NextId();
        Level = level ?? this as Scale;
    }

    internal Field Field { get; }

    /// <summary>The order of creation, which is also the ranking of polynomials.</summary>
    internal int Id { get; }

    /// <summary>The steepest basis element that it depends on; null for a constant, and the level of the waves for a wave.</summary>
    internal Scale? Level { get; }

    /// <summary>Whether it has a logarithm, so that it takes any real exponent. Among real atoms, those are the positive ones.</summary>
    internal virtual bool IsPositive => false;

    /// <summary>The power that <see cref="Reduction"/> replaces, or 0 if none is. Normal exponents lie in [0, Degree).</summary>
    internal virtual int Degree => 0;

    internal virtual Element Reduction => throw new InvalidOperationException();

    /// <summary>Its value in other atoms, where one is known. Only zero tests substitute it.</summary>
    internal virtual Element? Alias { get; set; }

    /// <summary>How it prints, where the compiler has said so.</summary>
    internal AtomSpelling? Spelling { get; set; }

    /// <summary>The values that define it.</summary>
    internal abstract Element[] Arguments { get; }

    internal virtual bool IsParametric => false;

    /// <summary>The atom as an element.</summary>
    public static implicit operator Element(Atom atom) => atom.element ??= atom.Pow(1);

    /// <summary>A power. The exponent must be an integer unless the atom is a basis element, an exponential or a binomial.</summary>
    public Element Pow(Exponent exponent) => Element.From(PowerProduct.Of(this, exponent));

    /// <inheritdoc/>
    public override int GetHashCode() => Id;

    /// <summary>The derivative with respect to the large variable; of a positive atom, that of its logarithm.</summary>
    internal abstract Element Derive();

    /// <summary>The series of a power at the atom's level.</summary>
    internal virtual Series Expand(Exponent exponent)
    {
        if (exponent == 1)
        {
            return Expand();
        }

        if (exponent.TryGetInteger(out int n) && n is > 1 and <= 64)
        {
            return Recurrence.Product(Field.Expander.Expand(this, n / 2), Field.Expander.Expand(this, n - (n / 2)));
        }

        return Field.Expander.Power(this, exponent);
    }

    private protected abstract Series Expand();
}
