using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

// The point and the conditions of a declaration with Variables.
internal sealed partial class DefinitionBinder
{
    private static Scope ScopeOf(BoundVariable[] variables) =>
        variables.Skip(1).Aggregate(Scope.Of(variables[0].Name, variables[0]), (outer, variable) => outer.Extend(variable));

    private Definition BindSeveral()
    {
        BoundVariable[] variables = [.. outline.Variables.Select(name => new BoundVariable(name))];
        scope = ScopeOf(variables);
        Formula? formula = outline.Formula is null ? null : binder.Bind(outline.Formula, scope);
        Statement[] statements =
        [
            .. outline.Statements.Select(outline.Source.Kind == DeclarationKind.Claim ? Claim : (Func<Comparison, Statement>)Equation),
        ];
        if (outline.Source.Kind == DeclarationKind.Equation && outline.Unknowns.Count == 0)
        {
            throw new RefusalException(
                ProblemId.UnknownName,
                "the equation has no unknown: use a name that is not among the Variables",
                outline.Text(Part.Text).Whole
            );
        }

        Formula[] centre = Centre();
        return new Definition(outline.Source, outline.Variable, new Point(centre[0], 1, IsOneSided: false))
        {
            Formula = formula,
            Statements = statements,
            Unknowns = outline.Unknowns,
            Variables = variables,
            Centre = centre,
            Near = outline.Near is null ? null : binder.Bind(outline.Near, scope),
            Boundary = [.. outline.Initial.Select(condition => Boundary(condition, variables))],
            Parameters = [.. arguments.SelectMany(argument => argument.Nodes()).OfType<Parameter>().Select(parameter => parameter.Name).Distinct()],
            Facts = [.. binder.OwnFacts(), .. binder.InheritedFacts],
        };
    }

    /// <summary>One constant for all variables, or one for each; 0 by default.</summary>
    private Formula[] Centre()
    {
        int count = outline.Variables.Count;
        Formula[] centre =
        [
            .. outline.Centre.Select(
                node => InfiniteSign(node) == 0 ? Constant(node, "At") : throw BadProperty("with Variables, At must be finite", node.Span)
            ),
        ];
        return centre.Length <= 1 || centre.Length == count
            ? [.. Enumerable.Range(0, count).Select(k => centre.Length == 0 ? new Number(0) : centre[k % centre.Length])]
            : throw BadProperty("At is one constant, or one for each of the Variables", outline.Text(Part.At).Whole);
    }

    private BoundaryCondition Boundary(Comparison condition, BoundVariable[] variables)
    {
        if (condition.Left is not { Kind: NodeKind.Apply } left || left.Children.Count != variables.Length)
        {
            const string Message = "a condition gives an unknown an argument for each variable, as in u(0, 0) = 1 or u(x, 0) = x";
            throw new RefusalException(ProblemId.Syntax, Message, condition.Left.Span);
        }

        if (!outline.IsUnknown(left.Name))
        {
            var problem = new Problem(ProblemId.UnknownName, $"'{left.Name}' is no unknown of the equation", left.NameSpan);
            throw new RefusalException(problem with { Suggestions = new(outline.Unknowns) });
        }

        Formula?[] point =
        [
            .. left.Children.Select((node, k) =>
                node is { Kind: NodeKind.Name, Primes: 0 } && node.Name == variables[k].Name ? null : Constant(node, "the point of a condition")
            ),
        ];
        BoundVariable[] constant = [.. variables.Where((_, k) => point[k] is not null)];
        if (constant.Length == 0 || (constant.Length > 1 && left.Primes > 0))
        {
            throw BadProperty(
                "a condition fixes some variables; a prime, as in u'(x, 0), is the derivative in the only one that it fixes",
                left.Span
            );
        }

        Formula value = binder.Bind(condition.Right, scope);
        return constant.FirstOrDefault(value.DependsOn) is { } held
            ? throw BadProperty($"this condition fixes '{held.Name}', so its value cannot depend on it", condition.Right.Span)
            : new(left.Name, left.Primes, point, value, condition.Span);
    }
}
