using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Remainders;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Evaluators;

/// <summary>The proved remainders of a few terms, against the true ones in ball arithmetic, from the threshold on.</summary>
public class RemainderTests
{
    private const int Terms = 4;
    private const int Bits = 400;

    [Theory]
    [InlineData("(x - sin(x))/(1 - cos(x))", "0-")]
    [InlineData("x^x - 1", "0+")]
    [InlineData("(1 + 1/x)^x - e", "inf")]
    [InlineData("log(1 + exp(x)) - x + 1/(x + 3)", "inf")]
    [InlineData("cbrt(x + 1) - cbrt(x) + abs(x + 20)", "-inf")]
    [InlineData("(1 + cos(x))/(x - pi)^2", "pi")]
    [InlineData("x^pi/(1 + x^sqrt(2))", "0+")]
    [InlineData("acos(x)", "1-")]
    [InlineData("1/(x + 1) + 10^30*exp(-x)", "inf")]
    [InlineData("1/(x + 1) + (x/100)^100*exp(100 - x)", "inf")]
    [InlineData("gamma(x + 1/2)/gamma(x)", "inf")]
    [InlineData("digamma(x) + 1/(x + 2)", "-2")]
    [InlineData("exp(x^2)*erfc(x)", "inf")]
    [InlineData("exp(-x)*ei(x)", "inf")]
    [InlineData("besselk(1, x)/besselk(0, x)", "inf")]
    [InlineData("besseli(1, x)/besseli(0, x)", "inf")]
    [InlineData("airyai(x)*airybi(x)", "inf")]
    [InlineData("bessely(0, x)", "0+")]
    [InlineData("ellipk(x)", "1-")]
    [InlineData("lambertw(x)", "-exp(-1)")]
    public void The_remainder_of_a_formula_is_within_its_bound(string formula, string at) => Check(Expansion(formula, at), formula);

    [Theory]
    [InlineData("y*exp(y) = x", "0", "lambertw(x)")]
    [InlineData("y' = y - 1/x", "inf", "exp(x)*e1(x)")]
    public void So_is_that_of_a_solution(string equation, string at, string solution) => Check(Equation(equation, at: at, near: "0"), solution);

    [Theory]
    [InlineData("sum(1/k^2, k)", "pi^2/6 - polygamma(1, x + 1)")]
    [InlineData("integral(exp(-x)/x)", "-e1(x)")]
    public void So_is_that_of_a_sum_or_a_primitive(string formula, string value) => Check(Expansion(formula), value);

    private static void Check(Declaration declaration, string truth) => DeepStack.Run(() =>
        {
            PlanningContext context = Context();
            Definition definition = Binder.Bind(new Request(declaration));
            var truncation = Truncation.Of(DefinitionExpander.Expand(definition, context), definition.At, Terms);
            var prover = new RemainderProver(definition, context);
            RemainderBound Prove(Wide from) =>
                prover.ResidualOf(definition) is { } residual
                    ? prover.OfEquation(residual, truncation, from, null, isGuess: false)
                    : prover.OfFormula(definition.Formula!, definition, truncation, from);
            RemainderBound? bound = RemainderProver.Search(2, Prove, found => found.Size.Over(truncation.Next!.Value) < 100);
            Assert.InRange(bound!.Threshold.Bound, 2, 1024);

            Formula error =
                Binder.Bind(new Request(Expansion(truth))).Formula!
                    - new Sum([.. truncation.Terms.Select(term => term.Coefficient() * term.Monomial)]);
            foreach (double factor in (double[])[1.001, 1.3, 2, 5, 30])
            {
                var x = Ball.From(prover.Argument(definition.At, bound.Threshold * factor).ToDouble(), Bits);
                Wide ratio = Circuit.ToWide(FormulaBalls.Evaluate(error / bound.Monomial, x, null, context.Work));
                Assert.InRange(ratio.Bound, 0, bound.Size.Bound);
            }

            return bound;
        });
}
