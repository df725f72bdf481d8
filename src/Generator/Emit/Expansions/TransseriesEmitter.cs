using TransseriesDsl.Engine.Expansions;

namespace TransseriesDsl.Generator.Emit.Expansions;

internal static class TransseriesEmitter
{
    public static Implementation Emit(TransseriesPlan plan, MethodNames names) => throw new NotSupportedException();
}
