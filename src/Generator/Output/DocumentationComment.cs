using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Emit;

namespace TransseriesDsl.Generator.Output;

/// <summary>
/// What an editor shows over a generated method. The comment on a partial method's implementation replaces the one
/// on its definition, and editors show one <c>remarks</c> only, so the user's comment is merged into this one.
/// </summary>
internal static class DocumentationComment
{
    private const int LongestFormula = 1000;

    public static IEnumerable<string> For(Declaration declaration, IEnumerable<string> remarks, string own)
    {
        string description = Describe(declaration);
        IEnumerable<string> paragraphs = remarks.Select(CodeWriter.Xml);
        if (own.Contains("<summary") || own.Contains("<inheritdoc") || own.Contains("<include"))
        {
            paragraphs = paragraphs.Prepend(description);
        }
        else
        {
            own = $"<summary>{description}</summary>\n{own}";
        }

        string added = string.Concat(paragraphs.Select(paragraph => $"\n<para>{paragraph}</para>"));
        int end = own.IndexOf("</remarks>", StringComparison.Ordinal);
        string xml =
            added.Length == 0 ? own
            : end >= 0 ? own.Insert(end, added + "\n")
            : $"{own}\n<remarks>{added}\n</remarks>";
        return xml.Split(['\n', '\r', '\u0085', '\u2028', '\u2029'], StringSplitOptions.RemoveEmptyEntries).Select(line => ("/// " + line).TrimEnd());
    }

    private static string Describe(Declaration declaration)
    {
        string subject =
            declaration.Kind != DeclarationKind.Equation ? Code(declaration.Text)
            : declaration.Signature is Signature.Solutions or Signature.ComplexSolutions or Signature.PowerSeriesSystem
                ? $"the solutions of {Code(declaration.Text)}"
            : $"the solution of {Code(declaration.Text)}";
        string action = declaration.Signature switch
        {
            Signature.Limit => $"Gives the limit of {subject} at {Code(declaration.At ?? "inf")}",
            _ when declaration.IsSymbolic => $"Expands {subject} at {Code(declaration.At ?? "inf")}",
            Signature.PowerSeries or Signature.PowerSeriesSystem => $"Gives the power series of {subject} at {Code(declaration.At ?? "inf")}",
            Signature.MultiSeries => $"Gives the power series of {subject} in {Code(declaration.Variables!)} at {Code(declaration.At ?? "0")}",
            Signature.Analytic => $"Gives {subject} as an analytic function",
            _ => $"Evaluates {subject}",
        };
        return action + Clause("near", declaration.Near) + Clause("with", declaration.Initial) + Clause("assuming", declaration.Assume) + ".";
    }

    private static string Clause(string word, string? text) => text is null ? "" : $", {word} {Code(text)}";

    private static string Code(string text) =>
        $"<c>{CodeWriter.Xml(text.Length > LongestFormula ? text.Remove(LongestFormula) + "..." : text.Trim())}</c>";
}
