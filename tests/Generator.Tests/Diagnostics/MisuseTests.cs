using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Diagnostics;

public class MisuseTests
{
    [Theory]
    [InlineData("public static partial ⟦TSD1003:int⟧ F(int x);", "returns 'int'")]
    [InlineData("public static partial ⟦TSD1003:List<string?>?⟧ F(params int[] x);", "returns 'List<string?>?'")]
    [InlineData("public static partial ⟦TSD1003:(double A, double B)⟧ F(this double x, int n = 3);", "returns")]
    [InlineData("public static partial ⟦TSD1003:ref readonly double⟧ F(double x);", "by value")]
    [InlineData("public static partial double ⟦TSD1003:F⟧();", "takes its variable")]
    [InlineData("public static partial double F(⟦TSD1003:float x⟧);", "of type 'double'")]
    [InlineData("public static partial double F(double x, ⟦TSD1003:decimal n⟧);", "of type 'double'")]
    [InlineData("public static partial double F(double x, ⟦TSD1003:out double y⟧);", "by value")]
    [InlineData("public static partial double F(⟦TSD1003:scoped in double x⟧);", "by value")]
    [InlineData("public static partial T ⟦TSD1003:F⟧<T, U>(T x) where T : struct, IComparable<T> where U : class?, new();", "generic")]
    [InlineData("public static partial EDecimal ⟦TSD1003:F⟧(EDecimal x);", "context")]
    [InlineData("public static partial EFloat F(⟦TSD1003:EDecimal x⟧, EContext c);", "of type 'EFloat'")]
    [InlineData("public static partial void ⟦TSD1003:F⟧(ReadOnlySpan<double> x, Span<float> result);", "Span<double> result")]
    [InlineData("static partial void ⟦TSD1003:F⟧();", "returns void")]
    [InlineData("public static double ⟦TSD1003:F⟧(double x) => x;", "has a body")]
    [InlineData("public static partial double ⟦TSD1003:F⟧(double x); public static partial double F(double x) => x;", "has a body")]
    public void A_wrong_signature_is_the_only_error(string method, string cause) =>
        Assert.Contains(cause, Markup.CheckMembers($"[Expansion(\"x\")] {method}").Single().ToString(), StringComparison.Ordinal);

    [Theory]
    [InlineData("""partial class C { [Expansion("x")] public partial double ⟦TSD1003:F⟧(double x); }""")]
    [InlineData("""partial struct C { [Expansion("x")] public readonly partial double ⟦TSD1003:F⟧(double x); }""")]
    [InlineData("""partial interface I<out T> { [Expansion("x")] public static partial double ⟦TSD1003:F⟧(double x); }""")]
    [InlineData("""static double M() { return F(1); [⟦TSD1003:Expansion⟧("x")] static double F(double x) => x; }""")]
    [InlineData("""static double P { [⟦TSD1003:Expansion⟧("x")] get => 1; }""")]
    [InlineData("""static Func<double, double> L => [⟦TSD1003:Expansion⟧("x")] (x) => x;""")]
    [InlineData("""[Expansion("x ⟦TSD1001:$⟧"), ⟦TSD1003:Equation⟧("y = x")] public static partial double F(double x);""")]
    public void A_wrong_place_is_the_only_error(string members) => Markup.CheckMembers(members);

    [Theory]
    [InlineData("""class C { [Expansion("x")] public static partial double F(double x); }""", "'C' must be declared partial")]
    [InlineData("""class O { partial class C { [Expansion("x")] public static partial double F(double x); } }""", "'O' must be declared partial")]
    [InlineData("""partial class C { [Expansion("x")] public static double F(double x); }""", "static partial")]
    [InlineData("""file partial class C { [Expansion("x")] public static partial double F(double x); }""", "local to its file")]
    public void A_build_names_the_cause_even_where_the_compiler_rejects_the_declaration(string source, string cause)
    {
        GeneratorRun run = GeneratorRun.Of(TestCompilation.Create(["using TransseriesDsl;\n" + source]), commandLine: true);

        Assert.Contains(cause, run.Diagnostics.Single(diagnostic => diagnostic.Id == "TSD1003").ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        """[Expansion(⟦CS0103:Missing⟧)] public static partial double F(double x); [Expansion("F(x)")] public static partial double G(double x);"""
    )]
    [InlineData("""[Expansion("x", Terms = ⟦CS0029:"3"⟧)] public static partial double F(double x);""")]
    [InlineData("""[⟦CS7036:Expansion⟧] public static partial double F(double x);""")]
    public void What_the_compiler_rejects_is_left_to_it(string members) => Markup.CheckMembers(members);

    [Fact]
    public void An_alias_of_an_attribute_is_followed_and_a_namesake_is_not() =>
        Markup.Check(
            "global using Formula = TransseriesDsl.ExpansionAttribute;",
            """
            class ExpansionAttribute(string text) : System.Attribute { public string Text => text; }
            partial class C
            {
                [Formula("x ⟦TSD1001:$⟧")] public static partial double F(double x);
                [Expansion("x $")] public static double G(double x) => x;
            }
            """
        );
}
