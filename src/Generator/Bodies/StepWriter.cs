using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>A formula as the engine takes it, and the C# of each step.</summary>
internal sealed record BodyFormula(EquatableArray<BodyStep> Steps, IReadOnlyList<SyntaxNode> Sources);

/// <summary>Lists the steps of a phrase, operands first. The formula language has no truth values, so a choice becomes <c>ifpositive</c>.</summary>
internal sealed class StepWriter
{
    /// <summary>A condition of more comparisons is written once, as 1 or 0, and not at each choice that it makes.</summary>
    private const int MostRepeatedComparisons = 4;

    private readonly List<BodyStep> steps = [];
    private readonly List<SyntaxNode> sources = [];
    private readonly Dictionary<Phrase, int> indices = [];
    private readonly Dictionary<Condition, int> indicators = [];
    private int operandCount;

    /// <exception cref="UnreadableException">The formula is too large.</exception>
    public static BodyFormula Write(Phrase phrase)
    {
        var writer = new StepWriter();
        int count = writer.IndexOf(phrase) + 1;
        return new(new(writer.steps.Take(count)), writer.sources);
    }

    private int IndexOf(Phrase phrase)
    {
        if (!indices.TryGetValue(phrase, out int index))
        {
            indices[phrase] = index = phrase switch
            {
                Computed computed => Add(computed.Step, computed.Syntax, [.. Flattened(computed).Select(IndexOf)]),
                Recoded recoded => IndexOf(recoded.Operand),
                Choice choice => Select(choice.Test, IndexOf(choice.WhenTrue), IndexOf(choice.WhenFalse), choice.Syntax),
                _ => Add(new(BodyOperation.Undefined), phrase.Syntax),
            };
        }

        return index;
    }

    /// <summary>The operands, with all the terms of a long sum or product in one list.</summary>
    private static IEnumerable<Phrase> Flattened(Computed computed)
    {
        var later = new Stack<Phrase>();
        while (computed.Operands is [Computed first, var second] && Computed.Continues(computed.Step, first))
        {
            later.Push(second);
            computed = first;
        }

        return computed.Operands.Concat(later);
    }

    private int Select(Condition condition, int whenTrue, int whenFalse, SyntaxNode syntax)
    {
        if (condition.Known is not null || whenTrue == whenFalse)
        {
            return condition == Condition.True ? whenTrue : whenFalse;
        }

        if (condition.Comparisons > MostRepeatedComparisons)
        {
            return Add(new(BodyOperation.Function, Name: "ifpositive(a, b, c)"), syntax, Indicator(condition, syntax), whenTrue, whenFalse);
        }

        if (condition.Branches is not null)
        {
            return Nested(condition, whenTrue, whenFalse, syntax);
        }

        (Phrase difference, bool isEquality, bool isNegated) = condition.Comparison!.Value;
        var step = new BodyStep(BodyOperation.Function, Name: isEquality ? "ifpositive(abs(a), b, c)" : "ifpositive(a, b, c)");
        return Add(step, syntax, IndexOf(difference), isNegated ? whenFalse : whenTrue, isNegated ? whenTrue : whenFalse);
    }

    private int Nested(Condition condition, int whenTrue, int whenFalse, SyntaxNode syntax)
    {
        (Condition test, Condition first, Condition second) = condition.Branches!.Value;
        return Select(test, Select(first, whenTrue, whenFalse, syntax), Select(second, whenTrue, whenFalse, syntax), syntax);
    }

    private int Indicator(Condition condition, SyntaxNode syntax)
    {
        int Number(int value) => Add(new(BodyOperation.Number, Value: value), syntax);

        return indicators.TryGetValue(condition, out int index) ? index : indicators[condition] = Nested(condition, Number(1), Number(0), syntax);
    }

    private int Add(BodyStep step, SyntaxNode syntax, params int[] operands)
    {
        operandCount += 1 + operands.Length;
        if (operandCount > SyntaxLimits.Nodes)
        {
            throw UnreadableException.TooLarge(syntax, "the formula passes 500,000 parts here, once its locals and calls are written out");
        }

        steps.Add(step with { Operands = operands });
        sources.Add(syntax);
        return steps.Count - 1;
    }
}
