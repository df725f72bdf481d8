using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Generator;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.Analyzers;

/// <summary>Shows the mistakes in declarations and claims while they are typed.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    // The compiler always runs the generator first, so a second search there could only cost time.
    private static readonly bool IsCompiler = Assembly.GetEntryAssembly()?.GetName().Name is "csc" or "VBCSCompiler";

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        Descriptors.All.Except([Descriptors.Of(ProblemId.Cancellation)]).ToImmutableArray();

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // A method counts as generated code as soon as its other half is.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        if (!IsCompiler)
        {
            context.RegisterCompilationStartAction(Start);
        }
    }

    // A mistake can lie in a constant or a body far from its attribute, and an editor shows only what is reported
    // while that file is analysed. So the diagnostics are found once a compilation and handed out by file.
    private static void Start(CompilationStartAnalysisContext start)
    {
        if (start.Compilation.SyntaxTrees.Any(tree => tree.FilePath.EndsWith(TransseriesGenerator.ReportedFile, StringComparison.Ordinal)))
        {
            return;
        }

        var once = new BoundedCache<Compilation, ILookup<SyntaxTree?, Diagnostic>>(1);
        start.RegisterSemanticModelAction(file =>
        {
            CancellationToken cancellation = file.CancellationToken;
            ILookup<SyntaxTree?, Diagnostic> byFile = once.Get(
                start.Compilation,
                () =>
                    Inspector
                        .Diagnose(
                            SiteFinder.Find(start.Compilation, cancellation),
                            Settings.Read(file.Options.AnalyzerConfigOptionsProvider),
                            cancellation
                        )
                        .ToLookup(diagnostic => diagnostic.Location.SourceTree),
                cancellation
            );
            foreach (Diagnostic diagnostic in byFile[file.SemanticModel.SyntaxTree])
            {
                file.ReportDiagnostic(diagnostic);
            }
        });
    }
}
