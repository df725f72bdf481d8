using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Bodies;

/// <summary>Methods as programmers write them, and the evaluators that are generated from them.</summary>
public class TwinTests
{
    private static readonly GeneratedProgram Program = GeneratedProgram.Compile(
        """
        #define DEBUG
        using System;
        using System.Diagnostics;
        using TransseriesDsl;
        [assembly: Means(typeof(Library), nameof(Library.Tail), "erfc(x)")]
        [assembly: Means(typeof(Library), nameof(Library.Tail), "erfc(z/width)")]

        namespace MathNet.Numerics
        {
            static class SpecialFunctions { public static double GammaLn(double z) => Environment.TickCount; }
            static class Constants { public const double Sqrt2 = 1.4142135623730950488; }
        }

        static class Library
        {
            public static double Tail(double z) => Environment.TickCount;
            public static double Tail(double z, double width) => Environment.TickCount;
            public static double Gap(double x) => x < 0 ? throw new ArgumentException("negative", nameof(x)) : Math.Sqrt(x * x + 1) - x;
        }

        sealed class Weibull(double shape)
        {
            public readonly double Unused = 1, _scale = 2;
            public double Scale => _scale;
            public double Cdf(double x) => x < 0 ? throw new ArgumentException() : 1 - Math.Exp(-Math.Pow(x / Scale, shape));
        }

        static partial class Formulas
        {
            static double Root(double t)
            {
                ArgumentOutOfRangeException.ThrowIfNegative(t);
                Debug.Assert(t != 3);
                return Math.Sqrt(t + 1) - Math.Sqrt(t);
            }

            static bool Outside(double x) => double.IsNaN(x) || x < 0;

            static double Step(double x) =>
                Outside(x) ? double.NaN : x == 0 ? double.PositiveInfinity : double.IsInfinity(x) ? -1 : Math.Log(x + 1) - Math.Log(x);

            [Means("log(n)")]
            static double Count(double n) { double bits = 0; while ((n /= 2) >= 1) bits++; return bits; }

            static double Mixed(double x) =>
                (Count(x + 1) - Count(x)) * (MathNet.Numerics.SpecialFunctions.GammaLn(x + 1) - MathNet.Numerics.SpecialFunctions.GammaLn(x));

            static double Tails(double x) => Library.Tail(x, MathNet.Numerics.Constants.Sqrt2) / Library.Tail(x / Math.Sqrt(2));

            static double Pair(double x, double a) => x < a ? throw new ArgumentException() : Math.Sqrt(x + a) - Math.Sqrt(x);

            static double Capped(double x) => Math.Sqrt(x) < 2 ? x / Math.Pow(10, (int)Math.Truncate(Math.Log10(x))) : 7;

            [Expansion(nameof(Capped))] public static partial double AccurateCapped(double x);
            [Expansion(nameof(Pair))] public static partial void Pairs(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);
            [Expansion(nameof(Weibull.Cdf))] public static partial double Cdf(double x, double shape, double _scale);
            [Expansion(nameof(Root))] public static partial double AccurateRoot(double x);
            [Expansion("Step(x)")] public static partial double AccurateStep(double x);
            [Expansion(nameof(Step))] public static partial void Steps(ReadOnlySpan<double> x, Span<double> result);
            [Expansion(nameof(Library.Gap))] public static partial double Gap(double x);
            [Expansion("2*Library.Gap(x)")] public static partial double Doubled(double x);
            [Expansion(nameof(Mixed))] public static partial Transseries Product();
            [Expansion(nameof(Tails))] public static partial Transseries One();
            [Expansion(nameof(Math.Cos), At = "0")] public static partial Transseries Cosine();
        }
        """
    );

    private delegate void Spans(ReadOnlySpan<double> x, Span<double> result);

