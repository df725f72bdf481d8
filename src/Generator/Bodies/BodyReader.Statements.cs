using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TransseriesDsl.Generator.Bodies;

// Statements. They change the store, and some of their paths jump.
internal sealed partial class BodyReader
{
    private StatementFlow Run(IOperation? statement)
    {
        if (statement is null)
        {
            return StatementFlow.Onward;
        }

        try
        {
            return Step(statement.Syntax, () => Execute(statement), () => StatementFlow.Onward);
        }
        catch (PathEndedException)
        {
            return StatementFlow.Abandoned;
        }
    }

    private StatementFlow Execute(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation block:
                return Sequence(block.Operations.Select(Run));
            case IReturnOperation { Kind: OperationKind.Return } exit:
                object? value = exit.ReturnedValue is null ? null : Value(exit.ReturnedValue);

                // A NaN or an infinity that the outermost method returns is an exit from here, which makes the guard simpler than the result would.
                bool isFinal = value is Phrase && !frame!.Chain.Skip(1).Any();
                return new StatementFlow.Jump(JumpKind.Return, store, isFinal ? Real((Phrase)value!) : value);
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                return new StatementFlow.Jump(jump.BranchKind == BranchKind.Break ? JumpKind.Break : JumpKind.Continue, store);
            case IBranchOperation { BranchKind: BranchKind.GoTo } jump when TargetSection(jump) is { } section:
                return Sequence(section.Body.Select(Run));
            case IThrowOperation:
                _ = Abandon(statement.Syntax);
                return StatementFlow.Abandoned;
            case IConditionalOperation branch:
                return Branch(branch.Syntax, Test(branch.Condition), () => Run(branch.WhenTrue), () => Run(branch.WhenFalse));
            case ISwitchOperation choice:
                return Catch(Cases(choice, Value(choice.Value), 0), JumpKind.Break);
            case ILoopOperation loop:
                return Catch(Sequence(Loop(loop)), JumpKind.Break);
            case IVariableDeclarationGroupOperation group:
                group.Declarations.SelectMany(declaration => declaration.Declarators).ToList().ForEach(Declare);
                return StatementFlow.Onward;
            case IExpressionStatementOperation expression:
                Value(expression.Operation);
                return StatementFlow.Onward;
            case IEmptyOperation or ILocalFunctionOperation:
                return StatementFlow.Onward;
            default:
                throw NoFormula(
                    statement.Syntax,
                    $"{Excerpt(statement.Syntax)} is no formula: only assignments, calls, if, switch, loops, throw and return can be read"
                );
        }
    }

    /// <summary>The section that a <c>goto case</c> runs, unless a loop around the jump would take that section's <c>break</c>.</summary>
    private static ISwitchCaseOperation? TargetSection(IBranchOperation jump)
    {
        IOperation? outer = jump;
        while (outer is not (null or ISwitchOperation or ILoopOperation))
        {
            outer = outer.Parent;
        }

        return (outer as ISwitchOperation)?.Cases.FirstOrDefault(section =>
            section.Clauses.Any(clause => SymbolEqualityComparer.Default.Equals(clause.Label, jump.Target))
        );
    }

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        if (declarator.Symbol.IsRef)
        {
            throw NoFormula(declarator.Syntax, $"'{declarator.Symbol.Name}' is a ref local, which no formula has");
        }

        // A struct may be assigned field by field.
        ITypeSymbol type = declarator.Symbol.Type;
        object? blank = type is { IsValueType: true, SpecialType: SpecialType.None, TypeKind: TypeKind.Struct }
            ? Default(type, declarator.Syntax)
            : null;
        Declare(declarator.Symbol, declarator.GetVariableInitializer() is { } initializer ? Value(initializer.Value) : blank);
    }

    /// <summary>Takes parts one by one, as long as some path goes on. Each is read when it is taken.</summary>
    private StatementFlow Sequence(IEnumerable<StatementFlow> parts)
    {
        Condition before = reach;
        List<StatementFlow> taken = [];
        try
        {
            foreach (StatementFlow part in parts.Where(part => !ReferenceEquals(part, StatementFlow.Onward)))
            {
                taken.Add(part);
                reach = reach.And(GoesOn(part));
                if (reach == Condition.False)
                {
                    break;
                }
            }
        }
        catch (PathEndedException)
        {
            taken.Add(StatementFlow.Abandoned);
        }
        finally
        {
            reach = before;
        }

        return taken.Count == 0 ? StatementFlow.Onward : new StatementFlow.Series(taken);
    }

    /// <summary>The sections of a switch from one on. That with <c>default</c> is taken if no other is.</summary>
    private StatementFlow Cases(ISwitchOperation choice, object value, int first)
    {
        Condition Matches(ICaseClauseOperation label) =>
            label switch
            {
                IPatternCaseClauseOperation pattern => Match(value, pattern.Pattern, pattern.Guard),
                ISingleValueCaseClauseOperation single => IsConstant(value, single.Value),
                _ => Condition.False,
            };

        StatementFlow Section(ISwitchCaseOperation? section) => section is null ? StatementFlow.Onward : Sequence(section.Body.Select(Run));

        StatementFlow From() =>
            choice.Cases.ElementAtOrDefault(first) is { } section
                ? Branch(
                    choice.Syntax,
                    section.Clauses.Aggregate(Condition.False, (any, label) => any.Or(Matches(label))),
                    () => Section(section),
                    () => Cases(choice, value, first + 1)
                )
                : Section(choice.Cases.FirstOrDefault(other => other.Clauses.Any(label => label.CaseKind == CaseKind.Default)));

        return Step(choice.Syntax, From, () => StatementFlow.Onward);
    }
}
