using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TransseriesDsl.Generator.Bodies;

// Statements. They change the locals, and some of their paths return.
internal sealed partial class BodyReader
{
    private static readonly Completion Onward = new(rest => rest!, FallsThrough: true);

    private Phrase Result(IOperation body)
    {
        Completion flow = Run(body);
        return flow.FallsThrough ? throw NoFormula(body.Syntax, "not every path returns a value") : flow.Result(null);
    }

    private Completion Run(IOperation? statement) => statement is null ? Onward : Step(statement.Syntax, () => statement switch
                {
                    IBlockOperation block => Sequence(block),
                    IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } value } => Return(Number(value)),
                    IConditionalOperation branch => Branch(branch),
                    IVariableDeclarationGroupOperation group => Declare(group),
                    IExpressionStatementOperation expression => Perform(expression.Operation),
                    IEmptyOperation or ILocalFunctionOperation => Onward,
                    ILoopOperation => throw NoFormula(statement.Syntax, "a loop is no formula; the formula language has sum(f, k) and product(f, k)"),
                    IThrowOperation => throw NoFormula(
                        statement.Syntax,
                        $"{Excerpt(statement.Syntax)} throws, and a formula has a value on every path"
                    ),
                    _ => throw NoFormula(
                        statement.Syntax,
                        $"{Excerpt(statement.Syntax)} is no formula: only declarations, assignments, if and return can be read"
                    ),
                });

    private static Completion Return(Phrase value) => new(_ => value, FallsThrough: false);

    private Completion Sequence(IBlockOperation block)
    {
        var lastFirst = new Stack<Completion>([Onward]);
        foreach (IOperation statement in block.Operations.TakeWhile(_ => lastFirst.Peek().FallsThrough))
        {
            lastFirst.Push(Run(statement));
        }

        return new(rest => lastFirst.Aggregate(rest, (later, flow) => flow.Result(later))!, lastFirst.Peek().FallsThrough);
    }

    private Completion Branch(IConditionalOperation branch)
    {
        Condition test = Test(branch.Condition);
        ImmutableDictionary<ISymbol, object> before = locals;
        Completion whenTrue = Run(branch.WhenTrue);
        ImmutableDictionary<ISymbol, object> afterTrue = locals;
        locals = before;
        Completion whenFalse = Run(branch.WhenFalse);
        if (!whenFalse.FallsThrough)
        {
            locals = afterTrue;
        }
        else if (whenTrue.FallsThrough)
        {
            // A local that only one arm assigns is not definitely assigned, so no valid code reads it.
            foreach (KeyValuePair<ISymbol, object> local in afterTrue)
            {
                if (locals.TryGetValue(local.Key, out object? other) && other != local.Value)
                {
                    locals = locals.SetItem(
                        local.Key,
                        other is Phrase number
                            ? Select(branch.Syntax, test, (Phrase)local.Value, number)
                            : Either(test, (Condition)local.Value, (Condition)other)
                    );
                }
            }
        }

        return new(
            rest => Select(branch.Syntax, test, whenTrue.Result(rest), whenFalse.Result(rest)),
            whenTrue.FallsThrough || whenFalse.FallsThrough
        );
    }

    private Completion Declare(IVariableDeclarationGroupOperation group)
    {
        foreach (IVariableDeclaratorOperation declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
        {
            if (declarator.Symbol.IsRef)
            {
                throw NoFormula(declarator.Syntax, $"'{declarator.Symbol.Name}' is a ref local, which no formula has");
            }

            if (declarator.GetVariableInitializer() is { } initializer)
            {
                Store(declarator.Symbol, declarator.Symbol.Type, initializer.Value);
            }
        }

        return Onward;
    }

    private Completion Perform(IOperation effect)
    {
        switch (effect)
        {
            case ISimpleAssignmentOperation { IsRef: false } assignment:
                Store(Assigned(assignment.Target), assignment.Target.Type, assignment.Value);
                break;
            case ICompoundAssignmentOperation { OperatorMethod: null } update
                when SignOf(update.OperatorKind) is { } sign && (IsReal(update.Type) || IsInteger(update.Value.Type)):
                locals = locals.SetItem(Assigned(update.Target), Arithmetic(update, sign, Number(update.Target), Number(update.Value)));
                break;
            case IIncrementOrDecrementOperation { OperatorMethod: null } step:
                char direction = step.Kind == OperationKind.Increment ? '+' : '-';
                locals = locals.SetItem(Assigned(step.Target), Arithmetic(step, direction, Number(step.Target), Phrase.Of(1, step.Syntax)));
                break;
            default:
                throw NoFormula(effect.Syntax, $"{Excerpt(effect.Syntax)} is run for its effect, and a formula has none");
        }

        return Onward;
    }

    // The variable's type decides, so that even in code that does not compile a local holds one kind of value.
    private void Store(ISymbol variable, ITypeSymbol? type, IOperation value)
    {
        object content = type?.SpecialType == SpecialType.System_Boolean ? Test(value) : Number(value);
        locals = locals.SetItem(variable, content);
    }

    private ISymbol Assigned(IOperation target)
    {
        ISymbol? variable = (target as ILocalReferenceOperation)?.Local ?? (ISymbol?)(target as IParameterReferenceOperation)?.Parameter;
        return variable is not null && SymbolEqualityComparer.Default.Equals(variable.ContainingSymbol, active[active.Count - 1])
            ? variable
            : throw NoFormula(target.Syntax, $"{Excerpt(target.Syntax)} lies outside the method, and a formula changes nothing there");
    }

    /// <summary>What a statement does to the method's result.</summary>
    /// <param name="Result">The result, given that of the statements that follow, which is null if none is reached.</param>
    /// <param name="FallsThrough">Whether some path reaches them.</param>
    private sealed record Completion(Func<Phrase?, Phrase> Result, bool FallsThrough);
}
