using System.Globalization;
using System.Reflection;
using PeterO.Numbers;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Generator.Tests.Precise;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>
/// The proofs that solvers start from, and those of far ranges. Many inputs hide a term from every sample. The long decimals are mpmath's,
/// of closed forms.
/// </summary>
public class StartTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Equation("y^2 - x*y = a", Near = "x")] public static partial double Root(double x, double a);
            [Equation("(y - x)*(y - 2*x + a*exp(-x/1000)) = 1", Near = "2*x")] public static partial double Crossing(double x, double a);
            [Equation("(y - x)*(y - 2*x + a*exp(-x/1000)) = 1", Near = "2*x")]
            public static partial EDecimal Precisely(EDecimal x, EDecimal a, EContext context);
            [Equation("y = a*(exp(x - b*y) - 1)", Assume = "a > 0, b > 0")] public static partial double Diode(double x, double a, double b);
            [Equation("y*exp(y) = a*x", Assume = "a > 0")] public static partial double Lambert(double x, double a);
            [Expansion("integral(exp(-a*x^2))", Assume = "a > 0", Domain = "[1, 2]")] public static partial double Gauss(double x, double a);
            [Expansion("integral(erfc(a*x))", Assume = "a > 0", Domain = "[1, 2]")] public static partial double Twice(double x, double a);
            [Expansion("integral(1/x^2 + a*exp(-(x - b)^2))", Domain = "[1, 2]")] public static partial double Pulse(double x, double a, double b);
            [Expansion("sum(1/(k + a)^2, k)", Assume = "a > 0")] public static partial double Squares(double x, double a);
            [Expansion("sum(1/k^2 + a*exp(-k/10), k)", Domain = "[1, inf)")] public static partial double Late(double x, double a);
            [Equation("y(x + 1) + y = 1/x", Domain = "[1e300, inf)")] public static partial double Alternating(double x);
            [Equation("x^2*y'' + x*y' = (x^2 + a^2)*y", Near = "exp(-x)/sqrt(x)", Domain = "[1, 2]")]
            public static partial double Recessive(double x, double a);
            [Equation("x*y'' + y' + x*y = a*exp(-1/x)/x^3", At = "0+", Initial = "y(0) = 1", Domain = "[1, 2]")]
            public static partial double Regular(double x, double a);
            [Equation("y'' = x*y", Near = "exp(2/3*x^(3/2))/x^(1/4)", Domain = "[1e300, inf)")] public static partial double Dominant(double x);
            [Equation("y'' = (1 + 1e40*exp(-x))*y", Near = "exp(-x)", Domain = "[1e300, inf)")] public static partial double Morse(double x);
            [Equation("y'' + 3*y' + 2*y = exp(-3*x)", At = "0", Initial = "y(0) = 1, y'(0) = 3", Domain = "[1e300, inf)")]
            public static partial double Damped(double x);
            [Equation("y'' - 4*y = -exp(x)", At = "0", Initial = "y(0) = 1, y'(0) = 0", Domain = "[1e300, inf)")]
            public static partial double Forced(double x);
            [Expansion("Forced(x)/(1 + x^2)", At = "0", Domain = "[1e300, inf)")] public static partial double Multiple(double x);
            [Equation("y + log(y) = x", Domain = "[1e300, inf)")] public static partial double Omega(double x);
            [Expansion("x*Omega(x)", Domain = "[-200, -50]")] public static partial double Tiny(double x);
            [Expansion("integral(exp(-x*cosh(t)), t, 0, inf)")] public static partial double Laplace(double x);
            [Expansion("integral(sin(t)^x, t, 0, pi)")] public static partial double Wallis(double x);
            [Expansion("integral(exp(-x*t)*(1 + 1e300*exp(-100*(t - 3)^2)), t, 0, inf)")] public static partial double Bump(double x);
            """
        )
    );

    private static readonly Wide RootOfPi = Wide.Gamma(0.5);

    [Theory]
    [InlineData("Crossing", new[] { 1, 1e12 }, 1.0000000000010010005)]
    [InlineData("Diode", new[] { -3, 1.0, 1 }, -0.87997176101235874)]
    [InlineData("Lambert", new[] { 1, 1e300 }, 684.24720862976085)]
    [InlineData("Pulse", new[] { 5, 1e12, 30 }, -1772453850905.71602729)]
    [InlineData("Pulse", new[] { 5, 1.0, 100 }, -1.97245385090551602730)]
    [InlineData("Late", new[] { 100.5, 1e12 }, 9507921320339.33517491)]
    [InlineData("Alternating", new[] { 3.0 }, 0.19314718055994530942)]
    [InlineData("Regular", new[] { 0.02, 1e30 }, 196658222.266935756921)]
    [InlineData("Morse", new[] { 90.0 }, 7.14921149890789975094e-39)]
    [InlineData("Morse", new[] { 1e308 }, 0)]
    [InlineData("Dominant", new[] { 1e308 }, double.PositiveInfinity)]
    [InlineData("Damped", new[] { 1e308 }, 0)]
    [InlineData("Forced", new[] { 1e308 }, double.PositiveInfinity)]
    [InlineData("Multiple", new[] { 1e308 }, double.PositiveInfinity)]
    [InlineData("Tiny", new[] { -100.0 }, -3.72007597602083596296e-42)]
    [InlineData("Laplace", new[] { 1e200 }, 0)]
    [InlineData("Wallis", new[] { 1e200 }, 2.5066282746310005e-100)]
    [InlineData("Bump", new[] { 300.0 }, 1258344.78270395969648)]
    public void The_value_is_right(string name, double[] arguments, double expected) =>
        Accuracy.AssertClose(expected, Program.Value.Call<double>(name, [.. arguments.Cast<object>()]));

    [Fact]
    public void A_branch_with_a_parameter_is_found_in_any_precision() =>
        PreciseTests.AssertValue(
            "1.0000000000010010005",
            Program.Value.Call<EDecimal>("Precisely", EDecimal.One, EDecimal.FromString("1e12"), PreciseTests.Digits(20))
        );

    /// <summary>A solver reads its start only where the error is negligible, so no value would show a bound that is somewhat too small.</summary>
    [Theory]
    [InlineData("Root")]
    [InlineData("Gauss")]
    [InlineData("Twice")]
    [InlineData("Squares")]
    [InlineData("Recessive")]
    [InlineData("Dominant")]
    public void A_start_encloses_its_function(string name)
    {
        WideFunction start = Generated(name, "Solver0Part0").CreateDelegate<WideFunction>();
        AssertEncloses((x, a) => start([x, a]), (x, a) => name switch
        {
            "Root" => (x + Wide.Sqrt((x * x) + (4 * a))) / 2,
            "Gauss" => -RootOfPi / (2 * Wide.Sqrt(a)) * Wide.Erfc(Wide.Sqrt(a) * x),
            "Twice" => (x * Wide.Erfc(a * x)) - (Wide.Exp(-(a * x) * (a * x)) / (a * RootOfPi)),
            "Squares" => Wide.Polygamma(1, a + 1) - Wide.Polygamma(1, x + a + 1),
            "Recessive" => Wide.Sqrt(2) / RootOfPi * Wide.BesselK(a, x),
            _ => RootOfPi * Wide.AiryBi(x),
        });
    }

    [Theory]
    [InlineData("Laplace")]
    [InlineData("Wallis")]
    public void Watsons_series_encloses_its_integral(string name)
    {
        Func<Wide, Wide> series = Generated(name, "Estimate1").CreateDelegate<Func<Wide, Wide>>();
        AssertEncloses(
            (x, _) => series(x),
            (x, _) => name == "Laplace" ? Wide.BesselK(0, x) : RootOfPi * Wide.Gamma((x + 1) / 2) / Wide.Gamma((x / 2) + 1)
        );
    }

    /// <summary>The solution overflows at 710, and a peak that is far narrower than any grid makes it oscillate.</summary>
    [Fact]
    public void A_solution_of_second_order_is_not_taken_to_stay_out_of_range() =>
        Assert.Equal("TSD4001", Only(
            """
            Equation("y'' = y*(1 - 1000*exp(10^6*log(x) - 12815510)*exp(-x))", At = "1", Initial = "y(1) = 1, y'(1) = 1", Domain = "[1e300, inf)")
            """).Id);

    /// <summary>The expansion leaves a multiple of exp(-x) open, and no Borel sum is known that would fix it.</summary>
    [Fact]
    public void A_start_without_a_proof_gets_a_warning()
    {
        Microsoft.CodeAnalysis.Diagnostic warning = Only("""Equation("y' + y = y^2 - atan(1/x)/10", Near = "0", Domain = "[1e300, inf)")""");
        Assert.Equal("TSD3006", warning.Id);
        Assert.Contains("only estimated", warning.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    private static Microsoft.CodeAnalysis.Diagnostic Only(string attribute) =>
        Assert.Single(GeneratedProgram.Diagnose(TestCompilation.InClass($"[{attribute}] public static partial double F(double x);")));

    private static MethodInfo Generated(string name, string method) =>
        Program.Value.Assembly.GetTypes().Single(type => type.Name == "__" + name).GetMethod(method, BindingFlags.Static | BindingFlags.NonPublic)!;

    /// <summary>On seeded arguments from 1 to 256 and parameters from 1/8 to 8. Some must have an error that the truth can judge.</summary>
    private static void AssertEncloses(Func<Wide, Wide, Wide> bounded, Func<Wide, Wide, Wide> truth)
    {
        var random = new Random(14);
        int judged = 0;
        for (int i = 0; i < 300; i++)
        {
            (double x, double a) = (Math.Pow(256, random.NextDouble()), Math.Pow(64, random.NextDouble()) / 8);
            if (bounded(x, a) is { IsFinite: true } value && truth(x, a) is var exact)
            {
                Assert.True(value.Overlaps(exact), FormattableString.Invariant($"at ({x:R}, {a:R})"));
                judged += value.Radius.Over(exact.Radius) > 100 ? 1 : 0;
            }
        }

        Assert.InRange(judged, 10, 300);
    }
}
