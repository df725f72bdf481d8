namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Takes functions of a bound parameter u to their expansions at the ends of its range, where u is 1/X, 1 - 1/X or X.
/// The compiler expands the atoms, and generated code is given their images.
/// </summary>
internal sealed class RegionEnds(BoundParameter u)
{
    /// <summary>The image of a function at an end. That of a base of real powers is factored.</summary>
    public Dictionary<(int End, Element Function), Image> Images { get; } = [];

    /// <summary>In the compiler: the image of a function at a value of u, given whether it is a base of real powers.</summary>
    public Func<Element, Element, bool, Image>? Resolver { get; set; }

    private Field Field => u.Field;

    /// <summary>The value of u that tends to an end.</summary>
    public Element Approach(int end) =>
        (end, u.Range.Upper) switch
        {
            (0, _) => Field.X.Pow(-1),
            (_, null) => Field.X,
            _ => 1 - Field.X.Pow(-1),
        };

    public Element Expand(Element value, int end) => value.Map(_ => true, (atom, exponent) => Expand(atom, exponent, end));

    public Element Expand(Atom atom, Exponent whole, int end)
    {
        (Exponent exponent, Element rest) = u.Split(whole);
        Element image = atom switch
        {
            _ when exponent.IsZero || !u.IsIn(atom) => atom.Pow(exponent),
            ConstantAtom { Kind: ConstantKind.Radical } => Of(atom.Reduction, isBase: true, end).Pow(exponent, Field),
            _ when !exponent.IsInteger => Of(atom, isBase: true, end).Pow(exponent, Field),
            _ => (atom == u.Atom ? Approach(end) : Of(atom, isBase: false, end).Pow(1, Field)).Pow(exponent.Rational.Numerator),
        };

        // Each term of an exponent that holds u has one image, whose powers serve for all its multiples.
        foreach ((PowerProduct product, Rational multiple) in rest.Numerator.Terms)
        {
            Element power = atom.Pow(Element.Create(Polynomial.Of(product, 1), rest.Denominator));
            image *= Of(power, isBase: true, end).Pow(Exponent.From(multiple), Field);
        }

        return image;
    }

    private Image Of(Element function, bool isBase, int end)
    {
        if (!Images.TryGetValue((end, function), out Image? image) || (isBase && image.Coefficient.Level is not null))
        {
            Images[(end, function)] = image =
                Resolver?.Invoke(function, Approach(end), isBase)
                ?? throw new TransseriesException(
                    Failure.Undecided, $"the next term needs the expansion of {Printer.Abridge(function)} at an end of its range"
                );
        }

        return image;
    }
}
