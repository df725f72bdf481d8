using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

// The built-in functions: arities, indices, defaults, and those that bind a variable.
internal sealed partial class FormulaBinder
{
    private Formula Builtin(Node node, Function function, Scope scope)
    {
        IReadOnlyList<Node> given = node.Children;
        if (FunctionTable.OtherMeaning(node.Name) is { } meaning)
        {
            family.Warnings.Add(
                new(ProblemId.FalseFriend, $"'{node.Name}' is read as {function}, but {meaning}; write {function} if that is meant", node.NameSpan)
            );
        }

        if (function == Builtins.Log && given.Count == 2)
        {
            return Logarithm(node, scope);
        }

        if (function == Builtins.Mod && (node.HasSquareBrackets || node.Name is "np.mod" or "numpy.mod" or "sympy.Mod"))
        {
            throw outline
                .Text(node.Span.Part)
                .TwoReadings(node.Span, "there it has the sign of the divisor, here of the dividend; write a - b*floor(a/b) or mod(a, b)");
        }

        if (HasVariables && (function == OperatorNames.Diff || (function == OperatorNames.Integral && given.Count < 4)))
        {
            return Partial(node, isDerivative: function == OperatorNames.Diff, scope);
        }

        // Other systems name the variable: diff(f, x, 2), integrate(f, x).
        if (
            (function == OperatorNames.Diff || (function == OperatorNames.Integral && given.Count < 3))
            && given is [_, { Kind: NodeKind.Name, Primes: 0 } named, ..]
            && named.Name == scope.Name
        )
        {
            given = [given[0], .. given.Skip(2)];
        }

        int most = Builtins.All.Where(overload => overload.Name == function.Name).Append(function).Max(overload => overload.Arity.Most);
        CheckArity(node, function.Arity.Least, most, given.Count);
        return Operation(node, function, given, scope) ?? Application(node, function, scope);
    }

    private static Derivative Differentiated(Formula body, Number order, Node node, Scope scope) =>
        new(body, (int)order.Value.Numerator) { Variable = scope.Bound, Span = node.Span };

    /// <summary>An operator or a binding; null if the name is that of a function.</summary>
    private Formula? Operation(Node node, Function name, IReadOnlyList<Node> given, Scope scope)
    {
        if (name == OperatorNames.Diff)
        {
            Formula body = Bind(given[0], scope);
            return Differentiated(body, given.Count > 1 ? Index(given[1], scope, "the order of a derivative") : new Number(1), node, scope);
        }

        if (name == OperatorNames.Integral && given.Count < 4)
        {
            return given.Count > 1
                ? throw new RefusalException(
                    ProblemId.UnknownName,
                    $"'{node.Name}' takes 1 argument, or 4 as in integral(f, t, a, b), not {given.Count}",
                    node.Span
                )
                : Varying(node, name, scope, new Integral(Bind(given[0], scope)) { Variable = scope.Bound, Span = node.Span });
        }

        if (name == OperatorNames.Inverse)
        {
            return Varying(node, name, scope, new Inverse(Bind(given[0], scope)) { Variable = scope.Bound, Span = node.Span });
        }

        if (name == OperatorNames.Compose)
        {
            // A sibling that is written out has no operator, so its argument can be substituted at once.
            Formula Outer() => Bind(given[0], scope.Name is null ? Scope.Of(outline.Variable) : scope);
            return scope.Value is null or BoundVariable
                ? new Composite(Outer(), Bind(given[1], scope)) { Variable = scope.Bound, Span = node.Span }
                : Bind(given[0], scope with { Value = Bind(given[1], scope) });
        }

        if (name == OperatorNames.Root)
        {
            return Root(node, given, scope);
        }

        if (name == OperatorNames.Connection)
        {
            return Connection(node, scope);
        }

        return OperatorNames.NamesIndex(name, given.Count) ? OverIndex(node, name, given, scope) : null;
    }

    private static Formula Varying(Node node, Function name, Scope scope, Formula result) =>
        scope.Name is null ? throw OutOfScope(node, $"{name} gives a function of the variable", scope) : result;

