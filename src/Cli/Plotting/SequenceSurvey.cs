using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Cli.Plotting;

/// <summary>A value at an integer, and the sums of the first one, two and more terms of its expansion there.</summary>
internal sealed record ComparedValue(Ball Exact, Ball[] Truncations)
{
    /// <summary>The relative error of a truncation; NaN where the value is zero.</summary>
    public double Error(int index) => Exact.Sign == 0 ? double.NaN : Math.Abs(((Truncations[index] - Exact) / Exact).ToDouble());
}

/// <summary>Compares an expansion at infinity with exact values at integers.</summary>
internal sealed class SequenceSurvey(Definition definition, PlanningContext context, Transseries expansion, int count)
{
    private const int Bits = 256;

    private const int Samples = 40;

    private readonly Formula[] formulas = [.. KnownTerms(expansion, count).Select(ElementFormulas.In(expansion).Of)];

    private readonly Interpreter interpreter = DefinitionExpander.Start(definition, context).Interpreter;

    /// <summary>Whether a declaration has values at the integers only.</summary>
    public static bool IsSequence(Definition definition) =>
        definition.At.Value is null
        && definition.Formulas().Any(formula => formula.Any(node => node is TaylorCoefficient || (node is Unknown { Argument: not null } && definition.Initial.Count > 0)));

    public ComparedValue At(int n)
    {
        // Each index has a budget of its own.
        context.Work.Limit = Math.Max(context.Work.Limit, context.Work.Spent + Work.DefaultLimit);
        Ball sum = 0;
        return new(Value(n), [.. formulas.Select(term => sum += term.Any(node => node.Is(Builtins.ImaginaryUnit)) ? Exactly(term, n) : InBalls(term, n))]);
    }

    public ErrorCurves Measure(double least, double most)
    {
        int[] indices =
        [
            .. Enumerable.Range(0, Samples).Select(i => (int)Math.Round(least * Math.Pow(most / least, i / (Samples - 1.0)))).Where(n => n > 0).Distinct(),
        ];
        ComparedValue[] rows = Array.ConvertAll(indices, At);
        return new([.. indices.Select(n => (double)n)], [.. formulas.Select((_, i) => Array.ConvertAll(rows, row => row.Error(i)))], null, null);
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
            : ErrorSurvey.Settle(bits => EquationBalls.Evaluate(definition, Ball.From(n, bits), null, context))
                ?? throw new RefusalException(ProblemId.Undefined, $"there is no real value at {n} to compare with", SourceSpan.Whole(Part.Text));

    private Ball InBalls(Formula term, int n) => FormulaBalls.Evaluate(term, Ball.From(n, Bits), null, context.Work);

    /// <summary>Waves are written with the imaginary unit, which the balls of formulas do not hold.</summary>
    private Ball Exactly(Formula formula, int n) =>
        ComplexConstants.Evaluate(interpreter.Tower.Field, interpreter.Evaluate(formula, new Frame(n)), Bits).Re;
}
