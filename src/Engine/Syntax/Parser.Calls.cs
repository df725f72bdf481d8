using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

// Names and their arguments: in brackets, without them as in "sin x", and with the ranges of other systems.
internal sealed partial class Parser
{
    /// <summary>Whether the user has given a name a meaning: as the variable, a parameter, an unknown or a method.</summary>
    public Func<string, bool> IsTaken { get; init; } = _ => false;

    public Func<string, bool> IsUnknown { get; init; } = _ => false;

    private Node Call(Token name, string function, params Node[] arguments) =>
        Bounded(new Node(NodeKind.Apply, From(name.Start), arguments) { Name = function, NameLength = name.End - name.Start });

    private Node Named()
    {
        Token name = Take();
        if (Current.Kind == TokenKind.Subscript)
        {
            return Subscripted(name);
        }

        // A first value such as a_0 shows no sign of being LaTeX.
        bool IsTerm(string unknown, string index) => IsUnknown(unknown) && !IsTaken(name.Text) && index.All(Lexer.IsDigit);
        if (source.Part == Part.Initial && name.Text.Split('_') is [var unknown, [_, ..] index] && IsTerm(unknown, index))
        {
            return Call(name, unknown, Number(name, index));
        }

        bool isFunction = IsFunction(name);
        Node? exponent = isFunction ? ExponentOfFunction(ref name) : null;
        int primes = Primes();
        bool isFactor = primes == 0 && (isValue(name.Text) || (source.IsLatex && name.Text == "i"));
        Node node =
            Current.Kind == TokenKind.Open && !isFactor ? Applied(name, primes)
            : isFunction && primes == 0 && (exponent is not null || StartsArgument()) ? Call(name, name.Text, Argument(name))
            : Bare(name, primes);
        return exponent is null ? node : Make(NodeKind.Power, name.Start, node, exponent);
    }

    private bool IsFunction(Token name) =>
        name.Kind == TokenKind.Name
        && FunctionTable.Find(name.Text) is { IsConstant: false }
        && !isValue(name.Text)
        && !IsUnknown(name.Text)
        && !(source.IsLatex && name.Text == "gamma");

    private Node Applied(Token name, int primes)
    {
        // SymPy's LaTeX puts braces around the parentheses.
        Token? brace =
            source.IsLatex
            && Current.Text == "{"
            && Peek(1).Text == "("
            && source.Tokens[source.Partner(position) - 1].Text == ")"
            && source.Partner(position + 1) == source.Partner(position) - 1
                ? Take()
                : null;
        Token opener = Take();
        bool outer = Open(opener);
        string? ranging = RangingOperator(name);
        List<Node> arguments = [];
        List<Node[]> ranges = [];
        SourceSpan? decimalComma = null;
        if (Current.Kind is not (TokenKind.Close or TokenKind.End))
        {
            do
            {
                if (ranging is not null && arguments.Count == 1 && Range() is { } range)
                {
                    ranges.Add(range);
                }
                else
                {
                    arguments.Add(ranges.Count == 0 ? Sum() : throw Unexpected("a range"));
                    decimalComma ??= DecimalComma();
                }
            } while (Accept(TokenKind.Comma));
        }

        Close(opener, outer);
        position += brace is null ? 0 : 1;
        if (source.IsLatex && opener.Text == "{" && Current.Kind == TokenKind.Caret)
        {
            throw TwoReadings(source.Span(name.Start, Current.End), "braces do not show, so the power may be inside or outside; use parentheses");
        }

        if (ranges.Count > 0)
        {
            // Mathematica lists the outermost range first, and the other systems last.
            IEnumerable<Node[]> innerFirst = opener.Text == "[" ? Enumerable.Reverse(ranges) : ranges;
            Node one = new(NodeKind.Number, source.Span(name)) { Value = 1 };
            return innerFirst.Aggregate(
                arguments[0],
                (body, range) =>
                    Call(
                        name,
                        ranging!,
                        range is [var index, var last] && ranging is "sum" or "product" ? [body, index, one, last] : [body, .. range]
                    )
            );
        }

        return Lettered(name, primes, [.. arguments])
            ?? Bounded(
                new Node(NodeKind.Apply, From(name.Start), [.. arguments])
                {
                    Name = ranging is not null && arguments.Count > 1 && FunctionTable.Find(name.Text) is null ? ranging : name.Text,
                    NameLength = name.End - name.Start,
                    Primes = primes,
                    HasSquareBrackets = opener.Text == "[" && !source.IsLatex,
                    DecimalComma = decimalComma,
                }
            );
    }

    /// <summary>The operator that a name means in Mathematica, Maple or SymPy, if it can take a range.</summary>
    private string? RangingOperator(Token name) =>
        IsTaken(name.Text)
            ? null
            : FunctionTable.Unqualified(name.Text) switch
            {
                "Sum" or "sum" or "NSum" or "summation" or "add" => "sum",
                "Product" or "product" or "NProduct" or "mul" => "product",
                "Integrate" or "integrate" or "NIntegrate" or "Integral" or "integral" or "Int" or "int" => "integral",
                "D" or "Derivative" or "diff" => "diff",
                _ => null,
            };

