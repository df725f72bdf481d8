namespace TransseriesDsl.Cli.Tests;

public class WideTypeTests
{
    [Theory]
    [InlineData("log(x) + sin(x)/x + O(1/x^2)", "expand", "log(x + sin(x))", "--terms", "2")]
    [InlineData("1/x - I/x^2 + O(1/x^3)", "expand", "1/(x + I)", "--terms", "2")]
    [InlineData("I*sqrt(x)", "expand", "sqrt(-x)", "--complex")]
    [InlineData("I", "expand", "I")]
    [InlineData("y = x^(1/3) + O(1/x^(2/3))", "solve", "y^3 = x + sin(x)", "--terms", "1")]
    [InlineData("abs(a)", "limit", "sqrt(x^2 + a^2)", "--at", "0", "--parameters", "x, a")]
    [InlineData("1", "limit", "x*floor(1/x)", "--at", "0")]
    [InlineData("0", "limit", "sin(pi*n)", "--assume", "integer(n)")]
    [InlineData("true", "prove", "log(-x) = log(x) + I*pi", "--complex")]
    public async Task The_tool_picks_the_type(string answer, params string[] arguments) => Assert.Equal(Run.Printed(answer), await Run.Of(arguments));

    [Fact]
    public async Task A_limit_from_the_left_that_differs_is_noted()
    {
        Run run = await Run.Of("limit", "abs(x)/x", "--at", "0");

        Assert.Equal((ExitCode.Success, "1\n"), (run.Code, run.Output));
        Assert.Contains("the left side gives -1", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Code_is_emitted_for_the_wider_type() =>
        Assert.Contains("ComplexTransseries F()", (await Run.Of("emit", "sin(x)/x")).Output, StringComparison.Ordinal);

    [Fact]
    public async Task Waves_do_not_admit_solutions_that_are_not_real() =>
        Assert.Contains("TSD2001", (await Run.Of("solve", "y'' + y^3 = 0")).Error, StringComparison.Ordinal);

    [Fact]
    public async Task A_value_that_is_not_real_needs_the_option() =>
        Assert.Contains("TSD2004", (await Run.Of("expand", "sqrt(-x)")).Error, StringComparison.Ordinal);
}
