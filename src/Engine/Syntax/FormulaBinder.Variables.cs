using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

// What reads differently in a declaration with Variables.
internal sealed partial class FormulaBinder
{
    private bool HasVariables => outline.Variables.Count > 0;

    private static RefusalException NeedsVariable(Node node) =>
        new(
            ProblemId.Syntax,
            "with Variables, a derivative or an integral names its variable, as in diff(u, x), diff(u, x, 2) or diff(u, x, y)",
            node.Span
        );

    /// <summary><c>diff(f, x, y)</c>, where an order may follow each variable, or <c>integral(f, x)</c>.</summary>
    private Formula Partial(Node node, bool isDerivative, Scope scope)
    {
        CheckArity(node, 1, Function.Any);
        Formula result = Bind(node.Children[0], scope);
        BoundVariable? VariableAt(int i) =>
            node.Children.ElementAtOrDefault(i) is { Kind: NodeKind.Name, Primes: 0 } name ? scope.Find(name.Name)?.Bound : null;
        int position = 1;
        do
        {
            BoundVariable variable = VariableAt(position++) ?? throw NeedsVariable(node);
            bool hasOrder = isDerivative && position < node.Children.Count && VariableAt(position) is null;
            int order = hasOrder ? (int)Index(node.Children[position++], scope, "the order of a derivative").Value.Numerator : 1;
            result = isDerivative
                ? new Derivative(result, order) { Variable = variable, Span = node.Span }
                : new Integral(result) { Variable = variable, Span = node.Span };
        } while (position < node.Children.Count);
        return result;
    }

    /// <summary><c>u</c>, or <c>u(x, y)</c> with just the variables.</summary>
    private Unknown UnknownOfVariables(Node node)
    {
        if (node.Primes > 0)
        {
            throw NeedsVariable(node);
        }

        bool isPlain = node.Children.All(child => child is { Kind: NodeKind.Name, Primes: 0 })
            && node.Children.Select(child => child.Name).SequenceEqual(outline.Variables);
        return node.Kind == NodeKind.Name || isPlain
            ? new Unknown(node.Name, 0, null) { Span = node.Span }
            : throw new RefusalException(ProblemId.Undecided, $"the unknown can stand only at {string.Join(", ", outline.Variables)}", node.Span);
    }

    /// <summary>
    /// A sibling with <c>Variables</c>. Without arguments it takes the variables of the same names, and its parameters always go by name.
    /// </summary>
    private MultiReference SiblingOfVariables(Node node, Outline sibling, Scope scope)
    {
        if (!HasVariables)
        {
            throw new RefusalException(
                ProblemId.Undecided,
                $"'{node.Name}' has Variables, so only a declaration with Variables can use it",
                node.NameSpan
            );
        }

        if (node.Primes > 0)
        {
            throw NeedsVariable(node);
        }

        if (node.Children.Count > 0)
        {
            CheckArity(node, sibling.Variables.Count, sibling.Variables.Count);
        }

        Formula[] arguments = node.Children.Count > 0
            ? BindAll(node.Children, scope)
            : [.. sibling.Variables.Select(name => Namesake(node, name, scope))];
        Definition target = family.DefinitionOf(sibling, [.. sibling.Parameters.Select(name => ByName(node, name, scope))], node.NameSpan);
        Inherit(target.Facts);
        return new MultiReference(target, arguments) { Span = node.Span };
    }

    private static Formula Namesake(Node node, string variable, Scope scope) =>
        scope.Find(variable)?.Value
        ?? throw new RefusalException(ProblemId.UnknownName, $"'{node.Name}' needs an argument for its variable '{variable}'", node.NameSpan);
}
