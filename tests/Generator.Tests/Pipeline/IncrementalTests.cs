using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Pipeline;

public class IncrementalTests
{
    private static readonly string[] Files =
    [
        TestCompilation.InClass(
            """
            [Expansion("1/(1 + x)", Terms = 2)] public static partial double Inner(double x);
            [Expansion("2*Inner(x)", Terms = 2)] public static partial double Middle(double x);
            [Expansion(nameof(Plain), Terms = 2)] public static partial double FromBody(double x);
            [Expansion(Text, Terms = 2)] public static partial double FromConstant(double x);
            static int Unrelated() => 42;
            """
        ),
        TestCompilation.InClass(
            """
            [Expansion("3*Middle(x)", Terms = 2)] public static partial double Outer(double x);
            const string Text = "7/x";
            static double Plain(double x) { double t = Helper(x); return t / (x + 5); }
            static double Helper(double v) => v * 11;
            """
        ),
    ];

    [Theory]
    [InlineData("42", "43")]
    [InlineData("using System;", "// Everything moves down.\n\nusing System;")]
    [InlineData("static int Unrelated", "static double Added(double x) => x;\nstatic int Unrelated")]
    [InlineData("double t = Helper(x); return t", "double renamed = Helper( x ); /* a remark */ return renamed")]
    [InlineData("3*Middle", "4*Middle", "Outer")]
    [InlineData("2*Inner", "4*Inner", "Middle", "Outer")]
    [InlineData("1/(1 + x)", "1/(2 + x)", "Inner", "Middle", "Outer")]
    [InlineData("x + 5", "x + 6", "FromBody")]
    [InlineData("v * 11", "v * 12", "FromBody")]
    [InlineData("7/x", "8/x", "FromConstant")]
    public void An_edit_regenerates_just_the_declarations_that_use_it(string before, string after, params string[] regenerated)
    {
        CSharpCompilation input = TestCompilation.Create(Files);
        GeneratorRun first = GeneratorRun.Of(input);
        Assert.Empty(first.Diagnostics);

        foreach (SyntaxTree tree in input.SyntaxTrees.Where(tree => tree.ToString().Contains(before, StringComparison.Ordinal)))
        {
            input = input.ReplaceSyntaxTree(
                tree,
                CSharpSyntaxTree.ParseText(
                    tree.ToString().Replace(before, after, StringComparison.Ordinal),
                    (CSharpParseOptions)tree.Options,
                    tree.FilePath
                )
            );
        }

        GeneratorRunResult second = first.Driver.RunGenerators(input).GetRunResult().Results[0];
        int Ran(string step) =>
            second.TrackedSteps[step].SelectMany(run => run.Outputs).Count(output => output.Reason != IncrementalStepRunReason.Cached);
        IEnumerable<string> changed = second
            .GeneratedSources.Where(file => !first.GeneratedCode.Contains(file.SourceText.ToString(), StringComparison.Ordinal))
            .Select(file => file.HintName.Split('.')[1]);

        Assert.Equal(regenerated, changed.Order());
        Assert.Equal(regenerated.Length, Ran(TransseriesGenerator.PlanStep));
        Assert.Equal(regenerated.Length, Ran(TransseriesGenerator.WriteStep));
    }

    [Fact]
    public void A_cancelled_run_throws_and_leaves_nothing_behind()
    {
        CSharpCompilation input = TestCompilation.Create(Files);
        GeneratorDriver driver = CSharpGeneratorDriver.Create(
            [new TransseriesGenerator(true).AsSourceGenerator()],
            parseOptions: (CSharpParseOptions)input.SyntaxTrees[0].Options
        );

        Assert.ThrowsAny<OperationCanceledException>(() => driver.RunGenerators(input, new CancellationToken(canceled: true)));
        Assert.Empty(driver.RunGenerators(input).GetRunResult().Diagnostics);
    }
}
