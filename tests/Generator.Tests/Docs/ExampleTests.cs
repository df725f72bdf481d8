using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Reporting;
using TransseriesDsl.Generator.Tests.Support;
using TransseriesDsl.Tests.Docs;

namespace TransseriesDsl.Generator.Tests.Docs;

public class ExampleTests
{
    public static TheoryData<string, int> Examples() => Page.Examples("csharp");

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_has_the_diagnostics_and_the_values_that_it_shows(string page, int line)
    {
        List<Example> examples = Example.In(page);
        List<string> faults = Faults(
            examples.Single(example => example.Line == line),
            examples.Where(example => example.Line < line && example.Marks.Length == 0),
            hints: page == "docs/diagnostics.md"
        );
        Assert.True(faults.Count == 0, string.Join("\n", faults));
    }

    [Theory]
    [InlineData("static double F(double x) => 1 / x; // 0.3333333333333 at 3")]
    [InlineData("static double F(double x) => 1 / x; // 0.5 at 2; throws at 0")]
    [InlineData("[Expansion(\"x/(x + 1)\")] public static partial Transseries F(); // 1 - 1/x - ...")]
    [InlineData("[Expansion(\"x/(x + 1)\")] public static partial Transseries F(); // 1 - 1/x")]
    [InlineData("[Expansion(\"x + 1\")] public static partial Transseries F(); // x + 1 + ...")]
    [InlineData("Console.WriteLine(1.00000000000000000001m); // 1.00000000000000000002")]
    [InlineData("long n = 1_000_000_000_000_001; // 1000000000000000")]
    [InlineData("if (Math.Abs(1) < 0) Console.WriteLine(1); // 1")]
    [InlineData("[Prove(\"x > 0\")] // true\nstatic class Claims { }")]
    public void A_wrong_or_unchecked_value_is_a_fault(string code) => Assert.Single(Faults(new(1, [], code + "\n"), [], hints: false));

    [Fact]
    public void Every_diagnostic_has_a_section_with_a_failing_and_a_mended_example()
    {
        string page = Page.Text("docs/diagnostics.md");
        List<Example> examples = Example.In("docs/diagnostics.md");

        Assert.All(Descriptors.All, descriptor => Assert.Contains($"## {descriptor.Id}: {descriptor.Title}\n", page, StringComparison.Ordinal));
        Assert.All(Descriptors.All.Except([Descriptors.Of(ProblemId.Defect), Descriptors.Of(ProblemId.PrivateRuntime)]), descriptor =>
            Assert.Contains(examples.Zip(examples.Skip(1)), pair => pair.First.Marks.Contains(descriptor.Id) && pair.Second.Marks.Length == 0)
        );
    }

    private static List<string> Faults(Example example, IEnumerable<Example> earlier, bool hints)
    {
        var values = new ShownValues(example.Code);
        GeneratorRun Compile(IEnumerable<Example> context) =>
            GeneratorRun.Of(TestCompilation.Create([(example with { Code = values.Code }).Program(context)]), hints: hints);

        // Most examples stand alone, and the earlier ones cost time.
        GeneratorRun run = Compile([]);
        if (run.Diagnostics.Select(diagnostic => diagnostic.Id).Except(example.Marks).Any(id => id is "CS0103" or "CS0117" or "CS0246" or "TSD1002"))
        {
            run = Compile(earlier);
        }

        Assert.True(
            example.Marks.Order().SequenceEqual(run.Diagnostics.Select(diagnostic => diagnostic.Id).Order()),
            $"Expected [{string.Join(", ", example.Marks)}], but got:\n{string.Join("\n", run.Diagnostics.Select(GeneratorRun.Describe))}"
        );
        return values.Faults(show =>
        {
            using var image = new MemoryStream();
            Assert.True(run.Output.Emit(image).Success);
            image.Position = 0;
            Type formulas = new AssemblyLoadContext(null).LoadFromStream(image).GetType("Formulas")!;
            formulas.GetMethod("Example", BindingFlags.Static | BindingFlags.NonPublic)!.Invoke(null, [show]);
        });
    }
}
