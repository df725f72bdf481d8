using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Expansions from initial values against values that the tests compute, and against constants in closed form.</summary>
public class InitialValueTests
{
    private const string Apery = "(n + 1)^3*y(n + 1) = (34*n^3 + 51*n^2 + 27*n + 5)*y(n) - n^3*y(n - 1)";

    [Fact]
    public void Certified_constants_have_the_digits_of_their_closed_forms()
    {
        (string Equation, string Initial, string Constant)[] cases =
        [
            (Apery, "y(0) = 1, y(1) = 5", "(1 + sqrt(2))^2/(2^(9/4)*pi^(3/2))"),
            ("(n + 3)*y(n + 1) = (2*n + 3)*y(n) + 3*n*y(n - 1)", "y(0) = 1", "3*sqrt(3)/(2*sqrt(pi))"),
            ("(n + 1)^2*y(n + 1) = (7*n^2 + 7*n + 2)*y(n) + 8*n^2*y(n - 1)", "y(0) = 1, y(1) = 2", "2/(sqrt(3)*pi)"),
            ("y(n) = (n - 1)*(y(n - 1) + y(n - 2))", "y(0) = 1, y(1) = 0", "sqrt(2*pi)/e"),
            ("y(n) = n*y(n - 1) + (-1)^n", "y(0) = 1", "sqrt(2*pi)/e"),
        ];
        SameConstants(cases, digits: 80);
    }

    [Fact]
    public void A_connection_constant_parses_back()
    {
        const string Motzkin = """
            [Equation("(n + 3)*y(n + 1) = (2*n + 3)*y(n) + 3*n*y(n - 1)", Initial = "y(0) = 1")] public static partial Transseries M();
            """;
        GeneratedProgram program = GeneratedProgram.OfMembers(
            Motzkin
                + """
                [Prove("M(n) ~ connection(M, 1)*3^n/n^(3/2)")]
                [Expansion("connection(M, 1)*sin(x)", At = "0")] public static partial Transseries Sine();
                [Expansion("connection(M, 1)*exp(x)", At = "0")] public static partial PowerSeries<double> Taylor();
                [Expansion("connection + 1")] public static partial Transseries Variable();
                """
        );
        string Refusal(string member) => Assert.Single(GeneratedProgram.Diagnose(TestCompilation.InClass(Motzkin + member))).Id;

        double constant = 3 * Math.Sqrt(3) / (2 * Math.Sqrt(Math.PI));
        Assert.Equal(constant, program.Call<Transseries>("Sine").Terms.First().Coefficient.ToDouble(), 14);
        Assert.Equal(constant / 2, program.Call<PowerSeries<double>>("Taylor")[2], 14);
        Assert.Equal("TSD2004", Refusal("""[Expansion("connection(M, 3)*x")] public static partial Transseries F();"""));
        Assert.Equal("TSD1002", Refusal("""[Expansion("connection(x, 1)")] public static partial Transseries F();"""));
        Assert.Equal("TSD1006", Refusal("""[Expansion("connection(M, 1)*x")] public static partial double F(double x);"""));
    }

    [Fact]
    public void Estimated_constants_have_them_too()
    {
        (string Equation, string Initial, string Constant)[] cases =
        [
            ("y(n + 1) = y(n) + n*y(n - 1)", "y(0) = 1", "exp(-1/4)/sqrt(2)"),
            ("(n + 2)*y(n + 2) = (2*n + 3)*y(n + 1) - (n + 1)*y(n)", "y(0) = 0, y(1) = 1/3", "1/3"),
            ("y'' = (x^2 + 1)*y", "y(0) = 0, y'(0) = 1", "sqrt(pi)/2"),
            ("y(n + 1) = y(n)/(2 - y(n))", "y(0) = 1/3", "1/2"),
        ];
        SameConstants(cases, digits: 30, "TSD3006");
    }

