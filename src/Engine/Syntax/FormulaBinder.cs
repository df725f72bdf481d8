using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>The variables that can be named at a place in a formula.</summary>
/// <param name="Name">The name of the innermost one, on which operators act; null where only a constant may stand.</param>
/// <param name="Value">What stands for it: a bound variable, the argument of a sibling that is written out in place, or null for itself.</param>
/// <param name="Hidden">The names of variables further out that cannot be used here.</param>
/// <param name="Place">What is being read, for messages, if anything is hidden.</param>
internal sealed record Scope(string? Name, Formula? Value, string[] Hidden, string? Place)
{
    /// <summary>The scope around this one, if its variables can be used here.</summary>
    public Scope? Outer { get; init; }

    public BoundVariable? Bound => Value as BoundVariable;

    private IEnumerable<string> Visible => Name is null ? [] : (Outer?.Visible ?? []).Append(Name);

    public static Scope Of(string variable, Formula? value = null) => new(variable, value, [], null);

    /// <summary>The scope of a part that may hold one variable of its own, or none, and no other.</summary>
    public Scope Enter(BoundVariable? bound, string place) => new(bound?.Name, bound, [.. Hidden, .. Visible], place);

    /// <summary>The scope of a part that may hold one more variable.</summary>
    public Scope Extend(BoundVariable bound) => new(bound.Name, bound, Hidden, Place) { Outer = this };

    /// <summary>The innermost scope whose variable has this name.</summary>
    public Scope? Find(string name) => Name == name ? this : Outer?.Find(name);
}

/// <summary>Resolves the names in the trees of one declaration, given what stands for its parameters.</summary>
internal sealed partial class FormulaBinder(Outline outline, IReadOnlyList<Formula> arguments, Family family)
{
    private readonly Dictionary<string, Formula> parameters = outline
        .Parameters.Select((name, i) => (name, i))
        .ToDictionary(item => item.name, item => arguments[item.i]);

    private readonly List<Fact> facts = [];
    private readonly HashSet<Fact> seenFacts = [];

    /// <summary>The facts of the siblings met so far.</summary>
    public IReadOnlyList<Fact> InheritedFacts => facts;

    public Formula Bind(Node node, Scope scope)
    {
        family.Enter(node.Span);
        Formula formula = node.Kind switch
        {
            NodeKind.Number => new Number(node.Value) { Span = node.Span },
            NodeKind.Name => Name(node, scope),
            NodeKind.Apply => Apply(node, scope),
            NodeKind.Body => Body(node.Span, scope),
            _ when HasVariables && node.Operator == OperatorNames.Diff => throw NeedsVariable(node),
            _ => Combine(node, BindAll(node.Children, scope), scope),
        };
        family.Leave();
        return family.Nesting.Check(formula);
    }

    /// <summary>The declaration's own facts that still say something about parameters alone.</summary>
    public IEnumerable<Fact> OwnFacts()
    {
        Scope scope = Scope.Of(outline.Variable).Enter(null, "a fact in Assume");
        foreach (Comparison fact in outline.Facts)
        {
            if (!Mentioned(fact).Any(name => name == outline.Variable || parameters.ContainsKey(name)))
            {
                throw new RefusalException(ProblemId.BadProperty, "this fact names no parameter", fact.Span);
            }

            if (Mentioned(fact).Any(name => parameters.TryGetValue(name, out Formula? value) && !value.IsConstant()))
            {
                continue;
            }

            (Formula left, Formula right) = (Bind(fact.Left, scope), Bind(fact.Right, scope));
            Formula value = fact.Sign is TokenKind.Less or TokenKind.LessOrEqual
                ? Difference(right, left, fact.Span)
                : Difference(left, right, fact.Span);

            // A fact about the values that the declaration itself is given stays, to be checked.
            if (value.Nodes().OfType<Parameter>().Any() || family.HasValues)
            {
                yield return new Fact(
                    value,
                    fact.Sign switch
                    {
                        TokenKind.Less or TokenKind.Greater => FactKind.Positive,
                        TokenKind.NotEqual => FactKind.NotZero,
                        _ => FactKind.NotNegative,
                    }
                );
            }
        }

        static IEnumerable<string> Mentioned(Comparison fact) =>
            fact.Left.SelfAndDescendants().Concat(fact.Right.SelfAndDescendants()).Select(node => node.Name);
    }

