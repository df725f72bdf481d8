using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Generator.Emit.Taylor;

internal static class PowerSeriesEmitter
{
    public static Implementation Emit(PowerSeriesPlan plan, MethodNames names) => throw new NotSupportedException();
}
