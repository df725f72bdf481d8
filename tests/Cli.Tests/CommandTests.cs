using System.Text.Json.Nodes;

namespace TransseriesDsl.Cli.Tests;

public class CommandTests
{
    [Theory]
    [InlineData("x - x^3/6 + O(x^5)", "expand", "sin(x)", "--at", "0", "--terms", "2")]
    [InlineData("x^2 + 2*x + 1", "expand", "(x + 1)^2", "--terms", "3")]
    [InlineData("0", "expand", "sqrt(x^2) + x", "--at", "-inf")]
    [InlineData("-n^2", "expand", "-n^2")]
    [InlineData("1 + a*t + O(t^2)", "expand", "exp(a*t)", "--at", "0", "--terms", "2", "--assume", "a > 0")]
    [InlineData("1 + 1/x + exp(-x) + 2*exp(-x)/x + O(1/x^2)", "expand", "1/(1 - 1/x - exp(-x))", "--truncate", "2")]
    [InlineData(@"1 + \frac{1}{x} + O\left(\frac{1}{x^{2}}\right)", "expand", "x/(x - 1)", "--terms", "2", "--format", "latex")]
    [InlineData("e", "limit", "(1 + 1/x)^x")]
    [InlineData("-inf", "limit", "1/x", "--at", "0-")]
    [InlineData("1", "limit", "W/log(x)", "--with", "W: y*exp(y) = x")]
    [InlineData("2", "limit", "G(x, 2)/x", "--with", "G(t, a): a*t + 1")]
    [InlineData("y = -x\ny = x", "solve", "y^2 = x^2")]
    [InlineData("y = 1/x + 1/x^2 + 2/x^3 + O(1/x^4)", "solve", "y' + y = 1/x", "--near", "0", "--terms", "3")]
    [InlineData("y = x + x^3/3 + O(x^5)", "solve", "y' = 1 + y^2", "--at", "0", "--initial", "y(0) = 0", "--terms", "2")]
    [InlineData("true", "prove", "S = sin(x)", "--at", "0", "--with", "S: y'' = -y; At = 0; Initial = y(0) = 0, y'(0) = 1")]
    public async Task The_answer_is_all_that_is_printed(string answer, params string[] arguments) =>
        Assert.Equal(Run.Printed(answer), await Run.Of(arguments));

    [Theory]
    [InlineData(1, "TSD3003", "prove", "log(x + 1) = log(x)")]
    [InlineData(2, "TSD1001", "prove", "log(x + 1 = log(x)")]
    [InlineData(2, "TSD1005", "expand", "A", "--with", "A: B", "--with", "B: A")]
    [InlineData(2, "TSD1006", "emit", "x", "--terms", "3")]
    [InlineData(2, "unknown option '--tems'", "expand", "--tems", "3")]
    [InlineData(2, "unknown option '--trace'", "expand", "--trace")]
    [InlineData(2, "whole number", "expand", "x", "--terms", "0")]
    [InlineData(2, "not both", "expand", "x", "--terms", "1", "--truncate", "1")]
    [InlineData(2, "text, latex, json", "expand", "x", "--format", "xml")]
    [InlineData(2, "needs quotes", "expand", "x", "+", "1")]
    [InlineData(2, "is missing", "expand")]
    [InlineData(2, "cannot read", "expand", "--file", "no such file")]
    [InlineData(2, "a colon", "expand", "x", "--with", "W = x")]
    [InlineData(2, "is no name", "emit", "x", "--name", "F(){}")]
    [InlineData(2, "needs numbers", "plot", "a*x", "--assume", "a > 0")]
    [InlineData(2, "must be below", "plot", "x", "--from", "5", "--to", "2")]
    [InlineData(2, "must end in .svg", "plot", "x", "--output", "errors.png")]
    [InlineData(3, "TSD2001", "limit", "sin(x)")]
    [InlineData(3, "TSD3001", "solve", "y^2 + x = 0")]
    [InlineData(3, "try: --near", "emit", "y^2 = x")]
    [InlineData(4, "try: --assume", "limit", "exp(a*x)", "--assume", "a < 1")]
    [InlineData(4, "try: --work-limit", "expand", "(1 + 1/x)^x", "--terms", "1000", "--work-limit", "1e4")]
    public async Task The_exit_code_tells_the_kind_of_failure(int code, string cause, params string[] arguments)
    {
        Run run = await Run.Of(arguments);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Equal(code, (int)run.Code);
    }

    [Fact]
    public async Task Terms_found_before_a_failure_are_kept() =>
        Assert.Matches(@"^1 \+ 1/x \+ .* \+ \.\.\.\n$", (await Run.Of("expand", "exp(1/x)", "--terms", "100000", "--work-limit", "1e4")).Output);

    [Fact]
    public async Task Json_holds_each_term_and_the_remainder()
    {
        JsonNode json = (await Run.Of("expand", "sqrt(2 + x)", "--at", "0", "--terms", "1", "--format", "json")).Json();
        JsonNode term = Assert.Single(json["terms"]!.AsArray())!;
        Assert.Equal(("sqrt(2)", Math.Sqrt(2), "1"), ((string?)term["coefficient"], (double)term["value"]!, (string?)term["monomial"]));
        Assert.Equal(("O(x)", false), ((string?)json["remainder"], (bool)json["complete"]!));
        Assert.Empty(json["problems"]!.AsArray());
    }

    [Fact]
    public async Task Json_holds_a_problem_with_its_span()
    {
        JsonNode problem = (await Run.Of("limit", "x + sqr(x)", "--format", "json")).Json()["problems"]![0]!;
        Assert.Equal(
            ("TSD1002", 4, 3, "sqrt"),
            ((string?)problem["id"], (int)problem["start"]!, (int)problem["length"]!, (string?)problem["suggestions"]![0])
        );
    }

    [Fact]
    public async Task The_trace_comes_before_the_verdict()
    {
        string[] lines = (await Run.Of("prove", "x + 1 = x", "--trace")).Output.TrimEnd().Split('\n');
        JsonNode json = (await Run.Of("prove", "x + 1 = x", "--trace", "--format", "json")).Json();
        Assert.True(lines.Length > 1);
        Assert.Equal([.. json["trace"]!.AsArray().Select(step => (string)step!), "false"], lines);
    }

    [Theory]
    [InlineData("partial Transseries F()", "exp(1/x)")]
    [InlineData(
        "PowerSeries<ModInt> Catalan()",
        "y = 1 + x*y^2",
        "--at",
        "0",
        "--near",
        "1",
        "--as",
        "series-modint",
        "--modulus",
        "998244353",
        "--name",
        "Catalan"
    )]
    [InlineData("IReadOnlyDictionary<", "s' = c; c' = -s", "--at", "0", "--initial", "s(0) = 0, c(0) = 1", "--as", "series-rational")]
    [InlineData("float F(float t, float a)", "exp(a*t)", "--at", "0", "--assume", "a > 0", "--as", "float", "--terms", "3")]
    public async Task Emit_prints_a_generated_file_with_the_signature(string signature, params string[] arguments)
    {
        Run run = await Run.Of(["emit", .. arguments]);
        Assert.Equal("", run.Error);
        Assert.StartsWith("// <auto-generated/>\n", run.Output, StringComparison.Ordinal);
        Assert.Contains(signature, run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cancellation_ends_endless_work()
    {
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        Run run = await Run.Piped(null, ["expand", "exp(1/x)", "--terms", "1e9", "--work-limit", "1e18"], cancellation.Token);
        Assert.Equal(new Run(ExitCode.Interrupted, "", "interrupted\n"), run);
    }
}
