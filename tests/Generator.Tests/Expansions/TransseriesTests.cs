using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>The members of <see cref="Transseries"/>, on generated code compiled as C# 9.</summary>
public class TransseriesTests
{
    private static readonly GeneratedProgram Program = GeneratedProgram.OfMembers(
        """
        [Expansion("1/(1 - 1/x - exp(-x))")] public static partial Transseries Geometric();
        [Expansion("(1 + 1/x)^x")] public static partial Transseries Interest();
        [Expansion("log(log(x*exp(x*exp(x)) + 1)) - exp(exp(log(log(x)) + 1/x))")] public static partial Transseries Gap();
        [Expansion("t*log(t) + sqrt(t)", At = "0")] public static partial Transseries Entropy();
        [Expansion("log(1 - x)/(1 - x)", At = "1-")] public static partial Transseries Left();
        [Expansion("(1 + x)^300")] public static partial Transseries Binomial();
        [Expansion("besselk(a, x)", Assume = "a > 0")] public static partial Transseries Bessel();
        [Expansion("x^a/(1 - 1/x) + b", Assume = "a > 2, b != 0")] public static partial Transseries Powers();
        [Expansion("a*x", Assume = "a < 1")] public static partial Transseries OpenSign();
        [Expansion("lambertw(x)")] public static partial Transseries Lambert();
        [Equation("y = 1/x + y(x^2)", Near = "0")] public static partial Transseries Lacunary();
        [Expansion("sum(1/(k^2 + 1), k)")] public static partial Transseries Lorentz();
        [Expansion("sum(1/k!, k, 0)")] public static partial Transseries Euler();
        [Expansion("sum(1/(k*log(k)), k, 2) - log(log(x))")] public static partial Transseries Slow();
        [Expansion("sum(sqrt(k^2 + 1) - k, k) - log(x)/2")] public static partial Transseries Roots();
        [Expansion("exp(gamma(x))")] public static partial Transseries Huge();
        """,
        portable: true
    );

    [Fact]
    public void A_truncation_prints_its_terms_and_the_order_of_the_largest_that_it_dropped()
    {
        Transseries truncation = Get("Geometric").Truncate(2);
        Assert.Equal("1 + 1/x + exp(-x) + 2*exp(-x)/x + O(1/x^2)", truncation.ToString());
        Assert.Equal(@"1 + \frac{1}{x} + e^{-x} + \frac{2 e^{-x}}{x} + O\left(\frac{1}{x^{2}}\right)", truncation.ToLatex());
        Assert.Equal("1 + O(1/x)", truncation.Truncate(1).ToString());
        Assert.Equal("O(1/x^2)", truncation.Truncate(5).Remainder.ToString());
        Assert.Equal("O(1)", Get("Geometric").Truncate(0).ToString());
        Assert.Equal("O(0)", Get("Entropy").Truncate(5).Remainder.ToString());
        Assert.Throws<ArgumentOutOfRangeException>(() => truncation.Truncate(-1));
    }

    [Theory]
    [InlineData("Gap", "-log(x)^2/(2*x) - log(x)/(2*x) - log(x)^3/(6*x^2) - log(x)^2/(2*x^2) - log(x)/(6*x^2) + O(log(x)^4/x^3)")]
    [InlineData("Entropy", "sqrt(t) + t*log(t)")]
    [InlineData("Left", "log(1 - x)/(1 - x)")]
    public void Text_is_in_the_variable_of_the_user(string name, string text) => Assert.Equal(text, Get(name).ToString());

    [Fact]
    public void The_basis_is_flattest_first_and_tends_to_infinity()
    {
        Assert.Equal(["x", "exp(x)"], Get("Geometric").Basis.Select(b => b.ToString()));
        Assert.Equal(["-log(t)", "1/t"], Get("Entropy").Basis.Select(b => b.ToString()));
    }

    [Fact]
    public void A_coefficient_beyond_all_orders_is_a_binomial_coefficient()
    {
        IReadOnlyList<Monomial> basis = Get("Geometric").Basis;
        Assert.Equal(ERational.FromInt32(792), Get("Geometric").Coefficient(basis[0].Pow(-7) / basis[1].Pow(5)).ToERational());
        Assert.Equal("0", Get("Geometric").Coefficient(basis[0].Pow(new Rational(-1, 2))).ToString());
        Assert.Equal("0", Get("Geometric").Truncate(2).Coefficient(basis[0].Pow(-2)).ToString());
        Assert.Throws<ArgumentException>(() => Get("Interest").Coefficient(basis[1]));
    }

