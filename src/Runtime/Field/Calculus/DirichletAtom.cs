namespace TransseriesDsl.CompilerServices;

/// <summary>ζ(X) - 1, the sum of n^-X from 2 on. Its support is steady: no finite set generates the logarithms of all primes.</summary>
/// <param name="field">The field.</param>
/// <param name="exponential">exp(X), in the transbasis.</param>
internal sealed class DirichletAtom(Field field, PowerProduct exponential) : Atom(field, Scale.Steepest(exponential))
{
    public PowerProduct Exponential { get; } = exponential;

    internal override Element[] Arguments => [Element.From(Exponential)];

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand()
    {
        Exponent unit = Exponential[Level!];
        SteadySet support = SteadySet.Of(Field.Work, index => unit.Times(Field.Constants.Log(index + 2)));
        PowerProduct flat = Exponential.Where(atom => atom != Level);
        return new Series(
            Level!,
            Grid.Of(support),
            n => Element.From(flat.Pow(-n.Value / unit.Value))
        );
    }
}
