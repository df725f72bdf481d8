using System.Text.Json.Nodes;
using Spectre.Console;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Output;

/// <summary>Shows a diagnostic, with carets under its cause.</summary>
internal static class ProblemReport
{
    /// <summary>How much of a long line is shown before the cause, and from its start on.</summary>
    private const int Before = 30,
        After = 44;

    private static readonly char[] LineBreaks = ['\n', '\r', '\u0085', '\u2028', '\u2029'];

    public static void Write(Terminal terminal, Problem problem, Request? request)
    {
        Color color = problem.IsError ? Color.Red : Color.Yellow;
        terminal.Line($"{Severity(problem)} {Id(problem)}", color, ": " + problem.Message);
        if (TextOf(problem.Span, request) is { } text && !string.IsNullOrWhiteSpace(text))
        {
            (string line, string carets) = Excerpt(text.TrimEnd(), problem.Span);
            terminal.Note("  " + line);
            terminal.Line("  " + carets, color);
        }

        string? option = problem.Id switch
        {
            ProblemId.NoSolution or ProblemId.SeveralSolutions => "--near",
            ProblemId.Undecided => "--assume",
            _ => null,
        };
        if (option is not null && problem.Span.Owner is null)
        {
            problem.Suggestions.ToList().ForEach(suggestion => terminal.Note($"  try: {option} \"{suggestion}\""));
        }
    }

    public static JsonObject ToJson(Problem problem, Request? request) =>
        new()
        {
            ["id"] = Id(problem),
            ["severity"] = Severity(problem),
            ["message"] = problem.Message,
            ["declaration"] = problem.Span.Owner,
            ["part"] = problem.Span.Part.ToString().ToLowerInvariant(),
            ["start"] = problem.Span.Start,
            ["length"] = problem.Span.Length >= 0 ? problem.Span.Length : TextOf(problem.Span, request)?.Length ?? 0,
            ["suggestions"] = new JsonArray([.. problem.Suggestions.Select(suggestion => JsonValue.Create(suggestion))]),
        };

    private static string Id(Problem problem) => $"TSD{(int)problem.Id}";

    private static string Severity(Problem problem) => problem.IsError ? "error" : "warning";

    private static string? TextOf(SourceSpan span, Request? request) =>
        (span.Owner is null ? request?.Subject : request?.Siblings.FirstOrDefault(sibling => sibling.Identity == span.Owner)) is { } owner
            ? Outline.TextsOf(owner).FirstOrDefault(item => item.Part == span.Part).Text
            : null;

    /// <summary>The line on which the span starts, cut to fit a screen, and the carets for it.</summary>
    private static (string Line, string Carets) Excerpt(string text, SourceSpan span)
    {
        int start = span.Length < 0 ? text.Length - text.TrimStart().Length : Math.Min(span.Start, text.Length - 1);
        int lineStart = start == 0 ? 0 : text.LastIndexOfAny(LineBreaks, start - 1) + 1;
        int lineEnd = text.IndexOfAny(LineBreaks, start) is >= 0 and int found ? found : text.Length;
        bool fits = lineEnd - lineStart <= Before + After;
        int from = fits ? lineStart : Math.Max(lineStart, start - Before);
        int to = Math.Min(lineEnd, from + Before + After);
        int end = span.Length < 0 ? to : Math.Min(to, start + span.Length);

        List<string> labels = [];
        if (span.Owner is not null)
        {
            labels.Add(span.Owner);
        }

        if (span.Part != Part.Text)
        {
            labels.Add(span.Owner is null ? "--" + span.Part.ToString().ToLowerInvariant() : span.Part.ToString());
        }

        if (lineStart > 0 || lineEnd < text.Length)
        {
            labels.Add($"line {text[..lineStart].ReplaceLineEndings("\n").Count(c => c == '\n') + 1}");
        }

        string lead = Terminal.Printable(
            (labels.Count > 0 ? string.Join(", ", labels) + ": " : "") + (from > lineStart ? "..." : "") + text[from..start]
        );
        string carets = new string(' ', lead.GetCellWidth()) + new string('^', Math.Max(1, Terminal.Printable(text[start..end]).GetCellWidth()));
        return (lead + text[start..to] + (to < lineEnd ? "..." : ""), carets);
    }
}
