using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Tests.Syntax;

namespace TransseriesDsl.Engine.Tests.Precise;

public class FormulaBallsTests
{
    private static Work Budget => new(Work.DefaultLimit, CancellationToken.None);

    [Fact]
    public void The_derivative_of_every_function_matches_a_difference_quotient()
    {
        IEnumerable<string> unary = Builtins
            .All.Where(f =>
                f is { Arity: (1, 1), Indices: null } && !f.Has(Traits.Unspelled) && Value(f.Of(new Variable()), Ball.From(0.49, 64)).IsFinite
            )
            .Select(f => f.Name + "(x^2)");
        string[] others =
        [
            "acosh(1/x)",
            "x^x",
            "x^a",
            "min(x, 1 - x, 2)",
            "max(x, x^2)",
            "polygamma(2, x)",
            "binomial(x, x^2)",
            "binomial(x, 3)",
            "beta(x, x^2)",
            "uppergamma(a, x)",
            "besseli(a, x)",
            "besselk(2, x)",
            "besselk(-1/3, x)",
            "mod(5*x, 1 + x)",
            "harmonic(x, 3)",
            "polylog(2, 1, x)",
            "polylog(1, 2, x)",
            "compose(sin(x)/x, exp(x))",
        ];
        Ball x = Ball.From(0.7, 300),
            h = BallMath.PowerOfTwo(-70);
        Assert.All(unary.Concat(others), text =>
        {
            var graph = new FormulaGraph(Budget);
            Formula f = graph.Normalize(Binder.Parse(text, "x", ["a"]));
            for (int order = 0; order < 3; order++, f = graph.Derivative(f))
            {
                Ball quotient = (Value(f, x + h) - Value(f, x - h)) / h / 2;
                Assert.InRange((Value(graph.Derivative(f), x) - quotient).UpperExponent, long.MinValue, -110);
            }
        });
    }

    [Fact]
    public void Elimination_leaves_no_calculus()
    {
        Formula formula = new FormulaGraph(Budget).Normalize(Binder.Parse("compose(diff(exp(x)*sin(x), 40), 2*x)", "x", []));
        Assert.DoesNotContain(formula.Nodes(), node => node is Derivative or Composite);
        Assert.Equal(Math.Pow(2, 20) * Math.Exp(1) * Math.Sin(1), Value(formula, Ball.From(0.5, 128)).ToDouble(), 1e-8);
    }

    [Fact]
    public void A_shared_node_is_computed_once()
    {
        Formula formula = new Variable();
        for (int i = 0; i < 100; i++)
        {
            formula = new Sum(formula, formula);
        }

        Assert.Equal(Math.Pow(2, 100), Value(formula, 1).ToDouble());
    }

    [Fact]
    public void A_partial_derivative_holds_the_rest_fixed()
    {
        var graph = new FormulaGraph(Budget);
        Formula left = graph.Normalize(Bound.Bind(Bound.Equation("x*y^3 + y' = 0")).Statements[0].Left);
        Assert.Equal("y^3", FormulaPrinter.Print(graph.Partial(left, graph.X), "x"));
        Assert.Equal("1", FormulaPrinter.Print(graph.Partial(left, graph.Unknown("y", 1)), "x"));
    }

    [Fact]
    public void Many_values_of_a_solution_share_their_way()
    {
        Definition tangent = Bound.Bind(Bound.Equation("y' = 1 + y^2") with { At = "0", Initial = "y(0) = 0" });
        var context = new PlanningContext(new Work(5_000_000, CancellationToken.None));
        var random = new Random(4);
        for (int i = 0; i < 2000; i++)
        {
            Ball x = Ball.From((3.14 * random.NextDouble()) - 1.57, 128),
                y = EquationBalls.Evaluate(tangent, x, null, context);
            Assert.True(y.AccurateBits > 80 && (y - BallMath.Tan(x)).Sign == 0, $"{y} at {x}");
        }

        Assert.True(EquationBalls.Evaluate(tangent, Ball.From(2, 128), null, context).IsUndefined);
    }

    private static Ball Value(Formula formula, Ball x) =>
        FormulaBalls.Evaluate(formula, x, new Dictionary<string, Ball> { ["a"] = Ball.From(1.3, x.Precision) }, Budget);
}
