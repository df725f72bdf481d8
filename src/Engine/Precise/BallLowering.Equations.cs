using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;
using TransseriesDsl.Engine.Resummation;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Precise;

/// <summary>A rational system with its initial values.</summary>
/// <param name="Field">The number of its routine.</param>
/// <param name="Outputs">The components that were asked for.</param>
/// <param name="Start">The point, the initial values and the constants.</param>
internal sealed record InitialValueProblem(int Field, int[] Outputs, Gate[] Start);

internal sealed partial class BallLowering
{
    private const int CheckBits = 256;

    // The terms of an inverse may hold the inverse of something simpler, which has terms of its own.
    private const int MaxSeedDepth = 4;

    // A first guess must lead to a value at one of these powers of two from the point.
    private static readonly int[] TrialExponents = [5, 3, 12, 40, 150];

    private int seedDepth;

    /// <summary>The system that has these formulas as components.</summary>
    /// <param name="outputs">Formulas in the variable and the unknowns.</param>
    /// <param name="at">The point of the initial values.</param>
    /// <param name="equation">The equations of the unknowns, if there are any.</param>
    public InitialValueProblem Problem(IEnumerable<Formula> outputs, Point at, Definition? equation)
    {
        string subject = equation is null ? "an integral or an analytic function" : "a differential equation";
        Formula point = Graph.Normalize(
            at.Value
                ?? throw new RefusalException(
                    ProblemId.Undecided,
                    $"{subject} has numerical values only from a finite At{(equation is null ? "" : " with Initial")}",
                    SourceSpan.Whole(Part.At)
                )
        );
        ExplicitSystem? system = equation is null ? null : new ExplicitSystem(Graph, equation, HasHighestDerivative(equation));
        var builder = new RationalSystem(circuit, Graph, system);
        int[] components = [.. outputs.Select(builder.Component)];
        int field = Add(BallRoutineKind.Field, builder.Close());
        Func<Unknown, Formula>? initial = equation is null
            ? null
            : LeadingTerms.InitialValues(equation, system!.Order(equation.Unknowns[0]), Graph, context);

        var scope = new BallScope(this, InVariable(point, () => at), () => at) { IsAtPoint = true };
        scope.Unknowns = unknown =>
            scope.Lower(
                unknown.Order < system!.Order(unknown.Name) ? Graph.Normalize(initial!(unknown)) : system.Solved(unknown.Name, unknown.Order)
            );
        Gate[] start = [scope.Variable, .. builder.Components.Concat(builder.Constants).Select(scope.Lower)];
        if (!Samples(start).Any(values => new BallMachine(Program).IsOrdinary(field, values, context.Work)))
        {
            throw new RefusalException(
                ProblemId.Undecided,
                $"{subject} has numerical values only from an ordinary point, and {FormulaPrinter.Print(point, owner.Variable)} is a singular one, "
                    + "or one where it is not real",
                SourceSpan.Whole(Part.At)
            );
        }

        // The equation fixes the derivatives from its order on, and any condition on them must agree.
        foreach (InitialCondition condition in equation?.Initial ?? [])
        {
            int order = system!.Order(condition.Unknown);
            Formula? gap =
                condition.Order >= order ? Graph.Subtract(Graph.Unknown(condition.Unknown, condition.Order), Graph.Normalize(condition.Value))
                : condition.Order == order - 1 ? system.Original
                : null;
            if (gap is not null && Samples(scope.Lower(gap)).All(value => value[0].Sign != 0))
            {
                throw new RefusalException(ProblemId.NoSolution, "this condition contradicts the equation", condition.Span);
            }
        }

        return new(field, components, start);
    }

    /// <summary>Makes a routine of the start of a problem.</summary>
    public int Start(InitialValueProblem problem) => Add(BallRoutineKind.Start, problem.Start);

