using TransseriesDsl.CodeFixes;

namespace TransseriesDsl.Generator.Tests.Fixes;

public class SignatureFixTests
{
    [Theory]
    [InlineData(
        """[Expansion("sin(x)/x")] public static partial Transseries""",
        """[Expansion("sin(x)/x")] public static partial ComplexTransseries"""
    )]
    [InlineData(
        """[Expansion("sqrt(-x)")] public static partial Transseries""",
        """[Expansion("sqrt(-x)")] public static partial ComplexTransseries"""
    )]
    [InlineData("""[Expansion("floor(x)/x")] public static partial Transseries""", """[Expansion("floor(x)/x")] public static partial Limit""")]
    [InlineData(
        """[Expansion("log(-x)/x")] public static partial Limit""",
        """[Expansion("log(-x)/x", Complex = true)] public static partial Limit"""
    )]
    [InlineData(
        """[Expansion("zeta(x)")] public static partial Transseries""",
        """[Expansion("zeta(x)", Steady = true)] public static partial Transseries"""
    )]
    public async Task The_signature_that_serves_is_offered(string before, string after)
    {
        Editor editor = await Editor.OpenAsync(new SignatureFix(), InClass(before));

        Assert.Equal(InClass(after), await editor.ApplyAsync(editor.Offers.Single()));
        Editor.Build(InClass(after));
    }

    [Fact]
    public async Task Nothing_is_offered_where_no_signature_serves() =>
        Assert.Empty((await Editor.OpenAsync(new SignatureFix(), InClass("""[Expansion("tan(x)/x")] public static partial Transseries"""))).Offers);

    private static string InClass(string head) => $"partial class C {{ {head} F(); }}";
}
