using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Gives a value to what has no formula: solutions of equations, inverses, integrals, sums and products.</summary>
internal sealed partial class SolverBuilder(EvaluatorContext context)
{
    /// <summary>A series in a root of its time starts with up to so many times the terms, which keeps the knots few.</summary>
    public const int LongestSeed = 3;

    private readonly Circuit circuit = context.Circuit;
    private readonly SolverStarts starts = new(context);
    private readonly List<SolverPlan> plans = [];
    private readonly List<Solver> solvers = [];

    public IReadOnlyList<SolverPlan> Plans => plans;

    /// <summary>The warning, if some solver starts from an expansion whose error is only estimated from its next terms.</summary>
    public Problem? EstimatedStart { get; private set; }

    public WideArithmetic Arithmetic => field ??= new(solvers);

    /// <summary>Why a differential equation has no Borel sum, if that was sought in vain.</summary>
    public string? Obstacle { get; private set; }

    private FormulaGraph Graph => context.Graph;

    /// <summary>A derivative, below its equation's order, of what a solver gives.</summary>
    public Gate Derivative(Gate solution, int order) =>
        solution.Operation == Operation.Solve && plans[solution.Step.Index].Kind == SolverKind.Trajectory
            ? ValueOf(solution.Step.Index, order)
            : circuit.Missing;

    /// <summary>The solution of residual = 0 that has the expansion of a definition.</summary>
    public Gate Equation(Definition definition, Formula residual)
    {
        try
        {
            residual = Graph.Normalize(residual);
            Unknown[] unknowns = [.. ExplicitSystem.UnknownsIn(residual)];
            int order = unknowns.Select(unknown => unknown.Order).DefaultIfEmpty().Max();
            bool isFunctional = unknowns.Any(unknown => unknown.Argument is not null);
            if (unknowns.Length == 0 || (isFunctional && order > 0))
            {
                return circuit.Missing;
            }

            string name = unknowns[0].Name;
            if (order > 0)
            {
                return Differential(definition, residual, name);
            }

            return isFunctional ? Functional(definition, residual, name) : Implicit(definition, residual, name);
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undecided)
        {
            return circuit.Missing;
        }
    }

    /// <summary>The sum or the product of a function of the variable, from a first index up to the variable.</summary>
    public Gate Sum(Definition definition, Formula summand, Gate first, bool isProduct)
    {
        // An expansion that ends is a closed form, unless it holds only past some case of the term.
        Gate term = new WideLowering(definition, context).Of(summand);
        TruncatedSeries? expansion = context.TryExpand(definition, 18, 8);
        if (expansion is { Ends: true } && !summand.Any(node => node.Has(Traits.Piecewise)))
        {
            return expansion.Whole();
        }

        // With logarithms, each power of the variable takes several terms.
        bool hasLogarithms = expansion?.Terms.Skip(4).Any(other => other.Powers.Keys.Any(atom => atom.Gate.Is(Builtins.Log))) == true;
        Formula recurrence = RemainderProver.Recurrence(Graph, summand, isProduct);
        if (!first.IsConstant || term.IsIncomplete)
        {
            return circuit.Missing;
        }

        int terms = hasLogarithms ? 30 : 16;
        var direct = new PartialSums(first.Value, isProduct, [_ => Wide.Unknown, context.Compile(term).Run]);
        Gate? proved = starts.Proved(definition, recurrence, [terms, 10], last => direct.Evaluate(0, [last]))?[0];
        Gate seed = proved ?? starts.Estimated(definition, terms) ?? circuit.Missing;
        SolverKind kind = isProduct ? SolverKind.Product : SolverKind.Sum;
        return Add(Plan(kind, first.Value, ("The expansion", seed), ("The term", term)) with
        {
            Landmarks = Landmarks(definition, summand, []),
            HasProvedSeed = proved is not null,
        }, definition);
    }

    private static SolverPlan Plan(SolverKind kind, Wide start, params (string Purpose, Gate Gate)[] functions) =>
        new(kind, Literal.Of(start), new(functions.Select(function => (function.Purpose, function.Gate.ToRoutine()))));

    private WideLowering InState(Definition definition) => new(definition, context) { Unknowns = unknown => circuit.Input(1 + unknown.Order) };

