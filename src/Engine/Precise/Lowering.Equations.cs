using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Precise;

/// <summary>A rational system with its initial values.</summary>
/// <param name="Field">The number of its routine.</param>
/// <param name="Outputs">The components that were asked for.</param>
/// <param name="Start">Adds to a routine the steps for the point, the initial values and the constants.</param>
internal sealed record InitialValueProblem(int Field, int[] Outputs, Func<RoutineBuilder, int[]> Start);

internal sealed partial class Lowering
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
                    $"{subject} has numerical values only from a finite At{(equation is null ? "" : " with Initial")}: its series at infinity may diverge, and then fixes no function",
                    SourceSpan.Whole(Part.At)
                )
        );
        ExplicitSystem? system = equation is null ? null : new ExplicitSystem(Graph, equation, HasHighestDerivative(equation));
        var builder = new FieldBuilder(Graph, system, context.Work);
        int[] components = [.. outputs.Select(builder.Component)];
        int field = Add(builder.Finish());
        Func<Unknown, Formula>? initial = equation is null
            ? null
            : Landmarks.InitialValues(equation, system!.Order(equation.Unknowns[0]), Graph, context);

        Scope AtStart(RoutineBuilder code)
        {
            var scope = new Scope(code, InVariable(point, code, () => at), () => at) { IsAtPoint = true };
            scope.Unknowns = unknown =>
                Lower(
                    unknown.Order < system!.Order(unknown.Name) ? Graph.Normalize(initial!(unknown)) : system.Solved(unknown.Name, unknown.Order),
                    scope
                );
            return scope;
        }

        int[] Start(RoutineBuilder code)
        {
            Scope scope = AtStart(code);
            return [scope.Variable, .. builder.Components.Concat(builder.Constants).Select(formula => Lower(formula, scope))];
        }

        if (!Samples(Start).Any(start => new BallMachine(routines).IsOrdinary(field, start, context.Work)))
        {
            throw new RefusalException(
                ProblemId.Undecided,
                $"{subject} has numerical values only from an ordinary point, and {FormulaPrinter.Print(point, owner.Variable)} is a singular one, or one where it is not real",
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
            if (gap is not null && Samples(code => [Lower(gap, AtStart(code))]).All(value => value[0].Sign != 0))
            {
                throw new RefusalException(ProblemId.NoSolution, "this condition contradicts the equation", condition.Span);
            }
        }

        return new(field, components, Start);
    }

    /// <summary>Makes a routine of the start of a problem.</summary>
    public int Start(InitialValueProblem problem)
    {
        var code = new RoutineBuilder(RoutineKind.Start, context.Work);
        return Add(code.Finish(problem.Start(code)));
    }

    /// <summary>Whether a formula has a real value at a constant, with a sure sign or exactly zero, for all the values of the parameters that were tried.</summary>
    public bool IsSettled(Formula formula, Formula x, Point at) =>
        Samples(code => [Lower(Graph.Normalize(formula), new Scope(code, InVariable(x, code, () => at), () => at))])
            .All(value => value[0].Sign != 0 || value[0].IsExactZero);

    private int InVariable(Formula formula, RoutineBuilder code, Func<Point> at) =>
        Lower(Graph.Normalize(formula), new Scope(code, code.Input(0), at));

    private bool HasHighestDerivative(Definition equation) =>
        equation.Near is not null || equation.Initial.Any(condition => condition.Order >= OrderOf(equation));

    private int OrderOf(Definition equation) =>
        equation
            .Statements.SelectMany(statement => ExplicitSystem.UnknownsIn(Graph.Residual(statement)))
            .Select(unknown => unknown.Order)
            .DefaultIfEmpty()
            .Max();

    // The results of some steps, at a few values of the parameters that have nothing special about them.
    private IEnumerable<Ball[]> Samples(Func<RoutineBuilder, int[]> results)
    {
        var code = new RoutineBuilder(RoutineKind.Start, context.Work);
        Routine routine = code.Finish(results(code));
        double[] firsts = Parameters.Count == 0 ? [0] : [0.37, 2.71, 11.3, -0.41, -3.17];
        return from first in firsts
               from ratio in Parameters.Count > 1 ? (int[])[23, 13] : [17]
               let values = Parameters.Select((_, i) => Ball.From(first, CheckBits) * BallMath.Pow(Ball.From(ratio, CheckBits) / 17, i)).ToArray()
               select new BallMachine(routines).Run(routine, [Ball.From(0, CheckBits)], values, context.Work);
    }

    private int Integral(Formula integral, Scope scope) => Solve(Problem([integral], scope.At(), null), scope.Code, scope.Variable);

    private static int Solve(InitialValueProblem problem, RoutineBuilder code, int x) =>
        code.Add(new Step(Operation.Solve, new([x, .. problem.Start(code)])) { Index = problem.Outputs[0], Arguments = new[] { problem.Field } });

    // A derivative of the first unknown of an equation.
    private int Solution(Definition equation, int order, RoutineBuilder code, int x)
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
        int value = isImplicit
            ? Implicit(residual, name, () => equation.At, equation, code, x)
            : Solve(Problem([Graph.Unknown(name, order)], equation.At, equation), code, x);
        return isImplicit || equation.Near is not null ? Guard(value, equation, code) : value;
    }

    private int Inverse(Formula inverse, Scope scope)
    {
        // The variable of the function is the unknown, and tends where the inverse does.
        const string Name = "y";
        Definition definition = owner.Of(inverse, scope.At());
        Formula function = inverse.Operands[0];
        Formula outer = Graph.At(
            function,
            Graph.Unknown(Name, 0),
            function.NeedsPoint()
                ? owner.Of(function, new Landmarks(definition, context).Destination)
                : null
        );
        return Guard(Implicit(Graph.Subtract(outer, Graph.X), Name, scope.At, definition, scope.Code, scope.Variable), definition, scope.Code);
    }

    private int Root(PolynomialRoot root, Scope scope)
    {
        const string Name = "y";
        Ball value = new Landmarks(owner.Of(root, Point.Infinity), context).Enclose(4 * CheckBits);
        int Enclosure(RoutineBuilder code) => code.Add(Operation.Widen, code.Number(value.Midpoint), code.Number(value.Radius));

        // A multiple root is a simple root of a derivative.
        Formula polynomial = Graph.Normalize(root.AsFunction());
        while (Graph.Derivative(polynomial) is var slope && slope != Graph.Zero && Slope(slope).Sign == 0)
        {
            polynomial = slope;
        }

        int equation = Equation(Graph.At(polynomial, Graph.Unknown(Name, 0)), Name, scope.At),
            zero = scope.Code.Number(0);
        return scope.Code.Add(new Step(Operation.Through, new[] { zero, zero, Enclosure(scope.Code) }) { Arguments = new[] { equation } });

        Ball Slope(Formula slope)
        {
            var code = new RoutineBuilder(RoutineKind.Value, context.Work);
            return new BallMachine(routines).Run(code.Finish([Lower(slope, new Scope(code, code.Input(0), scope.At))]), [value], [], context.Work)[0];
        }
    }

    // The solution of residual = 0 that has the expansion of a declaration.
    private int Implicit(Formula residual, string name, Func<Point> at, Definition expanded, RoutineBuilder code, int x)
    {
        int equation = Equation(residual, name, at);
        var landmarks = new Landmarks(expanded, context);
        int In(RoutineBuilder target, Formula formula) => InVariable(formula, target, at);
        Formula? point = at().Value;
        if (
            point is not null
            && landmarks.Limit is { } limit
            && Samples(target => [In(target, point), In(target, limit)])
                .Zip(Samples(ParametersOf), (start, values) => new BallMachine(routines).Run(routines[equation], start, values, context.Work))
                .Any(f => f[1].Sign != 0 && f[2].IsFinite)
        )
        {
            return code.Add(new Step(Operation.Through, new[] { x, In(code, point), In(code, limit) }) { Arguments = new[] { equation } });
        }

        int side = at().Side;
        foreach ((Formula sum, Formula error) in landmarks.Seeds())
        {
            if (++seedDepth > MaxSeedDepth)
            {
                throw Undecided("the expansion is written in terms of the same inverse, so it gives no first guess for a numerical value");
            }

            var series = new RoutineBuilder(RoutineKind.Value, context.Work);
            int expansion = Add(series.Finish([series.Add(Operation.Widen, In(series, sum), In(series, error))]));
            seedDepth--;
            if (
                TrialExponents.Any(exponent =>
                    Samples(target => [Along(target, expansion, In(target, Trial(exponent)))]).Any(value => value[0].IsFinite)
                )
            )
            {
                return Along(code, expansion, x);
            }
        }

        throw Undecided("the first terms of the expansion single out no root of the equation, so they give no first guess for a numerical value");

        static RefusalException Undecided(string message) => new(ProblemId.Undecided, message, SourceSpan.Whole(Part.Text));

        Formula Trial(int exponent) => new Sum(point ?? Graph.Zero, new Number(side * ((Rational)2).Pow(point is null ? exponent : -exponent)));

        int Along(RoutineBuilder target, int expansion, int argument) =>
            target.Add(
                new Step(Operation.Along, point is null ? new[] { argument } : new[] { argument, In(target, point) })
                {
                    Index = point is null ? side : 0,
                    Arguments = new[] { equation, expansion },
                }
            );
    }

    private int[] ParametersOf(RoutineBuilder code) => [.. Parameters.Select((_, i) => code.Add(new Step(Operation.Parameter) { Index = i }))];

    private int Equation(Formula residual, string name, Func<Point> at)
    {
        var code = new RoutineBuilder(RoutineKind.Equation, context.Work);
        var scope = new Scope(code, code.Input(0), at) { Unknowns = _ => code.Input(1) };
        Formula[] results = [residual, Graph.Partial(residual, Graph.Unknown(name, 0)), Graph.Partial(residual, Graph.X)];
        return Add(code.Finish(results.Select(result => Lower(result, scope))));
    }

    // What comes from an expansion holds only under the facts that it assumed.
    private int Guard(int value, Definition definition, RoutineBuilder code) =>
        definition.Facts.Count == 0
            ? value
            : code.Add(Operation.Multiply, InVariable(definition.OneWhereFactsHold(), code, () => definition.At), value);
}
