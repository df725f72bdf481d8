using System.Numerics;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

/// <summary>
/// Series that pass through irrational constants, poles, singular points and roots of the variable, all without the expander at run time.
/// </summary>
public class FastRouteTests
{
    /// <summary>The values are model-computed, by Cauchy's integral in mpmath at 150 digits.</summary>
    private static readonly Real[] Reals =
    [
        new("""Expansion("gamma(1 + x)", At = "0")""", 5, -0.9819950689031453, 60, 1.0),
        new("""Expansion("1/gamma(x)", At = "0")""", 5, 0.16653861138229148, 60, -1.2187221891475166e-54),
        new("""Expansion("zeta(1 + x) - 1/x", At = "0")""", 5, -6.6110318108421895e-06, 25, 6.927840895304667e-29),
        new("""Expansion("1/zeta(2 + x)", At = "0")""", 5, 0.00587590576456612, 22, -4.665600684702039e-13),
        new("""Expansion("digamma(x - 2) + 1/x", At = "0")""", 5, 2.032968061984449, 30, -1.6191956391494864e-15),
        new("""Expansion("loggamma(1/2 + sin(x))", At = "0")""", 5, -5.042914945086212, 40, 4345053380.253987),
        new("""Expansion("besseli(1/3, x)/x^(1/3)", At = "0")""", 4, 0.008927907321217935, 30, 1.7274687974738768e-34),
        new("""Expansion("airyai(x + x^2)", At = "0")""", 5, 0.09124089234630635, 30, 1.0926503889477746e-08),
        new("""Expansion("(1 + x)^pi/(1 - e*x)", At = "0")""", 5, 397.08035644000665, 50, 1.3871739808738217e+22),
        new("""Equation("y*exp(y) = 1 + x", At = "0")""", 5, 0.012135355901829518, 40, -1.066288463584199e-08),
        new("""Expansion("inverse(erf(x))", At = "0")""", 5, 0.12755617530559796, 41, 0.01191829593639204),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(Reals.Select((c, i) => $"[{c.Attribute}] public static partial PowerSeries<double> Real{i}();\n"))
                + """
                [Expansion("cos(sqrt(x))", At = "0")] public static partial PowerSeries<Rational> Cosine();
                [Expansion("cosh(sqrt(-x))", At = "0-", Modulus = 998244353)] public static partial PowerSeries<ModInt> CosineModular();
                [Expansion("besseli(0, 2*sqrt(x))", At = "0")] public static partial PowerSeries<Rational> Bessel();
                [Expansion("acos(1 - x)^2", At = "0")] public static partial PowerSeries<Rational> Angle();
                [Expansion("exp(1 + x)/e", At = "0")] public static partial PowerSeries<Rational> Exponential();
                [Expansion("inverse(sqrt(pi)*erf(x)/2)", At = "0")] public static partial PowerSeries<Rational> InverseError();
                [Expansion("log(1 - x)^2*(1 - x)^(9/2)", At = "0")] public static partial PowerSeries<double> Cancelling();
                [Expansion("log(1 - x)^2*(1 - x)^(9/2)", At = "0")] public static partial PowerSeries<Rational> CancellingExactly();
                [Expansion("gamma(2 + x)/gamma(1 + x)", At = "0")] public static partial PowerSeries<double> Cancelled();
                [Expansion("(sqrt(2)*sqrt(3 + x) - sqrt(6))/x", At = "0")] public static partial PowerSeries<double> HiddenZero();
                """,
            portable: true
        )
    );

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Reals.Length)];

    [Fact]
    public void None_of_these_embeds_a_transseries() =>
        Assert.DoesNotContain("ExpandedSeries", Program.Value.GeneratedCode, StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Indices))]
    public void An_early_double_is_correctly_rounded_and_a_late_one_accurate(int i)
    {
        var series = Program.Value.Call<PowerSeries<double>>($"Real{i}");
        Assert.Equal(Reals[i].EarlyValue, series[Reals[i].Early]);
        Assert.Equal(1, series[Reals[i].Late] / Reals[i].LateValue, 3e-16);
    }

    /// <summary>The sums cancel, and at a few indices two runs in plain doubles would agree by chance on wrong digits.</summary>
    [Fact]
    public void Doubles_that_cancel_keep_their_digits()
    {
        var exact = Program.Value.Call<PowerSeries<Rational>>("CancellingExactly");
        var series = Program.Value.Call<PowerSeries<double>>("Cancelling");
        Assert.All(Enumerable.Range(20, 400), n => Assert.Equal(1, series[n] / exact[n].ToDouble(), 3e-16));
    }

    [Fact]
    public void Constants_that_cancel_leave_exact_zeros()
    {
        Assert.Equal([1, 1, 0, 0, 0], Program.Value.Call<PowerSeries<double>>("Cancelled").Take(5));
        Assert.Equal(1 / Math.Sqrt(6), Program.Value.Call<PowerSeries<double>>("HiddenZero")[0], 1e-16);
    }

    [Fact]
    public void Exact_series_equal_their_closed_forms()
    {
        const int N = 61;
        Assert.Equal(new Rational(-1, Factorial(2 * N)), Exact("Cosine")[N]);
        Assert.Equal(new Rational(1, Factorial(N) * Factorial(N)), Exact("Bessel")[N]);
        Assert.Equal(new Rational(BigInteger.Pow(2, N + 1) * Factorial(N - 1) * Factorial(N - 1), Factorial(2 * N)), Exact("Angle")[N]);
        Assert.Equal(new Rational(1, Factorial(N)), Exact("Exponential")[N]);
        Assert.Equal(998244352, Program.Value.Call<PowerSeries<ModInt>>("CosineModular")[N].Value * Factorial(2 * N) % 998244353);
    }

    [Fact]
    public void The_inverse_error_function_follows_its_classical_recurrence()
    {
        List<Rational> c = [1];
        for (int k = 1; k <= 30; k++)
        {
            c.Add(Enumerable.Range(0, k).Aggregate(Rational.Zero, (sum, m) => sum + (c[m] * c[k - 1 - m] / ((m + 1) * ((2 * m) + 1)))));
        }

        Assert.Equal(c[30] / 61, Exact("InverseError")[61]);
    }

    private static PowerSeries<Rational> Exact(string name) => Program.Value.Call<PowerSeries<Rational>>(name);

    private static BigInteger Factorial(int n) => Enumerable.Range(1, n).Aggregate(BigInteger.One, (product, k) => product * k);

    private sealed record Real(string Attribute, int Early, double EarlyValue, int Late, double LateValue);
}
