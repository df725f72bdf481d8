using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Evaluators.Accuracy;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>
/// Formulas that lose from 0 to 60 bits as y nears x, so that each acceptance test is tried at its edge. The reference is ball arithmetic
/// on the formula as written.
/// </summary>
public class PairTests
{
    private const int Count = 183;

    private static readonly string[] Formulas =
    [
        "x/3 - y*y/(3*x)",
        "sqrt(x^2 + 1)*y - sqrt(y^2 + 1)*x",
        "(exp(x)*y - exp(y)*x)/(x + y)",
        "log(x/y) + x^y - y^x",
        "sin(x)*cos(y) - tan(y)*cos(x)^2",
        "sinh(x - y) + tanh(x - y)*asinh(y - x) + cosh(x - y) - 1",
        "atanh((x - y)/(x + y)) + acosh(1 + x) - acosh(y + 1)",
        "cbrt(x - y)*max(x, y) + abs(x*x - y*y)",
        "x*erfc(x) - y*erfc(y) + atan(x/y) - pi/4",
        "x^y*exp(-x)/gamma(y + 1) - y^x*exp(-y)/gamma(x + 1)",
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(Formulas.Select((formula, i) =>
                $"""
                [Expansion("{formula}")] public static partial void Spans{i}(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result);
                [Expansion("{formula}", Ulps = 0.5)] public static partial double Rounded{i}(double x, double y);
                [Expansion("{formula}")]
                public static partial PeterO.Numbers.EFloat Exact{i}(PeterO.Numbers.EFloat x, PeterO.Numbers.EFloat y, PeterO.Numbers.EContext context);

                """))
            + """
            [Expansion("(exp(a*x) - 1 - a*x)/x^2")] public static partial double SecondOrder(double x, double a);
            [Expansion("p*log(p/q) + (1 - p)*log((1 - p)/(1 - q))")] public static partial double Divergence(double p, double q);
            [Expansion("(x*log(x) - y*log(y))/(x - y)")] public static partial double Chord(double x, double y);
            [Expansion("((x^p + y^p)/2)^(1/p)")] public static partial double PowerMean(double x, double y, double p);
            [Expansion("abs(x - y)/(x - y)")] public static partial double Jump(double x, double y);
            [Expansion("(1 - 1/(1 + exp(-x)))^a")] public static partial double Logistic(double x, double a);
            [Expansion("(1 + r/n)^n")] public static partial double Compound(double r, double n);
            [Expansion("x*y/z")] public static partial double Scaled(double x, double y, double z);
            [Expansion("1/(1 - a*x)", At = "0", Terms = 3)]
            public static partial void Truncated(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);
            """));

    private delegate void SpanOperation(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result);

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Formulas.Length)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void Every_degree_of_cancellation_keeps_the_promise(int index)
    {
        var random = new Random(index);
        double[] x = [.. Enumerable.Range(0, Count).Select(_ => 0.1 + (5 * random.NextDouble()))],
            y = [.. x.Select((value, i) => Math.BitIncrement(value * (1 + (Math.Pow(2, -i / 3.5) * (random.NextDouble() - 0.4)))))],
            results = [.. x],
            single = new double[1];
        SpanOperation spans = Program.Value.Method<SpanOperation>($"Spans{index}");
        spans(results, y, results);
        foreach (int i in Enumerable.Range(0, Count).Where(i => x[i] != y[i]))
        {
            double exact = Program
                .Value.Call<EFloat>($"Exact{index}", EFloat.FromDouble(x[i]), EFloat.FromDouble(y[i]), EContext.Binary64)
                .ToDouble();
            spans([x[i]], [y[i]], single);
            AssertClose(exact, results[i]);
            Assert.Equal(single[0], results[i]);
            Assert.Equal(exact, Program.Value.Call<double>($"Rounded{index}", x[i], y[i]));
        }
    }

    // The values are a^2/2, -log(1 - q), -log(q), 1 + log(x), the geometric mean, 1/e and exp(r).
    [Theory]
    [InlineData("SecondOrder", 4.5, 0.0, 3.0)]
    [InlineData("Divergence", 0.6931471805599453, 0.0, 0.5)]
    [InlineData("Divergence", 1.3862943611198906, 1.0, 0.25)]
    [InlineData("Chord", 1.6931471805599454, 2.0, 2.0)]
    [InlineData("PowerMean", 4.0, 2.0, 8.0, 0.0)]
    [InlineData("Jump", double.NaN, 1.0, 1.0)]
    [InlineData("Logistic", 0.36787944117144233, 1048576.0, 9.5367431640625e-7)]
    [InlineData("Compound", 2.718281828459045, 1.0, 1e300)]
    [InlineData("Scaled", 1e-100, 1e-200, 1e-200, 1e-300)]
    [InlineData("Scaled", 1e100, 1e200, 1e200, 1e300)]
    public void A_limit_or_an_extreme_exponent_needs_no_ball_arithmetic(string name, double expected, params double[] arguments)
    {
        Func<double> call = arguments is [var x, var y]
            ? Bind(Program.Value.Method<Func<double, double, double>>(name), x, y)
            : Bind(Program.Value.Method<Func<double, double, double, double>>(name), arguments);
        AssertClose(expected, call());

        // Balls allocate, and nothing else does.
        long before = GC.GetAllocatedBytesForCurrentThread();
        call();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_truncation_takes_a_span_of_parameters()
    {
        double[] results = new double[5];
        Program.Value.Method<SpanOperation>("Truncated")([1, 1, 1, 1, 2], [0, 1, 2, 3, 4], results);
        Assert.Equal([1, 3, 7, 13, 73], results);
    }

    private static Func<double> Bind(Func<double, double, double> f, double x, double y) => () => f(x, y);

    private static Func<double> Bind(Func<double, double, double, double> f, double[] v) => () => f(v[0], v[1], v[2]);
}