    private RealRoot Root(Node node, IReadOnlyList<Node> given, Scope scope)
    {
        var indeterminate = new BoundVariable(Indeterminate(given[0], scope)) { Span = given[0].Span };
        Formula polynomial = Bind(given[0], scope.Enter(indeterminate, "the polynomial of a root"));
        if (given.Count == 3)
        {
            Rational End(Node end) =>
                Bind(end, scope).TryGetRational(out Rational value)
                    ? value
                    : throw new RefusalException(ProblemId.UnknownName, "the ends of the range of a root must be numbers", end.Span);
            return new RealRoot(indeterminate, polynomial, 1) { Span = node.Span, Bracket = (End(given[1]), End(given[2])) };
        }

        int position = (int)Index(given[1], scope, "the number of a root").Value.Numerator;
        return new RealRoot(indeterminate, polynomial, position) { Span = node.Span };
    }

    /// <summary>A sum, a product, a definite integral or a coefficient: its second argument names its variable.</summary>
    private Formula OverIndex(Node node, Function name, IReadOnlyList<Node> given, Scope scope)
    {
        string role = name == OperatorNames.Integral || name == OperatorNames.Coefficient ? "variable" : "index";
        BoundVariable index = given[1] is { Kind: NodeKind.Name, Primes: 0 }
            ? new(given[1].Name) { Span = given[1].Span }
            : throw new RefusalException(ProblemId.UnknownName, $"the second argument of {name} is the name of its {role}", given[1].Span);
        if (name == OperatorNames.Coefficient)
        {
            return new TaylorCoefficient(index, Bind(given[0], scope.Extend(index)), Bind(given[2], scope)) { Span = node.Span };
        }

        if (given.Count == 4)
        {
            Formula End(Node end) =>
                DefinitionBinder.InfiniteSign(end) is not 0 and var sign ? new Infinity(sign) { Span = end.Span } : Bind(end, scope);
            (Formula body, Formula lower, Formula upper) = (Bind(given[0], scope.Extend(index)), End(given[2]), End(given[3]));
            return name == OperatorNames.Integral
                ? new DefiniteIntegral(index, body, lower, upper) { Span = node.Span }
                : new Accumulation(name == OperatorNames.Product, index, body, lower, upper) { Span = node.Span, HasBothEnds = true };
        }

        bool isConstant = name == OperatorNames.SumConstant;
        Formula term = Bind(given[0], isConstant ? scope.Enter(index, $"the term of a {name}") : scope.Extend(index));
        Formula first = given.Count > 2 ? Bind(given[2], scope.Enter(null, $"the start of a {name}")) : new Number(1) { Span = node.Span };
        Formula last = scope.Value ?? new Variable { Span = node.Span };
        return isConstant
            ? new ConstantOfSum(index, term, first) { Span = node.Span }
            : Varying(node, name, scope, new Accumulation(name == OperatorNames.Product, index, term, first, last) { Span = node.Span });
    }

    private Call Connection(Node node, Scope scope)
    {
        Node method = node.Children[0];
        if (method.Kind != NodeKind.Name || outline.SiblingOf(method) is not { } sibling)
        {
            throw new RefusalException(ProblemId.UnknownName, "the first argument of connection is the name of another method", method.Span);
        }

        Outline used = family.OutlineOf(sibling, method.Span);
        Definition target = family.DefinitionOf(used, DefinitionBinder.Symbols(used), method.Span);
        if (!target.HasFarValues())
        {
            throw new RefusalException(ProblemId.UnknownName, $"'{method.Name}' is no equation at infinity with Initial", method.Span);
        }

        var reference = new Reference(target, new Number(0) { Span = method.Span }) { Span = method.Span };
        return new(OperatorNames.Connection, reference, Index(node.Children[1], scope, "the number of a constant")) { Span = node.Span };
    }

    private Formula Application(Node node, Function function, Scope scope)
    {
        Formula[] given = BindAll(node.Children, scope);
        Rational?[] values = Array.ConvertAll(given, argument => argument.TryGetRational(out Rational value) ? value : (Rational?)null);
        function = function.Takes(values) ? function
            : Builtins.Overload(function.Name, values)
                ?? (
                    given.Length <= function.Arity.Most
                        ? function
                        : Builtins.All.First(other => other.Name == function.Name && other.Arity.Most == given.Length)
                );
        Formula Argument(Node argument, int position) =>
            function.Indices is { } indices && indices.Includes(position, given.Length)
                ? Index(argument, given[position], indices.Description, indices.Least)
                : given[position];

        var call = new Call(function, [.. node.Children.Select(Argument)]) { Span = node.Span };
        return call.Operands switch
        {
            _ when function.Has(Traits.Shorthand) => call.Defined()!,
            [var x, var k] when function == Builtins.LowerLambertW => node.HasSquareBrackets ? Branch(node, k, x) : Branch(node, x, k),
            [var x] when function == Builtins.Harmonic => new Call(function, x, new Number(1) { Span = node.Span }) { Span = node.Span },
            [Number { Value.IsZero: true }, var x] when function == Builtins.Polygamma => new Call(Builtins.Digamma, x) { Span = node.Span },
            [Number { Value.IsOne: true }, ..] when function == Builtins.Mzv => throw new RefusalException(
                ProblemId.Undefined,
                "this mzv diverges: its first index must be above 1",
                node.Span
            ),
            _ => call,
        };
    }

