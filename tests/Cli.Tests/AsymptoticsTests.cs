using System.Globalization;

namespace TransseriesDsl.Cli.Tests;

/// <summary>The library that the tool is built on.</summary>
public class AsymptoticsTests
{
    [Fact]
    public void Each_kind_of_question_is_answered()
    {
        Assert.Equal("e - e/(2*x) + O(1/x^2)", Asymptotics.Expand("(1 + 1/x)^x").Truncate(2).ToString());
        Assert.Equal("1", Asymptotics.Expand("sin(x)^2 + cos(x)^2").ToString());
        Assert.Equal("sin(x)/x", Asymptotics.ExpandComplex("sin(x)/x").Terms.Single().ToString());
        Assert.Equal("1", Asymptotics.Limit("x*floor(1/x)", at: "0").ToString());
        Assert.Equal("-x^2/2", Asymptotics.Solve("y'' = -y", "0", initial: "y(0) = 1, y'(0) = 0").Terms.ElementAt(1).ToString());
        Assert.Equal(["-x", "x"], Asymptotics.SolveAll("y^2 = x^2 + 1").Select(root => root.Terms.First().ToString()));
        Assert.True(Asymptotics.Prove("x^a = o(exp(x))", assume: "a > 0"));
        Assert.False(Asymptotics.Prove("log(x) ~ x"));
    }

    [Theory]
    [InlineData("x + sqr(x)", null, "TSD1002", "sqr")]
    [InlineData("x", "1 +* 2", "TSD1001", "*")]
    [InlineData("1 + log(-x)", null, "TSD2004", "log(-x)")]
    [InlineData("x + 9^9^9^9", null, "TSD3005", "9^9^9")]
    [InlineData("1 + cosx", "0", "TSD1008", "cosx")]
    public void A_refusal_has_its_id_and_its_characters(string formula, string? at, string id, string underlined)
    {
        FormulaDiagnostic cause = Cause(() => Asymptotics.Expand(formula, at));

        Assert.Equal((id, underlined), (cause.Id, cause.Text.Substring(cause.Start, cause.Length)));
    }

    [Fact]
    public void What_is_not_false_does_not_come_back_as_false()
    {
        Assert.Equal("TSD3004", Cause(() => Asymptotics.Prove("x^a > 1", assume: "a != 0")).Id);
        Assert.Equal("TSD2006", Cause(() => Asymptotics.Limit("abs(x)/x", "0")).Id);
    }

    [Fact]
    public void A_warning_goes_to_its_handler_once()
    {
        List<string> warnings = [];
        Transseries series = Asymptotics.Expand("LOG(x)", options: new() { OnWarning = warning => warnings.Add(warning.Id) });

        Assert.Equal("log(x)", series.ToString());
        Assert.Equal(["TSD1009"], warnings);
    }

    [Fact]
    public void Each_term_has_the_work_limit_anew_and_no_more()
    {
        var options = new AsymptoticsOptions { WorkLimit = 20_000 };

        Assert.Equal("1/x^4999", Asymptotics.Expand("1/(1 - 1/x)", options: options).Terms.ElementAt(4999).ToString());
        Transseries hidden = Asymptotics.Expand("1 + exp(1/x + x^(-1000000)) - exp(1/x)", options: options);
        Assert.Equal("TSD3005", Cause(() => hidden.Terms.ElementAt(1)).Id);
        Assert.Equal("1", hidden.Terms.First().ToString());
    }

    [Fact]
    public void Deep_text_is_read_on_a_small_stack_and_in_any_culture()
    {
        string nested = string.Concat(Enumerable.Repeat("sin(", 120)) + "0.5*x" + new string(')', 120);
        string? second = null;
        var thread = new Thread(() => _ = Record.Exception(() => second = Asymptotics.Expand(nested, "0").Terms.ElementAt(1).ToString()), 256 << 10)
        {
            CurrentCulture = new CultureInfo("") { NumberFormat = { NegativeSign = "~" } },
        };
        thread.Start();
        thread.Join();

        Assert.Equal("-5*x^3/2", second);
        Assert.Equal("TSD3005", Cause(() => Asymptotics.Expand(new string('(', 50_000))).Id);
    }

    [Fact]
    public void A_series_outlives_a_cancellation()
    {
        using var source = new CancellationTokenSource();
        Transseries series = Asymptotics.Expand("exp(1/x)", options: new() { CancellationToken = source.Token });
        source.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() => Asymptotics.Expand("exp(1/x)", options: new() { CancellationToken = source.Token }));
        Assert.ThrowsAny<OperationCanceledException>(() => series.GetTerms(source.Token).ElementAt(50));
        Assert.Equal("1/(6*x^3)", series.Terms.ElementAt(3).ToString());
    }

    [Fact]
    public void A_parameter_takes_a_value_that_the_assumptions_allow()
    {
        Transseries series = Asymptotics.Expand("(1 + a/x)^b", assume: "a > 0, b > a");

        Assert.Equal("1 + 6/x + O(1/x^2)", series.Truncate(2).Substitute("a", 2).Substitute("b", 3).ToString());
        Assert.Throws<ArgumentException>(() => series.Substitute("a", 2).Substitute("b", 1));
        Assert.Throws<ArgumentException>(() => series.Substitute("c", 1));
    }

    private static FormulaDiagnostic Cause(Func<object> question) => FormulaDiagnostic.Of(Assert.Throws<TransseriesException>(question))!;
}
