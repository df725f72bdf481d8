using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

public class ZeroTestTests
{
    private static readonly Declaration U = Equation(
        "(x - 1)*exp(-2*x) + (1/x - exp(-x) + exp(-x)/x)*x*y' + (1 - x*exp(-x))*y + y*y' + y^2 = 0",
        "0",
        name: "U"
    );
    private static readonly Declaration V = Equation("exp(x)*(U + diff(U))*(y + 1) - y' = 0", "0", name: "V");

    /// <summary>Chen, Fang and van der Hoeven, section 7.4: one reduction leaves no remainder, and the indicial polynomial is N.</summary>
    [Fact]
    public void Lamberts_equation_is_decided_by_the_steps_of_the_paper()
    {
        List<string> trace = [];
        Assert.Empty(Planner.Plan(new Request(Claim("(U + 1 - x*exp(-x))*(1 + V) = 1"), new[] { U, V }), Context(trace.Add)).Problems);
        Assert.Equal(
            ["derivative 1 rem the chain: 0", "the only possible valuation is the order 1", "zero"],
            trace.SkipWhile(line => !line.StartsWith("ZeroTest(", StringComparison.Ordinal)).Skip(1).Take(3).Select(line => line.Trim())
        );
    }

    [Fact]
    public void The_expander_divides_by_what_is_left_of_a_hidden_zero() =>
        Assert.Equal(["exp(x)"], Terms(3, Expansion("1/(Y*exp(Y) - x + exp(-x))"), Equation("y*exp(y) = x")));

    [Fact]
    public void Two_solutions_of_one_equation_that_agree_for_thirty_terms_differ()
    {
        Declaration first = Equation("x*y' = 30*y + x/(1 - x^31)", "-x/29", "0", "A"),
            second = Equation("x*y' = 30*y + x/(1 - x^31)", "-x/29 + x^30", "0", "B");
        Assert.EndsWith("starts with x^30", Assert.Single(Problems(Claim("B = A", "0"), first, second)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("exp(exp(-1000)) = 1")]
    [InlineData("erf(30) = 1")]
    [InlineData("exp(pi*sqrt(163)) = 640320^3 + 744")]
    [InlineData("sqrt(10^80 + 1) = 10^40")]
    [InlineData("x^2 = O(x)")]
    [InlineData("x = o(x)")]
    [InlineData("x < x")]
    [InlineData("x + log(x) ~ 2*x")]
    [InlineData("-x -> inf")]
    [InlineData("x*sin(1/x) -> 0")]
    public void A_near_miss_is_false(string claim) => Assert.Equal(ProblemId.FalseClaim, Assert.Single(Problems(Claim(claim))).Id);

    [Theory]
    [InlineData("polylog(2, 1/3) - polylog(2, 1/9)/6 = pi^2/18 - log(3)^2/6")]
    public void Numerical_evidence_is_a_warning(string claim) => Assert.Equal(ProblemId.NumericalZero, Assert.Single(Problems(Claim(claim))).Id);

    [Theory]
    [InlineData("x^a > x^b", "b > 0, a > b")]
    [InlineData("x^(a*(1 - a)) -> inf", "0 < a < 1")]
    [InlineData("a^x = o(1)", "0 < a < 1")]
    [InlineData("sqrt(a^2*x^2 + 1) ~ -a*x", "a < 0")]
    [InlineData("(a^2 - a)*x > 1", "a > 1")]
    [InlineData("gamma(x + a)/gamma(x) ~ x^a", "a > 0")]
    [InlineData("gamma(a + 1) = a*gamma(a)", "a > 0")]
    [InlineData("besseli(a, x)*besselk(a + 1, x) + besseli(a + 1, x)*besselk(a, x) = 1/x", "a > 0")]
    public void A_claim_holds_for_all_parameters_that_the_assumptions_allow(string claim, string assume) =>
        Assert.Empty(Problems(Claim(claim, null, assume)));

    [Theory]
    [InlineData("a*x > 1", "a >= 0", "a > 0")]
    [InlineData("x^a > x", "a > 0", "a > 1")]
    [InlineData("1/(a + 1/x) = O(1)", "a < 1", "a != 0")]
    public void An_open_sign_suggests_the_fact_that_settles_it(string claim, string assume, string suggestion)
    {
        Problem problem = Assert.Single(Problems(Claim(claim, null, assume)));
        Assert.Equal(ProblemId.Undecided, problem.Id);
        Assert.Contains(suggestion, problem.Suggestions);
        Assert.Empty(Problems(Claim(claim, null, $"{assume}, {suggestion}")));
    }
}
