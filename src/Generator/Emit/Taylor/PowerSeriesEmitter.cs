using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Generator.Emit.Taylor;

internal static class PowerSeriesEmitter
{
    public static Implementation Emit(PowerSeriesPlan plan, MethodNames names) =>
        new($"return {names.ClassName}.Create();", TaylorEmitter.Emit((TaylorPlan)plan, names.ClassName));
}
