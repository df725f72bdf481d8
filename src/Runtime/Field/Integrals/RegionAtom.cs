namespace TransseriesDsl.CompilerServices;

/// <summary>The integral or the sum of a series over a region, block by block.</summary>
/// <param name="region">The region.</param>
/// <param name="term">The function of its variable u.</param>
/// <param name="descent">If not zero, the term at u has the further factor level^(-descent*u), so that finitely many terms make a block.</param>
/// <param name="level">The basis element of the series.</param>
internal sealed class RegionAtom(Region region, Element term, Exponent descent, Scale level) : Atom(region.Field, level)
{
    public Region Region => region;

    public Element Term => term;

    public Exponent Descent => descent;

    internal override Element[] Arguments => [term, descent.Value, region.KnownLogScale ?? Element.Zero];

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand()
    {
        Series source = Field.Expander.Expand(term, Level!);
        if (descent.IsZero)
        {
            return new Series(Level!, source.Grid, n => Flat(region.Total(source[n])));
        }

        int first = region.Range.Lower!.Value;
        return new Series(Level!, source.Grid.Shift(descent.Times(first)).By(descent), FirstTerms);

        Element FirstTerms(Exponent n)
        {
            var sum = new ElementSum();
            for (int u = first; Exponent.Compare(n - descent.Times(u), source.Grid.Min) >= 0; u++)
            {
                sum.AddProduct(region.Variable.Substitute(source[n - descent.Times(u)], u), region.Alternates && u % 2 != 0 ? -1 : 1);
            }

            return sum.Total();
        }
    }

    /// <summary>The logarithm of a scale is no coefficient of a series in that very logarithm.</summary>
    private Element Flat(Element block) =>
        Scale.IsBelow(block.Level, Level)
            ? block
            : throw new TransseriesException(Failure.Undecided, "two regions overlap in a logarithm that is no term of the expansion");
}

/// <summary>
/// A function of which nothing is known but that it is smaller than every power of its level. All its blocks vanish,
/// yet it is not zero: it stands for what an expansion leaves out beyond all orders.
/// </summary>
internal sealed class RemainderAtom : Atom
{
    public RemainderAtom(Field field, Scale? level = null)
        : base(field, level ?? field.X) => field.Relations.HasUnknownRemainder = true;

    internal override Element[] Arguments => [];

    public static bool IsIn(Element value) => value is { Field.Relations.HasUnknownRemainder: true } && IsIn(value, []);

    /// <summary>Whether each term of a value has a remainder as a factor, so that no search can find a term of it or prove it zero.</summary>
    public static bool Hides(Element value) =>
        value is { Field.Relations.HasUnknownRemainder: true }
        && value.Numerator.Terms.All(term => term.Product.Factors.Any(factor => factor.Atom.Level == value.Level && IsRemainder(factor.Atom)));

    public static TransseriesException Reached() =>
        new(Failure.Undecided, "what lies beyond all orders of this integral, sum or coefficient is not known; only the terms before it can be read");

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand() =>
        new(Level!, Grid.At(1).By(1), _ => Element.Zero);

    private static bool IsIn(Element value, HashSet<Atom> seen) =>
        value.Atoms.Where(seen.Add).Any(atom => atom is RemainderAtom || (atom.Level is not null && atom.Arguments.Any(part => IsIn(part, seen))));

    private static bool IsRemainder(Atom atom) =>
        atom switch
        {
            JetAtom jet => IsRemainder(jet.Source),
            CompositeAtom composite => IsRemainder(composite.Source),
            _ => atom is RemainderAtom,
        };
}
