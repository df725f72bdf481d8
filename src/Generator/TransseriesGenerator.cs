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
[Generator(LanguageNames.CSharp)]
internal sealed class TransseriesGenerator(bool reportsDiagnostics) : IIncrementalGenerator
{
    public const string ReadStep = "Read";
    public const string PlanStep = "Plan";
    public const string WriteStep = "Write";

    public TransseriesGenerator()
        : this(Settings.IsCommandLineBuild) { }

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        // Every step holds a reference type, which shares Roslyn's precompiled generic code: a value type costs each build its compilation.
        IncrementalValueProvider<Settings> settings = context.AnalyzerConfigOptionsProvider.Select(static (options, _) => Settings.Read(options));
        if (reportsDiagnostics)
        {
            // This output comes first: it plans on all cores, and the steps below find their plans in the cache.
            RegisterDiagnostics(context, settings);
        }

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

    // A command-line build runs once, so this branch may hold symbols.
    private static void RegisterDiagnostics(IncrementalGeneratorInitializationContext context, IncrementalValueProvider<Settings> settings)
    {
        IncrementalValueProvider<Site[]> Sites(string attribute) =>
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

        IncrementalValueProvider<Site[]> sites = Join(Join(Sites(Attributes.Expansion), Sites(Attributes.Equation)), Sites(Attributes.Prove));
        context.RegisterSourceOutput(sites.Combine(settings), static (output, pair) =>
        {
            if (pair.Left.Length > 0)
            {
                Inspector.Diagnose(pair.Left, pair.Right, output.CancellationToken).ForEach(output.ReportDiagnostic);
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
        return new(ShapeReader.HintName(method), shape, Subject.Read(site, cancellation).Request);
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
            defect = Problem.Defect(exception);
        }

        return new(hintName, GeneratedFile.WriteThrowing(shape), defect);
    }

    private sealed record MarkedMethod(string HintName, MethodShape Shape, Request? Request);

    private sealed record Planned(MarkedMethod MarkedMethod, Plan? Plan);

    private sealed record SourceFile(string HintName, string Text, Problem? Defect);
}