    public static Formula Difference(Formula left, Formula right, SourceSpan span)
    {
        var negated = new Negation(right) { Span = right.Span };
        return right is Number { Value.IsZero: true } ? left
            : left is Number { Value.IsZero: true } ? negated
            : new Sum(left, negated) { Span = span };
    }

    private static Formula Combine(Node node, Formula[] operands, Scope scope) =>
        node.Kind switch
        {
            NodeKind.Sum => new Sum(operands) { Span = node.Span },
            NodeKind.Product => new Product(operands) { Span = node.Span },
            NodeKind.Negation => new Negation(operands[0]) { Span = node.Span },
            NodeKind.Reciprocal => new Reciprocal(operands[0]) { Span = node.Span },
            NodeKind.Power => new Power(operands[0], operands[1]) { Span = node.Span },
            _ when node.Operator == OperatorNames.Diff => Differentiated(operands[0], (Number)operands[1], node, scope),
            _ => new Call(node.Operator!, operands) { Span = node.Span },
        };

    private static RefusalException OutOfScope(Node node, string what, Scope scope) =>
        scope.Name is null
            ? new(node.Span.Part == Part.Text ? ProblemId.Syntax : ProblemId.BadProperty, $"{scope.Place} must be constant, but {what}", node.Span)
            : new(ProblemId.Undecided, $"{scope.Place} may depend on '{scope.Name}' alone, but {what}", node.Span);

    private Formula[] BindAll(IReadOnlyList<Node> nodes, Scope scope)
    {
        var formulas = new Formula[nodes.Count];
        for (int i = 0; i < formulas.Length; i++)
        {
            formulas[i] = Bind(nodes[i], scope);
        }

        return formulas;
    }

    /// <summary>The argument that a bare unknown or sibling is taken at.</summary>
    private Formula ImplicitArgument(Node node, Scope scope) =>
        scope.Find(outline.Variable) is { } home
            ? home.Value ?? new Variable { Span = node.Span }
            : throw OutOfScope(node, $"'{node.Name}' stands for {node.Name}({outline.Variable})", scope);

    private Formula Name(Node node, Scope scope)
    {
        string name = node.Name;
        Scope? home = scope.Find(name);
        if (home is null && (outline.IsUnknown(name) || (!scope.Hidden.Contains(name) && outline.SiblingOf(node) is not null)))
        {
            return Apply(node, scope);
        }

        Formula value;
        if (home is not null)
        {
            value = home.Value ?? new Variable { Span = node.Span };
        }
        else if (scope.Hidden.Contains(name))
        {
            throw OutOfScope(node, $"'{name}' is {(name == outline.Variable ? "the variable" : "an outer index")}", scope);
        }
        else if (parameters.TryGetValue(name, out Formula? argument))
        {
            value = ParameterValue(node, name, argument, scope);
        }
        else if (name == Builtins.ImaginaryUnit.Name && outline.Source.IsSymbolic)
        {
            value = new Call(Builtins.ImaginaryUnit) { Span = node.Span };
        }
        else
        {
            value = Builtin(node, FunctionTable.Find(name) ?? throw UnknownName(node, scope), scope);
        }

        return node.Primes == 0 ? value : throw MisplacedPrime(node);
    }

    private static Formula ParameterValue(Node node, string name, Formula argument, Scope scope)
    {
        if (scope.Place is not null && !argument.IsConstant())
        {
            throw new RefusalException(
                ProblemId.Undecided,
                $"{scope.Place} needs a constant for '{name}', but is given a function of the variable",
                node.Span
            );
        }

        return argument is Parameter parameter ? new Parameter(parameter.Name) { Span = node.Span } : argument;
    }

