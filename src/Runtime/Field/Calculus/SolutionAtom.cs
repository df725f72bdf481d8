namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The distinguished solution of a quasi-linear equation (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section
/// 5.3). With the rest of the solution taken as zero, the residual's next coefficient is the defect that the dominant part of the
/// linearised equation must make up.
/// </summary>
internal sealed class SolutionAtom(LinearOperator linear, Grid grid) : Atom(linear.Scale.Field, linear.Scale)
{
    private DominantPart? dominant;
    private HarmonicBlocks? harmonics;
    private Series? series;
    private int zeros;
    private int patience = 3;
    private int verified;

    /// <summary>The operator of a linear equation; otherwise z^v times the dominant part of the linearised one.</summary>
    public LinearOperator Operator { get; } = linear;

    public Grid Grid { get; } = grid;

    /// <summary>The right side of a linear equation.</summary>
    public Element? Right { get; init; }

    /// <summary>The first block of a non-linear equation's solution, on which the atoms of its residual rely.</summary>
    public Element? Seed { get; init; }

    /// <summary>For a non-linear equation, what gave its grid, if that is a steady set.</summary>
    public SteadySupport? Support { get; init; }

    /// <summary>The left side of the equation at this atom. Until it is set, only the seed can be read.</summary>
    public Element? Residual
    {
        get;
        set
        {
            field = value;
            Field.Waves.Forget();
        }
    }

    /// <summary>Waves that its blocks may hold, where neither its seed nor a known residual shows them.</summary>
    public Element[] Holds
    {
        get;
        set
        {
            field = value;
            Field.Waves.Forget();
        }
    } = [];

    /// <summary>The rule for its blocks, where the waves of its linearisation couple the resonant harmonics.</summary>
    public CoupledBlocks? Coupling { get; set; }

    public Series? ResidualSeries { get; set; }

    /// <summary>A formula for it in the user's variable, for printing a monomial that holds it.</summary>
    public Func<string>? Label { get; set; }

    internal override Element[] Arguments => [.. Operator.Coefficients, Right ?? Seed!];

    /// <summary>Sets the residual. A value for a parameter can make the equation hold without the atom, which then is zero.</summary>
    public void Determine(Element residual)
    {
        Residual = residual;
        bool Vanishes(Atom atom) => atom == this || atom.Alias is { IsSyntacticZero: true } || (atom is JetAtom jet && Vanishes(jet.Source));
        if (Seed is { IsSyntacticZero: true } && Field.Relations.Imply(Element.From(residual.Numerator).Map(Vanishes, (_, _) => 0)))
        {
            Alias = 0;
        }
    }

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand() =>
        series = OscillatingEquations.Termwise(this) ?? new Series(Level!, Grid, Rule);

    private static TransseriesException NotQuasiLinear() => new(Failure.Undecided, "the equation is not quasi-linear at its solution");

    private Element Rule(Exponent alpha)
    {
        if (Seed is not null && alpha == Grid.Min)
        {
            return Seed;
        }

        Series residual = ResidualSeries ??= Field.Expander.Expand(Residual ?? throw new PrematureException(this), Level!);
        if (Coupling is { } coupling)
        {
            return coupling.Block(series!.WithRestZero(() => coupling.Defects(residual, alpha)), alpha) ?? throw NotQuasiLinear();
        }

        if (
            Right is null
            && Operator is { IsDifferential: true, IsFactor: false }
            && OscillatingEquations.Rates(this, Level!).Any(rate => rate.Level == Level)
        )
        {
            harmonics ??= new HarmonicBlocks(Operator);
            return harmonics.Block(series!.WithRestZero(() => harmonics.Defects(residual, alpha)), alpha);
        }

        dominant ??= DominantPart.Of(Operator)!;
        Exponent beta = alpha + dominant.Valuation;
        Element defect = series!.WithRestZero(() =>
        {
            Verify(residual, beta);
            return residual[beta];
        });
        Element block = Field.Solver.SolveBlock(dominant.At(alpha), -defect);
        zeros = block.IsSyntacticZero ? zeros + 1 : 0;
        if (zeros >= patience && Right is not null && Operator.IsDifferential && Field.Guesses.Depth == 0)
        {
            patience *= 2;
            Element sum = series.WithRestZero(() => ElementSum.Of(series.Through(alpha).Select(term => Level!.Term(term.Exponent, term.Value))));
            Alias ??= (Operator.Apply(sum) - Right).IsSyntacticZero ? sum : null;
        }

        return block;
    }

    /// <summary>The earlier coefficients of the residual must have vanished; a plain one that has not shows a misjudged linear part.</summary>
    private void Verify(Series residual, Exponent beta)
    {
        for (; residual.Grid.TryGetPoint(verified, out Exponent point) && Exponent.Order(point, beta) < 0; verified++)
        {
            Element left = residual[point];
            if (left.Atoms.All(atom => atom is Scale or ConstantAtom or PhaseAtom) && !Field.IsZero(left))
            {
                throw NotQuasiLinear();
            }
        }
    }
}

/// <summary>Building a residual needed more of the solution than its seed. The compiler refines the solution and tries again.</summary>
internal sealed class PrematureException(SolutionAtom atom) : Exception("A solution was read before its equation was known.")
{
    public SolutionAtom Atom { get; } = atom;
}
