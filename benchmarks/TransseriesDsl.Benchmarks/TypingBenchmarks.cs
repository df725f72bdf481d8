using BenchmarkDotNet.Attributes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Analyzers;
using TransseriesDsl.Generator;

namespace TransseriesDsl.Benchmarks;

/// <summary>What a keystroke costs in a project of 200 declarations, of which every tenth reads a C# body.</summary>
public class TypingBenchmarks
{
    private const int Files = 10;
    private const int DeclarationsInFile = 20;

    private CSharpCompilation project = null!;
    private GeneratorDriver driver = null!;
    private Compilation generated = null!;
    private int keystrokes;

    [GlobalSetup]
    public void Open()
    {
        string framework = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        string[] references =
        [
            typeof(object).Assembly.Location,
            Path.Combine(framework, "System.Runtime.dll"),
            typeof(Transseries).Assembly.Location,
        ];
        project = CSharpCompilation.Create(
            "Typing",
            Enumerable.Range(0, Files).Select(file => Parse(file)),
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary)
        );
        driver = CSharpGeneratorDriver.Create(new TransseriesGenerator()).RunGeneratorsAndUpdateCompilation(project, out generated, out _);
        if (driver.GetRunResult().GeneratedTrees.Length != Files * DeclarationsInFile || Analyzer().Result > 0)
        {
            throw new InvalidOperationException("The project does not build.");
        }
    }

    /// <summary>Includes the parsing of the edited file, which has declarations, and the compiler's binding of all attributes.</summary>
    [Benchmark]
    public GeneratorDriver Generator() => driver.RunGenerators(Edit(project));

    [Benchmark]
    public async Task<int> Analyzer()
    {
        Compilation edited = Edit(generated);
        SemanticModel file = edited.GetSemanticModel(edited.SyntaxTrees.First());
        return (
            await edited.WithAnalyzers([new DeclarationAnalyzer()]).GetAnalyzerSemanticDiagnosticsAsync(file, null, CancellationToken.None)
        ).Length;
    }

    private static string Declaration(int n) =>
        n % 10 == 0
            ? $"[Expansion(nameof(Plain{n}))] public static partial Transseries F{n}(); "
                + $"static double Plain{n}(double x) => System.Math.Sqrt(x * x + {n + 1}) - x;"
            : $"[Expansion(\"exp({n}/x + exp(-x)) - exp({n}/x)\")] public static partial Transseries F{n}();";

    private Compilation Edit(Compilation compilation) => compilation.ReplaceSyntaxTree(compilation.SyntaxTrees.First(), Parse(0));

    private SyntaxTree Parse(int file) =>
        CSharpSyntaxTree.ParseText(
            $$"""
            using TransseriesDsl;
            static partial class Formulas{{file}}
            {
                static int Unrelated() => {{keystrokes++}};
                {{string.Join("\n", Enumerable.Range(file * DeclarationsInFile, DeclarationsInFile).Select(Declaration))}}
            }
            """
        );
}
