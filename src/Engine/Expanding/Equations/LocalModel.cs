using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Counts the solutions of a non-linear differential or functional equation near an approximation. Where the equation is analytic,
/// its Taylor polynomial in the unknown, with Taylor's formula for each shift, has the same Newton polygon.
/// </summary>
internal sealed class LocalModel(Interpreter interpreter, FormulaEquation equation, Location home)
{
    /// <summary>The highest degree of a model, and so the most solutions that meet in one approximation.</summary>
    private const int HighestDegree = 7;

    private const int MostRefinements = 6;

    private const long Allowance = 2_000_000;

    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);
    private readonly QuasiLinear solver = new(interpreter.Tower);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>
    /// Whether the equation is analytic and quasi-linear on all that an approximation admits, so that it has one distinguished
    /// solution there at most.
    /// </summary>
    public bool IsQuasiLinear(Approximation near) =>
        Tower.Attempt(Allowance, () => near.Edge(Field) is var edge && IsAnalytic(near.Start, edge) && solver.IsStable(equation, near.Start, edge));

    /// <summary>The distinguished solutions that an approximation admits; without one, those that balance two terms.</summary>
    public SolutionSet Solutions(Approximation? near)
    {
        var solutions = new SolutionSet(Field);
        if (!Tower.AttemptOrAsk(Work.DefaultLimit / 4, () => Explore(near?.Start ?? Element.Zero, near, solutions, 0)))
        {
            solutions.Leave("the equation is not quasi-linear on all that Near admits");
        }

        return solutions;
    }

    /// <summary>Whether a change moves no argument of a function by as much as its distance to a singularity, nor by a constant.</summary>
    private bool IsAnalytic(Element y, Element change)
    {
        Element Move(Formula part) => equation.Value(part, y + change) - equation.Value(part, y);
        Formula[] nodes = [.. equation.Formula.Nodes().Where(FormulaEquation.HasUnknown)];
        IEnumerable<Formula> exponents = nodes.SelectMany(node =>
            node switch
            {
                Call call when !call.Singularities().Any() || call.Has(Traits.Periodic) || call.Has(Traits.Hypertranscendental) => call.Operands,
                Power power when power.Exponent.DependsOnVariable() => [power.Exponent * Builtins.Log.Of(power.Base)],
                _ => [],
            }
        );
        bool KeepsClear(Formula guard) => Field.Zeros.Dominant(equation.Value(guard, y)) is var (_, size) && Tower.IsBelow(Move(guard), size);
        return nodes.SelectMany(node => node.Singularities()).All(KeepsClear) && exponents.All(part => Tower.Growth(Move(part)) < 0);
    }

    private bool Explore(Element y, Approximation? near, SolutionSet solutions, int depth)
    {
        solutions.With(equation.IsDefinedAt(y) && Field.IsZero(equation.Residual(y)) ? [y] : []);
        if (depth == MostRefinements || Model(y, near?.Edge(Field)) is not { } model)
        {
            return false;
        }

        bool isComplete = true;
        foreach ((Element start, PowerProduct monomial, int multiplicity) in new DifferentialNewtonPolygon(Tower).StartingTerms(model, near?.Bound))
        {
            if (multiplicity == 1 && solver.Refine(equation, y + start, monomial) is { } solution)
            {
                solutions.Add(solution);
            }
            else
            {
                isComplete &= Explore(y + start, new Approximation(y + start, monomial, Tower.Span), solutions, depth + 1);
            }
        }

        // With an exponential among the coefficients a solution may change so fast that Taylor's formula for a shift fails.
        return isComplete
            && !(equation.HasShifts && Dependencies.Closure(model.Terms.Select(term => term.Coefficient)).Any(atom => atom is Scale { Depth: < 0 }));
    }

    /// <summary>A polynomial in the change of y that agrees with the equation up to a given change; null if there is none.</summary>
    private DifferentialPolynomial? Model(Element y, Element? edge)
    {
        Formula f = graph.Normalize(equation.Formula);
        Unknown[] unknowns = [.. f.Nodes().OfType<Unknown>()];
        var change = new Indeterminate(Field);
        Dictionary<Formula, Element?> jets = unknowns.ToDictionary(unknown => (Formula)unknown, unknown => Jet(unknown, change, unknowns.Length - 1));
        if (jets.ContainsValue(null))
        {
            return null;
        }

        var frame = new Frame(equation.Variable);
        if (
            DifferentialPolynomial.Read(interpreter, f, frame, node => node is Unknown, node => equation.Value(node, y) + jets[node]!) is { } rational
        )
        {
            return DifferentialPolynomial.Numerator(rational, change);
        }

        if (edge is null || !IsAnalytic(y, edge))
        {
            return null;
        }

        // The terms of one degree: a derivative of f, the product of the changes over its factorials, and the orders of differentiation.
        List<(Formula Derivative, Element Weight, int[] Path)> terms = [(f, 1, [])];
        Element sum = equation.Residual(y),
            truth = equation.Residual(y + edge);
        for (int degree = 1; degree <= HighestDegree; degree++)
        {
            terms =
            [
                .. from term in terms
                from i in Enumerable.Range(0, unknowns.Length)
                where i >= term.Path.LastOrDefault()
                let derivative = graph.Partial(term.Derivative, unknowns[i])
                where derivative != graph.Zero
                select (derivative, term.Weight * jets[unknowns[i]]! / (1 + term.Path.Count(earlier => earlier == i)), (int[])[.. term.Path, i]),
            ];
            sum += ElementSum.Of(terms.Select(term => equation.Value(term.Derivative, y) * term.Weight));
            var model = new DifferentialPolynomial(sum, change);
            if (Field.Zeros.Dominant(truth) is var (_, size) && Tower.IsBelow(truth - model.Residual(edge), size))
            {
                return model;
            }
        }

        return null;
    }

    /// <summary>
    /// An unknown as a differential operator; null unless its argument is a constant step away. n values differ by derivatives below
    /// the order n.
    /// </summary>
    private Element? Jet(Unknown unknown, Indeterminate change, int order)
    {
        Element x = home.From(Field.X);
        if (unknown.Operands.Any(FormulaEquation.HasUnknown))
        {
            return null;
        }

        Element step = (unknown.Argument is null ? equation.Variable : interpreter.Evaluate(unknown.Argument, new Frame(equation.Variable))) - x;
        if (!step.IsSyntacticZero && (step.Level is not null || home.Point is not null))
        {
            return null;
        }

        Element term = Enumerable.Range(0, unknown.Order).Aggregate((Element)change, (value, _) => Tower.Differentiate(value, x)),
            sum = term;
        for (int k = 1; k <= order; k++)
        {
            sum += term = step * Tower.Differentiate(term, x) / k;
        }

        return sum;
    }
}
