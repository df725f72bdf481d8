using System.Globalization;
using System.Reflection;
using System.Text.Json;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Equality, order, evaluation and formats of terms and their parts. The digits are mpmath's.</summary>
public class ResultValueTests
{
    private static readonly GeneratedProgram Program = GeneratedProgram.OfMembers(
        """
        [Expansion("(1 + 1/x)^x")] public static partial Transseries Interest();
        [Expansion("(pi + log(2))*exp(x + sqrt(x))/x")] public static partial Transseries Joined();
        [Expansion("exp(sqrt(x))*(log(2) + pi)*exp(x)/x + 1/(1 - 1/x - x^(-pi))")] public static partial Transseries Apart();
        [Expansion("gamma(x)")] public static partial Transseries Stirling();
        [Expansion("erfc(x)")] public static partial Transseries Tail();
        [Expansion("x*log(x) + sqrt(x) + 2", At = "0")] public static partial Transseries Entropy();
        [Expansion("log(x)", At = "1")] public static partial Transseries Log();
        [Expansion("x^a + x^sqrt(2) + log(x)/x^2", Assume = "a > 2")] public static partial Transseries Powers();
        [Expansion("1 + x^a", Assume = "a > 0")] public static partial Transseries Open();
        [Expansion("exp(gamma(x))")] public static partial Transseries Huge();
        [Expansion("sin(x)/x")] public static partial ComplexTransseries Sinc();
        """,
        portable: true
    );

    [Fact]
    public void Equal_values_are_equal_across_calls_declarations_and_routes()
    {
        (Term a, Term b) = (Get("Joined").Terms.First(), Get("Apart").Terms.First());
        Assert.True(a == b && a.Coefficient == b.Coefficient && a.Monomial == b.Monomial);
        Assert.Equal(a.GetHashCode(), b.GetHashCode());
        Assert.Equal(3, Get("Interest").Terms.Take(3).Concat(Get("Interest").Terms.Take(3)).Distinct().Count());
        Assert.Equal(3, Get("Interest").Terms.Take(3).Select(term => term.Coefficient).Distinct().Count());
        Assert.NotEqual(Get("Interest").Terms.First(), Get("Entropy").Terms.First());
        Assert.Equal(Get("Interest").Terms.First().Monomial, Get("Entropy").Terms.First().Monomial);
        Assert.True(
            Get("Stirling").Limit == Get("Joined").Limit && Get("Tail").Limit == Get("Log").Limit && Get("Tail").Limit != Get("Interest").Limit
        );
        Assert.Equal(Program.Call<ComplexTransseries>("Sinc").Terms, Program.Call<ComplexTransseries>("Sinc").Terms);
    }

    [Fact]
    public void Waves_and_remainders_are_values_too()
    {
        Wave Sine() => Program.Call<ComplexTransseries>("Sinc").Terms.First().Coefficient;
        Remainder Rest(int terms) => Get("Interest").Truncate(terms).Remainder;

        Assert.Equal(2, new[] { Sine(), Sine(), Sine().Imaginary }.Distinct().Count());
        Assert.Equal(3, new[] { Rest(2), Rest(2), Rest(3), Get("Open").Remainder }.Distinct().Count());
    }

