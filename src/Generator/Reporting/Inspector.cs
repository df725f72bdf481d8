using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Generator.Reading;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>Finds the diagnostics of a compilation's declarations.</summary>
internal static class Inspector
{
    public static List<Diagnostic> Diagnose(IReadOnlyList<Site> sites, long? workLimit, CancellationToken cancellation)
    {
        Subject[] subjects = [.. sites.Select(site => Subject.Read(site, cancellation))];
        var problems = new EquatableArray<Problem>[subjects.Length];
        Parallel.For(0, subjects.Length, new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = 2 }, i =>
            problems[i] = subjects[i].Request is { } request ? Planner.Plan(request with { WorkLimit = workLimit ?? Work.DefaultLimit }, cancellation).Problems : default);
        return
        [
            .. subjects.SelectMany((subject, i) => subject.Misuse is { } misuse
                ? [Descriptors.Create(ProblemId.BadMethod, misuse.Message, misuse.Location)]
                : problems[i].Select(problem => Descriptors.Create(problem.Id, problem.Message, subject.Site.Syntax.GetLocation()))),
        ];
    }
}
