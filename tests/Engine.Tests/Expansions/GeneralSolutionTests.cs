using System.Text.RegularExpressions;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

public class GeneralSolutionTests
{
    /// <summary>Each family is given as the textbook's closed form, with its condition after a bar.</summary>
    [Theory]
    [InlineData("y' = y*(1 - y)", "0|", "1/(1 - c1*exp(-x))|")]
    [InlineData("y'' = y + 1", "c1*exp(x) - 1 + c2*exp(-x)|")]
    [InlineData("y' = y^2", "0|", "-1/(x + c1)|")]
    [InlineData("y = x*y' - y'^2", "c1*x - c1^2|", "x^2/4|")]
    [InlineData("y*y'' = y'^2", "0|", "c1*exp(c2*x)|c1 != 0")]
    [InlineData("y'' + y*y' = 0", "0|", "2/(x - c1/2)|", "c1*(2*c1 + c2*exp(-c1*x))/(2*c1 - c2*exp(-c1*x))|c1 > 0", "c1|c1 < 0")]
    [InlineData("x*y' = a*y + x", "x/(1 - a) + c1*x^a|a < 1", "c1*x^a + x/(1 - a)|a > 1", "x*log(x) + c1*x|a = 1")]
    [InlineData("y'^2 = 4*y", "0|", "(x + c1/2)^2|")]
    [InlineData("y'' = y'^2", "c1|", "c1 - log(x - c2)|")]
    [InlineData("y*y'' = y'^2 + 1", "c1*exp(c2*x) + exp(-c2*x)/(4*c1*c2^2)|c1 != 0, c2 > 0")]
    [InlineData("y(n + 1) = 2*y(n) + n", "c1*2^n - n - 1|")]
    [InlineData("exp(y) = x", "log(x)|")]
    public void The_families_are_those_of_the_closed_form(string equation, params string[] expected)
    {
        List<FoundFamily<string[]>> families = Families(General(equation));
        Assert.Equal(expected.Select(family => family.Split('|')[1]), families.Select(family => family.Condition));
        foreach ((FoundFamily<string[]> family, string closed) in families.Zip(expected.Select(family => family.Split('|')[0])))
        {
            // Values that meet every condition above stand in for the constants and the parameter.
            string WithValues(string text) =>
                Regex.Replace(text, @"\b(c1|c2|a)\b", name => name.Value switch
                {
                    "c1" => family.Condition == "c1 < 0" ? "(-7/3)" : "(7/3)",
                    "c2" => "(5/7)",
                    _ => family.Condition == "a < 1" ? "(1/2)" : "(3/2)",
                });
            string sum = WithValues(string.Join(" + ", family.Result.DefaultIfEmpty("0")));
            Proved(family.Result.Length < 4 ? $"{WithValues(closed)} = {sum}" : $"{WithValues(closed)} = {sum} + o({WithValues(family.Result[^1])})");
        }
    }

    [Theory]
    [InlineData("y'' = -sin(y)", 3004)]
    [InlineData("y = 1/x + y(x^2)", 3004)]
    [InlineData("gamma(y) = x", 3004)]
    [InlineData("y''' = y", 2001)]
    public void A_list_that_would_be_partial_is_refused(string equation, int id) =>
        Assert.Equal(id, (int)Assert.Single(Problems(General(equation))).Id);

    [Fact]
    public void Initial_values_leave_the_constants_that_they_do_not_fix()
    {
        FoundFamily<string[]> family = Assert.Single(Families(General("y'' = 6*x") with { At = "0", Initial = "y(0) = 2" }));
        Assert.Equal(["2", "c1*x", "x^3"], family.Result);
    }

    /// <summary>The first terms, put back as a plain formula, must leave a residual that is smaller by the stated factor than the last.</summary>
    [Theory]
    [InlineData("diff({0}, 2) + 2*diff({0}) + 5*{0} + {0}^2", "exp(-x)*cos(2*x)", "exp(-4*x)")]
    [InlineData("diff({0}, 2) + 2*diff({0})/x + {0} + {0}^3", "sin(x)/x", "1/x^4")]
    [InlineData("diff({0}) + {0} - sin(x)/x - {0}^2", "0", "1/x^4")]
    [InlineData("diff({0}, 2) + (1 + cos(x)/x^2)*{0}", "cos(x)", "1/x^4")]
    public void An_oscillating_solution_leaves_a_small_residual(string left, string near, string order)
    {
        Declaration equation = Equation(
            left.Replace("{0}", "y", StringComparison.Ordinal) + " = 0",
            near
        ) with
        { Signature = Signature.ComplexTransseries };
        Proved($"{left.Replace("{0}", $"({string.Join(" + ", Terms(3, equation))})", StringComparison.Ordinal)} = O({order})");
    }

    /// <summary>Vieta's formulas: the limits of the roots have the sum 0 and a known product.</summary>
    [Theory]
    [InlineData("y^3 + y + 1", -1)]
    [InlineData("y^4 + y + 1", 1)]
    [InlineData("y^3 + I*y + 2", -2)]
    [InlineData("y^6 + 3", 3)]
    public void The_complex_roots_are_all_there(string polynomial, int product)
    {
        Declaration equation = Equation($"{polynomial} = 1/x") with { Signature = Signature.ComplexSolutions };
        System.Numerics.Complex[] limits = DeepStack.Run(() =>
            DefinitionExpander
                .Solutions(Binder.Bind(new Request(equation)), Context())
                .Select(y => CompilerServices.ComplexConstants.Evaluate(y.Field, y.Terms.First().Coefficient.Value, 64))
                .Select(z => new System.Numerics.Complex(z.Re.ToDouble(), z.Im.ToDouble()))
                .ToArray()
        );
        Assert.InRange(limits.Aggregate((a, b) => a + b).Magnitude, 0, 1e-12);
        Assert.InRange((limits.Aggregate((a, b) => a * b) - product).Magnitude, 0, 1e-12);
    }

    private static Declaration General(string equation) => Equation(equation) with { Signature = Signature.Solutions, IsGeneral = true };

    private static List<FoundFamily<string[]>> Families(Declaration equation) => DeepStack.Run(() =>
        GeneralSolution.Of(Binder.Bind(new Request(equation)), Context(), (tower, value) =>
            DefinitionExpander.Wrap(tower, value).Terms.Take(4).Select(term => term.ToString()).ToArray()
        )
    );
}
