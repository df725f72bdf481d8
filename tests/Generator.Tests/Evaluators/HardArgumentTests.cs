using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Evaluators.Accuracy;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>Evaluators past kinks, pulses and folds, and where a formula is 0/0. The values are closed forms in mpmath.</summary>
public class HardArgumentTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("integral(1 + exp(-10000*(x - 3)^2))", At = "0")] public static partial double Pulse(double x);
            [Expansion("integral(1 + 1/(1 + 100000000*(x - 7)^2))", At = "0")] public static partial double Lorentzian(double x);
            [Expansion("integral(floor(x) + 1)", At = "0+", Domain = "[0, 10]")] public static partial double Stairs(double x);
            [Expansion("integral(max(0, x - 1))", At = "0")] public static partial double Ramp(double x);
            [Expansion("integral(abs(sin(x)))", At = "0+", Domain = "[0, 20]")] public static partial double Rectified(double x);
            [Equation("y' = min(y, 1)", At = "0", Initial = "y(0) = 1/2")] public static partial double Saturated(double x);
            [Equation("y'' + y = ifpositive(x - 2, 1, 0)", At = "0", Initial = "y(0) = 0, y'(0) = 1", Domain = "[0, 10]")]
            public static partial double Forced(double x);
            [Expansion("integral(1 + exp(-100*(x - a)^2))", At = "0")] public static partial double MovingPulse(double x, double a);
            [Expansion("integral(abs(x - a))", At = "0", Assume = "a > 0")] public static partial double MovingKink(double x, double a);
            [Expansion("integral(1/x^2 + exp(-(x - 100)^2))", Domain = "[1, inf)")] public static partial double FarBump(double x);
            [Expansion("sum(1/k^2 + exp(-(k - 100)^2), k)")] public static partial double BumpInSum(double x);
            [Equation("(y - x)*(y - a) = 1e-6", Near = "x")] public static partial double AvoidedCrossing(double x, double a);
            [Equation("y^3 - 3*y = x")] public static partial double Fold(double x);
            [Expansion("x/a")] public static partial double Ratio(double x, double a);
            [Expansion("x^2*a/(x^4 + a^2)")] public static partial double Parabolic(double x, double a);
            [Expansion("x^2*a/(x^2 + a^2)")] public static partial double Squeezed(double x, double a);
            [Expansion("sin(x*a)/(x*a)", At = "0")] public static partial double Sinc(double x, double a);
            [Expansion("integral(sin(x)/x)", At = "0", Domain = "[-50, 50]")] public static partial double SineIntegral(double x);
            [Expansion("integral(sqrt(x)*exp(-x))", At = "0+")] public static partial double SingularStart(double x);
            [Equation("y'' = x*y", At = "0", Initial = "y(0) = airybi(0), y'(0) = airybiprime(0)", Domain = "[-10, 10]")]
            public static partial double Airy(double x);
            [Expansion("(x + a - sqrt((x - a)^2 + 4*b^2))/2")] public static partial double Eigenvalue(double x, double a, double b);
            [Expansion("a*log(tan(pi/4 + x/2))")] public static partial double Mercator(double x, double a);
            [Expansion("a*tan(x - pi/4) + a")] public static partial double Colatitude(double x, double a);
            [Expansion("sin(x + a*a) - a")] public static partial double Beat(double x, double a);
            [Expansion("((x^p + a^p)/2)^(1/p)")] public static partial double PowerMean(double x, double a, double p);
            [Expansion("log((1 + a*sin(x))/(1 - a*sin(x)))")] public static partial double Eccentric(double x, double a);
            [Expansion("(1 - 1/(1 + exp(-x)))^a")] public static partial double Logistic(double x, double a);
            [Expansion("r/(1 - (1 + r)^(-n))", At = "0")] public static partial double Payment(double r, int n);
            [Expansion("log(exp(x) + exp(a))")]
            public static partial void LogAdd(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);
            [Expansion("1/gamma(x)", At = "0")]
            public static partial PeterO.Numbers.EDecimal Entire(PeterO.Numbers.EDecimal x, PeterO.Numbers.EContext context);
            [Equation("y' = y", At = "0", Initial = "y'(0) = 1")]
            public static partial PeterO.Numbers.EDecimal Growth(PeterO.Numbers.EDecimal x, PeterO.Numbers.EContext context);
            [Expansion("cos(pi*x/6 + pi/3)")]
            public static partial PeterO.Numbers.EDecimal Turned(PeterO.Numbers.EDecimal x, PeterO.Numbers.EContext context);
            [Expansion("diff(x*abs(x))")]
            public static partial PeterO.Numbers.EDecimal Slope(PeterO.Numbers.EDecimal x, PeterO.Numbers.EContext context);
            """
        )
    );

    private delegate void SpanOperation(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Theory]
    [InlineData("Pulse", 50.01772453850906, 50.0)]
    [InlineData("Pulse", 10000000000.017725, 10000000000.0)]
    [InlineData("Lorentzian", 8.000314147836788, 8.0)]
    [InlineData("Lorentzian", 1000.0003141578267, 1000.0)]
    [InlineData("Stairs", 7.0, 3.25)]
    [InlineData("Stairs", 52.5, 9.75)]
    [InlineData("Ramp", 0.5, 2.0)]
    [InlineData("Ramp", 760.5, 40.0)]
    [InlineData("Rectified", 6.1609284709235475, 10.0)]
    [InlineData("Rectified", 12.01129538181333, 19.0)]
    [InlineData("Saturated", 3.3068528194400546, 3.0)]
    [InlineData("Saturated", 10.306852819440055, 10.0)]
    [InlineData("Forced", 0.7208895822135838, 2.5)]
    [InlineData("Forced", 1.374228122664686, 6.0)]
    [InlineData("MovingPulse", 2.0, 2.0, 3.0)]
    [InlineData("MovingPulse", 5.588622692545276, 5.5, 5.5)]
    [InlineData("MovingKink", 2.5, 1.0, 3.0)]
    [InlineData("MovingKink", 25000.0, 300.0, 200.0)]
    [InlineData("FarBump", -0.1493037827393409, 101.0)]
    [InlineData("FarBump", -0.002, 500.0)]
    [InlineData("BumpInSum", 3.021302502598219, 100.0)]
    [InlineData("BumpInSum", 3.4099084739212624, 130.0)]
    [InlineData("AvoidedCrossing", 1.3000003030302751, -2.0, 1.3)]
    [InlineData("AvoidedCrossing", 1.3000033332962972, 1.0, 1.3)]
    [InlineData("AvoidedCrossing", 1000.000000001, 0.0, 1000.0)]
    [InlineData("Fold", 1.1774041483122841, -1.9)]
    [InlineData("Fold", double.NaN, -2.1)]
    [InlineData("Ratio", double.NaN, 0.0, 0.0)]
    [InlineData("Parabolic", double.NaN, 0.0, 0.0)]
    [InlineData("Squeezed", 0.0, 0.0, 0.0)]
    [InlineData("Sinc", 1.0, 0.0, 3.0)]
    [InlineData("Sinc", 1.0, 1e+300, 0.0)]
    [InlineData("SineIntegral", 1.8486525279994683, 3.0)]
    [InlineData("SineIntegral", 1.5667565400303511, 30.0)]
    [InlineData("SingularStart", 0.7873149388179806, 3.0)]
    [InlineData("SingularStart", 0.886226925452237, 30.0)]
    [InlineData("Airy", 0.1039973894969446, -1.0)]
    [InlineData("Airy", 3.2980949999782148, 2.0)]
    [InlineData("Mercator", 3e-200, 1e-200, 3.0)]
    [InlineData("Mercator", -0.7649249757599625, 1e+200, 1.0)]
    [InlineData("Colatitude", 4e-150, 1e-150, 2.0)]
    [InlineData("Beat", -0.8188824875016116, 1e+300, 0.001)]
    [InlineData("PowerMean", 4.0, 2.0, 8.0, 1e-300)]
    [InlineData("Eccentric", -4.989809999288789e-219, 9e+254, 6.9e-219)]
    [InlineData("Logistic", 0.36787944117144233, 1.2676506002282294e30, 7.888609052210118e-31)]
    [InlineData("Eigenvalue", 1.0, 1.0, 9.0, 1e-13)]
    public void The_value_is_right(string name, double expected, params double[] arguments) =>
        AssertClose(expected, Program.Value.Call<double>(name, [.. arguments.Cast<object>()]));

    [Fact]
    public void A_parameter_may_be_an_integer()
    {
        AssertClose(1.0 / 360, Program.Value.Call<double>("Payment", 0.0, 360));
        AssertClose(0.9, Program.Value.Call<double>("Payment", 0.5, 2));
    }

    [Fact]
    public void A_slope_may_stand_for_the_initial_value() =>
        Assert.Equal("2.718281828", Program.Value.Call<EDecimal>("Growth", EDecimal.One, EContext.ForPrecision(10)).ToString());

    [Fact]
    public void Each_argument_may_be_a_span()
    {
        var add = Program.Value.Method<SpanOperation>("LogAdd");
        double[] results = new double[2];
        add([0, 1000], [0, -1000], results);
        Assert.Equal([Math.Log(2), 1000], results);
        Assert.Throws<ArgumentException>(() => add([0, 1], [0], results));
    }

    [Theory]
    [InlineData("Entire", -3)]
    [InlineData("Turned", 7)]
    [InlineData("Slope", 0)]
    public void A_decimal_has_the_value_that_only_the_whole_formula_has(string name, int x) =>
        Assert.True(Program.Value.Call<EDecimal>(name, EDecimal.FromInt32(x), EContext.ForPrecision(30)).IsZero);
}
