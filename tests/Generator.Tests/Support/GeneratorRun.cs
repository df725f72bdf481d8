using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Analyzers;

namespace TransseriesDsl.Generator.Tests.Support;

/// <summary>One pass of the generator and the analyzers over a compilation.</summary>
/// <param name="Driver">The driver afterwards, with its steps tracked.</param>
/// <param name="Output">The compilation with the generated files.</param>
/// <param name="Diagnostics">What the generator, the analyzers and the compiler say, without hidden diagnostics.</param>
internal sealed record GeneratorRun(GeneratorDriver Driver, Compilation Output, IReadOnlyList<Diagnostic> Diagnostics)
{
    public string GeneratedCode => string.Join("\n", Driver.GetRunResult().GeneratedTrees);

    /// <summary>Runs as an editor does or, with <paramref name="commandLine"/>, as the compiler does when it skips analyzers.</summary>
    public static GeneratorRun Of(CSharpCompilation input, bool commandLine = false, string? workLimit = null, bool hints = false)
    {
        var options = new BuildProperties(workLimit);
        GeneratorDriver driver = CSharpGeneratorDriver
            .Create(
                [new TransseriesGenerator(commandLine).AsSourceGenerator()],
                parseOptions: (CSharpParseOptions)input.SyntaxTrees[0].Options,
                optionsProvider: options,
                driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)
            )
            .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> generated);
        ImmutableArray<DiagnosticAnalyzer> analyzers = hints ? [new DeclarationAnalyzer(), new CancellationAnalyzer()] : [new DeclarationAnalyzer()];
        ImmutableArray<Diagnostic> rest = commandLine
            ? output.GetDiagnostics()
            : Task.Run(() => output.WithAnalyzers(analyzers, new AnalyzerOptions([], options)).GetAllDiagnosticsAsync()).Result;
        return new(driver, output, [.. generated.Concat(rest).Where(diagnostic => diagnostic.Severity != DiagnosticSeverity.Hidden)]);
    }

    /// <summary>A diagnostic with its line of source, which may be generated.</summary>
    public static string Describe(Diagnostic diagnostic) =>
        $"{diagnostic}\n    {diagnostic.Location.SourceTree?.GetText().Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start).ToString().Trim()}";

    private sealed class BuildProperties(string? workLimit) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Values(workLimit);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Values(string? workLimit) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
            (value = key == "build_property.TransseriesWorkLimit" ? workLimit : null) is not null;
    }
}
