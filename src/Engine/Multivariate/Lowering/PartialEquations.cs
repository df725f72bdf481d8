using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>
/// Partial differential equations in Riquier's orthonomic form: each is solved for a derivative that ranks above all on its right
/// side, and the initial values give just the coefficients that this leaves free. If the mixed derivatives agree, which the zero test
/// decides, there is exactly one formal solution. That covers Cauchy and Kovalevskaya's, Goursat's and Pfaff's problems.
/// </summary>
internal sealed class PartialEquations(MultiLowering lowering)
{
    private readonly Dictionary<(Definition, EquatableArray<MultiValue>), MultiValue> solutions = [];

    private MultiRing Ring => lowering.Ring;

    /// <summary>Another declaration in several variables, at arguments.</summary>
    public MultiFraction Refer(MultiReference reference, MultiValue[] arguments)
    {
        Definition target = reference.Target;
        bool isOwn = arguments.SequenceEqual(lowering.Outermost.Values);
        var scope = new MultiScope(target.Variables, arguments) { IsOwn = isOwn };
        bool usesPoint = target.Formula?.Any(node => node is Integral) != false;
        if (usesPoint && !lowering.CentreOf(target).Zip(arguments, (a, value) => a - lowering.AtPoint(value)).All(SeriesField.IsZero))
        {
            throw new RefusalException(
                ProblemId.Undefined,
                $"the arguments of {target.Source.Name} must start at the point of its declaration",
                reference.Span
            );
        }

        return target.Formula is { } formula ? lowering.Lower(formula, scope) : Solve(target, scope);
    }

    /// <summary>The unknown that a declaration stands for, at the values of the scope.</summary>
    public MultiValue Solve(Definition definition, MultiScope scope)
    {
        if (!solutions.TryGetValue((definition, scope.Values), out MultiValue? value))
        {
            Dictionary<string, SolutionNode> unknowns = definition.Unknowns.ToDictionary(name => name, name => Ring.Declare(name, scope.Values));
            scope = scope with { Unknowns = unknown => unknowns[unknown.Name], Known = [] };
            if (!definition.Formulas().Any(formula => formula.Any(node => node is Derivative derivative && derivative.Any(part => part is Unknown))))
            {
                new ImplicitSeries(lowering, definition, scope, unknowns).Define();
            }
            else if (scope.IsOwn)
            {
                Define(definition, scope, unknowns);
            }
            else
            {
                Substitute(definition, scope, unknowns);
            }

            solutions[(definition, scope.Values)] = value = unknowns[definition.Unknowns[EquationLowering.Principal(definition)]];
        }

        return value;
    }

    /// <summary>A whole argument of an equation's attribute, which may be that of a sibling.</summary>
    public static SourceSpan Whole(Definition definition, Part part = Part.Text) =>
        SourceSpan.Whole(part) with { Owner = definition.Statements[0].Left.Span.Owner };

    private static RefusalException Refuse(ProblemId id, string message, Definition definition, Part part = Part.Text) =>
        new(id, message, Whole(definition, part));

    /// <summary>The unknown and the order, if a formula is a derivative of an unknown.</summary>
    private static (string Name, Powers Order)? JetOf(Formula formula, MultiScope scope) =>
        formula switch
        {
            Unknown unknown => (unknown.Name, default),
            Derivative { Variable: { } variable } derivative when JetOf(derivative.Body, scope) is var (name, order) => (
                name,
                order + Powers.Unit(scope.IndexOf(variable), derivative.Order)
            ),
            _ => null,
        };

    /// <summary>The degree of a formula in some of its nodes: 0, 1, or 2 for anything else.</summary>
    private static int Degree(Formula formula, ICollection<Formula> nodes) =>
        formula switch
        {
            _ when nodes.Contains(formula) => 1,
            _ when !formula.Any(nodes.Contains) => 0,
            Sum or Negation => formula.Operands.Max(operand => Degree(operand, nodes)),
            Product => Math.Min(2, formula.Operands.Sum(operand => Degree(operand, nodes))),
            _ => 2,
        };