    [Fact]
    public void Closed_forms_give_exact_constants()
    {
        (string Equation, string Initial, string Constant)[] cases =
        [
            ("y(n + 2) = y(n + 1) + y(n)", "y(0) = 0, y(1) = 1", "1/sqrt(5)"),
            ("(n + 2)*y(n + 1) = (4*n + 2)*y(n)", "y(0) = 1", "1/sqrt(pi)"),
            ("y(n + 1) = (n + 1)*y(n) + 1", "y(0) = 1", "e*sqrt(2*pi)"),
            ("y'' = x*y", "y(0) = 1, y'(0) = 0", "3^(1/6)*gamma(2/3)/(2*sqrt(pi))"),
            ("x*y'' + y' = x*y", "y(0) = 1", "1/sqrt(2*pi)"),
            ("y' = 2*x*y + 1", "y(0) = 0", "sqrt(pi)/2"),
            ("y'' + x*y' + y = 0", "y(0) = 3, y'(0) = 0", "3"),
            ("y(n + 2) = (n + 3)*y(n + 1) - (2*n + 2)*y(n)", "y(0) = 5, y(1) = 10", "5"),
            ("y(n + 1) = y(n)^2 - 2", "y(0) = 0", "2"),
            ("y'' = y + x", "y(1) = 0, y'(1) = 0", "1/e"),
        ];
        Assert.DoesNotContain("connection(", SameConstants(cases, digits: 40).GeneratedCode, StringComparison.Ordinal);
    }

    [Fact]
    public void Random_recurrences_give_their_exact_values_and_approach_their_expansions()
    {
        var random = new Random(20);
        int[][] draws = [.. Enumerable.Range(0, 5).Select(_ => Enumerable.Range(0, 7).Select(_ => random.Next(1, 6)).ToArray())];
        var program = GeneratedProgram.OfMembers(
            string.Concat(
                draws.Select((c, i) =>
                {
                    string attribute = Attribute($"(n + {c[0]})*y(n + 2) = ({c[1] + 2}*n + {c[2]})*y(n + 1) + (n + {c[3]})*y(n) + {c[4] - 1}", $"y(0) = {c[5]}, y(1) = {c[6]}");
                    return $"{attribute} public static partial Transseries F{i}(); {attribute} public static partial PowerSeries<Rational> G{i}();\n";
                })
            )
        );
        foreach ((int i, int[] c) in draws.Index())
        {
            List<Rational> y = [c[5], c[6]];
            for (int n = 0; n < 200; n++)
            {
                y.Add((((((c[1] + 2) * n) + c[2]) * y[n + 1]) + ((n + c[3]) * y[n]) + c[4] - 1) / (n + c[0]));
            }

            Assert.Equal(y, program.Call<PowerSeries<Rational>>($"G{i}").Take(y.Count));
            Assert.Equal(1, program.Call<Transseries>($"F{i}").Evaluate(200, 8) / Ball.From(y[200], 64).ToDouble(), 1e-10);
        }
    }

    [Fact]
    public void The_values_come_in_each_number_type()
    {
        const string Equation = "y(n) = n*y(n - 1) + (-2)^n + n^2";
        var program = GeneratedProgram.OfMembers(
            $"""
            {Attribute(Equation, "y(2) = 5")} public static partial PowerSeries<Rational> Exact();
            {Attribute(Equation, "y(2) = 5")} public static partial PowerSeries<double> Rounded();
            [Equation("{Equation}", Initial = "y(2) = 5", Modulus = 998244353)] public static partial PowerSeries<ModInt> Reduced();
            """
        );
        BigInteger y = 5;
        for (int n = 3; n <= 100; n++)
        {
            y = (n * y) + BigInteger.Pow(-2, n) + (n * n);
        }

        Assert.Equal([0, 0, 5, 16], program.Call<PowerSeries<Rational>>("Exact").Take(4));
        Assert.Equal(y, program.Call<PowerSeries<Rational>>("Exact")[100]);
        Assert.Equal(1, program.Call<PowerSeries<double>>("Rounded")[100] / (double)y, 1e-14);
        Assert.Equal(
            (y % 998244353).ToString(CultureInfo.InvariantCulture),
            program.Call<PowerSeries<ModInt>>("Reduced")[100].Value.ToString(CultureInfo.InvariantCulture)
        );
    }

