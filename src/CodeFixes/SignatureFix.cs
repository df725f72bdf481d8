using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.CodeFixes;

/// <summary>Changes to the wider return type, or sets the property, with which the engine has found the declaration to work.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class SignatureFix() : TextFix(ProblemId.Oscillates, ProblemId.NotGridBased, ProblemId.Undefined)
{
    protected override Location? Place(Diagnostic diagnostic) => diagnostic.AdditionalLocations is [var attribute, ..] ? attribute : null;

    protected override IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        if (node is not AttributeSyntax { ArgumentList: { Arguments.Count: > 0 } list })
        {
            yield break;
        }

        foreach (string suggestion in SuggestionsOf(diagnostic))
        {
            if (Widening.IsProperty(suggestion))
            {
                AttributeArgumentSyntax? present = list.Arguments.FirstOrDefault(argument =>
                    argument.NameEquals?.Name.Identifier.ValueText == suggestion
                );
                TextChange change = present is null
                    ? Edits.Insert(list.Arguments.Span.End, $", {suggestion} = true")
                    : new(present.Expression.Span, "true");
                yield return new($"Set {suggestion} = true", suggestion, [change]);
            }
            else if (
                node.Parent?.Parent is MethodDeclarationSyntax method
                && model.Compilation.GetTypeByMetadataName("TransseriesDsl." + suggestion) is { } type
            )
            {
                // In a list of solutions only the element changes.
                TypeSyntax returned =
                    method.ReturnType.DescendantNodesAndSelf().OfType<TypeArgumentListSyntax>().FirstOrDefault()?.Arguments[0] ?? method.ReturnType;
                yield return new($"Return {suggestion}", suggestion, [new(returned.Span, type.ToMinimalDisplayString(model, returned.SpanStart))]);
            }
        }
    }
}
