using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace TransseriesDsl.CodeFixes;

/// <summary>The edits that several fixes need.</summary>
internal static class Edits
{
    public static TextChange Insert(int position, string text) => new(new TextSpan(position, 0), text);

    /// <summary>Whether modifiers can open the types around a method to generated code.</summary>
    public static bool CanOpenTypes(MemberDeclarationSyntax method) =>
        method.Parent is TypeDeclarationSyntax
        && !method.Ancestors().OfType<TypeDeclarationSyntax>().Any(type => type.Modifiers.Any(SyntaxKind.FileKeyword));

    public static IEnumerable<TextChange> OpenTypes(MemberDeclarationSyntax method) =>
        method
            .Ancestors()
            .OfType<TypeDeclarationSyntax>()
            .Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword))
            .Select(type => Insert(type.Keyword.SpanStart, "partial "));

    /// <summary>The method's modifiers with <c>static partial</c>, and the accessibility that a partial method with a result must state.</summary>
    public static TextChange MakeStaticPartial(MethodDeclarationSyntax method)
    {
        List<string> modifiers =
        [
            .. method
                .Modifiers.Select(modifier => modifier.Text)
                .Except(["partial", "extern", "abstract", "virtual", "override", "sealed", "readonly", "async"]),
        ];
        if (!method.Modifiers.Any(modifier => SyntaxFacts.IsAccessibilityModifier(modifier.Kind())))
        {
            modifiers.Insert(0, method.Parent is InterfaceDeclarationSyntax ? "public" : "private");
        }

        int start = method.Modifiers.Count > 0 ? method.Modifiers.Span.Start : method.ReturnType.SpanStart;
        return new(TextSpan.FromBounds(start, method.ReturnType.SpanStart), string.Join(" ", modifiers.Union(["static", "partial"])) + " ");
    }

    /// <summary>From the end of the signature to the end of the method: the body or the semicolon.</summary>
    public static TextSpan Tail(MethodDeclarationSyntax method) =>
        TextSpan.FromBounds((method.ConstraintClauses.LastOrDefault() ?? (SyntaxNode)method.ParameterList).Span.End, method.Span.End);
}