    private Formula Apply(Node node, Scope scope)
    {
        if (outline.IsUnknown(node.Name))
        {
            return Unknown(node, scope);
        }

        if (outline.SiblingOf(node) is { } sibling)
        {
            Outline used = family.OutlineOf(sibling, node.NameSpan);
            if (used.Variables.Count > 0)
            {
                return SiblingOfVariables(node, used, scope);
            }

            CheckArity(node, 0, used.Parameters.Count + 1);
            bool takesNamesake = HasVariables && node.Children.Count == 0;
            return Sibling(node, used, takesNamesake ? [Namesake(node, used.Variable, scope)] : BindAll(node.Children, scope), scope);
        }

        if (outline.IsLandau(node))
        {
            throw new RefusalException(ProblemId.Syntax, $"{node.Name}(...) stands only in a claim, as a term of the right side of '='", node.Span);
        }

        bool isLocal = scope.Find(node.Name) is not null || parameters.ContainsKey(node.Name);
        Function builtin = FunctionTable.Find(node) ?? throw (isLocal && node.Primes > 0 ? MisplacedPrime(node) : UnknownName(node, scope));

        if (isLocal && node.Children.Count == 1)
        {
            throw outline
                .Text(node.Span.Part)
                .TwoReadings(node.Span, $"a product, or the function; add '*', or write Math.{node.Name} for the function");
        }

        return node.Primes == 0 ? Builtin(node, builtin, scope) : throw MisplacedPrime(node);
    }

    private Unknown Unknown(Node node, Scope scope)
    {
        if (node.Span.Part != Part.Text)
        {
            throw new RefusalException(ProblemId.BadProperty, $"the unknown '{node.Name}' cannot stand here", node.NameSpan);
        }

        if (HasVariables)
        {
            return UnknownOfVariables(node);
        }

        if (node.Kind == NodeKind.Apply)
        {
            CheckArity(node, 1, 1);
            if (node.Children[0].SelfAndDescendants().Any(inner => inner.Kind == NodeKind.Name && outline.IsUnknown(inner.Name)))
            {
                throw outline.Text(Part.Text).TwoReadings(node.Span, $"a product, or a composition; add '*', or give the inner unknown its argument");
            }
        }

        Formula argument = node.Kind == NodeKind.Apply ? Bind(node.Children[0], scope) : ImplicitArgument(node, scope);
        return new Unknown(node.Name, node.Primes, argument is Variable ? null : argument) { Span = node.Span };
    }

    private Formula Sibling(Node node, Outline sibling, Formula[] given, Scope scope)
    {
        Definition general = family.DefinitionOf(sibling, DefinitionBinder.Symbols(sibling), node.NameSpan);
        if (general.Statements.Count > 1)
        {
            throw new RefusalException(ProblemId.Undecided, $"'{node.Name}' is a system of equations, so it names no single function", node.NameSpan);
        }

        bool isConstant = general.Formula is { } body && !body.DependsOnVariable();
        Formula argument =
            given.Length > 0 ? given[0]
            : isConstant ? new Number(0) { Span = node.Span }
            : ImplicitArgument(node, scope);
        Formula[] values = [.. given.Skip(1), .. sibling.Parameters.Skip(given.Length - 1).Select(name => ByName(node, name, scope))];
        if (node.Primes == 0)
        {
            return Use(node, sibling, general, argument, values);
        }

        RequireConstants(node, values);
        Formula function = Use(node, sibling, general, new Variable { Span = node.Span }, values);
        var derivative = new Derivative(function, node.Primes) { Span = node.Span };
        return argument is Variable ? derivative : new Composite(derivative, argument) { Span = node.Span };
    }

    private Formula ByName(Node node, string name, Scope scope) =>
        name != outline.Variable && parameters.TryGetValue(name, out Formula? value)
            ? ParameterValue(node, name, value, scope)
            : throw new RefusalException(ProblemId.UnknownName, $"'{node.Name}' needs an argument for its parameter '{name}'", node.NameSpan);

