using System.Numerics;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Multivariate;

/// <summary>Generated series in several variables, against closed forms of their coefficients.</summary>
public class MultiSeriesTests
{
    private static readonly Case[] Cases =
    [
        new("1/(1 - x - y - x*y)", null, (i, j) => Sum(0, i, k => Binomial(i, k) * Binomial(j, k) * Power(2, k))),
        new("exp(y*(exp(x) - 1))", null, (i, j) => Sum(0, j, k => Power(-1, j - k) * Binomial(j, k) * Power(k, i)) / F(i) / F(j)),
        new("(exp(x) - exp(y))/(x - y)", null, (i, j) => 1 / F(i + j + 1)),
        new("(1 - cos(x + y))/(x + y)^2", null, (i, j) => (i + j) % 2 == 0 ? Power(-1, (i + j) / 2) * Binomial(i + j, i) / F(i + j + 2) : 0),
        new("(cos(x) - cos(y))/(x^2 - y^2)", null, (i, j) => (i % 2) + (j % 2) == 0 ? -Power(-1, (i + j) / 2) / F(i + j + 2) : 0),
        new(
            "(cosh(x^2 + y^2) - 1)/(x^2 + y^2)^2",
            null,
            (i, j) => (i % 2) + ((i + j) % 4) == 0 ? Binomial((i + j) / 2, i / 2) / F(((i + j) / 2) + 2) : 0
        ),
        new("x*exp(x*y)/(exp(x) - 1)", null, (i, j) => j > i ? 0 : Bernoulli(i - j) / F(i - j) / F(j)),
        new("(1 - x - x*y - sqrt((1 - x - x*y)^2 - 4*x^2*y))/(2*x)", null, (i, j) => i == 0 ? 0 : Binomial(i, j) * Binomial(i, j - 1) / i),
        new("integral(exp(1 + x*y), x)/e", null, (i, j) => i == j + 1 ? 1 / F(i) : 0),
        new("besseli(0, 2*x*y) + E(x + y)", null, (i, j) => (1 / F(i) / F(j)) + (i == j && i % 2 == 0 ? 1 / F(i / 2) / F(i / 2) : 0)),
        new("u = x*exp(y*u)", null, (i, j) => i == j + 1 ? Power(i, j) / F(i) : 0),
        new("u*v = exp(x); u = exp(y)*v^2", "u(0, 0) = 1, v(0, 0) = 1", (i, j) => Power(2, i) / Power(3, i + j) / F(i) / F(j)),
        new("diff(u, x) = y*u; diff(u, y) = x*u", "u(0, 0) = 1", (i, j) => i == j ? 1 / F(i) : 0),
        new("diff(u, y) + u*diff(u, x) = 0", "u(x, 0) = x", (i, j) => i == 1 ? Power(-1, j) : 0),
        new("diff(u, y) = diff(u, x, 2)", "u(x, 0) = 1/(1 - x)", (i, j) => F(i + (2 * j)) / F(i) / F(j)),
        new("diff(u, y, 2) = diff(u, x, 2)", "u(x, 0) = exp(2*x), u'(x, 0) = 2*exp(2*x)", (i, j) => Power(2, i + j) / F(i) / F(j)),
        new("diff(u, x, y) = u", "u(x, 0) = 1, u(0, y) = 1", (i, j) => i == j ? 1 / F(i) / F(i) : 0),
        new("diff(u, y) = diff(v, x); diff(v, y) = diff(u, x)", "u(x, 0) = 0, v(x, 0) = exp(x)", (i, j) => j % 2 / F(i) / F(j)),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(Cases.Select((c, i) => $"[{c.Attribute}] public static partial MultiSeries<Rational> F{i}();\n"))
                + """
                [Equation("y' = y", At = "0", Initial = "y(0) = 1")] public static partial PowerSeries<Rational> E();
                [Expansion("exp(x + y)", Variables = "x, y", Modulus = 7)] public static partial MultiSeries<ModInt> Modular();
                [Expansion("x^y", Variables = "x, y", At = "2, 3")] public static partial MultiSeries<double> Real();
                [Expansion("exp(x - y)*exp(y)", Variables = "x, y")] public static partial MultiSeries<double> Cancelling();
                [Expansion("gamma(1 + x)*gamma(1 + y)/gamma(1 + x + y)", Variables = "x, y")] public static partial MultiSeries<double> Beta();
                [Expansion("(exp(a) - exp(b + c + d))/(b + c + d - a)", Variables = "a, b, c, d")] public static partial MultiSeries<Rational> Four();
                """,
            portable: true
        )
    );

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Cases.Length)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void Coefficients_equal_their_closed_form_in_any_order_of_reading(int number)
    {
        var series = Program.Value.Call<MultiSeries<Rational>>($"F{number}");
        foreach (int n in Enumerable.Range(1, 100).Select(k => k * 37 % 100))
        {
            Assert.Equal(Cases[number].Coefficient(n / 10, n % 10), series[n / 10, n % 10]);
        }
    }

    [Fact]
    public void Four_variables_take_four_indices()
    {
        var series = Program.Value.Call<MultiSeries<Rational>>("Four");
        Assert.Equal(-F(6) / F(2) / F(3) / F(9), series[2, 1, 2, 3]);
        Assert.Throws<ArgumentException>(() => series[1, 2]);
        Assert.Throws<ArgumentOutOfRangeException>(() => series[1, 2, -1, 0]);
    }

    [Fact]
    public void Residues_and_doubles_are_those_of_the_exact_coefficients()
    {
        var modular = Program.Value.Call<MultiSeries<ModInt>>("Modular");
        Assert.Throws<TransseriesException>(() => modular[7, 1]);
        Assert.Equal(1, (modular[5, 6] * (120 * 720)).Value);
        Assert.Equal(8 * Math.Pow(Math.Log(2), 25) / F(25).ToDouble(), Program.Value.Call<MultiSeries<double>>("Real")[0, 25], 1e-42);
        Assert.Equal(0, Program.Value.Call<MultiSeries<double>>("Cancelling")[12, 13]);
        Assert.Equal(-Math.PI * Math.PI / 6, Program.Value.Call<MultiSeries<double>>("Beta")[1, 1], 1e-15);
    }

    [Fact]
    public void A_series_prints_its_first_terms_and_can_be_cancelled()
    {
        var series = Program.Value.Call<MultiSeries<Rational>>("F0");
        Assert.Equal("1 + x + y + x^2 + 3*x*y + y^2 + ...", series.ToString(3));
        Assert.Equal(["x - 2", "y - 3"], Program.Value.Call<MultiSeries<double>>("Real").Variables);
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(20));
        Assert.ThrowsAny<OperationCanceledException>(() => series.GetCoefficient([10_000, 10_000], source.Token));
        Assert.Equal(63, series[3, 3]);
    }

    private static Rational F(int n) => Enumerable.Range(1, n).Aggregate(BigInteger.One, (product, k) => product * k);

    private static Rational Power(int value, int exponent) => BigInteger.Pow(value, exponent);

    private static Rational Binomial(int n, int k) => k < 0 || k > n ? 0 : F(n) / F(k) / F(n - k);

    private static Rational Sum(int from, int to, Func<int, Rational> term) =>
        Enumerable.Range(from, to - from + 1).Aggregate(Rational.Zero, (sum, k) => sum + term(k));

    private static Rational Bernoulli(int n) => Sum(0, n, k => Sum(0, k, r => Power(-1, r) * Binomial(k, r) * Power(r, n)) / (k + 1));

    private sealed record Case(string Text, string? Initial, Func<int, int, Rational> Coefficient)
    {
        public string Attribute =>
            $"""{(Text.Contains('=') ? "Equation" : "Expansion")}("{Text}", Variables = "x, y"{(Initial is null ? "" : $", Initial = \"{Initial}\"")})""";
    }
}