    /// <summary>The product of the signs of all that vanishes at a kink, a pole or a peak of a formula, along the expansion of its unknown.</summary>
    private Routine? Landmarks(Definition definition, Formula formula, Gate[] seeds)
    {
        var lowering = new WideLowering(definition, context)
        {
            Unknowns = unknown => unknown.Argument is null ? seeds[unknown.Order] : circuit.Missing,
        };
        Formula[] parts = [.. Graph.Normalize(formula).Nodes().Where(part => part is Call or Power or Reciprocal)];
        Formula[] known = [.. parts.Where(part => !ExplicitSystem.UnknownsIn(part).Any())];
        Gate[] signs =
        [
            .. known
                .Concat(parts.Where(part => part.Has(Traits.Piecewise)))
                .SelectMany(part => part.Singularities().Select(lowering.Of))
                .Concat(known.SelectMany(part => part.Operands).Select(argument => lowering.Derived(graph => graph.Derivative(argument))))
                .Where(gate => !gate.IsIncomplete && gate != circuit.Variable && gate.Closure().Contains(circuit.Variable))
                .Distinct()
                .Select(gate => gate.Then(Builtins.Sign)),
        ];
        return signs.Length == 0 ? null : signs.Aggregate((a, b) => a * b).ToRoutine();
    }

    /// <summary>Multiplies the poles of periodic functions away, since a solution can come closer to one than any precision shows.</summary>
    private Formula WithoutPeriodicPoles(Formula residual)
    {
        foreach (
            Call call in residual.Nodes().OfType<Call>().Where(call => call.Has(Traits.Periodic) && ExplicitSystem.UnknownsIn(call).Any()).ToArray()
        )
        {
            Formula slot = Graph.Unknown("quotient", 0),
                linear = Graph.Rewrite(residual, node => node == call ? slot : null),
                factor = Graph.Partial(linear, slot);
            if (call.Defined() is Product { Operands: [var above, Reciprocal below] } && !factor.Nodes().Contains(slot))
            {
                residual = Graph.Normalize((factor * above) + (Graph.Rewrite(linear, node => node == slot ? Graph.Zero : null) * below.Operand));
            }
        }

        return residual;
    }

    private Gate Implicit(Definition definition, Formula residual, string name)
    {
        // At infinity the terms may fall like logarithms, and then single out no root within the doubles for a large parameter.
        double? least = starts.SingleRootAbove(definition, residual);
        bool needsNoTerms = least is not null && definition.At.Value is null && context.ParameterNames.Count > 0;
        Gate? proved = needsNoTerms ? null : starts.Proved(definition, residual, StartProver.RootTerms)?[0];
        if ((proved ?? starts.Estimated(definition, 6)) is not { } seed)
        {
            return circuit.Missing;
        }

        WideLowering lowering = InState(definition);
        residual = WithoutPeriodicPoles(residual);

        // A factor that is 1 except on a box with a jump, where it takes the sign from the derivative.
        Gate continuity = residual
            .Nodes()
            .Where(node => node.Has(Traits.Jumps))
            .SelectMany(node => node.Singularities())
            .Aggregate(circuit.Number(1), (product, jump) => product * lowering.Of(jump).Then(Builtins.Sign).Then(Builtins.Abs));
        SolverPlan plan = Plan(
            SolverKind.ImplicitFunction,
            context.Place(definition.At),
            ("The expansion", seed),
            ("F(x, y), which is zero on the solution", lowering.Lower(residual)),
            ("Its derivative by y", continuity * lowering.Lower(Graph.Partial(residual, Graph.Unknown(name, 0)))),
            ("Its derivative by x", lowering.Lower(Graph.Partial(residual, Graph.X)))
        );
        if (proved is not null)
        {
            return Add(plan with { HasProvedSeed = true, SingleRootAbove = context.ParameterNames.Count > 0 ? least : null }, definition);
        }

        plan = IsOrdinary(plan) ? plan with { HasOrdinaryStart = true } : plan with { SingleRootAbove = least };
        return Add(plan.IsProved ? plan : plan with { Landmarks = Landmarks(definition, residual, [seed]) }, definition);
    }