    /// <summary>
    /// Whether a formula has a real value at a constant, with a sure sign or exactly zero, for all the values of the parameters that were tried.
    /// </summary>
    public bool IsSettled(Formula formula, Formula x, Point at) =>
        Samples(new BallScope(this, InVariable(x, () => at), () => at).Lower(Graph.Normalize(formula)))
            .All(value => value[0].Sign != 0 || value[0].IsExactZero);

    private bool HasHighestDerivative(Definition equation) =>
        equation.Near is not null || equation.Initial.Any(condition => condition.Order >= OrderOf(equation));

    private int OrderOf(Definition equation) =>
        equation
            .Statements.SelectMany(statement => ExplicitSystem.UnknownsIn(Graph.Residual(statement)))
            .Select(unknown => unknown.Order)
            .DefaultIfEmpty()
            .Max();

    // The results of some steps, at a few values of the parameters that have nothing special about them.
    private IEnumerable<Ball[]> Samples(params Gate[] results)
    {
        Routine routine = circuit.ToRoutine(results);
        double[] firsts = Parameters.Count == 0 ? [0] : [0.37, 2.71, 11.3, -0.41, -3.17];
        return from first in firsts
               from ratio in Parameters.Count > 1 ? (int[])[23, 13] : [17]
               let values = Parameters.Select((_, i) => Ball.From(first, CheckBits) * BallMath.Pow(Ball.From(ratio, CheckBits) / 17, i)).ToArray()
               select new BallMachine(Program).Run(routine, [Ball.From(0, CheckBits)], values, context.Work);
    }

    private Gate Integrate(InitialValueProblem problem, Gate x) =>
        Solve(BallSolverKind.Integrate, [problem.Field], problem.Outputs[0], [x, .. problem.Start]);

    // A derivative of the first unknown of an equation.
    private Gate Solution(Definition equation, int order, Gate x)
    {
        Formula residual = Graph.Residual(equation.Statements[0]);
        string name = equation.Unknowns[0];
        bool isImplicit =
            equation.Statements.Count == 1
            && residual
                .Nodes()
                .All(node =>
                    node is not (Unknown { Order: > 0 } or Unknown { Argument: not null })
                    && !(node is Integral && ExplicitSystem.UnknownsIn(node).Any())
                );
        if (!isImplicit && BorelSum.Of(equation, context) is { } sum)
        {
            return new BallScope(this, x, () => equation.At).Lower(Graph.Derivative(Graph.Normalize(sum), order));
        }

        Gate value = isImplicit
            ? Implicit(residual, name, () => equation.At, equation, x)
            : Continued(equation, Graph.Unknown(name, order), order, x);
        return isImplicit || equation.Near is not null ? Guard(value, equation) : value;
    }

    private Gate Invert(Inverse inverse, BallScope scope)
    {
        // The variable of the function is the unknown, and tends where the inverse does.
        const string Name = "y";
        Definition definition = owner.Of(inverse, scope.At());
        Formula function = inverse.Body;
        Formula outer = Graph.At(
            function,
            Graph.Unknown(Name, 0),
            function.NeedsPoint()
                ? owner.Of(function, new LeadingTerms(definition, context).Destination)
                : null
        );
        return Guard(Implicit(Graph.Subtract(outer, Graph.X), Name, scope.At, definition, scope.Variable), definition);
    }

    private Gate Root(RealRoot root, BallScope scope)
    {
        const string Name = "y";
        Ball value = new LeadingTerms(owner.Of(root, Point.Infinity), context).Enclose(4 * CheckBits);

        // A multiple root is a simple root of a derivative.
        Formula polynomial = Graph.Normalize(root.AsFunction());
        while (Graph.Derivative(polynomial) is var slope && slope != Graph.Zero && Slope(slope).Sign == 0)
        {
            polynomial = slope;
        }

        int equation = Equation(Graph.At(polynomial, Graph.Unknown(Name, 0)), Name, scope.At);
        Gate zero = circuit.Number(0);
        return Solve(BallSolverKind.Through, [equation], 0, zero, zero, circuit.Number(value.Midpoint).AddError(circuit.Number(value.Radius)));

        Ball Slope(Formula slope)
        {
            Routine code = InVariable(slope, scope.At).ToRoutine();
            return new BallMachine(Program).Run(code, [value], [], context.Work)[0];
        }
    }

