using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Evaluators.Tables;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>The ways to the value of a function of several arguments, in the order in which they are tried. Each bounds its own error.</summary>
/// <param name="Formula">The formula as written, for double-double.</param>
internal sealed record SeveralPlan(Routine Formula) : EvaluatorPlan
{
    /// <summary>The formula with the cheap rewrites, in pairs of doubles; null if a solver makes that pointless.</summary>
    public PairProgram? Quick { get; init; }

    /// <summary>The same for a result that underflows; null if the formula has no such way.</summary>
    public PairProgram? Underflowing { get; init; }

    /// <summary>The same with all rewrites and sharper kernels; null if that is no different.</summary>
    public PairProgram? QuickRewritten { get; init; }

    /// <summary>The tables of those three.</summary>
    public EquatableArray<KernelTable> Tables { get; init; }

    /// <summary>The formula with all rewrites, for double-double; null if there are none.</summary>
    public Routine? Rewritten { get; init; }

    /// <summary>The limit at the infinity of the expansion; not real at the other one.</summary>
    public Routine? Limit { get; init; }

    public EquatableArray<RemovableLimit> Removable { get; init; }

    /// <summary>What vanishes where cases of the formula meet; null if it has none.</summary>
    public Routine? Kinks { get; init; }

    /// <summary>The names of the arguments that are integers.</summary>
    public EquatableArray<string> Integers { get; init; }

    public PrecisePlan? LastResort { get; init; }

    /// <summary>The formula with all rewrites, for balls; null if there are none, or if it is not elementary.</summary>
    public PrecisePlan? RewrittenInBalls { get; init; }
}

/// <summary>Plans evaluators with run-time parameters. No range can be fixed at build time, so only single functions are fitted.</summary>
internal static class SeveralPlanner
{
    /// <summary>Up to this exponent, a power is quicker by products than by a logarithm, and it takes a negative base.</summary>
    private const int LargestProductPower = 64;

    public static SeveralPlan Plan(Definition definition, EvaluatorContext context)
    {
        PrecisePlan? lastResort = context.Attempt(16, part => PrecisePlanner.Plan(definition.InAnyPrecision(), part));
        SeveralPlan plan = Formulas(definition, context) with
        {
            Limit = LimitAtInfinity(definition, context),
            LastResort = lastResort,
            Integers = new(definition.Integers.Union(definition.Source.IntegerParameters)),
        };
        if (!definition.Source.IsInEditor && !plan.Formula.Has(Operation.Solve))
        {
            plan = plan with { Removable = new(RemovableSingularities.Find(definition, context, plan)), Kinks = Kinks(definition, context) };
        }

        List<string> remarks =
        [
            !plan.Formula.Has(Operation.Solve)
                ? "Each call proves its own accuracy by a running error bound: in pairs of doubles, and if that fails in double-double."
                : "The solution is followed from its expansion in double-double, with a running error bound.",
            lastResort is null
                ? "Where no bound reaches 4 ulps times the condition number, the result is NaN."
                : "Where that fails too, ball arithmetic gives the value; it is slow and allocates.",
        ];
        remarks.AddRange(plan.Tables.Select(table =>
            FormattableString.Invariant($"The values of {table.Text} come from {table.Pieces.Sum(piece => Math.Max(1, piece.Inner.Count))} ")
                + "fitted pieces, whose errors are proved at build time, and elsewhere from its kernel."));
        remarks.AddRange(RemarksOnLimits(definition, plan));
        if ((lastResort is null || plan.Formula.Has(Operation.Solve)) && Shortfall(definition, context, lastResort is not null) is { } warning)
        {
            context.Context.Warn(warning);
            remarks.Add($"Warning: {warning.Message}.");
        }

        return plan with { Remarks = new(remarks) };
    }

    /// <summary>What the documentation says of the points at which a formula is 0/0, if it can have any.</summary>
    public static IEnumerable<string> RemarksOnLimits(Definition definition, SeveralPlan plan)
    {
        // One singular part needs a factor or an exponent to be indeterminate.
        Formula formula = definition.AsFormula();
        Formula[] singular = [.. formula.Nodes().Where(node => node.Singularities().Any())];
        bool IsInProduct(Formula part) => formula.Any(node => node is Product or Power && node.Any(inner => inner == part));
        if (plan.LastResort is not null && (singular.Length > 1 || Array.Exists(singular, IsInProduct)))
        {
            string places = string.Join("; ", plan.Removable.Select(limit => limit.Place));
            places = places.Length == 0 ? "" : $" Expansions serve where {places}.";
            yield return $"Where the formula is 0/0, the result is its limit, or NaN if there is none.{places} "
                + "A limit that no identity or expansion proves is only sampled, along curves from all sides.";
        }
    }

    /// <summary>The formula as written and, if no solver is in it, as rewritten. A function of one variable falls back on these too.</summary>
    public static SeveralPlan Formulas(Definition definition, EvaluatorContext context)
    {
        Gate formula = context.Function(definition);
        var plan = new SeveralPlan(formula.ToRoutine());
        if (formula.IsIncomplete || plan.Formula.Has(Operation.Solve))
        {
            return plan;
        }

        Formula? rewritten = null;
        Gate Rewritten(bool isThorough) =>
            new WideLowering(definition, context).Derived(graph =>
                rewritten = new Rewriter(graph, context.Work, isThorough).Rewrite(graph.Normalize(definition.AsFormula()))
            );
        Gate quick = Rewritten(isThorough: false) is { IsIncomplete: false } cheap ? cheap : formula,
            thorough = Rewritten(isThorough: true);
        bool isRewritten = thorough != formula && !thorough.IsIncomplete;

        // A function of one variable has a table as a whole, and an editor needs none.
        bool hasTables = context.ParameterNames.Count > 0 && !definition.Source.IsInEditor;
        List<KernelTable> tables = hasTables ? KernelTable.Plan(quick, definition, context) : [];
        PairProgram? InPairs(Gate gate, PairWay way) => PairPlanner.Plan(gate.Rewrite(ByProducts), definition.Source.IsCorrectlyRounded, tables, way);
        PairProgram? first = InPairs(quick, PairWay.Quick),
            second = InPairs(isRewritten ? thorough : quick, PairWay.Sharp);
        return plan with
        {
            Quick = first,
            Underflowing = InPairs(quick, PairWay.Underflow),
            QuickRewritten = second == first ? null : second,
            Tables = new(tables),
            Rewritten = isRewritten ? thorough.ToRoutine() : null,
            RewrittenInBalls = isRewritten && plan.Formula.IsElementary ? InBalls(rewritten!, definition, context) : null,
        };
    }

