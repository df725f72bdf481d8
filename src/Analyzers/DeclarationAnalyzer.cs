using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.Analyzers;

/// <summary>Shows the mistakes in declarations and claims while they are typed.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        Descriptors.All.Except([Descriptors.Of(ProblemId.Cancellation)]).ToImmutableArray();

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // A method counts as generated code as soon as its other half is.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        if (!Settings.IsCommandLineBuild)
        {
            context.RegisterCompilationStartAction(Start);
        }
    }

    // A mistake can lie in a constant or a body far from its attribute, and an editor shows only what is reported
    // while that file is analysed. So the diagnostics are found once a compilation and handed out by file.
    private static void Start(CompilationStartAnalysisContext start)
    {
        object gate = new();
        ILookup<SyntaxTree?, Diagnostic>? byFile = null;
        start.RegisterSemanticModelAction(file =>
        {
            lock (gate)
            {
                byFile ??= Inspector
                    .Diagnose(SiteFinder.Find(file.SemanticModel.Compilation, file.CancellationToken), Settings.Read(file.Options.AnalyzerConfigOptionsProvider), file.CancellationToken)
                    .ToLookup(diagnostic => diagnostic.Location.SourceTree);
            }

            foreach (Diagnostic diagnostic in byFile[file.SemanticModel.SyntaxTree])
            {
                file.ReportDiagnostic(diagnostic);
            }
        });
    }
}
