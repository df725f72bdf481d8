using CsCheck;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Generator.Reporting;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Diagnostics;

public class StringSpanTests
{
    [Theory]
    [InlineData("\"1 + ⟦TSD1002:frob⟧(x)\"")]
    [InlineData("formula: \"1 + ⟦TSD1002:frob⟧(x)\"")]
    [InlineData("\"\\t1\\u002B\\x20\\U00000078+\\n⟦TSD1002:fr\\u006Fb⟧(x)\"")]
    [InlineData("\"x + ⟦TSD1001:\\U0001F600⟧ + 1\"")]
    [InlineData("\"x + ⟦TSD1001:\\\"⟧ + 1\"")]
    [InlineData("@\"x +\r\n  ⟦TSD1001:\"\"⟧ + 1\"")]
    [InlineData("@\"x + ⟦TSD1001:\\n⟧\"")]
    [InlineData("\"\"\"1 + ⟦TSD1002:frob⟧(x)\"\"\"")]
    [InlineData("\"\"\"\"  \n    1 +\n\n  \n      x + ⟦TSD1002:frob⟧(x)\n    \"\"\"\"")]
    [InlineData("\"\"\"\r\n\t1 +\r\n\t⟦TSD1002:frob⟧(x)\r\n\t\"\"\"")]
    [InlineData("\"1 + \" + (\"x + \" + @\"⟦TSD1002:frob⟧(x)\")")]
    [InlineData("\"1 + ⟦TSD1002:fr\" + \"ob⟧(x)\"")]
    [InlineData("Good + \" + ⟦TSD1002:frob⟧(x)\"")]
    [InlineData("$\"{Good} + {{x}} + ⟦TSD1002:frob⟧(x)\"")]
    [InlineData("$@\"{Good}\n + ⟦TSD1002:frob⟧({nameof(x)})\"")]
    [InlineData("$$\"\"\"\n  {x} + {{Good}} +\n   {{Good}} + ⟦TSD1002:frob⟧(x)\n  \"\"\"")]
    [InlineData("nameof(⟦TSD1002:Good⟧)")]
    [InlineData("\"x^2 ⟦TSD1001:+⟧\"")]
    [InlineData("⟦TSD1001:\"\"⟧")]
    [InlineData("⟦TSD1001:null!⟧")]
    [InlineData("\"x\", At = \"1 + ⟦TSD1002:frob⟧(2)\"")]
    public void The_offending_characters_are_underlined(string arguments) =>
        Markup.CheckMembers($"const string Good = \"exp(x)\";\n[Expansion({arguments})] public static partial double F(double x);");

    [Fact]
    public void A_mistake_in_a_constant_is_shown_there_once() =>
        Markup.Check(
            TestCompilation.InClass(
                """
                [Expansion("2*" + Texts.Whole)] public static partial double F(double x);
                [Expansion(Texts.Whole)] public static partial double G(double x);
                """
            ),
            """
            static class Texts
            {
                public const string Whole = "x + " + Part;
                const string Part = "⟦TSD1002:frob⟧(x)";
            }
            """
        );

    [Fact]
    public void Each_character_of_a_literal_is_found_where_the_compiler_reads_it() =>
        Assert.All(
            Gen.OneOf("a", "1", " ", "{", "\\\\", "\\\"", "\\n", "\\0", "\\u00e9", "\\x9z", "\\x0041", "\\U00000041", "\\U0001F600", "😀")
                .Array[0, 12]
                .Array[300]
                .Generate(new PCG(1, 1), null, out _),
            pieces =>
            {
                SyntaxToken token = SyntaxFactory.ParseToken($"\"{string.Concat(pieces)}\"");
                List<TextSpan> spans = LiteralCharacters.Of(token);

                Assert.Equal(token.ValueText.Length, spans.Count);
                Assert.All(spans, (span, i) =>
                    Assert.Contains(token.ValueText[i], SyntaxFactory.ParseToken($"\"{token.Text[span.Start..span.End]}\"").ValueText)
                );
            }
        );
}
