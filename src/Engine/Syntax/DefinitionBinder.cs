using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>Turns an outline into a definition, given what stands for its parameters.</summary>
internal sealed partial class DefinitionBinder(Outline outline, IReadOnlyList<Formula> arguments, Family family)
{
    private readonly FormulaBinder binder = new(outline, arguments, family);
    private Scope scope = Scope.Of(outline.Variable);

    /// <summary>The arguments that leave each parameter as it is.</summary>
    public static Formula[] Symbols(Outline outline) => [.. outline.Parameters.Select(name => new Parameter(name))];

    public Definition Bind()
    {
        if (outline.Variables.Count > 0)
        {
            return BindSeveral();
        }

        Formula? formula = outline.Formula is null ? null : binder.Bind(outline.Formula, scope);
        Statement[] statements =
        [
            .. outline.Statements.Select(outline.Source.Kind == DeclarationKind.Claim ? Claim : (Func<Comparison, Statement>)Equation),
        ];
        CheckUnknowns();
        Point at = outline.At is null ? Point.Infinity : At(outline.At);
        Formula? near = outline.Near is null ? null : binder.Bind(outline.Near, scope);
        List<InitialCondition> initial = Initial(at);
        Interval? domain = outline.Domain is null ? null : Domain(outline.Domain);
        Fact[] facts = [.. binder.OwnFacts()];
        var definition = new Definition(outline.Source, outline.Variable, at)
        {
            Formula = formula,
            Statements = statements,
            Unknowns = outline.Unknowns,
            Parameters = [.. arguments.SelectMany(argument => argument.Nodes()).OfType<Parameter>().Select(parameter => parameter.Name).Distinct()],
            Facts = [.. facts, .. binder.InheritedFacts],
            Integers = Integers(at),
            Near = near,
            Initial = initial,
            Domain = domain,
        };
        if (!arguments.Select(argument => (argument as Parameter)?.Name).SequenceEqual(outline.Parameters))
        {
            definition.SetArguments(arguments);
        }

        return definition;
    }

    /// <summary>1 for infinity, -1 for its negative, else 0.</summary>
    public static int InfiniteSign(Node node) =>
        node switch
        {
            { Kind: NodeKind.Name, Primes: 0 } when FunctionTable.IsInfinity(node.Name) => 1,
            { Kind: NodeKind.Name, Primes: 0 } when FunctionTable.Unqualified(node.Name) == "NegativeInfinity" => -1,
            { Kind: NodeKind.Negation } => -InfiniteSign(node.Children[0]),
            _ => 0,
        };

    private static RefusalException BadProperty(string message, SourceSpan span) => new(ProblemId.BadProperty, message, span);

    private static bool PlainlyDiffer(Formula a, Formula b) => a.TryGetRational(out Rational p) && b.TryGetRational(out Rational q) && p != q;

    /// <summary>The names in <c>integer(...)</c>, as they are called where the parameters have other arguments.</summary>
    private List<string> Integers(Point at)
    {
        List<string> names = [];
        foreach (Token name in outline.Integers)
        {
            SourceSpan span = outline.Text(Part.Assume).Span(name);
            int position = outline.Parameters.ToList().IndexOf(name.Text);
            if (position >= 0)
            {
                names.AddRange(arguments[position] is Parameter parameter ? [parameter.Name] : []);
            }
            else if (name.Text != outline.Variable)
            {
                throw BadProperty(
                    $"'{name.Text}' is neither the variable nor a parameter; a fact such as {name.Text} > 0 makes it a parameter",
                    span
                );
            }
            else
            {
                names.Add(at.Value is null ? name.Text : throw BadProperty("an integer variable can tend only to inf or -inf", span));
            }
        }

        return names;
    }

    private Formula Constant(Node node, string place) => binder.Bind(node, scope.Enter(null, place));

    private Statement Equation(Comparison equation) => new(binder.Bind(equation.Left, scope), Relation.Equal, binder.Bind(equation.Right, scope));

