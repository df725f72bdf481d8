using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Analytic;

internal abstract record AnalyticPlan : Plan;

internal static class AnalyticPlanner
{
    public static AnalyticPlan Plan(Definition definition, PlanningContext context) =>
        throw new RefusalException(ProblemId.Undecided, "this signature is not implemented", SourceSpan.Whole(Part.Text));
}
