using System.Globalization;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

public class RootIsolationTests
{
    /// <summary>The values are model-computed with mpmath.</summary>
    [Theory]
    [InlineData("cos(x) - x", "0.7390851332151607")]
    [InlineData("exp(x) - x^100", "-0.9901473843595012 1.0101527198538753 647.2775124394004")]
    [InlineData("log(x) - x^(1/10)", "3.059726679620809 3430631121407801.0")]
    [InlineData("x - tanh(x)", "0")]
    [InlineData("sin(x) - x + x^3/6", "0")]
    [InlineData("exp(x) - 3*x - 3 + 3*log(3)", "1.09861228866811")]
    [InlineData("exp(x) - x - 1 - 10^(-20)", "-1.4142135624064284e-10 1.4142135623397617e-10")]
    [InlineData("sqrt(x^2 + 1) - x - exp(-x) - 1/1000", "0.19496759232130226 499.9995")]
    [InlineData("erfc(x) - x^2", "-1.397074905837369 0.618101173717341")]
    [InlineData("abs(x - 50) - 10 + atan(x)", "41.54673169123184 58.44631172342791")]
    [InlineData("x^2 + 2 + sin(x)", "")]
    public void All_zeros_are_found(string formula, string expected)
    {
        double[] zeros = With(formula, (isolation, f, tower) => isolation.Zeros(f, null, null)!.Zeros.Select(zero => Value(tower, zero)).ToArray());
        double[] known =
        [
            .. expected.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(known, zeros, (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));
    }

    [Theory]
    [InlineData("sin(x) - 1/2")]
    [InlineData("tan(x) - x")]
    [InlineData("x - abs(x)")]
    [InlineData("gamma(x) - 1000")]
    public void Infinitely_many_zeros_give_no_list(string formula) => Assert.Null(With(formula, (isolation, f, _) => isolation.Zeros(f, null, null)));

    [Theory]
    [InlineData("exp(x) - 3*x - 3 + 3*log(3)", "log(3)")]
    [InlineData("x + exp(x)", "-lambertw(1)")]
    [InlineData("x - cos(x)", "root(c - cos(c), 0, 1)")]
    public void A_zero_prints_as_a_formula_for_itself(string formula, string known)
    {
        string text = With(formula, (isolation, f, _) => Assert.Single(isolation.Zeros(f, null, null)!.Zeros).ToString());
        Proved($"{text} + 1/x = {known} + 1/x");
        Assert.Equal(known.StartsWith("root", StringComparison.Ordinal), text.Contains("root", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("root(cos(c), 0, 5) + x", 2004)]
    [InlineData("root(exp(c), 0, 5) + x", 2004)]
    [InlineData("root(c - abs(c), 0, 5) + x", 3004)]
    [InlineData("root(cos(c), 0, pi) + x", 1002)]
    public void A_root_needs_one_zero_between_two_numbers(string formula, int id) =>
        Assert.Equal(id, (int)Assert.Single(Problems(Expansion(formula))).Id);

    private static double Value(Tower tower, Element constant) => constant.IsSyntacticZero ? 0 : tower.Constants.Approximate(constant);

    private static T With<T>(string formula, Func<RootIsolation, Formula, Tower, T> compute) => DeepStack.Run(() =>
        {
            Definition definition = Binder.Bind(new Request(Expansion(formula)));
            Interpreter interpreter = DefinitionExpander.Start(definition, Context()).Interpreter;
            return compute(new RootIsolation(interpreter), definition.Formula!, interpreter.Tower);
        });
}
