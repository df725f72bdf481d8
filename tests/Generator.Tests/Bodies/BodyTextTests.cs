using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Bodies;

public class BodyTextTests
{
    private const string Helpers = """
        const double Third = 1.0 / 3;
        static readonly double Root = Math.Sqrt(2);
        static double Golden => (1 + Math.Sqrt(5)) / 2;
        static readonly double[] Table = { 3, 1.0 / 2 };
        static class Other
        {
            public static double Scale(double v, double by = 0.1, bool twice = false) => twice ? 2 * v * by : v * by;
            public static double Last(params double[] values) => values[values.Length - 1];
            public static void Split(double v, out double half, ref double square) { half = v / 2; square *= v; }
            public static T Half<T>(T v) where T : System.Numerics.IFloatingPointIeee754<T> => T.Sqrt(v) / (T.One + T.CreateChecked(1)) * T.Pi;
        }
        """;

    [Theory]
    [InlineData("=> x - (x - 1) / (2 * x) * -x;", "x - (x - 1)/(2*x)*(-x)")]
    [InlineData("=> 0.1 + .5f + 1_000.25d + 1e-9 + 0x10 + 0.12345678901234567890123;", "0.1 + .5 + 1000.25 + 1e-9 + 16 + 0.12345678901234567890123")]
    [InlineData("=> Math.PI * MathF.E / double.Tau;", "pi*e/(2*pi)")]
    [InlineData("=> Third * Root * Golden;", "1/3*sqrt(2)*((1 + sqrt(5))/2)")]
    [InlineData("=> Math.Pow(-x, 1 + x) * Math.Log(x, 2);", "(-x)^(1 + x)*(log(x)/log(2))")]
    [InlineData("=> Math.Pow(y: 3, x: x) + 6 / 3 + (1 << 4) + -7 % 4;", "x^3 + 2 + 16 + (-3)")]
    [InlineData("=> (float)x % 2;", "mod(x, 2)")]
    [InlineData("=> Other.Scale(x + 1) + Other.Scale(x, twice: true);", "(x + 1)*0.1 + 2*x*0.1")]
    [InlineData("=> x > 1 ? x : 1 / x;", "ifpositive(x - 1, x, 1/x)")]
    [InlineData("=> x == 0 ? 1 : Math.Sin(x) / x;", "ifpositive(abs(x), sin(x)/x, 1)")]
    [InlineData("{ var t = x + 1; t *= t; t--; return t + t++ + t; }", "(x + 1)*(x + 1) - 1 + ((x + 1)*(x + 1) - 1) + ((x + 1)*(x + 1) - 1 + 1)")]
    [InlineData("{ if (x <= 0) return 0; return x; }", "ifpositive(x, x, 0)")]
    [InlineData("{ double a = 2; Bump(); return a * x; void Bump() => a = 3; }", "3*x")]
    [InlineData("{ if (x < 0) throw new ArgumentException($\"{x}\"); return double.IsNaN(x) ? 7 : x; }", "x")]
    [InlineData("{ Require(x > 1, () => \"small\"); return x; } static void Require(bool b, Func<string> s) { if (!b) throw new(s()); }", "x")]
    [InlineData("{ double s = 0; for (int k = 1; ; k++) { if (k == 2) continue; if (k > 3) break; s += k * x; } return s; }", "0 + 1*x + 3*x")]
    [InlineData("{ int n = 5; double p = 1; do { if ((n & 1) != 0) p *= x; x *= x; } while ((n >>= 1) > 0); return p; }", "1*x*(x*x*(x*x))")]
    [InlineData("{ double s = 0; foreach (var c in Table) s = s * x + c; return s + Table[^1]; }", "(0*x + 3)*x + 1/2 + 1/2")]
    [InlineData("{ Span<double> t = stackalloc double[2]; t[1] = x; return Other.Last(1, t[0], t[1]); }", "x")]
    [InlineData("{ (double a, var b) = (x, 2); (a, b) = (b, 5); var t = (p: a, q: x); return t.p / t.Item2; }", "2/x")]
    [InlineData("{ Other.Split(x, out double half, ref x); return half - x; }", "x/2 - x*x")]
    [InlineData(
        "{ switch (x) { default: x = 2; break; case < 0: return -x; case 1: x = 7; break; } return x; }",
        "ifpositive(0 - x, -x, ifpositive(abs(x - 1), 2, 7))"
    )]
    [InlineData("=> (x, x > 2) switch { (< 0, _) => 1, (var t, true) => t, _ => 3 };", "ifpositive(0 - x, 1, ifpositive(x - 2, x, 3))")]
    [InlineData("=> Other.Half(x);", "sqrt(x)/(1 + 1)*pi")]
    [InlineData("=> x < 0 ? -M(-x) : x * x;", "ifpositive(0 - x, -(-x*(-x)), x*x)")]
    [InlineData("=> x < 0.5 ? 1 / M(1 - x) : x;", "ifpositive(0.5 - x, 1/(1 - x), x)")]
    [InlineData("=> x > 1 ? 2 - M(1 / x) : x;", "ifpositive(x - 1, 2 - 1/x, x)")]
    [InlineData("=> P(x, 3); static double P(double v, int n) => n == 0 ? 1 : v * P(v, n - 1);", "x*(x*(x*1))")]
    [InlineData("{ int n = 0; for (double t = 0; t < 1; t += 0.1) n++; return n * x; }", "11*x")]
    [InlineData("{ if (x < 0) throw new(); while (x < 2) x++; return x; }", "ifpositive(2 - x, ifpositive(2 - (x + 1), x + 1 + 1, x + 1), x)")]
    [InlineData(
        "{ double t = x, s = 0; for (int k = 2; Math.Abs(t) > 1e-17 * Math.Abs(s); k++) { s += t; t *= x / k; } return s; }",
        "x*hyp1f1(1, 2, x)"
    )]
    [InlineData("=> x * (BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(1) + (1L << 51)) - 1);", "x*(1.5 - 1)")]
    public void A_body_reads_as_its_formula(string body, string formula)
    {
        Body read = Read($"static double M(double x) {body}\n{Helpers}");

        Assert.Empty(read.Obstacles);
        Assert.Equal(Printed(Binder.Parse(formula, "x", [])), Printed(FormulaOf(read)));
    }

