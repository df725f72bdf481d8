using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Expansions;

internal abstract record TransseriesPlan : Plan;

internal static class TransseriesPlanner
{
    public static TransseriesPlan Plan(Definition definition, PlanningContext context) =>
        throw new RefusalException(ProblemId.Undecided, "this signature is not implemented", SourceSpan.Whole(Part.Text));
}
