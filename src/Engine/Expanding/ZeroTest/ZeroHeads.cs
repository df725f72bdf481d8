using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Drops the terms before a gap in their valuations, if they add up to zero. An identity with a tiny perturbation
/// is then settled without expanding down to the perturbation.
/// </summary>
internal sealed class ZeroHeads(Field field, ZeroTest zeroTest)
{
    private readonly Dictionary<Polynomial, Polynomial> tails = [];

    /// <summary>The same value without the heads that were found.</summary>
    public Element Shorten(Element value) =>
        tails.TryGetValue(value.Numerator, out Polynomial? tail) ? Shorten(Element.Create(tail, value.Denominator)) : value;

    /// <summary>The terms after the widest gap beyond the exponent that was searched, or null if those before it are not known to vanish.</summary>
    public Polynomial? Tail(Element value, Exponent searched)
    {
        ILookup<Exponent, (PowerProduct, Rational)> terms = value.Numerator.Terms.ToLookup(term =>
            term.Product.Where(atom => atom.Level == value.Level)
                .Factors.Aggregate((Exponent)0, (sum, factor) => sum + Valuation(factor.Atom).Times(factor.Exponent))
        );
        Exponent[] valuations = terms.Select(group => group.Key).Sorted(Exponent.Order);
        int cut = Enumerable
            .Range(1, valuations.Length - 1)
            .Where(i => Exponent.Order(valuations[i], searched) > 0)
            .Sorted((i, j) => Exponent.Order(valuations[j] - valuations[j - 1], valuations[i] - valuations[i - 1]))
            .FirstOrDefault();
        Polynomial tail = Polynomial.Of(valuations.Skip(cut).SelectMany(valuation => terms[valuation]));
        return cut > 0 && Element.From(value.Numerator - tail) is var head && (field.Relations.Imply(head) || zeroTest.Decide(head) == true)
            ? tails[value.Numerator] = tail
            : null;
    }

    private Exponent Valuation(Atom atom) =>
        atom is Scale ? -1
        : !atom.IsPositive && field.Expander.Expand(atom, 1).Grid is { IsEmpty: false } grid ? grid.Min
        : 0;
}