    /// <summary>Lambert's function on a numbered branch.</summary>
    private static Call Branch(Node node, Formula x, Formula branch) =>
        !branch.TryGetRational(out Rational k) || (k != 0 && k != -1)
            ? throw new RefusalException(ProblemId.Undefined, "lambertw is real only on the branches 0 and -1", branch.Span)
            : new Call(k.IsZero ? Builtins.LambertW : Builtins.LowerLambertW, k.IsZero ? [x] : [x, new Number(k) { Span = branch.Span }])
            {
                Span = node.Span,
            };

    /// <summary>A logarithm to a base. Systems disagree on the order, so only a spelling that tells the system is read.</summary>
    private Product Logarithm(Node node, Scope scope)
    {
        if (!node.HasSquareBrackets && !node.Name.Contains('.'))
        {
            throw node.DecimalComma is { } number
                ? outline.Text(number.Part).DecimalComma(number)
                : new RefusalException(
                    ProblemId.UnknownName,
                    $"'{node.Name}' takes 1 argument, not 2; write log(x)/log(b) for the base b",
                    node.Span
                );
        }

        Formula[] logs = [.. BindAll(node.Children, scope).Select(operand => new Call(Builtins.Log, operand) { Span = node.Span })];
        int @base = node.HasSquareBrackets ? 0 : 1;
        return new Product(logs[1 - @base], new Reciprocal(logs[@base]) { Span = node.Span }) { Span = node.Span };
    }

    /// <summary>The polynomial's own name, or failing that the variable's, as in <c>root(x^2 - 2, 1)</c>.</summary>
    private string Indeterminate(Node polynomial, Scope scope) =>
        outline.FreeNames(polynomial).FirstOrDefault(name => scope.Find(name) is null && !scope.Hidden.Contains(name)) ?? polynomial
            .SelfAndDescendants()
            .Select(node => node.Name)
            .FirstOrDefault(name => scope.Find(name) is not null || scope.Hidden.Contains(name))
        ?? throw new RefusalException(
            ProblemId.UnknownName,
            "root needs a polynomial in a name of its own, such as root(c^2 - 2, 1)",
            polynomial.Span
        );

    private Number Index(Node node, Scope scope, string what) => Index(node, Bind(node, scope), what, least: 1);

    private static Number Index(Node node, Formula bound, string what, int least)
    {
        if (!bound.TryGetRational(out Rational value) || !value.IsInteger || value < least)
        {
            throw new RefusalException(ProblemId.UnknownName, $"{what} must be {(least == 0 ? "0 or " : string.Empty)}a positive integer", node.Span);
        }

        return value > SyntaxLimits.Index
            ? throw new RefusalException(ProblemId.Limit, $"{what} must be at most 10,000", node.Span)
            : new Number(value) { Span = node.Span };
    }

    private void CheckArity(Node node, int least, int most, int? given = null)
    {
        int count = given ?? node.Children.Count;
        if (count >= least && count <= most)
        {
            return;
        }

        if (count > most && node.DecimalComma is { } number)
        {
            throw outline.Text(number.Part).DecimalComma(number);
        }

        string range = (least, most) switch
        {
            _ when least == most => $"{most}",
            (_, Function.Any) => $"at least {least}",
            (0, _) => $"at most {most}",
            _ => $"{least} {(most == least + 1 ? "or" : "to")} {most}",
        };
        string noun = (most == Function.Any ? least : most) == 1 ? "argument" : "arguments";
        string found = node.Kind == NodeKind.Name ? "in parentheses" : $"not {count}";
        throw new RefusalException(ProblemId.UnknownName, $"'{node.Name}' takes {range} {noun}, {found}", node.Span);
    }
}
