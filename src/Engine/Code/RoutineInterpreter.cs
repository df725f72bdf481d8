namespace TransseriesDsl.Engine.Code;

/// <summary>A kind of number that routines run on at build time.</summary>
internal abstract class Arithmetic<T>
{
    /// <summary>The value of any step but an input or a parameter.</summary>
    public virtual T Apply(Step step, ReadOnlySpan<T> operands) =>
        step.Operation switch
        {
            Operation.Negate => Negate(operands[0]),
            Operation.Add => Add(operands[0], operands[1]),
            Operation.Subtract => Subtract(operands[0], operands[1]),
            Operation.Multiply => Multiply(operands[0], operands[1]),
            Operation.Divide => Divide(operands[0], operands[1]),
            Operation.MultiplyAdd => Add(Multiply(operands[0], operands[1]), operands[2]),
            Operation.Widen or Operation.Narrow => operands[0],
            _ => Other(step, operands),
        };

    protected abstract T Negate(T a);

    protected abstract T Add(T a, T b);

    protected virtual T Subtract(T a, T b) => Add(a, Negate(b));

    protected abstract T Multiply(T a, T b);

    protected abstract T Divide(T a, T b);

    /// <summary>A constant, a call, a solver's value, an added error or a missing value.</summary>
    protected abstract T Other(Step step, ReadOnlySpan<T> operands);
}

/// <summary>Runs a routine in any arithmetic.</summary>
internal sealed class RoutineInterpreter(Routine routine)
{
    private readonly Step[] steps = [.. routine.Steps];
    private readonly int[][] operands = [.. routine.Steps.Select(step => step.Operands.ToArray())];
    private readonly int mostOperands = routine.Steps.Max(step => step.Operands.Count);

    public Routine Routine { get; } = routine;

    public T[] Run<T>(Arithmetic<T> arithmetic, ReadOnlySpan<T> inputs, ReadOnlySpan<T> parameters)
    {
        T[] values = Trace(arithmetic, inputs, parameters);
        return [.. Routine.Results.Select(result => values[result])];
    }

    /// <summary>The values of all steps.</summary>
    public T[] Trace<T>(Arithmetic<T> arithmetic, ReadOnlySpan<T> inputs, ReadOnlySpan<T> parameters)
    {
        var values = new T[steps.Length];
        var buffer = new T[mostOperands];
        for (int i = 0; i < values.Length; i++)
        {
            int[] places = operands[i];
            for (int k = 0; k < places.Length; k++)
            {
                buffer[k] = values[places[k]];
            }

            Step step = steps[i];
            values[i] = step.Operation switch
            {
                Operation.Input => inputs[step.Index],
                Operation.Parameter => parameters[step.Index],
                _ => arithmetic.Apply(step, buffer.AsSpan(0, places.Length)),
            };
        }

        return values;
    }
}
