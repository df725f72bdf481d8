using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

public class RefusalTests
{
    [Theory]
    [InlineData("1 + sin(x)/x", "inf", 2001, "sin(x)", "unbounded")]
    [InlineData("x + airyai(x)", "-inf", 2001, "airyai(x)", "oscillate")]
    [InlineData("1 + gamma(x)", "-inf", 2001, "gamma(x)", "poles")]
    [InlineData("sum((-1)^k/k, k)", "inf", 2001, "(-1)^k", "changes sign")]
    [InlineData("x*zeta(x)", "inf", 2002, "zeta(x)", "no finite set")]
    [InlineData("x + 1/(cosh(x)^2 - sinh(x)^2 - 1)", "inf", 2004, "cosh(x)^2 - sinh(x)^2 - 1", "exactly zero")]
    [InlineData("x + sqrt(sin(x) - x)", "0", 2004, "sqrt(sin(x) - x)", "negative")]
    [InlineData("1 + lambertw(-x)", "inf", 2004, "lambertw(-x)", "below -1/e")]
    [InlineData("1 + inverse(atan(x))", "inf", 2004, "inverse(atan(x))", "no inverse")]
    [InlineData("1 + compose(log(x), -x)", "inf", 2004, "log(x)", "negative")]
    [InlineData("x + gamma(-3)", "inf", 2004, "gamma(-3)", "pole")]
    [InlineData("sum(1/(k - 300), k)", "inf", 2004, "k - 300", "index 300")]
    [InlineData("sum(1/(2^k - 1024), k)", "inf", 2004, "2^k - 1024", "index 10")]
    [InlineData("1 + hyperu(x, 1, x)", "inf", 3004, "hyperu(x, 1, x)", "must be constant")]
    [InlineData("x + 9^9^9^9", "inf", 3005, "9^9^9", "too large")]
    public void A_refusal_names_the_cause_at_the_smallest_subformula(string formula, string at, int id, string underlined, string cause)
    {
        Problem problem = Assert.Single(Problems(Expansion(formula, at)));
        Assert.Equal((id, underlined), ((int)problem.Id, formula.Substring(problem.Span.Start, problem.Span.Length)));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("exp", "x")]
    [InlineData("log", "x")]
    [InlineData("exp", "1")]
    public void A_tower_of_a_hundred_passes_a_limit(string function, string argument) =>
        Assert.Equal(
            ProblemId.Limit,
            Assert.Single(Problems(Expansion(string.Concat(Enumerable.Repeat(function + "(", 100)) + argument + new string(')', 100)))).Id
        );

    [Theory]
    [InlineData("exp(x^1000000/(1 - 1/x))")]
    [InlineData("exp(1/x + x^(-1000000)) - exp(1/x)")]
    [InlineData("diff(exp(exp(1/x)*tan(1/x))/(1 + log(x)), 500)")]
    public void Runaway_work_stops_at_the_counted_limit(string formula) =>
        Assert.Equal(
            ProblemId.Limit,
            Assert.Single(Planner.Plan(new Request(Expansion(formula), default, 500_000), default(CancellationToken)).Problems).Id
        );

    [Fact]
    public void Contradictory_assumptions_are_refused() =>
        Assert.Equal(ProblemId.BadProperty, Assert.Single(Problems(Expansion("x^a", null, "a > 1, a < 0"))).Id);

    [Fact]
    public void A_declaration_is_not_used_away_from_its_point() =>
        Assert.Contains(
            "is expanded at inf",
            Assert.Single(Problems(Expansion("Y(1/x)"), Equation("y*exp(y) = x"))).Message,
            StringComparison.Ordinal
        );
}
