using Microsoft.CodeAnalysis;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Bodies;

public class BodyTextTests
{
    private const string Helpers = """
        const double Third = 1.0 / 3;
        static readonly double Root = Math.Sqrt(2);
        static double Golden => (1 + Math.Sqrt(5)) / 2;
        static class Other { public static double Scale(double v, double by = 0.1, bool twice = false) => twice ? 2 * v * by : v * by; }
        [Expansion("x")] public static partial double Generated(double x);
        """;

    [Theory]
    [InlineData("=> Math.Sqrt(x * x + 1) - x;", "sqrt(x*x + 1) - x")]
    [InlineData("=> x - (x - 1) / (2 * x) * -x;", "x - (x - 1)/(2*x)*(-x)")]
    [InlineData("=> 0.1 + .5f + 1_000.25d + 1e-9 + 0x10 + 0.12345678901234567890123;", "0.1 + .5 + 1000.25 + 1e-9 + 16 + 0.12345678901234567890123")]
    [InlineData("=> Math.PI * MathF.E / double.Tau;", "Math.PI*Math.E/(2*Math.PI)")]
    [InlineData("=> Third * Root * Golden;", "1.0/3*sqrt(2)*((1 + sqrt(5))/2)")]
    [InlineData("=> Math.Pow(-x, 1 + x) * Math.Log(x, 2);", "(-x)^(1 + x)*(log(x)/log(2))")]
    [InlineData("=> Math.Pow(y: 3, x: x) + 6 / 3 + (1 << 4) + -7 % 4;", "x^3 + 2 + 16 + (-3)")]
    [InlineData("=> (float)x % 2;", "mod(x, 2)")]
    [InlineData("=> Other.Scale(x + 1) + Other.Scale(x, twice: true);", "(x + 1)*0.1 + 2*x*0.1")]
    [InlineData("=> Generated(2 * x);", "Generated(2*x)")]
    [InlineData("=> x > 1 ? x : 1 / x;", "ifpositive(x - 1, x, 1/x)")]
    [InlineData("=> x == 0 ? 1 : Math.Sin(x) / x;", "ifpositive(abs(x), sin(x)/x, 1)")]
    [InlineData("{ var t = x + 1; t *= t; t--; return t; }", "(x + 1)*(x + 1) - 1")]
    [InlineData("{ int n = 3; n++; return x / (n * 2); }", "x/8")]
    [InlineData("{ if (x <= 0) return 0; return x; }", "ifpositive(x, x, 0)")]
    [InlineData("{ double a = 2; return Twice(x); double Twice(double v) => a * v; }", "2*x")]
    public void A_body_reads_as_its_formula(string body, string formula)
    {
        Body read = Read($"static double M(double x) {body}\n{Helpers}");

        Assert.Null(read.Error);
        Assert.Equal(formula, read.Declaration.Text);
    }

    [Theory]
    [InlineData("=> x + ⟦TSD1004:Environment.TickCount⟧;")]
    [InlineData("=> x + ⟦TSD1004:Random.Shared.NextDouble()⟧;")]
    [InlineData("=> x * ⟦TSD1004:Math.Round(x)⟧;")]
    [InlineData("=> ⟦TSD1004:Math.Round(x, MidpointRounding.ToZero)⟧;")]
    [InlineData("=> x - ⟦TSD1004:(int)x⟧;")]
    [InlineData("=> x + (double)⟦TSD1004:1m⟧;")]
    [InlineData("=> x > 0 ? x : ⟦TSD1004:double.NaN⟧;")]
    [InlineData("=> x > 0 ? x : ⟦TSD1004:throw new ArgumentException()⟧;")]
    [InlineData("=> ⟦TSD1004:double.IsNaN(x)⟧ ? 0 : x;")]
    [InlineData("=> x + ⟦TSD1004:x++⟧;")]
    [InlineData("=> 1 + ⟦TSD1004:M(x / 2)⟧;")]
    [InlineData("=> ⟦TSD1004:Table[0]⟧ * x; static double[] Table = [1];")]
    [InlineData("=> ⟦TSD1004:Gain⟧ * x; static double Gain = 1;")]
    [InlineData("=> ⟦TSD1004:Gain⟧ * x; static readonly double Gain = 1; static Formulas() { Gain = 2; }")]
    [InlineData("=> Early * x; static readonly double Early = ⟦TSD1004:Late⟧, Late = 1;")]
    [InlineData("=> Inner(x); static double Inner(double x) { ⟦TSD1004:Console.Beep()⟧; return x; }")]
    [InlineData("{ ⟦TSD1004:for (int i = 0; i < 3; i++) x *= x;⟧ return x; }")]
    [InlineData("{ int n = 100000; return x * (⟦TSD1004:n * n⟧); }")]
    [InlineData("{ double a = 1; return Bump() + a; double Bump() { ⟦TSD1004:a⟧ = x; return 0; } }")]
    public void Anything_else_is_refused_at_that_very_place(string body) =>
        Markup.CheckMembers($"[Expansion(nameof(M))] public static partial double F(double x);\nstatic double M(double x) {body}");

    [Fact]
    public void An_instance_method_is_told_why_it_is_no_formula() =>
        Markup.CheckMembers("""class C { [Prove("M(x) > 0")] double ⟦TSD1004:M⟧(double x) => x; }""");

    [Theory]
    [InlineData("static double M(double x) => Math.Pow(x, 1 / 2);", "x^0", "1 / 2")]
    [InlineData("const double Half = -3 / 2; static double M(double x) => x * Half;", "x*(-1)", "-3 / 2")]
    [InlineData("static double M(double x, int n) => x * (n / 2);", "x*((n - mod(n, 2))/2)", "n / 2")]
    public void Integer_division_keeps_its_meaning_and_earns_a_warning(string members, string formula, string division)
    {
        Body read = Read(members);
        Location place = read.Warnings.Single().Location;

        Assert.Equal(formula, read.Declaration.Text);
        Assert.Equal(division, place.SourceTree!.GetText().ToString(place.SourceSpan));
    }

    [Fact]
    public void Runaway_bodies_meet_a_limit()
    {
        string[] runaways =
        [
            $"static double M(double x) {{ {Repeat("x = x * x + 1;", 100)} return x; }}",
            $"static double M(double x) {{ {Repeat("if (x > 1) { if (x > 2) return 1; }", 100)} return x; }}",
            $"static double M(double x) {{ bool b = x > 0; {Repeat("b = b && b;", 3000)} return b ? x : 1; }}",
            $"static double M(double x) => {Repeat("Math.Exp(", 250)}x{Repeat(")", 250)};",
            "static double M(double x) => F0(x); static double F60(double x) => x;"
                + string.Concat(
                    Enumerable.Range(0, 60).Select(i => $"static double F{i}(double x) {{ var unused = F{i + 1}(x); return F{i + 1}(x); }}")
                ),
        ];

        Assert.All(runaways, members => Assert.Equal(Engine.Declarations.ProblemId.Limit, Read(members).Error?.Id));
    }

    [Fact]
    public void A_long_body_is_not_a_deep_one()
    {
        Assert.Null(Read($"static double M(double x) => x{Repeat(" + x", 2000)};").Error);
        Assert.Null(Read($"static double M(double x) {{ {Repeat("x += 1;", 5000)} return x; }}").Error);
    }

    internal static Body Read(string members)
    {
        Compilation compilation = TestCompilation.Create([TestCompilation.InClass(members)]);
        return Body.Of((IMethodSymbol)compilation.GetTypeByMetadataName("Formulas")!.GetMembers("M").Single(), compilation, default);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