    [Fact]
    public void Json_holds_each_result_as_its_formula()
    {
        Transseries series = Get("Entropy").Truncate(2);
        Term term = series.Terms.ElementAt(1);
        var parts = new
        {
            series,
            term,
            series.Remainder,
            Get("Stirling").Limit,
            Table = new Dictionary<Monomial, Constant> { [term.Monomial] = term.Coefficient },
        };

        Assert.Equal(
            """{"series":"2 \u002B sqrt(x) \u002B O(x*log(x))","term":"sqrt(x)","Remainder":"O(x*log(x))","Limit":"inf","Table":{"sqrt(x)":"1"}}""",
            JsonSerializer.Serialize(parts)
        );
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Deserialize<Term>("\"x\""));
    }

    [Fact]
    public void Monomials_of_two_declarations_compare_either_way_if_one_transbasis_holds_both()
    {
        (Monomial power, Monomial stirling) = (Get("Interest").Terms.ElementAt(1).Monomial, Get("Stirling").Terms.First().Monomial);
        Assert.True(power < stirling && stirling > power);
        Assert.Throws<ArgumentException>(() => stirling < Get("Tail").Terms.First().Monomial);
    }

    [Fact]
    public void Monomials_are_ordered_by_growth()
    {
        Monomial[] monomials = [.. Get("Powers").Terms.Select(term => term.Monomial)];
        Assert.Equal(monomials.Reverse(), Get("Powers").Terms.Select(term => term.Monomial).Order());
        Assert.True(monomials[0] > Get("Powers").Terms.ElementAt(1).Monomial && monomials[1] <= Get("Powers").Terms.ElementAt(1).Monomial);

        // A convergent of sqrt(2), above it by 2e-24.
        Monomial x = Get("Powers").Basis[1];
        Assert.True(monomials[1] < x.Pow(new Rational(886731088897, 627013566048)));
        Assert.Contains(
            "a > 1",
            Assert.Throws<TransseriesException>(() => Get("Open").Terms.First().Monomial > Get("Open").Basis[0]).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_monomial_has_an_exponent_for_each_basis_element()
    {
        Transseries series = Get("Powers");
        Assert.Equal(["0 a", "0 sqrt(2)", "1 -2"], series.Terms.Select(term => string.Join(' ', series.Basis.Select(term.Monomial.ExponentOf))));
        Assert.Throws<ArgumentException>(() => series.Basis[0].ExponentOf(series.Basis[1].Pow(2)));
    }

    [Theory]
    [InlineData("Interest", 10, 2, 2.5823677370360930)]
    [InlineData("Interest", 10, 0, 0)]
    [InlineData("Interest", double.PositiveInfinity, 3, Math.E)]
    [InlineData("Stirling", 21, 14, 2432902008176640000)]
    [InlineData("Stirling", 200, 2, double.PositiveInfinity)]
    [InlineData("Stirling", 1e300, 2, double.PositiveInfinity)]
    [InlineData("Tail", 26, 12, 5.6631924088561428e-296)]
    [InlineData("Tail", 1e100, 3, 0)]
    [InlineData("Entropy", 0, 3, 2)]
    [InlineData("Entropy", 1, 3, 3)]
    [InlineData("Entropy", -1, 3, double.NaN)]
    [InlineData("Entropy", double.NaN, 3, double.NaN)]
    [InlineData("Log", 0.5, 2, -0.625)]
    [InlineData("Log", 3, 2, 0)]
    public void The_first_terms_are_summed_with_one_rounding(string name, double x, int terms, double expected) =>
        Assert.Equal(expected, Get(name).Evaluate(x, terms));

    [Fact]
    public void What_has_no_number_says_so()
    {
        Assert.Throws<InvalidOperationException>(() => Get("Powers").Evaluate(2, 1));
        Assert.Equal(8, Get("Powers").Substitute("a", 3).Evaluate(2, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Get("Interest").Evaluate(2, -1));
        Assert.Throws<TransseriesException>(() => Get("Huge").Evaluate(2, 1));
        Assert.Equal(Math.Sin(2) / 2, Program.Call<ComplexTransseries>("Sinc").Evaluate(2, 5).Real, 1e-15);
    }

    [Fact]
    public void Formats_give_exact_digits()
    {
        Transseries series = Get("Interest");
        Assert.Equal("2.7182818284590452353602874714 e", string.Create(CultureInfo.InvariantCulture, $"{series.Limit:F28} {series.Limit}"));
        Assert.Equal("-1,36", series.Terms.ElementAt(1).Coefficient.ToString("F2", new NumberFormatInfo { NumberDecimalSeparator = "," }));
        Assert.Equal(["2.718", "-1.359/x", "1.246/x^2"], series.Terms.Take(3).Select(term => term.ToString("F3", null)));
        Assert.Equal(["2.0", "1.0*sqrt(x)", "1.0*x*log(x)"], Get("Entropy").Terms.Select(term => term.ToString("F1", null)));
        Assert.Equal("1.0*(x - 1)", Get("Log").Terms.First().ToString("F1", null));
        Assert.Equal("e - e/(2*x) + O(1/x^2)", series.ToString(2));
        Assert.Equal("e + O(1/x)", series.Truncate(3).ToString(1));
    }

    [Fact]
    public void A_debugger_sees_the_terms_that_have_been_read()
    {
        static object? Shown(Transseries series) =>
            typeof(Transseries).GetProperty("KnownTerms", BindingFlags.NonPublic | BindingFlags.Instance)!.GetValue(series);
        (Transseries infinite, Transseries finite) = (Get("Interest"), Get("Entropy"));
        Assert.Equal("...", Shown(infinite));
        Assert.Equal((2, 3), (infinite.Terms.Take(2).Count(), finite.Terms.Count()));
        Assert.Equal(("e - e/(2*x) + ...", "2 + sqrt(x) + x*log(x)"), (Shown(infinite), Shown(finite)));
    }

    private static Transseries Get(string name) => Program.Call<Transseries>(name);
}