    /// <summary>1 for each variable that a condition fixes.</summary>
    private static Powers Fixed(BoundaryCondition condition) => new(condition.Point.Select(coordinate => coordinate is null ? 0 : 1));

    /// <summary>
    /// The derivative that an equation is solved for: the highest in the variables that the initial values fix, and the first of those.
    /// </summary>
    private static (string Name, Powers Order, Formula[] Nodes) Leader(Formula residual, Definition definition, MultiScope scope)
    {
        bool IsFixed(string name, Powers order) =>
            order.Support.All(k => definition.Boundary.Any(condition => condition.Unknown == name && condition.Point[k] is not null));
        IGrouping<(string Name, Powers Order), Formula> leader =
            residual
                .Nodes()
                .Where(node => JetOf(node, scope) is var (name, order) && !order.IsZero && IsFixed(name, order))
                .GroupBy(node => JetOf(node, scope)!.Value)
                .OrderByDescending(group => group.Key.Order.Degree)
                .FirstOrDefault()
            ?? throw Refuse(
                definition.Boundary.Count == 0 ? ProblemId.SeveralSolutions : ProblemId.Undecided,
                "each equation needs a derivative of an unknown in the variables that Initial fixes, as diff(u, y) has in u(x, 0) = x",
                definition
            );
        return Degree(residual, [.. leader]) == 1
            ? (leader.Key.Name, leader.Key.Order, [.. leader])
            : throw new RefusalException(ProblemId.Undecided, "the equation must be linear in this derivative", leader.First().Span);
    }

    /// <summary>What the leader of an equation equals.</summary>
    private MultiValue RightSide(Formula residual, Formula[] leader, MultiScope scope)
    {
        MultiFraction With(Element value) =>
            lowering.Lower(residual, scope with { Known = leader.ToDictionary(node => node, _ => (MultiFraction)(MultiValue)value), IsTrial = true });
        MultiFraction rest = With(Element.Zero);
        MultiFraction minusFactor = lowering.Fractions.Add(rest, lowering.Fractions.Multiply((MultiValue)(Element)(-1), With(Element.One)));
        SourceSpan span = leader[0].Span;
        return MultiLowering.Deciding(span, "whether the equation can be solved for this derivative", () =>
            SeriesField.IsZero(lowering.AtPoint(minusFactor.Above))
                ? throw new RefusalException(
                    ProblemId.Undecided,
                    "the equation is singular: the factor of this derivative vanishes at the point",
                    span
                )
                : lowering.Series(lowering.Fractions.Divide(rest, minusFactor, span), span)
        );
    }

    private void Define(Definition definition, MultiScope scope, Dictionary<string, SolutionNode> unknowns)
    {
        if (definition.Near is not null)
        {
            throw Refuse(ProblemId.BadProperty, "Near picks no solution of a partial differential equation; use Initial", definition, Part.Near);
        }

        foreach (BoundaryCondition condition in definition.Boundary)
        {
            RequireCentre(condition, definition);
            Powers order = Powers.Unit(Fixed(condition).Support.First(), condition.Order);
            unknowns[condition.Unknown].Laws.Add(new(order, Fixed(condition), lowering.Series(condition.Value, scope)));
            unknowns[condition.Unknown].IsPending = true;
        }

        foreach (Statement statement in definition.Statements)
        {
            Formula residual = statement.Left - statement.Right;
            (string name, Powers order, Formula[] nodes) = Leader(residual, definition, scope);
            unknowns[name].Laws.Add(new(order, default, RightSide(residual, nodes, scope)));
        }

        Array.ForEach([.. unknowns.Values], node => RequireDetermined(node, definition));
        if (!Rankings.Exists([.. definition.Unknowns.Select(name => unknowns[name])], Ring))
        {
            throw Refuse(
                ProblemId.Undecided,
                "the equations determine no series: no order of the derivatives puts each left side above its right side",
                definition
            );
        }

        Array.ForEach([.. unknowns.Values], node => node.IsPending = false);
        Array.ForEach([.. unknowns.Values], node => RequireCompatible(node, definition));
    }

