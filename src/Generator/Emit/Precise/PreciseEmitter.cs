using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Generator.Emit.Precise;

internal static class PreciseEmitter
{
    public static Implementation Emit(PrecisePlan plan, MethodNames names) => throw new NotSupportedException();
}
