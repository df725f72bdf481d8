using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Diagnostics;

/// <summary>Half-typed input is harmless.</summary>
public class TypingTests
{
    [Theory]
    [InlineData("Expansion(#)", "Transseries F$()", "log(log(x*exp(x*exp(x)) + 1)) - exp(exp(log(log(x)) + 1/x))")]
    [InlineData("Expansion(#, At = \"0\", Terms = 2)", "double F$(double x)", "(1 - Math.Cos(x))/x² + 1.5e-3*Exp[x]")]
    [InlineData("Equation(#)", "Transseries F$()", "y*exp(y) = x")]
    [InlineData("Equation(#, At = \"0\", Near = \"1\")", "PowerSeries<Rational> F$()", "y = 1 + x*y^2")]
    [InlineData("Equation(\"y'' = x*y\", At = \"0\", Initial = #)", "PowerSeries<double> F$()", "y(0) = 1, y'(0) = 0")]
    [InlineData("Expansion(\"x + a\", Assume = #)", "Transseries F$()", "a > 0, b >= a")]
    [InlineData("Expansion(\"1/x\", At = #)", "Transseries F$()", "pi/2+")]
    [InlineData("Expansion(\"x\"), Prove(#)", "Transseries F$()", "sqrt(x^2 + 1) - x = 1/(2*x) + O(1/x^3)")]
    public void Every_prefix_of_a_text_builds_or_gets_one_error_of_ours(string attribute, string header, string text)
    {
        IEnumerable<string> members = Enumerable
            .Range(0, text.Length + 1)
            .Select(length =>
                $"[{attribute.Replace("#", SymbolDisplay.FormatLiteral(text[..length], quote: true), StringComparison.Ordinal)}] "
                + $"public static partial {header.Replace("$", $"{length}", StringComparison.Ordinal)};"
            );
        string source = TestCompilation.InClass(string.Join("\n", members));
        IReadOnlyList<Diagnostic> diagnostics = GeneratedProgram.Diagnose(source);
        int[] lines = [.. diagnostics.Select(diagnostic => diagnostic.Location.GetLineSpan().StartLinePosition.Line)];

        Assert.All(diagnostics, diagnostic =>
            Assert.True(diagnostic.Id is ['T', 'S', 'D', not '9', ..] && diagnostic.Location.SourceSpan.Length > 0, diagnostic.ToString())
        );
        Assert.Equal(lines.Distinct(), lines);
        Assert.DoesNotContain(source.Count('\n') - 2, lines);
    }

    [Fact]
    public void Every_prefix_of_the_C_sharp_crashes_nothing()
    {
        const string Members = """"
            [Prove($"{nameof(M)}(x) > 0")] static double M(double x) { var t = x > 1 ? 1.5e1 : 2; return Math.Exp(t) - 1; }
            [Expansion("""
              M(x) +
              """ + "\x20$", At = @"0")] public static partial double F<T>(double x) where T : class;
            [Expansion("M\t$")] private static partial void G(ReadOnlySpan<double> x, Span<double> y);
            """";

        Assert.All(Enumerable.Range(0, Members.Length), length =>
            Assert.DoesNotContain(
                GeneratorRun
                    .Of(TestCompilation.Create([TestCompilation.InClass(Members[..length])]), commandLine: length % 2 == 0, hints: true)
                    .Diagnostics,
                diagnostic => diagnostic.Id is "AD0001" or "CS8784" or "CS8785" or "TSD9001"
            )
        );
    }
}