    public void RequireCentre(BoundaryCondition condition, Definition definition)
    {
        if (
            !condition.Point.Zip(lowering.CentreOf(definition), (a, b) => a is null ? Element.Zero : lowering.Constant(a) - b).All(SeriesField.IsZero)
        )
        {
            throw new RefusalException(ProblemId.BadProperty, "the conditions must be given at At", condition.Span);
        }
    }

    /// <summary>Each coefficient must follow from the equations or from the initial values, and none from both.</summary>
    private void RequireDetermined(SolutionNode node, Definition definition)
    {
        // Past the highest order in a variable, no law tells one index from the next.
        foreach (Powers index in node.Laws.Select(law => law.Order).Aggregate(default(Powers), Powers.Max).Divisors().SelectMany(Beyond))
        {
            Ring.Work.Spend(10 * node.Laws.Count);
            int kinds = node.Laws.Where(law => law.Covers(index)).Select(law => law.Fixed.IsZero).Distinct().Count();
            string term = MultiText.Monomial(index, definition);
            if (kinds == 0)
            {
                throw Refuse(ProblemId.SeveralSolutions, $"the coefficient of {term} in {node.Name} is free; give more in Initial", definition);
            }

            if (kinds == 2)
            {
                throw Refuse(
                    ProblemId.BadProperty,
                    $"the equations already determine the coefficient of {term} in {node.Name}",
                    definition,
                    Part.Initial
                );
            }
        }

        IEnumerable<Powers> Beyond(Powers index) => Ring.AllFixed.Divisors().Select(step => index + step);
    }

    /// <summary>Where two laws cover the same coefficients, they must agree.</summary>
    private void RequireCompatible(SolutionNode node, Definition definition)
    {
        foreach ((Law a, Law b) in node.Laws.SelectMany((a, i) => node.Laws.Take(i).Select(b => (a, b))))
        {
            Powers common = Powers.Max(a.Order, b.Order);
            if (!a.Covers(common) || !b.Covers(common))
            {
                continue;
            }

            MultiValue difference = Ring.Derivative(a.Value, common - a.Order) - Ring.Derivative(b.Value, common - b.Order);
            IEnumerable<int> free = Ring.Variables.Where(k => a.Fixed[k] + b.Fixed[k] == 0);
            if (
                !MultiLowering.Deciding(Whole(definition), "whether the equations are compatible", () => lowering.Zeros.IsZeroAlong(difference, free))
            )
            {
                throw a.Fixed.IsZero
                    ? Refuse(
                        ProblemId.NoSolution,
                        $"the equations have no solution with these initial values: the mixed derivatives of {node.Name} differ",
                        definition
                    )
                    : Refuse(ProblemId.NoSolution, $"the initial values of {node.Name} differ where they meet", definition, Part.Initial);
            }
        }
    }

    /// <summary>A solution at other arguments follows the chain rule, if each of its first derivatives is given by an equation.</summary>
    private void Substitute(Definition definition, MultiScope scope, Dictionary<string, SolutionNode> unknowns)
    {
        // In its own variables, the system is checked like any other.
        var own = new MultiLowering(definition, lowering.Context);
        own.Equations.Solve(definition, own.Outermost);

        Formula[] residuals = [.. definition.Statements.Select(statement => statement.Left - statement.Right)];
        (string Name, Powers Order, Formula[] Nodes)[] leaders = Array.ConvertAll(residuals, residual => Leader(residual, definition, scope));
        foreach (BoundaryCondition condition in definition.Boundary)
        {
            MultiValue value = lowering.Series(condition.Value, scope);
            unknowns[condition.Unknown].Laws.Add(new(default, Ring.AllFixed, lowering.AtPoint(value)));
        }

        foreach (string name in definition.Unknowns)
        {
            MultiFunctions.Chain(Ring, unknowns[name], scope.Values, (rate, position) =>
                Array.FindIndex(leaders, leader => leader.Name == name && leader.Order == Powers.Unit(position)) is var i and >= 0
                    ? Ring.Multiply(rate, RightSide(residuals[i], leaders[i].Nodes, scope))
                    : throw Refuse(
                        ProblemId.Undecided,
                        "only a solution whose equations give each first derivative can be taken at other arguments",
                        definition
                    )
            );
        }
    }
}
