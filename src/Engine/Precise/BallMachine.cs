using System.Runtime.CompilerServices;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Precise;

/// <summary>
/// Runs routines at build time, on the kernels that generated code calls. It remembers the way to the solutions of
/// equations, since a planner asks for many values. Where that way meets a singularity, the value is undefined.
/// </summary>
internal sealed class BallMachine(IReadOnlyList<Routine> routines)
{
    // By the identity of a step, then by precision and side.
    private ConditionalWeakTable<Step, Dictionary<(int Bits, int Side), object>> memory = new();

    // What is remembered holds for these.
    private Ball[] parameters = [];
    private Work? work;

    public Ball[] Run(Routine routine, Ball[] inputs, Ball[] parameters, Work work)
    {
        if (work != this.work || !parameters.SequenceEqual(this.parameters))
        {
            (memory, this.parameters, this.work) = (new(), parameters, work);
        }

        return Run(routine, inputs);
    }

    /// <summary>Whether a field is analytic at its start.</summary>
    public bool IsOrdinary(int field, Ball[] start, Work work)
    {
        Flow flow = FlowOf(routines[field], start, work, out ComplexBall[] initial);
        return start[0].IsFinite && flow.PatchAt(start[0], initial).IsFinite;
    }

    private static Flow FlowOf(Routine field, Ball[] start, Work work, out ComplexBall[] initial)
    {
        int count = field.Results.Count;
        initial = [.. start.Skip(1).Take(count).Select(value => (ComplexBall)value)];
        return new Flow(inputs => Run(field, inputs), [.. start.Skip(1 + count)], start[0].Precision, work) { Trail = [] };
    }

    private static Jet[] Run(Routine field, Jet[] inputs)
    {
        var values = new Jet[field.Steps.Count];
        for (int i = 0; i < values.Length; i++)
        {
            Step step = field.Steps[i];
            values[i] = step.Operation switch
            {
                Operation.Input => inputs[step.Index],
                Operation.Parameter => inputs[1 + field.Results.Count + step.Index],
                Operation.Negate => -values[step.Operands[0]],
                Operation.Add => values[step.Operands[0]] + values[step.Operands[1]],
                Operation.Subtract => values[step.Operands[0]] - values[step.Operands[1]],
                Operation.Multiply => values[step.Operands[0]] * values[step.Operands[1]],
                _ => values[step.Operands[0]] / values[step.Operands[1]],
            };
        }

        return [.. field.Results.Select(result => values[result])];
    }

    private Ball[] Run(Routine routine, params Ball[] inputs)
    {
        int bits = inputs[0].Precision;
        long cost = BallFunctions.ProductCost(bits);
        var values = new Ball[routine.Steps.Count];
        work!.Spend(values.Length * cost);
        for (int i = 0; i < values.Length; i++)
        {
            Step step = routine.Steps[i];
            Ball a = step.Operands.Count > 0 ? values[step.Operands[0]] : default;
            Ball b = step.Operands.Count > 1 ? values[step.Operands[1]] : default;
            values[i] = step.Operation switch
            {
                Operation.Input => inputs[step.Index],
                Operation.Parameter => parameters[step.Index].WithPrecision(bits),
                Operation.Number => Ball.From(step.Value, bits),
                Operation.Negate => -a,
                Operation.Add => a + b,
                Operation.Subtract => a - b,
                Operation.Multiply => a * b,
                Operation.Divide => a / b,
                Operation.Power => BallFunctions.Power(a, b, work),
                Operation.Widen => a.Widen(b),
                Operation.Call => BallFunctions.Apply(step, a, b, step.Operands.Count > 2 ? values[step.Operands[2]] : default, bits, work),
                Operation.Sum or Operation.Product => Accumulate(step, a, b),
                _ => Solution(step, [.. step.Operands.Select(operand => values[operand])], bits),
            };
        }

        return [.. routine.Results.Select(result => values[result])];
    }

    private T Recall<T>(Step step, int bits, int side, T fresh)
        where T : class
    {
        Dictionary<(int Bits, int Side), object> known = memory.GetOrCreateValue(step);
        return (T)(known.TryGetValue((bits, side), out object? earlier) ? earlier : known[(bits, side)] = fresh);
    }

    private Ball Accumulate(Step step, Ball first, Ball last) =>
        BallMath.Accumulate(k => Run(routines[step.Arguments[0]], k)[0], first, last, step.Operation == Operation.Product);

    private Ball Solution(Step step, Ball[] operands, int bits)
    {
        Ball x = operands[0];
        Routine routine = routines[step.Arguments[0]];
        try
        {
            if (step.Operation == Operation.Solve)
            {
                return Solve(step, x, [.. operands.Skip(1)], bits);
            }

            int side =
                step.Operation == Operation.Through ? 0
                : operands.Length == 1 ? step.Index
                : (x - operands[1]).Sign;
            Branch branch = Recall(step, bits, side, new Branch((t, y) => Run(routine, t, y), bits));
            return step.Operation == Operation.Through
                ? branch.Through(operands[1], operands[2], x)
                : branch.Along(t => Run(routines[step.Arguments[1]], t)[0], operands.Length == 1 ? null : operands[1], side, x);
        }
        catch (TransseriesException failure) when (failure.Failure == Failure.Undefined)
        {
            return Ball.Undefined;
        }
    }

    private Ball Solve(Step step, Ball x, Ball[] start, int bits)
    {
        if (Array.Exists([x, .. start], value => !value.IsFinite))
        {
            return start.Aggregate(Ball.Worse(x, x), Ball.Worse);
        }

        Flow flow = Recall(step, bits, 0, FlowOf(routines[step.Arguments[0]], start, work!, out ComplexBall[] initial));
        work!.Spend(flow.Trail!.Count);

        // Only a patch between the start and x is sure to be no less accurate than the way from the start.
        double from = start[0].ToDouble(),
            to = x.ToDouble();
        Patch? nearest = null;
        double distance = double.PositiveInfinity;
        foreach (Patch patch in flow.Trail)
        {
            double center = patch.Center.Re.ToDouble();
            if (center >= Math.Min(from, to) && center <= Math.Max(from, to) && Math.Abs(to - center) <= distance)
            {
                (nearest, distance) = (patch, Math.Abs(to - center));
            }
        }

        ComplexBall[]? values =
            nearest is null ? flow.Move(start[0], initial, x)
            : (x - nearest.Center).Bound < nearest.Step ? nearest.Evaluate(x - nearest.Center)
            : flow.Move(nearest.Center, nearest.Values, x);
        return values?[step.Index].Re ?? Ball.Indeterminate;
    }
}
