namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The blocks of a solution whose waves are as fast as its level. The linear part acts on each harmonic with a valuation of its own,
/// so one block makes up the defects of several blocks of the residual.
/// </summary>
internal sealed class HarmonicBlocks(LinearOperator linear)
{
    private readonly Dictionary<PowerProduct, DominantPart> parts = [];

    /// <summary>The dominant part of the operator on the factor of a harmonic.</summary>
    public DominantPart On(PowerProduct harmonic) =>
        parts.TryGetValue(harmonic, out DominantPart? part) ? part : parts[harmonic] = DominantPart.Of(linear.Twisted(harmonic).Trim())!;

    /// <summary>
    /// The blocks of a residual that can bear on one of the solution. Twisting keeps the highest coefficient, which so bounds every
    /// valuation.
    /// </summary>
    public List<(Exponent Exponent, Element Value)> Defects(Series residual, Exponent alpha) =>
        residual.Through(alpha + linear.Scale.Field.Zeros.Leading(linear.Parts[0].Coefficients[^1], linear.Scale)!.Value.Exponent);

    /// <summary>The block at an exponent, given the residual without it and the later ones.</summary>
    public Element Block(IEnumerable<(Exponent Exponent, Element Value)> defects, Exponent alpha)
    {
        var sum = new ElementSum();
        foreach ((Exponent beta, Element defect) in defects)
        {
            foreach (
                (PowerProduct harmonic, Element factor) in Waves.Harmonics(defect)
                    ?? throw new TransseriesException(Failure.Undecided, "a term of the solution has infinitely many harmonics")
            )
            {
                if (On(harmonic) is var part && alpha + part.Valuation == beta)
                {
                    sum.AddProduct(Element.From(harmonic), linear.Scale.Field.Solver.SolveBlock(part.At(alpha), -factor));
                }
            }
        }

        return sum.Total();
    }
}
