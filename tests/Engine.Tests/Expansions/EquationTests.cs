using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

public class EquationTests
{
    /// <summary>The first terms, put back as a plain formula, must leave a residual that falls with each further term.</summary>
    [Theory]
    [InlineData("{0}*exp({0}) - x", null, "inf")]
    [InlineData("{0}^5 + x*{0} - x^3", null, "inf")]
    [InlineData("{0} - x*exp({0})", "0", "0")]
    [InlineData("exp(x*{0}) + {0} - 2", "log(2)/x", "inf")]
    [InlineData("{0}*exp({0}) - x - {0}", "-x", "inf")]
    [InlineData("diff({0}, 2) - 6*{0}^2 + x", "sqrt(x/6)", "inf")]
    [InlineData("diff({0}) + {0}^2 - exp(x)", "exp(x/2)", "inf")]
    [InlineData("diff({0}, 3) - x*{0}", "exp(3*x^(4/3)/4)/x^(1/3)", "inf")]
    [InlineData("diff({0}, 2) + sin({0})", "x", "0")]
    [InlineData("diff({0}) - {0}^3 + x", null, "inf")]
    [InlineData("{0} - 1 - integral({0}^2)", "1", "0")]
    [InlineData("compose({0}, x + 1) - 2*{0} - 1/x", null, "inf")]
    [InlineData("compose({0}, x + 1) - {0} - 1/{0}", "sqrt(2*x)", "inf")]
    [InlineData("{0} - x - compose({0}, x/2)/3 - x*{0}", "0", "0")]
    [InlineData("{0} - x - {0}*compose({0}, x^2)", "x", "0")]
    public void The_residual_of_the_first_terms_falls(string left, string? near, string at)
    {
        string equation = left.Replace("compose({0}, ", "y(", StringComparison.Ordinal).Replace("{0}", "y", StringComparison.Ordinal) + " = 0";
        string[] terms = Terms(7, Equation(equation, near, at));
        string Residual(int count) => left.Replace("{0}", $"({string.Join(" + ", terms.Take(count))})", StringComparison.Ordinal);
        Assert.Equal(7, terms.Length);
        Assert.All(Enumerable.Range(2, 5), count => Proved($"{Residual(count + 1)} = o({Residual(count)})", at));
    }

    [Fact]
    public void A_polynomial_with_random_roots_gives_them_back_in_order()
    {
        var random = new RandomTransseries(5);
        Assert.All(Enumerable.Range(0, 12), _ =>
        {
            string centre = random.Unit(0),
                gap = random.Small(0);
            string[] roots = [$"-{random.Large(1)}", centre, $"{centre} + {gap}", $"{centre} + {gap}"];
            Declaration equation = Equation($"(y^2 + x)*{string.Join('*', roots.Select(root => $"(y - ({root}))"))} = 0") with
            {
                Signature = Signature.Solutions,
            };
            string[] found = DeepStack.Run(() =>
                DefinitionExpander.Solutions(Binder.Bind(new Request(equation)), Context()).Select(y => y.Truncate(2).ToString()).ToArray()
            );
            Assert.Equal(
                roots.Select(root =>
                    DeepStack.Run(() => DefinitionExpander.Expand(Binder.Bind(new Request(Expansion(root))), Context()).Truncate(2).ToString())
                ),
                found
            );
        });
    }

    [Theory]
    [InlineData("{0} + {0}^3 + exp({0})")]
    [InlineData("diff({0}) + x^2*{0}")]
    [InlineData("diff({0}, 2) + x^4*{0} + {0}^2")]
    public void An_equation_built_from_a_random_solution_gives_it_back(string left)
    {
        var random = new RandomTransseries(11);
        Assert.All(Enumerable.Range(0, 8), _ =>
        {
            string y = random.Small(1);
            Proved(
                $"Y = {y}",
                null,
                Equation($"{left.Replace("{0}", "y", StringComparison.Ordinal)} = {left.Replace("{0}", y, StringComparison.Ordinal)}", "0")
            );
        });
    }

