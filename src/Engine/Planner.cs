using System.Collections.Concurrent;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Multivariate;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine;

/// <summary>The engine's entry: a request in, a plan or its problems out.</summary>
internal static class Planner
{
    // The generator and the analyzers ask for the same outcomes, and the compiler server asks again in the next build.
    private static readonly BoundedCache<Request, Outcome> Cache = new(4096, outcome => !outcome.Problems.Any(problem => problem.IsAccidental));

    public static int Cores => Environment.ProcessorCount;

    public static Outcome Plan(Request request, CancellationToken cancellation) =>
        Cache.Get(request, () => Plan(request, () => new PlanningContext(new Work(request.WorkLimit, cancellation)), cancellation), cancellation);

    /// <summary>Plans on all cores, or on all but some, those requests whose outcomes are not yet known.</summary>
    public static IReadOnlyList<Outcome> PlanAll(IReadOnlyList<Request> requests, CancellationToken cancellation, int coresLeft = 0)
    {
        var outcomes = new Outcome[requests.Count];
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Math.Max(1, Cores - coresLeft) };

        // One request at a time, since a few of them take most of the work.
        Parallel.ForEach(Partitioner.Create(Enumerable.Range(0, requests.Count), EnumerablePartitionerOptions.NoBuffering), options, i =>
            outcomes[i] = Plan(requests[i], cancellation)
        );
        return outcomes;
    }

    /// <summary>Plans afresh, for a caller that reads the context's trace or its count of steps.</summary>
    public static Outcome Plan(Request request, PlanningContext context) => Plan(request, () => context, context.Work.Cancellation);

    private static Outcome Plan(Request request, Func<PlanningContext> start, CancellationToken cancellation)
    {
        Outcome Attempt()
        {
            PlanningContext context = start();
            Plan? plan = Widening.Advised(request, context, (attempt, own) => Plan(Binder.Bind(attempt, own.Warn), own));
            return new Outcome(plan, new(context.Warnings));
        }

        try
        {
            return DeepStack.Run(Attempt, cancellation);
        }
        catch (Exception exception)
        {
            cancellation.ThrowIfCancellationRequested();
            return new Outcome(null, new[] { Problem.Of(exception) });
        }
    }

    private static Plan? Plan(Definition definition, PlanningContext context)
    {
        if (
            definition.Source.Signature is Signature.Scalar or Signature.Span or Signature.Precise or Signature.Analytic
            && definition.RestsOnFarValues()
        )
        {
            throw new RefusalException(
                ProblemId.BadProperty,
                "numerical values need Initial at a finite At; "
                    + "return Transseries for the expansion at infinity, or PowerSeries<T> for the values of a recurrence",
                SourceSpan.Whole(definition.HasFarValues() ? Part.Initial : Part.Text)
            );
        }

        switch (definition.Source.Signature)
        {
            case Signature.Solutions or Signature.ComplexSolutions when definition.Source.IsGeneral:
                return FamiliesPlanner.Plan(definition, context);
            case Signature.Transseries or Signature.Solutions:
                return TransseriesPlanner.Plan(definition, context);
            case Signature.ComplexTransseries or Signature.ComplexSolutions:
                return WidePlan.Of(definition.Source.Signature, TransseriesPlanner.Plan(definition, context));
            case Signature.Limit:
                return LimitPlanner.Plan(definition, context);
            case Signature.PowerSeries or Signature.PowerSeriesSystem:
                return PowerSeriesPlanner.Plan(definition, context);
            case Signature.MultiSeries:
                return MultiPlanner.Plan(definition, context);
            case Signature.None when definition.Variables.Count > 0:
                MultiProver.Prove(definition, context);
                return null;
            case Signature.Scalar or Signature.Span:
                return EvaluatorPlanner.Plan(definition, context);
            case Signature.Precise:
                return PrecisePlanner.Plan(definition, context);
            case Signature.Analytic:
                return AnalyticPlanner.Plan(definition, context);
            default:
                Prover.Prove(definition, context);
                return null;
        }
    }
}
