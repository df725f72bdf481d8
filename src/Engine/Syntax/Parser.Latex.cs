using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

// The commands of LaTeX, its subscripts, and the letters by which print names functions.
internal sealed partial class Parser
{
    /// <summary>The positions of the differentials that stand in a numerator, where they count as 1.</summary>
    private readonly HashSet<int> innerDifferentials = [];

    /// <summary>The indices of the sums and products around this place.</summary>
    private readonly List<string> indices = [];

    private Node Command()
    {
        Token command = Take();
        Enter(command);
        Node node = command.Text switch
        {
            @"\frac" => Fraction(command),
            @"\binom" => Make(Builtins.Binomial, command.Start, Operand(), Operand()),
            @"\sqrt" => Root(command),
            @"\int" => Integral(command),
            LatexLexer.Derivative => Differentiation(command),
            _ => Accumulation(command),
        };
        nesting--;
        return node;
    }

    /// <summary>What a command, a subscript or an exponent takes: a group, or one token.</summary>
    private Node Operand()
    {
        Token token = Current;
        if (token.Kind == TokenKind.Number && token.Text.Length > 1 && source.IsLatex)
        {
            throw TwoReadings(source.Span(token), "LaTeX takes only its first digit here; put it in braces");
        }

        return token.Kind == TokenKind.Name ? Bare(Take()) : Primary();
    }

    private Node Fraction(Token command)
    {
        Token? before = position > 1 ? source.Tokens[position - 2] : null;
        bool followsWhole =
            before is { Kind: TokenKind.Number }
            && (position < 3 || source.Tokens[position - 3].Kind is not (TokenKind.Caret or TokenKind.Subscript));
        Node numerator = Operand();
        Node denominator = Operand();
        return followsWhole && numerator.Kind == NodeKind.Number && denominator.Kind == NodeKind.Number
            ? throw TwoReadings(From(before!.Value.Start), @"a mixed number, or a product; add '+' or '\cdot'")
            : Quotient(command.Start, numerator, denominator);
    }

    /// <summary>What braces hold. TeX's own fractions and binomials stand between their operands.</summary>
    private Node Group()
    {
        int start = Current.Start;
        Node upper = Sum();
        if (Current.Text is not (@"\over" or @"\choose"))
        {
            return upper;
        }

        bool isFraction = Take().Text == @"\over";
        Node lower = Sum();
        return isFraction ? Quotient(start, upper, lower) : Make(Builtins.Binomial, start, upper, lower);
    }

    private Node Quotient(int start, Node numerator, Node denominator) =>
        Make(NodeKind.Product, start, numerator, Bounded(new Node(NodeKind.Reciprocal, denominator.Span, denominator)));

    private Node Root(Token command)
    {
        Node? degree = Current.Text == "[" ? Primary() : null;
        Node radicand = Operand();
        return degree is null ? Make(Builtins.Sqrt, command.Start, radicand)
            : degree is { Kind: NodeKind.Number } && degree.Value == 3 ? Make(Builtins.Cbrt, command.Start, radicand)
            : Make(NodeKind.Power, command.Start, radicand, Make(NodeKind.Reciprocal, command.Start, degree));
    }

    private Node Differentiation(Token command)
    {
        (Node variable, Node order) = (Bare(Take()), Literal());
        Node operand = Power();
        return StartsFactor()
            ? throw TwoReadings(source.Span(command.Start, Current.End), "the derivative may or may not extend to the next factor; add parentheses")
            : Call(command, "diff", operand, variable, order);
    }

