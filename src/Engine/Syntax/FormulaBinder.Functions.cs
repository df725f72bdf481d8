using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

// The built-in functions: arities, indices, defaults, and those that bind a variable.
internal sealed partial class FormulaBinder
{
    private Formula Builtin(Node node, Builtin builtin, Scope scope)
    {
        IReadOnlyList<Node> given = node.Children;
        if (builtin.Function == Function.Log && given.Count == 2)
        {
            return Logarithm(node, scope);
        }

        if (builtin.Name == "mod" && (node.HasSquareBrackets || node.Name is "np.mod" or "numpy.mod" or "sympy.Mod"))
        {
            throw outline
                .Text(node.Span.Part)
                .TwoReadings(node.Span, "there it has the sign of the divisor, here of the dividend; write a - b*floor(a/b) or mod(a, b)");
        }

        // Other systems name the variable: diff(f, x, 2), integrate(f, x).
        if (
            builtin.Function is Function.Diff or Function.Integral
            && given is [_, { Kind: NodeKind.Name, Primes: 0 } named, ..]
            && named.Name == scope.Name
        )
        {
            given = [given[0], .. given.Skip(2)];
        }

        CheckArity(node, builtin.Least, builtin.Most, given.Count);
        if (builtin.Function is not { } function)
        {
            return Derived(builtin.Name, BindAll(given, scope), node.Span);
        }

        if (function == Function.Compose && scope.Value is not null)
        {
            // Substituting at once keeps the caller's variable out of the binder's reach.
            return Bind(given[0], scope with { Value = Bind(given[1], scope) });
        }

        var one = new Number(1) { Span = node.Span };
        Formula[] operands = function switch
        {
            Function.Diff => [Bind(given[0], scope), given.Count > 1 ? Index(given[1], scope, "the order of a derivative") : one],
            Function.Polygamma => [Index(given[0], scope, "the order of polygamma", least: 0), Bind(given[1], scope)],
            Function.Stieltjes => [Index(given[0], scope, "the index of a Stieltjes constant", least: 0)],
            Function.Harmonic => [Bind(given[0], scope), .. given.Count > 1 ? Indices(given.Skip(1)) : [one]],
            Function.Polylog => [.. Indices(given.Take(given.Count - 1)), Bind(given[^1], scope)],
            Function.Mzv => Indices(given),
            Function.Root =>
            [
                Bind(given[0], scope.Enter(Indeterminate(given[0], scope), "the polynomial of a root")),
                Index(given[1], scope, "the number of a root"),
            ],
            Function.Sum or Function.Product or Function.SumConstant =>
            [
                Summand(node, builtin, scope),
                given.Count > 2 ? Bind(given[2], scope.Enter(null, $"the start of a {builtin.Name}")) : one,
            ],
            Function.Compose => [Bind(given[0], scope.Name is null ? Scope.Of(outline.Variable) : scope), Bind(given[1], scope)],
            _ => BindAll(given, scope),
        };
        return (function, operands) switch
        {
            (Function.Mzv, [Number { Value.IsOne: true }, ..]) => throw new RefusalException(
                ProblemId.Undefined,
                "this mzv diverges: its first index must be above 1",
                node.Span
            ),
            (Function.Polygamma, [Number { Value.IsZero: true }, Formula x]) => new Call(Function.Digamma, x) { Span = node.Span },
            (Function.Sum or Function.Product or Function.Integral or Function.Inverse, _) when scope.Name is null => throw OutOfScope(
                node,
                $"{builtin.Name} gives a function of the variable",
                scope
            ),
            _ => new Call(function, operands) { Span = node.Span },
        };

        Formula[] Indices(IEnumerable<Node> indices) => [.. indices.Select(index => Index(index, scope, $"an index of {builtin.Name}"))];
    }

    private static Formula Derived(string name, Formula[] operands, SourceSpan span)
    {
        return name switch
        {
            "Math.Tau" => new Product(Integer(2), Of(Function.Pi)) { Span = span },
            "pow" => Raise(operands[0], operands[1]),
            "exp2" => Raise(Integer(2), operands[0]),
            "exp10" => Raise(Integer(10), operands[0]),
            "hypot" => Of(Function.Sqrt, new Sum(Raise(operands[0], Integer(2)), Raise(operands[1], Integer(2))) { Span = span }),
            "trigamma" => Of(Function.Polygamma, Integer(1), operands[0]),
            "sech" => Invert(Of(Function.Cosh, operands)),
            "csch" => Invert(Of(Function.Sinh, operands)),
            "asec" => Of(Function.Acos, Invert(operands[0])),
            "acsc" => Of(Function.Asin, Invert(operands[0])),
            "asech" => Of(Function.Acosh, Invert(operands[0])),
            "acsch" => Of(Function.Asinh, Invert(operands[0])),
            "acoth" => Of(Function.Atanh, Invert(operands[0])),
            _ => throw new InvalidOperationException($"The function table lists {name} without a meaning."),
        };

        Formula Integer(int value) => new Number(value) { Span = span };
        Formula Of(Function function, params Formula[] arguments) => new Call(function, arguments) { Span = span };
        Formula Raise(Formula a, Formula b) => new Power(a, b) { Span = span };
        Formula Invert(Formula a) => new Reciprocal(a) { Span = span };
    }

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

        Formula[] logs = [.. BindAll(node.Children, scope).Select(operand => new Call(Function.Log, operand) { Span = node.Span })];
        int @base = node.HasSquareBrackets ? 0 : 1;
        return new Product(logs[1 - @base], new Reciprocal(logs[@base]) { Span = node.Span }) { Span = node.Span };
    }

    private Formula Summand(Node node, Builtin builtin, Scope scope) =>
        node.Children[1] is { Kind: NodeKind.Name, Primes: 0 } index
            ? Bind(node.Children[0], scope.Enter(index.Name, $"the term of a {builtin.Name}"))
            : throw new RefusalException(
                ProblemId.UnknownName,
                $"the second argument of {builtin.Name} is the name of its index",
                node.Children[1].Span
            );

    /// <summary>The polynomial's own name, or failing that the variable's, as in <c>root(x^2 - 2, 1)</c>.</summary>
    private string Indeterminate(Node polynomial, Scope scope) =>
        outline.FreeNames(polynomial).FirstOrDefault(name => name != scope.Name && !scope.Hidden.Contains(name))
        ?? polynomial.SelfAndDescendants().Select(node => node.Name).FirstOrDefault(name => name == scope.Name || scope.Hidden.Contains(name))
        ?? throw new RefusalException(
            ProblemId.UnknownName,
            "root needs a polynomial in a name of its own, such as root(c^2 - 2, 1)",
            polynomial.Span
        );

    private Number Index(Node node, Scope scope, string what, int least = 1)
    {
        if (!Bind(node, scope).TryGetRational(out Rational value) || !value.IsInteger || value < least)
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

        string range =
            least == most ? $"{most}"
            : most == FunctionTable.Any ? $"at least {least}"
            : least == 0 ? $"at most {most}"
            : $"{least} or {most}";
        string noun = (most == FunctionTable.Any ? least : most) == 1 ? "argument" : "arguments";
        string found = node.Kind == NodeKind.Name ? "in parentheses" : $"not {count}";
        throw new RefusalException(ProblemId.UnknownName, $"'{node.Name}' takes {range} {noun}, {found}", node.Span);
    }
}
