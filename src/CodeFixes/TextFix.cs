using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.CodeFixes;

/// <summary>One way to mend a diagnostic.</summary>
/// <param name="Title">What the editor shows.</param>
/// <param name="Kind">What the remedies that Fix All applies together have in common.</param>
/// <param name="Changes">The edits, all in one file.</param>
internal sealed record Remedy(string Title, string Kind, IReadOnlyList<TextChange> Changes)
{
    /// <summary>The name of a member that it adds, which the other remedies of a Fix All must leave alone.</summary>
    public string? NewName { get; init; }
}

/// <summary>A fix made of small edits to the text, which leave the user's layout alone and merge for Fix All.</summary>
internal abstract class TextFix(params ProblemId[] ids) : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ids.Select(id => Descriptors.Of(id).Id).ToImmutableArray();

    public override FixAllProvider? GetFixAllProvider() =>
        FixAllProvider.Create(
            async (context, document, diagnostics) =>
            {
                List<TextChange> changes = [];
                List<string?> taken = [];
                foreach (Diagnostic diagnostic in diagnostics.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start))
                {
                    (Document target, Remedy[] remedies) = await FindAsync(document, diagnostic, taken, context.CancellationToken)
                        .ConfigureAwait(false);
                    Remedy? remedy = remedies.FirstOrDefault(remedy => remedy.Kind == context.CodeActionEquivalenceKey);
                    TextChange[] added = [.. remedy?.Changes.Except(changes) ?? []];
                    if (target.Id == document.Id && !added.Any(change => changes.Any(earlier => earlier.Span.OverlapsWith(change.Span))))
                    {
                        changes.AddRange(added);
                        taken.Add(remedy?.NewName);
                    }
                }

                return await ApplyAsync(document, changes, context.CancellationToken).ConfigureAwait(false);
            }
        );

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            (Document target, Remedy[] remedies) = await FindAsync(context.Document, diagnostic, [], context.CancellationToken).ConfigureAwait(false);
            foreach (Remedy remedy in remedies)
            {
                context.RegisterCodeFix(
                    CodeAction.Create(remedy.Title, cancellation => ApplyAsync(target, remedy.Changes, cancellation), remedy.Kind),
                    diagnostic
                );
            }
        }
    }

    protected static string[] SuggestionsOf(Diagnostic diagnostic) =>
        diagnostic.Properties.TryGetValue(Inspector.Suggestions, out string? lines) && lines is not null ? lines.Split('\n') : [];

    /// <summary>The place to mend.</summary>
    protected virtual Location? Place(Diagnostic diagnostic) => diagnostic.Location;

    protected abstract IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model);

    /// <summary>The remedies that use none of the names that other remedies have taken.</summary>
    protected virtual IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model, IReadOnlyList<string?> taken) =>
        Remedies(diagnostic, node, model);

    private static async Task<Document> ApplyAsync(Document document, IEnumerable<TextChange> changes, CancellationToken cancellation)
    {
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        return document.WithText(text.WithChanges(changes.OrderBy(change => change.Span.Start).ThenBy(change => change.Span.End)));
    }

    private async Task<(Document Target, Remedy[] Remedies)> FindAsync(
        Document document,
        Diagnostic diagnostic,
        IReadOnlyList<string?> taken,
        CancellationToken cancellation
    )
    {
        // An editor that runs analyzers in another process keeps only the path of an additional location.
        Location? place = Place(diagnostic);
        Document? target = place is null
            ? null
            : document.Project.GetDocument(place.SourceTree)
                ?? document.Project.Documents.FirstOrDefault(candidate => (candidate.FilePath ?? candidate.Name) == place.GetLineSpan().Path);
        if (target is null || await target.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
        {
            return (document, []);
        }

        SyntaxNode root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        return (
            target,
            root.FullSpan.Contains(place!.SourceSpan)
                ? [.. Remedies(diagnostic, root.FindNode(place.SourceSpan, getInnermostNodeForTie: true), model, taken)]
                : []
        );
    }
}
