using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Completes an approximate solution of a differential equation in which waves meet the unknown. The linearisation must be a
/// wave-free operator L and a rest that stays small even after the worst loss of order that inverting L has on any harmonic.
/// Then the correction is the fixed point of a contraction. A rest that is not so small may still be served by <see cref="CoupledBlocks"/>.
/// </summary>
internal sealed class OscillatingSolution(Tower tower, IEquation equation)
{
    /// <summary>The most blocks that are added to a start before its linearisation settles; Painlevé's first equation takes one.</summary>
    private const int MostGuesses = 16;

    private Field Field => tower.Field;

    /// <summary>The distinguished solution that differs from the start by less than the bound, or null if its correction is too large.</summary>
    public Element? Refine(Element y, PowerProduct? bound)
    {
        Element residual = equation.Residual(y);
        (LinearOperator linear, HarmonicBlocks blocks, Exponent reach) = Split(y, residual);
        Scale level = linear.Scale;
        Element[] rates = Rates(y, residual, level);
        if (!Contracts(linear, y, reach))
        {
            return bound is not null && rates.Any(rate => rate.Level == level) ? Coupled(y, bound, linear, reach) : throw TooStrong(y);
        }

        Element correction = rates.All(rate => Scale.IsBelow(rate.Level, level))
            ? new QuasiLinear(tower).Solve(equation, y, DominantPart.Of(linear)!, -residual)
            : Fast(y, residual, linear, blocks, reach);
        Element first = new QuasiLinear(tower).FirstTerm(correction);
        if (bound is not null && !tower.IsBelow(first, bound))
        {
            return null;
        }

        return Contracts(linear, y + first, reach) && Field.IsZero(equation.Residual(y + correction)) ? y + correction : throw TooStrong(y);
    }

    /// <summary>
    /// Whether no other distinguished solution is as close as a given distance: the contraction holds there too, or else the distance is too
    /// small to change the amplitude or the phase of the coupled wave.
    /// </summary>
    public bool IsAlone(Element y, Element distance) =>
        Split(y, equation.Residual(y)) is var (linear, _, reach)
        && (Contracts(linear, y, reach) ? Contracts(linear, y + distance, reach, isEdge: true) : tower.Growth(distance / (y - Mean(y, y))) < 0);

    private static Element[] Rates(Element y, Element residual, Scale level) =>
        [.. OscillatingEquations.Rates(y, level), .. OscillatingEquations.Rates(residual, level)];

    private RefusalException TooStrong(Element y) =>
        tower.Refuse(
            ProblemId.Undecided,
            $"at {tower.Describe(y)} the non-linear terms change the frequency or the shape of the wave, which is outside the algorithm"
        );

    private Element Mean(Element value, Element y) =>
        ElementSum.Of((Waves.Harmonics(value) ?? throw TooStrong(y)).Where(term => term.Harmonic.IsOne).Select(term => term.Factor));

    /// <summary>The wave-free part of the linearisation, and the largest valuation that it has on any harmonic.</summary>
    private (LinearOperator Linear, HarmonicBlocks Blocks, Exponent Reach) Split(Element y, Element residual)
    {
        LinearOperator whole = equation.Linearise(Mean(y, y)).Trim();
        if (!whole.IsDifferential)
        {
            throw tower.Refuse(ProblemId.Undecided, "a functional equation in which waves meet the unknown is outside the algorithm");
        }

        LinearOperator linear = LinearOperator.Of(whole.Scale, [.. whole.Coefficients.Select(coefficient => Mean(coefficient, y))]).Trim();
        if (linear.Coefficients.Count() != whole.Coefficients.Count())
        {
            throw TooStrong(y);
        }

        linear = linear.In(Scale.Max(LinearSolver.LevelOf(linear, residual), y.Level)!);
        var blocks = new HarmonicBlocks(linear);

        // The valuation rises only at the harmonics of the operator's own solutions.
        var unknown = new Indeterminate(Field);
        IEnumerable<PowerProduct> resonances = new DifferentialNewtonPolygon(tower, isComplex: true)
            .Solutions(new DifferentialPolynomial(linear.In(Field.X).Apply(unknown), unknown).Riccati(), null)
            .SelectMany(w => Waves.Harmonics(LinearBasis.WithRate(tower, w))!.Select(term => term.Harmonic));
        return (
            linear,
            blocks,
            resonances.Append(PowerProduct.One).Select(harmonic => blocks.On(harmonic).Valuation).Aggregate((a, b) => -Exponent.Min(-a, -b))
        );
    }

    /// <summary>To form the solution, the rest must be smaller by a power of the level; to exclude others, by any factor.</summary>
    private bool Contracts(LinearOperator linear, Element y, Exponent reach, bool isEdge = false)
    {
        Scale level = linear.Scale;
        LinearOperator rest = equation.Linearise(y).In(level).Plus(linear.After(-1)).Trim();

        // Each derivative of the fastest wave lowers the valuation by as much.
        Exponent? Valuation(Element value) => Scale.IsBelow(level, value.Level) ? throw TooStrong(y) : Field.Zeros.Leading(value, level)?.Exponent;
        Exponent loss = Rates(y, equation.Residual(y), level).Select(Valuation).OfType<Exponent>().Aggregate((Exponent)0, Exponent.Min);
        bool IsSmall(Element coefficient, int order)
        {
            int excess = Valuation(coefficient) is { } own ? Exponent.Compare(own + loss.Times(order), reach) : 1;
            return excess > 0 || (isEdge && excess == 0 && tower.Growth(Field.Zeros.Leading(coefficient, level)!.Value.Value) < 0);
        }

        return rest.Coefficients.Select(IsSmall).All(isSmall => isSmall);
    }

