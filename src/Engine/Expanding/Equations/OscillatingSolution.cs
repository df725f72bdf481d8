using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Completes an approximate solution of a differential equation in which waves meet the unknown. The linearisation must be a
/// wave-free operator L and a rest that stays small even after the worst loss of order that inverting L has on any harmonic.
/// Then the correction is the fixed point of a contraction.
/// </summary>
internal sealed class OscillatingSolution(Tower tower, IEquation equation)
{
    private Field Field => tower.Field;

    /// <summary>The distinguished solution that differs from the start by less than the bound, or null if its correction is too large.</summary>
    public Element? Refine(Element y, PowerProduct? bound)
    {
        Element residual = equation.Residual(y);
        (LinearOperator linear, HarmonicBlocks blocks, Exponent reach) = Split(y, residual);
        Scale level = linear.Scale;
        if (!Contracts(linear, y, reach))
        {
            throw TooStrong(y);
        }

        Element[] rates = Rates(y, residual, level);
        Element correction = rates.All(rate => Scale.IsBelow(rate.Level, level))
            ? new QuasiLinear(tower).Solve(equation, y, DominantPart.Of(linear)!, -residual)
            : Fast(y, residual, linear, blocks, reach, rates);
        Element first = new QuasiLinear(tower).FirstTerm(correction);
        if (bound is not null && !tower.IsBelow(first, bound))
        {
            return null;
        }

        return Contracts(linear, y + first, reach) && Field.IsZero(equation.Residual(y + correction)) ? y + correction : throw TooStrong(y);
    }

    /// <summary>Whether the contraction also holds at a given distance, so that no other distinguished solution is as close.</summary>
    public bool IsAlone(Element y, Element distance) =>
        Split(y, equation.Residual(y)) is var (linear, _, reach)
        && Contracts(linear, y, reach)
        && Contracts(linear, y + distance, reach, isEdge: true);

    private static Element[] Rates(Element y, Element residual, Scale level) =>
        [.. OscillatingEquations.Rates(y, level), .. OscillatingEquations.Rates(residual, level)];

    private RefusalException TooStrong(Element y) =>
        tower.Refuse(
            ProblemId.Undecided,
            $"at {tower.Describe(y)} the oscillating terms are strong enough to change the phase or the amplitude, which is outside the algorithm"
        );

    /// <summary>The wave-free part of the linearisation, and the largest valuation that it has on any harmonic.</summary>
    private (LinearOperator Linear, HarmonicBlocks Blocks, Exponent Reach) Split(Element y, Element residual)
    {
        Element Mean(Element value) =>
            Waves.Harmonics(value) is { } terms
                ? ElementSum.Of(terms.Where(term => term.Harmonic.IsOne).Select(term => term.Factor))
                : throw TooStrong(y);
        LinearOperator whole = equation.Linearise(Mean(y)).Trim();
        if (!whole.IsDifferential)
        {
            throw tower.Refuse(ProblemId.Undecided, "a functional equation in which waves meet the unknown is outside the algorithm");
        }

        LinearOperator linear = LinearOperator.Of(whole.Scale, [.. whole.Coefficients.Select(Mean)]).Trim();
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

    private Element Fast(Element y, Element residual, LinearOperator linear, HarmonicBlocks blocks, Exponent reach, Element[] rates)
    {
        Scale level = linear.Scale;
        Series defect = Field.Expander.Expand(residual, level);
        Exponent[] generators =
        [
            .. rates.Concat(linear.Coefficients).Concat(equation.Linearise(y).In(level).Coefficients).Concat([y, residual])
                .Select(value => Field.Expander.Expand(value, level).Grid)
                .SelectMany(grid => grid.Starts.Concat(grid.Steps)),
        ];
        if (!generators.All(generator => generator.IsRational))
        {
            throw tower.Refuse(ProblemId.Undecided, "an oscillating solution with irrational exponents is outside the algorithm");
        }

        Exponent step = Exponent.From(
            new Rational(1, generators.Aggregate(BigInteger.One, (common, own) => common * (own.Rational * common).Denominator))
        );
        Exponent alpha = Field.Zeros.Leading(residual, level)!.Value.Exponent - reach;
        Element seed;
        while (Field.IsZero(seed = blocks.Block(blocks.Defects(defect, alpha), alpha)))
        {
            Field.Work.Spend(100);
            alpha += step;
        }

        var atom = new SolutionAtom(linear, Grid.At(alpha).By(step))
        {
            Seed = seed,
            Holds =
            [
                .. Field.Waves.Within(y).Concat(Field.Waves.Within(residual)).Where(wave => wave.Level is not null).Select(wave => (Element)wave),
            ],
        };
        atom.Residual = equation.Residual(y + atom);
        new QuasiLinear(tower).Close(atom, atom.Residual);
        return atom;
    }
}
