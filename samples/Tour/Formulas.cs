using PeterO.Numbers;
using TransseriesDsl;

namespace Tour;

/// <summary>The generator implements each of these at build time. Hover over one to see what it found.</summary>
internal static partial class Formulas
{
    [Expansion("log(log(x*exp(x*exp(x)) + 1)) - exp(exp(log(log(x)) + 1/x))")]
    public static partial Transseries Gap();

    [Expansion("1/(1 - 1/x - exp(-x))")]
    public static partial Transseries TwoScales();

    [Expansion("gamma(x)")]
    public static partial Transseries Stirling();

    [Equation("y*exp(y) = x")]
    public static partial Transseries W();

    [Equation("y'' = x*y", Near = "exp(-2*x^(3/2)/3)/(2*sqrt(pi)*x^(1/4))")]
    public static partial Transseries Airy();

    [Equation("y'' = 6*y^2 - x", Near = "-sqrt(x/6)")]
    public static partial Transseries Painleve();

    [Equation("y = 1 + x*y^2", At = "0", Near = "1")]
    public static partial PowerSeries<Rational> Catalan();

    [Equation("y = x + y(x^2 + x^3)", At = "0", Near = "0")]
    public static partial PowerSeries<Rational> TwoThreeTrees();

    [Expansion("(1 - cos(x))/x^2", At = "0")]
    public static partial double Versine(double x);

    // The build fails if the claim is false.
    [Prove("Naive(x) ~ 1/(2*x)")]
    public static double Naive(double x) => Math.Sqrt(x * x + 1) - x;

    // The formula is the C# body above.
    [Expansion(nameof(Naive))]
    public static partial double Stable(double x);

    [Expansion("gamma(x)")]
    public static partial EDecimal Gamma(EDecimal x, EContext context);
}
