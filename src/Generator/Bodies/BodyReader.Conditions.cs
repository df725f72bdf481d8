using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TransseriesDsl.Generator.Bodies;

// Truth values. The formula language has none, so a condition is the act of choosing between two numbers.
internal sealed partial class BodyReader
{
    private delegate Phrase Condition(SyntaxNode choice, Phrase whenTrue, Phrase whenFalse);

    private static Condition Always(bool value) => (_, whenTrue, whenFalse) => value ? whenTrue : whenFalse;

    private Phrase Select(SyntaxNode choice, Condition condition, Phrase whenTrue, Phrase whenFalse) =>
        whenTrue == whenFalse ? whenTrue : Step(choice, () => condition(choice, whenTrue, whenFalse));

    private Condition Either(Condition test, Condition whenTrue, Condition whenFalse) =>
        (choice, a, b) => Select(choice, test, Select(choice, whenTrue, a, b), Select(choice, whenFalse, a, b));

    private Condition Not(Condition test) => Either(test, Always(false), Always(true));

    private Condition Join(BinaryOperatorKind kind, Condition left, Condition right) =>
        kind is BinaryOperatorKind.And or BinaryOperatorKind.ConditionalAnd ? Either(left, right, Always(false)) : Either(left, Always(true), right);

    private Condition Test(IOperation operation) => Step(operation.Syntax, () => operation switch
            {
                { ConstantValue.Value: bool value } => Always(value),
                IUnaryOperation { OperatorMethod: null, OperatorKind: UnaryOperatorKind.Not } not => Not(Test(not.Operand)),
                IBinaryOperation
                {
                    OperatorMethod: null,
                    OperatorKind: BinaryOperatorKind.And
                        or BinaryOperatorKind.ConditionalAnd
                        or BinaryOperatorKind.Or
                        or BinaryOperatorKind.ConditionalOr,
                } both => Join(both.OperatorKind, Test(both.LeftOperand), Test(both.RightOperand)),
                IBinaryOperation { OperatorMethod: null } comparison => Compare(
                    comparison.Syntax,
                    Number(comparison.LeftOperand),
                    comparison.OperatorKind,
                    Number(comparison.RightOperand)
                ),
                IIsPatternOperation match => Match(Number(match.Value), match.Pattern),
                ILocalReferenceOperation local when locals.TryGetValue(local.Local, out object? value) && value is Condition known => known,
                IParameterReferenceOperation parameter when locals.TryGetValue(parameter.Parameter, out object? value) && value is Condition known =>
                    known,
                _ => throw NoFormula(
                    operation.Syntax,
                    $"{Excerpt(operation.Syntax)} is no comparison of numbers, so it cannot be decided near the point"
                ),
            });

    private Condition Compare(SyntaxNode syntax, Phrase left, BinaryOperatorKind kind, Phrase right)
    {
        Condition Exceeds(Phrase a, Phrase b, string test) =>
            a.Integer - b.Integer is { } known
                ? Always(test == "#0" ? known.Sign > 0 : !known.IsZero)
                : (choice, whenTrue, whenFalse) =>
                    Phrase.Fill(choice, $"ifpositive({test}, #1, #2)", b.Integer == 0 ? a : Phrase.Binary(syntax, a, '-', b), whenTrue, whenFalse);

        return kind switch
        {
            BinaryOperatorKind.GreaterThan => Exceeds(left, right, "#0"),
            BinaryOperatorKind.LessThan => Exceeds(right, left, "#0"),
            BinaryOperatorKind.LessThanOrEqual => Not(Exceeds(left, right, "#0")),
            BinaryOperatorKind.GreaterThanOrEqual => Not(Exceeds(right, left, "#0")),
            BinaryOperatorKind.NotEquals => Exceeds(left, right, "abs(#0)"),
            BinaryOperatorKind.Equals => Not(Exceeds(left, right, "abs(#0)")),
            _ => throw NoFormula(syntax, $"{Excerpt(syntax)} is no comparison of numbers"),
        };
    }

    private Condition Match(Phrase value, IPatternOperation pattern) => Step(pattern.Syntax, () => pattern switch
            {
                IDiscardPatternOperation => Always(true),
                IConstantPatternOperation constant => Compare(pattern.Syntax, value, BinaryOperatorKind.Equals, Number(constant.Value)),
                IRelationalPatternOperation relation => Compare(pattern.Syntax, value, relation.OperatorKind, Number(relation.Value)),
                INegatedPatternOperation not => Not(Match(value, not.Pattern)),
                IBinaryPatternOperation both => Join(both.OperatorKind, Match(value, both.LeftPattern), Match(value, both.RightPattern)),
                _ => throw NoFormula(pattern.Syntax, $"{Excerpt(pattern.Syntax)} is no constant or relational pattern"),
            });

    private Phrase Switch(ISwitchExpressionOperation choice)
    {
        Phrase value = Number(choice.Value);
        if (choice.Arms is not [.., { Pattern: IDiscardPatternOperation, Guard: null } last])
        {
            throw NoFormula(choice.Syntax, "a switch needs a last arm '_ =>' to be a formula");
        }

        return choice
            .Arms.Reverse()
            .Skip(1)
            .Aggregate(Number(last.Value), (otherwise, arm) =>
                Select(
                    choice.Syntax,
                    Join(BinaryOperatorKind.And, Match(value, arm.Pattern), arm.Guard is null ? Always(true) : Test(arm.Guard)),
                    Number(arm.Value),
                    otherwise
                )
            );
    }
}
