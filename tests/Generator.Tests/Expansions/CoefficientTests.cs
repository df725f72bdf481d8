using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Expansions of the n-th coefficient against the power series route, which knows nothing of singularities.</summary>
public class CoefficientTests
{
    private const string Siblings = """
        [Equation("y = 1 + z*y + z^2*y^2", At = "0", Near = "1")] public static partial Transseries Motzkin();
        [Equation("y = z*exp(y)", At = "0", Near = "0")] public static partial Transseries Tree();
        [Equation("y = z + z*y^2", At = "0", Near = "0")] public static partial Transseries Binary();
        """;

    public static TheoryData<string, int, double> Known =>
        new()
        {
            { "1/(1 - z + 2*z^2)", 1, 1e-12 },
            { "1/((1 - z)*(1 - z^2)*(1 - z^5))", 3, 1e-12 },
            { "z/(1 - z - z^2 - z^3)", 1, 1e-12 },
            { "z/(exp(z) - 1)", 1, 1e-12 },
            { "tan(z) + sec(z)", 1, 1e-12 },
            { "exp(-z/2 - z^2/4)/sqrt(1 - z)", 4, 1e-8 },
            { "asin(z)/(1 - z)", 5, 1e-9 },
            { "log(1 - z)^2/(1 - z)^2", 9, 1e-6 },
            { "sqrt(-log(1 - z)/z)", 5, 1e-2 },
            { "exp(z + z^2/2)", 5, 1e-6 },
            { "exp(z^2)", 3, 1e-7 },
            { "(exp(z) - 1)^3", 3, 1e-8 },
            { "exp(z/(1 - z)^2)", 3, 1e-5 },
            { "2/(1 - 3*z + sqrt(1 - 2*z - 3*z^2))", 4, 1e-7 },
            { "log(1/(1 + lambertw(-z)))", 4, 1e-7 },
            { "1/(1 + 2*lambertw(-z))", 1, 1e-9 },
            { "Motzkin(z)", 4, 1e-7 },
            { "1/(1 - Tree(z))", 3, 1e-8 },
            { "Binary(z)", 3, 1e-6 },
        };

    [Theory]
    [MemberData(nameof(Known))]
    public void The_terms_give_the_coefficients_at_a_high_index(string function, int terms, double tolerance) =>
        Compare([function], terms, tolerance);

    [Fact]
    public void So_they_do_for_random_algebraic_and_holonomic_functions()
    {
        var random = new Random(3);
        string Factor(int scale) => $"(1 {(random.Next(4) == 0 ? '+' : '-')} {scale}*z)^({random.Next(-7, 3) | 1}/{random.Next(1, 4)})";
        string[] others = ["exp(z)", "1", "(2 + z^2)", "log(1 - z)", "cos(z)"];
        Compare(
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(_ => $"(1 - 5*z)^({random.Next(-7, 6) | 1}/2)*{Factor(random.Next(1, 4))}*{others[random.Next(others.Length)]}"),
            ],
            4,
            1e-4
        );
    }

    [Theory]
    [InlineData("(1 + z)^(3*n)", "2*n", "binomial(3*n, n)")]
    [InlineData("(1 - z)^(-n)", "n", "binomial(2*n - 1, n)")]
    [InlineData("(1 - z)^(-a)", "n", "gamma(n + a)/(gamma(a)*gamma(n + 1))")]
    [InlineData("1/sqrt(1 - a*z)", "n", "binomial(2*n, n)*(a/4)^n")]
    [InlineData("1/(1 - (a + 2)*z + (a + 1)*z^2)", "n", "((a + 1)^(n + 1) - 1)/a")]
    public void A_closed_form_has_the_same_terms(string function, string index, string closed)
    {
        var program = GeneratedProgram.OfMembers(
            $"""
            [Expansion("coefficient({function}, z, {index})", Assume = "a > 0")] public static partial Transseries F();
            [Expansion("{closed}", Assume = "a > 0")] public static partial Transseries G();
            """
        );
        double Value(string name) => program.Call<Transseries>(name).Substitute("a", new Rational(1, 3)).Evaluate(50, 4);
        Assert.Equal(1, Value("F") / Value("G"), 12);
    }

    [Theory]
    [InlineData("log(z)", "TSD2004")]
    [InlineData("exp(sin(z))", "TSD3004")]
    [InlineData("1/(1 + z)", "TSD2001")]
    [InlineData("(1 + z)^n/(1 - 3*z)", "TSD3004")]
    public void What_has_no_proof_or_no_series_is_refused(string function, string id) =>
        Assert.Equal(
            id,
            Assert
                .Single(
                    GeneratedProgram.Diagnose(
                        TestCompilation.InClass($"""[Expansion("coefficient({function}, z, n)")] public static partial Transseries F();""")
                    )
                )
                .Id
        );

    private static void Compare(string[] functions, int terms, double tolerance)
    {
        var program = GeneratedProgram.OfMembers(
            Siblings
                + string.Concat(
                    functions.Select(
                        (f, i) =>
                            $"""
                                [Expansion("coefficient({f}, z, n)")] public static partial ComplexTransseries F{i}();
                                [Expansion("{f}", At = "0")] public static partial PowerSeries<Rational> G{i}();
                                """
                    )
                )
        );
        for (int i = 0; i < functions.Length; i++)
        {
            // Of two neighbours, one may vanish.
            double[] exact = [.. new[] { 150, 151 }.Select(n => Ball.From(program.Call<PowerSeries<Rational>>($"G{i}")[n], 64).ToDouble())];
            Complex[] sums = [.. new[] { 150, 151 }.Select(n => program.Call<ComplexTransseries>($"F{i}").Evaluate(n, terms))];
            double error = Enumerable.Range(0, 2).Max(k => (sums[k] - exact[k]).Magnitude) / exact.Max(Math.Abs);
            Assert.True(error < tolerance, FormattableString.Invariant($"{functions[i]}: {error:G3}"));
        }
    }
}
