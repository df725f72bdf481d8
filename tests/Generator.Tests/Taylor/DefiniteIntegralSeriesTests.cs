using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

/// <summary>Power series of definite integrals, against the series of their integrands integrated term by term.</summary>
public class DefiniteIntegralSeriesTests
{
    private const int Count = 10;

    private static readonly GeneratedProgram Program = GeneratedProgram.OfMembers(
        """
        [Expansion("2/pi*integral(1/sqrt(1 - x*sin(t)^2), t, 0, pi/2)", At = "0")] public static partial PowerSeries<Rational> Elliptic();
        [Expansion("integral(exp(-t)/(1 + x*t), t, 0, inf)", At = "0")] public static partial PowerSeries<Rational> Euler();
        [Expansion("integral(1/(1 - t), t, 0, x)", At = "0", Modulus = 101)] public static partial PowerSeries<ModInt> Logarithm();
        [Expansion("integral(exp(-x*t)*sqrt(t), t, 0, 1)", At = "0")] public static partial PowerSeries<double> Laplace();
        """
    );

    [Fact]
    public void Coefficients_are_the_moments()
    {
        for (int n = 0; n < Count; n++)
        {
            Rational wallis = Factorial(2 * n) / (Factorial(n) * Factorial(n) * (1 << (2 * n)));
            int sign = n % 2 == 0 ? 1 : -1;
            Assert.Equal(wallis * wallis, Program.Call<PowerSeries<Rational>>("Elliptic")[n]);
            Assert.Equal(sign * Factorial(n), Program.Call<PowerSeries<Rational>>("Euler")[n]);
            Assert.Equal(1, (Program.Call<PowerSeries<ModInt>>("Logarithm")[n + 1] * (n + 1)).Value);
            Assert.Equal(sign / (n + 1.5), Program.Call<PowerSeries<double>>("Laplace")[n] * (double)Factorial(n), 14);
        }
    }

    [Fact]
    public void A_logarithm_from_a_boundary_layer_is_no_power_series()
    {
        const string Layer = """[Expansion("integral(x*exp(-t)/(t + x), t, 0, inf)", At = "0")] public static partial PowerSeries<double> F();""";
        Assert.Equal("TSD2005", Assert.Single(GeneratedProgram.Diagnose(TestCompilation.InClass(Layer))).Id);
    }

    private static Rational Factorial(int n) => Enumerable.Range(1, n).Aggregate((Rational)1, (product, k) => product * k);
}
