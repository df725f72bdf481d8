using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Cancellation;

/// <summary>Finds what holds wherever an expression runs: the conditions around it, and the guards and assertions before it.</summary>
internal sealed class Surroundings(SyntaxNode place, SemanticModel model, BodyReader reader, CancellationToken cancellation)
{
    /// <summary>A condition that cannot be read, or whose variables change on the way, is left out.</summary>
    public IEnumerable<Condition> Conditions() => place.AncestorsAndSelf().TakeWhile(node => node is not MemberDeclarationSyntax).SelectMany(Around);

    /// <summary>Whether no path goes on after a statement, as far as its last statements show.</summary>
    private static bool Leaves(StatementSyntax? statement) =>
        statement switch
        {
            ReturnStatementSyntax or ThrowStatementSyntax or BreakStatementSyntax or ContinueStatementSyntax or GotoStatementSyntax => true,
            BlockSyntax block => Leaves(block.Statements.LastOrDefault()),
            IfStatementSyntax branch => Leaves(branch.Statement) && Leaves(branch.Else?.Statement),
            _ => false,
        };

    private IEnumerable<Condition> Around(SyntaxNode node) =>
        node.Parent switch
        {
            IfStatementSyntax branch when node != branch.Condition => Holding(branch.Condition, node == branch.Statement),
            ConditionalExpressionSyntax choice when node != choice.Condition => Holding(choice.Condition, node == choice.WhenTrue),
            WhileStatementSyntax loop when node == loop.Statement => Holding(loop.Condition, true),
            ForStatementSyntax { Condition: { } test } loop when node == loop.Statement => Holding(test, true),
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both when node == both.Right => Holding(
                both.Left,
                both.OperatorToken.Text == "&&"
            ),
            BlockSyntax block => block.Statements.TakeWhile(earlier => earlier != node).SelectMany(After),
            SwitchSectionSyntax section => section.Statements.TakeWhile(earlier => earlier != node).SelectMany(After),
            SwitchExpressionSyntax choice when node is SwitchExpressionArmSyntax => InArm(choice, node),
            SwitchStatementSyntax choice when node is SwitchSectionSyntax => InSection(choice, node),
            _ => [],
        };

    private IEnumerable<Condition> After(StatementSyntax statement) =>
        statement switch
        {
            IfStatementSyntax branch when Leaves(branch.Statement) || Clamps(branch) => Holding(
                    branch.Condition,
                    false,
                    Clamps(branch) ? branch : null
                )
                .Concat(branch.Else is { } other ? After(other.Statement) : []),
            IfStatementSyntax branch when Leaves(branch.Else?.Statement) => Holding(branch.Condition, true).Concat(After(branch.Statement)),
            ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call }
                when !Locals.ChangeBetween(call, place) && model.GetOperation(call, cancellation) is { } check => reader.AssuredBy(check),
            _ => [],
        };

    /// <summary>Whether it is <c>if (x &lt; least) x = least;</c> or the like, after which the condition fails.</summary>
    private static bool Clamps(IfStatementSyntax branch) =>
        branch is { Else: null, Condition: BinaryExpressionSyntax { OperatorToken.Text: "<" or "<=" or ">" or ">=" } test }
        && (branch.Statement is BlockSyntax { Statements: [var only] } ? only : branch.Statement)
            is ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax { OperatorToken.Text: "=" } assignment }
        && SyntaxFactory.AreEquivalent(assignment.Left, test.Left)
        && SyntaxFactory.AreEquivalent(assignment.Right, test.Right);

    /// <summary>A conjunction is taken apart, so that one part that cannot be read does not hide the others.</summary>
    private IEnumerable<Condition> Holding(ExpressionSyntax test, bool truth, SyntaxNode? since = null) =>
        test switch
        {
            ParenthesizedExpressionSyntax inner => Holding(inner.Expression, truth, since),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } not => Holding(not.Operand, !truth, since),
            BinaryExpressionSyntax both when both.OperatorToken.Text == (truth ? "&&" : "||") => Holding(both.Left, truth, since)
                .Concat(Holding(both.Right, truth, since)),
            _ when !Locals.ChangeBetween(since ?? test, place)
                    && model.GetOperation(test, cancellation) is { } operation
                    && reader.ReadAlone(operation) is Condition condition => [truth ? condition : condition.Not()],
            _ => [],
        };

    private IEnumerable<Condition> InArm(SwitchExpressionSyntax syntax, SyntaxNode own) =>
        model.GetOperation(syntax, cancellation) is not ISwitchExpressionOperation choice
            ? []
            : choice
                .Arms.Where(arm => arm.Syntax.SpanStart <= own.SpanStart)
                .Select(arm => reader.ReadAlone(choice.Value, arm.Pattern, arm.Guard) is var match && arm.Syntax == own ? match : match?.Not())
                .OfType<Condition>();

    /// <summary>The earlier labels fail, and for <c>default</c> all others do; a section's only label holds.</summary>
    private IEnumerable<Condition> InSection(SwitchStatementSyntax syntax, SyntaxNode own)
    {
        if (model.GetOperation(syntax, cancellation) is not ISwitchOperation choice || Locals.ChangeBetween(syntax.Expression, place))
        {
            return [];
        }

        bool isDefault = ((SwitchSectionSyntax)own).Labels.Any(SyntaxKind.DefaultSwitchLabel);
        return choice
            .Cases.Where(section => section.Syntax == own ? section.Clauses.Length == 1 : isDefault || section.Syntax.SpanStart < own.SpanStart)
            .SelectMany(section => section.Clauses.OfType<IPatternCaseClauseOperation>())
            .Select(label =>
                reader.ReadAlone(choice.Value, label.Pattern, label.Guard) is var match && label.Syntax.Parent == own ? match : match?.Not()
            )
            .OfType<Condition>();
    }
}
