using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>The source of each UTF-16 unit in the value of a string literal, or of the text between interpolations.</summary>
internal static class LiteralCharacters
{
    public static List<TextSpan> Of(SyntaxToken token)
    {
        var interpolated = token.Parent?.Parent as InterpolatedStringExpressionSyntax;
        interpolated = token.IsKind(SyntaxKind.InterpolatedStringTextToken) ? interpolated : null;
        string text = token.Text,
            opening = interpolated?.StringStartToken.Text ?? text,
            closing = interpolated?.StringEndToken.Text ?? text;
        int prefix = opening.IndexOf('"'),
            quotes = opening.Skip(prefix).TakeWhile(c => c == '"').Count();
        bool isVerbatim = opening.Take(prefix).Contains('@'),
            isRaw = !isVerbatim && quotes >= 3;
        quotes = isRaw ? quotes : 1;

        // In a raw string of several lines, the first and last lines hold the quotes, and the last one the indentation.
        int lastBreak = isRaw ? LastBreak(closing) : -1;
        int indentation = lastBreak < 0 ? 0 : closing.Length - quotes - lastBreak - BreakAt(closing, lastBreak);
        (int at, int end) =
            interpolated is not null ? (0, text.Length)
            : lastBreak < 0 ? (prefix + quotes, text.Length - quotes)
            : (AfterFirstBreak(text), lastBreak);
        bool isLineStart = interpolated is null || interpolated.Contents[0] == token.Parent;

        List<TextSpan> characters = [];
        while (at < end)
        {
            for (int stop = Math.Min(end, at + (isLineStart ? indentation : 0)); at < stop && BreakAt(text, at) == 0;)
            {
                at++;
            }

            if (at < end)
            {
                int width = isRaw
                    ? 1
                    : text[at] switch
                    {
                        '\\' when !isVerbatim => EscapeWidth(text, at),
                        '"' => 2,
                        '{' or '}' when interpolated is not null => 2,
                        _ => 1,
                    };
                bool isPair = width == 10 && string.CompareOrdinal(text, at + 2, "0000", 0, 4) != 0;
                characters.AddRange(Enumerable.Repeat(new TextSpan(token.SpanStart + at, width), isPair ? 2 : 1));
                isLineStart = BreakAt(text, at) == 1;
                at += width;
            }
        }

        return characters;
    }

    private static int EscapeWidth(string text, int at) =>
        text.ElementAtOrDefault(at + 1) switch
        {
            'u' => 6,
            'U' => 10,
            'x' => 2 + text.Skip(at + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
            _ => 2,
        };

    /// <summary>The length of the line break that starts here, or zero.</summary>
    private static int BreakAt(string text, int at) =>
        !SyntaxFacts.IsNewLine(text[at]) ? 0
        : text[at] == '\r' && at + 1 < text.Length && text[at + 1] == '\n' ? 2
        : 1;

    private static int AfterFirstBreak(string text)
    {
        int at = text.TakeWhile(c => !SyntaxFacts.IsNewLine(c)).Count();
        return at + BreakAt(text, at);
    }

    private static int LastBreak(string text)
    {
        int at = text.Length - 1;
        while (at >= 0 && BreakAt(text, at) == 0)
        {
            at--;
        }

        return at > 0 && BreakAt(text, at - 1) == 2 ? at - 1 : at;
    }
}