    private Gate Differential(Definition definition, Formula residual, string name)
    {
        var system = new ExplicitSystem(Graph, [residual], [name], mayDifferentiate: true);
        int order = system.Order(name);

        // Knots cannot be laid for all values of parameters, so there an unstable solution is left to ball arithmetic.
        SummedKnots? summed = Summed(definition);
        if (summed is not null && LeavesToBalls(definition))
        {
            return circuit.Missing;
        }

        int terms = 18 * Math.Min(LongestSeed, summed?.Root ?? 1);
        Formula highest = system.Solved(name, order);
        if (starts.Estimated(definition, terms) is not { } first)
        {
            return circuit.Missing;
        }

        Gate Later(int k) => starts.Estimated(definition.Of(new Derivative(definition.AsFormula(), k)), terms) ?? circuit.Missing;
        TaylorSystem? taylor = AsSystem(definition, system, name);
        SolverPlan From(Gate[] seeds) =>
            Plan(
                SolverKind.Trajectory,
                context.Place(definition.At),
                [
                    .. seeds.Select((seed, k) => (k == 0 ? "The expansion" : "The derivative of the one before", seed)),
                    ("The highest derivative, from the equation", InState(definition).Lower(highest)),
                ]
            ) with
            { System = taylor };

        // Only an estimated start reads the highest derivative of its expansion.
        Wide origin = context.Place(definition.At);
        Gate unused = circuit.Constant(Wide.Unknown);
        SolverPlan plan;
        if (origin.IsFinite && From([first, .. Enumerable.Range(1, order - 1).Select(Later), unused]) is var plain && IsOrdinary(plain))
        {
            plan = plain with { HasOrdinaryStart = true };
        }
        else if (starts.Proved(definition, Graph.Unknown(name, order) - highest, [terms, 10, 6]) is { } proved)
        {
            plan = From([.. proved, unused]) with { HasProvedSeed = true };
        }
        else if (LeavesToBalls(definition))
        {
            return circuit.Missing;
        }
        else
        {
            Gate[] seeds = [first, .. Enumerable.Range(1, order).Select(Later)];
            plan = From(seeds) with { Landmarks = Landmarks(definition, highest, seeds) };
        }

        Gate solution = Add(plan, definition);
        if (!solution.IsIncomplete && plans[solution.Step.Index].System is null)
        {
            const string Message = "the right side has no formula for its derivatives, so the errors of the steps are estimated, not proved";
            context.Context.Warn(new Problem(ProblemId.Inaccurate, Message, SourceSpan.Whole(Part.Text)));
        }

        if (!solution.IsIncomplete && order == 1 && context.ParameterNames.Count == 0 && !ExplicitSystem.UnknownsIn(highest).Any())
        {
            AddFarEnds(solution, definition.Of(new Integral(highest)), origin);
        }

        return solution;
    }

    private bool LeavesToBalls(Definition definition) =>
        context.ParameterNames.Count > 0 && context.Attempt(16, part => new BallFunction(definition, part)) is not null;

    /// <summary>Whether the point is ordinary for some values of the parameters. This only picks the method, which each call checks.</summary>
    private bool IsOrdinary(SolverPlan plan) =>
        !plan.Functions.Any(function => function.Routine.Has(Operation.Missing))
        && Create(plan, [], []) is Continuation solver
        && new[] { 0.37, 2.71, -0.41 }.Any(first => solver.IsOrdinaryFor([.. context.ParameterNames.Select((_, i) => (Wide)(first * (i + 1)))]));

    /// <summary>Gives a primitive its expansions at the infinities that it is followed towards. No path of steps need reach them then.</summary>
    private void AddFarEnds(Gate solution, Definition primitive, Wide origin)
    {
        int index = solution.Step.Index;
        Gate? far = null;
        foreach (int side in ((int[])[1, -1]).Where(side => plans[index].Far is null && origin.ToDouble() != side * double.PositiveInfinity))
        {
            Gate? end = context.Remainders.FarEnd(primitive.Moved(new Point(null, side)), x => solvers[index].Evaluate(0, [x]));
            far = far is null || end is null ? far ?? end : circuit.Call(Builtins.IfPositive, circuit.Variable, far, end);
        }

        if (far is not null)
        {
            plans[index] = plans[index] with { Far = far.ToRoutine() };
            ((Continuation)solvers[index]).Far = context.Compile(far).Run;
        }
    }

