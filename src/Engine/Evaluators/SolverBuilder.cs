using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Gives a value to what has no formula: solutions of equations, inverses, integrals, sums and products.</summary>
internal sealed class SolverBuilder(EvaluatorContext context)
{
    private const int MostKnots = 64;

    private readonly Circuit circuit = context.Circuit;

    private readonly List<SolverPlan> plans = [];
    private readonly List<Solver> solvers = [];

    public IReadOnlyList<SolverPlan> Plans => plans;

    public WideArithmetic Arithmetic => field ??= new(solvers);

    private FormulaGraph Graph => context.Graph;

    /// <summary>A derivative, below its equation's order, of what a solver gives.</summary>
    public Gate Derivative(Gate solution, int order) =>
        solution.Operation == Operation.Solve && plans[solution.Step.Index].Kind == SolverKind.Trajectory ? Call(solution.Step.Index, order) : circuit.Missing;

    /// <summary>The solution of residual = 0 that has the expansion of a definition.</summary>
    public Gate Equation(Definition definition, Formula residual)
    {
        try
        {
            residual = Graph.Normalize(residual);
            Unknown[] unknowns = [.. ExplicitSystem.UnknownsIn(residual)];
            int order = unknowns.Select(unknown => unknown.Order).DefaultIfEmpty().Max();
            bool isFunctional = unknowns.Any(unknown => unknown.Argument is not null);
            if (unknowns.Length == 0 || (isFunctional && order > 0) || context.Seed(definition, order == 0 && !isFunctional ? 6 : 18) is not { } seed)
            {
                return circuit.Missing;
            }

            string name = unknowns[0].Name;
            if (isFunctional)
            {
                return Functional(definition, seed, residual, name);
            }

            return order == 0 ? Implicit(definition, seed, residual, name) : Differential(definition, residual, name);
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undecided)
        {
            return circuit.Missing;
        }
    }

    public Gate Sum(Definition definition, Gate term, Gate first, bool isProduct)
    {
        // An expansion that ends is a closed form, unless it holds only past some case of the term.
        TruncatedSeries? expansion = context.TryExpand(definition, 18, 8);
        if (expansion is { Ends: true } && !term.ToRoutine().Has(Traits.Piecewise))
        {
            return expansion.Whole();
        }

        // With logarithms, each power of the variable takes several terms.
        bool hasLogarithms = expansion?.Terms.Skip(4).Any(other => other.Powers.Keys.Any(atom => atom.Gate.Is(Builtins.Log))) == true;
        Gate seed = context.Seed(definition, hasLogarithms ? 36 : 16) ?? circuit.Missing;
        return first.IsConstant
            ? Add(isProduct ? SolverKind.Product : SolverKind.Sum, first.Value, 1, [("The expansion", seed), ("The term", term)])
            : circuit.Missing;
    }

    private WideLowering InState(Definition definition) => new(definition, context) { Unknowns = unknown => circuit.Input(1 + unknown.Order) };

    private Gate Implicit(Definition definition, Gate seed, Formula residual, string name)
    {
        WideLowering lowering = InState(definition);
        return Add(
            SolverKind.ImplicitFunction,
            context.Place(definition.At),
            1,
            [
                ("The expansion", seed),
                ("F(x, y), which is zero on the solution", lowering.Lower(residual)),
                ("Its derivative by y", lowering.Lower(Graph.Partial(residual, Graph.Unknown(name, 0)))),
                ("Its derivative by x", lowering.Lower(Graph.Partial(residual, Graph.X))),
            ]
        );
    }

    private Gate Differential(Definition definition, Formula residual, string name)
    {
        var system = new ExplicitSystem(Graph, [residual], [name], mayDifferentiate: true);
        int order = system.Order(name);
        List<(string, Gate)> functions = [];
        for (int k = 0; k <= order; k++)
        {
            Definition derivative = k == 0 ? definition : definition.Of(new Derivative(definition.AsFormula(), k));
            functions.Add((k == 0 ? "The expansion" : "The derivative of the one before", context.Seed(derivative, 18) ?? circuit.Missing));
        }

        functions.Add(("The highest derivative, from the equation", InState(definition).Lower(system.Solved(name, order))));
        return Add(SolverKind.Trajectory, context.Place(definition.At), order, [.. functions]);
    }

