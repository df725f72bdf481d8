using CsCheck;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Evaluators.Models;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Tests.Evaluators;

/// <summary>Taylor models against ball arithmetic, and the tables that they prove.</summary>
public class TaylorModelTests
{
    [Theory]
    [InlineData("exp(x)/(1 + x^2) - sqrt(x)")]
    [InlineData("tan(log(x))*x^(1/3) + abs(x - 2)")]
    [InlineData("erfc(x^2/4)/besselk(1, x)")]
    [InlineData("gamma(sin(x) - 2.5) + polygamma(2, x)")]
    [InlineData("zeta(x + 1)*loggamma(x)")]
    [InlineData("lambertw(x)^x")]
    public void A_model_encloses_its_function_also_where_its_tail_is_large(string text)
    {
        (Definition definition, ModelArithmetic arithmetic, PlanningContext budget) = Start(text);
        int withTails = 0;
        Gen.Select(Gen.Double[0.5, 4], Gen.Double[0.05, 0.6], Gen.Int[-1, 1])
            .Sample(
                (centre, share, side) =>
                {
                    (double radius, double s) = (centre * share, side == 0 ? 0.5 : side);
                    TaylorModel model = arithmetic.Run(TaylorModel.Of([centre, radius]));
                    if (!model.IsFailed)
                    {
                        Ball x = Ball.From(centre, 160) + Ball.From(radius * s, 160);
                        Wide value = TaylorModel.Polynomial(model.Dense(), s, 0)[0].AddError(Majorant.ToWide(model.Tail));
                        Assert.True(value.Overlaps(Circuit.ToWide(FormulaBalls.Evaluate(definition.Formula!, x, null, budget.Work))));
                        withTails += model.Tail > model.Noise ? 1 : 0;
                    }
                },
                seed: "0N0XIzNsQ0O2",
                iter: 30,
                threads: 1
            );
        Assert.True(withTails > 0);
    }

    [Theory]
    [InlineData("1 + 1e-30/(x - 1.2345)")]
    [InlineData("1 + 1e-30*abs(x - 1.2345)")]
    [InlineData("1 + 1e-30*digamma(x - 2.2345)")]
    [InlineData("1 + 1e-9*exp(-1e20*(x - 1.2345)^2)")]
    public void No_accurate_model_spans_a_pole_a_kink_or_a_bump(string text)
    {
        TaylorModel model = Start(text).Arithmetic.Run(TaylorModel.Of([1.25, 0.125]));
        Assert.True(model.IsFailed || Majorant.ToWide(model.Noise + model.Tail).Bound >= 1e-9 / 2);
    }

    [Fact]
    public void A_removable_singularity_has_a_model()
    {
        TaylorModel model = Start("(x - sin(x))/x^3").Arithmetic.Run(TaylorModel.Of([0, 0.5]), needsCoefficients: true);
        Assert.Equal((0, 1.0 / 6, -0.25 / 120), (model.Valuation, model[0].ToDouble(), model[2].ToDouble()));
    }

    [Fact]
    public void A_table_stays_within_64_KB_and_an_editor_does_without_it()
    {
        Declaration versine = Evaluator("(1 - cos(x))/x^2") with { At = "0" };
        Outcome built = Planner.Plan(new Request(versine), CancellationToken.None),
            edited = Planner.Plan(new Request(versine with { IsInEditor = true }), CancellationToken.None);
        int bytes = ((AccuratePlan)built.Plan!).Table.SelectMany(piece => piece.Inner.Prepend(piece)).Sum(piece => 8 * (3 + piece.Rows.Count));
        Assert.InRange(bytes, 10_000, 64_000);
        Assert.Empty(((AccuratePlan)edited.Plan!).Table);
        Assert.Equal(built.Problems, edited.Problems);
        Assert.Equal("Domain: [-inf, inf].", edited.Plan.Remarks[0]);
    }

    private static Declaration Evaluator(string text) =>
        new(DeclarationKind.Expansion, "F", text) { Signature = Signature.Scalar, NumberType = NumberType.Double, Parameters = new(["x"]) };

    private static (Definition Definition, ModelArithmetic Arithmetic, PlanningContext Budget) Start(string text)
    {
        var budget = new PlanningContext(new Work(Work.DefaultLimit, CancellationToken.None));
        Definition definition = Binder.Bind(new Request(Evaluator(text)), budget.Warn);
        var context = new EvaluatorContext(definition, budget);
        return (definition, new ModelArithmetic(definition, context.Function(definition).ToRoutine(), context), budget);
    }
}
