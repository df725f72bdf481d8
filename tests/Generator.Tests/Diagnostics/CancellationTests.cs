using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Diagnostics;

public class CancellationTests
{
    [Theory]
    [InlineData("=> (⟦TSD4002:1 - Math.Cos(x)⟧) / (x * x);", "'x' tends to 0")]
    [InlineData("=> ⟦TSD4002:Math.Exp(x) - 1⟧;", "'x' tends to 0")]
    [InlineData("=> ⟦TSD4002:Math.Exp(x) - 1 - x⟧ + 5;", "'x' tends to 0")]
    [InlineData("=> ⟦TSD4002:Math.Sqrt(x + 1) - Math.Sqrt(x)⟧;", "'x' tends to infinity")]
    [InlineData("=> ⟦TSD4002:Math.Log(n + 1) - Math.Log(n)⟧;", "'n' tends to infinity")]
    [InlineData("=> ⟦TSD4002:-x + Math.Sqrt(x * x - 4 * y)⟧;", "'x' tends to infinity")]
    [InlineData("=> ⟦TSD4002:1 - MathF.Exp(-(float)x * n)⟧;", "'x' tends to 0")]
    [InlineData("{ double c = Math.Cos(x); return ⟦TSD4002:1 - c⟧; }", "'x' tends to 0")]
    [InlineData("{ const double Half = 0.5; return ⟦TSD4002:Half - Half * Math.Cos(x)⟧; }", "'x' tends to 0")]
    [InlineData("=> ⟦TSD4002:Turn * Math.Atan(x) - 0.5⟧; const double Turn = 1 / Math.PI;", "'x' tends to infinity")]
    [InlineData("{ double r = double.Hypot(x, y); return ⟦TSD4002:r - x⟧; }", "'x' tends to infinity")]
    [InlineData("=> ⟦TSD4002:1 / Math.Tan(x) - 1 / x⟧;", "'x' tends to 0")]
    [InlineData("=> ⟦TSD4002:Math.Pow(1 + x, n) - 1⟧;", "'x' tends to 0")]
    public void Leading_terms_that_cancel_are_pointed_out(string body, string where) =>
        Assert.Contains(
            where,
            Markup.CheckMembers($"static double M(double x, double y, int n) {body}").Single().ToString(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("=> Math.Abs(x) < 1e-5 ? x : Math.Exp(x) - 1;")]
    [InlineData("{ if (x * x < 1e-8 || Environment.TickCount > 0) return 0.5; return 1 - Math.Cos(x); }")]
    [InlineData("{ double size = Math.Abs(x); if (size < 0.1) return x; else return Math.Exp(x) - 1; }")]
    [InlineData("{ if (x > 1e4) throw new(); return Math.Sqrt(x + 1) - Math.Sqrt(x); }")]
    [InlineData("{ System.Diagnostics.Debug.Assert(x >= 1); return 1 - Math.Exp(-x); }")]
    [InlineData("{ ArgumentOutOfRangeException.ThrowIfGreaterThan(n, 100); return Math.Log(n + 1) - Math.Log(n); }")]
    [InlineData("{ if (x < 0.01) x = 0.01; return 1 - Math.Exp(-x); }")]
    [InlineData("=> x switch { < 1e-3 => x, _ => Math.Exp(x) - 1 };")]
    [InlineData("{ switch (x) { case > 0.5: return Math.Exp(x) - 1; default: return x; } }")]
    [InlineData("=> x < 1e-8 ? y : (1 - Math.Exp(-x * y)) / x;")]
    [InlineData("=> x >= 0 ? 0 : Math.Sqrt(x * x + 1) - x;")]
    [InlineData("=> x == 0 ? 1 : (⟦TSD4002:Math.Exp(x) - 1⟧) / x;")]
    [InlineData("=> x > 700 || y < 0 ? 1 : ⟦TSD4002:Math.Exp(x) - 1⟧;")]
    [InlineData("{ if (x < 1) return 0; x = y; return ⟦TSD4002:Math.Exp(x) - 1⟧; }")]
    [InlineData("{ if (x < 1) return 0; while (n-- > 0) { y += ⟦TSD4002:Math.Exp(x) - 1⟧; x /= 2; } return y; }")]
    [InlineData("{ double b = 1.0; return b - Math.Sqrt(4 + x + b * b); }")]
    public void A_range_that_the_code_excludes_does_not_count(string body) =>
        Markup.CheckMembers($"static double M(double x, double y, int n) {body}");

    [Fact]
    public void Ordinary_code_is_left_in_peace() =>
        Markup.CheckMembers(
            """
            static double[] M(double x, double y, double t, int n, double[] data)
            {
                double c = Math.Cos(x);
                c *= 0.5;
                return
                [
                    x - y, (x + 1) - x, 1 - t * t, 1 - Math.Pow(1 - t, 3), x - Math.Floor(x), x - Math.Abs(x), 1 - c,
                    x * Math.Cos(t) - y * Math.Sin(t), Math.Sqrt(x * x + y * y) - t, Math.Exp(x) - Math.Exp(y), Math.Exp(x) + 1,
                    Math.Exp(x) - 2, 1 - Math.Sin(x), Math.Sqrt(x) - Math.Sqrt(x), Math.Sqrt(2) - 1, Math.Cos(n) - 1,
                    Math.Log(x) - x, Math.Sqrt(data[0]) - Math.Sqrt(data[1]), 0.54 - 0.46 * Math.Cos(2 * Math.PI * t),
                ];
            }
            """
        );

    [Fact]
    public void Code_that_a_declaration_reads_is_known_to_cancel() =>
        Markup.CheckMembers(
            """
            [Prove("M(x) ~ x", At = "0")] static double M(double x) => Helper(x);
            static double Helper(double x) => Math.Exp(x) - 1;
            """
        );
}
