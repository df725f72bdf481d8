using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>Functions that agree with an expansion at every sample, and not between them. The long decimals are mpmath's.</summary>
public class HiddenTermTests
{
    /// <summary>A domain of one binade keeps the tables small; the arguments lie outside it.</summary>
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("x*(sqrt(x^2 + 1) - x) + 1e-13*exp(10^8*(log(x) - log(10^8) + 1) - x)", Domain = "[1e300, inf)")]
            public static partial double Peak(double x);
            [Expansion("x*(sqrt(x^2 + 1) - x) + 10^4*exp(-x/10^8)", Domain = "[1e300, inf)")] public static partial double Late(double x);
            [Expansion("x*(sqrt(x^2 + 1) - x) + 1e-30/(x - 10^9 - 1e-20)", Domain = "[1e300, inf)")] public static partial double Pole(double x);
            [Expansion("3/x^3*integral(x^3/(exp(x) - 1))", At = "0", Domain = "[1e300, inf)")] public static partial double Debye(double x);
            [Expansion("sum(1/k, k) - log(x) - euler_gamma", Domain = "[1e300, inf)")] public static partial double Euler(double x);
            [Equation("y - 0.9*sin(y) = x", At = "0", Near = "10*x", Domain = "[1e150, inf)")] public static partial double Kepler(double x);
            [Equation("y' = -y", At = "0", Initial = "y(0) = 1", Domain = "[1e300, inf)")] public static partial double Decay(double x);
            [Expansion("besselj(0, x)", Domain = "[4096, 8192]")] public static partial double Wave(double x);
            """
        )
    );

    [Theory]
    [InlineData("Peak", 1e8, 0.500000000000099987)]
    [InlineData("Late", 3e9, 0.500000000935762297)]
    [InlineData("Pole", 1e9, 0.5 - 1e-10)]
    [InlineData("Debye", -50, 37.5001558545456544)]
    [InlineData("Debye", 30, 0.000721548822163356661)]
    [InlineData("Debye", 1e4, 1.94818182068004874e-11)]
    [InlineData("Debye", double.PositiveInfinity, 0)]
    [InlineData("Euler", 1e15, 4.99999999999999917e-16)]
    [InlineData("Kepler", 1e200, 1e200)]
    [InlineData("Decay", double.PositiveInfinity, 0)]
    [InlineData("Wave", 5000.5, -0.00146416104536373853)]
    public void The_value_is_right(string name, double x, double expected) => Accuracy.AssertClose(expected, Program.Value.Call<double>(name, x));

    [Fact]
    public void A_far_wave_is_fitted_and_proved() =>
        Assert.Matches(@"\[4096, 8192\]: (a|\d+) fitted pieces?; proved", Program.Value.GeneratedCode);

    /// <summary>The solution overflows at 710, and the second term, whose peak is far narrower than any grid, brings it back.</summary>
    [Fact]
    public void A_solution_is_not_taken_to_stay_out_of_range()
    {
        const string Attribute =
            """Equation("y' = y*(1 - 1000*exp(10^6*log(x) - 12815510)*exp(-x))", At = "1", Initial = "y(1) = 1", Domain = "[1, inf)")""";
        var diagnostics = GeneratedProgram.Diagnose(TestCompilation.InClass($"[{Attribute}] public static partial double F(double x);"));
        Assert.Equal("TSD4001", Assert.Single(diagnostics).Id);
    }

    [Fact]
    public void A_branch_whose_start_is_not_proved_gets_a_warning()
    {
        const string Attribute = """Equation("y^2 - 2*y/(1 - 1/x) + 1/(1 - 1/x)^2 = exp(-x)", Near = "1/(1 - 1/x) - exp(-x/2)")""";
        string method = $"[{Attribute}] public static partial PeterO.Numbers.EDecimal F(PeterO.Numbers.EDecimal x, PeterO.Numbers.EContext context);";
        Assert.Equal("TSD3006", Assert.Single(GeneratedProgram.Diagnose(TestCompilation.InClass(method))).Id);
    }
}