    [Theory]
    [InlineData("=> x + ⟦TSD1004:Environment.TickCount⟧;")]
    [InlineData("=> x + ⟦TSD1004:Random.Shared.NextDouble()⟧;")]
    [InlineData("=> ⟦TSD1004:Math.ILogB(x)⟧;")]
    [InlineData("=> x + ⟦TSD1004:int.Log2(5)⟧;")]
    [InlineData("=> x + (double)⟦TSD1004:1m⟧;")]
    [InlineData("=> 1 + ⟦TSD1004:M(x / 2)⟧;")]
    [InlineData("=> x < 1 ? ⟦TSD1004:M(x + 1)⟧ / x : x;")]
    [InlineData("=> ⟦TSD1004:Table⟧[0] * x; static double[] Table = [1]; static void Tune() => Table = [2];")]
    [InlineData("=> ⟦TSD1004:Table⟧[0] * x; static readonly double[] Table = [1]; static Formulas() => Console.WriteLine(Table);")]
    [InlineData("=> ⟦TSD1004:Table⟧[0] * x; static readonly double[] Table = [1]; static void Tune() => Table[0]++;")]
    [InlineData("=> ⟦TSD1004:Table⟧[0] * x; static readonly double[] Table = new double[1]; static Formulas() => Array.Fill(Table, 2);")]
    [InlineData("{ var t = Table; ⟦TSD1004:t[0]⟧ = x; return x; } static readonly double[] Table = [1];")]
    [InlineData("=> ⟦TSD1004:Gain⟧ * x; internal static double Gain = 1;")]
    [InlineData("=> ⟦TSD1004:Gain⟧ * x; static double Gain = 1; static void Tune() => Formulas.Gain++;")]
    [InlineData("=> ⟦TSD1004:One.Size⟧ * x; static readonly Box One = new(); class Box { public double Size = 1; }")]
    [InlineData("{ ⟦TSD1004:One.Size⟧ = x; return x; } static readonly Box One = new(); class Box { public double Size = 1; }")]
    [InlineData("{ double[] a = [1], b = [2]; ⟦TSD1004:(x > 0 ? a : b)[0]⟧ = x; return a[0]; }")]
    [InlineData("=> ⟦TSD1004:Gain⟧ * x; static readonly double Gain = 1; static Formulas() { Gain = 2; }")]
    [InlineData("=> Early * x; static readonly double Early = ⟦TSD1004:Late⟧, Late = 1;")]
    [InlineData("=> Inner(x); static double Inner(double x) { ⟦TSD1004:Console.Beep()⟧; return x; }")]
    [InlineData("{ ⟦TSD1004:while⟧ (x > 1) x /= 2; return x; }")]
    [InlineData("{ double s = 1, t = 1; ⟦TSD1004:for⟧ (int k = 1; ; k++) { var old = s; t *= k / x; s += t; if (s == old) return s; } }")]
    [InlineData("{ double s = 0, t = x; ⟦TSD1004:while⟧ (t > 1e-17) { s += t; t *= x; } return s; }")]
    [InlineData("{ double s = 0, t = x; ⟦TSD1004:while⟧ (Math.Abs(t) > 0.01) { s += t; t *= x; } return s; }")]
    [InlineData("{ double s = 0, t = x, u = x; ⟦TSD1004:while⟧ (Math.Abs(u) > 1e-17) { s += t; t *= x; u /= 2; } return s; }")]
    [InlineData("{ double a = 1, b = x; ⟦TSD1004:for⟧ (int k = 0; k < (int)x; k++) (a, b) = (b, a + b); return b; }")]
    [InlineData("{ long f = 1; ⟦TSD1004:for⟧ (int k = 1; k < (int)x; k++) f *= k; return f; }")]
    [InlineData("{ int n = 100000; return x * (⟦TSD1004:n * n⟧); }")]
    [InlineData(
        "{ ⟦TSD1004:Console.Beep()⟧; var t = ⟦TSD1004:Environment.TickCount⟧; while (t > 0) t--; return t * ⟦TSD1004:Math.BitIncrement(x)⟧; }"
    )]
    public void Anything_else_is_refused_at_that_very_place(string body) =>
        Markup.CheckMembers($"[Expansion(nameof(M))] public static partial double F(double x);\nstatic double M(double x) {body}");

