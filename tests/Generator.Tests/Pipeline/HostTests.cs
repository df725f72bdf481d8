using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Analyzers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Pipeline;

/// <summary>Whatever runs the generator, or the generated code, is told of a mistake exactly once.</summary>
public class HostTests
{
    private static readonly string Mistakes = TestCompilation.InClass(
        """[Prove("x < 1")] [Expansion("log(-x)")] public static partial Transseries F();"""
    );

    [Fact]
    public async Task A_bare_driver_reports_and_the_analyzer_does_not_repeat_it()
    {
        CSharpCompilation input = TestCompilation.Create([Mistakes]);
        CSharpGeneratorDriver
            .Create([new TransseriesGenerator().AsSourceGenerator()], parseOptions: (CSharpParseOptions)input.SyntaxTrees[0].Options)
            .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> reported);

        Assert.Equal(["TSD2004", "TSD3003"], Ids(reported));
        Assert.Empty(await AnalyzeAsync(output));
    }

    [Fact]
    public void Planning_early_changes_no_output()
    {
        CSharpCompilation input = TestCompilation.Create([Mistakes.Replace("log(-x)", "atan(3/x)/(7 + x)", StringComparison.Ordinal)]);
        GeneratorDriverRunResult result = CSharpGeneratorDriver
            .Create(
                [new EarlyPlanner().AsSourceGenerator(), new TransseriesGenerator().AsSourceGenerator()],
                parseOptions: (CSharpParseOptions)input.SyntaxTrees[0].Options
            )
            .RunGenerators(input)
            .GetRunResult();

        Assert.Empty(result.Results[0].GeneratedSources);
        Assert.Equal(["TSD3003"], Ids(result.Diagnostics));
        Assert.Equal(GeneratorRun.Of(input, commandLine: true).GeneratedCode, string.Join("\n", result.GeneratedTrees));
    }

    [Fact]
    public async Task In_a_workspace_the_analyzer_reports()
    {
        using var workspace = new AdhocWorkspace();
        Project project = workspace
            .AddProject("Consumer", LanguageNames.CSharp)
            .WithCompilationOptions(TestCompilation.Empty.Options)
            .WithMetadataReferences(TestCompilation.References)
            .AddAnalyzerReference(new GeneratorReference())
            .AddDocument("File.cs", Mistakes)
            .Project;

        Assert.Single(await project.GetSourceGeneratedDocumentsAsync());
        Assert.Equal(["TSD2004", "TSD3003"], Ids(await AnalyzeAsync((await project.GetCompilationAsync())!)));
    }

    [Fact]
    public void A_consumer_may_be_CLS_compliant() =>
        Markup.Check(
            """
            using TransseriesDsl;
            [assembly: System.CLSCompliant(true)]
            public static partial class Formulas
            {
                [Expansion("x")] public static partial Transseries F();
                [Expansion("x", At = "0")] public static partial PowerSeries<Rational> G();
                public static TransseriesDsl.Polyzetas.Word H() => default;
            }
            """
        );

    [Fact]
    public void A_deep_series_is_read_on_a_full_stack_or_refused_until_there_is_room()
    {
        string nested = string.Concat(Enumerable.Repeat("sin(", 120)) + "x" + new string(')', 120);
        Transseries series = GeneratedProgram
            .OfMembers($"""[Expansion("{nested}", At = "0")] public static partial Transseries F();""")
            .Call<Transseries>("F");

        Assert.Equal("-20*x^3", OnFullStack(() => series.Terms.ElementAt(1).ToString()).Result);
    }

    [Fact]
    public void The_general_expander_takes_a_full_stack_as_a_limit()
    {
        var field = new CompilerServices.Field(new Work(long.MaxValue, default), "x");
        string Nest()
        {
            field.Enter(steps: 1);
            field.Leave();
            return "entered";
        }

        Assert.True(OnFullStack(() => field.Run(Nest)) is ("entered", > 0));
    }

    /// <summary>Fills the stack, and tries at each step on the way back until there is a result.</summary>
    private static (string? Result, int Refusals) OnFullStack(Func<string> read)
    {
        Span<byte> ballast = stackalloc byte[8192];
        ballast.Clear();
        (string? found, int refusals) = RuntimeHelpers.TryEnsureSufficientExecutionStack() ? OnFullStack(read) : default;
        try
        {
            return (found ?? read(), refusals);
        }
        catch (TransseriesException)
        {
            return (null, refusals + 1);
        }
    }

    private static string[] Ids(IEnumerable<Diagnostic> diagnostics) => [.. diagnostics.Select(found => found.Id).Order(StringComparer.Ordinal)];

    private static Task<ImmutableArray<Diagnostic>> AnalyzeAsync(Compilation compilation) =>
        compilation.WithAnalyzers([new DeclarationAnalyzer()]).GetAnalyzerDiagnosticsAsync();

    private sealed class GeneratorReference : AnalyzerReference
    {
        private readonly ImmutableArray<ISourceGenerator> generators = [new TransseriesGenerator().AsSourceGenerator()];

        public override string? FullPath => null;

        public override object Id => this;

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

        public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => generators;
    }
}
