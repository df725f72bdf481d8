using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>
/// Recursive descent over one argument of an attribute.
/// <code>
/// sum     = product { ("+" | "-") product }
/// product = signed { ("*" | "/" | "%" | nothing) signed }
/// signed  = ("+" | "-") signed | power
/// power   = postfix [ "^" signed ]
/// postfix = primary { "!" | superscript | primes }
/// primary = number | name [primes] [arguments] | function monomial | "(" sum ")" | "|" sum "|" | "√" primary | command
/// </code>
/// </summary>
/// <param name="source">The text.</param>
/// <param name="isValue">Whether a bracket after this name holds a factor and not arguments.</param>
internal sealed partial class Parser(SourceText source, Func<string, bool> isValue)
{
    private int position;
    private int nesting;
    private bool insideBars;

    // Where the last exponent or radicand without brackets ended: a factor that touches it may be part of it.
    private int openEnd = -1;

    private Token Current => Peek(0);

    private Token Previous => source.Tokens[position - 1];

    private Token Peek(int offset) => source.Tokens[Math.Min(position + offset, source.Tokens.Count - 1)];

    private Token Take() => source.Tokens[position++];

    private bool Accept(TokenKind kind)
    {
        bool found = Current.Kind == kind;
        position += found ? 1 : 0;
        return found;
    }

    private SourceSpan From(int start) => source.Span(start, Previous.End);

    private Node Make(NodeKind kind, int start, params Node[] children) => Bounded(new Node(kind, From(start), children));

    private Node Make(Function function, int start, params Node[] children) =>
        Bounded(new Node(NodeKind.Operator, From(start), children) { Operator = function });

    private static Node Bounded(Node node) => node.Height > SyntaxLimits.Height ? throw SyntaxLimits.TooDeep(node.Span) : node;

    private void Enter(Token opener)
    {
        if (++nesting > SyntaxLimits.Nesting)
        {
            throw SyntaxLimits.TooDeep(source.Span(opener));
        }
    }

    private Node Sum()
    {
        int start = Current.Start;
        List<Node> terms = [Product()];
        while (Current.Kind is TokenKind.Plus or TokenKind.Minus && !AtSide())
        {
            Token sign = Take();
            Node term = Product();
            terms.Add(sign.Kind == TokenKind.Minus ? Make(NodeKind.Negation, sign.Start, term) : term);
        }

        return terms.Count == 1 ? terms[0] : Make(NodeKind.Sum, start, [.. terms]);
    }

    private Node Product()
    {
        int start = Current.Start;
        List<Node> factors = [Signed()];
        bool afterDivisor = false;
        while (true)
        {
            TokenKind sign = Current.Kind;
            if (sign == TokenKind.Percent)
            {
                Node dividend = Join();
                position++;
                factors = [Make(Builtins.Mod, start, dividend, Signed())];
            }
            else if (Accept(TokenKind.Slash))
            {
                factors.Add(Make(NodeKind.Reciprocal, Current.Start, Signed()));
            }
            else if (Accept(TokenKind.Times))
            {
                factors.Add(Signed());
            }
            else if (StartsFactor())
            {
                factors.Add(Juxtaposed(start, afterDivisor));
            }
            else
            {
                return Join();
            }

            afterDivisor = sign is TokenKind.Slash or TokenKind.Percent;
        }

        Node Join() => factors.Count == 1 ? factors[0] : Make(NodeKind.Product, start, [.. factors]);
    }

    /// <summary>Whether a factor follows with no sign before it. LaTeX may write a power of a number so: n 2^n.</summary>
    private bool StartsFactor() =>
        Current.Kind switch
        {
            TokenKind.Name or TokenKind.Open or TokenKind.Radical or TokenKind.Command => true,
            TokenKind.Bar => !insideBars,
            TokenKind.Differential => innerDifferentials.Contains(position),
            TokenKind.Number => source.IsLatex && Previous.Kind != TokenKind.Number && Peek(1).Kind == TokenKind.Caret,
            _ => false,
        };

    /// <summary>A factor with no sign before it.</summary>
    private Node Juxtaposed(int productStart, bool afterDivisor)
    {
        Token before = Previous;
        bool touchesOpenEnd = Current.Start == openEnd;
        if (!source.IsLatex && source.BreaksLine(before.End, Current.Start))
        {
            throw Error("this line may be a factor or another formula: start it with an operator, or remove it", source.Span(Current));
        }

        Node factor = Power();
        if (afterDivisor || touchesOpenEnd)
        {
            string place = afterDivisor ? "the divisor" : "the exponent or root before it";
            throw TwoReadings(From(productStart), $"{source.Quote(factor.Span)} may or may not belong to {place}; add parentheses or '*'");
        }

        return factor;
    }

    private Node Signed()
    {
        if (Current.Kind is not (TokenKind.Plus or TokenKind.Minus))
        {
            return Power();
        }

        Token sign = Take();
        Enter(sign);
        Node operand = Signed();
        nesting--;
        return sign.Kind == TokenKind.Minus ? Make(NodeKind.Negation, sign.Start, operand) : operand;
    }

