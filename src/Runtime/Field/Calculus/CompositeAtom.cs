namespace TransseriesDsl.CompilerServices;

/// <summary>The image of a power of an atom under a substitution, where that has no closed form.</summary>
internal sealed class CompositeAtom(Substitution substitution, Atom source, Exponent exponent)
    : Atom(source.Field, substitution.Of(source.Level!).Level)
{
    public Substitution Substitution { get; } = substitution;

    public Atom Source { get; } = source;

    public Exponent Exponent { get; } = exponent;

    /// <summary>The image of the source's basis element.</summary>
    public Image Image => Substitution.Of(Source.Level!);

    internal override Element[] Arguments => [Source.Pow(Exponent), Image.Pow(1, Field)];

    internal override Element Derive()
    {
        Element rate = ElementSum.Of(Image.Product.Factors.Select(factor => factor.Exponent.Value * factor.Atom.Derive()));
        rate += Image.Coefficient.IsWave ? Field.Derivation.Of(Image.Coefficient) / Image.Coefficient : Element.Zero;
        rate += Field.Derivation.Of(Image.Turn);
        return Substitution.Apply(Field.Derivation.Delta(Source.Pow(Exponent), Source.Level!)) * rate;
    }

    private protected override Series Expand() => Scale.Steepest(Image.Product) == Level ? Termwise() : ByTaylor();

    /// <summary>The image of the source's series variable is of this level's order, so the images of its terms can be summed.</summary>
    private Series Termwise()
    {
        Scale level = Level!;
        Series source = Field.Expander.Expand(Source, Exponent);
        Exponent stretch = Image.Product[level],
            shrink = 1 / stretch.Value;
        var flat = new Image(Image.Coefficient, Image.Product.Where(atom => atom.Level != level)) { Turn = Image.Turn };
        (Atom Atom, Exponent Exponent)[] units = Image.Product.Where(atom => atom.Level == level && atom != level).Factors;

        // The flatter basis elements are functions of the source's own, so their images need no further steps.
        Grid grid = units.Aggregate(source.Grid.Stretch(stretch), (sum, unit) =>
            sum.Plus(Field.Expander.Small(((ElementaryAtom)unit.Atom).Argument, level).Grid.Closure())
        );
        grid = WaveImages().Aggregate(grid, (sum, image) => sum.Plus(WaveSteps(image)));
        var images = new Dictionary<Exponent, (Element Block, Series Series)>();
        return new Series(level, grid, Rule);

        Element Rule(Exponent n) =>
            ElementSum.Of(source.Through(n.Times(shrink)).Select(term => ImageOf(term.Exponent, term.Value)[n - term.Exponent.Times(stretch)]));

        Series ImageOf(Exponent alpha, Element block)
        {
            // A block that rested on a guess comes back as another object.
            if (!images.TryGetValue(alpha, out (Element Block, Series Series) image) || !ReferenceEquals(image.Block, block))
            {
                Series coefficient = Field.Expander.Expand(Substitution.Apply(block) * flat.Pow(-alpha, Field), level);
                images[alpha] = image = (
                    block,
                    alpha.IsZero
                        ? coefficient
                        : units.Aggregate(coefficient, (product, unit) =>
                            Recurrence.Product(product, Field.Expander.Expand(unit.Atom, -alpha.Times(unit.Exponent)))
                        )
                );
            }

            return image.Series;
        }
    }

    private IEnumerable<Element> WaveImages() =>
        Field.Waves.Within(Element.Handle(Source)).Where(atom => atom.Level is not null).Select(atom => Substitution.Of(atom).Pow(1, Field));

    /// <summary>The exponents that the image of a wave in the source's blocks adds, as exp(i/x) does to that of exp(ix).</summary>
    private Grid WaveSteps(Element image) =>
        Scale.IsBelow(Level, image.Level)
            ? throw TooFast()
            : Field.Expander.Expand(image, Level!).Grid.Above(0, Field.Work).Closure();

    private static TransseriesException TooFast() => new(Failure.Undecided, "a series holds a wave that is too fast for this composition");

    /// <summary>The image differs from its truncation by a factor exp(λ) of a steeper level: Taylor's formula in λ.</summary>
    private Series ByTaylor()
    {
        Scale level = Level!;
        if (OscillatingEquations.Rates(Element.Handle(Source), Source.Level!).Any(rate => Scale.IsBelow(Source.Level, rate.Level)))
        {
            throw TooFast();
        }

        Substitution truncation = Substitution.Below(level);
        Series lambda = Field.Expander.Small(
            ElementSum.Of(
                Image.Product.Where(atom => atom.Level == level).Factors.Select(unit => unit.Exponent.Value * ((ElementaryAtom)unit.Atom).Logarithm)
            ),
            level
        );
        List<(Element Derivative, Element Coefficient, Series Power)> orders = [];
        return new Series(level, lambda.Grid.Closure(), Rule);

        Element Rule(Exponent n)
        {
            var sum = new ElementSum();
            for (int k = 0; k == 0 || (!lambda.Grid.IsEmpty && Exponent.Compare(lambda.Grid.Min.Times(k), n) <= 0); k++)
            {
                if (k == orders.Count)
                {
                    Element derivative = k == 0 ? Source.Pow(Exponent) : Field.Derivation.Delta(orders[^1].Derivative, Source.Level!) / k;
                    orders.Add(
                        (
                            derivative,
                            truncation.Apply(derivative),
                            k == 0 ? Recurrence.Single(level, 0) : Recurrence.Product(orders[^1].Power, lambda)
                        )
                    );
                }

                sum.AddProduct(orders[k].Coefficient, orders[k].Power[n]);
            }

            return sum.Total();
        }
    }
}
