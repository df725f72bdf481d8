using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Tests.Docs;

namespace TransseriesDsl.Generator.Tests.Layout;

/// <summary>The rules that keep the source readable, checked on the source itself.</summary>
public class StructureTests
{
    private const string ImplicitUsings =
        "global using System; global using System.IO; global using System.Linq; global using System.Collections.Generic;"
        + "global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string[] Projects = ["Runtime", "Engine", "Generator"];
    private static readonly Dictionary<string, SyntaxTree[]> Sources = Projects.ToDictionary(project => project, Parse);

    [Theory]
    [InlineData("Runtime")]
    [InlineData("Engine")]
    [InlineData("Generator")]
    public void Folders_depend_one_way(string project)
    {
        Dictionary<(string From, string To), string> arrows = Arrows(project, Sources[project]);
        string[] cycles = Cycles(arrows);

        Assert.NotEmpty(arrows);
        Assert.True(cycles.Length == 0, string.Join("\n", cycles));
    }

    [Fact]
    public void A_cycle_is_found_through_any_number_of_folders()
    {
        SyntaxTree[] files =
        [
            CSharpSyntaxTree.ParseText("class A { B? Next; }", path: "First/A.cs"),
            CSharpSyntaxTree.ParseText("class B { object Next() => new C(); }", path: "Second/Inner/B.cs"),
            CSharpSyntaxTree.ParseText("class C { A? Next; int D; int Twice() => 2 * D; }", path: "Third/C.cs"),
            CSharpSyntaxTree.ParseText("class D : A { }", path: "Fourth/D.cs"),
        ];

        Assert.Equal(["First/A.cs names B", "Second/Inner/B.cs names C", "Third/C.cs names A"], Cycles(Arrows("Sample", files)));
    }

    [Fact]
    public void No_two_types_share_a_name()
    {
        string[] repeated =
        [
            .. Sources
                .Values.SelectMany(files => files.SelectMany(TopLevelTypes))
                .GroupBy(type => type.Name, type => type.Namespace)
                .Where(homes => homes.Distinct().Count() > 1)
                .Select(homes => $"{homes.Key}: {string.Join(", ", homes.Distinct())}"),
        ];

        Assert.True(repeated.Length == 0, string.Join("\n", repeated));
    }

    /// <summary>The files of a project, with paths that start at its folders.</summary>
    private static SyntaxTree[] Parse(string project)
    {
        string root = Path.Combine(Page.Root, "src", project);
        var options = new CSharpParseOptions(LanguageVersion.Preview, preprocessorSymbols: ["NET", "NET8_0_OR_GREATER"]);
        return
        [
            .. Directory
                .GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(root, file).Replace('\\', '/'))
                .Where(file => Folder(file) is not ("bin" or "obj"))
                .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, file)), options, file)),
        ];
    }

    private static string Folder(string path) => path.Split('/') is [var folder, _, ..] ? folder : "";

    // The forwards for the first release add members to types that are at home elsewhere.
    private static string HomeOf(INamedTypeSymbol type) =>
        type.Locations.Select(part => Folder(part.SourceTree!.FilePath)).MinBy(home => home == "Version1")!;

    private static IEnumerable<(string Name, string Namespace)> TopLevelTypes(SyntaxTree file) =>
        from node in file.GetRoot().DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
        let name = (node as BaseTypeDeclarationSyntax)?.Identifier ?? (node as DelegateDeclarationSyntax)?.Identifier
        where name is not null
        select (name.Value.ValueText, (node.Parent as BaseNamespaceDeclarationSyntax)?.Name.ToString() ?? "");

    /// <summary>For each two folders of which the first names a type of the second, one place where it does.</summary>
    private static Dictionary<(string From, string To), string> Arrows(string project, SyntaxTree[] files)
    {
        // The other projects are left out: their types make no arrows, and a name that binds to nothing is none.
        SyntaxTree usings = CSharpSyntaxTree.ParseText(ImplicitUsings, (CSharpParseOptions)files[0].Options);
        var compilation = CSharpCompilation.Create(project, [usings, .. files], Basic.Reference.Assemblies.Net100.References.All);
        ILookup<string, string> homes = files
            .SelectMany(file => TopLevelTypes(file).Select(type => (type.Name, Folder: Folder(file.FilePath))))
            .ToLookup(type => type.Name, type => type.Folder);
        Dictionary<(string, string), string> arrows = [];
        foreach (SyntaxTree file in files)
        {
            string from = Folder(file.FilePath);
            SemanticModel model = compilation.GetSemanticModel(file);
            foreach (SimpleNameSyntax name in file.GetRoot().DescendantNodes(node => node is not UsingDirectiveSyntax).OfType<SimpleNameSyntax>())
            {
                // Binding is what takes time, so only a name that could make a new arrow is bound.
                if (
                    homes[name.Identifier.ValueText].Any(to => to != from && !arrows.ContainsKey((from, to)))
                    && model.GetSymbolInfo(name).Symbol is INamedTypeSymbol { ContainingType: null } type
                    && type.Locations.All(home => home.IsInSource && Folder(home.SourceTree.FilePath) != from)
                )
                {
                    arrows.TryAdd((from, HomeOf(type)), $"{file.FilePath} names {type.Name}");
                }
            }
        }

        return arrows;
    }

    /// <summary>The arrows that are left once those that start or end a path are taken away, again and again.</summary>
    private static string[] Cycles(Dictionary<(string From, string To), string> arrows)
    {
        List<(string From, string To)> left = [.. arrows.Keys];
        for (int before = -1; before != left.Count;)
        {
            before = left.Count;
            left = left.FindAll(arrow => left.Exists(next => next.From == arrow.To) && left.Exists(last => last.To == arrow.From));
        }

        return [.. left.Select(arrow => arrows[arrow]).Order(StringComparer.Ordinal)];
    }
}
