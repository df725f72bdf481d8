using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Evaluators;

internal abstract record EvaluatorPlan : Plan;

internal static class EvaluatorPlanner
{
    public static EvaluatorPlan Plan(Definition definition, PlanningContext context) =>
        throw new RefusalException(ProblemId.Undecided, "this signature is not implemented", SourceSpan.Whole(Part.Text));
}
