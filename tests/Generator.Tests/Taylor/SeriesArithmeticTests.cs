using System.Numerics;
using System.Text.Json;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

/// <summary>Series as values at run time, against identities and against series that are declared whole.</summary>
public class SeriesArithmeticTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("exp(x)", At = "0")] public static partial PowerSeries<Rational> Exp();
            [Expansion("sin(x)", At = "0")] public static partial PowerSeries<Rational> Sin();
            [Expansion("cos(x)", At = "0")] public static partial PowerSeries<Rational> Cos();
            [Expansion("(1 - exp(sin(x)))/sin(x) + 3*integral(cos(x)^2)", At = "0")] public static partial PowerSeries<Rational> Whole();
            [Expansion("exp(x)", At = "0")] public static partial PowerSeries<double> RealExp();
            [Expansion("exp(1 - x)", At = "0")] public static partial PowerSeries<double> Irrational();
            [Expansion("exp(x)", At = "0", Modulus = 7)] public static partial PowerSeries<ModInt> Seven();
            [Expansion("exp(x)", At = "0", Modulus = 998244353)] public static partial PowerSeries<ModInt> Modular();
            [Expansion("log(z)", At = "1")] public static partial PowerSeries<Rational> Log();
            [Expansion("n*sin(2/n)")] public static partial PowerSeries<Rational> AtInfinity();
            [Expansion("(exp(sqrt(x)) + exp(-sqrt(x)))/2", At = "0")] public static partial PowerSeries<Rational> General();
            """,
            portable: true
        )
    );

    [Fact]
    public void Operations_give_the_series_of_the_formula()
    {
        (PowerSeries<Rational> exp, PowerSeries<Rational> sin) = (Exact("Exp"), Exact("Sin"));
        PowerSeries<Rational> cos = sin.Derivative();
        Assert.Equal(Exact("Whole").Take(70), (((1 - exp.Compose(sin)) / sin) + (3 * (cos * cos).Integral())).Take(70));
        Assert.Equal(new Rational(BigInteger.Pow(4, 25), 2 * Factorial(50)), (Exact("General") * Exact("General"))[25]);
    }

    [Fact]
    public void Doubles_survive_cancellation_and_residues_stay_those_of_the_exact_series()
    {
        PowerSeries<double> exp = Program.Value.Call<PowerSeries<double>>("RealExp");
        Assert.Equal(1, (1 / exp)[60] * (double)Factorial(60), 1e-13);
        Assert.Equal(Math.E, (exp * Program.Value.Call<PowerSeries<double>>("Irrational")).Evaluate(0.5, 30), 1e-15);

        PowerSeries<ModInt> seven = Program.Value.Call<PowerSeries<ModInt>>("Seven");
        Assert.Equal(0, (seven / seven)[30].Value);
        Assert.Throws<TransseriesException>(() => (seven * seven)[7]);
        Assert.Throws<ArgumentException>(() => seven + Program.Value.Call<PowerSeries<ModInt>>("Modular"));
    }

    [Fact]
    public void A_sum_may_grow_without_bound_and_a_shared_operand_runs_once()
    {
        PowerSeries<Rational> exp = Exact("Exp");
        Assert.Equal(new Rational(1001, 2), Enumerable.Range(0, 1000).Aggregate(exp, (sum, _) => sum + exp)[2]);
        Assert.Equal(BigInteger.Pow(2, 199), Enumerable.Range(0, 100).Aggregate(exp, (power, _) => power * power)[2]);
        Assert.Throws<TransseriesException>(() => Enumerable.Range(0, 300).Aggregate(exp, (product, _) => product * exp));
    }

    [Fact]
    public void What_is_no_power_series_throws_at_the_operation()
    {
        Assert.Contains("higher order", Assert.Throws<TransseriesException>(() => Exact("Exp") / Exact("Sin")).Message);
        Assert.Contains("256", Assert.Throws<TransseriesException>(() => (Exact("Sin") - Exact("Sin")) / (Exact("Cos") * 0)).Message);
        Assert.Throws<ArgumentException>(() => Exact("Sin").Compose(Exact("Exp")));
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Serialize(new { Series = Exact("Exp") }));
    }

    [Theory]
    [InlineData("Exp", 3, 3, "1 1/2 1/10 1/120", "1 -1/2 1/10 -1/120")]
    [InlineData("Sin", 3, 2, "0 1 0 -7/60", "1 0 1/20")]
    [InlineData("Cos", 1, 1, "1", "1")]
    [InlineData("Sin", 0, 3, "0", "1")]
    public void Pade_approximants_are_the_classical_ones(string name, int above, int below, string numerator, string denominator)
    {
        (IReadOnlyList<Rational> p, IReadOnlyList<Rational> q) = Exact(name).Pade(above, below);
        Assert.Equal((numerator, denominator), (string.Join(' ', p), string.Join(' ', q)));
    }

    [Fact]
    public void Pade_approximants_serve_every_type()
    {
        // The leading coefficient of the numerator of degree n is n!/(2n)!.
        Assert.Equal(
            new Rational(Factorial(15), Factorial(30)).ToDouble(),
            Program.Value.Call<PowerSeries<double>>("RealExp").Pade(15, 15).Numerator[15]
        );
        Assert.Equal(1, (Program.Value.Call<PowerSeries<ModInt>>("Modular").Pade(3, 3).Numerator[3] * 120).Value);
    }

    [Theory]
    [InlineData("Sin", "x - x^3/6 + x^5/120 + O(x^6)")]
    [InlineData("Log", "(z - 1) - (z - 1)^2/2 + (z - 1)^3/3 - (z - 1)^4/4 + (z - 1)^5/5 + O((z - 1)^6)")]
    [InlineData("AtInfinity", "2 - 4/(3*n^2) + 4/(15*n^4) + O(1/n^6)")]
    public void A_series_prints_in_its_own_variable(string name, string expected) => Assert.Equal(expected, Exact(name).ToString());

    private static PowerSeries<Rational> Exact(string name) => Program.Value.Call<PowerSeries<Rational>>(name);

    private static BigInteger Factorial(int n) => Enumerable.Range(1, n).Aggregate(BigInteger.One, (product, k) => product * k);
}
