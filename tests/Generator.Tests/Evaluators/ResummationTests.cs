using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Precise;
using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Evaluators.Accuracy;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>Borel sums. The decimals are mpmath's, from its special functions or as the real part of its integral along a complex path.</summary>
public class ResummationTests
{
    private static readonly (string Name, string Attribute)[] Declarations =
    [
        ("Erfi", """Expansion("integral(exp(x^2))")"""),
        ("Li", """Expansion("integral(1/log(x))")"""),
        ("Cubic", """Expansion("integral(exp(x^3))")"""),
        ("Fractions", """Expansion("integral(x^2*exp(x)/((x + 1)*(x + 2)))")"""),
        ("LogLog", """Expansion("integral(log(log(x)))")"""),
        ("Removable", """Expansion("integral((exp(x) - 1)/x)")"""),
        ("Gauss", """Expansion("integral(exp(-x^2))")"""),
        ("SineGauss", """Expansion("integral(sin(exp(-x^2)))")"""),
        ("Valley", """Equation("y' + y = 1/(1 + x^2)")"""),
        ("Euler", """Equation("x^2*y' + y = x", At = "0")"""),
        ("Median", """Equation("y' + y = 1/x", Near = "0")"""),
        ("Slope", """Expansion("diff(MedianSeries(x))")"""),
        ("Second", """Equation("y'' - y = 1/x")"""),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(
                Declarations.Select(declaration =>
                    $"""
                    [{declaration.Attribute}] public static partial double {declaration.Name}(double x);
                    [{declaration.Attribute}] public static partial EDecimal Precise{declaration.Name}(EDecimal x, EContext context);

                    """
                )
            )
                + """
                [Equation("y' + y = 1/x")] public static partial Transseries MedianSeries();
                [Equation("y' + a*y = 1/x", Assume = "a > 0")] public static partial double Damped(double x, double a);
                """
        )
    );

    [Theory]
    [InlineData("Erfi", "-2", "-16.4526277655072302247364")]
    [InlineData("Erfi", "0.5", "0.5449871041836222236624201")]
    [InlineData("Erfi", "26", "7.368655330754780248885546e+291")]
    [InlineData("Li", "0.5", "-0.3786710430610879767272072")]
    [InlineData("Li", "2", "1.045163780117492784844589")]
    [InlineData("Li", "1e300", "1.449750052669336289050614e+297")]
    [InlineData("Cubic", "-2", "-1.33944327007850091699137")]
    [InlineData("Cubic", "0", "-0.4464897557846246056092822")]
    [InlineData("Fractions", "0.5", "-0.9661241266957313793777684")]
    [InlineData("LogLog", "10", "2.174724947692260060509149")]
    [InlineData("Removable", "-2", "-0.742047691268006428984472")]
    [InlineData("Gauss", "-2", "-1.768308316215179693616565")]
    [InlineData("Gauss", "9", "-3.666348925213387793258821e-37")]
    [InlineData("SineGauss", "0.5", "-0.4064996348089125687978636")]
    [InlineData("Valley", "0", "-1.075960130597159812051817")]
    [InlineData("Valley", "12", "0.008502091788283840930329764")]
    [InlineData("Euler", "-0.25", "-0.3595520078636206961774217")]
    [InlineData("Euler", "0.25", "0.2063456499010558331020458")]
    [InlineData("Median", "0.5", "0.27549829855127026213222")]
    [InlineData("Slope", "2", "-0.1704827097900732810432238")]
    [InlineData("Second", "0.5", "-0.5992044655175003654825347")]
    public void A_divergent_solution_has_the_value_of_its_sum(string name, string x, string expected)
    {
        PreciseTests.AssertValue(expected, Program.Value.Call<EDecimal>("Precise" + name, EDecimal.FromString(x), PreciseTests.Digits(25)));
        AssertClose(
            double.Parse(expected, CultureInfo.InvariantCulture),
            Program.Value.Call<double>(name, double.Parse(x, CultureInfo.InvariantCulture))
        );
    }

    [Fact]
    public void A_sum_takes_parameters_under_their_assumptions()
    {
        AssertClose(0.49457640134864123503, Program.Value.Call<double>("Damped", 1.5, 2.0));
        Assert.True(double.IsNaN(Program.Value.Call<double>("Damped", 1.5, -2.0)));
    }

    [Theory]
    [InlineData("""Expansion("integral(sqrt(x^2)*exp(x)/x^2)")""")]
    [InlineData("""Expansion("integral(exp(x)/(x + log(x)))")""")]
    public void What_has_no_known_sum_is_refused(string attribute)
    {
        var diagnostic = Assert.Single(
            GeneratedProgram.Diagnose(TestCompilation.InClass($"[{attribute}] public static partial EDecimal F(EDecimal x, EContext context);"))
        );
        Assert.Equal("TSD3004", diagnostic.Id);
        Assert.Contains("Borel sum", diagnostic.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }
}
