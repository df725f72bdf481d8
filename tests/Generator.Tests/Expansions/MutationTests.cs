using System.Text.RegularExpressions;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>The emitted recurrences are the computation: a change to any one of them changes the terms.</summary>
public partial class MutationTests
{
    [Theory]
    [InlineData("""[Expansion("log(1 + 1/x + exp(-x))")]""")]
    [InlineData("""[Expansion("erfc(x)")]""")]
    [InlineData("""[Expansion("gamma(x + a)/gamma(x)", Assume = "a > 0")]""")]
    [InlineData("""[Expansion("lambertw(x)")]""")]
    [InlineData("""[Expansion("harmonic(x, 2, 1)")]""")]
    [InlineData("""[Expansion("exp(sin(1/x)) + x^(-pi)*exp(1/x)")]""")]
    [InlineData("""[Expansion("tan(x)", At = "0")]""")]
    [InlineData("""[Expansion("exp(x)*log(1 + x)", At = "0")]""")]
    [InlineData("""[Equation("y'' = 6*y^2 - x", Near = "-sqrt(x/6)")]""")]
    public void Changing_any_recurrence_changes_the_terms(string attribute)
    {
        string declaration = attribute + " public static partial Transseries F();";
        string code = GeneratorRun.Of(TestCompilation.Create([TestCompilation.InClass(declaration)])).GeneratedCode;

        // Each coefficient c of a series becomes 7c + 5, and each weight of a linear recurrence is doubled.
        (Match Match, string Text)[] mutations =
        [
            .. SeriesAssignment().Matches(code).Select(match => (match, Perturbed(match))),
            .. Weight().Matches(code).Select(match => (match, $"2 * ({match.Value})")),
        ];
        Assert.NotEmpty(mutations);

        string[] versions = [code, .. mutations.Select(m => code.Remove(m.Match.Index, m.Match.Length).Insert(m.Match.Index, m.Text))];
        GeneratedProgram program = GeneratedProgram.Compile(versions.Select(AsClass));
        string[] texts = [.. versions.Select((_, i) => program.Call<Transseries>($"Version{i}.F").Truncate(6).ToString())];
        Assert.All(mutations.Index(), entry => Assert.True(texts[entry.Index + 1] != texts[0], $"{entry.Item.Match} is not read"));
    }

    private static string Perturbed(Match assignment)
    {
        string field = assignment.Groups["field"].Value;
        return $"{assignment.Value} {{ var own = {field}; {field} = new(n => this.ring.Add(this.ring.Times(own[n], 7), this.ring.From(5))); }}";
    }

    /// <summary>A generated file as an ordinary class.</summary>
    private static string AsClass(string code, int index) =>
        code.Replace("partial class Formulas", $"static class Version{index}", StringComparison.Ordinal)
            .Replace("static partial ", "static ", StringComparison.Ordinal)
            .Replace("\uFEFF", "", StringComparison.Ordinal);

    [
        GeneratedRegex(
            @"(?<=^ +)(?<field>[a-z]\w*) = (new\(Next|ring\.Product|\w+\.(Section|Square|Compose)|[A-Z]\w+\(ring).*;", RegexOptions.Multiline
        )
    ]
    private static partial Regex SeriesAssignment();

    [GeneratedRegex(@"(?<=^ +)[^ 0/].*(?=, // a\[n)", RegexOptions.Multiline)]
    private static partial Regex Weight();
}
