using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Evaluators.Tables;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Plans a function of doubles or floats: a fixed number of terms, or whatever is accurate at each argument.</summary>
internal static class EvaluatorPlanner
{
    /// <summary>2^-44: the relative step to the neighbour in <see cref="Wide.IsWithinConditionOf"/>.</summary>
    public const double Nudge = 5.684341886080802e-14;

    private const int MostTerms = 1000;

    public static EvaluatorPlan Plan(Definition definition, PlanningContext budget)
    {
        if (definition.Statements.Count > 1)
        {
            throw new RefusalException(
                ProblemId.BadMethod,
                "an evaluator returns one number, but a system has several unknowns",
                SourceSpan.Whole(Part.Text)
            );
        }

        var context = new EvaluatorContext(definition, budget);
        bool isSingle = definition.Source.NumberType == NumberType.Single;
        EvaluatorPlan plan = definition.Source.Terms is { } terms
            ? Truncation(definition, terms, context)
            : Accurate(definition, isSingle ? Target.Single : Target.Double, context);
        if (context.Solvers.Plans.Any(solver => solver.Kind == SolverKind.Trajectory) && plan is not TermsPlan)
        {
            plan = plan with { Remarks = new([.. plan.Remarks, "How the errors of the solver's steps grow is estimated, by a shadow solution."]) };
        }

        return plan with
        {
            IsSingle = isSingle,
            IsSpan = definition.Source.Signature == Signature.Span,
            IsCorrectlyRounded = definition.Source.IsCorrectlyRounded,
            Spans = definition.Source.Spans,
            Solvers = new(context.Solvers.Plans),
        };
    }

    /// <summary>Whether the declaration names no point and needs none, so that it serves every argument at which its formula is real.</summary>
    public static bool ServesEveryArgument(Definition definition) =>
        definition.Source.At is null && definition.IsSameEverywhere() && !definition.Formula!.Any(node => node is Accumulation);

    private static TermsPlan Truncation(Definition definition, int count, EvaluatorContext context)
    {
        if (count > MostTerms)
        {
            throw new RefusalException(ProblemId.Limit, "an evaluator sums at most 1,000 terms", SourceSpan.Whole(Part.Terms));
        }

        var expansion = new TruncatedSeries(DefinitionExpander.Expand(definition, context.Context), definition, count, settles: false, context);
        Routine sum = expansion.Sum(count).ToRoutine();
        if (sum.Has(Operation.Missing) || sum.Steps.Any(step => step.Value.ToWide().IsUnknown))
        {
            throw new RefusalException(ProblemId.Undecided, "a coefficient of the expansion has no numerical value", SourceSpan.Whole(Part.Text));
        }

        string extent =
            expansion.Ends ? "the whole expansion"
            : count == 1 ? "the first term of the expansion"
            : FormattableString.Invariant($"the first {count} terms of the expansion");
        return new TermsPlan(sum) { Remarks = new[] { $"Sums {extent} at every argument: {expansion.Start}" } };
    }

    private static EvaluatorPlan Accurate(Definition definition, Target target, EvaluatorContext context)
    {
        if (RangePlanner.Serves(definition, context))
        {
            return WithStart(RangePlanner.Plan(definition, target, context), context);
        }

        if (!ServesEveryArgument(definition) || context.Function(definition).IsIncomplete)
        {
            RequireExpansion(definition, target, context);
        }

        if (context.ParameterNames.Count > 0)
        {
            return WithStart(SeveralPlanner.Plan(definition, context), context);
        }

        var references = new ReferenceValues(definition, context, target);
        var planner = new PiecePlanner(definition, context, references);
        if (ServesEveryArgument(definition) && planner.Samples.Samples.All(x => references.Quick(x).IsNotReal))
        {
            RequireExpansion(definition, target, context);
        }

        var report = new AccuracyReport(planner);
        report.Warnings().ToList().ForEach(context.Context.Warn);

        // The table comes last and only brings speed, so an editor gets the same diagnostics without it.
        (List<FittedPiece> table, MeasuredPiece? central) = definition.Source.IsInEditor ? ([], null) : TablePlanner.Plan(planner);
        return new AccuratePlan(references.Formulas)
        {
            Central = central?.Piece,
            Table = new(table),
            Points = new(planner.Points),
            Pieces = new(planner.Pieces.Select(piece => piece.Piece)),
            Estimates = new(planner.Estimates.Select(piece => piece.Piece)),
            Remarks = new(report.Remarks(table, central).Concat(SeveralPlanner.RemarksOnLimits(definition, references.Formulas))),
        };
    }

    /// <summary>Tells of a solver's estimated start, under the id of the evaluator's other warning if it misses its accuracy anyway.</summary>
    private static EvaluatorPlan WithStart(EvaluatorPlan plan, EvaluatorContext context)
    {
        if (context.Solvers.EstimatedStart is not { } start)
        {
            return plan;
        }

        bool isInaccurate = context.Context.Warnings.Any(warning => warning.Id == ProblemId.Inaccurate);
        context.Context.Warn(isInaccurate ? start with { Id = ProblemId.Inaccurate } : start);
        return plan with { Remarks = new([.. plan.Remarks, $"Warning: {start.Message}."]) };
    }

    /// <summary>
    /// Passes on what the expander refuses at the declaration's own point. A formula has values without its expansion,
    /// so it survives an open sign or a limit of work.
    /// </summary>
    private static void RequireExpansion(Definition definition, Target target, EvaluatorContext context)
    {
        int count = (context.ParameterNames.Count > 0 ? 1 : target.Terms) + TruncatedSeries.Spare;
        if (
            context.TryExpand(definition, count, 6) is null
            && context.LastFailure?.Problem is { } refusal
            && !(
                refusal.Id is ProblemId.Undecided or ProblemId.Limit
                && definition.Formula is not null
                && context.Function(definition).Operation != Operation.Missing
            )
            && !(
                refusal.Id is ProblemId.Undefined or ProblemId.NoSolution
                && definition.IsTwoSided()
                && context.TryExpand(definition.OtherSide(), 1) is not null
            )
        )
        {
            throw new RefusalException(refusal);
        }
    }
}
