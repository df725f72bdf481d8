namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The derivation d/dX of the field, and for each basis element b the derivation δ with δb = b (Chen, Fang and van der Hoeven, "A zero-test for
/// D-algebraic transseries", section 3.3).
/// </summary>
internal sealed class Derivation(Field field)
{
    private readonly Dictionary<Atom, Element> ofAtoms = [];
    private readonly Dictionary<Atom, JetAtom> jets = [];

    public Element Of(Element value)
    {
        if (value.Level is null)
        {
            return Element.Zero;
        }

        Element derivative = Of(value.Numerator) * Element.Create(Polynomial.One, value.Denominator);
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            derivative -= power * Of(factor) * Element.Create(Polynomial.One, Denominator.Of(factor, 1)) * value;
        }

        return derivative;
    }

    /// <summary>The derivation of a basis element. It does not raise the level of an element above that one.</summary>
    public Element Delta(Element value, Scale scale) => value.Level is null ? Element.Zero : Of(value) / scale.Rate;

    /// <summary>The atom for δ of an atom that has no closed derivative.</summary>
    public JetAtom Jet(Atom atom) => jets.TryGetValue(atom, out JetAtom? jet) ? jet : jets[atom] = new JetAtom(atom);

    public JetAtom? KnownJet(Atom atom) => jets.TryGetValue(atom, out JetAtom? jet) ? jet : null;

    /// <summary>The derivative of an atom through its jet, or through the equation that determines the jet.</summary>
    public Element ByJet(Atom atom) => atom.Level!.Rate * (Jet(atom).Alias ?? Jet(atom));

    /// <summary>Forgets derivatives that mention a jet which has since been given a value.</summary>
    public void Forget() => ofAtoms.Clear();

    private Element Of(Polynomial value)
    {
        var sum = new ElementSum();
        foreach (Atom atom in value.Atoms.Where(atom => atom.Level is not null))
        {
            var partial = new ElementSum();
            foreach ((PowerProduct power, Polynomial coefficient) in value.Collect(other => other == atom).Where(term => !term.Product.IsOne))
            {
                Exponent exponent = power[atom];
                partial.AddProduct(exponent.Value, Element.From(coefficient.Times(atom.IsPositive ? power : PowerProduct.Of(atom, exponent - 1), 1)));
            }

            sum.AddProduct(partial.Total(), Of(atom));
        }

        return sum.Total();
    }

    private Element Of(Atom atom)
    {
        if (!ofAtoms.TryGetValue(atom, out Element? derivative))
        {
            field.Enter(steps: 20);
            try
            {
                derivative = atom.Derive();
            }
            finally
            {
                field.Leave();
            }

            if (atom is not (SolutionAtom or JetAtom))
            {
                ofAtoms[atom] = derivative;
            }
        }

        return derivative;
    }
}

/// <summary>The termwise derivative δA of an atom A, for the δ of its level.</summary>
internal sealed class JetAtom(Atom source) : Atom(source.Field, source.Level)
{
    public Atom Source { get; } = source;

    internal override Element[] Arguments => [Source];

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand()
    {
        Series source = Field.Expander.Expand(Source, 1);
        if (OscillatingEquations.Rates(Element.Handle(Source), Level!) is var rates && rates.Any(rate => !Scale.IsBelow(rate.Level, Level)))
        {
            return WithFastWaves(source, rates);
        }

        return new Series(
            Level!,
            source.Grid,
            n => Field.Derivation.Delta(source[n], Level!) - (n.Value * source[n])
        );
    }

    /// <summary>The derivative of a block that holds a fast wave is a series itself, and may be larger than the block.</summary>
    private Series WithFastWaves(Series source, Element[] rates)
    {
        Scale level = Level!;
        if (rates.Any(rate => Scale.IsBelow(level, rate.Level)))
        {
            throw new TransseriesException(Failure.Undecided, "a series holds a wave that is too fast for its termwise derivative");
        }

        Grid shifts = Grid.Union([Grid.At(0), .. rates.Select(rate => Field.Expander.Expand(rate, level).Grid)]);
        return new Series(level, source.Grid.Plus(shifts), Rule);

        Element Rule(Exponent n) =>
            ElementSum.Of(
                source
                    .Through(n - shifts.Min)
                    .Select(block => Field.Expander.Expand(Field.Derivation.Delta(block.Value, level), level)[n - block.Exponent])
            ) - (n.Value * source[n]);
    }
}
