using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Precise;

/// <summary>Generated quadrature and summation. The digits are mpmath's, of closed forms where there are any.</summary>
public class RangeEvaluatorTests
{
    private static readonly (string Formula, string Argument, string Value)[] Rows =
    [
        ("integral(exp(-t)/(1 + x*t), t, 0, inf)", "0.5", "0.72265723377644516939"),
        ("integral(exp(-x*sin(t)^2), t, 0, pi/2)", "1e6", "0.00088622714700973862868"),
        ("integral(exp(-x*tan(t)), t, 0, pi/2)", "2", "0.39902098859418384689"),
        ("integral(t^x*exp(-t), t, 0, inf)", "0.5", "0.88622692545275801365"),
        ("integral(abs(t - x)*exp(-t^2), t, -inf, inf)", "0.3", "1.0886739148654075241"),
        ("integral(exp(-x*cosh(t))*cosh(t), t, 0, inf)", "1", "0.60190723019723457474"),
        ("integral(sin(t)^x, t, 0, pi)", "1.5", "1.7480383695280798736"),
        ("integral(exp(-t^2), t, x, 0)", "1", "-0.7468241328124270254"),
        ("sum(x/(x^2 + k^2), k, 1, x)", "1000000000000", "0.78539816339719830962"),
        ("sum(1/(k^2 + x^2), k, -inf, inf)", "1", "3.1533480949371623483"),
        ("sum((-1)^k*x^k/k!, k, 0, inf)", "1", "0.3678794411714423216"),
        ("sum(binomial(x, k)^3, k, 0, x)", "5", "2252.0"),
        ("product(1 + x^2/k^2, k, 1, inf)", "1", "3.6760779103749777207"),
    ];

    /// <summary>Singular ends, slow tails, cancellation within the term and across the range, and panels of sums.</summary>
    private static readonly (string Formula, double Argument, double Value)[] DoubleRows =
    [
        ("integral(t^(x - 1)/(1 + t), t, 0, 1)", 0.1, 9.380942870328848),
        ("integral(t^(x - 1)*exp(-t), t, 0, inf)", 1e-10, 9999999999.422785),
        ("integral(-1/(1 + t)^x, t, 0, inf)", 1.001, -1000.0000000001102),
        ("integral(sqrt(t)/(exp(t - x) + 1), t, 0, inf)", 7.25, 13.325889409749442),
        ("integral(log(1 + x*t)/t, t, 0, 1)", 1e-30, 1e-30),
        ("integral(cos(x*sin(t)), t, 0, pi)", 2.404825557695773, -1.9191252062493458e-16),
        ("integral(erfc(x*t)*exp(-t), t, 0, inf)", 0.5, 0.572416423844193),
        ("sum(1/(k^2 + x^2), k, 1, inf)", 1000.0, 0.0015702963267948966),
        ("sum(x^k/k!^2, k, 0, inf)", 10000.0, 2.0396871734097245e+85),
        ("product(1 + x^2/k^2, k, 1, inf)", 7.25, 171084510.0579332),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(
                Rows.Select((row, i) => $"[Expansion(\"{row.Formula}\")] public static partial EDecimal F{i}(EDecimal x, EContext context);\n")
            )
                + string.Concat(DoubleRows.Select((row, i) => $"[Expansion(\"{row.Formula}\")] public static partial double D{i}(double x);\n"))
                + """
                [Expansion("integral(exp(-t)/(1 + x*t), t, 0, inf)", Ulps = 0.5)] public static partial double Rounded(double x);
                [Expansion("integral(1/(x + t), t, 0, inf)")] public static partial EDecimal Divergent(EDecimal x, EContext context);
                [Expansion("integral(sqrt(t - x), t, 0, 1)")] public static partial EDecimal Root(EDecimal x, EContext context);
                [Expansion("integral(exp(-x*t/100), t, 0, 1)/(1 + 1/x)")] public static partial double Slow(double x);
                [Expansion("integral(cos(t)/(t + x), t, 0, 1)", At = "0")] public static partial Transseries FinitePart();
                [Expansion("sum(1/(k^3 + k/x + a), k, 1, inf)", Assume = "a > 0")] public static partial Transseries Series();
                [Expansion("sum(1/k, k, x, 2*x)")] public static partial double Window(double x);
                [Expansion("integral(t^a*exp(-x*t), t, 0, inf)")] public static partial double Moment(double x, double a);
                """,
            portable: true
        )
    );

    [Fact]
    public void Integrals_and_sums_are_correctly_rounded() =>
        Assert.All(
            Rows.Index(), entry => Assert.Equal(0, EDecimal.FromString(entry.Item.Value).CompareTo(Call($"F{entry.Index}", entry.Item.Argument)))
        );

    [Fact]
    public void Doubles_are_within_an_ulp() =>
        Assert.All(
            DoubleRows.Index(),
            entry => Assert.Equal(1, Program.Value.Call<double>($"D{entry.Index}", entry.Item.Argument) / entry.Item.Value, 3e-16)
        );

    [Fact]
    public void A_double_may_be_correctly_rounded() => Assert.Equal(0.72265723377644516939, Program.Value.Call<double>("Rounded", 0.5));

    [Fact]
    public void What_has_no_value_gets_none()
    {
        Assert.Throws<TransseriesException>(() => Call("Divergent", "1"));
        Assert.True(Call("Root", "0.5").IsNaN());
    }

    /// <summary>The series of the first converges from 16 on, but leaves out exp(-x/100) up to 3,700.</summary>
    [Theory]
    [InlineData(3.0)]
    [InlineData(100.0)]
    [InlineData(2000.0)]
    [InlineData(1e200)]
    public void The_expansion_serves_only_where_nothing_beyond_all_orders_counts(double x) =>
        Assert.Equal(1, Program.Value.Call<double>("Slow", x) * (x + 1) / (100 * (1 - Math.Exp(-x / 100))), 1e-14);

    [Fact]
    public void Both_ends_and_a_parameter_may_vary()
    {
        Assert.Equal((1 / 3.0) + (1 / 4.0) + (1 / 5.0) + (1 / 6.0), Program.Value.Call<double>("Window", 3.0), 1e-15);
        Assert.Equal(Math.Log(2), Program.Value.Call<double>("Window", 1e100), 1e-15);
        Assert.Equal(6 / 16.0, Program.Value.Call<double>("Moment", 2.0, 3.0), 1e-15);
    }

    /// <summary>The second term of the integral is ci(1) - eulergamma, and the third has the factor cos(1) + si(1).</summary>
    [Fact]
    public void Generated_expansions_give_the_digits_of_the_constants_that_they_define()
    {
        static string[] Digits(Transseries series, int count) =>
            [.. series.Terms.Take(count).Select(term => term.Coefficient.ToEDecimal(EContext.ForPrecision(20)).ToString())];

        Assert.Equal(["1", "-0.23981174200056472594", "1.4863853762353227323"], Digits(Program.Value.Call<Transseries>("FinitePart"), 3));
        Assert.Equal(["0.50716066957145795517", "-0.13616908779009318542"], Digits(Program.Value.Call<Transseries>("Series").Substitute("a", 2), 2));
    }

    private static EDecimal Call(string name, string x) => Program.Value.Call<EDecimal>(name, EDecimal.FromString(x), EContext.ForPrecision(20));
}
