using System.Numerics;
using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Precise;

public class AnalyticTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Equation("y'' = x*y", At = "0", Initial = "y(0) = airyai(0), y'(0) = -1/(3^(1/3)*gamma(1/3))")]
            public static partial AnalyticFunction Airy();
            [Equation("y' = 1 + y^2", At = "0", Initial = "y(0) = 0")] public static partial AnalyticFunction Tan();
            [Equation("(1 + x^2)*y' = 1", At = "0", Initial = "y(0) = 0")] public static partial AnalyticFunction Atan();
            [Equation("y' = cos(x)*y", At = "0", Initial = "y(0) = 1")] public static partial AnalyticFunction ExpSin();
            [Equation("y' = y", At = "0", Initial = "y(0) = 1")] public static partial AnalyticFunction Exp();
            [Equation("s' = c*d; c' = -s*d; d' = -s*c/4", At = "0", Initial = "s(0) = 0, c(0) = 1, d(0) = 1")]
            public static partial AnalyticFunction Jacobi();
            [Expansion("log(x)", At = "1")] public static partial AnalyticFunction Log();
            [Expansion("sqrt(x)", At = "pi")] public static partial AnalyticFunction Sqrt();
            """,
            portable: true
        )
    );

    private static readonly Complex I = Complex.ImaginaryOne;

    [Theory]
    [InlineData("Tan", 1.5, Math.PI / 2)]
    [InlineData("Atan", 0.99, 1)]
    [InlineData("Log", 0.99, 1)]
    [InlineData("Sqrt", 3, Math.PI)]
    [InlineData("Jacobi", 1.2, 2.1565156475)]
    [InlineData("Airy", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("ExpSin", double.PositiveInfinity, double.PositiveInfinity)]
    public void The_radius_is_below_the_true_one_and_not_far(string name, double least, double truth) =>
        Assert.InRange(Get(name).Radius, least, truth);

    [Theory]
    [InlineData("Tan", 1.0)]
    [InlineData("Tan", 1.4)]
    [InlineData("Atan", 0.9)]
    [InlineData("Log", 0.5)]
    [InlineData("Exp", 30)]
    [InlineData("Exp", 1e-3)]
    [InlineData("ExpSin", 1)]
    public void Bounds_hold_on_the_circle_and_are_sharp(string name, double radius)
    {
        AnalyticFunction f = Get(name);
        Func<Complex, Complex> truth = name switch
        {
            "Tan" => Complex.Tan,
            "Atan" => Complex.Atan,
            "Log" => Complex.Log,
            "Exp" => Complex.Exp,
            _ => z => Complex.Exp(Complex.Sin(z)),
        };
        Complex[] circle = [.. Enumerable.Range(0, 64).Select(i => Complex.FromPolarCoordinates(radius, i * Math.PI / 32))];
        foreach (int terms in new[] { 0, 1, 4 })
        {
            Complex[] head = [.. Enumerable.Range(0, terms).Select(k => f.Coefficient(k))];
            double largest = circle.Max(z => head.Select((a, k) => a * Complex.Pow(z, k)).Aggregate(truth(f.Center + z), Complex.Subtract).Magnitude);
            Assert.InRange(f.TailBound(radius, terms), largest * 0.99, largest * 3);
        }

        Assert.Equal(f.Bound(radius), f.TailBound(radius, 0));
    }

    [Fact]
    public void A_loop_around_a_branch_point_changes_the_sheet()
    {
        AssertClose(2 * Math.PI * I, Get("Log").Continue([I, -1, -I, 1]).Evaluate(1));
        AssertClose(-2, Get("Sqrt").Continue([I, -1, -I]).Evaluate(4));
        AssertClose(Math.PI, Get("Atan").Continue([1 + I, 2 * I]).Continue([-1 + I, 0]).Coefficient(0));
        AssertClose(Math.Tan(2), Get("Tan").Continue([1.5 + I]).Evaluate(2));
    }

    [Fact]
    public void Values_and_coefficients_match_mpmath()
    {
        AssertClose(new(0.0966581790331129047, -0.231987185385486320), Get("Airy").Continue([2 + (3 * I)]).Coefficient(1));
        (EDecimal re, EDecimal im) = Get("Airy").EvaluatePrecisely((EDecimal)2, (EDecimal)3, PreciseTests.Digits(25));
        PreciseTests.AssertValue("0.008104457809530534989030370", re);
        PreciseTests.AssertValue("0.1311783826045660268825551", im);
        AssertClose(17.0 / 315, Get("Tan").Coefficient(7));
        Assert.Equal(0, Get("Tan").Coefficient(8));
    }

    [Fact]
    public void A_system_gives_each_unknown()
    {
        AnalyticFunction moved = Get("Jacobi").Continue([3 + I]);
        Complex s = moved.Coefficient(0),
            c = moved["c"].Coefficient(0),
            d = moved["d"].Coefficient(0);
        AssertClose(1, (s * s) + (c * c));
        AssertClose(1, (s * s / 4) + (d * d));
        Assert.Throws<KeyNotFoundException>(() => moved["x"]);
    }

    [Theory]
    [InlineData("Atan", 0, 2, "near 0 + 1i")]
    [InlineData("Atan", 0, -1, "near 0 - 1i")]
    [InlineData("Tan", -3, 0, "near -1.5708")]
    [InlineData("Log", -1, 0, "near 0,")]
    public void A_path_into_a_singularity_says_where(string name, double re, double im, string where) =>
        Assert.Contains(where, Assert.Throws<TransseriesException>(() => Get(name).Continue([new(re, im)])).Message, StringComparison.Ordinal);

    [Fact]
    public void Bad_arguments_and_cancellation_throw()
    {
        AnalyticFunction tan = Get("Tan");
        Assert.Throws<ArgumentOutOfRangeException>(() => tan.Bound(1.6));
        Assert.Throws<ArgumentOutOfRangeException>(() => tan.Bound(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => tan.Coefficient(-1));
        Assert.Throws<ArgumentException>(() => tan.Evaluate(double.PositiveInfinity));
        Assert.Throws<OperationCanceledException>(() => tan.Evaluate(1, new CancellationToken(canceled: true)));
    }

    private static AnalyticFunction Get(string name) => Program.Value.Call<AnalyticFunction>(name);

    private static void AssertClose(Complex expected, Complex actual) =>
        Assert.True((expected - actual).Magnitude <= 2e-15 * expected.Magnitude, $"{actual} is not {expected}");
}