    /// <summary>A sum or a product reaches up to the next <c>+</c> or <c>-</c>.</summary>
    private Node Accumulation(Token command)
    {
        Node? last = Accept(TokenKind.Caret) ? Operand() : null;
        if (
            Current.Kind != TokenKind.Subscript
            || Peek(1).Text != "{"
            || Peek(2).Kind != TokenKind.Name
            || Peek(3).Kind is not (TokenKind.RunsFrom or TokenKind.GreaterOrEqual)
        )
        {
            throw Error($"{command.Text} needs its range, as in {command.Text}_{{k=1}}^{{n}}", source.Span(command));
        }

        position++;
        Token opener = Take();
        bool outer = Open(opener);
        indices.Add(Current.Text);
        Node index = Bare(Take());
        Token relation = Take();
        Node first = Sum();
        Close(opener, outer);
        last ??=
            Accept(TokenKind.Caret) ? Operand()
            : relation.Kind == TokenKind.GreaterOrEqual
                ? new Node(NodeKind.Name, source.Span(relation)) { Name = "inf", NameLength = relation.End - relation.Start }
            : throw Error($"{command.Text} lacks its last index", From(command.Start));
        Node term = Product();
        indices.RemoveAt(indices.Count - 1);
        return Call(command, command.Text == @"\sum" ? "sum" : "product", term, index, first, last);
    }

    private Node Integral(Token command)
    {
        Node? upper = Accept(TokenKind.Caret) ? Operand() : null;
        Node? lower = Accept(TokenKind.Subscript) ? Operand() : null;
        upper ??= Accept(TokenKind.Caret) ? Operand() : null;
        if (lower is null != upper is null)
        {
            throw Error("an integral has both its limits, or none", From(command.Start));
        }

        (int place, bool isInner) = DifferentialOf(command);
        Node integrand;
        if (isInner || place == position)
        {
            // As in dt/(1 + t^2) or dt f(t): the integrand is the product that holds the differential.
            innerDifferentials.Add(place);
            integrand = Product();
        }
        else
        {
            integrand = Sum();
            position += position == place ? 2 : throw Unexpected("the differential");
        }

        Node variable = Bare(source.Tokens[place + 1]);
        return position <= place ? throw Unexpected("the differential")
            : lower is null ? Call(command, "integral", integrand, variable)
            : Call(command, "integral", integrand, variable, lower, upper!);
    }

    /// <summary>The position of the differential of the integral that starts here, and whether it stands in the numerator of a fraction.</summary>
    private (int Place, bool IsInner) DifferentialOf(Token command)
    {
        var openers = new Stack<int>();
        for (int i = position, pending = 1; i < source.Tokens.Count; i++)
        {
            Token token = source.Tokens[i];
            pending +=
                token.Text == command.Text ? 1
                : token.Kind == TokenKind.Differential ? -1
                : 0;
            if (pending == 0 && (openers.Count == 0 || (openers.Count == 1 && source.Tokens[openers.Peek() - 1].Text == @"\frac")))
            {
                return (i, openers.Count == 1);
            }

            if (pending == 0 || (token.Kind == TokenKind.Close && openers.Count == 0))
            {
                break;
            }

            if (token.Kind == TokenKind.Open)
            {
                openers.Push(i);
            }
            else if (token.Kind == TokenKind.Close)
            {
                openers.Pop();
            }
        }

        throw Error("an integral needs one differential, such as dt, after its integrand or in its numerator", source.Span(command));
    }

    private Node InnerDifferential()
    {
        int start = Take().Start;
        position++;
        return new Node(NodeKind.Number, From(start)) { Value = 1 };
    }

    /// <summary>A name alone. In LaTeX, i and γ are the constants, unless they are taken.</summary>
    private Node Bare(Token name, int primes = 0)
    {
        string text = name.Text switch
        {
            "i" when source.IsLatex && !IsTaken("i") && !indices.Contains("i") && source.Part != Part.Assume => Builtins.ImaginaryUnit.Name,
            "gamma" when source.IsLatex && !IsTaken("gamma") && source.Part != Part.Assume => Builtins.EulerGamma.Name,
            _ => name.Text,
        };
        return new(NodeKind.Name, primes == 0 ? source.Span(name) : From(name.Start))
        {
            Name = text,
            NameLength = name.End - name.Start,
            Primes = primes,
        };
    }

