using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Evaluators.Accuracy;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>Evaluators without Terms. The long decimals are mpmath's, at 60 digits.</summary>
public class AccurateTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            static double Naive(double x) => Math.Sqrt(x * x + 1) - x;
            [Expansion(nameof(Naive))] public static partial double Stable(double x);
            [Expansion("coth(x) - 1/x", At = "0")] public static partial double Langevin(double x);
            [Expansion("coth(x) - 1/x", At = "0")] public static partial void Langevin(ReadOnlySpan<double> x, Span<double> result);
            [Expansion("coth(x) - 1/x", At = "0")] public static partial float Single(float x);
            [Expansion("coth(x) - 1/x", At = "0")] public static partial void Single(ReadOnlySpan<float> x, Span<float> result);
            [Expansion("exp(x)/x")] public static partial double Growth(double x);
            [Expansion("x*log(x)/(x - 1)")] public static partial double Removable(double x);
            [Expansion("(1 + cos(x))/(x - pi)^2", At = "0")] public static partial double AtPi(double x);
            [Expansion("abs(x^2 - 2*x + 0.9999) + exp(-10^6*(x - 5)^2)", At = "0")] public static partial double Narrow(double x);
            [Expansion("1/(x - 1) + exp(-x/10^4)")] public static partial double Hidden(double x);
            [Expansion("log2(1 + 2^x) - x + 3^(-x)")] public static partial double Scales(double x);
            [Expansion("(sinh(x) - sin(x))/(cosh(x) - cos(x))", At = "0")] public static partial double Skin(double x);
            [Expansion("diff(sin(x)/x, 2)", At = "0")] public static partial double Curvature(double x);
            [Expansion("1/gamma(x)", At = "0")] public static partial double Entire(double x);
            [Expansion("(x^a - 1)/a", At = "1")] public static partial double BoxCox(double x, double a);
            [Expansion("gamma(x + a)/gamma(x)")] public static partial double Pochhammer(double x, double a);
            [Expansion("exp(x)*besselk(nu, x)")] public static partial double ScaledK(double x, double nu);
            [Equation("y = 1 + x*y^2", At = "0", Near = "1")] public static partial double Catalan(double x);
            [Equation("y - 0.9*sin(y) = x", At = "0", Near = "10*x", Domain = "[0, 2]")] public static partial double Kepler(double x);
            [Equation("y' = 1 - 2*x*y", At = "0", Initial = "y(0) = 0")] public static partial double Dawson(double x);
            [Equation("y = x + y(x^2)", At = "0", Near = "x", Domain = "[-0.9, 0.9]")] public static partial double Lacunary(double x);
            [Expansion("inverse(erf(x))", At = "0")] public static partial double InverseErf(double x);
            [Expansion("integral(exp(-x^2))", At = "0")] public static partial double Gauss(double x);
            [Equation("y*exp(y) = x")] public static partial Transseries W();
            [Expansion("diff(W(x^2))", Domain = "[1, 2]")] public static partial double Slope(double x);
            [Expansion("sum(k^3, k)")] public static partial double Cubes(double x);
            [Expansion("sum(1/k^2, k)")] public static partial double Squares(double x);
            [Expansion("-polylog(3, -exp(x))", At = "-inf")] public static partial double FermiDirac(double x);
            [Expansion("ei(exp(-x)) - exp(-x)")] public static partial double Tower(double x);
            [Expansion("inverse(loggamma(x))")] public static partial double InverseLogGamma(double x);
            [Equation("y - sin(y) = x", At = "0")] public static partial double Cycloid(double x);
            [Equation("y' = y - 1/x")] public static partial double Euler(double x);
            [Equation("y' = 1 - a*y^2", At = "0", Initial = "y(0) = 0", Assume = "a > 0")] public static partial double Drag(double x, double a);
            [Expansion("(sqrt(x^2 - 4*a) - x)/(2*a)")] public static partial double SmallRoot(double x, double a);
            [Expansion("zeta(x)", Domain = "[-14, -13]")] public static partial double Reflected(double x);
            [Equation("digamma(y) = x", Near = "exp(x)", Domain = "[1, 2]")] public static partial double InverseDigamma(double x);
            [Expansion("cos(pi/3 + x)", Domain = "[0, 1]")] public static partial double Turned(double x);
            [Expansion("sum(2^k/k, k)")] public static partial double Growing(double x);
            """
        )
    );

    [Theory]
    [InlineData("Stable", 1e9, 5e-10)]
    [InlineData("Stable", -1e300, 2e300)]
    [InlineData("Growth", 712, 2.3184146982986436e306)]
    [InlineData("Removable", 1, 1)]
    [InlineData("Removable", 0, 0)]
    [InlineData("Removable", -1, double.NaN)]
    [InlineData("AtPi", Math.PI, 0.5)]
    [InlineData("Narrow", 1, 1e-4)]
    [InlineData("Narrow", 5, 16.9999)]
    [InlineData("Hidden", 10001, 0.3679426550666611)]
    [InlineData("Scales", 400, 5.586969150939806e-121)]
    [InlineData("Scales", 1e300, 0)]
    [InlineData("Skin", -1e100, -1)]
    [InlineData("Curvature", 0, -1.0 / 3)]
    [InlineData("Entire", -3, 0)]
    [InlineData("Catalan", 0.25, 2)]
    [InlineData("Catalan", -1980, 1.0 / 45)]
    [InlineData("Catalan", 0.26, double.NaN)]
    [InlineData("Kepler", 0.5, 1.3844127202021626)]
    [InlineData("Kepler", 13211.5, 13210.994076309013)]
    [InlineData("Dawson", 2.5, 0.2230837221674355)]
    [InlineData("Dawson", -7, -0.0721809746582363)]
    [InlineData("Dawson", 1e300, 5e-301)]
    [InlineData("Lacunary", 0.9, 3.0173864756323394)]
    [InlineData("Lacunary", -0.5, -0.18357849097810686)]
    [InlineData("InverseErf", -0.999, -2.3267537655135246)]
    [InlineData("Gauss", double.PositiveInfinity, 0.886226925452758)]
    [InlineData("Slope", 3, 0.4178191188341603)]
    [InlineData("Cubes", 0, 0)]
    [InlineData("Cubes", 1e-100, 2.5e-201)]
    [InlineData("Squares", 3, 49.0 / 36)]
    [InlineData("Squares", 2.5, 1.3145763107479915)]
    [InlineData("Squares", 1e6, 1.6449330668487265)]
    [InlineData("FermiDirac", 1e-17, 0.9015426773696957)]
    [InlineData("Tower", -1e15, double.PositiveInfinity)]
    [InlineData("InverseLogGamma", 10, 8.71531013877279)]
    [InlineData("Cycloid", 100, 99.0008264156179)]
    [InlineData("Euler", 1e-300, 690.1983122333122)]
    [InlineData("Reflected", -13.3, -0.093714536225625048)]
    [InlineData("InverseDigamma", 1.25, 3.97851085242028614)]
    [InlineData("Turned", 1e200, 0.940219180235344409)]
    [InlineData("Growing", 40, 56466203840.342476)]
    public void The_value_is_right(string name, double x, double expected) => AssertClose(expected, Program.Value.Call<double>(name, x));

    [Theory]
    [InlineData("BoxCox", 2, 1e-300, 0.6931471805599453)]
    [InlineData("BoxCox", 2, 0, 0.6931471805599453)]
    [InlineData("Pochhammer", 0.3, 2.5, 0.5604051902745265)]
    [InlineData("Pochhammer", -2.25, 1.5, 2.773757924239349)]
    [InlineData("Pochhammer", 1e5, 0.5, 316.2273707323775)]
    [InlineData("Pochhammer", 1e300, 0.5, 1e150)]
    [InlineData("ScaledK", 0.01, 2.5, 379766.71674796974)]
    [InlineData("ScaledK", 800, 2.5, 0.04447772153059595)]
    [InlineData("Drag", 1e300, 4, 0.5)]
    [InlineData("SmallRoot", double.PositiveInfinity, -3, 0)]
    [InlineData("SmallRoot", 1e200, -3, -1e-200)]
    public void Parameters_are_arguments(string name, double x, double a, double expected) =>
        AssertClose(expected, Program.Value.Call<double>(name, x, a));

    [Theory]
    [InlineData("Langevin", -0.0, -0.0)]
    [InlineData("Langevin", 1.5e-323, 5e-324)]
    [InlineData("Langevin", double.NegativeInfinity, -1)]
    [InlineData("Growth", -0.0, double.NegativeInfinity)]
    [InlineData("Growth", 717, double.PositiveInfinity)]
    [InlineData("Growth", -800, -0.0)]
    public void Zeros_infinities_and_subnormals_behave_as_in_Math(string name, double x, double expected)
    {
        Assert.Equal(BitConverter.DoubleToInt64Bits(expected), BitConverter.DoubleToInt64Bits(Program.Value.Call<double>(name, x)));
        Assert.True(double.IsNaN(Program.Value.Call<double>(name, double.NaN)));
    }

    [Fact]
    public void Spans_and_floats_agree_with_the_scalar_form()
    {
        var scalar = Program.Value.Method<Func<double, double>>("Langevin");
        double[] x = [.. Arguments(2001).Order(), double.NaN, .. Arguments(101)],
            y = new double[x.Length];
        Program.Value.Method<SpanFunction<double>>("Langevin")(x, y);
        Assert.Equal(x.Select(scalar), y);

        float[] u = [.. x.Select(t => (float)t)],
            v = new float[x.Length];
        Program.Value.Method<SpanFunction<float>>("Single")(u, v);
        Assert.Equal(u.Select(Program.Value.Method<Func<float, float>>("Single")), v);
        Assert.All(u.Zip(v), pair =>
            Assert.InRange((long)BitConverter.SingleToInt32Bits(pair.Second) - BitConverter.SingleToInt32Bits((float)scalar(pair.First)), -4, 4)
        );
    }

    [Fact]
    public void The_documentation_gives_the_domain_the_pieces_and_the_error()
    {
        string code = GeneratedProgram
            .OfMembers("""[Expansion("log(1 + x) - x", At = "0")] public static partial double F(double x);""", portable: true)
            .GeneratedCode;
        Assert.Contains("Domain: [-1, inf]", code);
        Assert.Contains("terms of the expansion at 0", code);
        Assert.Matches(@"fitted pieces; proved within [0-3]\.\d ulps", code);
        Assert.DoesNotContain("sampled", code);
    }

    [Theory]
    [InlineData("""Expansion("integral(1/(log(x) + sqrt(log(x))))", Domain = "[2, inf)")""", "TSD4001", "cannot be reached on [2, ")]
    [InlineData("""Expansion("log(x)", Domain = "[-1, inf)")""", "TSD4001", "no real value on [-1, ")]
    [InlineData("""Expansion("sin(x)/x", At = "inf")""", "TSD2001", "")]
    [InlineData("""Expansion("sqrt(-1 - x^2)")""", "TSD2004", "")]
    [InlineData("""Expansion("exp(x)", Ulps = 0.4)""", "TSD1006", "at least 0.5")]
    [InlineData("""Expansion("1/(1 - x)", At = "0", Terms = 5000)""", "TSD3005", "1,000 terms")]
    public void What_cannot_be_done_is_reported(string attribute, string id, string text)
    {
        Microsoft.CodeAnalysis.Diagnostic diagnostic = Assert.Single(
            GeneratedProgram.Diagnose(TestCompilation.InClass($"[{attribute}] public static partial double F(double x);"))
        );
        Assert.Equal(id, diagnostic.Id);
        Assert.Contains(text, diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture));
    }
}
