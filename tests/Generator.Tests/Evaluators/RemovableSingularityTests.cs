using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Evaluators.Accuracy;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>Limits on curved surfaces and where surfaces meet. The values are Taylor coefficients or closed forms.</summary>
public class RemovableSingularityTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("(x^2 - 4*a^2)/(x - 2*a) + b")] public static partial double Line(double x, double a, double b);
            [Expansion("(cosh(sqrt(b^2 - 4*a*c)) - 1)/(b^2 - 4*a*c)")] public static partial double Critical(double b, double a, double c);
            [Expansion("(((1 + r)/(1 + g))^n - 1)/(r - g)")] public static partial double Growing(double r, double g, double n);
            [Expansion("((exp(x) - exp(y))/(x - y) - (exp(y) - exp(z))/(y - z))/(x - z)")]
            public static partial double Divided(double x, double y, double z);
            [Expansion("c*(gamma(x) - gamma(y))/(x - y)")] public static partial double GammaChord(double x, double y, double c);
            [Expansion("c + (x^3 - y^3)/(x^2 + y^2)")] public static partial double Squeezed(double x, double y, double c);
            [Expansion("x*y*z/(x^2 + y^2 + z^2)")] public static partial double Origin(double x, double y, double z);
            [Expansion("c + x^3/(x^3 + (y - 2*x)^2)")] public static partial double OneSlope(double x, double y, double c);
            [Expansion("c + x^3/(x^3 + y^2)")] public static partial double OneAxis(double x, double y, double c);
            [Expansion("c + max(0, (y - 10*x)*(11*x - y))/(x^2 + y^2)")] public static partial double Wedge(double x, double y, double c);
            [Expansion("gamma(x + n)/gamma(x)")] public static partial double Rising(double x, int n);
            [Expansion("sin(pi*n*x)/sin(pi*x)")] public static partial double Array(double x, int n);
            """
        )
    );

    [Theory]
    [InlineData("Line", 13.0, 6.0, 3.0, 1.0)]
    [InlineData("Critical", 0.5, 6.0, 3.0, 3.0)]
    [InlineData("Growing", 8.0, 0.25, 0.25, 10.0)]
    [InlineData("Divided", 1.3591409142295225, 1.0, 1.0, 1.0)]
    [InlineData("GammaChord", 0.42278433509846713, 2.0, 2.0, 1.0)]
    [InlineData("GammaChord", 1.6617502606685965, -1.5, -1.5, 1.0)]
    [InlineData("Squeezed", 1e-200, 0.0, 0.0, 1e-200)]
    [InlineData("Origin", 0.0, 0.0, 0.0, 0.0)]
    public void A_limit_is_proved_and_needs_no_ball_arithmetic(string name, double expected, double x, double y, double z)
    {
        var function = Program.Value.Method<Func<double, double, double, double>>(name);
        AssertClose(expected, function(x, y, z));

        // Balls allocate, and nothing else does.
        long before = GC.GetAllocatedBytesForCurrentThread();
        function(x, y, z);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    // (-3)(-2), and n cos(pi n x)/cos(pi x). With n moving too, neither would have a limit.
    [Theory]
    [InlineData("Rising", 6.0, -3.0, 2)]
    [InlineData("Array", 3.0, 2.0, 3)]
    [InlineData("Array", -4.0, 1.0, 4)]
    public void An_integer_stays_fixed_in_a_limit(string name, double expected, double x, int n) =>
        AssertClose(expected, Program.Value.Call<double>(name, x, n));

    // Nearly all directions give c. The others lie on y = 2x, on y = 0, or between y = 10x and y = 11x.
    [Theory]
    [InlineData("OneSlope")]
    [InlineData("OneAxis")]
    [InlineData("Wedge")]
    public void A_few_directions_that_disagree_leave_no_limit(string name) =>
        Assert.Equal(double.NaN, Program.Value.Call<double>(name, 0.0, 0.0, 5.0));
}
