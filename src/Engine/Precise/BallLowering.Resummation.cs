using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Precise;

// Solutions and primitives that start at a singular point, as the Borel sums of their series.
internal sealed partial class BallLowering
{
    /// <summary>A trial of the method needs no more bits than its bounds.</summary>
    private const int TrialBits = 32;

    /// <summary>The equation of a series in balls, for a few values of the parameters that the facts admit.</summary>
    public IEnumerable<NormalEquation> Equations(Definition definition, SingularEquation equation) =>
        from values in Samples([.. equation.Numbers.Append(definition.OneWhereFactsHold()).Select(number => InVariable(number, () => definition.At))])
        where values.All(value => value.IsFinite)
        select new NormalEquation(equation.Shape!.Root, equation.Shape.Table, [.. values.Take(equation.Numbers.Length)]);

    /// <summary>A derivative of a solution or a primitive: from an ordinary point if its own is one, and else from its series.</summary>
    private Gate Continued(Definition definition, Formula output, int order, Gate x)
    {
        bool isSingle = definition.Formula is not null || definition.Statements.Count == 1;
        bool isFunctional = definition.Formulas().Any(formula => formula.Any(node => node is Unknown { Argument: not null }));
        if (definition.At.Value is not null || definition.Initial.Count > 0 || !isSingle || isFunctional)
        {
            try
            {
                return Integrate(Problem([output], definition.At, definition.Formula is null ? definition : null), x);
            }
            catch (RefusalException refusal) when (isSingle && definition.At.Value is not null && IsAboutPoint(refusal.Problem))
            {
                // The point is singular.
            }
        }

        Gate near = Resummed(definition, order, x);
        try
        {
            Gate distance =
                new BallScope(this, x, () => definition.At).Lower(Graph.Normalize(definition.At.Side * (Graph.X - (definition.At.Value ?? 0))));
            return definition.IsTwoSided() ? circuit.Call(Builtins.IfPositive, distance, near, Resummed(definition.OtherSide(), order, x)) : near;
        }
        catch (RefusalException refusal) when (refusal.Problem.Id is ProblemId.Undefined or ProblemId.NoSolution)
        {
            return near;
        }

        static bool IsAboutPoint(Problem problem) => problem.Id == ProblemId.Undecided && problem.Span == SourceSpan.Whole(Part.At);
    }

    /// <summary>The same on one side of the point.</summary>
    private Gate Resummed(Definition definition, int order, Gate x)
    {
        Point at = definition.At;
        SingularEquation equation = SingularEquation.Of(definition, context);
        var scope = new BallScope(this, x, () => at);
        if (equation.Shape is not { } shape)
        {
            // The time is real just where this side of the point is.
            Gate whole = scope.Lower(Graph.Derivative(Graph.Normalize(equation.Head), order));
            return Guard(at.Value is null ? whole : whole * scope.Lower(Graph.Normalize(equation.Time(at))).Then(Builtins.Sign), definition);
        }

        string name = definition.Formula is null ? definition.Unknowns[0] : "y",
            rest = name + " without its head";
        var system = new ExplicitSystem(Graph, [Graph.Residual(SingularEquation.Statement(definition))], [name], mayDifferentiate: false);
        var builder = new RationalSystem(circuit, Graph, system);
        int component = builder.Component(Graph.Unknown(name, order)),
            field = Add(BallRoutineKind.Field, builder.Close());

        var start = new BallScope(this, InVariable(equation.Position(at, Graph.X), () => at), () => at);
        start.Unknowns = unknown =>
            unknown.Name == rest
                ? circuit.Input(1 + unknown.Order)
                : start.Lower(unknown.Order < system.Order(name)
                    ? equation.Derivative(unknown.Order, at, rest, Graph)
                    : system.Solved(name, unknown.Order));
        Gate[] numbers = [.. equation.Numbers.Select(number => InVariable(number, () => at))];
        int[] called =
        [
            field,
            Add(BallRoutineKind.Summed, [start.Variable, .. builder.Components.Concat(builder.Constants).Select(start.Lower)]),
            Add(BallRoutineKind.Coefficients, numbers),
        ];
        Try(Equations(definition, equation));

        // Where the facts fail, the time is not real either, so that no sum is sought.
        Gate time = Guard(scope.Lower(Graph.Normalize(equation.Time(at))), definition);
        return circuit.Solve(NumberIn(solvers, new BallSolver(BallSolverKind.Resum, called) { Shape = shape }), component, x, time);
    }

    /// <summary>Refuses a sum that is out of reach for all the values of the parameters that are tried.</summary>
    private void Try(IEnumerable<NormalEquation> samples)
    {
        string? reason = null;
        foreach (NormalEquation sample in samples)
        {
            try
            {
                _ = new BorelSolution(_ => sample, TrialBits, context.Work).FarZone;
                return;
            }
            catch (TransseriesException failure) when (failure.Failure == Failure.Undecided)
            {
                reason = failure.Message;
            }
        }

        if (reason is not null)
        {
            throw new RefusalException(ProblemId.Undecided, reason, SourceSpan.Whole(Part.Text));
        }
    }
}
