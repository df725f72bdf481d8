using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.CodeFixes;

/// <summary>Chooses a <c>Near</c>, or adds a fact to <c>Assume</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class PropertyFix() : TextFix(ProblemId.NoSolution, ProblemId.SeveralSolutions, ProblemId.Undecided)
{
    // Which solution or which case is meant is a choice for each declaration.
    public override FixAllProvider? GetFixAllProvider() => null;

    protected override Location? Place(Diagnostic diagnostic) => diagnostic.AdditionalLocations is [var attribute, ..] ? attribute : null;

    protected override IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        if (node is not AttributeSyntax { ArgumentList: { Arguments.Count: > 0 } list })
        {
            yield break;
        }

        bool isFact = diagnostic.Id == Descriptors.Of(ProblemId.Undecided).Id;
        string property = isFact ? nameof(Part.Assume) : nameof(Part.Near);
        ExpressionSyntax? present = list.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == property)?.Expression;
        string facts = isFact && present is not null ? (model.GetConstantValue(present).Value as string ?? "").Trim() : "";
        foreach (string text in SuggestionsOf(diagnostic))
        {
            TextChange change = present switch
            {
                null => Edits.Insert(list.Arguments.Span.End, $", {property} = {Quote(text)}"),
                _ when facts.Length == 0 => new(present.Span, Quote(text)),
                LiteralExpressionSyntax => new(present.Span, Quote($"{facts}, {text}")),
                _ => Edits.Insert(present.Span.End, " + " + Quote(", " + text)),
            };
            yield return new(isFact ? $"Assume {text}" : $"Choose the solution near {text}", $"{property} {text}", [change]);
        }
    }

    private static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);
}
