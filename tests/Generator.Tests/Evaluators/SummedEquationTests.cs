using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Precise;
using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Evaluators.Accuracy;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>
/// Borel sums of equations that no formula solves. The decimals are mpmath's: Laplace integrals of the Borel transform, Scorer's, Airy's, Struve's
/// and Tricomi's functions, and for Riccati's equations -u'/u, where u is x U(2, 2, x) or the real part of x U(2, 2, -x).
/// </summary>
public class SummedEquationTests
{
    private static readonly (string Name, string Attribute)[] Declarations =
    [
        ("Waves", """Equation("y'' + y = 1/x")"""),
        ("Damped", """Equation("y'' + 2*y' + 2*y = 1/x")"""),
        ("Critical", """Equation("y'' + 2*y' + y = 1/x")"""),
        ("Third", """Equation("y''' + y = 1/x")"""),
        ("Scorer", """Equation("y'' - x*y = 1")"""),
        ("Airy", """Equation("y'' = x*y", Near = "exp(2/3*x^(3/2))/x^(1/4)")"""),
        ("Struve", """Equation("x^2*y'' + x*y' + x^2*y = x")"""),
        ("Riccati", """Equation("y' = y^2 + y - 1/x", Near = "0")"""),
        ("Median", """Equation("y' + y = y^2 + 1/x", Near = "0")"""),
        ("Painleve", """Equation("y'' = 6*y^2 - x", Near = "-sqrt(x/6)")"""),
        ("Finite", """Equation("x^2*y' + y = x + 2*y^2", At = "0", Near = "0")"""),
        ("Emden", """Equation("y'' + 2*y'/x + y^5 = 0", At = "0", Initial = "y(0) = 1, y'(0) = 0")"""),
        ("Primitive", """Expansion("integral(exp(x + sqrt(x))/x)")"""),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(
                Declarations.Select(pair => $"[{pair.Attribute}] public static partial EDecimal {pair.Name}(EDecimal x, EContext context);\n")
            )
                + """
                [Equation("y' + y = y^2 + 1/x", Near = "0", Domain = "[4, inf)")] public static partial double Knots(double x);
                [Equation("y'' + a*y' + y = 1/x", Assume = "a > 0")] public static partial double Parameter(double x, double a);
                [Equation("x*y'' + (2 - x)*y' - a*y = 0", Near = "x^(-a)", Assume = "a > 0")]
                public static partial EDecimal Tricomi(EDecimal x, EDecimal a, EContext context);
                """
        )
    );

    [Theory]
    [InlineData("Waves", "0.5", "0.8605267657261585622843323")]
    [InlineData("Damped", "0.5", "1.121820646575809155936317")]
    [InlineData("Critical", "2", "0.3409654195801465620864476")]
    [InlineData("Third", "2", "0.4744292987498823292209615")]
    [InlineData("Scorer", "-2", "1.738091112503005188673591")]
    [InlineData("Scorer", "20", "-0.05001253147182868491195722")]
    [InlineData("Airy", "5", "1165.906041786203659952965")]
    [InlineData("Struve", "0.25", "1.711579709336214365318107")]
    [InlineData("Riccati", "0.5", "0.7137122699705599335775490")]
    [InlineData("Median", "4", "0.1794947101489448348862290")]
    [InlineData("Median", "50", "0.02087216780287833271521877")]
    [InlineData("Primitive", "2", "16.93817074546854245735116")]
    // These solutions are x (1 - x)/(1 - 2x) and 1/sqrt(1 + x^2/3).
    [InlineData("Finite", "0.05", "0.05277777777777777777777778")]
    [InlineData("Finite", "-0.1", "-0.09166666666666666666666667")]
    [InlineData("Emden", "-1", "0.8660254037844386467637232")]
    public void A_series_has_the_value_of_its_sum(string name, string x, string expected) =>
        PreciseTests.AssertValue(expected, Program.Value.Call<EDecimal>(name, EDecimal.FromString(x), PreciseTests.Digits(25)));

    /// <summary>The published value of the tritronquée solution at 0 (Joshi and Kitaev), to its first digits.</summary>
    [Fact]
    public void Painleve_I_has_its_tritronquee_solution() =>
        Assert.Equal(-0.1875543083, Program.Value.Call<EDecimal>("Painleve", EDecimal.Zero, PreciseTests.Digits(10)).ToDouble());

    [Fact]
    public void Doubles_and_parameters_have_the_same_sums()
    {
        AssertClose(0.1794947101489448348862290, Program.Value.Call<double>("Knots", 4.0));
        AssertClose(0.02087216780287833271521877, Program.Value.Call<double>("Knots", 50.0));
        AssertClose(0.3409654195801465620864476, Program.Value.Call<double>("Parameter", 2.0, 2.0));
        PreciseTests.AssertValue(
            "0.9986910258525552922982425",
            Program.Value.Call<EDecimal>("Tricomi", EDecimal.FromString("1.5"), EDecimal.FromString("0.3"), PreciseTests.Digits(25))
        );
    }

    [Theory]
    [InlineData("y' + y = y^2 + exp(1/x)/x", "more than rational powers")]
    [InlineData("y' + y = y^2 + abs(x - 500)/x^2", "has cases")]
    [InlineData("y' + y = y^2 + sqrt((x - 500)^2)/x^2", "a root")]
    [InlineData("y' + y = sin(y)^2 + 1/x", "not rational in the unknown")]
    [InlineData("y'' + x*y' + x*y = 1", "different orders")]
    [InlineData("y'' + 3*y' + 2*y = y^2 + 1/x", "twice as fast")]
    [InlineData("y''' + 11*y'' + 12*y' + 20*y = 1/x", "on every way in")]
    public void A_sum_out_of_reach_is_refused_with_its_cause(string equation, string cause)
    {
        var diagnostic = Assert.Single(
            GeneratedProgram.Diagnose(
                TestCompilation.InClass($"""[Equation("{equation}", Near = "0")] public static partial EDecimal F(EDecimal x, EContext context);""")
            )
        );
        Assert.Equal("TSD3004", diagnostic.Id);
        Assert.Contains(cause, diagnostic.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    /// <summary>On the way in, errors carry this solution over to the branch near 1, which then damps them.</summary>
    [Fact]
    public void A_path_that_has_lost_its_solution_stays_inaccurate()
    {
        const string Member =
            """[Equation("y' + y = y^2 - atan(1/x)/10", Near = "0", Domain = "[1, 10]")] public static partial double F(double x);""";
        Assert.Equal("TSD4001", Assert.Single(GeneratedProgram.Diagnose(TestCompilation.InClass(Member))).Id);
    }
}
