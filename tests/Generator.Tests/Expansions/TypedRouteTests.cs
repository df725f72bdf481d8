using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Tests.Expansions;
using TransseriesDsl.Generator.Tests.Support;
using Xunit.Abstractions;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>
/// Compares the generated recurrences with the expander, which shares none of their arithmetic.
/// The environment variable TRANSSERIES_BATCHES asks for more batches of random formulas than the two of a normal run.
/// </summary>
public partial class TypedRouteTests(ITestOutputHelper output)
{
    private const int BatchSize = 25;

    /// <summary>One of each kind of recurrence, ring and block.</summary>
    private static readonly Declaration[] Kinds =
    [
        Expansion("erfc(x/sqrt(3))"),
        Expansion("gamma(2*x + 1/3)/gamma(x)"),
        Expansion("gamma(x + log(x))/gamma(x)"),
        Expansion("digamma(sqrt(x^2 + 1))"),
        Expansion("erfc(sqrt(x - 3))*exp(x)"),
        Expansion("gamma(x + a)/gamma(x + b)", assume: "a > b, b > 0"),
        Expansion("besselk(a, x)", assume: "a > 0"),
        Expansion("x^sqrt(2) + 10^30*exp(1/x + 10^25/x^2)"),
        Expansion("integral(x^sqrt(2)/(1 + x))"),
        Expansion("lambertw(x)"),
        Expansion("lambertw(x)", "-1/e+"),
        Expansion("erfc(x + exp(-x))"),
        Expansion("harmonic(x, 2, 1)"),
        Expansion("sum(sqrt(k), k)"),
        Expansion("polylog(2, 1, x)", "1-"),
        Expansion("integral(x^x)"),
        Expansion("integral(x^3/(exp(x) - 1))"),
        Expansion("sin(tan(x)) - tan(sin(x))", "0"),
        Expansion("exp(1/x + exp(-x))*log(1 + 1/x)/(x + 2)"),
        Expansion("sqrt(1 + 1/x + exp(-x))/log(1 + 1/x)"),
        Expansion("tan(1/x + exp(-x))"),
        Expansion("cos(1 + 1/x + exp(-x))"),
        Expansion("1/(1 - 2^(-x)) + 2^(1/3)/(2^x - 2^(1/3))"),
        Expansion("1/(1 + 1/log(log(x)) + 1/log(x) + 1/x)"),
        Equation("y'' = 6*y^2 - x", "-sqrt(x/6)"),
        Equation("x^2*y'' = (1 + 1/x)*y", "x^((1 + sqrt(5))/2)"),
        Equation("y' = y^3 - y^2", "1/x"),
        Equation("y(x + 1) - y = log(x)/x^2", "0"),
        Equation("erfc(y) = 1/x", null),
        Expansion("besselj(0, x)") with { Signature = Signature.ComplexTransseries },
        Expansion("1/(x + sin(x)) + exp(I*sqrt(2)*x)/x") with { Signature = Signature.ComplexTransseries },
        Expansion("exp(sin(x) + 1/x)") with { Signature = Signature.ComplexTransseries },
        Expansion("log(2 + cos(x) + 1/x)") with { Signature = Signature.ComplexTransseries },
        Expansion("sqrt(2 + sin(x) + 1/x)") with { Signature = Signature.ComplexTransseries },
        Expansion("log(x + I)*(-1)^x") with { Signature = Signature.ComplexTransseries },
    ];

    public static TheoryData<int> Batches =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_BATCHES") ?? "2", CultureInfo.InvariantCulture))];

    [Fact]
    public void Each_kind_of_expansion_is_typed_and_agrees_with_the_expander() =>
        Assert.All(Kinds.Zip(Compile(Kinds)), pair =>
        {
            Assert.True(IsTyped(pair.Second), pair.First.Text);
            Compare(pair.First, pair.Second, terms: 16);
        });

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_routes_agree_on_random_formulas(int batch)
    {
        var random = new RandomTransseries(5000 + (ulong)batch, special: batch % 2 == 1);
        Declaration[] declarations =
        [
            .. Enumerable.Range(0, BatchSize).Select(_ =>
            {
                (string at, string large) = random.Pick(("inf", "x"), ("inf", "x"), ("0", "(1/x)"), ("1-", "(1/(1 - x))"));
                return Expansion(Variable().Replace(random.Any(random.Pick(1, 2, 2)), large), at);
            }),
        ];
        (Declaration First, Transseries Second)[] typed = [.. declarations.Zip(Compile(declarations)).Where(pair => IsTyped(pair.Second))];
        output.WriteLine($"typed {typed.Length} of {BatchSize}");
        Assert.InRange(typed.Length, BatchSize / 3, BatchSize);
        Assert.All(typed, pair => Compare(pair.First, pair.Second, terms: 8));
    }

    [Fact]
    public void Reading_and_printing_terms_constructs_no_solver()
    {
        Declaration[] real = [.. Kinds.Where(kind => kind.Signature == Signature.Transseries)];
        Assert.All(Compile(real), series =>
        {
            Assert.NotEqual("0", series.Truncate(2).ToLatex() + series);
            Assert.False(series.Field.Constants.IsEquipped);
            Assert.Throws<InvalidOperationException>(() => series.Field.Expander);
        });
    }

