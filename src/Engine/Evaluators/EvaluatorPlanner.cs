using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Evaluators.Routines;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Plans a function of doubles or floats: a fixed number of terms, or whatever is accurate at each argument.</summary>
internal static class EvaluatorPlanner
{
    /// <summary>2^-44: the relative step to the neighbour in <see cref="Wide.IsWithinConditionOf"/>.</summary>
    public const double Nudge = 5.684341886080802e-14;

    private const int MostTerms = 1000;

    public static EvaluatorPlan Plan(Definition definition, PlanningContext context)
    {
        if (definition.Statements.Count > 1)
        {
            throw new RefusalException(
                ProblemId.BadMethod,
                "an evaluator returns one number, but a system has several unknowns",
                SourceSpan.Whole(Part.Text)
            );
        }

        var workshop = new Workshop(definition, context);
        bool isSingle = definition.Source.NumberType == NumberType.Single;
        EvaluatorPlan plan = definition.Source.Terms is { } terms
            ? Truncation(definition, terms, workshop)
            : Accurate(definition, isSingle ? Target.Single : Target.Double, workshop);
        return plan with
        {
            IsSingle = isSingle,
            IsSpan = definition.Source.Signature == Signature.Span,
            Solvers = new(workshop.Circuit.Solvers.Select(solver => solver.Plan)),
        };
    }

    private static TermsPlan Truncation(Definition definition, int count, Workshop workshop)
    {
        if (count > MostTerms)
        {
            throw new RefusalException(ProblemId.Limit, "an evaluator sums at most 1,000 terms", SourceSpan.Whole(Part.Terms));
        }

        var expansion = new Expansion(definition, count, settles: false, workshop, workshop.Context);
        Routine sum = expansion.Sum(count).ToRoutine();
        if (sum.Has(Op.Unknown) || sum.Steps.Any(step => step.Value.ToWide().IsUnknown))
        {
            throw new RefusalException(ProblemId.Undecided, "a coefficient of the expansion has no numerical value", SourceSpan.Whole(Part.Text));
        }

        string extent =
            expansion.Ends ? "the whole expansion"
            : count == 1 ? "the first term of the expansion"
            : FormattableString.Invariant($"the first {count} terms of the expansion");
        return new TermsPlan(sum) { Remarks = new[] { $"Sums {extent} at every argument: {expansion.Start}" } };
    }

    private static AccuratePlan Accurate(Definition definition, Target target, Workshop workshop)
    {
        RequireExpansion(definition, target, workshop);
        var oracle = new Oracle(definition, workshop, target);
        var plan = new AccuratePlan(oracle.Code.Routine) { LastResort = oracle.LastResort };
        if (workshop.ParameterNames.Count > 0)
        {
            return Parametric.Complete(plan, definition, workshop, oracle);
        }

        var cover = new Cover(definition, workshop, oracle);
        var audit = new Audit(cover, plan.LastResort is not null);
        audit.Warnings().ToList().ForEach(workshop.Context.Warn);
        return plan with
        {
            Pieces = new(cover.Pieces.Select(piece => piece.Piece)),
            Points = new(cover.Points),
            Degree = target.Degree,
            Table = new(cover.Fits.SelectMany(fit => fit.Row)),
            TriesPlain = audit.TriesPlain,
            Remarks = new(audit.Remarks()),
        };
    }

    /// <summary>
    /// Passes on what the expander refuses at the declaration's own point. A formula has values without its expansion,
    /// so it survives an open sign or a limit of work.
    /// </summary>
    private static void RequireExpansion(Definition definition, Target target, Workshop workshop)
    {
        int count = (workshop.ParameterNames.Count > 0 ? Parametric.Terms : target.Terms) + Expansion.Spare;
        if (
            workshop.TryExpand(definition, count, 6) is null
            && workshop.LastRefusal is { } refusal
            && !(
                refusal.Id is ProblemId.Undecided or ProblemId.Limit
                && definition.Formula is not null
                && workshop.Function(definition).Op != Op.Unknown
            )
            && !(
                refusal.Id is ProblemId.Undefined or ProblemId.NoSolution
                && definition.IsTwoSided()
                && workshop.TryExpand(definition.OtherSide(), 1) is not null
            )
        )
        {
            throw new RefusalException(refusal);
        }
    }
}
