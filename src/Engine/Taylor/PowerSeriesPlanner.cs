using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Taylor;

internal abstract record PowerSeriesPlan : Plan;

internal static class PowerSeriesPlanner
{
    public static PowerSeriesPlan Plan(Definition definition, PlanningContext context) =>
        throw new RefusalException(ProblemId.Undecided, "this signature is not implemented", SourceSpan.Whole(Part.Text));
}
