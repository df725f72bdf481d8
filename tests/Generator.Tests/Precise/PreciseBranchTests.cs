using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Precise;

/// <summary>Values that start from an expansion: branches of equations, inverses and limits.</summary>
public class PreciseBranchTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Equation("y*exp(y) = x")] public static partial EDecimal W(EDecimal x, EContext context);
            [Equation("y - log(y) = x", Near = "exp(-x)")] public static partial EDecimal Lower(EDecimal x, EContext context);
            [Equation("y = 1 + x*y^2", At = "0", Near = "1")] public static partial EDecimal Catalan(EDecimal x, EContext context);
            [Equation("y - sin(y)/3 = x", At = "0", Near = "0")] public static partial EDecimal Kepler(EDecimal x, EContext context);
            [Equation("y^3 - 3*x*y + x^3 = 0", At = "0", Near = "sqrt(3*x)")] public static partial EDecimal Folium(EDecimal x, EContext context);
            [Equation("erfc(y) = 1/x")] public static partial EDecimal Quantile(EDecimal x, EContext context);
            [Expansion("inverse(x*log(x))")] public static partial EDecimal Inverse(EDecimal x, EContext context);
            [Expansion("inverse(x + x^3)", At = "0")] public static partial EDecimal Reversion(EDecimal x, EContext context);
            [Expansion("inverse(integral(1/(1 + x^2)))", At = "0")] public static partial EDecimal OfIntegral(EDecimal x, EContext context);
            [Expansion("compose(integral(exp(-x^2)), 2*x)", At = "0")] public static partial EDecimal Composed(EDecimal x, EContext context);
            [Expansion("diff(W(x))")] public static partial EDecimal Slope(EDecimal x, EContext context);
            [Expansion("x*root(c^3 - c - 1, 1) - root((c^2 - 2)^2, 1)")] public static partial EDecimal Plastic(EDecimal x, EContext context);
            [Equation("y'' = -y", At = "0", Near = "1 + 2*x")] public static partial EDecimal Near(EDecimal x, EContext context);
            [Expansion("(1 - cos(x))/x^2", At = "0")] public static partial EDecimal Versine(EDecimal x, EContext context);
            [Expansion("x*log(x)", At = "0")] public static partial EDecimal Entropy(EDecimal x, EContext context);
            [Expansion("abs(x)/x", At = "0")] public static partial EDecimal Jump(EDecimal x, EContext context);
            [Expansion("1/x", At = "0")] public static partial EDecimal Pole(EDecimal x, EContext context);
            [Expansion("sin(1/x)", At = "0")] public static partial EDecimal Wild(EDecimal x, EContext context);
            [Expansion("zeta(x) - 1/(x - 1)", At = "1")] public static partial EDecimal Stieltjes(EDecimal x, EContext context);
            [Equation("y^2 - 2*y/(1 - 1/x) + 1/(1 - 1/x)^2 = exp(-x)", Near = "1/(1 - 1/x) - exp(-x/2)")]
            public static partial EDecimal Twin(EDecimal x, EContext context);
            [Equation("y' = integral(y)", At = "0", Initial = "y(0) = 1")] public static partial EDecimal Cosh(EDecimal x, EContext context);
            [Expansion("sin(a*x)/x", At = "0")] public static partial EDecimal Sinc(EDecimal x, EDecimal a, EContext context);
            [Equation("y^2 = a*x + 1", Assume = "a > 0", Near = "-sqrt(a*x)")]
            public static partial EDecimal Parabola(EDecimal x, EDecimal a, EContext context);
            """,
            portable: true,
            "TSD3006"
        )
    );

    // The digits are mpmath's.
    [Theory]
    [InlineData("W", "10", "1.745528002740699383074301264875389911535")]
    [InlineData("W", "1e1000", "2294.846671683506869652792785993616789973")]
    [InlineData("W", "-0.3", "-0.4894022271802149690362312519962933689234")]
    [InlineData("W", "0", "0")]
    [InlineData("W", "-1", "NaN")]
    [InlineData("Lower", "2", "0.1585943395630393621533953419875138939496")]
    [InlineData("Lower", "1000", "5.075958897549456765291809479574336919306e-435")]
    [InlineData("Lower", "0.5", "NaN")]
    [InlineData("Catalan", "0.2", "1.381966011250105151795413165634361882280")]
    [InlineData("Catalan", "-2", "0.5")]
    [InlineData("Catalan", "0", "1")]
    [InlineData("Catalan", "0.3", "NaN")]
    [InlineData("Kepler", "1000", "1000.320663463561015032435254155832510209")]
    [InlineData("Folium", "1", "1.532088886237956070404785301110833347872")]
    [InlineData("Folium", "0", "0")]
    [InlineData("Folium", "1.5", "1.5")]
    [InlineData("Folium", "-1", "NaN")]
    [InlineData("Quantile", "2", "0.4769362762044698733814183536431305598090")]
    [InlineData("Quantile", "1e20", "6.601580622355142561516391632418707464858")]
    [InlineData("Inverse", "5", "3.768679463788535951475214706121251188709")]
    [InlineData("Inverse", "0", "1")]
    [InlineData("Reversion", "10", "2")]
    [InlineData("Reversion", "-1", "-0.6823278038280193273694837397110482568912")]
    [InlineData("OfIntegral", "1", "1.557407724654902230506974807458360173087")]
    [InlineData("Composed", "1", "0.8820813907624216799674810359140540372241")]
    [InlineData("Slope", "10", "0.06357713346934510514202131101078088764193")]
    [InlineData("Plastic", "1", "2.738931519617841074762597578687795419304")]
    [InlineData("Near", "3", "-0.7077524804807110130700831891150407426998")]
    [InlineData("Versine", "0", "0.5")]
    [InlineData("Versine", "1e-3000", "0.5")]
    [InlineData("Entropy", "0", "0")]
    [InlineData("Entropy", "-1", "NaN")]
    [InlineData("Jump", "0", "NaN")]
    [InlineData("Pole", "0", "NaN")]
    [InlineData("Wild", "0", "NaN")]
    [InlineData("Wild", "1", "0.8414709848078965066525023216302989996226")]
    [InlineData("Stieltjes", "1", "0.5772156649015328606065120900824024310422")]
    [InlineData("Twin", "5", "1.167915001376101204830471325532840192162")]
    [InlineData("Cosh", "2", "3.762195691083631459562213477773746108294")]
    [InlineData("Sinc", "0 0.3", "0.3")]
    [InlineData("Parabola", "4 2", "-3")]
    [InlineData("Parabola", "-4 -2", "NaN")]
    public void Every_digit_is_right(string method, string arguments, string expected) =>
        PreciseTests.AssertValue(expected, Call(method, arguments, 40));

    [Fact]
    public void A_thousand_digits_end_as_in_mpmath() =>
        Assert.EndsWith("896387438556483726815792011195", Call("W", "10", 1000).ToString(), StringComparison.Ordinal);

    private static EDecimal Call(string method, string arguments, int digits) =>
        Program.Value.Call<EDecimal>(
            method,
            [.. arguments.Split(' ').Select(argument => EDecimal.FromString(argument)), PreciseTests.Digits(digits)]
        );
}
