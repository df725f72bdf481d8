using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Taylor;
using TransseriesDsl.Generator.Emit.Evaluators;
using TransseriesDsl.Generator.Emit.LazySeries;
using TransseriesDsl.Generator.Emit.Precise;
using TransseriesDsl.Generator.Emit.Taylor;

namespace TransseriesDsl.Generator.Emit;

/// <summary>Hands each kind of plan to its emitter.</summary>
internal static class Emitter
{
    public static Implementation Emit(Plan plan, MethodNames names) =>
        plan switch
        {
            TransseriesPlan transseries => TransseriesEmitter.Emit(transseries, names),
            FamiliesPlan families => FamiliesEmitter.Emit(families, names),
            WidePlan wide => WideEmitter.Emit(wide, names),
            PowerSeriesPlan series => PowerSeriesEmitter.Emit(series, names),
            EvaluatorPlan evaluator => EvaluatorEmitter.Emit(evaluator, names),
            PrecisePlan precise => PreciseEmitter.Emit(precise, names),
            AnalyticPlan analytic => AnalyticEmitter.Emit(analytic, names),
            _ => throw new ArgumentException("The plan has no emitter.", nameof(plan)),
        };
}
