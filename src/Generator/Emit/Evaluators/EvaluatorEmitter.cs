using TransseriesDsl.Engine.Evaluators;

namespace TransseriesDsl.Generator.Emit.Evaluators;

internal static class EvaluatorEmitter
{
    public static Implementation Emit(EvaluatorPlan plan, MethodNames names) => throw new NotSupportedException();
}
