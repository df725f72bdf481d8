using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Reading;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>Finds the diagnostics of a compilation's declarations, each mistake once.</summary>
internal sealed class Inspector
{
    /// <summary>The key of a diagnostic's texts for code fixes, one a line. Its additional location is the attribute.</summary>
    public const string Suggestions = "Suggestions";

    /// <summary>The key that marks a TSD1003 that modifiers would mend.</summary>
    public const string LacksModifiers = "LacksModifiers";

    private static readonly ImmutableDictionary<string, string?> NoProperties = ImmutableDictionary<string, string?>.Empty;

    private readonly List<Diagnostic> diagnostics = [];
    private readonly HashSet<(ProblemId, Location)> places = [];

    /// <summary>The message of each attribute's problems so far.</summary>
    private readonly Dictionary<(ProblemId, SyntaxNode), string> told = [];

    public static List<Diagnostic> Diagnose(IEnumerable<Site> sites, Settings settings, CancellationToken cancellation)
    {
        Subject[] subjects =
        [
            .. sites
                .OrderBy(site => site.Syntax.SyntaxTree.FilePath, StringComparer.Ordinal)
                .ThenBy(site => site.Syntax.SpanStart)
                .Select(site => Subject.Read(site, cancellation)),
        ];
        var inspector = new Inspector();
        if (settings.WorkLimit is null && subjects.Length > 0)
        {
            inspector.Add(
                ProblemId.BadProperty,
                "the MSBuild property TransseriesWorkLimit must be a positive whole number of steps",
                subjects[0].Site.Syntax.Name.GetLocation()
            );
        }

        if (settings.IsRuntimePrivate && subjects.FirstOrDefault(subject => subject.Request?.Subject.Signature > Signature.None) is { } first)
        {
            inspector.Add(
                ProblemId.PrivateRuntime,
                "generated code calls TransseriesDsl.Runtime, which PrivateAssets or ExcludeAssets on the package reference keeps from "
                    + "published programs and from projects that use this one; remove it, or write PrivateAssets=\"analyzers;build\"",
                first.Site.Syntax.Name.GetLocation()
            );
        }

        IReadOnlyList<Outcome> outcomes = Plan(subjects, settings, coresLeft: 0, cancellation);
        (Subject Subject, Problem Problem)[] problems =
        [
            .. subjects
                .Where(subject => subject.Request is not null)
                .SelectMany((subject, i) => outcomes[i].Problems.Select(problem => (subject, problem))),
        ];

        Array.ForEach(subjects, inspector.AddFromReading);

        // A declaration that is used speaks before those that use it, which have more siblings.
        foreach ((Subject subject, Problem problem) in problems.OrderBy(pair => pair.Subject.Siblings.Count))
        {
            inspector.AddFromEngine(subject, problem);
        }

        return inspector.diagnostics;
    }

    /// <summary>The outcomes of the subjects that have a request.</summary>
    public static IReadOnlyList<Outcome> Plan(IEnumerable<Subject> subjects, Settings settings, int coresLeft, CancellationToken cancellation) =>
        Planner.PlanAll([.. subjects.Select(subject => subject.Request).OfType<Request>().Select(settings.Apply)], cancellation, coresLeft);

    /// <summary>The engine knows only the methods that are spelt right, so it cannot suggest one that is not.</summary>
    private static Problem WithMethodNames(Subject subject, Problem problem)
    {
        if (problem is not { UnresolvedName: { Length: > 1 } unresolved, Suggestions.Count: 0, Span: { Owner: null, Part: Part.Text } })
        {
            return problem;
        }

        Declaration declaration = subject.Request!.Subject;
        IEnumerable<string> methods = subject
            .Site.Scope?.GetMembers()
            .OfType<IMethodSymbol>()
            .Where(method => method.IsStatic)
            .Select(method => method.Name)
            ?? [];
        string[] nearest = Spelling.Nearest(
            unresolved,
            methods.Where(name => name != declaration.Name || declaration.Kind == DeclarationKind.Claim)
        );
        return nearest.Length == 0
            ? problem
            : problem with
            {
                Advice = $"did you mean '{string.Join("' or '", nearest)}'?",
                Suggestions = nearest,
            };
    }

    private void AddFromReading(Subject subject)
    {
        if (subject.Misuse is { } misuse)
        {
            Add(ProblemId.BadMethod, misuse.Message, misuse.Location, subject, misuse.LacksModifiers ? NoProperties.Add(LacksModifiers, null) : null);
        }

        foreach (BodyProblem warning in subject.Siblings.SelectMany(sibling => sibling.Body?.Warnings ?? []))
        {
            Add(warning.Id, warning.Message, warning.Location, subject);
        }
    }

    private void AddFromEngine(Subject subject, Problem problem)
    {
        Sibling? owner = subject.Siblings.FirstOrDefault(sibling => sibling.Declaration.Identity == problem.Span.Owner);
        bool isInherited = subject.Siblings.Any(sibling =>
            sibling.Site is not null
            && told.TryGetValue((problem.Id, sibling.Site.Syntax), out string? message)
            && (sibling == owner || problem.Id == ProblemId.Cycle || message == problem.Message)
        );
        told[(problem.Id, subject.Site.Syntax)] = problem.Message;
        if (isInherited)
        {
            return;
        }

        problem = WithMethodNames(subject, problem);
        ImmutableDictionary<string, string?>? suggestions =
            problem.Suggestions.Count == 0 ? null : NoProperties.Add(Suggestions, string.Join("\n", problem.Suggestions));
        if (owner is null)
        {
            Add(problem.Id, problem.Message, ArgumentLocator.Locate(subject.Site, problem.Span), subject, suggestions);
        }
        else if (owner.Body is { Obstacles.Count: > 0 } unreadable)
        {
            unreadable.Obstacles.ToList().ForEach(obstacle => Add(obstacle.Id, obstacle.Message, obstacle.Location, subject));
        }
        else if (owner.Body?.Locate(problem, owner.IsGuarded) is { } located)
        {
            Add(problem.Id, located.Message, located.Location, subject, problem.Id == ProblemId.Undecided ? suggestions : null);
        }
        else if (owner.Site is { } means && problem.Id < ProblemId.Oscillates && Attributes.KindOf(means.Attribute) is null)
        {
            Add(problem.Id, problem.Message, ArgumentLocator.Locate(means, problem.Span), subject, suggestions);
        }
        else
        {
            // The sibling is sound at its own point, so the mistake lies in this use of it.
            Location use = ArgumentLocator.Mention(subject.Site, subject.Request!.Subject, owner.Via);
            Add(
                problem.Id,
                $"in '{owner.Declaration.Name}': {problem.Message}",
                use,
                subject,
                problem.Id == ProblemId.Undecided ? suggestions : null
            );
        }
    }

    private void Add(
        ProblemId id,
        string message,
        Location location,
        Subject? subject = null,
        ImmutableDictionary<string, string?>? properties = null
    )
    {
        if (places.Add((id, location)))
        {
            diagnostics.Add(Descriptors.Create(id, message, location, subject?.Site.Syntax.GetLocation(), properties));
        }
    }
}
