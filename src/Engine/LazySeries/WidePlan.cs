using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>A lazy expansion that the method returns as another type: a complex series, a list of those, or a limit.</summary>
internal sealed record WidePlan(Signature Signature, TransseriesPlan Series) : Plan
{
    public static WidePlan Of(Signature signature, TransseriesPlan series) => new(signature, series) { Remarks = series.Remarks };
}