    private Gate Functional(Definition definition, Gate seed, Formula residual, string name)
    {
        Formula own = Graph.Unknown(name, 0),
            factor = Graph.Partial(residual, own);
        if (factor == Graph.Zero || factor.Nodes().Contains(own))
        {
            return circuit.Missing;
        }

        // The solvers that the equation itself calls come first, so that this one's number is known.
        _ = InState(definition).Lower(residual);
        int index = solvers.Count;
        var lowering = new WideLowering(definition, context);
        lowering.Unknowns = unknown => unknown.Argument is null ? circuit.Number(0) : Call(index, 0).At(lowering.Lower(unknown.Argument));
        Gate value = -lowering.Lower(Graph.Rewrite(residual, node => node == own ? Graph.Zero : null)) / lowering.Lower(factor);

        // With several calls the work doubles at each level, or worse.
        int calls = ExplicitSystem.UnknownsIn(residual).Count(unknown => unknown.Argument is not null);
        return Add(SolverKind.Recursion, calls == 1 ? 200 : 20 / calls, 1, [("The expansion", seed), ("The equation, solved for y(x)", value)]);
    }

    private Gate Call(int solver, int order) => circuit.Solve(solver, order, [circuit.Variable, .. context.ParameterNames.Select(context.Parameter)]);

    private Gate Add(SolverKind kind, Wide start, int size, (string Purpose, Gate Gate)[] functions)
    {
        // A sum can do without its expansion.
        if (functions.Skip(kind is SolverKind.Sum or SolverKind.Product ? 1 : 0).Any(function => function.Gate.IsIncomplete))
        {
            return circuit.Missing;
        }

        CompiledRoutine[] code = [.. functions.Select(function => context.Compile(function.Gate))];
        WideFunction[] live = [.. code.Select(interpreter => (WideFunction)interpreter.Run)];
        Solver Create(Wide[] leftwards, Wide[] rightwards) =>
            kind switch
            {
                SolverKind.ImplicitFunction => new ImplicitFunction(start, live, leftwards, rightwards),
                SolverKind.Trajectory => new Trajectory(start, live, leftwards, rightwards),
                SolverKind.Recursion => new Recursion((int)start.ToDouble(), live),
                _ => new PartialSums(start, kind == SolverKind.Product, live),
            };

        Wide[] left = [],
            right = [];
        if (context.ParameterNames.Count == 0 && Create([], []) is Continuation walker)
        {
            left = start.Hi < 0 && !start.IsFinite ? [] : Path(walker, -double.MaxValue);
            right = start.Hi > 0 && !start.IsFinite ? [] : Path(walker, double.MaxValue);
        }

        var plan = new SolverPlan(kind, Literal.Of(start), new(functions.Select((function, i) => (function.Purpose, code[i].Routine))))
        {
            Leftwards = Thin(left, size + 1),
            Rightwards = Thin(right, size + 1),
        };
        if (!plans.Contains(plan))
        {
            plans.Add(plan);
            solvers.Add(Create(left, right));
        }

        return Call(plans.IndexOf(plan), 0);
    }

    private static Wide[] Path(Continuation walker, double target)
    {
        List<Wide> knots = [];
        Wide end = walker.Evaluate(0, [target], knots);
        if (knots.Count > 0 && !end.IsFinite)
        {
            long last = Ranks.Of(knots[^(walker.Size + 1)].ToDouble());
            if (Math.Abs(last) < Ranks.Of(double.MaxValue) - 3)
            {
                knots.Add(Ranks.At(last + (3 * Math.Sign(target))));
                knots.AddRange(Enumerable.Repeat(end, walker.Size));
            }
        }

        return [.. knots];
    }

    /// <summary>Evenly spaced knots, with the first and the last two.</summary>
    private static EquatableArray<Literal> Thin(Wide[] path, int width)
    {
        int count = path.Length / width,
            stride = (count / MostKnots) + 1;
        return new(path.Where((_, i) => i / width % stride == 0 || i / width >= count - 2).Select(Literal.Of));
    }
}
