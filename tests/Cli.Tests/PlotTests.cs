using System.Xml.Linq;
using TransseriesDsl.Cli.Plotting;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Tests;

public class PlotTests
{
    [Fact]
    public void The_curves_are_the_errors_that_the_series_predicts()
    {
        var declaration = new Declaration(DeclarationKind.Expansion, "F", "(1 - cos(x))/x^2")
        {
            At = "0",
            Signature = Signature.Scalar,
            NumberType = NumberType.Double,
            Parameters = new(["x"]),
        };
        var request = new Request(declaration);
        Func<double, double> evaluator = CompiledEvaluator.Load(
            declaration,
            Planner.Plan(request, CancellationToken.None).Plan!,
            CancellationToken.None
        );
        Formula[] terms = [Binder.Parse("1/2", "x", []), Binder.Parse("-x^2/24", "x", [])];
        var context = new PlanningContext(new Work(Work.DefaultLimit, CancellationToken.None));
        ErrorCurves curves = new ErrorSampler(Binder.Bind(request), context).Measure(1e-9, 1e-3, terms, evaluator);

        Assert.Equal(1, curves.Truncations[0][^1] / (1e-6 / 12), 1e-5);
        Assert.Equal(1, curves.Truncations[1][^1] / (1e-12 / 360), 1e-5);
        Assert.Equal(1, curves.Plain![0]);
        Assert.All(curves.Evaluator!, error => Assert.InRange(error, 0, 4 * Math.ScaleB(1, -52)));
    }

    [Fact]
    public void The_plain_formula_rounds_each_step()
    {
        var work = new Work(Work.DefaultLimit, CancellationToken.None);
        double x = 1e-3;
        Assert.Equal(
            ((Math.Exp(x) - 1 - x) / x * 3) + 24,
            new PlainFormula(Binder.Parse("(exp(x) - 1 - x)/x*3 + gamma(5 + x^9)", "x", []), work).At(x)
        );
    }

    [Fact]
    public async Task The_picture_is_an_svg_document_in_which_the_formula_is_text()
    {
        Run run = await Run.Of("plot", "sqrt(x^{2} + 1)\n- x", "--terms", "2");
        Assert.Equal("", run.Error);
        string[] labels =
        [
            .. XDocument.Parse(run.Output).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value),
        ];
        Assert.Superset(new HashSet<string> { "sqrt(x^(2) + 1) - x at inf", "1 term", "2 terms", "plain formula", "generated" }, labels.ToHashSet());
    }
}
