using System.Text.RegularExpressions;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>Splits LaTeX into the tokens of the formula language. Layout is dropped, and each letter is a name of its own.</summary>
internal sealed class LatexLexer
{
    public const string Derivative = @"\diff";

    private const string D = @"(?<d>d|\\mathrm\{d\}|\\partial)\s*";
    private const string Letter = @"[A-Za-z]|\\[A-Za-z]+";

    private static readonly HashSet<string> Layout =
    [
        .. @", ; : ! ( ) [ ] quad qquad displaystyle textstyle limits nolimits left right mleft mright".Split(' '),
        .. "big Big bigg Bigg".Split(' ').SelectMany(size => new[] { size, size + "l", size + "r" }),
    ];

    private static readonly Dictionary<string, string> Symbols = (
        "cdot=* times=* ast=* div=/ le=≤ leq=≤ leqslant=≤ ge=≥ geq=≥ geqslant=≥ lt=< gt=> ne=≠ neq=≠ sim=~ to=→ rightarrow=→ longrightarrow=→ "
        + "infty=∞ prime=' vert=| lvert=| rvert=| {=( }=) lbrace=( rbrace=) lbrack=[ rbrack=] "
        + "lfloor=⌊ rfloor=⌋ lceil=⌈ rceil=⌉ Gamma=Γ imath=I"
    )
        .Split(' ')
        .ToDictionary(entry => entry[..^2], entry => entry[^1..]);

    private static readonly Regex Word = new(
        @"\G\\(?:operatorname\*?|math(?:rm|it|cal|sf|op)|text(?:rm|it)?)\s*\{\s*(?<word>[A-Za-z](?:[A-Za-z0-9]|\\_)*)\s*\}"
    );
    private static readonly Regex Primes = new(@"\G\^\s*(?:\{(?:\s*(?<prime>\\prime|'))+\s*\}|(?<prime>\\prime)|\{\((?<order>[0-9]{1,2})\)\})");
    private static readonly Regex Quotient = new(
        $@"\G\\[dt]?frac\s*\{{\s*{D}(?:\^(?<order>[0-9]|\{{[0-9]{{1,2}}\}})\s*)?(?<of>(?:{Letter})\s*)?\}}\s*"
            + $@"\{{\s*{D}(?<by>{Letter})\s*(?(order)\^\k<order>\s*)\}}"
    );

    private readonly string text;
    private readonly List<Token> tokens = [];

    /// <summary>The number of operands to come of which a digit is a whole one, as in <c>\frac12</c>.</summary>
    private int digitOperands;

    private LatexLexer(string text) => this.text = text;

    public static bool IsLatex(string text) => text.Contains('\\') || text.Contains("_{") || text.Trim() is ['$', .., '$'];

    public static List<Token> Read(string text)
    {
        var lexer = new LatexLexer(text);
        for (int i = 0; i < text.Length;)
        {
            i = Lexer.IsBlank(text, i) || text[i] is '$' or '&' ? i + 1 : lexer.ReadAt(i);
        }

        lexer.MarkDifferentials();
        return lexer.tokens;
    }

