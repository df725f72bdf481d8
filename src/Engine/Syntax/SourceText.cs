using System.Globalization;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>One argument of a declaration, with its tokens.</summary>
internal sealed class SourceText
{
    private const int QuotedCharacters = 40;

    private static readonly char[] LineBreaks = ['\n', '\r', '\u0085', '\u2028', '\u2029'];

    private readonly string text;
    private readonly string? owner;

    public SourceText(string text, string? owner, Part part)
    {
        this.text = text;
        this.owner = owner;
        Part = part;
        Tokens =
            text.Length <= SyntaxLimits.Characters
                ? Lexer.Read(text)
                : throw new RefusalException(ProblemId.Limit, "the text is longer than 100,000 characters", Whole);
        IsLatex = LatexLexer.IsLatex(text);
        AppliedNames = [.. Names(applied: true)];
    }

    public Part Part { get; }

    public bool IsLatex { get; }

    public IReadOnlyList<Token> Tokens { get; }

    public SourceSpan Whole => new(owner, Part, 0, -1);

    /// <summary>The names that stand at least once without a bracket after them.</summary>
    public IEnumerable<string> BareNames => Names(applied: false);

    /// <summary>The names that stand at least once with a bracket or a subscript after them.</summary>
    public HashSet<string> AppliedNames { get; }

    public SourceSpan Span(int start, int end) => new(owner, Part, start, end - start);

    public SourceSpan Span(Token token) => Span(token.Start, token.End);

    public bool BreaksLine(int start, int end) => text.IndexOfAny(LineBreaks, start, end - start) >= 0;

    /// <summary>Whether LaTeX asks for a space between two tokens.</summary>
    public bool SetsApart(Token before, Token after) => after.Start > before.End && text.IndexOf('\\', before.End, after.Start - before.End) >= 0;

    public bool HasLostBackslash(Token token) => Lexer.IsLostBackslash(text, token.Start);

    /// <summary>The position of the token that closes the bracket at a position, or else of the end.</summary>
    public int Partner(int opener)
    {
        int position = opener;
        for (int depth = 1; depth > 0 && position + 1 < Tokens.Count;)
        {
            depth += Tokens[++position].Nesting;
        }

        return position;
    }

    /// <summary>The characters for a message: short, on one line, and with nothing unprintable.</summary>
    public string Quote(SourceSpan span)
    {
        string quoted = text.Substring(span.Start, Math.Min(span.Length, QuotedCharacters));
        if (quoted is [char single] && (char.IsControl(single) || char.IsSurrogate(single)))
        {
            return "U+" + ((int)single).ToString("X4", CultureInfo.InvariantCulture);
        }

        string line = new([.. quoted.Select(c => char.IsWhiteSpace(c) ? ' ' : c)]);
        return span.Length > QuotedCharacters ? $"'{line}...'" : $"'{line}'";
    }

    public RefusalException TwoReadings(SourceSpan span, string cause) => new(ProblemId.Syntax, $"{Quote(span)} has two readings: {cause}", span);

    public RefusalException DecimalComma(SourceSpan span) =>
        TwoReadings(span, "one number or two; write decimals with a point, and thousands without a comma");

    private IEnumerable<string> Names(bool applied) =>
        Tokens.Where((token, i) => token.Kind == TokenKind.Name && IsApplied(i) == applied).Select(token => token.Text);

    private bool IsApplied(int name) =>
        Tokens[name + 1].Kind is TokenKind.Open or TokenKind.Subscript
        || (IsLatex && Tokens[name + 1].Kind == TokenKind.Prime && Tokens[name + 2].Kind == TokenKind.Open);
}