    /// <summary>
    /// The solution whose resonant harmonics are coupled. Blocks are added to the start until the next one no longer changes the part of the
    /// linearisation that couples them. Those steps are only guesses; the block that follows them checks all earlier defects.
    /// </summary>
    private Element? Coupled(Element start, PowerProduct bound, LinearOperator linear, Exponent reach)
    {
        Scale level = linear.Scale;
        Exponent step = Step(start, equation.Residual(start), linear),
            first = bound.Factors.All(factor => factor.Atom == level) ? -bound[level] : throw TooStrong(start),
            alpha = first + step;
        Element y = start;
        for (int guesses = 0; guesses < MostGuesses; Field.Work.Spend(100))
        {
            Element residual = equation.Residual(y);
            if (Field.IsZero(residual))
            {
                return y;
            }

            var blocks = new CoupledBlocks(linear, equation.Linearise(y).In(level), reach);
            if (blocks.Block(blocks.Defects(Field.Expander.Expand(residual, level), alpha), alpha) is not { } block)
            {
                return guesses == 0 ? Drifted(start, first, linear, blocks) : throw TooStrong(start);
            }

            if (Field.IsZero(block))
            {
                alpha += step;
            }
            else if (Contracts(blocks.Whole, y + level.Term(alpha, block), reach))
            {
                return y + Adjoin(y, new SolutionAtom(linear, Grid.At(alpha).By(step)) { Seed = block, Coupling = blocks });
            }
            else
            {
                (y, guesses) = (y + level.Term(alpha, block), guesses + 1);
            }
        }

        throw TooStrong(start);
    }

    /// <summary>
    /// Null for a start that leaves a defect. If a factor X^(iκ) on each harmonic of its first wave makes that up, it is refused with a message
    /// that gives this phase.
    /// </summary>
    private Element? Drifted(Element start, Exponent alpha, LinearOperator linear, CoupledBlocks blocks)
    {
        Scale level = linear.Scale;
        Element mean = Mean(start, start),
            defects = blocks.Defects(Field.Expander.Expand(equation.Residual(start), level), alpha);

        // With a stronger coupling, the defect may be made up by terms that the linearisation leaves out.
        if (Field.Zeros.Leading(start - mean, level) is not var (own, wave) || blocks.Settle(Element.Zero, wave, own) is null)
        {
            throw TooStrong(start);
        }

        if (own != alpha)
        {
            return null;
        }

        Element defect = blocks.Settle(defects, Element.Zero, alpha)?.Defect ?? throw TooStrong(start);
        var parts = new HarmonicBlocks(linear);
        Element better = mean;
        foreach ((PowerProduct harmonic, Element amplitude) in Waves.Harmonics(wave)!)
        {
            Element Indicial(Exponent at) => parts.On(harmonic).At(at).Apply(1);
            Element part = Waves.Harmonics(defect)!.Find(term => term.Harmonic.Equals(harmonic)).Factor ?? Element.Zero,
                shift = Field.IsZero(part) ? part : tower.Divide(part, amplitude * (Indicial(alpha + 1) - Indicial(alpha)));
            if (shift.Level is not null || !Field.IsZero(tower.Complex.Re(shift)))
            {
                return null;
            }

            better += level.Term(alpha, amplitude * Element.From(harmonic)) * tower.ExpLog.Exp(shift * level.Logarithm);
        }

        string[] near = [better.ToString()];
        throw better.Equals(start)
            ? TooStrong(start)
            : new RefusalException(
                new Problem(ProblemId.NoSolution, "no solution starts so, since the non-linear terms add a logarithm to the phase", tower.Span)
                {
                    Advice = $"try {Choices.List(near)}",
                    Suggestions = near,
                }
            );
    }

    /// <summary>The step of a grid that holds all exponents of the solution.</summary>
    private Exponent Step(Element y, Element residual, LinearOperator linear)
    {
        Scale level = linear.Scale;
        Exponent[] generators =
        [
            .. Rates(y, residual, level).Concat(linear.Coefficients).Concat(equation.Linearise(y).In(level).Coefficients).Concat([y, residual])
                .Select(value => Field.Expander.Expand(value, level).Grid)
                .SelectMany(grid => grid.Starts.Concat(grid.Steps)),
        ];
        if (!generators.All(generator => generator.IsRational))
        {
            throw tower.Refuse(ProblemId.Undecided, "an oscillating solution with irrational exponents is outside the algorithm");
        }

        return Exponent.From(new Rational(1, generators.Aggregate(BigInteger.One, (common, own) => common * (own.Rational * common).Denominator)));
    }

    private Element Fast(Element y, Element residual, LinearOperator linear, HarmonicBlocks blocks, Exponent reach)
    {
        Scale level = linear.Scale;
        Series defect = Field.Expander.Expand(residual, level);
        Exponent step = Step(y, residual, linear);
        Exponent alpha = Field.Zeros.Leading(residual, level)!.Value.Exponent - reach;
        Element seed;
        while (Field.IsZero(seed = blocks.Block(blocks.Defects(defect, alpha), alpha)))
        {
            Field.Work.Spend(100);
            alpha += step;
        }

        return Adjoin(y, new SolutionAtom(linear, Grid.At(alpha).By(step)) { Seed = seed });
    }

    /// <summary>Makes an atom the rest of the solution.</summary>
    private SolutionAtom Adjoin(Element y, SolutionAtom atom)
    {
        IEnumerable<Atom> waves = Field.Waves.Within(y).Concat(Field.Waves.Within(equation.Residual(y))).Where(wave => wave.Level is not null);
        atom.Holds = [.. waves.Select(wave => (Element)wave)];
        atom.Residual = equation.Residual(y + atom);
        new QuasiLinear(tower).Close(atom, atom.Residual);
        return atom;
    }
}
