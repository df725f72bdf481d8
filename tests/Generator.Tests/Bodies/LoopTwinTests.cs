using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Bodies;

/// <summary>Twins of loops without a fixed count. The expected values are model-computed with mpmath, or exact.</summary>
public class LoopTwinTests
{
    private static readonly GeneratedProgram Program = GeneratedProgram.Compile(
        TestCompilation.InClass(
            """
            static double ExpSeries(double x)
            {
                double term = 1, sum = 1;
                for (int k = 1; k < 250; k++) { double old = sum; term *= x / k; sum += term; if (sum == old) return sum; }
                throw new ArithmeticException("no convergence");
            }

            static double DiLog(double x)
            {
                double power = x, sum = 0;
                for (int k = 1; Math.Abs(power) > 1e-17; k++) { sum += power / k / k; power *= x; if (k > 900) throw new ArithmeticException(); }
                return sum;
            }

            static double Theta(double x)
            {
                if (x > 1e100) return 0;
                double sum = 0;
                for (int k = 1; ; k++)
                { double old = sum, term = Math.Exp(-k * k * x); sum += k % 2 == 0 ? -term : term; if (sum == old) return sum; }
            }

            static readonly double[] Coefficients = [1, 1, 2, 6, 24, 120, 720, 5040];

            static double Listed(double x)
            {
                double sum = 1, power = 1;
                for (int k = 1; k < Coefficients.Length; k++)
                { double old = sum; power /= x; sum += Coefficients[k] * power; if (sum == old) return sum - 1; }
                throw new ArithmeticException("too small");
            }

            static double Rising(double x, int n) { double product = 1; for (int i = 0; i < n; i++) product *= x + i; return product - 1; }

            static double Ein(double x)
            {
                double term = x, sum = x;
                for (int k = 2; k < 250; k++) { double old = sum; term *= x / k; sum += term / k; if (sum == old) break; }
                return sum;
            }

            static double Ending(double x, int n)
            {
                double term = 1, sum = 0;
                for (int k = 0; k < n; k++) { sum += term; term *= (x + k) / (k + 1); }
                return sum;
            }

            [Expansion(nameof(Ein))] public static partial double Integral(double x);
            [Expansion(nameof(Ending))] public static partial double Binomials(double x, int n);
            [Expansion(nameof(ExpSeries))] public static partial double Exponential(double x);
            [Expansion(nameof(DiLog))] public static partial double Dilogarithm(double x);
            [Expansion(nameof(Theta))] public static partial double Alternating(double x);
            [Expansion(nameof(Listed))] public static partial double Asymptotic(double x);
            [Expansion(nameof(Rising))] public static partial double Pochhammer(double x, int n);
            [Prove("ExpSeries(x) = exp(x)", At = "0")] [Prove("DiLog(x) = x + x^2/4 + O(x^3)", At = "0")] static void Claims() { }
            """
        )
    );

    [Theory]
    [InlineData("Exponential", -30.0, 9.357622968840175e-14)]
    [InlineData("Dilogarithm", 0.5, 0.5822405264650125)]
    [InlineData("Dilogarithm", 0.0, 0.0)]
    [InlineData("Alternating", 1.0, 0.3496870995655078)]
    [InlineData("Integral", 0.5, 0.5701514205215861)]
    [InlineData("Asymptotic", 1e20, 1e-20)]
    public void A_series_has_its_limit(string twin, double x, double expected) =>
        Assert.Equal(expected, Program.Call<double>(twin, x), 1e-15 * expected);

    [Theory]
    [InlineData("Exponential", 400.0)]
    [InlineData("Dilogarithm", 1.5)]
    [InlineData("Asymptotic", 3.0)]
    public void A_twin_throws_where_the_series_of_the_original_does_not_settle(string twin, double x) =>
        Assert.Throws<ArithmeticException>(() => Program.Call<double>(twin, x));

    [Theory]
    [InlineData(0.5, 1.875)]
    [InlineData(-3, 1)]
    public void A_sum_of_rising_factorials_is_right_also_where_gamma_has_poles(double x, double expected) =>
        Assert.Equal(expected, Program.Call<double>("Binomials", x, 3), 1e-15);

    [Theory]
    [InlineData(2.5, 3, 38.375)]
    [InlineData(2.5, -1, 0)]
    [InlineData(-2, 4, -1)]
    public void A_count_may_be_an_argument(double x, int n, double expected) => Assert.Equal(expected, Program.Call<double>("Pochhammer", x, n));
}
