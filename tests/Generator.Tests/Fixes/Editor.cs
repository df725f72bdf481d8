using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Fixes;

/// <summary>A workspace with one file, its diagnostics, and the fixes on offer for the first of them.</summary>
internal sealed class Editor(CodeFixProvider provider, Document document, Diagnostic[] diagnostics) : FixAllContext.DiagnosticProvider
{
    private const string Usings = "using System;\nusing TransseriesDsl;\n";

    public List<CodeAction> Offers { get; } = [];

    public static async Task<Editor> OpenAsync(CodeFixProvider provider, string source)
    {
        using var workspace = new AdhocWorkspace();
        Document document = workspace
            .AddProject("Consumer", LanguageNames.CSharp)
            .WithCompilationOptions(TestCompilation.Empty.Options)
            .WithMetadataReferences(TestCompilation.References)
            .AddDocument("File.cs", Usings + source);
        var compilation = (CSharpCompilation)(await document.Project.GetCompilationAsync())!;
        Diagnostic[] diagnostics =
        [
            .. GeneratorRun
                .Of(compilation, hints: true)
                .Diagnostics.Where(diagnostic => provider.FixableDiagnosticIds.Contains(diagnostic.Id))
                .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start),
        ];
        var editor = new Editor(provider, document, diagnostics);
        await provider.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostics[0], (action, _) => editor.Offers.Add(action), default));
        return editor;
    }

    /// <summary>Checks that fixed source builds cleanly, and loads it.</summary>
    public static GeneratedProgram Build(string source)
    {
        Markup.Check(Usings + source);
        return GeneratedProgram.Compile(Usings + source);
    }

    public async Task<string> ApplyAsync(CodeAction action)
    {
        Solution changed = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
        return (await changed.GetDocument(document.Id)!.GetTextAsync()).ToString()[Usings.Length..];
    }

    public async Task<string> FixAllAsync(int offer = 0)
    {
        var context = new FixAllContext(
            document,
            provider,
            FixAllScope.Document,
            Offers[offer].EquivalenceKey,
            provider.FixableDiagnosticIds,
            this,
            default
        );
        return await ApplyAsync((await provider.GetFixAllProvider()!.GetFixAsync(context))!);
    }

    public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
        Task.FromResult<IEnumerable<Diagnostic>>(diagnostics);

    public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) =>
        GetAllDiagnosticsAsync(document.Project, cancellationToken);

    public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
        Task.FromResult<IEnumerable<Diagnostic>>([]);
}
