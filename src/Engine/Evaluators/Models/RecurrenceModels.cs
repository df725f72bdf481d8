using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>
/// Models of a sum, a product or the solution of a functional equation. As in their solvers, the recurrence takes the argument within
/// reach of the expansion, whose remainder becomes an error of the model.
/// </summary>
internal sealed class RecurrenceModels(SolverPlan plan, ModelArithmetic arithmetic, EvaluatorContext context)
{
    /// <summary>2^-73: the relative error at which an expansion serves, 8 bits under what correct rounding needs.</summary>
    private const double SeedTolerance = 1.0587911840678754e-22;

    /// <summary>A model through more steps of the recurrence would take a hundredth of the table's time.</summary>
    private const int MostSteps = 160;

    /// <summary>The arguments from which the expansion of a sum is tried.</summary>
    private static readonly int[] Starts = [16, 32, 128];

    private readonly RoutineInterpreter seed = new(plan.Functions[0].Routine);
    private readonly RoutineInterpreter step = new(plan.Functions[1].Routine);
    private readonly CompiledRoutine seedValues = new(plan.Functions[0].Routine, context);
    private int level;

    /// <summary>The function on models. Null if the expansion's error is not proved, and the recurrence has parts that could hide a term.</summary>
    public static Func<TaylorModel, TaylorModel>? Of(SolverPlan plan, ModelArithmetic arithmetic, EvaluatorContext context)
    {
        var models = new RecurrenceModels(plan, arithmetic, context);
        return plan switch
        {
            { IsSummed: true, HasProvedSeed: true } => models.Sum,
            { IsSummed: false } and ({ HasProvedSeed: true } or { Landmarks: null }) => models.Recursion,
            _ => null,
        };
    }

    /// <summary>The model of the expansion, if that is accurate at both ends of the argument's range.</summary>
    private TaylorModel? Seed(TaylorModel x) =>
        ((Wide[])[x.Range.Lower, x.Range.Upper]).All(end => end.IsFinite && seedValues.Run([end]).IsWithin(SeedTolerance))
            ? seed.Run(arithmetic, [x], [])[0]
            : null;

    private TaylorModel Sum(TaylorModel x)
    {
        double least = x.Range.Lower.ToDouble();
        int Shift(int start) => (int)Math.Max(0, Math.Floor(start - least) + 1);

        // The solver has no values from -100 down.
        foreach (int shift in least > -100 && !arithmetic.NeedsCoefficients ? Starts.Select(Shift).Distinct().Where(shift => shift <= MostSteps) : [])
        {
            if (Seed(x + (Wide)shift) is { } model)
            {
                for (int k = shift; k > 0 && !model.IsFailed; k--)
                {
                    TaylorModel term = step.Run(arithmetic, [x + (Wide)k], [])[0];
                    model = plan.Kind == SolverKind.Product ? arithmetic.Quotient(model, term) : arithmetic.Sum(model, -term);
                }

                return model;
            }
        }

        return TaylorModel.Failed;
    }

    private TaylorModel Recursion(TaylorModel x)
    {
        if (x.IsFailed || arithmetic.NeedsCoefficients || level >= Math.Min(MostSteps, plan.MostLevels))
        {
            return TaylorModel.Failed;
        }

        level++;
        TaylorModel model = Seed(x) ?? step.Run(arithmetic, [x], [])[0];
        level--;
        return model;
    }
}