    private static Routine? Kinks(Definition definition, EvaluatorContext context)
    {
        Formula[] parts = [.. context.PartsOf(definition.AsFormula())];
        Formula[] kinks = [.. parts.Where(part => part.Has(Traits.Piecewise)).SelectMany(part => part.Singularities())];
        return kinks.Length == 0 || !parts.Any(part => !part.Has(Traits.Piecewise) && part.Singularities().Any())
            ? null
            : kinks.Select(context.Lower).Distinct().Aggregate((a, b) => a * b).ToRoutine();
    }

    private static PrecisePlan? InBalls(Formula formula, Definition definition, EvaluatorContext context) =>
        context.Attempt(16, part =>
        {
            var lowering = new BallLowering(definition, part);
            int entry = lowering.Value(formula, definition.At);
            return new PrecisePlan(lowering.Program, entry, definition.Source.Parameters, new(lowering.Parameters));
        });

    /// <summary>A power to a whole or half exponent, as products and a square root.</summary>
    private static Gate ByProducts(Gate gate)
    {
        if (!gate.Is(Builtins.Pow) || gate[1].Exact is not { } exponent || exponent.Denominator > 2 || exponent.Abs() > LargestProductPower)
        {
            return gate;
        }

        Gate whole = gate[0].Raise(exponent.Abs().Floor());
        Gate power = exponent.IsInteger ? whole : whole * gate[0].Then(Builtins.Sqrt);
        return exponent.Sign < 0 ? 1 / power : power;
    }

    /// <summary>
    /// The limit at an infinite argument. At any other, no bound on the remainder of the expansion holds for all values of the parameters.
    /// An expansion that needs signs of the parameters serves the calls in which they have them.
    /// </summary>
    private static Routine? LimitAtInfinity(Definition definition, EvaluatorContext context)
    {
        FactKind[] guesses = definition.Formula is not null && context.Solvers.Plans.Count == 0 ? [FactKind.NotZero, FactKind.Positive] : [];
        Definition? expanded = guesses.Select(definition.Assuming).Prepend(definition).FirstOrDefault(own => context.TryExpand(own, 1) is not null);
        if (expanded is null || definition.At.Value is not null || context.TryExpand(expanded, 1)!.LimitPoint() is not { } limit)
        {
            return null;
        }

        Circuit circuit = context.Circuit;
        Gate value = limit.Value is null ? circuit.Constant(limit.Side * double.PositiveInfinity) : context.Lower(limit.Value);
        Gate result = circuit.Call(Builtins.IfPositive, definition.At.Side * circuit.Variable, value, circuit.NotReal);
        result *= context.Lower(expanded.OneWhereFactsHold());
        return result.IsIncomplete ? null : result.ToRoutine();
    }

    /// <summary>Tries ordinary values of the parameters at a few arguments, to tell of a solver that does not reach them.</summary>
    private static Problem? Shortfall(Definition definition, EvaluatorContext context, bool hasLastResort)
    {
        int count = context.ParameterNames.Count;
        Wide[][] trials =
        [
            .. new[] { 1, -1, 0.25 }.SelectMany(scale =>
                new[] { 1, -1 }.Select(order =>
                    Enumerable.Range(0, count + 1).Select(i => (Wide)(scale * (0.7 + (0.6 * (order > 0 ? i - 1 : count - i))))).ToArray()
                )
            ),
        ];
        Wide[] v = trials.FirstOrDefault(trial => definition.Facts.All(fact => !context.Compile(context.Lower(fact.Value)).Run(trial).IsNegative))
            ?? trials[0];
        double end = definition.At.Value is null ? 0 : context.Place(definition.At).ToDouble();
        DoubleRange domain =
            definition.Domain is { } declared ? Domains.Declared(declared, context)
            : definition.IsTwoSided() ? new(double.NegativeInfinity, double.PositiveInfinity)
            : definition.At.Side > 0 ? new(end, double.PositiveInfinity)
            : new(double.NegativeInfinity, end);
        CompiledRoutine code = context.Compile(context.Function(definition));
        foreach (double x in new[] { 0.01, 0.7, 13, 1e3, 1e6 }.SelectMany(size => new[] { size, -size }).Where(domain.Contains))
        {
            v[0] = x;
            Wide value = code.Run(v);
            if (!value.IsWithin(Target.Double.WideTolerance) && (!hasLastResort || value.IsUnknown))
            {
                string values = string.Join(", ", context.ParameterNames.Select((name, i) => $"{name} = {Decimals.Short(v[i + 1].ToDouble())}"));
                string message =
                    $"4 ulps cannot be reached at {definition.Variable} = {Decimals.Short(x)} with {values}, where the result is NaN; "
                        + "set Domain to leave such arguments out";
                return new Problem(ProblemId.Inaccurate, message, SourceSpan.Whole(Part.Text));
            }
        }

        return null;
    }
}