    private delegate void TwoSpans(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Fact]
    public void A_twin_is_accurate_and_throws_what_the_original_throws()
    {
        Assert.Equal(5e-9, Program.Call<double>("AccurateRoot", 1e16), 1e-23);
        Assert.Equal("t", Assert.Throws<ArgumentOutOfRangeException>(() => Program.Call<double>("AccurateRoot", -1.0)).ParamName);
        Assert.Equal(5e-10, Program.Call<double>("Formulas.Gap", 1e9), 1e-24);
        Assert.StartsWith(
            "negative",
            Assert.Throws<ArgumentException>(() => Program.Call<double>("Formulas.Gap", -2.0)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains("!(t != ", Program.GeneratedCode, StringComparison.Ordinal);
    }

    [Fact]
    public void A_twin_returns_the_special_values_of_the_original_also_in_place()
    {
        double[] x = [1, -3, 0, 1e20, double.PositiveInfinity, double.NaN, 1e-20];
        double[] expected = [Math.Log(2), double.NaN, double.PositiveInfinity, 1e-20, -1, double.NaN, 20 * Math.Log(10)];
        double[] singly = [.. x.Select(one => Program.Call<double>("AccurateStep", one))];
        Program.Method<Spans>("Steps")(x, x);

        Assert.Equal(expected, singly, (a, b) => a.Equals(b) || Math.Abs((a / b) - 1) < 1e-15);
        Assert.Equal(singly, x);
    }

    [Fact]
    public void A_twin_over_several_spans_guards_each_element()
    {
        double[] result = new double[2];
        Program.Method<TwoSpans>("Pairs")([9, 1e16], [7, 1], result);

        Assert.Equal([1, 5e-9], result, (a, b) => Math.Abs((a / b) - 1) < 1e-15);
        Assert.Throws<ArgumentException>(() => Program.Method<TwoSpans>("Pairs")([9, 1], [7, 2], result));
    }

    [Fact]
    public void The_fields_that_an_instance_method_reads_are_parameters()
    {
        Assert.Equal(1e-20, Program.Call<double>("Formulas.Cdf", 3e-10, 2.0, 3.0), 1e-35);
        Assert.Equal(double.NaN, Program.Call<double>("Formulas.Cdf", -1.0, 2.0, 3.0));
    }

    [Theory]
    [InlineData(0.03125, 0.3125)]
    [InlineData(-1, 7)]
    [InlineData(double.NaN, 7)]
    public void A_twin_follows_the_original_where_a_comparison_swallows_a_NaN(double x, double expected) =>
        Assert.Equal(expected, Program.Call<double>("AccurateCapped", x), 1e-15);

    [Fact]
    public void In_a_larger_formula_a_method_has_no_value_where_it_throws()
    {
        Assert.Equal(1e-9, Program.Call<double>("Doubled", 1e9), 1e-24);
        Assert.Equal(double.NaN, Program.Call<double>("Doubled", -2.0));
    }

    [Theory]
    [InlineData("Product", "log(x)/x")]
    [InlineData("One", "1")]
    [InlineData("Cosine", "1")]
    public void A_method_with_a_known_meaning_is_not_read(string method, string first) =>
        Assert.Equal(first, Program.Call<Transseries>(method).Terms.First().ToString());

    [Theory]
    [InlineData("""[Prove("M(x) -> 0")] static double M(double x) { if (x > 100) ⟦TSD2004:throw new();⟧ return 1 / x; }""")]
    [InlineData("""[Prove("M(x) -> 0")] static double M(double x) => x > 100 ? ⟦TSD2004:double.NaN⟧ : 1 / x;""")]
    [InlineData("""[Prove("M(x) ~ x")] static double M(double x) => double.IsNaN(⟦TSD2004:Math.Log(-x)⟧) ? 0 : x;""")]
    [InlineData("""[Prove("M(x) -> 0")] static double M(double x) => 1.0 / ⟦TSD2004:(int)x⟧;""")]
    [InlineData("""[Prove("M(x) > 0")] [Means("⟦TSD1002:frob⟧(x)")] static double M(double x) => x;""")]
    [InlineData("""class C { public string ⟦TSD1004:M⟧(double x) => ""; } [Expansion(nameof(C.M))] public static partial Transseries F();""")]
    [InlineData("""[⟦TSD1004:Expansion(nameof(Math.BitIncrement))⟧] public static partial Transseries F();""")]
    public void A_claim_does_not_pass_where_the_method_has_no_result(string members) => Markup.CheckMembers(members);

    [Fact]
    public void A_name_in_a_constant_keeps_its_type() =>
        Markup.CheckMembers(
            """
            static class Far { public static double Gap(double x) => 1 / x; }
            static double Gap(double x) => x;
            const string Name = nameof(Far.Gap);
            [Prove($"{Name}(x) -> 0")] static void Claim() { }
            """
        );
}
