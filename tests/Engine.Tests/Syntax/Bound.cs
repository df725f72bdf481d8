using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Tests.Syntax;

/// <summary>Short ways to declare, bind and look at the result.</summary>
internal static class Bound
{
    public static Declaration Expansion(string text, string name = "F", params string[] parameters) =>
        new(DeclarationKind.Expansion, name, text) { Signature = Signature.Transseries, Parameters = parameters };

    public static Declaration Equation(string text, string name = "F") => Expansion(text, name) with { Kind = DeclarationKind.Equation };

    public static Declaration Claim(string text) => new(DeclarationKind.Claim, "Claims", text);

    public static Declaration Method(string name, string text, params string[] parameters) =>
        new(DeclarationKind.Method, name, text) { Parameters = parameters };

    public static Definition Bind(Declaration subject, params Declaration[] siblings) => Binder.Bind(new Request(subject, siblings));

    public static string Print(Declaration subject, params Declaration[] siblings)
    {
        Definition definition = Bind(subject, siblings);
        return definition.Formula is { } formula
            ? definition.Text(formula)
            : string.Join("; ", definition.Statements.Select(s => $"{definition.Text(s.Left)} {s.Relation} {definition.Text(s.Right)}"));
    }

    public static string Text(this Definition definition, Formula? formula) =>
        formula is null ? "none" : FormulaPrinter.Print(formula, definition.Variable);

    public static string FactsOf(Definition definition) =>
        string.Join(", ", definition.Facts.Select(fact => $"{definition.Text(fact.Value)} {fact.Kind}"));

    public static Problem Refusal(Declaration subject, params Declaration[] siblings) =>
        Assert.Throws<RefusalException>(() => Bind(subject, siblings)).Problem;

    /// <summary>The characters that a span underlines.</summary>
    public static string Underlined(SourceSpan span, Declaration owner)
    {
        string text = Outline.TextsOf(owner).Single(item => item.Part == span.Part).Text;
        return span.Length < 0 ? text : text.Substring(span.Start, span.Length);
    }

    public static void AssertRefused(Declaration subject, int id, string underlined, string cause)
    {
        Problem problem = Refusal(subject);
        Assert.Equal((id, underlined), ((int)problem.Id, Underlined(problem.Span, subject)));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }

    /// <summary>The tree with every operation spelt out, written without the printer.</summary>
    public static string Tree(Formula formula)
    {
        string head = formula switch
        {
            Number number => number.Value.ToString(),
            Parameter parameter => parameter.Name,
            Variable => "x",
            BoundVariable bound => bound.Name,
            Call call => call.Function.ToString(),
            _ => formula.GetType().Name,
        };
        return formula.Operands.Count == 0 ? head : $"{head}({string.Join(" ", formula.Operands.Select(Tree))})";
    }
}