    [Theory]
    [InlineData("""class C { public virtual double N(double x) => x; [Prove("M(x) > 0")] double M(double x) => ⟦TSD1004:N(x)⟧; }""")]
    [InlineData("""class C { double calls; [Prove("M(x) > 0")] double M(double x) => x + ⟦TSD1004:calls⟧++; }""")]
    [InlineData("""class C { double[] w = [1]; [Prove("M(x) > 0")] double M(double x) => x * ⟦TSD1004:w⟧[0]; }""")]
    public void An_instance_method_may_read_the_numbers_of_its_object_and_no_more(string members) => Markup.CheckMembers(members);

    [Theory]
    [InlineData("static double M(double x) => Math.Pow(x, 1 / 2);", "x^0", "1 / 2")]
    [InlineData("const double Half = -3 / 2; static double M(double x) => x * Half;", "x*(-1)", "-3 / 2")]
    [InlineData("static double M(double x, int n) => x * (n / 2);", "x*((n - mod(n, 2))/2)", "n / 2")]
    public void Integer_division_keeps_its_meaning_and_earns_a_warning(string members, string formula, string division)
    {
        Body read = Read(members);
        Location place = read.Warnings.Single().Location;

        Assert.Equal(Printed(Binder.Parse(formula, "x", ["n"])), Printed(FormulaOf(read)));
        Assert.Equal(division, place.SourceTree!.GetText().ToString(place.SourceSpan));
    }

    [Fact]
    public void Runaway_bodies_meet_a_limit()
    {
        string[] runaways =
        [
            $"static double M(double x) {{ {Repeat("x = x * x + 1;", 400)} return x; }}",
            $"static double M(double x) {{ {Repeat("if (x > 1) { if (x > 2) return 1; }", 400)} return x; }}",
            $"static double M(double x) {{ bool b = x > 0; {Repeat("b = b && b;", 3000)} return b ? x : 1; }}",
            "static double M(double x) { while (true) x++; }",
            $"static double M(double x) => {Repeat("Math.Exp(", 250)}x{Repeat(")", 250)};",
            "static double M(double x) => F0(x); static double F60(double x) => x;"
                + string.Concat(
                    Enumerable.Range(0, 60).Select(i => $"static double F{i}(double x) {{ var unused = F{i + 1}(x); return F{i + 1}(x); }}")
                ),
        ];

        Assert.All(runaways, members => Assert.Equal(ProblemId.Limit, Read(members).Obstacles.Single().Id));
    }

    [Fact]
    public void A_long_body_is_not_a_deep_one()
    {
        Assert.Equal(2001, FormulaOf(Read($"static double M(double x) => x{Repeat(" + x", 2000)};")).Operands.Count);
        Assert.Equal(5001, FormulaOf(Read($"static double M(double x) {{ {Repeat("x += 1;", 5000)} return x; }}")).Operands.Count);
    }

    internal static Body Read(string members)
    {
        Compilation compilation = TestCompilation.Create([TestCompilation.InClass(members)]);
        SyntaxNode root = compilation.SyntaxTrees.Single().GetRoot();
        return Body.Of((IMethodSymbol)compilation.GetTypeByMetadataName("Formulas")!.GetMembers("M").Single(), root, compilation, default);
    }

    internal static Formula FormulaOf(Body body, bool isGuarded = true) => Binder.Bind(new Request(body.Declare(isGuarded))).Formula!;

    private static string Printed(Formula formula) => FormulaPrinter.Print(formula, "x");

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