    private Formula Use(Node node, Outline sibling, Definition general, Formula argument, Formula[] values)
    {
        if (general.IsPointwise())
        {
            (Outline, string) key = (sibling, family.KeyOf([argument, .. values]));
            if (!family.Inlined.TryGetValue(key, out (Formula Formula, IReadOnlyList<Fact> Facts) inlined))
            {
                var binder = new FormulaBinder(sibling, values, family);
                Formula formula = binder.Bind(sibling.Formula!, Scope.Of(sibling.Variable, argument));
                Fact[] own = [.. binder.OwnFacts()];
                family.Inlined[key] = inlined = (formula, [.. own, .. binder.InheritedFacts]);
            }

            Inherit(inlined.Facts);
            return inlined.Formula;
        }

        RequireConstants(node, values);
        Definition target = family.DefinitionOf(sibling, values, node.NameSpan);
        Inherit(target.Facts);
        return new Reference(target, argument) { Span = node.Span };
    }

    private static void RequireConstants(Node node, Formula[] values)
    {
        if (values.FirstOrDefault(value => !value.IsConstant()) is { } varying)
        {
            throw new RefusalException(ProblemId.Undecided, $"the parameters of '{node.Name}' must be constant", varying.Span);
        }
    }

    private void Inherit(IEnumerable<Fact> inherited) => facts.AddRange(inherited.Where(seenFacts.Add));

    private static RefusalException MisplacedPrime(Node node) =>
        new(ProblemId.Syntax, $"'{node.Name}' is no unknown or method, so it takes no prime; write a derivative with diff", node.Span);

    private RefusalException UnknownName(Node node, Scope scope)
    {
        string name = node.Name;
        if (FunctionTable.IsInfinity(name))
        {
            return new RefusalException(
                ProblemId.UnknownName,
                $"'{name}' is no number: infinity stands alone, in At, in Domain or after '->'",
                node.NameSpan
            );
        }

        bool applied = node.Kind == NodeKind.Apply;
        IEnumerable<string> locals = applied || scope.Name is null ? [] : [scope.Name];
        string plain = FunctionTable.Unqualified(name);
        string[] nearest = Spelling.Nearest(
            plain,
            locals
                .Concat(applied ? [] : outline.Parameters)
                .Concat(outline.Unknowns)
                .Concat(family.Names.Where(other => other != outline.Source.Name || outline.Source.Kind == DeclarationKind.Claim))
                .Concat(FunctionTable.Names.Where(other => FunctionTable.Find(other)!.IsConstant != applied))
        );
        string message = applied ? $"unknown function '{name}'" : $"unknown name '{name}'";

        // A name that is near a function's may be its relative's, and then no fix may put that function in its place.
        string[] relatives = [.. nearest.Where(other => applied && FunctionTable.Find(other) is not null && Spelling.MayBeRelative(plain, other))];
        nearest = [.. nearest.Except(relatives)];
        if (applied && OtherSystems.Disagreement(plain) is { } readings)
        {
            (message, nearest) = ($"systems disagree on '{name}': {readings}; write the one that is meant", []);
        }
        else if (nearest.Length == 0 && relatives.Length > 0)
        {
            message += $"; the nearest in spelling, which may be another function, is '{string.Join("' or '", relatives)}'";
        }
        else if (!applied && HasVariables && (nearest.Length == 0 || name.Length == 1))
        {
            message += $": the variables are {string.Join(", ", outline.Variables)}, and a parameter belongs in Assume";
        }
        else if (!applied && RunTogether.Reading(name, outline.Parameters.Concat(outline.Unknowns), scope.Name ?? outline.Variable) is { } reading)
        {
            message += $"; did you mean {reading}?";
        }
        else if (!applied && (nearest.Length == 0 || name.Length == 1))
        {
            message += $": the variable is '{outline.Variable}', and a parameter belongs in the method's signature or in Assume";
        }
        else if (nearest.Length > 0)
        {
            message += $"; did you mean '{string.Join("' or '", nearest)}'?";
        }

        return new RefusalException(new Problem(ProblemId.UnknownName, message, node.NameSpan) { Suggestions = nearest, UnresolvedName = name });
    }
}
