using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators;

// The solvers as they run at build time, and the paths that they find.
internal sealed partial class SolverBuilder
{
    /// <summary>So many knots take 6 KB of code, and leave a call some 20 steps at most.</summary>
    private const int MostKnots = 96;

    /// <summary>The solver that generated code creates, on interpreted routines.</summary>
    private Solver Create(SolverPlan plan, Wide[] leftwards, Wide[] rightwards)
    {
        WideFunction Live(Routine routine) => new CompiledRoutine(routine, context).Run;
        WideFunction[] functions = [.. plan.Functions.Select(function => Live(function.Routine))];
        Wide start = plan.Start.ToWide();
        Solver solver = plan switch
        {
            { Kind: SolverKind.ImplicitFunction } => new ImplicitFunction(start, functions, leftwards, rightwards)
            {
                SingleRootAbove = plan.SingleRootAbove,
            },
            { System: { } system } => new TaylorTrajectory(
                start,
                functions,
                new CompiledRoutine(system.Values, context).Run,
                LiveField(system),
                system.Components,
                system.Constants,
                leftwards,
                rightwards
            ),
            { Kind: SolverKind.Trajectory } => new Trajectory(start, functions, leftwards, rightwards),
            { Kind: SolverKind.Recursion } => new Recursion(plan.MostLevels, functions) { Origin = start },
            _ => new PartialSums(start, plan.Kind == SolverKind.Product, functions),
        };
        solver.Landmarks = plan.Landmarks is { } landmarks ? Live(landmarks) : null;
        if (solver is Continuation continuation)
        {
            (continuation.HasProvedStart, continuation.HasOrdinaryStart) = (plan.HasProvedSeed, plan.HasOrdinaryStart);
        }

        return solver;
    }

    private WideField LiveField(TaylorSystem system)
    {
        var code = new RoutineInterpreter(system.Field);
        var arithmetic = new WideJetArithmetic();
        return (v, results) =>
        {
            context.Work.Spend(system.Field.Steps.Count);
            code.Run(arithmetic, v, v.AsSpan(1 + system.Components)).CopyTo(results, 0);
        };
    }

    /// <summary>The knots of a solution that magnifies errors on the way from its singular point.</summary>
    private SummedKnots? Summed(Definition definition) =>
        definition.Initial.Count > 0 ? null : context.Attempt(32, part => SummedKnots.For(definition, part));

    /// <summary>The path in one direction, and the knots of it that generated code keeps.</summary>
    private (Wide[] Path, EquatableArray<Literal> Kept) Knots(SolverPlan plan, Continuation walker, int direction, Definition? differential)
    {
        int width = walker.Size + 1;
        Wide[] path = Path(walker, direction * double.MaxValue);
        if (differential is null || path.Length == 0 || path[0].ToDouble() == plan.Start.ToWide().ToDouble())
        {
            return (path, Thin(path, width));
        }

        Definition side = differential.At.Value is null ? differential : differential.Moved(new Point(differential.At.Value, direction));
        RefusalException? earlier = context.LastFailure;
        if (Summed(side)?.From(path[0].ToDouble(), walker.Size, context) is not { Length: > 0 } summed)
        {
            // A knot that has lost nearly all its digits shows an unstable path.
            bool isUnstable = path.Where((_, i) => i % width == 1).Any(value => !value.IsWithin(1e-3) && value.IsFinite);
            Obstacle ??= isUnstable && context.LastFailure != earlier ? context.LastFailure?.Message : null;
            return (path, Thin(path, width));
        }

        // The rest of the path starts with the last of those knots.
        Wide[] rest = [.. Path((Continuation)Create(plan, summed, summed), direction * double.MaxValue).Skip(width)];
        return ([.. summed, .. rest], new([.. summed.Select(Literal.Of), .. Thin(rest, width)]));
    }

    private Wide[] Path(Continuation walker, double target)
    {
        List<Wide> knots = [];
        Wide end = Wide.Unknown;
        Work work = context.Work;
        long limit = work.Limit;
        try
        {
            // A path that is too dear ends where its share of the budget does.
            work.Limit = work.Spent + ((limit - work.Spent) / 8);
            end = walker.Evaluate(0, [target], knots);
        }
        catch (TransseriesException) when (work.Spent > work.Limit) { }
        finally
        {
            work.Limit = limit;
        }

        if (knots.Count > 0 && !end.IsFinite)
        {
            long last = Ranks.Of(knots[^(walker.Size + 1)].ToDouble());
            if (Math.Abs(last) < Ranks.Of(double.MaxValue) - 3)
            {
                knots.Add(Ranks.At(last + (3 * Math.Sign(target))));
                knots.AddRange(Enumerable.Repeat(end, walker.Size));
            }
        }

        return [.. knots];
    }

    /// <summary>Evenly spaced knots, with the first and the last two.</summary>
    private static EquatableArray<Literal> Thin(Wide[] path, int width)
    {
        int count = path.Length / width,
            stride = (count / MostKnots) + 1;
        return new(path.Where((_, i) => i / width % stride == 0 || i / width >= count - 2).Select(Literal.Of));
    }
}
