using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Emit;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Generator.Reading;

/// <summary>Copies what the implementing half of a partial method must repeat, for any signature, right or wrong.</summary>
internal static class ShapeReader
{
    private const int LongestHint = 80;

    private static readonly SymbolDisplayFormat TypeFormat = SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
        SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
    );

    public static MethodShape Read(IMethodSymbol method, MethodDeclarationSyntax syntax, CancellationToken cancellation)
    {
        MethodSignature signature = SignatureReader.Read(method);
        IEnumerable<IParameterSymbol> arguments = signature.Extra is null ? signature.Values : signature.Values.Append(signature.Extra);
        var names = new MethodNames(ClassName(method), new(arguments.Select(parameter => Identifiers.Escape(parameter.Name))));
        return new(new(Scopes(method, syntax)), Header(method, syntax), names) { Documentation = Documentation(method, syntax, cancellation) };
    }

    /// <summary>
    /// A file name that depends on this method alone. The hash tells apart overloads, and names that differ only in
    /// case or in characters that a file name cannot hold.
    /// </summary>
    public static string HintName(IMethodSymbol method)
    {
        string readable = new([.. $"{method.ContainingType.Name}.{method.Name}".Take(LongestHint).Select(c => c < 128 ? c : '_')]);
        return $"{readable}.{Identifiers.Hash(method.Identity())}.g.cs";
    }

    /// <summary>Whether an earlier method has the same signature, as happens for a moment when one is copied.</summary>
    public static bool IsRepeated(IMethodSymbol method) =>
        method
            .ContainingType.GetMembers(method.Name)
            .TakeWhile(other => !SymbolEqualityComparer.Default.Equals(other, method))
            .OfType<IMethodSymbol>()
            .Any(other => other.Identity() == method.Identity());

    // C# reserves names with two underscores for tools, so the class hides no type that the user's code means.
    private static string ClassName(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        string name = "__" + method.Name;
        bool IsTaken(string candidate) =>
            !type.GetMembers(candidate).IsEmpty
            || type.Name == candidate
            || type.TypeParameters.Any(parameter => parameter.Name == candidate)
            || method.Parameters.Any(parameter => parameter.Name == candidate);
        bool isPlain = type.GetMembers(method.Name).Length == 1 && Identifiers.Fresh(name, IsTaken) == name;
        return isPlain ? name : Identifiers.Fresh($"{name}_{Identifiers.Hash(method.Identity())}", IsTaken);
    }

    private static List<string> Scopes(IMethodSymbol method, MethodDeclarationSyntax syntax)
    {
        List<string> scopes = [];
        foreach (TypeDeclarationSyntax type in syntax.Ancestors().OfType<TypeDeclarationSyntax>())
        {
            string safety = type.Modifiers.Any(SyntaxKind.UnsafeKeyword) ? "unsafe " : "";
            string keyword = type.IsKind(SyntaxKind.RecordStructDeclaration) ? "record struct" : type.Keyword.ValueText;
            scopes.Insert(0, $"{safety}partial {keyword} {Identifiers.Escape(type.Identifier.ValueText)}{TypeParameters(type.TypeParameterList)}");
        }

        List<string> spaces = [];
        for (INamespaceSymbol space = method.ContainingNamespace; !space.IsGlobalNamespace; space = space.ContainingNamespace)
        {
            spaces.Insert(0, Identifiers.Escape(space.Name));
        }

        return spaces.Count == 0 ? scopes : ["namespace " + string.Join(".", spaces), .. scopes];
    }

    private static string Header(IMethodSymbol method, MethodDeclarationSyntax syntax)
    {
        string reference =
            method.ReturnsByRefReadonly ? "ref readonly "
            : method.ReturnsByRef ? "ref "
            : "";
        IEnumerable<string> parameters = method.Parameters.Zip(syntax.ParameterList.Parameters, (parameter, written) =>
            $"{Modifiers(written.Modifiers)}{parameter.Type.ToDisplayString(TypeFormat)} {Identifiers.Escape(parameter.Name)}"
        );
        string list = string.Join(", ", method.IsVararg ? parameters.Append("__arglist") : parameters);
        return $"{Modifiers(syntax.Modifiers)}{reference}{method.ReturnType.ToDisplayString(TypeFormat)} "
            + $"{Identifiers.Escape(method.Name)}{TypeParameters(syntax.TypeParameterList)}({list}){Constraints(method)}";
    }

    private static string Modifiers(SyntaxTokenList modifiers) => string.Concat(modifiers.Select(modifier => modifier.ValueText + " "));

    private static string TypeParameters(TypeParameterListSyntax? list) =>
        list is null
            ? ""
            : "<"
                + string.Join(
                    ", ",
                    list.Parameters.Select(parameter =>
                        $"{parameter.VarianceKeyword.ValueText} {Identifiers.Escape(parameter.Identifier.ValueText)}".TrimStart()
                    )
                )
                + ">";

    private static string Constraints(IMethodSymbol method) =>
        !method.IsGenericMethod
            ? ""
            : string.Concat(
                method
                    .ToDisplayParts(TypeFormat.AddGenericsOptions(SymbolDisplayGenericsOptions.IncludeTypeConstraints))
                    .SkipWhile(part => part.Kind != SymbolDisplayPartKind.Keyword || part.ToString() != "where")
                    .Select((part, index) => index == 0 ? " " + part : part.ToString())
            );

    private static string Documentation(IMethodSymbol method, MethodDeclarationSyntax syntax, CancellationToken cancellation)
    {
        if (
            !syntax
                .GetLeadingTrivia()
                .Any(trivia => trivia.Kind() is SyntaxKind.SingleLineDocumentationCommentTrivia or SyntaxKind.MultiLineDocumentationCommentTrivia)
        )
        {
            return "";
        }

        // The first and last lines are the member element; a malformed comment has none.
        string[] lines = (method.GetDocumentationCommentXml(CultureInfo.InvariantCulture, false, cancellation) ?? "").Trim().Split('\n');
        return !lines[0].StartsWith("<member", StringComparison.Ordinal)
            ? ""
            : string.Join(
                "\n",
                lines
                    .Skip(1)
                    .Take(lines.Length - 2)
                    .Select(line => (line.StartsWith("    ", StringComparison.Ordinal) ? line.Remove(0, 4) : line).TrimEnd())
            );
    }
}