    [Fact]
    public void Iterations_approach_their_expansions()
    {
        (string Step, double First, Func<double, double> Next, int Index, int Terms)[] cases =
        [
            ("y(n) - y(n)^2", 0.5, y => y - (y * y), 5000, 10),
            ("y(n) + 1/y(n)", 1, y => y + (1 / y), 5000, 10),
            ("sqrt(2 + y(n))", 0, y => Math.Sqrt(2 + y), 4, 5),
            ("1/(1 + y(n))", 3, y => 1 / (1 + y), 7, 5),
            ("y(n)^2 + 1", 1, y => (y * y) + 1, 5, 2),
            ("(y(n) + 2/y(n))/2", -1, y => (y + (2 / y)) / 2, 2, 5),
        ];
        var program = GeneratedProgram.OfMembers(
            string.Concat(
                cases.Select(
                    (c, i) =>
                        Attribute($"y(n + 1) = {c.Step}", FormattableString.Invariant($"y(0) = {c.First}"))
                        + $"public static partial ComplexTransseries F{i}();\n"
                )
            ),
            allowed: "TSD3006"
        );
        foreach ((int i, var c) in cases.Index())
        {
            double value = Enumerable.Range(0, c.Index).Aggregate(c.First, (y, _) => c.Next(y));
            Assert.Equal(1, program.Call<ComplexTransseries>($"F{i}").Evaluate(c.Index, c.Terms).Real / value, 1e-9);
        }
    }

    [Theory]
    [InlineData("y(n + 2) = y(n + 1) + y(n)", "y(0) = 1", "TSD3002", "y(1) is missing")]
    [InlineData("y(n + 2) = y(n + 1) + y(n)", "y(0) = 1, y(2) = 1", "TSD1006", "y(1) is missing")]
    [InlineData("y'' = x*y", "y(0) = 1", "TSD3002", "y'(0) is missing")]
    [InlineData("(n - 7)*y(n + 1) = y(n)", "y(0) = 1", "TSD2004", "n = 7, on its way to y(8)")]
    [InlineData("y(n + 1) = y(n)/(n - 70000)", "y(0) = 1", "TSD2004", "n = 70000")]
    [InlineData("y(n + 1) = 1/(y(n) - 1)", "y(0) = 3/2", "TSD2004", "y(3)")]
    [InlineData("(x - 2)*y' = y", "y(0) = 1", "TSD2004", "x = 2")]
    [InlineData("y(n + 1) = 4*y(n)*(1 - y(n))", "y(0) = 1/3", "TSD3004", "no limit")]
    [InlineData("y(n + 1) = -2*y(n)", "y(0) = 1", "TSD2001", "oscillate")]
    [InlineData("y(n + 1) = y(n) + n*y(n - 1)", "y(0) = 1", "TSD3006", "estimate")]
    public void A_diagnostic_names_the_cause(string equation, string initial, string id, string cause)
    {
        Diagnostic only = Assert.Single(
            GeneratedProgram.Diagnose(TestCompilation.InClass(Attribute(equation, initial) + "public static partial Transseries F();"))
        );
        Assert.Equal(id, only.Id);
        Assert.Contains(cause, only.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    [Fact]
    public void A_claim_rests_on_certified_digits_only()
    {
        static string[] Ids(string equation, string initial, string claim) =>
            [
                .. GeneratedProgram
                    .Diagnose(
                        TestCompilation.InClass(
                            Attribute(equation, initial) + $"""public static partial Transseries F(); [Prove("{claim}")] static class Claim;"""
                        )
                    )
                    .Select(diagnostic => diagnostic.Id),
            ];

        Assert.Empty(Ids(Apery, "y(0) = 1, y(1) = 5", "F(n) > (1 + sqrt(2))^(4*n)/(5*n^(3/2))"));
        Assert.Contains("TSD3004", Ids("y(n + 1) = y(n) + n*y(n - 1)", "y(0) = 1", "F(n) > 1"));
    }

    private static string Attribute(string equation, string initial) => $"""[Equation("{equation}", Initial = "{initial}")]""";

    /// <summary>Compares the coefficients of the first terms.</summary>
    private static GeneratedProgram SameConstants((string Equation, string Initial, string Constant)[] cases, int digits, params string[] allowed)
    {
        var program = GeneratedProgram.OfMembers(
            string.Concat(cases.Select((c, i) => $"{Attribute(c.Equation, c.Initial)} public static partial Transseries F{i}();\n")),
            allowed: allowed
        );
        foreach ((int i, (string equation, _, string constant)) in cases.Index())
        {
            EContext context = EContext.ForPrecision(digits);
            EDecimal expected = Rounding.ToEDecimal(bits => Numerically.Value(constant, Ball.From(1L, bits)), context),
                actual = program.Call<Transseries>($"F{i}").Terms.First().Coefficient.ToEDecimal(context);
            Assert.True(expected.CompareToValue(actual) == 0, $"{equation}: {actual} is not {expected}");
        }

        return program;
    }
}