    [Theory]
    [InlineData("y^2 = x^2 + 1", "inf", 2)]
    [InlineData("y^2 - 2*y/(1 - 1/x) + 1/(1 - 1/x)^2 = exp(-x)", "inf", 2)]
    [InlineData("y = 1 + x*y^2", "0", 2)]
    [InlineData("y - log(y) = x", "inf", 2)]
    [InlineData("y*exp(y) = x + y", "inf", 2)]
    [InlineData("y'' = x*y", "inf", 2)]
    [InlineData("x^2*y'' + x*y' = 0", "inf", 2)]
    [InlineData("y''' = y", "inf", 1)]
    [InlineData("y'' = 6*y^2 - x", "inf", 2)]
    [InlineData("y' = y^2", "inf", 2)]
    [InlineData("x*y' = y^2", "inf", 2)]
    [InlineData("y(x + 2) = 3*y(x + 1) - 2*y", "inf", 2)]
    [InlineData("y(x + 1) = x*y", "inf", 1)]
    [InlineData("y = tanh(x*y)", "1+", 3)]
    [InlineData("exp(y) = y^4 + 1/x", "inf", 3)]
    [InlineData("y(x + 1) = sin(y)", "inf", 3)]
    [InlineData("y(x) = 5*y(x/2) - 4*y(x/4)", "inf", 2)]
    public void Each_suggested_Near_picks_one_solution(string equation, string at, int count)
    {
        Problem problem = Assert.Single(Problems(Equation(equation, null, at)));
        Assert.Equal((ProblemId.SeveralSolutions, count), (problem.Id, problem.Suggestions.Count));
        Assert.All(problem.Suggestions, near => Assert.Empty(Problems(Equation(equation, near, at))));
    }

    [Theory]
    [InlineData("y'' + x*y = 0", null, 2001)]
    [InlineData("x^2*y'' + y = 0", null, 2001)]
    [InlineData("y'' + 2*y' + 5*y = 0", "exp(-x)", 2001)]
    [InlineData("y(x + 1) = -y", null, 2001)]
    [InlineData("y + sin(y) = x", null, 2001)]
    [InlineData("y = 1/x + y(x^(3/2))", "1/x", 2002)]
    [InlineData("y = x + y(x^2)", null, 2002)]
    [InlineData("y = exp(-x) + y(x^2)", "0", 2002)]
    [InlineData("y = 1/x + y(exp(log(x)^2))", "0", 2002)]
    [InlineData("y = x + y(log(x))", "x", 2003)]
    [InlineData("y = 1/x + y(x^x)", "0", 2003)]
    [InlineData("y^2 + x = 0", null, 3001)]
    [InlineData("exp(y) = -x", null, 3001)]
    [InlineData("y' + y = 1/x", "1", 3001)]
    [InlineData("y'' = 6*y^2 - x", "x", 3001)]
    public void An_equation_without_such_a_solution_is_refused_by_its_structure(string equation, string? near, int id) =>
        Assert.Equal(id, (int)Assert.Single(Problems(Equation(equation, near))).Id);

    [Fact]
    public void A_wrong_Near_is_answered_with_the_behaviours_that_are_possible() =>
        Assert.Equal(["exp(2*x^(3/2)/3)/x^(1/4)", "exp(-2*x^(3/2)/3)/x^(1/4)"], Assert.Single(Problems(Equation("y'' = x*y", "x"))).Suggestions);

    [Fact]
    public void The_documentation_names_the_monomials_of_the_free_constants() =>
        Assert.Contains(
            "The free constants of the equation multiply exp(-x);",
            Planner.Plan(new Request(Equation("y' + y = 1/x", "0")), Context()).Plan!.Remarks[^1],
            StringComparison.Ordinal
        );

    [Fact]
    public void A_free_term_that_is_larger_than_the_solution_is_named() =>
        Assert.Contains(
            "Other solutions add c*n^(log(3)/log(2)), which is larger.",
            Planner.Plan(new Request(Equation("y(n) = 3*y(n/2) + n")), Context()).Plan!.Remarks
        );

    [Fact]
    public void A_list_that_is_cut_short_says_so() =>
        Assert.EndsWith("there are more", Assert.Single(Problems(Equation("gamma(y) = x"))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_solution_that_is_not_proved_to_be_the_only_one_comes_with_a_warning() =>
        Assert.Equal(ProblemId.NumericalZero, Assert.Single(Problems(Equation("y = 2 + x*sin(x*y^2) + x*y^2*sin(y + x)", at: "0"))).Id);
}
