using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.LazySeries;

namespace TransseriesDsl.Generator.Emit.LazySeries;

/// <summary>Writes a method that returns another view of a lazy expansion: its limit, or its complex terms.</summary>
internal static class WideEmitter
{
    public static Implementation Emit(WidePlan plan, MethodNames names)
    {
        string series = $"{names.ClassName}.Create()";
        string result = plan.Signature switch
        {
            Signature.Limit => $"{series}.Limit",
            Signature.ComplexSolutions => $"global::System.Array.ConvertAll({series}, series => (global::TransseriesDsl.ComplexTransseries)series)",
            _ => series,
        };
        return TransseriesEmitter.Emit(plan.Series, names) with { Body = $"return {result};" };
    }
}
