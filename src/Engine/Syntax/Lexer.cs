using System.Globalization;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>Splits a text into tokens. It never fails: what it cannot read is a token that the parser refuses.</summary>
internal static class Lexer
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string Lowered = "0123456789+-";
    private const string Std = "std::";

    private static readonly (string Text, TokenKind Kind)[] Pairs =
    [
        ("**", TokenKind.Caret),
        (".^", TokenKind.Caret),
        (".*", TokenKind.Times),
        ("./", TokenKind.Slash),
        ("==", TokenKind.Equal),
        ("!=", TokenKind.NotEqual),
        ("<>", TokenKind.NotEqual),
        ("<=", TokenKind.LessOrEqual),
        (">=", TokenKind.GreaterOrEqual),
        ("->", TokenKind.Arrow),
        ("&&", TokenKind.And),
    ];

    /// <summary>The tokens, of which the last is <see cref="TokenKind.End"/>.</summary>
    public static List<Token> Read(string text)
    {
        List<Token> tokens = LatexLexer.IsLatex(text) ? LatexLexer.Read(text) : ReadPlain(text);
        tokens = [.. tokens.SelectMany(SpeltOut)];
        for (int i = 0, depth = 0; i < tokens.Count; i++)
        {
            depth += tokens[i].Nesting;
            tokens[i] = tokens[i].Kind == TokenKind.Equal && depth > 0 ? tokens[i] with { Kind = TokenKind.RunsFrom } : tokens[i];
        }

        int end = tokens.Count == 0 ? 0 : tokens[^1].End;
        tokens.Add(new Token(TokenKind.End, end, end, string.Empty));
        return tokens;
    }

    public static bool IsDigit(char c) => c is >= '0' and <= '9';

    /// <summary>Format characters are the invisible ones: byte-order marks, zero-width spaces, direction marks.</summary>
    public static bool IsBlank(string text, int index) =>
        (char.IsWhiteSpace(text[index]) && !IsLostBackslash(text, index)) || char.GetUnicodeCategory(text[index]) == UnicodeCategory.Format;

    /// <summary>Whether an escape of C# has made a control character of the start of a command such as <c>\frac</c>.</summary>
    public static bool IsLostBackslash(string text, int index) =>
        text[index] is '\a' or '\b' or '\f' or '\v' && index + 1 < text.Length && char.IsLower(text[index + 1]);

    /// <summary>The token that starts at a character which is not blank.</summary>
    public static Token Next(string text, int start)
    {
        char c = text[start];
        int end = start;
        if (c == '.' && At(start + 1) == '.')
        {
            return new Token(TokenKind.RunsTo, start, start + 2, "..");
        }

        if (IsDigit(c) || (c == '.' && IsDigit(At(start + 1))))
        {
            SkipDigits();
            if (At(end) == '.' && At(end + 1) != '.')
            {
                end++;
                SkipDigits();
            }

            // Mathematica writes 1e-3 as 1*^-3.
            int mark = At(end) == '*' && At(end + 1) == '^' ? 2 : 1;
            int digit = end + mark + (At(end + mark) is '+' or '-' or '−' ? 1 : 0);
            if ((mark == 2 || At(end) is 'e' or 'E') && IsDigit(At(digit)))
            {
                end = digit;
                SkipDigits();
            }

            return new Token(TokenKind.Number, start, end, text[start..end].Replace("_", string.Empty).Replace('−', '-').Replace("*^", "e"));
        }

        if (StartsName(c))
        {
            end += string.CompareOrdinal(text, start, Std, 0, Std.Length) == 0 ? Std.Length : 0;
            while (ContinuesName(At(end)) || (At(end) == '.' && StartsName(At(end + 1))))
            {
                end++;
            }

            string name = text[start..end].Replace("::", ".");
            return new Token(name == "and" ? TokenKind.And : TokenKind.Name, start, end, name);
        }

        while (Raised.Contains(At(end)))
        {
            end++;
        }

        if (end > start)
        {
            return new Token(TokenKind.Superscript, start, end, new string([.. text[start..end].Select(raised => Lowered[Raised.IndexOf(raised)])]));
        }

        foreach ((string pair, TokenKind pairKind) in Pairs)
        {
            // In "x!==y" the mark is a factorial.
            if (c == pair[0] && At(start + 1) == pair[1] && !(c == '!' && At(start + 2) == '='))
            {
                return new Token(pairKind, start, start + 2, pair);
            }
        }

        end = start + (char.IsSurrogatePair(c, At(start + 1)) ? 2 : 1);
        (TokenKind kind, string? spelling) = Symbol(c);
        return new Token(kind, start, end, spelling ?? text[start..end]);

        char At(int index) => index < text.Length ? text[index] : '\0';

        void SkipDigits()
        {
            while (IsDigit(At(end)) || (At(end) == '_' && IsDigit(At(end + 1))))
            {
                end++;
            }
        }
    }

    /// <summary>The brackets of a floor or a ceiling, as a call.</summary>
    private static Token[] SpeltOut(Token token) =>
        token.Text switch
        {
            "⌊" or "⌈" =>
            [
                token with { Kind = TokenKind.Name, Text = token.Text == "⌊" ? "floor" : "ceil" },
                token with { Kind = TokenKind.Open, Text = "(" },
            ],
            "⌋" or "⌉" => [token with { Kind = TokenKind.Close, Text = ")" }],
            _ => [token],
        };

    private static List<Token> ReadPlain(string text)
    {
        const string Logarithm = "log";
        List<Token> tokens = [];
        for (int i = 0; i < text.Length; i = tokens.Count > 0 ? Math.Max(i, tokens[^1].End) : i)
        {
            if (IsBlank(text, i))
            {
                i++;
                continue;
            }

            // The base of log_2(x), log_b(x) or log₂(x) is a token of its own; any other underscore is part of a name.
            Token token = Next(text, i);
            int cut = i + Logarithm.Length;
            bool hasBase = token.Text.StartsWith(Logarithm + "_", StringComparison.OrdinalIgnoreCase) && IsBase(token.Text[(Logarithm.Length + 1)..]);
            int lowered =
                token.Text == Logarithm ? Enumerable.Range(cut, text.Length - cut).TakeWhile(at => text[at] is >= '₀' and <= '₉').Count() : 0;
            tokens.Add(hasBase ? new(TokenKind.Name, i, cut, Logarithm) : token);
            if (hasBase || lowered > 0)
            {
                tokens.Add(new(TokenKind.Subscript, cut, hasBase ? cut + 1 : cut, "_"));
            }

            if (lowered > 0)
            {
                tokens.Add(new(TokenKind.Number, cut, cut + lowered, new([.. text.Substring(cut, lowered).Select(c => (char)(c - '₀' + '0'))])));
            }

            // Without an argument after it, log_2 or log_x is a name.
            bool IsBase(string written)
            {
                int next = Enumerable.Range(token.End, text.Length - token.End).FirstOrDefault(at => text[at] != ' ');
                bool isApplied = next > 0 && (text[next] is '(' or '[' || (written.All(IsDigit) && char.IsLetterOrDigit(text[next])));
                return isApplied && (written.Length <= 1 || written.All(IsDigit));
            }
        }

        return tokens;
    }

    // Raised letters are modifiers; as part of a name they would turn e to the x into a variable.
    private static bool StartsName(char c) =>
        c == '_' || (char.IsLetter(c) && c is not ('π' or 'ℯ') && char.GetUnicodeCategory(c) != UnicodeCategory.ModifierLetter);

    private static bool ContinuesName(char c) => StartsName(c) || IsDigit(c) || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;

    private static (TokenKind Kind, string? Spelling) Symbol(char c) =>
        c switch
        {
            '+' => (TokenKind.Plus, null),
            '-' or '−' or '–' or '‐' or '‑' => (TokenKind.Minus, null),
            '*' or '×' or '·' or '⋅' or '∙' or '∗' => (TokenKind.Times, null),
            '/' or '÷' or '∕' or '⁄' => (TokenKind.Slash, null),
            '%' => (TokenKind.Percent, null),
            '^' => (TokenKind.Caret, null),
            '!' => (TokenKind.Bang, null),
            '\'' or '′' or '’' => (TokenKind.Prime, "'"),
            '″' => (TokenKind.Prime, "''"),
            '‴' => (TokenKind.Prime, "'''"),
            '√' or '∛' => (TokenKind.Radical, null),
            '|' => (TokenKind.Bar, null),
            '(' or '[' or '{' => (TokenKind.Open, null),
            ')' or ']' or '}' => (TokenKind.Close, null),
            ',' => (TokenKind.Comma, null),
            ';' => (TokenKind.Semicolon, null),
            '=' => (TokenKind.Equal, null),
            '≠' => (TokenKind.NotEqual, null),
            '<' => (TokenKind.Less, null),
            '≤' or '⩽' => (TokenKind.LessOrEqual, null),
            '>' => (TokenKind.Greater, null),
            '≥' or '⩾' => (TokenKind.GreaterOrEqual, null),
            '~' or '∼' => (TokenKind.Tilde, null),
            '→' => (TokenKind.Arrow, null),
            'π' or '∞' or 'ℯ' => (TokenKind.Name, null),
            '½' => (TokenKind.Number, "0.5"),
            '¼' => (TokenKind.Number, "0.25"),
            '¾' => (TokenKind.Number, "0.75"),
            _ => (TokenKind.Invalid, null),
        };
}
