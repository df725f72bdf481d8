using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Syntax;

// What a whole argument may hold, and the errors for what it may not.
internal sealed partial class Parser
{
    /// <summary>The names that the facts read so far declare to be integers.</summary>
    public List<Token> Integers { get; } = [];

    public Node Formula() => Finish(Sum());

    public Comparison Claim()
    {
        const string Expected = "'=', '~', '<', '>' or '->'";
        return Finish(Compare(Expected, TokenKind.Equal, TokenKind.Tilde, TokenKind.Less, TokenKind.Greater, TokenKind.Arrow));
    }

    public List<Comparison> Equations() => List(() => [Compare("'='", TokenKind.Equal)], TokenKind.Semicolon);

    public List<Comparison> Conditions() => List(() => [Compare("'='", TokenKind.Equal)], TokenKind.Comma, TokenKind.Semicolon, TokenKind.And);

    /// <summary>The facts, with a chain such as <c>0 &lt; a &lt; 1</c> split into its links.</summary>
    public List<Comparison> Facts() => List(Chain, TokenKind.Comma, TokenKind.Semicolon, TokenKind.And);

    public PointSyntax Point()
    {
        Node value = Sum();
        if (!AtSide())
        {
            return value is { Kind: NodeKind.Negation, Children: [{ Kind: NodeKind.Number, Value.IsZero: true }] }
                ? throw TwoReadings(value.Span, "zero, or its left side; write 0 or 0-")
                : Finish(new PointSyntax(value, 0));
        }

        Accept(TokenKind.Caret);
        Accept(TokenKind.Open);
        return new PointSyntax(value, Current.Text == "+" ? 1 : -1);
    }

    /// <summary>Formulas with commas between them.</summary>
    public List<Node> Tuple()
    {
        List<Node> items = [Sum()];
        while (Accept(TokenKind.Comma))
        {
            items.Add(Sum());
        }

        return Finish(items);
    }

    public IntervalSyntax Interval()
    {
        if (Current.Text is not ("[" or "("))
        {
            throw Error("a domain is an interval such as [1, inf)", source.Whole);
        }

        Token opener = Take();
        Node lower = Sum();
        Node upper = Accept(TokenKind.Comma) ? Sum() : throw Unexpected("','");
        return Current.Text is "]" or ")"
            ? Finish(new IntervalSyntax(lower, opener.Text == "[", upper, Take().Text == "]"))
            : throw Unexpected("']' or ')'");
    }

    private static RefusalException Error(string message, SourceSpan span) => new(ProblemId.Syntax, message, span);

    private static bool IsRelation(TokenKind kind) => kind >= TokenKind.Equal;

    /// <summary>Whether all that is left of a point is its side: <c>+</c>, <c>^+</c>, <c>^{+}</c> or a raised sign.</summary>
    private bool AtSide()
    {
        int offset = Current.Kind == TokenKind.Caret ? 1 : 0;
        int braces = offset == 1 && Peek(1).Text == "{" && Peek(3).Text == "}" ? 1 : 0;
        Token sign = Peek(offset + braces);
        bool isLast = Peek(offset + 1 + (2 * braces)).Kind == TokenKind.End;
        return source.Part == Part.At && isLast && (sign.Kind == TokenKind.Minus || sign.Text is "+" or "-");
    }

    /// <summary>A pasted text may end with the mark of its statement, or in LaTeX of its sentence.</summary>
    private T Finish<T>(T result)
    {
        bool isMark = Current.Kind == TokenKind.Semicolon || (source.IsLatex && Current.Text is "." or ",");
        return Peek(isMark ? 1 : 0).Kind == TokenKind.End ? result : throw Unexpected(null);
    }

    private List<Comparison> List(Func<List<Comparison>> item, params TokenKind[] separators)
    {
        List<Comparison> items = item();
        while (separators.Contains(Current.Kind) && DecimalComma() is null)
        {
            position++;
            if (Current.Kind != TokenKind.End)
            {
                items.AddRange(item());
            }
        }

        return Finish(items);
    }