    // The solution of residual = 0 that has the expansion of a declaration.
    private Gate Implicit(Formula residual, string name, Func<Point> at, Definition expanded, Gate x)
    {
        int equation = Equation(residual, name, at);
        var terms = new LeadingTerms(expanded, context);
        Gate In(Formula formula) => InVariable(formula, at);
        Formula? point = at().Value;
        if (point is not null && terms.Limit is { } limit)
        {
            var start = new BallScope(this, In(point), at) { Unknowns = _ => In(limit) };
            if (Samples([.. WithDerivatives(residual, name).Select(start.Lower)]).Any(f => f[1].Sign != 0 && f[2].IsFinite))
            {
                return Solve(BallSolverKind.Through, [equation], 0, x, In(point), In(limit));
            }
        }

        int side = at().Side;
        (Formula, Formula)? proved = expanded.Parameters.Count == 0 ? terms.ProvedSeed(residual) : null;
        double? single = terms.SingleRootAbove(residual);

        // A single root needs no proved error, unless the other side of the point may have another.
        proved ??= single is null || (single >= 0 && expanded.IsTwoSided()) ? terms.CheckedSeed(residual) : null;
        foreach ((Formula sum, Formula error) in proved is { } sure ? terms.Seeds().Prepend(sure) : terms.Seeds())
        {
            if (++seedDepth > MaxSeedDepth)
            {
                throw Undecided("the expansion is written in terms of the same inverse, so it gives no first guess for a numerical value");
            }

            // A guess serves only if it has 8 bits, so the root near it is over half of it.
            double? least = proved == (sum, error) ? double.NegativeInfinity : single;
            Formula reach = least >= 0 ? Builtins.IfPositive.Of(sum - (2 * (int)least), error, sum) : error;
            int expansion = Add(BallRoutineKind.Value, In(sum).AddError(In(reach)));
            seedDepth--;
            if (TrialExponents.Any(exponent => Samples(Along(expansion, In(Trial(exponent)))).Any(value => value[0].IsFinite)))
            {
                if (least is null)
                {
                    context.Warn(StartProver.Warning(expanded));
                }

                return Along(expansion, x);
            }
        }

        throw Undecided("the first terms of the expansion single out no root of the equation, so they give no first guess for a numerical value");

        static RefusalException Undecided(string message) => new(ProblemId.Undecided, message, SourceSpan.Whole(Part.Text));

        Formula Trial(int exponent) => new Sum(point ?? Graph.Zero, side * ((Rational)2).Pow(point is null ? exponent : -exponent));

        Gate Along(int expansion, Gate argument) =>
            point is null
                ? Solve(BallSolverKind.Along, [equation, expansion], side, argument)
                : Solve(BallSolverKind.Along, [equation, expansion], 0, argument, In(point));
    }

    private Formula[] WithDerivatives(Formula residual, string name) =>
        [residual, Graph.Partial(residual, Graph.Unknown(name, 0)), Graph.Partial(residual, Graph.X)];

    private int Equation(Formula residual, string name, Func<Point> at)
    {
        var scope = new BallScope(this, circuit.Variable, at) { Unknowns = _ => circuit.Input(1) };
        return Add(BallRoutineKind.Equation, [.. WithDerivatives(residual, name).Select(scope.Lower)]);
    }

    // What comes from an expansion holds only under the facts that it assumed.
    private Gate Guard(Gate value, Definition definition) => InVariable(definition.OneWhereFactsHold(), () => definition.At) * value;
}
