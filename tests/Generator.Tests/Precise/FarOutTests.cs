using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Precise.PreciseTests;

namespace TransseriesDsl.Generator.Tests.Precise;

/// <summary>Values on whose way lie numbers past the exponents of a ball. The digits are mpmath's, at x = 1e30.</summary>
public class FarOutTests
{
    private static readonly EDecimal Far = EDecimal.FromString("1e30");

    private static readonly (string Formula, string Value)[] Cases =
    [
        ("exp(x^2)*erfc(x)", "5.641895835477562869480794515607725858441e-31"),
        ("exp(-x^2)*erfi(x)", "5.641895835477562869480794515607725858441e-31"),
        ("1 - besseli(1, x)/besseli(0, x)", "5.00000000000000000000000000000125e-31"),
        ("1 + besseli(1, -x)/besseli(0, -x)", "5.00000000000000000000000000000125e-31"),
        ("besselk(1, x)/besselk(2, x) - 1", "-1.499999999999999999999999999998125e-30"),
        ("gamma(x + 1/2)/(x - 1)! - sqrt(x)", "-1.249999999999999999999999999999921875e-16"),
        ("beta(x, x)*4^x", "3.544907701811032054596334966682733479058e-15"),
        ("airyai(x)*airybi(x)", "1.591549430918953357688837633725143620345e-16"),
        ("x - lambertw(exp(x))", "69.07755278982137052053974364046184867524"),
        ("exp(-x)*ei(x) - exp(x)*e1(x)", "2e-60"),
        ("log(cosh(x)) - x", "-0.6931471805599453094172321214581765680755"),
        ("log1p(sqrt(exp(-2*x)))", "2.48266262134886604443410405197543737762e-434294481903251827651128918917"),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(
                Cases.Select((row, i) => $"[Expansion(\"{row.Formula}\")] public static partial EDecimal {Name(i)}(EDecimal x, EContext context);\n")
            )
                + """
                [Expansion("exp(x)")] public static partial EFloat Exp(EFloat x, EContext context);
                [Expansion("exp(exp(exp(x)))")] public static partial EDecimal Tower(EDecimal x, EContext context);
                """
        )
    );

    [Fact]
    public void Exponential_factors_cancel() =>
        Assert.All(Cases, (row, i) => AssertValue(row.Value, Program.Value.Call<EDecimal>(Name(i), Far, Digits(40))));

    [Theory]
    [InlineData(1e300, double.PositiveInfinity)]
    [InlineData(-1e300, 0)]
    public void A_result_overflows_as_its_context_says(double x, double expected) =>
        Assert.Equal(expected, Program.Value.Call<EFloat>("Exp", EFloat.FromDouble(x), EContext.Binary64).ToDouble());

    [Fact]
    public void A_sure_overflow_is_named_without_raising_the_precision() =>
        Assert.Equal(
            "the value, or one on the way to it, is past the limits of size",
            Assert.Throws<TransseriesException>(() => Program.Value.Call<EDecimal>("Tower", Far, Digits(40))).Message
        );

    private static string Name(int index) => "F" + index.ToString(CultureInfo.InvariantCulture);
}
