using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.CodeFixes;

/// <summary>Replaces an unknown name by a known one that is close to it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class SpellingFix() : TextFix(ProblemId.UnknownName)
{
    protected override IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        TextSpan span = diagnostic.Location.SourceSpan;
        string name = model.SyntaxTree.GetText().ToString(span);
        return node is LiteralExpressionSyntax or InterpolatedStringTextSyntax && name.All(c => char.IsLetterOrDigit(c) || c == '_')
            ? SuggestionsOf(diagnostic).Select(known => new Remedy($"Change '{name}' to '{known}'", $"{name} {known}", [new(span, known)]))
            : [];
    }
}
