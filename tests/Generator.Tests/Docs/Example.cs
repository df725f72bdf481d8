using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Tests.Docs;

namespace TransseriesDsl.Generator.Tests.Docs;

/// <summary>
/// A fenced <c>csharp</c> block of a page. Words after the language mark it: <c>fragment</c> if it is not to be
/// compiled, or the ids of the diagnostics that it must get.
/// </summary>
internal sealed record Example(int Line, string[] Marks, string Code)
{
    private enum Place
    {
        File,
        Class,
        Method,
    }

    public static List<Example> In(string page) => [.. Page.Blocks(page, "csharp").Select(block => new Example(block.Line, block.Marks, block.Code))];

    /// <summary>
    /// A whole file: loose members go into a class <c>Formulas</c>, and loose statements into a method of it. What the
    /// earlier examples declare is there too, unless a later one declares it again.
    /// </summary>
    public string Program(IEnumerable<Example> earlier)
    {
        CompilationUnitSyntax[] units = [.. earlier.Append(this).Select(example => SyntaxFactory.ParseCompilationUnit(example.Code))];
        MemberDeclarationSyntax[] own = [.. Parts(units[^1])];
        IEnumerable<MemberDeclarationSyntax> inherited = units[..^1]
            .SelectMany(Parts)
            .Where(part => NameOf(part) is { } name && !own.Any(other => NameOf(other) == name))
            .GroupBy(NameOf, (_, parts) => parts.Last());
        ILookup<Place, string> text = inherited.Concat(own).ToLookup(PlaceOf, part => part.ToFullString());
        string[] spaces =
        [
            "System",
            "System.Collections.Generic",
            "System.Linq",
            "System.Numerics",
            "System.Threading",
            "PeterO.Numbers",
            "TransseriesDsl",
        ];
        IEnumerable<string> usings = spaces
            .Select(space => $"using {space};")
            .Union(units.SelectMany(unit => unit.Usings).Select(directive => directive.ToString()));

        // An example may name a value only to show it.
        return $"#pragma warning disable CS0168, CS0219, CS8321, CS1587\n{string.Join("\n", usings)}\n{string.Concat(text[Place.File])}\n"
            + $"public static partial class Formulas\n{{\n{string.Concat(text[Place.Class])}\n"
            + $"static void Example(Action<int, Func<object?>> show)\n{{\n{string.Concat(text[Place.Method])}\n}}\n}}\n";
    }

    private static IEnumerable<MemberDeclarationSyntax> Parts(CompilationUnitSyntax unit) =>
        unit.Members.SelectMany(member => member is ClassDeclarationSyntax { Identifier.Text: "Formulas" } type ? type.Members : [member]);

    private static Place PlaceOf(MemberDeclarationSyntax member) =>
        member switch
        {
            BaseTypeDeclarationSyntax or BaseNamespaceDeclarationSyntax when member.Parent is CompilationUnitSyntax => Place.File,
            GlobalStatementSyntax
            {
                Statement: LocalFunctionStatementSyntax { Modifiers.Count: > 0 } or LocalDeclarationStatementSyntax { Modifiers.Count: > 0 }
            } => Place.Class,
            GlobalStatementSyntax => Place.Method,
            _ => Place.Class,
        };

    private static string? NameOf(MemberDeclarationSyntax member) =>
        ((member as GlobalStatementSyntax)?.Statement ?? (SyntaxNode)member) switch
        {
            BaseTypeDeclarationSyntax type => type.Identifier.Text,
            MethodDeclarationSyntax method => method.Identifier.Text + method.ParameterList,
            LocalFunctionStatementSyntax method => method.Identifier.Text + method.ParameterList,
            FieldDeclarationSyntax field => field.Declaration.Variables[0].Identifier.Text,
            LocalDeclarationStatementSyntax local => local.Declaration.Variables[0].Identifier.Text,
            _ => null,
        };
}
