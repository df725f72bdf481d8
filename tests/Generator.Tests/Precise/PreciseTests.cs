using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Precise;

public class PreciseTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("x + y")] public static partial EDecimal Add(EDecimal x, EDecimal y, EContext context);
            [Expansion("p^t1/x")] public static partial EFloat Binary(EFloat p, EContext @checked, EFloat x, EFloat t1);
            [Expansion("sqrt(x^2 + 1) - x + 123456789012345678901234567890/7 - 123456789012345678901234567890/7")]
            public static partial EDecimal Gap(EDecimal x, EContext context);
            [Expansion("log(x)")] public static partial EDecimal Log(EDecimal x, EContext context);
            [Expansion("lambertw(x)")] public static partial EDecimal W(EDecimal x, EContext context);
            [Expansion("airyai(x)")] public static partial EDecimal Ai(EDecimal x, EContext context);
            [Expansion("sum(1/k^2, k) + product(k + 1, k, 2)")] public static partial EDecimal Sums(EDecimal x, EContext context);
            [Equation("y'' = x*y", At = "0", Initial = "y(0) = airyai(0), y'(0) = -1/(3^(1/3)*gamma(1/3))")]
            public static partial EDecimal Airy(EDecimal x, EContext context);
            [Equation("y' = 1 + y^2", At = "0", Initial = "y(0) = 0")] public static partial EDecimal Tan(EDecimal x, EContext context);
            [Equation("y'' + sin(y) = 0", At = "0", Initial = "y(0) = 0, y'(0) = v")]
            public static partial EDecimal Pendulum(EDecimal x, EDecimal v, EContext context);
            [Equation("y'^2 + y^2 = 1", At = "0", Initial = "y(0) = 0, y'(0) = 1")] public static partial EDecimal Sine(EDecimal x, EContext context);
            [Equation("x*y' = 1", At = "1", Initial = "y(1) = 0")] public static partial EDecimal Logarithm(EDecimal x, EContext context);
            [Expansion("integral(exp(sin(x)))", At = "0")] public static partial EDecimal Integral(EDecimal x, EContext context);
            [Expansion("integral(x^x)", At = "1")] public static partial EDecimal Sophomore(EDecimal x, EContext context);
            [Expansion("integral(besselk(0, x)*lambertw(x))", At = "1")] public static partial EDecimal Special(EDecimal x, EContext context);
            [Expansion("integral(exp(integral(exp(-x^2))))", At = "0")] public static partial EDecimal Nested(EDecimal x, EContext context);
            [Expansion("diff(Airy(2*x), 3) - 16*x*diff(Airy(2*x))/2 - 7*Airy(2*x)")]
            public static partial EDecimal Uses(EDecimal x, EContext context);
            [Expansion("integral(1 + Tan(x)^2)", At = "0")] public static partial EDecimal OfTan(EDecimal x, EContext context);
            [Expansion("harmonic(x, 2)")] public static partial EDecimal Harmonic(EDecimal x, EContext context);
            [Expansion("sin(1 + x) - sin(1)", At = "0")] public static partial EDecimal Step(EDecimal x, EContext context);
            """,
            portable: true
        )
    );

    [Fact]
    public void Every_function_and_its_second_derivative_match_mpmath()
    {
        string[,] rows = FunctionValues.Rows;
        IEnumerable<int> all = Enumerable.Range(0, rows.GetLength(0));
        GeneratedProgram program = GeneratedProgram.OfMembers(
            string.Concat(
                all.Select(i =>
                    FormattableString.Invariant(
                        $"""
                        [Expansion("{rows[i, 0]}")] public static partial EDecimal F{i}(EDecimal x, EContext context);
                        [Expansion("diff({rows[i, 0]}, 2)")] public static partial EDecimal G{i}(EDecimal x, EContext context);

                        """
                    )
                )
            )
        );
        Assert.All(all, i =>
        {
            string index = i.ToString(CultureInfo.InvariantCulture);
            AssertValue(rows[i, 1], program.Call<EDecimal>("F" + index, EDecimal.FromString("0.7"), Digits(40)));
            EDecimal second = EDecimal.FromString(rows[i, 2]);
            AssertValue(
                second.Abs().CompareTo(EDecimal.FromString("1e-25")) < 0 ? "0" : second.RoundToPrecision(Digits(25)).ToString(),
                program.Call<EDecimal>("G" + index, EDecimal.FromString("0.7"), Digits(25))
            );
        });
    }

    // The digits are mpmath's.
    [Theory]
    [InlineData("Gap", "1e50", "5e-51")]
    [InlineData("Gap", "0.75", "0.5")]
    [InlineData("Log", "1", "0")]
    [InlineData("Sums", "2", "4.25")]
    [InlineData("Airy", "-30", "-0.08796818845684216283262385832389778310727")]
    [InlineData("Uses", "-15", "-0.08796818845684216283262385832389778310727")]
    [InlineData("Tan", "1.5", "14.10141994717171938764608365198775644566")]
    [InlineData("Tan", "-1e-300", "-1e-300")]
    [InlineData("Tan", "0", "0")]
    [InlineData("OfTan", "1.5", "14.10141994717171938764608365198775644566")]
    [InlineData("Sine", "1", "0.8414709848078965066525023216302989996226")]
    [InlineData("Logarithm", "1e-20", "-46.05170185988091368035982909368728415202")]
    [InlineData("Logarithm", "1e20", "46.05170185988091368035982909368728415202")]
    [InlineData("Integral", "10", "14.60399097747484548441298274183430201801")]
    [InlineData("Sophomore", "3", "13.72510514057754832598114972467580629077")]
    [InlineData("Special", "3", "0.2216335808841428941639636914442117312230")]
    [InlineData("Nested", "2", "3.899306455403655408710488646503564236184")]
    [InlineData("Harmonic", "-2.5", "-7.734312578140897317389274777736494822882")]
    [InlineData("Step", "0", "0")]
    public void Every_digit_is_right(string method, string x, string expected) => AssertValue(expected, Call(method, 40, x));

    [Theory]
    [InlineData("W", "896387438556483726815792011195")]
    [InlineData("Ai", "2141732503750802067037431137696494")]
    [InlineData("Airy", "2141732503750802067037431137696494")]
    public void A_thousand_digits_end_as_in_mpmath(string method, string end) =>
        Assert.EndsWith(end, Call(method, 1000, "10").Mantissa.ToString(), StringComparison.Ordinal);

    [Fact]
    public void Parameters_are_arguments()
    {
        AssertValue("-1.045778466143450946698762420267144493705", Call("Pendulum", 40, "5", "1"));
        Assert.Equal(4, Program.Value.Call<EFloat>("Binary", (EFloat)2, EContext.Binary64, (EFloat)8, (EFloat)5).ToDouble());
        Assert.Equal(
            "0.3",
            Program
                .Value.Call<EDecimal>("Add", EDecimal.FromString("0.1"), EDecimal.FromString("0.2"), Digits(30).WithRounding(ERounding.Floor))
                .ToString()
        );
    }

    [Theory]
    [InlineData("Log", "-1")]
    [InlineData("Log", "0")]
    [InlineData("Log", "NaN")]
    [InlineData("W", "-1")]
    [InlineData("Sums", "2.5")]
    public void What_is_not_real_is_NaN(string method, string x) => Assert.True(Call(method, 20, x).IsQuietNaN());

    [Theory]
    [InlineData("Tan", "2", "singularity near 1.5708")]
    [InlineData("Logarithm", "0", "singularity near 0,")]
    [InlineData("Logarithm", "-1", "singularity near")]
    [InlineData("Sums", "1e9", "1,000,000 terms")]
    public void An_obstacle_is_named(string method, string x, string cause) =>
        Assert.Contains(cause, Assert.Throws<TransseriesException>(() => Call(method, 20, x)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("""Expansion("integral(x^x)")""", "TSD3004", "Borel sum")]
    [InlineData("""Expansion("integral(sin(x)/x^2)", At = "0")""", "TSD3004", "Borel sum")]
    [InlineData("""Expansion("integral(gamma(x))", At = "1")""", "TSD3004", "no algebraic differential equation")]
    [InlineData("""Expansion("inverse(log(x)*log(log(x)))")""", "TSD3004", "numerical value")]
    [InlineData("""Expansion("diff(sum(1/k, k))")""", "TSD3004", "derivative of 'sum'")]
    [InlineData("""Equation("y = 1/x + y(x^2)", Near = "0")""", "TSD3004", "finite At")]
    [InlineData("""Equation("y = x + y(x^2)", At = "0", Near = "0")""", "TSD3004", "functional equation")]
    [InlineData("""Equation("y' = y", At = "0", Initial = "y(0) = 1, y'(0) = 2")""", "TSD3001", "contradicts")]
    [InlineData("""Equation("y'^2 = y", At = "0", Initial = "y(0) = 1, y'(0) = 2")""", "TSD3001", "contradicts")]
    public void What_has_no_numerical_meaning_is_refused(string attribute, string id, string cause)
    {
        var diagnostic = Assert.Single(
            GeneratedProgram.Diagnose(TestCompilation.InClass($"[{attribute}] public static partial EDecimal F(EDecimal x, EContext context);"))
        );
        Assert.Equal(id, diagnostic.Id);
        Assert.Contains(cause, diagnostic.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    internal static EContext Digits(int count) => EContext.ForPrecisionAndRounding(count, ERounding.HalfEven);

    internal static void AssertValue(string expected, EDecimal actual) =>
        Assert.True(EDecimal.FromString(expected).CompareTo(actual) == 0, $"{actual} is not {expected}");

    private static EDecimal Call(string method, int digits, params string[] arguments) =>
        Program.Value.Call<EDecimal>(method, [.. arguments.Select(argument => EDecimal.FromString(argument)), Digits(digits)]);
}
