using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

public class ComplexTransseriesTests
{
    /// <summary>Model-computed with mpmath, at 20 or at 1/20 from the point.</summary>
    private static readonly (string Formula, string At, string Re, string Im)[] Principal =
    [
        ("erf((1 + 2*I)*x)", "inf", "-8.0624387573628014202e+518", "-1.605081670011613441e+519"),
        ("erfi(-x + I)", "inf", "3.4072483935636258663e+171", "4.2133713924640697891e+171"),
        ("ei(I*x)", "inf", "0.04441982084535331654", "3.1190380278383364594"),
        ("ei(-2 + I*x)", "0-", "-0.048773717543492648304", "-3.1382127940157926866"),
        ("e1(-x)", "inf", "-25615652.66405658882", "-3.1415926535897932385"),
        ("uppergamma(1/3, -x)", "0", "2.1193264090163699902", "-0.96927663422908671176"),
        ("uppergamma(1/3, -x - I)", "inf", "-67959565.110003755946", "5615720.5159460045137"),
        ("airybi(I*x)", "inf", "-270667244667956824.99", "39266255555288274.191"),
        ("besseli(1/3, I*x)", "inf", "0.15247293489622796378", "0.088030290006469498821"),
        ("besseli(1/3, -2 + x)", "0", "1.0398094753018877148", "1.8010028414144051852"),
        ("besselk(0, -x - I*x^2)", "0", "3.1127850923198689265", "3.0938189868025580831"),
        ("besselk(1/3, -x)", "inf", "2.8784139123895435031e-10", "-136452764.47009148164"),
        ("besselj(1/3, -x - I)", "inf", "0.15954566396490070579", "-0.22231324378505327243"),
        ("bessely(0, I*x)", "inf", "-3.6549855111076881056e-10", "43558282.559553533272"),
        ("ci(-x)", "inf", "0.04441982084535331654", "3.1415926535897932385"),
        ("chi(I*x)", "inf", "0.04441982084535331654", "1.5707963267948966192"),
        ("hyp1f1(1/3, 3/2, -I*x)", "inf", "0.31281128726418636055", "-0.16852435559378302014"),
        ("ellipk(1 + x)", "0", "2.8611928721988956239", "-1.5516951365365805429"),
        ("loggamma(-2 + I*x)", "0-", "2.2989697714123855108", "7.807839206870061223"),
        ("gamma(I*x)", "inf", "1.8371485237264881269e-15", "1.2596233355496348875e-14"),
        ("digamma(-x - I)", "inf", "3.021711642926523026", "-3.1046158627214986822"),
        ("lambertw(-1/e - x)", "0", "-0.9147999870234559323", "0.50128536511875439437"),
        ("polylog(2, 1 + x)", "0", "1.8404848466278092516", "-0.15327882132212753694"),
        ("polylog(3, 2 + I*x)", "0", "2.7083901100005259588", "0.81607030881584639211"),
        ("polylog(3, x)", "inf", "5.4250588354404193786", "-14.096973176684778794"),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("(2 + I)*exp(I*x)/x + sin(x)^2/(x^2 + 1)")] public static partial ComplexTransseries Mixed();
            [Expansion("log(x - 2)", At = "0")] public static partial ComplexTransseries Logarithm();
            [Expansion("cos(x)")] public static partial ComplexTransseries Cosine();
            [Expansion("sin(pi*k + x)/(a*x)", At = "0", Assume = "integer(k), k > 0, a > -9")] public static partial ComplexTransseries Family();
            [Expansion("sqrt(-4 - I*x)", At = "0+")] public static partial Limit Root();
            """
        )
    );

    [Fact]
    public void Special_functions_take_their_principal_values()
    {
        GeneratedProgram program = GeneratedProgram.OfMembers(
            string.Concat(
                Principal.Select((c, i) => $"[Expansion(\"{c.Formula}\", At = \"{c.At}\")] public static partial ComplexTransseries F{i}();")
            )
        );
        Assert.All(
            Principal.Index(),
            entry =>
            {
                Ball x = Numerically.Near(entry.Item.At, Ball.From(20L, 200));
                ComplexBall expected = ComplexNumerically.Value($"{entry.Item.Re} + I*({entry.Item.Im})", x);
                ComplexBall error = program
                    .Call<ComplexTransseries>($"F{entry.Index}")
                    .Terms.Take(9)
                    .Aggregate(expected, (rest, term) => rest - ComplexNumerically.Value(term.ToString(), x));
                Assert.True(
                    error.IsFinite && ComplexNumerically.Size(error) < ComplexNumerically.Size(expected) - 12,
                    $"{entry.Item.Formula}: {error}"
                );
            }
        );
    }

    [Fact]
    public void A_term_is_a_wave_times_a_monomial()
    {
        ComplexTransseries series = Program.Value.Call<ComplexTransseries>("Mixed");
        ComplexTerm[] terms = [.. series.Terms.Take(2)];

        Assert.Equal(["1/x", "1/x^2"], terms.Select(term => term.Monomial.ToString()));
        Assert.Equal([false, true], terms.Select(term => term.Coefficient.IsReal));
        Assert.Null(terms[1].Coefficient.Constant);
        Assert.Equal("-sin(x)^2", series.Coefficient(series.Basis[0].Pow(-4)).ToString());
        Assert.Equal(0, Complex.Abs(terms[0].Coefficient.Evaluate(3) - (new Complex(2, 1) * Complex.FromPolarCoordinates(1, 3))), 14);
        Assert.Equal(Math.Cos(3) + (2 * Math.Sin(3)), terms[0].Coefficient.Imaginary.Evaluate(3).Real, 14);
        Assert.Equal(("O(1/x^4)", "0"), (series.Truncate(2).Remainder.ToString(), series.Limit.ToString()));
    }

    [Fact]
    public void A_complex_constant_has_parts_and_no_double()
    {
        Constant value = Program.Value.Call<ComplexTransseries>("Logarithm").Limit.Value!;

        Assert.Equal((false, new Complex(Math.Log(2), Math.PI)), (value.IsReal, value.ToComplex()));
        Assert.Throws<InvalidOperationException>(() => value.ToDouble());
        Assert.Equal("-2*I", Program.Value.Call<Limit>("Root").ToString());
    }

    [Fact]
    public void A_wave_has_no_limit() => Assert.Throws<TransseriesException>(() => Program.Value.Call<ComplexTransseries>("Cosine").Limit);

    [Fact]
    public void A_value_must_meet_what_was_declared_and_what_was_assumed()
    {
        ComplexTransseries series = Program.Value.Call<ComplexTransseries>("Family");

        Assert.Equal("-1/2", series.Substitute("k", 3).Substitute("a", 2).Limit.ToString());
        Assert.Throws<ArgumentException>(() => series.Substitute("k", new Rational(3, 2)));
        Assert.Throws<ArgumentException>(() => series.Substitute("a", 0));
        Assert.Contains("Assumes a != 0", Program.Value.GeneratedCode, StringComparison.Ordinal);
    }
}
