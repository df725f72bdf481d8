using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>Special functions with an order, where a factor or the result leaves the range of doubles, or a series has a pole.</summary>
public class ScaledKernelTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("exp(-x)*besseli(a, x)")] public static partial double ScaledI(double x, double a);
            [Expansion("exp(a*x)*besselk(0, a*x)")] public static partial double ScaledK0(double x, double a);
            [Expansion("uppergamma(a, x)/gamma(a)")] public static partial double GammaQ(double x, double a);
            [Expansion("-3*lowergamma(a, x)*exp(x)/(x^a*a)")] public static partial double Series(double x, double a);
            [Expansion("x^a*exp(-x)/gamma(a + 1)")] public static partial double Poisson(double x, double a);
            [Expansion("a*besselk(a, x)")] public static partial double Tail(double x, double a);
            [Expansion("erfc(log(x)/a - a)/x - erfc(log(x)/a + a)*x^3")] public static partial double Option(double x, double a);
            [Expansion("hyp1f1(a, a, x)")] public static partial double Kummer(double x, double a);
            [Expansion("hyp2f1(a + 2, 1/2, a, x)")] public static partial double Gauss(double x, double a);
            """));

    /// <summary>The values are mpmath's.</summary>
    [Theory]
    [InlineData("ScaledI", 1807.3, 7.25, 0.00924927855403874)]
    [InlineData("ScaledI", 0.3, -2.5, 35.44517182889186)]
    [InlineData("ScaledK0", 1.7, 0.3, 1.512190604880323)]
    [InlineData("ScaledK0", 1700.1, 3.3, 0.016732316062848997)]
    [InlineData("GammaQ", 714.7, 707, 0.3816809389294753)]
    [InlineData("GammaQ", 0.7, -2.5, -0.37150082135040524)]
    [InlineData("GammaQ", 745.5, 2.5, 2.6265e-320)]
    [InlineData("GammaQ", 3000, 2.5, 0.0)]
    [InlineData("Series", 2.5, 1.3, -6.65287664164993)]
    [InlineData("Series", 300, 900.5, -5.543251214644548e-06)]
    [InlineData("Poisson", 0.5, 140, 3.232536053430423e-284)]
    [InlineData("Poisson", 0.5, 152, 8.10176183e-314)]
    [InlineData("Poisson", 0.184, 296.3, 0.0)]
    [InlineData("Tail", 690, 1.5, 1.5565500709850556e-301)]
    [InlineData("Tail", 730, -1.5, -6.42854e-319)]
    [InlineData("Option", 1.3, 0.02, 3.098125558377014e-79)]
    public void A_value_keeps_its_bound(string name, double x, double a, double expected) =>
        Accuracy.AssertClose(expected, Program.Value.Call<double>(name, x, a));

    /// <summary>The transformations of Kummer and Pfaff do not hold for these polynomials.</summary>
    [Theory]
    [InlineData("Kummer", -6, -4, 1 - 6 + 18 - 36 + 54)]
    [InlineData("Gauss", -9, -3, 1 - (9 / 6.0))]
    public void A_series_may_end_before_its_pole(string name, double x, double a, double expected) =>
        Accuracy.AssertClose(expected, Program.Value.Call<double>(name, x, a));
}
