using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Precise;

internal abstract record PrecisePlan : Plan;

internal static class PrecisePlanner
{
    public static PrecisePlan Plan(Definition definition, PlanningContext context) =>
        throw new RefusalException(ProblemId.Undecided, "this signature is not implemented", SourceSpan.Whole(Part.Text));
}
