using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TransseriesDsl.Cli.Plotting;
using TransseriesDsl.Generator;

namespace TransseriesDsl.Cli.Tests;

public class EmitTests
{
    [Theory]
    [InlineData("""[Expansion("exp(1/x + exp(-x))")] public static partial Transseries F();""", "exp(1/x + exp(-x))")]
    [InlineData(
        """[Expansion("sin(t)", At = "0", Terms = 3)] public static partial double F(double t);""",
        "sin(t)",
        "--at",
        "0",
        "--terms",
        "3",
        "--as",
        "double"
    )]
    [InlineData(
        """[Equation("y' = y*(1 - y)")] public static partial System.Collections.Generic.IReadOnlyList<SolutionFamily<Transseries>> F();""",
        "y' = y*(1 - y)",
        "--as",
        "families"
    )]
    public async Task Emit_prints_the_generators_own_file(string member, params string[] arguments)
    {
        var compilation = CSharpCompilation.Create(
            "Consumer",
            [CSharpSyntaxTree.ParseText($"using TransseriesDsl; static partial class Formulas {{ {member} }}")],
            CompiledEvaluator.Libraries.Select(path => MetadataReference.CreateFromFile(path))
        );
        SyntaxTree generated = Assert.Single(
            CSharpGeneratorDriver.Create(new TransseriesGenerator()).RunGenerators(compilation).GetRunResult().GeneratedTrees
        );
        Assert.Equal(generated.ToString(), (await Run.Of(["emit", .. arguments])).Output);
    }
}
