using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Precise;

/// <summary>An effective analytic function, as the solution of a rational system.</summary>
/// <param name="Program">The code.</param>
/// <param name="Field">The number of the routine with the system's right side.</param>
/// <param name="Start">The number of the routine with its point, initial values and constants.</param>
/// <param name="Unknowns">The names of the unknowns; none for a formula.</param>
/// <param name="Components">The component of each unknown, or that of the formula.</param>
/// <param name="IsEntire">Whether the form of the system proves that the solution has no singularity.</param>
internal sealed record AnalyticPlan(
    BallProgram Program,
    int Field,
    int Start,
    EquatableArray<string> Unknowns,
    EquatableArray<int> Components,
    bool IsEntire
) : Plan;

internal static class AnalyticPlanner
{
    public static AnalyticPlan Plan(Definition definition, PlanningContext context)
    {
        var lowering = new BallLowering(definition, context);
        InitialValueProblem problem = definition.Formula is { } formula
            ? lowering.Problem([lowering.Graph.Normalize(formula)], definition.At, null)
            : lowering.Problem(definition.Unknowns.Select(name => lowering.Graph.Unknown(name, 0)), definition.At, definition);
        int start = lowering.Start(problem);
        if (
            lowering
                .Program.Routines.SelectMany(routine => routine.Kind == BallRoutineKind.Field ? default : routine.Code.Steps)
                .FirstOrDefault(step => step.Operation == Operation.Parameter) is
            { } open
        )
        {
            throw new RefusalException(
                ProblemId.Undecided,
                $"an analytic function needs a value for '{lowering.Parameters[open.Index]}'",
                SourceSpan.Whole(Part.Assume)
            );
        }

        bool isEntire = IsEntire(lowering.Program.Routines[problem.Field].Code, context.Work);
        return new(lowering.Program, problem.Field, start, new(definition.Unknowns), problem.Outputs, isEntire)
        {
            Remarks = new[]
            {
                isEntire
                    ? "The function is entire: its system is linear, with entire coefficients."
                    : "The function is continued by certified Taylor steps; a path into a singularity throws a TransseriesException.",
            },
        };
    }

    // A linear system with entire coefficients has entire solutions, and these can be the coefficients of the next such system.
    private static bool IsEntire(Routine field, Work work)
    {
        HashSet<int> entire = [];
        while (entire.Count < field.Results.Count)
        {
            // The largest set of further components whose derivatives are affine in that set, and free of all others.
            HashSet<int> layer = [.. Enumerable.Range(0, field.Results.Count).Except(entire)];
            int[] degrees;
            do
            {
                work.Spend(field.Steps.Count);
                degrees = Degrees(field, component => entire.Contains(component) ? 0
                    : layer.Contains(component) ? 1
                    : 2);
            } while (layer.RemoveWhere(component => degrees[field.Results[component]] > 1) > 0);

            if (layer.Count == 0)
            {
                return false;
            }

            entire.UnionWith(layer);
        }

        return true;
    }

    // For each step: -1 for a constant, 0 for an entire function, 1 for an affine form over those, and 2 for anything else.
    private static int[] Degrees(Routine field, Func<int, int> degreeOfComponent)
    {
        int[] degrees = new int[field.Steps.Count];
        for (int i = 0; i < degrees.Length; i++)
        {
            Step step = field.Steps[i];
            int[] operands = [.. step.Operands.Select(operand => degrees[operand])];
            degrees[i] = step.Operation switch
            {
                Operation.Parameter => -1,
                Operation.Input => step.Index == 0 ? 0 : degreeOfComponent(step.Index - 1),
                Operation.Divide when operands[1] >= 0 => 2,
                Operation.Multiply when operands.Min() >= 1 => 2,
                _ => operands.Max(),
            };
        }

        return degrees;
    }
}
