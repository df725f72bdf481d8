using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Linear equations whose right sides oscillate. The operator keeps each harmonic h, and acts on its factor as the twisted operator
/// h⁻¹Lh, which is free of waves. A harmonic that is faster than the level of the equation changes the order of the solution.
/// </summary>
internal static class OscillatingEquations
{
    /// <summary>The distinguished solution, or null if the waves are so slow that each block can be solved for by itself.</summary>
    public static Element? Solve(LinearOperator left, Element right)
    {
        Field field = left.Scale.Field;
        if (Waves.Harmonics(right) is { } harmonics)
        {
            return ElementSum.Of(
                harmonics.Select(term => Element.From(term.Harmonic) * field.Solver.Solve(left.Twisted(term.Harmonic), term.Factor))
            );
        }

        Scale level = LinearSolver.LevelOf(left, right);
        Element[] rates = Rates(right, level);
        if (right.IsWave || rates.Any(rate => Scale.IsBelow(level, rate.Level)))
        {
            throw NoFourierSeries(right);
        }

        if (AreSlow(left, right, level))
        {
            return null;
        }

        left = left.In(level);
        Grid given = field.Expander.Expand(right, level).Grid;
        Exponent start = given.Min - LargestValuation(left);
        Exponent[] generators =
        [
            .. rates
                .Concat(left.Coefficients)
                .Select(value => field.Expander.Expand(value, level).Grid)
                .SelectMany(grid => grid.Starts.Concat(grid.Steps)),
            .. given.Starts.Select(point => point - given.Min),
            .. given.Steps,
            left.IsDifferential ? 0 : 1,
        ];
        if (!generators.All(generator => generator.IsRational))
        {
            throw NoFourierSeries(right);
        }

        BigInteger denominator = generators.Aggregate(BigInteger.One, (common, generator) => common * (generator.Rational * common).Denominator);
        return field.Solver.Adjoin(left, right, Grid.At(start).By(Exponent.From(new Rational(1, denominator))));
    }

    /// <summary>The series of a solution, as the sum of those for the blocks of the right side; null where the waves are slow.</summary>
    public static Series? Termwise(SolutionAtom solution)
    {
        Field field = solution.Field;
        Scale level = solution.Level!;
        if (solution.Right is not { HasWaves: true } right || AreSlow(solution.Operator, right, level))
        {
            return null;
        }

        Series source = field.Expander.Expand(right, level);
        Exponent reach = LargestValuation(solution.Operator);
        var pieces = new Dictionary<Exponent, Series>();
        return new Series(
            level,
            solution.Grid,
            n => ElementSum.Of(source.Through(n + reach).Select(block => Piece(block.Exponent, block.Value)[n]))
        );

        Series Piece(Exponent exponent, Element block)
        {
            if (!pieces.TryGetValue(exponent, out Series? piece))
            {
                Element term = level.Term(exponent, block);
                pieces[exponent] = piece = field.Expander.Expand(
                    Waves.Harmonics(term) is null ? throw NoFourierSeries(block) : field.Solver.Solve(solution.Operator, term),
                    level
                );
            }

            return piece;
        }
    }

    /// <summary>The derivatives of the phases in a value, for the derivation of a level.</summary>
    public static Element[] Rates(Element value, Scale level) =>
        [
            .. level
                .Field.Waves.Within(value)
                .OfType<PhaseAtom>()
                .Select(atom => atom.IsCycle ? Element.Zero : level.Field.Derivation.Delta(atom.Phase, level)),
        ];

    /// <summary>Whether the operator acts on each wave of the right side without changing the exponent of a level.</summary>
    private static bool AreSlow(LinearOperator left, Element right, Scale level) =>
        Rates(right, level).All(rate => Scale.IsBelow(rate.Level, level))
        && (left.IsDifferential || Scale.IsBelow(level.Field.X, level) || !level.Field.Waves.Within(right).Any(Cycles.IsCycle));

    /// <summary>
    /// A bound on the valuation of every twisted operator. Twisting keeps the coefficient of the highest derivative;
    /// with constant coefficients, the shifts cancel to an order below the number of terms.
    /// </summary>
    private static Exponent LargestValuation(LinearOperator left)
    {
        if (left.IsDifferential)
        {
            return left.Scale.Field.Zeros.Leading(left.Parts[0].Coefficients[^1], left.Scale)!.Value.Exponent;
        }

        return left.Level is null && left.Parts.All(part => part.Coefficients.Length == 1)
            ? left.Parts.Length - 1
            : throw new TransseriesException(Failure.Undecided, "a functional equation with varying coefficients takes only finitely many harmonics");
    }

    private static TransseriesException NoFourierSeries(Element value) =>
        new(
            Failure.Undecided,
            $"{Printer.Abridge(value)} has infinitely many harmonics of one order, and its Fourier series is outside the algorithm"
        );
}
