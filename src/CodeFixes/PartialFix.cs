using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.CodeFixes;

/// <summary>Makes a method static partial, and the types around it partial.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class PartialFix() : TextFix(ProblemId.BadMethod)
{
    protected override IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        if (!diagnostic.Properties.ContainsKey(Inspector.LacksModifiers) || node is not MethodDeclarationSyntax method || !Edits.CanOpenTypes(method))
        {
            return [];
        }

        TextChange[] changes = [.. Edits.OpenTypes(method), Edits.MakeStaticPartial(method)];
        return method.Body is null && method.ExpressionBody is null
            ? [new("Make the method static partial and its types partial", "Modifiers", changes)]
            : [new("Remove the body, and make the method and its types partial", "Body", [.. changes, new(Edits.Tail(method), ";")])];
    }
}