    private static bool IsLetter(char c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z');

    /// <summary>The name of a letter that may be a command.</summary>
    private static string Plain(string letter) =>
        letter.Trim().TrimStart('\\') is var name && name.StartsWith("var", StringComparison.Ordinal) ? name[3..] : name;

    private int Add(TokenKind kind, int start, int end, string spelling)
    {
        tokens.Add(new(kind, start, end, spelling));
        return end;
    }

    private int Past(int start, Func<char, bool> belongs) =>
        start + Enumerable.Range(start, text.Length - start).TakeWhile(i => belongs(text[i])).Count();

    /// <summary>Reads what starts here, and returns where it ends.</summary>
    private int ReadAt(int start)
    {
        char c = text[start];
        int operands = digitOperands;
        digitOperands = Lexer.IsDigit(c) || IsLetter(c) ? Math.Max(0, operands - 1) : 0;
        if (Lexer.IsDigit(c))
        {
            // There is no exponent of ten: 2e-1 holds Euler's number.
            int end = operands > 0 ? start + 1 : Past(start, Lexer.IsDigit);
            end = operands == 0 && end + 1 < text.Length && text[end] == '.' && Lexer.IsDigit(text[end + 1]) ? Past(end + 1, Lexer.IsDigit) : end;
            return Add(TokenKind.Number, start, end, text[start..end]);
        }

        if (IsLetter(c))
        {
            // A function often lacks its backslash. Names of two letters are more often products.
            string word = start > 0 && IsLetter(text[start - 1]) ? "" : text[start..Past(start, IsLetter)];
            bool isWord = word is "ln" or "pi" || (word.Length > 2 && FunctionTable.Find(word) is not null);
            return Add(TokenKind.Name, start, start + (isWord ? word.Length : 1), isWord ? word : c.ToString());
        }

        if (c == '^' && Primes.Match(text, start) is { Success: true } marks)
        {
            int order = marks.Groups["order"].Success ? OrderOf(marks) : marks.Groups["prime"].Captures.Count;
            return Add(TokenKind.Prime, start, start + marks.Length, new('\'', order));
        }

        Token token = Lexer.Next(text, start);
        return c switch
        {
            '\\' => Command(start),
            '_' => Add(TokenKind.Subscript, start, start + 1, "_"),
            '%' => Add(TokenKind.Invalid, start, start + 1, "%"),
            _ when token.Kind == TokenKind.Name => Add(TokenKind.Name, start, start + 1, c.ToString()),
            _ => Add(token.Kind, start, token.End, token.Text),
        };
    }

    private static int OrderOf(Match match) =>
        match.Groups["order"].Value.Where(Lexer.IsDigit).Aggregate(0, (order, digit) => (10 * order) + digit - '0');

    private int Command(int start)
    {
        if (Word.Match(text, start) is { Success: true } word)
        {
            return Add(TokenKind.Name, start, start + word.Length, word.Groups["word"].Value.Replace("\\", ""));
        }

        if (Quotient.Match(text, start) is { Success: true } quotient)
        {
            return DerivativeOf(quotient);
        }

        int end = Math.Min(text.Length, Math.Max(start + 2, Past(start + 1, IsLetter)));
        string name = text[(start + 1)..end];
        if (Symbols.TryGetValue(name, out string? symbol))
        {
            return Add(Lexer.Next(symbol, 0).Kind, start, end, symbol);
        }

        switch (name)
        {
            case var _ when Layout.Contains(name) || (name.Length == 1 && char.IsWhiteSpace(name[0])):
                return end;
            case "frac" or "dfrac" or "tfrac" or "cfrac" or "binom" or "dbinom" or "tbinom" or "sqrt":
                digitOperands = name == "sqrt" ? 1 : 2;
                return Add(TokenKind.Command, start, end, "\\" + (name[0] is 'd' or 't' or 'c' ? name[1..] : name));
            case "sum" or "prod" or "int":
                return Add(TokenKind.Command, start, end, "\\" + name);
            default:
                bool isName = FunctionTable.Find(name) is not null || Spelling.GreekLetters.ContainsKey(Plain(name).ToLowerInvariant());
                return Add(isName ? TokenKind.Name : TokenKind.Invalid, start, end, isName ? Plain(name) : text[start..end]);
        }
    }

    /// <summary>Leibniz's notation: dy/dx becomes y'(x), and d/dx a command that the variable and the order follow.</summary>
    private int DerivativeOf(Match quotient)
    {
        (int start, int end) = (quotient.Index, quotient.Index + quotient.Length);
        int order = quotient.Groups["order"].Success ? OrderOf(quotient) : 1;
        (string function, string variable) = (Plain(quotient.Groups["of"].Value), Plain(quotient.Groups["by"].Value));
        string count = FormattableString.Invariant($"{order}");
        List<Token> spelt = Lexer.Read(
            function.Length == 0 ? $"{variable} {count}"
            : quotient.Groups["d"].Value == @"\partial" ? $"diff({function}, {variable}, {count})"
            : $"{function}{new string('\'', order)}({variable})"
        );
        if (function.Length == 0)
        {
            Add(TokenKind.Command, start, end, Derivative);
        }

        tokens.AddRange(spelt.Where(token => token.Kind != TokenKind.End).Select(token => token with { Start = start, End = end }));
        return end;
    }

    /// <summary>A d before a name is a differential if there are just as many of those as integrals; else it may as well be a factor.</summary>
    private void MarkDifferentials()
    {
        int[] places =
        [
            .. Enumerable.Range(1, Math.Max(0, tokens.Count - 1)).Where(i => tokens[i - 1].Text == "d" && tokens[i].Kind == TokenKind.Name),
        ];
        if (places.Length == tokens.Count(token => token.Text == @"\int"))
        {
            Array.ForEach(places, i => tokens[i - 1] = tokens[i - 1] with { Kind = TokenKind.Differential });
        }
    }
}