    [Fact]
    public void Coefficients_round_correctly()
    {
        Constant c = Get("Interest").Terms.ElementAt(3).Coefficient;
        Assert.Equal("-1.18924829995083229047012576872", c.ToEDecimal(EContext.ForPrecisionAndRounding(30, ERounding.HalfEven)).ToString());
        Assert.Equal(-1.18924829995083229047, c.ToDouble());
        Assert.False(c.IsRational);
        Assert.Throws<InvalidOperationException>(() => c.ToERational());
        Assert.Equal(Math.E, Get("Interest").Limit.ToDouble());
        Assert.Equal(double.NegativeInfinity, Get("Left").Limit.ToDouble());
    }

    [Fact]
    public void A_long_polynomial_ends() => Assert.Equal(301, Get("Binomial").Terms.Count());

    [Fact]
    public void A_value_for_a_parameter_can_end_the_series()
    {
        Assert.Equal(3, Get("Bessel").Substitute("a", new Rational(5, 2)).Terms.Count());
        Assert.Equal("x^3 + x^2 + x + 6 + 1/x + O(1/x^2)", Get("Powers").Substitute("a", 3).Substitute("b", 5).ToString());
        Assert.Throws<ArgumentException>(() => Get("Bessel").Substitute("a", -1));
        Assert.Throws<ArgumentException>(() => Get("Bessel").Substitute("b", 1));
        Assert.Throws<InvalidOperationException>(() => Get("Bessel").Terms.ElementAt(1).Coefficient.ToDouble());
    }

    [Fact]
    public void What_the_assumptions_leave_open_is_an_exception_that_says_so()
    {
        Assert.Equal(["x^a", "x^(a - 1)", "x^(a - 2)"], Get("Powers").Terms.Take(3).Select(term => term.ToString()));
        Assert.Contains("a > 3", Assert.Throws<TransseriesException>(() => Get("Powers").Terms.ElementAt(3)).Message, StringComparison.Ordinal);
        Assert.Contains("a > 0", Assert.Throws<TransseriesException>(() => Get("OpenSign").Limit).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Threads_that_read_one_series_get_the_same_terms()
    {
        Transseries shared = Get("Lambert");
        string[] expected = [.. Get("Lambert").Terms.Take(60).Select(term => term.ToString())];
        Parallel.For(0, 8, _ => Assert.Equal(expected, shared.Terms.Take(60).Select(term => term.ToString())));
    }

    [Fact]
    public void A_series_stays_usable_after_a_cancellation_in_mid_search()
    {
        Transseries series = Get("Lacunary");
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(20));
        Assert.ThrowsAny<OperationCanceledException>(() => series.GetTerms(source.Token).Count());
        Assert.Equal("1/x^4096", series.Terms.ElementAt(12).ToString());
    }

    [Fact]
    public void Text_does_not_depend_on_the_culture()
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NegativeSign = "−", NumberDecimalSeparator = "," } };
            Assert.Equal("-7*e/(16*x^3)", Get("Interest").Terms.ElementAt(3).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    /// <summary>The values are (π coth π - 1)/2, e, and mpmath's Euler-Maclaurin sums.</summary>
    [Theory]
    [InlineData("Lorentz", "1.076674047468581174134050794750000490446")]
    [InlineData("Euler", "2.718281828459045235360287471352662497757")]
    [InlineData("Slow", "0.7946786454528994022038979620651495140650")]
    [InlineData("Roots", "0.1795925508555538537063861245338292483923")]
    public void A_named_constant_evaluates_to_any_precision(string name, string digits) =>
        Assert.Equal(digits, Get(name).Limit.Value!.ToEDecimal(EContext.ForPrecisionAndRounding(40, ERounding.HalfEven)).ToString());

    [Fact]
    public void A_monomial_with_a_special_function_in_its_exponent_parses_back() =>
        Assert.True(Numerically.SameTerm(Get("Huge").Terms.Single().ToString(), "exp(gamma(x))", "inf"));

    private static Transseries Get(string name) => Program.Call<Transseries>(name);
}
