using TransseriesDsl.Engine.Analytic;

namespace TransseriesDsl.Generator.Emit.Analytic;

internal static class AnalyticEmitter
{
    public static Implementation Emit(AnalyticPlan plan, MethodNames names) => throw new NotSupportedException();
}