    /// <summary>Reads <c>{k, 1, n}</c>, <c>(k, 1, n)</c> or <c>k = 1..n</c>, if that comes next.</summary>
    private Node[]? Range()
    {
        if (Current.Kind == TokenKind.Name && Peek(1).Kind == TokenKind.RunsFrom)
        {
            Node index = Bare(Take());
            position++;
            Node first = Sum();
            return [index, first, Accept(TokenKind.RunsTo) ? Sum() : throw Unexpected("'..'")];
        }

        if (Current.Kind != TokenKind.Open || Peek(1).Kind != TokenKind.Name || Peek(2).Kind != TokenKind.Comma)
        {
            return null;
        }

        Token opener = Take();
        bool outer = Open(opener);
        List<Node> parts = [Bare(Take())];
        while (parts.Count < 3 && Accept(TokenKind.Comma))
        {
            parts.Add(Sum());
        }

        Close(opener, outer);
        return [.. parts];
    }

    private bool StartsArgument() =>
        Current.Kind is TokenKind.Name or TokenKind.Number or TokenKind.Radical or TokenKind.Command
        || (Current.Kind == TokenKind.Bar && !insideBars);

    /// <summary>
    /// The one argument of a function. Without brackets it is a monomial, as in <c>sin 2 pi x</c>, and ends at the next
    /// function; where readers would disagree on its end, it is refused.
    /// </summary>
    private Node Argument(Token function)
    {
        if (Current.Kind == TokenKind.Open)
        {
            return Primary();
        }

        if (!source.IsLatex && source.BreaksLine(Previous.End, Current.Start))
        {
            throw Error($"the argument of '{function.Text}' needs parentheses", source.Span(function.Start, Current.End));
        }

        Enter(function);
        int start = Current.Start;
        List<Node> factors = [Power()];
        bool Mentions(string name) => factors.Exists(factor => factor.SelfAndDescendants().Any(node => node.Name == name));
        bool Continues() =>
            Current.Kind == TokenKind.Name
            && factors[^1].Kind is NodeKind.Number or NodeKind.Name
            && !(Current.Text == "e" || IsUnknown(Current.Text) || Mentions(Current.Text) || source.SetsApart(Previous, Current));

        while (StartsFactor() && !IsFunction(Current) && Current.Kind != TokenKind.Differential && Continues())
        {
            factors.Add(Power());
        }

        // Nobody means sin(x/x) by sin x/x, but sin x/2 is written for both.
        bool isDivided =
            Current.Kind == TokenKind.Slash
            && !IsFunction(Peek(1))
            && !DivisorTokens().Any(token => token.Kind == TokenKind.Name && Mentions(token.Text));
        if (isDivided || (StartsFactor() && !IsFunction(Current) && Current.Kind != TokenKind.Differential))
        {
            Token doubtful = isDivided ? Peek(1) : Current;
            throw TwoReadings(
                source.Span(function.Start, doubtful.End),
                $"the argument of '{function.Text}' may or may not reach so far; add parentheses"
            );
        }

        nesting--;
        openEnd = -1;
        return factors.Count == 1 ? factors[0] : Make(NodeKind.Product, start, [.. factors]);
    }

    /// <summary>The token after the slash, or what the bracket there holds.</summary>
    private IEnumerable<Token> DivisorTokens() =>
        Enumerable.Range(1, Peek(1).Kind == TokenKind.Open ? source.Partner(position + 1) - position : 1).Select(Peek);

    /// <summary>
    /// The 2 of <c>sin^2(x)</c>. In plain text only the circular and hyperbolic functions are written so without doubt.
    /// LaTeX writes any power so, and the inverse of those functions with -1, for which the name is changed.
    /// </summary>
    private Node? ExponentOfFunction(ref Token name)
    {
        Function function = FunctionTable.Find(name.Text)!;
        RefusalException Doubt(Token named, int end) =>
            TwoReadings(source.Span(named.Start, end), $"a power, or an iterate or inverse of the function; write a power as {named.Text}(x)^2");

        if (source.IsLatex && Accept(TokenKind.Caret))
        {
            Node exponent = Operand();
            bool isInverse = exponent is { Kind: NodeKind.Negation, Children: [{ Kind: NodeKind.Number, Value.IsOne: true }] };
            name = isInverse && function.Has(Traits.RaisedByName) ? name with { Text = "a" + function.Name } : name;
            return !isInverse ? exponent
                : function.Has(Traits.RaisedByName) ? null
                : throw Doubt(name, Previous.End);
        }

        int length =
            Current.Kind == TokenKind.Superscript ? 1
            : Peek(1).Kind == TokenKind.Minus ? 3
            : 2;
        Token digits = Peek(length - 1);
        bool isRaised = length == 1 || (Current.Kind == TokenKind.Caret && digits.Kind == TokenKind.Number);
        if (!isRaised || Peek(length).Kind is not (TokenKind.Open or TokenKind.Name or TokenKind.Number))
        {
            return null;
        }

        if (!function.Has(Traits.RaisedByName) || length == 3 || !digits.Text.All(Lexer.IsDigit))
        {
            throw Doubt(name, digits.End);
        }

        position += length;
        return Number(digits, digits.Text);
    }
}
