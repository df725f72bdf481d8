using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The image of an atom. That of a positive atom is a positive constant times a product of basis elements and
/// positive atoms, not reduced, so that it takes any real power.
/// </summary>
internal sealed class Image(Element coefficient, PowerProduct product)
{
    public Element Coefficient => coefficient;

    public PowerProduct Product => product;

    /// <summary>The logarithm of a further factor: an imaginary constant or a wave, whose powers are not the principal ones.</summary>
    public Element Turn { get; init; } = Element.Zero;

    public Element Pow(Exponent exponent, Field field)
    {
        Element power = field.Constants.Pow(Coefficient, exponent) * Element.From(Product.Pow(exponent));
        return Turn.IsSyntacticZero ? power : power * field.Constants.Exp(exponent.Value * Turn);
    }

    /// <summary>The steepest level of its factors.</summary>
    public Scale? Level => Product.Factors.Aggregate((Scale?)null, (steepest, factor) => Scale.Max(steepest, factor.Atom.Level));

    public bool Is(Atom atom) => Coefficient.Equals(Element.One) && Turn.IsSyntacticZero && Product.Equals(PowerProduct.Of(atom, 1));
}

/// <summary>Composition on the right with a positive, infinitely large element: an endomorphism of the field.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Substitution
{
    private readonly Field field;
    private readonly Dictionary<Atom, Image> images = [];
    private readonly Dictionary<Scale, Substitution> truncations = [];

    internal Substitution(Field field)
    {
        this.field = field;
        Id = field.NextId();
    }

    internal int Id { get; }

    /// <summary>In the compiler: finds the image of an atom in closed form, or returns null.</summary>
    internal Func<Atom, Image?>? Resolver { get; set; }

    /// <summary>For a truncation, the substitution that it truncates.</summary>
    internal Substitution? Parent { get; private init; }

    /// <summary>For a truncation, the flattest level that it drops.</summary>
    internal Scale? Cut { get; private init; }

    internal IReadOnlyDictionary<Atom, Image> Images => Parent?.Images ?? images;

    /// <summary>Sets the image of an atom: an element times powers of atoms.</summary>
    public void Send(Element atom, Element coefficient, params (Element Atom, Exponent Exponent)[] factors) =>
        images[atom.Atom] = new Image(coefficient, PowerProduct.Of(factors.Select(factor => (factor.Atom.Atom, factor.Exponent))));

    /// <summary>Multiplies the image of an atom by the exponential of an imaginary constant or of a wave.</summary>
    public void Turn(Element atom, Element logarithm) =>
        images[atom.Atom] = new Image(images[atom.Atom].Coefficient, images[atom.Atom].Product) { Turn = logarithm };

    /// <summary>The substitution that results when all infinitesimals from the level of a basis element up are set to zero.</summary>
    public Substitution Below(Element basis)
    {
        var cut = (Scale)basis.Atom;
        if (Parent is not null)
        {
            return Scale.IsBelow(cut, Cut) ? Parent.Below(cut) : this;
        }

        return truncations.TryGetValue(cut, out Substitution? known)
            ? known
            : truncations[cut] = new Substitution(field) { Parent = this, Cut = cut };
    }

    /// <summary>The image of a power of an atom, as an atom that expands lazily.</summary>
    public Element Apply(Element atom, Exponent exponent) => Composite(atom.Atom, exponent);

    internal Atom Composite(Atom atom, Exponent exponent)
    {
        Image image = Of(atom.Level!);
        if (Scale.Compare(image.Product, PowerProduct.One) <= 0)
        {
            throw new TransseriesException(Failure.Undecided, $"a series in {(Element)atom.Level!} is taken where that is not large");
        }

        // The images of waves are not determined by that of the level.
        Substitution? owner = Element.Handle(atom).HasWaves || !image.Turn.IsSyntacticZero ? this : null;
        (Element, Element, PowerProduct, Substitution?) key = (atom.Pow(exponent), image.Coefficient, image.Product, owner);
        return field.Composites.TryGetValue(key, out CompositeAtom? known) ? known : field.Composites[key] = new CompositeAtom(this, atom, exponent);
    }

    /// <summary>The image of a basis element or of a wave.</summary>
    internal Image Of(Atom atom) =>
        Find(atom)
        ?? throw new TransseriesException(
            Failure.Undecided,
            atom is Scale ? "the next term needs a deeper logarithm than the transbasis has" : "the next term needs a wave that the field lacks"
        );

    internal Element Apply(Element value) =>
        value.Map(
            atom => atom.Level is not null,
            (atom, exponent) => atom.Level!.IsOfWaves ? Of(atom).Pow(exponent, field) : OfSeries(atom, exponent)
        );

    private Element OfSeries(Atom atom, Exponent exponent)
    {
        if (Of(atom.Level!).Is(atom.Level!) && !Element.Handle(atom).HasWaves)
        {
            return atom.Pow(exponent);
        }

        return Find(atom)?.Pow(exponent, field) ?? (atom.IsPositive ? Composite(atom, exponent) : Composite(atom, 1).Pow(exponent));
    }

    private Image? Find(Atom atom)
    {
        if (Parent is not null)
        {
            return Parent.Find(atom) is { } whole
                ? new Image(field.Expander.ConstantPart(whole.Coefficient, Cut), whole.Product.Where(factor => Scale.IsBelow(factor.Level, Cut)))
                {
                    Turn = whole.Turn,
                }
                : null;
        }

        if (!images.TryGetValue(atom, out Image? image) && (image = Resolver?.Invoke(atom)) is not null)
        {
            images[atom] = image;
        }

        return image;
    }
}
