using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine;
using TransseriesDsl.Generator;
using TransseriesDsl.Generator.Reading;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.Analyzers;

/// <summary>
/// A generator that writes nothing, and starts to plan in the background. A compiler runs its generators one after the other on one core,
/// and those of the SDK take about a second in a new process. This one comes before them and the package puts
/// <see cref="TransseriesGenerator"/> last, which then finds most plans in the cache. No output depends on that order.
/// </summary>
[Generator(LanguageNames.CSharp)]
internal sealed class EarlyPlanner : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context) =>
        context.RegisterImplementationSourceOutput(TransseriesGenerator.Sites(context), static (output, found) =>
        {
            if (found.Left.Length > 0 && !found.Right.IsWorkspace && Planner.Cores > 1)
            {
                _ = Start(found.Left, found.Right, output.CancellationToken);
            }
        });

    /// <summary>It leaves one core to the compiler.</summary>
    private static Task Start(Site[] sites, Settings settings, CancellationToken cancellation) =>
        Task.Run(
            () =>
            {
                try
                {
                    _ = Inspector.Plan(sites.Select(site => Subject.Read(site, cancellation)), settings, coresLeft: 1, cancellation);
                }
                catch (Exception)
                {
                    // The generator meets the same failure, and can report it.
                }
            },
            CancellationToken.None
        );
}