    [Theory]
    [InlineData("1/(1 - x - x^pi)", "0", "its exponents are not the multiples of one number")]
    [InlineData("gamma(x)", "0", "each of its coefficients brings a new constant")]
    [InlineData("integral(sin(exp(-x^2)))", "inf", "its later blocks need generators")]
    [InlineData("(1 + x)^300", "inf", "it may end after many terms")]
    [InlineData("sum(2^k/k, k)", "inf", "the digits of one of its constants")]
    public void The_general_route_says_why_it_was_taken_and_emits_no_recurrence_that_it_does_not_read(string formula, string at, string reason)
    {
        string code = GeneratorRun.Of(TestCompilation.Create([TestCompilation.InClass(Member(Expansion(formula, at), 0))])).GeneratedCode;
        Assert.Contains(
            "It takes the general route, on which the runtime's expander finds the terms, since " + reason, code, StringComparison.Ordinal
        );
        Assert.Equal(code.Contains("Supply(", StringComparison.Ordinal), code.Contains("[n", StringComparison.Ordinal));
    }

    [Fact]
    public void A_dense_rational_part_runs_on_the_kernels_of_power_series_on_either_route()
    {
        Declaration[] declarations =
        [
            Expansion("exp(sin(1/x) + exp(-x))"),
            Expansion("pi*exp(sin(1/x))/x + x^(-sqrt(2))*exp(1/x)"),
            Expansion("log(1 + atan(x^(-2/3)))/(1 - x^(-pi))"),
            Expansion("gamma(1 + x)*exp(-1/x) + tan(x)*exp(x)/x^2", "0+"),
            Expansion("(1 + x)^(1/3)*log(1 + x)*gamma(1 + x)", "0"),
        ];
        Assert.All(declarations, declaration =>
        {
            var program = GeneratedProgram.OfMembers(Member(declaration, 0));
            Assert.Contains(": SeriesProgram", program.GeneratedCode, StringComparison.Ordinal);
            Compare(declaration, program.Call<Transseries>("F0"), terms: declaration.At == "0" ? 6 : 30);
        });
    }

    [Fact]
    public void A_dense_part_follows_the_value_of_a_parameter_in_its_factor()
    {
        Transseries series = Compile([Expansion("a*exp(sin(1/x))/x", assume: "a >= 0")]).Single();

        Assert.Equal("0", series.Substitute("a", 0).ToString());
        Assert.Equal(["2/x", "2/x^2", "1/x^3", "-1/(4*x^5)"], series.Substitute("a", 2).Terms.Take(4).Select(term => term.ToString()));
    }

    /// <summary>K of order n + 1/2 is elementary, with n + 1 terms; the others are geometric sums.</summary>
    [Fact]
    public void A_series_that_ends_late_still_ends()
    {
        string[] formulas = ["besselk(61/2, x)", "(x^100 - 1)/(x - 1)", "(x^20 - 1024)/(x - sqrt(2))", "(x^2 - 2)/(x - sqrt(2)) + 1/(exp(x) - 1)"];
        Assert.Equal(
            [31, 100, 20, 120], Compile([.. formulas.Select(formula => Expansion(formula))]).Select(series => series.Terms.Take(120).Count())
        );
    }

    private static Declaration Expansion(string text, string? at = null, string? assume = null) =>
        new(DeclarationKind.Expansion, "F", text) { Signature = Signature.Transseries, At = at, Assume = assume };

    private static Declaration Equation(string text, string? near) =>
        new(DeclarationKind.Equation, "F", text) { Signature = Signature.Transseries, Near = near };

    private static bool IsTyped(Transseries series) => series.Field.Estimates is not null;

    private static string Member(Declaration declaration, int index)
    {
        IEnumerable<string> properties = new[] { ("At", declaration.At), ("Near", declaration.Near), ("Assume", declaration.Assume) }
            .Where(property => property.Item2 is not null)
            .Select(property => $", {property.Item1} = {JsonSerializer.Serialize(property.Item2)}");
        string attribute = $"[{declaration.Kind}({JsonSerializer.Serialize(declaration.Text)}{string.Concat(properties)})]";
        return $"{attribute} public static partial {declaration.Signature} F{index}();\n";
    }

    private static Transseries[] Compile(Declaration[] declarations)
    {
        GeneratedProgram program = GeneratedProgram.OfMembers(string.Concat(declarations.Select(Member)), portable: true);
        return [
            .. declarations.Select((_, i) => program.Call<object>($"F{i}")).Select(
                series => series as Transseries ?? ((ComplexTransseries)series).Series
            )
        ];
    }

    private static void Compare(Declaration declaration, Transseries typed, int terms)
    {
        Term[] Read(Transseries series) => [.. series.Terms.Take(terms), .. series.Truncate(typed.Basis.Count <= 2 ? 4 : 3).Terms];
        Term[] expected = DeepStack.Run(() =>
        {
            var context = new PlanningContext(new Work(4 * Work.DefaultLimit, default));
            Transseries general = DefinitionExpander.Expand(Binder.Bind(new Request(declaration)), context);
            return Read(general);
        });
        Term[] actual = Read(typed);
        Assert.True(expected.Length == actual.Length, $"{declaration.Text}: {actual.Length} terms, not {expected.Length}");
        foreach ((Term a, Term b) in actual.Zip(expected))
        {
            // A fraction of constants has more than one normal form.
            bool isSame =
                a == b || a.ToString() == b.ToString() || (a.Monomial == b.Monomial && a.Coefficient.ToDouble() == b.Coefficient.ToDouble());
            Assert.True(isSame, $"{declaration.Text} at {declaration.At}: {a} is not {b}");
        }
    }

    [GeneratedRegex(@"\bx\b")]
    private static partial Regex Variable();
}
