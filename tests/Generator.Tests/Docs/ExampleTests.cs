using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Reporting;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Docs;

public class ExampleTests
{
    public static TheoryData<string, int> Examples()
    {
        TheoryData<string, int> examples = [];
        string[] folders = [".", "docs", "src/Package"];
        foreach (string file in folders.SelectMany(folder => Directory.GetFiles(Path.Combine(Example.Root, folder), "*.md")))
        {
            string page = Path.GetRelativePath(Example.Root, file);
            Example.In(page).Where(example => !example.Marks.Contains("fragment")).ToList().ForEach(example => examples.Add(page, example.Line));
        }

        return examples;
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_gets_the_diagnostics_that_it_is_marked_with(string page, int line)
    {
        List<Example> examples = Example.In(page);
        Example example = examples.Single(candidate => candidate.Line == line);
        Diagnostic[] Compile(IEnumerable<Example> earlier) =>
            [
                .. GeneratorRun
                    .Of(
                        TestCompilation.Create([example.Program(earlier)]),
                        hints: page == "docs/diagnostics.md".Replace('/', Path.DirectorySeparatorChar)
                    )
                    .Diagnostics,
            ];

        Diagnostic[] diagnostics = Compile([]);
        if (diagnostics.Any(diagnostic => diagnostic.Id is "CS0103" or "CS0117" or "CS0246" or "TSD1002" && !example.Marks.Contains(diagnostic.Id)))
        {
            diagnostics = Compile(examples.Where(other => other.Line < line && other.Marks.Length == 0));
        }

        Assert.True(
            example.Marks.Order().SequenceEqual(diagnostics.Select(diagnostic => diagnostic.Id).Order()),
            $"Expected [{string.Join(", ", example.Marks)}], but got:\n{string.Join("\n", diagnostics.Select(GeneratorRun.Describe))}"
        );
    }

    [Fact]
    public void Every_diagnostic_has_a_section_with_a_failing_and_a_mended_example()
    {
        string page = File.ReadAllText(Path.Combine(Example.Root, "docs", "diagnostics.md"));
        List<Example> examples = Example.In("docs/diagnostics.md");

        Assert.All(Descriptors.All, descriptor => Assert.Contains($"## {descriptor.Id}: {descriptor.Title}\n", page, StringComparison.Ordinal));
        Assert.All(Descriptors.All.Except([Descriptors.Of(ProblemId.Defect), Descriptors.Of(ProblemId.PrivateRuntime)]), descriptor =>
            Assert.Contains(examples.Zip(examples.Skip(1)), pair => pair.First.Marks.Contains(descriptor.Id) && pair.Second.Marks.Length == 0)
        );
    }
}
