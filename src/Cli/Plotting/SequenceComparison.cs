using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Cli.Plotting;

/// <summary>A value at an integer, and the sums of the first one, two and more terms of its expansion there.</summary>
internal sealed record ComparedValue(Ball Exact, Ball[] Truncations)
{
    /// <summary>The relative error of a truncation; NaN where the value is zero.</summary>
    public double Error(int index) => Exact.Sign == 0 ? double.NaN : Math.Abs(((Truncations[index] - Exact) / Exact).ToDouble());
}

/// <summary>Compares an expansion at infinity with exact values at integers.</summary>
internal sealed class SequenceComparison(Definition definition, PlanningContext context, Transseries expansion, int count)
{
    private const int Bits = 256;

    private const int Samples = 40;

    /// <summary>Each bit of a connection constant costs steps of its recurrence.</summary>
    private const int SumBits = 160;

    private readonly List<Term> terms = KnownTerms(expansion, count);

    private readonly Interpreter interpreter = DefinitionExpander.Start(definition, context).Interpreter;

    private RecurrentSequence? sequence;

    /// <summary>Whether a declaration has values at the integers only.</summary>
    public static bool IsSequence(Definition definition) =>
        definition.At.Value is null
        && definition
            .Formulas()
            .Any(formula =>
                formula.Any(node => node is TaylorCoefficient || (node is Unknown { Argument: not null } && definition.Initial.Count > 0))
            );

    public ComparedValue At(int n)
    {
        // Each index has a budget of its own.
        context.Work.Limit = Math.Max(context.Work.Limit, context.Work.Spent + Work.DefaultLimit);
        if (definition.HasFarValues())
        {
            // Connection constants have digits, but no formula.
            var sums = new Truncations(
                expansion.Field,
                ElementSum.Of(terms.Select(term => term.Coefficient.Value * Element.From(term.Monomial.Product)))
            );
            return new(FromInitialValues(n), [.. terms.Select((_, i) => expansion.Field.Run(() => sums.At(Ball.From(n, SumBits), i + 1)))]);
        }

        Ball sum = 0;
        IEnumerable<Formula> formulas = terms.Select(ElementFormulas.In(expansion).Of);
        return new(
            Value(n),
            [.. formulas.Select(term => sum += term.Any(node => node.Is(Builtins.ImaginaryUnit)) ? Exactly(term, n) : InBalls(term, n))]
        );
    }

    public ErrorCurves Measure(double least, double most)
    {
        int[] indices =
        [
            .. Enumerable
                .Range(0, Samples)
                .Select(i => (int)Math.Round(least * Math.Pow(most / least, i / (Samples - 1.0))))
                .Where(n => n > 0)
                .Distinct(),
        ];
        ComparedValue[] rows = Array.ConvertAll(indices, At);
        return new([.. indices.Select(n => (double)n)], [.. terms.Select((_, i) => Array.ConvertAll(rows, row => row.Error(i)))], null, null);
    }

    /// <summary>The first terms, or as many as stand before what is not known.</summary>
    private static List<Term> KnownTerms(Transseries expansion, int count)
    {
        List<Term> terms = [];
        try
        {
            foreach (Term term in expansion.Terms.Take(count))
            {
                terms.Add(term);
            }
        }
        catch (TransseriesException) when (terms.Count > 0 && expansion.Field.Relations.HasUnknownRemainder)
        {
            // The comparison shows how small the rest is.
        }

        return terms;
    }

    private Ball Value(int n) =>
        IsSequence(definition) && definition.Formula is { } formula
            ? Exactly(formula, n)
            : ErrorSampler.Settle(bits => EquationBalls.Evaluate(definition, Ball.From(n, bits), null, context))
                ?? throw new RefusalException(ProblemId.Undefined, $"there is no real value at {n} to compare with", SourceSpan.Whole(Part.Text));

    private Ball FromInitialValues(int n)
    {
        Ball Settle(Func<int, Ball> value) =>
            ErrorSampler.Settle(value)
            ?? throw new RefusalException(ProblemId.Undefined, $"there is no real value at {n} to compare with", SourceSpan.Whole(Part.Text));

        if (!RecurrentSequence.IsDeclaredBy(definition))
        {
            Definition local = definition.AtInitialPoint(definition.At.Side);
            return Settle(bits => EquationBalls.Evaluate(local, Ball.From(n, bits), null, context));
        }

        sequence ??= new RecurrentSequence(interpreter, definition);
        Ball Stated(int index, int bits) => ComplexConstants.Evaluate(interpreter.Tower.Field, sequence.Value(index), bits).Re;
        if (sequence.Linear is not null || n < sequence.End || IterationSolver.Function(sequence) is not { } f)
        {
            return Stated(n, Bits);
        }

        // Exact iterates would double in length at each step. A ball may lose two bits in one.
        int steps = n - sequence.End + 1;
        return Settle(bits =>
            Enumerable
                .Range(0, steps)
                .Aggregate(Stated(sequence.End - 1, bits + (2 * steps)), (y, _) => FormulaBalls.Evaluate(f, y, null, context.Work))
        );
    }

    private Ball InBalls(Formula term, int n) => FormulaBalls.Evaluate(term, Ball.From(n, Bits), null, context.Work);

    /// <summary>Waves are written with the imaginary unit, which the balls of formulas do not hold.</summary>
    private Ball Exactly(Formula formula, int n) =>
        ComplexConstants.Evaluate(interpreter.Tower.Field, interpreter.Evaluate(formula, new Frame(n)), Bits).Re;
}
