using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Output;
using TransseriesDsl.Generator.Reading;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.Generator;

/// <summary>Implements the partial methods that carry <c>[Expansion]</c> or <c>[Equation]</c>.</summary>
/// <param name="reportsDiagnostics">Whether to report mistakes or leave them to the analyzer; null to go by the host.</param>
[Generator(LanguageNames.CSharp)]
internal sealed class TransseriesGenerator(bool? reportsDiagnostics) : IIncrementalGenerator
{
    public const string ReadStep = "Read";
    public const string PlanStep = "Plan";
    public const string WriteStep = "Write";

    /// <summary>The file whose presence tells the analyzer that the generator has reported the compilation's mistakes.</summary>
    public const string ReportedFile = "TransseriesDsl.Reported.g.cs";

    public TransseriesGenerator()
        : this(null) { }

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        // Every step holds a reference type, which shares Roslyn's precompiled generic code: a value type costs each build its compilation.
        IncrementalValueProvider<Settings> settings = SettingsOf(context);

        // This output comes first: it plans on all cores, and the steps below find their plans in the cache.
        RegisterDiagnostics(context);
        RegisterSources(context, Attributes.Expansion, settings);
        RegisterSources(context, Attributes.Equation, settings);
    }

    // Reading runs after every edit and only copies comparable values; planning and writing run when those change.
    private static void RegisterSources(
        IncrementalGeneratorInitializationContext context,
        string attribute,
        IncrementalValueProvider<Settings> settings
    )
    {
        IncrementalValuesProvider<SourceFile> files = context
            .SyntaxProvider.ForAttributeWithMetadataName(attribute, static (node, _) => node is MethodDeclarationSyntax, Read)
            .Where(static target => target is not null)
            .WithTrackingName(ReadStep)
            .Combine(settings)
            .Select(static (pair, cancellation) => Plan(pair.Left!, pair.Right, cancellation))
            .WithTrackingName(PlanStep)
            .Select(static (planned, _) => Write(planned))
            .WithTrackingName(WriteStep);
        context.RegisterSourceOutput(files, static (output, file) =>
        {
            output.AddSource(file.HintName, file.Text);
            if (file.Defect is { } defect)
            {
                output.ReportDiagnostic(Descriptors.Create(defect.Id, $"{file.HintName}: {defect.Message}", Location.None));
            }
        });
    }

    /// <summary>All attributes of a compilation. They hold symbols, so whatever takes them runs after every edit.</summary>
    public static IncrementalValueProvider<(Site[] Left, Settings Right)> Sites(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<Site[]> Of(string attribute) =>
            context
                .SyntaxProvider.ForAttributeWithMetadataName(
                    attribute,
                    static (_, _) => true,
                    static (found, _) => found.Attributes.Select(data => new Site(found.TargetSymbol, data, found.SemanticModel.Compilation))
                )
                .Collect()
                .Select(static (all, _) => all.IsEmpty ? [] : all.SelectMany(sites => sites).ToArray());

        static IncrementalValueProvider<Site[]> Join(IncrementalValueProvider<Site[]> left, IncrementalValueProvider<Site[]> right) =>
            left.Combine(right).Select(static (both, _) => both.Left.Concat(both.Right).ToArray());

        return Join(Join(Of(Attributes.Expansion), Of(Attributes.Equation)), Of(Attributes.Prove)).Combine(SettingsOf(context));
    }

    private static IncrementalValueProvider<Settings> SettingsOf(IncrementalGeneratorInitializationContext context) =>
        context.AnalyzerConfigOptionsProvider.Select(static (options, _) => Settings.Read(options));

    // In an editor this ends at once: that may run generators only on saving, and offers fixes for analyzers.
    // Any other host may skip analyzers, as the compiler does after an error.
    private void RegisterDiagnostics(IncrementalGeneratorInitializationContext context)
    {
        context.RegisterSourceOutput(Sites(context), (output, pair) =>
        {
            if (pair.Left.Length == 0 || !(reportsDiagnostics ?? !pair.Right.IsWorkspace))
            {
                return;
            }

            List<Diagnostic> diagnostics = Inspector.Diagnose(pair.Left, pair.Right, output.CancellationToken);
            diagnostics.ForEach(output.ReportDiagnostic);
            if (diagnostics.Count > 0)
            {
                output.AddSource(ReportedFile, "// <auto-generated/>\n// Keeps the analyzer from repeating the diagnostics.\n");
            }
        });
    }

    private static MarkedMethod? Read(GeneratorAttributeSyntaxContext found, CancellationToken cancellation)
    {
        var site = new Site(found.TargetSymbol, found.Attributes[0], found.SemanticModel.Compilation);
        if (
            site.Target is not IMethodSymbol method
            || Attributes.Defining(method) != site.Attribute
            || PartialMethods.WhyClosed(site) is not null
            || ShapeReader.IsRepeated(method)
        )
        {
            return null;
        }

        MethodShape shape = ShapeReader.Read(method, (MethodDeclarationSyntax)found.TargetNode, cancellation);
        var subject = Subject.Read(site, cancellation);
        EquatableArray<string> usable = UsableNames.In(method.ContainingType, site.Compilation);
        return new(ShapeReader.HintName(method), shape with { Guard = subject.Guard, UsableNames = usable }, subject.Request);
    }

    private static Planned Plan(MarkedMethod target, Settings settings, CancellationToken cancellation) =>
        new(target, target.Request is null ? null : Planner.Plan(settings.Apply(target.Request), cancellation).Plan);

    private static SourceFile Write(Planned planned)
    {
        (string hintName, MethodShape shape, Request? request) = planned.MarkedMethod;
        Problem? defect = null;
        try
        {
            if (planned.Plan is not null)
            {
                return new(hintName, GeneratedFile.Write(shape, request!.Subject, planned.Plan), null);
            }
        }
        catch (Exception exception)
        {
            defect = Problem.Of(exception);
        }

        return new(hintName, GeneratedFile.WriteThrowing(shape), defect);
    }

    private sealed record MarkedMethod(string HintName, MethodShape Shape, Request? Request);

    private sealed record Planned(MarkedMethod MarkedMethod, Plan? Plan);

    private sealed record SourceFile(string HintName, string Text, Problem? Defect);
}
