using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PeterO.Numbers;

namespace TransseriesDsl.Generator.Tests.Support;

/// <summary>A consumer's compilation, with every compiler warning on.</summary>
internal static class TestCompilation
{
    public static IReadOnlyList<MetadataReference> References { get; } =
    [
        .. Net100.References.All,
        MetadataReference.CreateFromFile(typeof(ExpansionAttribute).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(Polyzetas.Polyzeta).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(EDecimal).Assembly.Location),
    ];

    /// <summary>Every compilation derives from this one, and so shares its bound references.</summary>
    public static CSharpCompilation Empty { get; } =
        CSharpCompilation.Create(
            "Consumer",
            [],
            References,
            new(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: OptimizationLevel.Release,
                warningLevel: 9999,
                nullableContextOptions: NullableContextOptions.Enable,
                specificDiagnosticOptions:
                [
                    new("CS1591", ReportDiagnostic.Suppress),
                    new("CS1701", ReportDiagnostic.Suppress),
                    new("CS1702", ReportDiagnostic.Suppress),
                ]
            )
        );

    /// <summary>Puts members in a static partial class <c>Formulas</c>, with the usual namespaces in scope.</summary>
    public static string InClass(string members) =>
        "using System;\nusing System.Collections.Generic;\nusing System.Linq;\nusing PeterO.Numbers;\nusing TransseriesDsl;\n\n"
            + $"public static partial class Formulas\n{{\n{members}\n}}\n";

    public static CSharpCompilation Create(IEnumerable<string> sources, bool portable = false)
    {
        var parsing = new CSharpParseOptions(
            portable ? LanguageVersion.CSharp9 : LanguageVersion.Latest,
            DocumentationMode.Diagnose,
            preprocessorSymbols: portable ? ["NETSTANDARD2_0"] : ["NET", "NET8_0_OR_GREATER", "NET9_0_OR_GREATER", "NET10_0_OR_GREATER"]
        );
        return Empty.AddSyntaxTrees(sources.Select((source, i) => CSharpSyntaxTree.ParseText(source, parsing, $"File{i}.cs")));
    }
}
