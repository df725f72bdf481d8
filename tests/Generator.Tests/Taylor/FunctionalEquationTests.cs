using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

/// <summary>Each solution is put back into its equation, with a composition that knows nothing of the argument.</summary>
public class FunctionalEquationTests
{
    private const int Length = 280;

    private static readonly (string Argument, bool HasEquation)[] Arguments =
    [
        ("x^2/(1 - x)", true),
        ("x/(2 - 3*x + x^2)", true),
        ("x^2*sqrt(1 + x)", true),
        ("x/(1 + 3*x)^(1/3)", true),
        ("(1 - sqrt(1 - 4*x^2))/2", true),
        ("x^2*(sqrt(1 + x) + sqrt(4 - x))", true),
        ("x*Tree(x)", true),
        ("Tree(x)", false),
        ("x*sin(x)", false),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """[Equation("y = x + y^2 - y^3", At = "0", Near = "x")] public static partial PowerSeries<Rational> Tree();"""
                + string.Concat(
                    Arguments.Select((c, i) => $"""
                        [Equation("y = 1 + x*y({c.Argument})", At = "0", Near = "1", Modulus = 998244353)]
                        public static partial PowerSeries<ModInt> Y{i}();
                        [Expansion("{c.Argument}", At = "0", Modulus = 998244353)] public static partial PowerSeries<ModInt> G{i}();
                        """)
                )
                + """
                [Equation("y = x + y(x^2/(1 - x))", At = "0", Near = "x")] public static partial PowerSeries<Rational> Exact();
                [Equation("y = x + y(x^2/(1 - x))", At = "0", Near = "x")] public static partial PowerSeries<double> Rounded();
                [Equation("y = 1/x + y(x^2 - x)", Near = "1/x")] public static partial PowerSeries<Rational> AtInfinity();
                """
        )
    );

    [Fact]
    public void A_solution_satisfies_its_equation() =>
        Assert.All(Enumerable.Range(0, Arguments.Length), i =>
        {
            var y = Program.Value.Call<PowerSeries<ModInt>>($"Y{i}");
            Assert.Equal(y.Compose(Program.Value.Call<PowerSeries<ModInt>>($"G{i}")).Take(Length), y.Skip(1).Take(Length));
        });

    [Fact]
    public void An_algebraic_argument_is_composed_by_its_equation() =>
        Assert.Equal(Arguments.Count(c => c.HasEquation) + 3, Program.Value.GeneratedCode.Split("// The argument is").Length - 1);

    /// <summary>Coefficient n of (x^2/(1 - x))^k is the binomial of n - k - 1 over k - 1.</summary>
    [Fact]
    public void Exact_and_rounded_coefficients_are_sums_of_binomials()
    {
        List<Rational> expected = [0, 1];
        for (int n = 2; n < 150; n++)
        {
            (Rational sum, Rational binomial) = (0, 1);
            for (int k = 1; 2 * k <= n; k++)
            {
                sum += expected[k] * binomial;
                binomial = 2 * k < n - 1 ? binomial * (n - (2 * k)) * (n - (2 * k) - 1) / (k * (n - k - 1)) : 0;
            }

            expected.Add(sum);
        }

        Assert.Equal(expected, Program.Value.Call<PowerSeries<Rational>>("Exact").Take(150));
        Assert.Equal(expected, Program.Value.Call<PowerSeries<Rational>>("AtInfinity").Take(150));
        Assert.Equal(1, Program.Value.Call<PowerSeries<double>>("Rounded")[149] / (double)expected[149], 1e-13);
    }
}