    /// <summary>A name with a subscript: a logarithm to a base, a function with an order, a term of a sequence, or just a name.</summary>
    private Node Subscripted(Token name)
    {
        int from = ++position;
        Token[] written =
        [
            .. source.Tokens.Skip(Current.Text == "{" ? from + 1 : from).Take(Current.Text == "{" ? 20 : 1).TakeWhile(token => token.Text != "}"),
        ];
        string joined = name.Text + "_" + string.Concat(written.Select(token => token.Text));
        Node subscript = Operand();
        Node Whole() => new(NodeKind.Name, From(name.Start)) { Name = joined, NameLength = Previous.End - name.Start };

        bool isSimple = Array.TrueForAll(written, token => token.Kind is TokenKind.Name or TokenKind.Number);
        if (isSimple && (IsTaken(joined) || source.Part == Part.Assume))
        {
            return Whole();
        }

        if (name.Text == "log")
        {
            Node? exponent = Accept(TokenKind.Caret) ? Operand() : null;
            Node quotient = Make(
                NodeKind.Product,
                name.Start,
                Make(Builtins.Log, name.Start, Argument(name)),
                Make(NodeKind.Reciprocal, name.Start, Make(Builtins.Log, name.Start, subscript))
            );
            return exponent is null ? quotient : Make(NodeKind.Power, name.Start, quotient, exponent);
        }

        bool isApplied = Current.Kind == TokenKind.Open;
        return name.Text switch
        {
            _ when IsTaken(name.Text) => isSimple && !IsUnknown(name.Text) ? Whole() : Call(name, name.Text, subscript),
            "J" or "Y" or "I" or "K" when isApplied => Call(name, "bessel" + name.Text, subscript, Argument(name)),
            "Li" when isApplied => Call(name, "polylog", subscript, Argument(name)),
            "E" when isApplied => Call(name, "expint", subscript, Argument(name)),
            "W" when isApplied => Call(name, "lambertw", Argument(name), subscript),
            "H" when !isApplied => Current.Kind == TokenKind.Prime ? Call(name, "harmonic", subscript, Order()) : Call(name, "harmonic", subscript),
            _ => isSimple ? Whole() : Call(name, name.Text, subscript),
        };
    }

    /// <summary>The 2 of a superscript (2), which the lexer gives as primes.</summary>
    private Node Order() => new(NodeKind.Number, source.Span(Current)) { Value = Primes() };

    /// <summary>The call that a letter with these arguments means in print; null if it means what it is spelt.</summary>
    private Node? Lettered(Token name, int primes, Node[] arguments)
    {
        if (!source.IsLatex || IsTaken(name.Text))
        {
            return null;
        }

        return (name.Text, primes, arguments) switch
        {
            ("psi" or "ψ", _, [var x]) => Call(name, "polygamma", new Node(NodeKind.Number, source.Span(name)) { Value = primes }, x),
            ("zeta" or "ζ", 0, [{ Kind: NodeKind.Number, Value.IsInteger: true }, { Kind: NodeKind.Number, Value.IsInteger: true }, ..]) =>
                throw TwoReadings(From(name.Start), @"Hurwitz's function, or a multiple zeta value; write \operatorname{mzv} for the second"),
            ("Γ", 0, [_, _]) => Call(name, "uppergamma", arguments),
            ("gamma" or "γ", 0, [_, _]) => Call(name, "lowergamma", arguments),
            ("gamma", 0, [var factor]) => Make(NodeKind.Product, name.Start, Bare(name), factor),
            ("B", 0, [_, _]) => Call(name, "beta", arguments),
            ("W", 0, [_]) => Call(name, "lambertw", arguments),
            ("Ai" or "Bi", 0 or 1, [_]) => Call(name, "airy" + name.Text + (primes == 0 ? "" : "prime"), arguments),
            _ => null,
        };
    }
}
