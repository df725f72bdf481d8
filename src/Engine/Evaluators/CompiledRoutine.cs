using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>A routine of an evaluator, ready to run at build time as it will in generated code.</summary>
internal sealed class CompiledRoutine(Routine routine, EvaluatorContext context)
{
    private readonly RoutineInterpreter interpreter = new(routine);
    private readonly long cost = 1 + (routine.Steps.Sum(CostOf) / 4);

    public Routine Routine => interpreter.Routine;

    /// <summary>The first result in double-double, from the variable, the parameters and then a solver's own values.</summary>
    public Wide Run(ReadOnlySpan<Wide> arguments) => Trace(arguments)[Routine.Results[0]];

    /// <summary>All results.</summary>
    public void Run(ReadOnlySpan<Wide> arguments, Span<Wide> results)
    {
        Wide[] values = Trace(arguments);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = values[Routine.Results[i]];
        }
    }

    public Wide Run(double x) => Run([x]);

    /// <summary>The values of all steps in double-double.</summary>
    public Wide[] Trace(ReadOnlySpan<Wide> arguments)
    {
        context.Work.Spend(cost);
        int state = Math.Min(arguments.Length, 1 + context.ParameterNames.Count);
        return interpreter.Trace(context.Solvers.Arithmetic, [arguments[0], .. arguments[state..]], arguments[1..state]);
    }

    /// <summary>Encloses whatever the code gives in doubles.</summary>
    public Wide Model(double x) => ModelSteps(x)[Routine.Results[0]];

    /// <summary>The same for each step.</summary>
    public Wide[] ModelSteps(double x)
    {
        context.Work.Spend(cost);
        return Array.ConvertAll(interpreter.Trace(new DoubleArithmetic(context.Solvers.Arithmetic), [new DoubleValue(x)], []), value => value.Bound);
    }

    /// <summary>The time of a step, in products of double-doubles.</summary>
    private static long CostOf(Step step) =>
        step.Function?.Cost switch
        {
            Cost.Elementary => 12,
            Cost.Series => 150,
            Cost.Quadrature => 1000,
            _ => 1,
        };
}
