using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Cancellation;

/// <summary>Where the names in one member are declared and assigned, by syntax alone.</summary>
internal sealed class Locals
{
    private static readonly ConditionalWeakTable<SyntaxNode, Locals> Known = new();

    private readonly ILookup<string, VariableDeclaratorSyntax> declarations;
    private readonly ILookup<string, SyntaxNode> assignments;
    private readonly HashSet<string> names = [];

    private Locals(SyntaxNode member)
    {
        List<VariableDeclaratorSyntax> declarators = [];
        List<SyntaxNode> writes = [];
        foreach (SyntaxNode node in member.DescendantNodes())
        {
            switch (node)
            {
                case VariableDeclaratorSyntax local:
                    declarators.Add(local);
                    names.Add(local.Identifier.ValueText);
                    break;
                case ParameterSyntax parameter:
                    names.Add(parameter.Identifier.ValueText);
                    break;
                case ExpressionSyntax or ArgumentSyntax when Assignments.Target(node) is not null:
                    writes.Add(node);
                    break;
            }
        }

        declarations = declarators.ToLookup(local => local.Identifier.ValueText);
        assignments = writes.ToLookup(node => Assignments.Target(node)!.GetLastToken().ValueText);
    }

    /// <summary>Whether the member around a name has a local or a parameter of that name.</summary>
    public static bool Declares(IdentifierNameSyntax use) => Around(use).names.Contains(use.Identifier.ValueText);

    /// <summary>The initializer of the local that a name means.</summary>
    public static ExpressionSyntax? Initializer(IdentifierNameSyntax use) =>
        use.Parent is MemberAccessExpressionSyntax
            ? null
            : Around(use)
                .declarations[use.Identifier.ValueText]
                .FirstOrDefault(local =>
                    local.Span.End <= use.SpanStart && local.Parent?.Parent?.Parent is BlockSyntax block && block.Span.Contains(use.Span)
                )
                ?.Initializer?.Value;

    /// <summary>The same, if neither the local nor anything in its initializer is assigned before this use.</summary>
    public static ExpressionSyntax? Definition(IdentifierNameSyntax use) =>
        Initializer(use) is { } written && !ChangeBetween(written, use, use.Identifier.ValueText) ? written : null;

    /// <summary>Whether a name in an earlier expression, or one more, may be assigned on the way to a later place.</summary>
    public static bool ChangeBetween(SyntaxNode earlier, SyntaxNode later, string name = "")
    {
        // In a loop or a lambda that starts after the earlier place, what comes later in the text may run first.
        int end = later.SpanStart;
        foreach (SyntaxNode outer in later.Ancestors().TakeWhile(node => !node.Span.Contains(earlier.Span)))
        {
            end = outer switch
            {
                AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax => int.MaxValue,
                ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax => Math.Max(end, outer.Span.End),
                _ => end,
            };
        }

        ILookup<string, SyntaxNode> assignments = Around(later).assignments;
        return earlier
            .DescendantTokens()
            .Where(token => token.IsKind(SyntaxKind.IdentifierToken))
            .Select(token => token.ValueText)
            .Append(name)
            .SelectMany(used => assignments[used])
            .Any(write => write.SpanStart >= earlier.Span.End && write.Span.End <= end && !IsInOtherArm(write, later, end));
    }

    /// <summary>Whether one pass through an <c>if</c> takes either the assignment or the later place, and not both.</summary>
    private static bool IsInOtherArm(SyntaxNode write, SyntaxNode later, int end) =>
        end == later.SpanStart
        && write
            .Ancestors()
            .OfType<IfStatementSyntax>()
            .Any(branch => branch.Statement.Span.Contains(write.Span) && branch.Else?.Span.Contains(later.Span) == true);

    private static Locals Around(SyntaxNode node) =>
        Known.GetValue(
            node.FirstAncestorOrSelf<MemberDeclarationSyntax>() is { } member and not GlobalStatementSyntax ? member : node.SyntaxTree.GetRoot(),
            static scope => new Locals(scope)
        );
}
