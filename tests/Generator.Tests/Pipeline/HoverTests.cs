using System.Xml.Linq;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Output;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Pipeline;

/// <summary>An editor shows the documentation that the compiler gives for the method's symbol.</summary>
public class HoverTests
{
    private const string Method = """[Expansion("1/(1 + x)", Terms = 2)] public static partial double F(double x);""";

    [Fact]
    public void Without_a_comment_the_summary_is_the_formula()
    {
        XElement shown = Hover(Method);

        Assert.Equal("Evaluates 1/(1 + x).", shown.Element("summary")!.Value);
        Assert.NotEmpty(shown.Element("remarks")!.Elements("para"));
    }

    [Fact]
    public void The_user_s_comment_stays_and_the_formula_joins_its_remarks()
    {
        XElement shown = Hover(
            $"""
            /// <summary>Mine, see <see cref="List{"{T}"}"/>.</summary>
            /// <param name="x">Large.</param>
            /// <remarks>
            /// Also mine.
            /// </remarks>
            {Method}
            """
        );

        Assert.Equal("T:System.Collections.Generic.List`1", shown.Elements("summary").Single().Element("see")!.Attribute("cref")!.Value);
        Assert.Equal("Large.", shown.Element("param")!.Value);
        Assert.Matches(@"^\s*Also mine\.\s*Evaluates 1/\(1 \+ x\)\.\s*\S", shown.Elements("remarks").Single().Value);
    }

    [Fact]
    public void A_mistake_in_the_user_s_comment_is_reported_once() =>
        Markup.CheckMembers(
            $"""
            /// <summary>See <see cref="⟦CS1574:Nothing⟧"/>.</summary>
            /// <param name="⟦CS1572:y⟧">No such parameter.</param>
            /// <param name="x">Large.</param>
            {Method}
            """
        );

    [Fact]
    public void Text_stays_text()
    {
        const string Text = "a < b && \"c\" */ </summary>\u2028\r\n\ud800 d";
        string[] lines = [.. DocumentationComment.For(new Declaration(DeclarationKind.Expansion, "F", Text), [Text], "")];
        var shown = XElement.Parse($"<member>{string.Concat(lines.Select(line => line["///".Length..]))}</member>");

        Assert.DoesNotContain(lines, line => line.Any(Microsoft.CodeAnalysis.CSharp.SyntaxFacts.IsNewLine));
        Assert.Matches("^a < b && \"c\" \\*/ </summary> +d$", shown.Element("remarks")!.Element("para")!.Value);
    }

    private static XElement Hover(string members)
    {
        GeneratorRun run = GeneratorRun.Of(TestCompilation.Create([TestCompilation.InClass(members)]));
        Assert.Empty(run.Diagnostics);
        return XElement.Parse(run.Output.GetTypeByMetadataName("Formulas")!.GetMembers("F").Single().GetDocumentationCommentXml()!);
    }
}
