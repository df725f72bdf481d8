namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The blocks of a solution whose non-linear terms are just strong enough to add a logarithm to its phase, as in Painlevé's equations.
/// The wave-free part of the linearisation makes up each defect but those on the resonant harmonics, where it is weakest. There the rest is as
/// strong and couples the harmonics, so their amplitudes solve a linear system.
/// </summary>
/// <param name="mean">The wave-free part of the linearisation.</param>
/// <param name="whole">The linearisation, right up to the valuation <paramref name="reach"/>.</param>
/// <param name="reach">The valuation of the wave-free part on a resonant harmonic.</param>
internal sealed class CoupledBlocks(LinearOperator mean, LinearOperator whole, Exponent reach)
{
    /// <summary>Two serve an equation of the second order. Harmonics that bring in ever more have no finite system.</summary>
    private const int MostResonances = 12;

    private readonly HarmonicBlocks parts = new(mean);

    public LinearOperator Whole => whole;

    public Exponent Reach => reach;

    private Scale Level => mean.Scale;

    private Field Field => Level.Field;

    /// <summary>The blocks of a residual that bear on one of the solution.</summary>
    public Element Defects(Series residual, Exponent alpha) =>
        ElementSum.Of(residual.Through(alpha + reach).Select(block => Level.Term(block.Exponent, block.Value)));

    /// <summary>The block at an exponent, given the residual without it and the later ones; null if an earlier block leaves a defect.</summary>
    public Element? Block(Element defects, Exponent alpha)
    {
        if (Settle(defects, Element.Zero, alpha) is not { } total)
        {
            return null;
        }

        List<PowerProduct> resonant = [.. Terms(total.Defect).Select(term => term.Harmonic)];
        bool isSingular = false;
        List<(PowerProduct Pivot, Response Response)> echelon = [];
        for (int i = 0; i < resonant.Count; i++)
        {
            Response column = (i < MostResonances ? Settle(Element.Zero, Element.From(resonant[i]), alpha) : null) ?? throw TooStrong();
            resonant.AddRange([.. Terms(column.Defect).Select(term => term.Harmonic).Except(resonant)]);
            column = echelon.Aggregate(column, (rest, row) => Without(rest, row.Pivot, row.Response));
            if (Terms(column.Defect) is [var (pivot, factor), ..])
            {
                _ = factor.Level is null && Field.Lead(factor) is not null ? factor : throw TooStrong();
                echelon.Add((pivot, new Response(column.Block / factor, column.Defect / factor)));
            }
            else
            {
                isSingular = true;
            }
        }

        total = echelon.Aggregate(total, (rest, row) => Without(rest, row.Pivot, row.Response));
        if (Terms(total.Defect).Count > 0)
        {
            throw new TransseriesException(Failure.Undecided, "a wave of the solution needs a logarithmic factor, which is outside the algorithm");
        }

        // Where a term is free, a real equation gets a real one.
        bool Serves(Element block) => Settle(defects, block, alpha) is { } other && Terms(other.Defect).Count == 0;
        return isSingular && total.Block.IsCoefficient && Waves.Parts(total.Block).Re is var real && Serves(real) ? real : total.Block;
    }

    /// <summary>
    /// Starts with a block and makes up, in ascending order, the defects that are not resonant. What is left is the resonant defect at α + reach;
    /// null if there is an earlier one, or if a change before α is needed.
    /// </summary>
    public Response? Settle(Element defects, Element start, Exponent alpha)
    {
        Exponent limit = alpha + reach;
        Element change = Level.Term(alpha, start);
        Element block = start;
        for (Exponent? done = null; ;)
        {
            Field.Work.Spend(100);
            defects = Defects(Field.Expander.Expand(defects + whole.Apply(change), Level), alpha);
            if (Field.Zeros.Leading(defects, Level) is not var (beta, defect))
            {
                return new Response(block, Element.Zero);
            }

            List<(PowerProduct Harmonic, Element Factor)> terms = Terms(defect);
            if (terms.TrueForAll(term => parts.On(term.Harmonic).Valuation == reach))
            {
                return beta == limit ? new Response(block, defect) : null;
            }

            // The rest must be weaker than the part that is inverted, or the same defect comes back.
            done = done is { } before && Exponent.Compare(beta, before) <= 0 ? throw TooStrong() : beta;
            change = Element.Zero;
            foreach ((PowerProduct harmonic, Element factor) in terms.Where(term => parts.On(term.Harmonic).Valuation != reach))
            {
                Exponent own = beta - parts.On(harmonic).Valuation;
                Element term = Element.From(harmonic) * Field.Solver.SolveBlock(parts.On(harmonic).At(own), -factor);
                if (Exponent.Compare(own, alpha) < 0)
                {
                    return null;
                }

                (change, block) = (change + Level.Term(own, term), own == alpha ? block + term : block);
            }
        }
    }

    private static TransseriesException TooStrong() =>
        new(Failure.Undecided, "the oscillating terms change the phase by more than a logarithm, which is outside the algorithm");

    private List<(PowerProduct Harmonic, Element Factor)> Terms(Element wave) =>
        Waves.Harmonics(wave)?.FindAll(term => !Field.IsZero(term.Factor))
        ?? throw new TransseriesException(Failure.Undecided, "a term of the solution has infinitely many harmonics");

    /// <summary>Takes a harmonic out of a defect, with a response that has it once.</summary>
    private Response Without(Response response, PowerProduct pivot, Response unit)
    {
        Element multiple = Terms(response.Defect).Find(term => term.Harmonic.Equals(pivot)).Factor ?? Element.Zero;
        return multiple.Level is null
            ? new(response.Block - (multiple * unit.Block), response.Defect - (multiple * unit.Defect))
            : throw TooStrong();
    }

    /// <summary>A block of the solution, and the resonant defect that remains with it.</summary>
    internal sealed record Response(Element Block, Element Defect);
}
