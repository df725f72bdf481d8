using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Output;
using TransseriesDsl.Generator.Reading;

namespace TransseriesDsl.CodeFixes;

/// <summary>Turns a method that cancels into a generated evaluator. Its body stays beside it, as the formula.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class EvaluatorFix() : TextFix(ProblemId.Cancellation)
{
    protected override IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model)
    {
        if (
            SuggestionsOf(diagnostic) is not [var at]
            || node.FirstAncestorOrSelf<MethodDeclarationSyntax>() is not { } method
            || !Edits.CanOpenTypes(method)
            || model.GetDeclaredSymbol(method) is not { } symbol
            || model.Compilation.GetTypeByMetadataName(Attributes.Expansion) is not { } attributeType
        )
        {
            return [];
        }

        SourceText text = model.SyntaxTree.GetText();
        TextLine line = text.Lines.GetLineFromPosition(method.SpanStart);
        string lineBreak = line.EndIncludingLineBreak > line.End ? text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak)) : "\n";
        string newLine = lineBreak + new string([.. line.ToString().TakeWhile(char.IsWhiteSpace)]);

        // Overloads get different names, since a formula names a method without its types.
        bool isSecond = symbol.ReturnType.SpecialType == SpecialType.System_Single && symbol.ContainingType.GetMembers(symbol.Name).Length > 1;
        string formula = Identifiers.Fresh(symbol.Name + (isSecond ? "SingleFormula" : "Formula"), name =>
            !model.LookupSymbols(method.SpanStart, name: name).IsEmpty
        );
        string attribute = attributeType.ToMinimalDisplayString(model, method.SpanStart);
        attribute = attribute.Remove(attribute.Length - nameof(Attribute).Length);

        TextChange modifiers = Edits.MakeStaticPartial(method);
        ParameterSyntax parameter = method.ParameterList.Parameters[0];
        TextChange[] changes =
        [
            .. Edits.OpenTypes(method),
            new(modifiers.Span, $"[{attribute}(nameof({formula}){(at == "inf" ? "" : $", At = \"{at}\"")})]{newLine}{modifiers.NewText}"),
            Edits.Insert(
                Edits.Tail(method).Start,
                $";{lineBreak}{newLine}private static {method.ReturnType} {formula}({parameter.Type} {parameter.Identifier})"
            ),
        ];
        return [new("Generate an accurate evaluator from this method", "Evaluator", changes)];
    }
}