    private Statement Claim(Comparison claim)
    {
        Formula left = binder.Bind(claim.Left, scope);
        if (claim.Sign == TokenKind.Arrow)
        {
            int sign = InfiniteSign(claim.Right);
            return sign == 0
                ? new Statement(left, Relation.TendsTo, Constant(claim.Right, "a limit"))
                : new Statement(left, sign > 0 ? Relation.TendsToInfinity : Relation.TendsToMinusInfinity, new Number(0) { Span = claim.Right.Span });
        }

        IReadOnlyList<Node> terms = claim.Right.Kind == NodeKind.Sum ? claim.Right.Children : [claim.Right];
        if (claim.Sign == TokenKind.Equal && terms.FirstOrDefault(term => outline.IsLandau(Unsigned(term))) is { } order)
        {
            Node landau = Unsigned(order);
            if (landau.Children.Count != 1)
            {
                throw new RefusalException(ProblemId.UnknownName, $"'{landau.Name}' takes 1 argument", landau.Span);
            }

            Formula[] rest = [.. terms.Where(term => term != order).Select(term => binder.Bind(term, scope))];
            if (rest.Length > 0)
            {
                left = FormulaBinder.Difference(left, rest.Length == 1 ? rest[0] : new Sum(rest) { Span = claim.Right.Span }, claim.Span);
            }

            return new Statement(left, landau.Name == "O" ? Relation.BigO : Relation.LittleO, binder.Bind(landau.Children[0], scope));
        }

        Relation relation = claim.Sign switch
        {
            TokenKind.Tilde => Relation.Equivalent,
            TokenKind.Less => Relation.Less,
            TokenKind.Greater => Relation.Greater,
            _ => Relation.Equal,
        };
        return new Statement(left, relation, binder.Bind(claim.Right, scope));

        static Node Unsigned(Node term) => term.Kind == NodeKind.Negation ? term.Children[0] : term;
    }

    private void CheckUnknowns()
    {
        (int unknowns, int equations) = (outline.Unknowns.Count, outline.Statements.Count);
        if (outline.Source.Kind != DeclarationKind.Equation || unknowns == equations)
        {
            return;
        }

        string message =
            unknowns == 0
                ? "the equation has no unknown: call it y"
                : FormattableString.Invariant(
                    $"there must be as many equations as unknowns, but there are {equations} for {string.Join(", ", outline.Unknowns)}"
                );
        throw new RefusalException(ProblemId.UnknownName, message, outline.Text(Part.Text).Whole);
    }

    private Point At(PointSyntax point)
    {
        int sign = InfiniteSign(point.Value);
        if (sign == 0)
        {
            return new Point(Constant(point.Value, "At"), point.Side == 0 ? 1 : point.Side, point.Side != 0);
        }

        return point.Side == 0 ? new Point(null, sign) : throw BadProperty("infinity has no sides: write inf or -inf", outline.Text(Part.At).Whole);
    }

    private List<InitialCondition> Initial(Point at)
    {
        var conditions = new List<InitialCondition>();
        var seen = new HashSet<(string, int, string?)>();
        foreach (Comparison condition in outline.Initial)
        {
            if (condition.Left is not { Kind: NodeKind.Apply, Children: [Node place] } left)
            {
                throw new RefusalException(
                    ProblemId.Syntax,
                    "a condition gives an unknown's value at a point, as in y(0) = 1 or y'(0) = 0",
                    condition.Left.Span
                );
            }

            if (!outline.IsUnknown(left.Name))
            {
                var problem = new Problem(ProblemId.UnknownName, $"'{left.Name}' is no unknown of the equation", left.NameSpan);
                throw new RefusalException(problem with { Suggestions = new(outline.Unknowns) });
            }

            if (InfiniteSign(place) != 0)
            {
                throw BadProperty("Initial gives values at finite points; at infinity, pick a solution with Near", condition.Span);
            }

            Formula point = Constant(place, "the point of a condition");
            if (at.Value is not null && PlainlyDiffer(point, at.Value))
            {
                throw BadProperty($"the conditions must be given at At, which is {FormulaPrinter.Print(at.Value, outline.Variable)}", place.Span);
            }

            if (!seen.Add((left.Name, left.Primes, at.Value is null ? FormulaPrinter.Print(point, outline.Variable) : null)))
            {
                throw BadProperty("this value is given twice", left.Span);
            }

            conditions.Add(new InitialCondition(left.Name, left.Primes, point, Constant(condition.Right, "an initial value"), condition.Span));
        }

        return conditions;
    }

    private Interval Domain(IntervalSyntax interval)
    {
        (int lowerSign, int upperSign) = (InfiniteSign(interval.Lower), InfiniteSign(interval.Upper));
        Formula? lower = lowerSign == 0 ? Constant(interval.Lower, "an end of Domain") : null;
        Formula? upper = upperSign == 0 ? Constant(interval.Upper, "an end of Domain") : null;
        bool reversed =
            lower is not null && upper is not null && lower.TryGetRational(out Rational a) && upper.TryGetRational(out Rational b) && a >= b;
        return reversed || lowerSign > 0 || upperSign < 0
            ? throw BadProperty("the lower end of Domain must lie below the upper end", outline.Text(Part.Domain).Whole)
            : new Interval(lower, interval.IncludesLower && lower is not null, upper, interval.IncludesUpper && upper is not null);
    }
}
