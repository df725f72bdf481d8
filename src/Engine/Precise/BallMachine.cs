using System.Runtime.CompilerServices;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Precise;

/// <summary>
/// Runs routines at build time, on the kernels that generated code calls. It remembers the way to the solutions of
/// equations, since a planner asks for many values. Where that way meets a singularity, the value is undefined.
/// </summary>
internal sealed class BallMachine(BallProgram program)
{
    private readonly ConditionalWeakTable<Routine, RoutineInterpreter> interpreters = new();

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
        Flow flow = FlowOf(program.Routines[field].Code, start, work, out ComplexBall[] initial);
        return start[0].IsFinite && flow.PatchAt(start[0], initial).IsFinite;
    }

    private static Flow FlowOf(Routine field, Ball[] start, Work work, out ComplexBall[] initial)
    {
        int count = field.Results.Count;
        initial = [.. start.Skip(1).Take(count).Select(value => (ComplexBall)value)];
        var code = new RoutineInterpreter(field);
        Jet[] Derivatives(Jet[] v) => code.Run(new JetArithmetic(), v, v.AsSpan(1 + count));
        return new Flow(Derivatives, [.. start.Skip(1 + count)], start[0].Precision, work) { Trail = [] };
    }

    private Routine Called(Step step, int position) => program.Routines[program.Solvers[step.Index].Routines[position]].Code;

    private Ball[] Run(Routine routine, params Ball[] inputs)
    {
        int bits = inputs[0].Precision;
        Enclosure[] results = interpreters
            .GetValue(routine, static key => new RoutineInterpreter(key))
            .Run(
                new BallArithmetic(bits, work!, (step, operands) => Solve(step, operands, bits)),
                Array.ConvertAll(inputs, input => new Enclosure(input)),
                Array.ConvertAll(parameters, parameter => new Enclosure(parameter.WithPrecision(bits)))
            );
        return Array.ConvertAll(results, result => result.Value);
    }

    private T Recall<T>(Step step, int bits, int side, T fresh)
        where T : class
    {
        Dictionary<(int Bits, int Side), object> known = memory.GetOrCreateValue(step);
        return (T)(known.TryGetValue((bits, side), out object? earlier) ? earlier : known[(bits, side)] = fresh);
    }

    private Ball Solve(Step step, Ball[] operands, int bits)
    {
        Ball x = operands[0];
        Routine routine = Called(step, 0);
        Branch BranchOn(int side) => Recall(step, bits, side, new Branch((t, y) => Run(routine, t, y), bits));
        Ball Along(Ball? point, int side) => BranchOn(side).Along(t => Run(Called(step, 1), t)[0], point, side, x);
        try
        {
            return program.Solvers[step.Index].Kind switch
            {
                _ when program.Solvers[step.Index].Range is { } operation => Over(
                    step,
                    operation,
                    [.. operands.Select(operand => new Enclosure(operand))]
                ),
                BallSolverKind.Integrate => Integrate(step, x, [.. operands.Skip(1)], bits),
                BallSolverKind.Resum => Resum(step, x, operands[1], bits),
                BallSolverKind.Through => BranchOn(0).Through(operands[1], operands[2], x),
                BallSolverKind.Along => operands is [_, var point] ? Along(point, (x - point).Sign) : Along(null, step.Order),
                var kind => BallMath.Accumulate(k => Run(routine, k)[0], x, operands[1], kind == BallSolverKind.Product),
            };
        }
        catch (TransseriesException failure) when (failure.Failure == Failure.Undefined)
        {
            return Ball.Undefined;
        }
    }

    private Ball Over(Step step, RangeOperation operation, Enclosure[] operands)
    {
        int lower = step.Order & 1,
            upper = step.Order >> 1;
        RoutineInterpreter? bound = program.Solvers[step.Index].Routines.Count > 1 ? new(Called(step, 1)) : null;
        return operands[0]
            .Over(
                operation,
                (t, constants) => new(Run(Called(step, 0), [t.Value, .. constants.Select(constant => constant.Value)])[0]),
                bound is null ? null : (t, constants) => bound.Run(new RangeBoundArithmetic(t, work!), [t, .. constants], [])[0],
                lower > 0 ? operands[1] : null,
                upper > 0 ? operands[1 + lower] : null,
                [.. operands.Skip(1 + lower + upper)],
                work!
            )
            .Value;
    }

    private Ball Resum(Step step, Ball x, Ball time, int bits)
    {
        NormalShape shape = program.Solvers[step.Index].Shape!;
        NormalEquation Equation(int precision) => new(shape.Root, shape.Table, Run(Called(step, 2), Ball.From(0, precision)));
        if (BorelSolution.Obstacle(time, Equation(bits)) is { } obstacle)
        {
            return obstacle;
        }

        // The side 0 is the memory of the integration that follows.
        if (Recall(step, bits, 1, new BorelSolution(Equation, bits, work!) { IsFollowed = true }).Reach(time) is not var (reached, values, isThere))
        {
            return Ball.Indeterminate;
        }

        Ball[] start = Run(Called(step, 1), [reached, .. values]);
        return isThere ? start[1 + step.Order] : Integrate(step, x, start, bits);
    }

    private Ball Integrate(Step step, Ball x, Ball[] start, int bits)
    {
        if (Array.Exists([x, .. start], value => !value.IsFinite))
        {
            return start.Aggregate(Ball.Worse(x, x), Ball.Worse);
        }

        Flow flow = Recall(step, bits, 0, FlowOf(Called(step, 0), start, work!, out ComplexBall[] initial));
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
        return values?[step.Order].Re ?? Ball.Indeterminate;
    }
}
