using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Claims;

/// <summary>Plans a method that returns a limit. All is decided now, and the program only rebuilds the constant.</summary>
internal static class LimitPlanner
{
    public static WidePlan Plan(Definition definition, PlanningContext context)
    {
        CommonLimit found = CommonLimit.Of(definition, context);
        (Tower tower, Tendency limit, _) = found;
        ExpansionProgram program = TransseriesPlanner.Route(tower, Representative(limit, tower), substitutes: false).Program;
        var series = new TransseriesPlan(definition.Variable, IsList: false, new([program]))
        {
            Remarks = new(found.Remarks.Prepend($"Limit: {limit}")),
        };
        return WidePlan.Of(Signature.Limit, series);
    }

    /// <summary>The simplest value with this limit.</summary>
    public static Element Representative(Tendency limit, Tower tower) => limit.IsInfinite ? limit.Value * tower.Field.X : limit.Value;
}