    private TaylorSystem? AsSystem(Definition definition, ExplicitSystem equation, string name) =>
        context.Attempt(16, _ =>
        {
            var jets = new Circuit(context.Work, anyPrecision: true);
            var system = new RationalSystem(jets, Graph, equation) { SeriesLength = TaylorTape.LongestSeries };
            for (int k = 0; k < equation.Order(name); k++)
            {
                system.Component(Graph.Unknown(name, k));
            }

            Routine field = jets.ToRoutine(system.Close());
            Gate[] values = [.. system.Components.Concat(system.Constants).Select(InState(definition).Lower)];
            return values.Any(value => value.IsIncomplete) ? null : new TaylorSystem(circuit.ToRoutine(values), field);
        });

    private Gate Functional(Definition definition, Formula residual, string name)
    {
        Gate? proved = starts.Proved(definition, residual, [18, 10, 6])?[0];
        Formula own = Graph.Unknown(name, 0),
            factor = Graph.Partial(residual, own);
        if (factor == Graph.Zero || factor.Nodes().Contains(own) || (proved ?? starts.Estimated(definition, 18)) is not { } seed)
        {
            return circuit.Missing;
        }

        // The solvers that the equation itself calls come first, so that this one's number is known.
        _ = InState(definition).Lower(residual);
        int index = solvers.Count;
        var lowering = new WideLowering(definition, context);
        lowering.Unknowns = unknown => unknown.Argument is null ? circuit.Number(0) : ValueOf(index, 0).At(lowering.Lower(unknown.Argument));
        Gate value = -lowering.Lower(Graph.Rewrite(residual, node => node == own ? Graph.Zero : null)) / lowering.Lower(factor);

        // With several calls the work doubles at each level, or worse.
        int calls = ExplicitSystem.UnknownsIn(residual).Count(unknown => unknown.Argument is not null);
        SolverPlan plan = Plan(SolverKind.Recursion, context.Place(definition.At), ("The expansion", seed), ("The equation, solved for y(x)", value));
        plan = plan with { HasProvedSeed = proved is not null, Landmarks = proved is null ? Landmarks(definition, residual, [seed]) : null };
        return Add(plan with { MostLevels = calls == 1 ? 200 : 20 / calls }, definition);
    }

    private Gate ValueOf(int solver, int order) =>
        circuit.Solve(solver, order, [circuit.Variable, .. context.ParameterNames.Select(context.Parameter)]);

    /// <summary>Finds the paths of a solver, and gives its value.</summary>
    private Gate Add(SolverPlan plan, Definition definition)
    {
        // A sum can do without its expansion.
        if (plan.Functions.Skip(plan.IsSummed ? 1 : 0).Any(function => function.Routine.Has(Operation.Missing)))
        {
            return circuit.Missing;
        }

        if (!plan.IsProved && !plan.Functions[0].Routine.Has(Operation.Missing))
        {
            EstimatedStart ??= StartProver.Warning(definition);
        }

        Definition? differential = plan.Kind == SolverKind.Trajectory ? definition : null;
        int index = plans.FindIndex(known => known with { Leftwards = default, Rightwards = default, Far = null } == plan);
        if (index < 0)
        {
            (Wide start, Wide[] left, Wide[] right) = (plan.Start.ToWide(), [], []);
            if (context.ParameterNames.Count == 0 && Create(plan, [], []) is Continuation walker)
            {
                (left, EquatableArray<Literal> leftwards) = start.Hi < 0 && !start.IsFinite ? ([], default) : Knots(plan, walker, -1, differential);
                (right, EquatableArray<Literal> rightwards) = start.Hi > 0 && !start.IsFinite ? ([], default) : Knots(plan, walker, 1, differential);
                plan = plan with { Leftwards = leftwards, Rightwards = rightwards };
            }

            index = plans.Count;
            plans.Add(plan);
            solvers.Add(Create(plan, left, right));
        }

        return ValueOf(index, 0);
    }
}
