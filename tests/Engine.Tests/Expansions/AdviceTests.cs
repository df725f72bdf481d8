using TransseriesDsl.Engine.Declarations;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>A message speaks of what the user wrote, and advises only what can be followed.</summary>
public class AdviceTests
{
    [Theory]
    [InlineData("2 - cos(t)")]
    [InlineData("3 + sin(t)*cos(2*t) - sin(3*t)")]
    [InlineData("1 - erf(t)")]
    [InlineData("pi - 2*atan(t)")]
    public void A_bounded_function_needs_no_assumption(string constant) =>
        Assert.Empty(Problems(Claim($"{constant} - x > 0", "0", "t != 0")));

    [Theory]
    [InlineData("1 - 2*cos(t)", 2)]
    [InlineData("3 - 2*sin(t) - 2*cos(t)", 1)]
    [InlineData("exp(t) - t", 1)]
    public void Only_facts_that_can_hold_are_suggested(string constant, int count)
    {
        Problem problem = Assert.Single(Problems(Expansion($"abs({constant} + x)", "0", "t != 0")));

        Assert.Equal(count, problem.Suggestions.Count);
        Assert.All(problem.Suggestions, fact => Assert.Empty(Problems(Expansion($"abs({constant} + x)", "0", fact))));
    }

    [Theory]
    [InlineData("atanh(x)", "1+", "atanh is not real: its argument x is not")]
    [InlineData("acos(2*x - 3)", "2+", "acos is undefined or not real as its argument 2*x - 3 tends to 1+")]
    [InlineData("1 + asech(x)", "inf", "asech is undefined or not real as its argument x tends to inf")]
    [InlineData("log1p(-x)", "1+", "log1p is undefined or not real as its argument -x tends to -1-")]
    [InlineData("x + tan(pi/2)", "inf", "tan is undefined or not real at pi/2")]
    [InlineData("sqrt(4 - x^2)", "2+", "its argument 4 - x^2 is negative")]
    [InlineData("asech(log(-x))", "inf", "the logarithm is not real: its argument -x is negative")]
    [InlineData("compose(log(x), -x)", "inf", "its argument -x is negative")]
    public void A_failure_names_the_function_and_the_argument_as_written(string formula, string at, string message) =>
        Assert.Contains(message, Assert.Single(Problems(Expansion(formula, at))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("cosx", null, "cos(x)")]
    [InlineData("2pix", null, "pi*x")]
    [InlineData("exp(-ax)", "a > 0", "a*x")]
    [InlineData("1/nlogn", null, "n*log(n)")]
    [InlineData("1 - sin2t", null, "sin(2*t)")]
    [InlineData("costheta", null, "cos(theta)")]
    [InlineData("LnX", null, "Ln(X)")]
    public void A_variable_of_names_run_together_gets_a_warning(string formula, string? assume, string reading)
    {
        Problem warning = Assert.Single(Problems(Expansion(formula, "0", assume)));

        Assert.Equal((ProblemId.RunTogether, false), (warning.Id, warning.IsError));
        Assert.EndsWith($"did you mean {reading}?", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_ordinary_name_gets_no_warning() =>
        Assert.All("theta eta eps time rate size Re x1 xx sine line mode phi depth".Split(' '), name =>
            Assert.Empty(Problems(Expansion($"a/{name}", null, "a > 0")))
        );

    [Theory]
    [InlineData("Li(x)", true)]
    [InlineData("LOG(x)", true)]
    [InlineData("MOD(1/x, 2)", true)]
    [InlineData("li(x) + Log[x] + Math.Log(x) + LN(x) + LOG10(x) + mod(1/x, 2)", false)]
    public void A_name_that_means_another_function_elsewhere_gets_a_warning(string formula, bool warns) =>
        Assert.Equal(warns ? [ProblemId.FalseFriend] : [], Problems(Expansion(formula)).Select(problem => problem.Id));

    [Theory]
    [InlineData("a(n + 1) = a(n) + 1/a(n)", "a", "n")]
    [InlineData("n = T(n) - 2*T(n/2)", "T", "n")]
    [InlineData("u(k + 1) = v(k); v(k + 1) = u(k) + v(k)", "u v", "k")]
    [InlineData("f(x)*exp(f(x)) = x", "f", "x")]
    public void A_name_that_always_has_an_argument_is_the_unknown(string equation, string unknowns, string variable)
    {
        Formulas.Definition definition = Syntax.Bound.Bind(Equation(equation));

        Assert.Equal((unknowns, variable), (string.Join(" ", definition.Unknowns), definition.Variable));
    }
}