    private Node Power()
    {
        int start = Current.Start;
        Node node = Postfix(Primary(), start);
        if (Current.Kind != TokenKind.Caret || AtSide())
        {
            return node;
        }

        if (Previous.Kind == TokenKind.Superscript)
        {
            throw TwoReadings(source.Span(start, Current.End), "either power may come first; add parentheses");
        }

        Enter(Take());
        bool isOneOperand = source.IsLatex && Current.Kind is not (TokenKind.Plus or TokenKind.Minus);
        Node exponent = isOneOperand ? Operand() : Signed();
        nesting--;
        openEnd = isOneOperand || Previous.Kind == TokenKind.Close ? -1 : Previous.End;
        return Make(NodeKind.Power, start, node, exponent);
    }

    private Node Postfix(Node node, int start)
    {
        while (true)
        {
            if (Current.Kind == TokenKind.Bang && Previous.Kind == TokenKind.Bang)
            {
                throw TwoReadings(source.Span(start, Current.End), "a double factorial, or the factorial of a factorial; write (x!)! for the second");
            }

            if (Accept(TokenKind.Bang))
            {
                node = Make(Builtins.Factorial, start, node);
            }
            else if (Current.Kind == TokenKind.Superscript && !AtSide() && Previous.Kind != TokenKind.Superscript)
            {
                node = Make(NodeKind.Power, start, node, Superscript());
            }
            else if (Current.Kind == TokenKind.Prime && Previous.Kind == TokenKind.Close)
            {
                node = Make(OperatorNames.Diff, start, node, new Node(NodeKind.Number, source.Span(Current)) { Value = Primes() });
            }
            else
            {
                return node;
            }
        }
    }

    private Node Primary()
    {
        Token token = Current;
        switch (token.Kind)
        {
            case TokenKind.Number:
                return Literal();
            case TokenKind.Name:
                return Named();
            case TokenKind.Radical:
                return Radical();
            case TokenKind.Command:
                return Command();
            case TokenKind.Differential when innerDifferentials.Contains(position):
                return InnerDifferential();
            case TokenKind.Open or TokenKind.Bar:
                bool outer = Open(Take());
                Node inner = token.Text == "{" ? Group() : Sum();
                Close(token, outer);
                return token.Kind == TokenKind.Bar ? Make(Builtins.Abs, token.Start, inner) : inner;
            default:
                throw MissingOperand();
        }
    }

    private bool Open(Token opener)
    {
        Enter(opener);
        bool outer = insideBars;
        insideBars = opener.Kind == TokenKind.Bar;
        return outer;
    }

    private void Close(Token opener, bool outer)
    {
        string closer = opener.Text switch
        {
            "(" => ")",
            "[" => "]",
            "{" => "}",
            _ => "|",
        };
        if (Current.Text != closer)
        {
            throw Current.Kind switch
            {
                TokenKind.End => Error($"'{opener.Text}' is never closed", source.Span(opener)),
                TokenKind.Close => Error($"'{opener.Text}' is closed by '{Current.Text}'", source.Span(Current)),
                _ => Unexpected($"'{closer}'"),
            };
        }

        position++;
        nesting--;
        insideBars = outer;
    }

    private Node Radical()
    {
        Token sign = Take();
        Enter(sign);
        Node radicand = Primary();
        nesting--;
        if (Previous.Kind != TokenKind.Close)
        {
            openEnd = Previous.End;
            if (Current.Kind is TokenKind.Caret or TokenKind.Superscript or TokenKind.Bang && !AtSide())
            {
                throw TwoReadings(source.Span(sign.Start, Current.End), "the root may be taken first or last; add parentheses");
            }
        }

        return Make(sign.Text == "√" ? Builtins.Sqrt : Builtins.Cbrt, sign.Start, radicand);
    }

    private int Primes()
    {
        int count = 0;
        while (Current.Kind == TokenKind.Prime)
        {
            count += Take().Text.Length;
            if (count > SyntaxLimits.Nesting)
            {
                throw SyntaxLimits.TooDeep(source.Span(Previous));
            }
        }

        return count;
    }

    private Node Superscript()
    {
        Token token = Take();
        string digits = token.Text[0] is '+' or '-' ? token.Text[1..] : token.Text;
        if (digits.Length == 0 || !digits.All(Lexer.IsDigit))
        {
            throw Error("a raised exponent must be an integer; write others with '^'", source.Span(token));
        }

        Node number = Number(token, digits);
        return token.Text[0] == '-' ? Make(NodeKind.Negation, token.Start, number) : number;
    }

    private Node Literal()
    {
        Token token = Take();
        if (Current.Start == token.End && Current.Kind == TokenKind.Name && token.Text == "0" && Current.Text is ['x' or 'X' or 'b' or 'B', _, ..])
        {
            throw Error("numbers are written in decimal", source.Span(token.Start, Current.End));
        }

        if (Current.Kind == TokenKind.Open && token.Text.EndsWith("e1", StringComparison.OrdinalIgnoreCase))
        {
            throw TwoReadings(source.Span(token), "a power of ten, or a multiple of the function e1; add '*'");
        }

        return Number(token, token.Text);
    }

    private Node Number(Token token, string text) =>
        new(NodeKind.Number, source.Span(token))
        {
            Value =
                DecimalNumber.Read(text)
                ?? throw new RefusalException(ProblemId.Limit, "the exponent of a number must lie between -10,000 and 10,000", source.Span(token)),
        };
}
