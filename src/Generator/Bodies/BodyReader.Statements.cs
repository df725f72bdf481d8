using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TransseriesDsl.Generator.Bodies;

// Statements. They change the store, and some of their paths jump.
internal sealed partial class BodyReader
{
    /// <summary>
    /// A loop that may end at more places than this, depending on the arguments, runs until it converges; a search of a table
    /// has fewer.
    /// </summary>
    private const int MostEarlyEnds = 32;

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
            case IThrowOperation:
                _ = Abandon(statement.Syntax);
                return StatementFlow.Abandoned;
            case IConditionalOperation branch:
                return Branch(branch.Syntax, Test(branch.Condition), () => Run(branch.WhenTrue), () => Run(branch.WhenFalse));
            case ISwitchOperation choice:
                return Catch(Cases(choice, Value(choice.Value), 0), JumpKind.Break);
            case ILoopOperation loop:
                return Catch(Sequence(Rounds(loop)), JumpKind.Break);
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

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        if (declarator.Symbol.IsRef)
        {
            throw NoFormula(declarator.Syntax, $"'{declarator.Symbol.Name}' is a ref local, which no formula has");
        }

        Declare(declarator.Symbol, declarator.GetVariableInitializer() is { } initializer ? Value(initializer.Value) : null);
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

    /// <summary>The rounds of a loop. Whether there is another must be known at build time.</summary>
    private IEnumerable<StatementFlow> Rounds(ILoopOperation loop)
    {
        var counted = loop as IForLoopOperation;
        IOperation? test = counted?.Condition ?? (loop as IWhileLoopOperation)?.Condition;
        object? collection = loop is IForEachLoopOperation each ? Value(Unconverted(each.Collection)) : null;
        yield return Sequence(counted?.Before.Select(Run) ?? []);
        for (int round = 0, earlyEnds = 0; ; round++)
        {
            Count(loop.Syntax);
            Condition another = loop switch
            {
                IForEachLoopOperation => collection is Table table ? Condition.Of(round < table.Cells.Count) : AsCondition(Opaque, loop.Syntax),
                _ when test is null || (round == 0 && loop is IWhileLoopOperation { ConditionIsTop: false }) => Condition.True,
                _ => Test(test),
            };
            if (another == Condition.False)
            {
                yield break;
            }

            if (loop is IForEachLoopOperation { LoopControlVariable: var control })
            {
                object entry = collection is Table table ? Content(table.Cells[round], store) ?? Opaque : Opaque;
                Action<object> assign = control is IVariableDeclaratorOperation { Symbol: var local }
                    ? value => Declare(local, ConvertedParts(value, local.Type))
                    : Setter(control);
                assign(entry);
            }

            StatementFlow body = Catch(Run(loop.Body), JumpKind.Continue);
            Condition goesOn = GoesOn(body);
            earlyEnds += goesOn.Known is null ? 1 : 0;

            // A test whether a sum still changes asks about rounding, which real numbers do not have.
            bool converges = earlyEnds > MostEarlyEnds || goesOn.Consequences().Any(IsTestOfRounding);
            if (another.Known is null || converges || goesOn.IsSpoilt)
            {
                if (!another.IsSpoilt && !goesOn.IsSpoilt)
                {
                    string message = "this loop has no fixed count, so it is no formula; say what the method computes with [Means]";
                    Note(NoFormula(loop.Syntax, message).Problem with { Location = loop.Syntax.GetFirstToken().GetLocation() });
                }

                // What the loop may have changed is now unknown, so that no later obstacle is made up.
                store = store.SetItems(
                    store.Keys.Select(cell => new KeyValuePair<Cell, object>(cell, Opaque)).Where(pair => IsAssignedIn(loop, pair.Key))
                );
                yield break;
            }

            yield return body;
            yield return Sequence(counted?.AtLoopBottom.Select(Run) ?? []);
        }
    }

    private static bool IsTestOfRounding(Condition comparison) =>
        comparison.Comparison is { IsEquality: true, Difference: Computed { Operands: [{ Exact: null }, Computed { Operands: [{ Exact: null }] }] } };

    private bool IsAssignedIn(ILoopOperation loop, Cell cell) =>
        frame!.Names.Any(name =>
            name.Value == cell && loop.Syntax.DescendantNodes().Any(node => Assignments.Target(node)?.ToString() == name.Key.Name)
        );
}
