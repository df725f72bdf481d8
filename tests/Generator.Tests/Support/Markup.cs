using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace TransseriesDsl.Generator.Tests.Support;

/// <summary>Source in which <c>⟦TSD1001:text⟧</c> marks the exact span of each expected diagnostic.</summary>
internal static partial class Markup
{
    public static string Strip(string marked) => Marks().Replace(marked, "");

    /// <summary>Checks members of a class <c>Formulas</c>.</summary>
    public static IReadOnlyList<Diagnostic> CheckMembers(string members) => Check(TestCompilation.InClass(members));

    /// <summary>Checks that an editor and a build without analyzers both show these diagnostics and no others, the compiler's included.</summary>
    public static IReadOnlyList<Diagnostic> Check(params string[] files)
    {
        CSharpCompilation input = TestCompilation.Create(files.Select(Strip));
        IReadOnlyList<Diagnostic> editor = GeneratorRun.Of(input, hints: true).Diagnostics;
        AssertMarks(files, input, editor);

        // Cancellation is a hint for the editor.
        AssertMarks(
            files,
            input,
            [.. GeneratorRun.Of(input, commandLine: true).Diagnostics, .. editor.Where(diagnostic => diagnostic.Id == "TSD4002")]
        );
        return editor;
    }

    private static void AssertMarks(string[] files, CSharpCompilation input, IReadOnlyList<Diagnostic> diagnostics)
    {
        string[] actual =
        [
            .. input.SyntaxTrees.Select(tree =>
                diagnostics
                    .Where(diagnostic => diagnostic.Location.SourceTree == tree)
                    .SelectMany(diagnostic =>
                        new[]
                        {
                            (At: diagnostic.Location.SourceSpan.End, Mark: "⟧"),
                            (At: diagnostic.Location.SourceSpan.Start, Mark: $"⟦{diagnostic.Id}:"),
                        }
                    )
                    .OrderByDescending(mark => mark.At)
                    .Aggregate(tree.ToString(), (text, mark) => text.Insert(mark.At, mark.Mark))
            ),
        ];
        Assert.True(
            files.SequenceEqual(actual) && diagnostics.All(diagnostic => input.SyntaxTrees.Contains(diagnostic.Location.SourceTree!)),
            string.Join(
                "\n",
                [.. diagnostics.Select(GeneratorRun.Describe), .. actual.SelectMany(file => file.Split('\n')).Where(line => line.Contains('⟦'))]
            )
        );
    }

    [GeneratedRegex(@"⟦\w+:|⟧")]
    private static partial Regex Marks();
}
