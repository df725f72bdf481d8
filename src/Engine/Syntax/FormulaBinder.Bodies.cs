using System.Collections.Concurrent;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

// The steps of a C# body.
internal sealed partial class FormulaBinder
{
    private static readonly string[] OperandNames = ["a", "b", "c", "d"];
    private static readonly ConcurrentDictionary<string, Formula?> LibraryFormulas = new();

    /// <summary>The meaning of a library function as a formula, or null if the language lacks a function that it needs.</summary>
    private static Formula? LibraryFormula(string meaning) =>
        LibraryFormulas.GetOrAdd(
            meaning,
            static text =>
            {
                try
                {
                    return Binder.Parse(text, "x", OperandNames);
                }
                catch (RefusalException)
                {
                    return null;
                }
            }
        );

    private Formula Body(SourceSpan whole, Scope scope)
    {
        List<Formula> results = [];
        foreach (BodyStep step in outline.Source.Body)
        {
            SourceSpan span = whole with { Start = results.Count, Length = 1 };
            family.Enter(span);
            results.Add(family.Nesting.Check(Result(step, [.. step.Operands.Select(index => results[index])], span, scope)));
            family.Leave();
        }

        return results[^1];
    }

    private Formula Result(BodyStep step, Formula[] operands, SourceSpan span, Scope scope)
    {
        Node Named(NodeKind kind, string name) => new(kind, span) { Name = name };

        return step.Operation switch
        {
            BodyOperation.Number => new Number(step.Value) { Span = span },
            BodyOperation.Parameter => Name(Named(NodeKind.Name, outline.Source.Parameters[(int)step.Value.Numerator]), scope),
            BodyOperation.Sum => new Sum(operands) { Span = span },
            BodyOperation.Product => new Product(operands) { Span = span },
            BodyOperation.Negation => new Negation(operands[0]) { Span = span },
            BodyOperation.Reciprocal => new Reciprocal(operands[0]) { Span = span },
            BodyOperation.Index => new BoundVariable("k") { Span = span },
            BodyOperation.Summation or BodyOperation.Multiplication => new Accumulation(
                step.Operation == BodyOperation.Multiplication,
                (BoundVariable)operands[1],
                operands[0],
                new Number(0) { Span = span },
                operands.ElementAtOrDefault(2) ?? new Infinity(1) { Span = span }
            )
            {
                Span = span,
                HasBothEnds = true,
            },
            BodyOperation.Function => LibraryFormula(step.Name) is { } pattern
                ? Instance(pattern, operands, span)
                : throw new RefusalException(ProblemId.NoFormula, $"this is {step.Name}, which the formula language lacks", span),
            BodyOperation.Call when family.WithIdentity(step.Name) is { } callee => Sibling(
                Named(NodeKind.Apply, callee.Name),
                family.OutlineOf(callee, span),
                operands,
                scope
            ),

            // The first term has no complex value either, and the second is NaN in doubles.
            BodyOperation.Undefined => Instance(Builtins.Log.Of(0) + Builtins.Sqrt.Of(-1), operands, span),
            _ => throw new RefusalException(ProblemId.NoFormula, $"'{outline.Source.Name}' is no formula", span),
        };
    }

    /// <summary>A copy of a library formula at a span, with operands for its parameters.</summary>
    private static Formula Instance(Formula pattern, Formula[] operands, SourceSpan span)
    {
        if (pattern is Parameter parameter)
        {
            return operands[Array.IndexOf(OperandNames, parameter.Name)];
        }

        if (pattern is BoundVariable or Infinity)
        {
            return pattern;
        }

        Formula[] parts = [.. pattern.Operands.Select(part => Instance(part, operands, span))];
        Formula copy = pattern switch
        {
            Number number => new Number(number.Value),
            Call call => new Call(call.Function, parts),
            _ => pattern.WithOperands(parts),
        };
        copy.Span = span;
        return copy;
    }
}