    private Comparison Compare(string expected, params TokenKind[] signs)
    {
        int start = Current.Start;
        Node left = Sum();
        if (signs.Contains(Current.Kind))
        {
            return new Comparison(left, Take().Kind, Sum(), From(start));
        }

        if (Current.Kind is TokenKind.End or TokenKind.Semicolon)
        {
            bool isEquation = signs.Length == 1 && source.Part == Part.Text;
            throw Error(isEquation ? "an equation needs '=': add '= 0' if that is meant" : $"{expected} is missing", From(start));
        }

        throw Current.Text == "!="
            ? Error($"expected {expected}, not '!='; after a factorial, write '! ='", source.Span(Current))
            : Unexpected(expected);
    }

    /// <summary>Reads <c>integer(m, n)</c>, if that comes next.</summary>
    private bool AcceptIntegers()
    {
        if (Current is not { Kind: TokenKind.Name, Text: "integer" } || Peek(1).Kind != TokenKind.Open)
        {
            return false;
        }

        position += 2;
        do
        {
            Integers.Add(Current.Kind == TokenKind.Name ? Take() : throw Unexpected("the name of a parameter or of the variable"));
        } while (Accept(TokenKind.Comma));
        return Accept(TokenKind.Close) ? true : throw Unexpected("')'");
    }

    private List<Comparison> Chain()
    {
        if (AcceptIntegers())
        {
            return [];
        }

        TokenKind[] signs = [TokenKind.Less, TokenKind.LessOrEqual, TokenKind.Greater, TokenKind.GreaterOrEqual, TokenKind.NotEqual];
        List<Comparison> links = [Compare("'<', '<=', '>', '>=' or '!='", signs)];
        while (signs.Contains(Current.Kind))
        {
            Node left = links[^1].Right;
            links.Add(new Comparison(left, Take().Kind, Sum(), From(left.Span.Start)));
        }

        return links;
    }

    /// <summary>The span of <c>0,5</c>, if the current token is its comma.</summary>
    private SourceSpan? DecimalComma()
    {
        if (Current.Kind != TokenKind.Comma || position == 0)
        {
            return null;
        }

        Token next = Peek(1);
        bool tight = Previous.Kind == TokenKind.Number && next.Kind == TokenKind.Number && Previous.End == Current.Start && Current.End == next.Start;

        // In "a>0,0<b" the second number starts a fact.
        return tight && !(source.Part == Part.Assume && nesting == 0 && StartsFact()) ? source.Span(Previous.Start, next.End) : null;

        bool StartsFact() => IsRelation(source.Tokens.Skip(position + 1).First(t => t.Kind is TokenKind.End or >= TokenKind.Comma).Kind);
    }

    private RefusalException TwoReadings(SourceSpan span, string cause) => source.TwoReadings(span, cause);

    private RefusalException MissingOperand()
    {
        if (Current.Kind == TokenKind.Invalid)
        {
            return Unexpected(null);
        }

        if (Current.Kind != TokenKind.End)
        {
            return Error($"expected a number, a name or '(' before {source.Quote(source.Span(Current))}", source.Span(Current));
        }

        return position == 0
            ? Error("the text is empty", source.Whole)
            : Error($"expected a number, a name or '(' after {source.Quote(source.Span(Previous))}", source.Span(Previous));
    }

    private RefusalException Unexpected(string? expected)
    {
        if (DecimalComma() is { } number)
        {
            return source.DecimalComma(number);
        }

        SourceSpan span = source.Span(Current);
        string found = source.Quote(span);
        return Current.Kind switch
        {
            TokenKind.End => Error($"expected {expected} after {source.Quote(source.Span(Previous))}", source.Span(Previous)),
            TokenKind.Invalid when Current.Text == @"\lim" => Error(@"'\lim' is not read: give the point as At, and return a Limit", span),
            TokenKind.Invalid when Current.Text is @"\over" or @"\choose" => Error($"{found} is read only between braces", span),
            TokenKind.Invalid when Current.Text[0] == '\\' => Error($"{found} is LaTeX that is not read", span),
            TokenKind.Invalid when source.HasLostBackslash(Current) =>
                Error("C# has read a backslash as an escape: write LaTeX as @\"...\"", span),
            TokenKind.Invalid => Error($"{found} is no part of a formula", span),
            TokenKind.Number => Error($"an operator is missing before {found}", span),
            TokenKind.Close when expected is null => Error($"{found} closes nothing", span),
            _ when expected is not null => Error($"expected {expected}, not {found}", span),
            TokenKind kind when IsRelation(kind) => Error(
                $"{found} is out of place: a formula holds no relation, and an equation or a claim holds one",
                span
            ),
            _ => Error($"{found} is out of place", span),
        };
    }
}
