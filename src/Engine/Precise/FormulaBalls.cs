using System.Runtime.CompilerServices;
using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Precise;

/// <summary>A function that is ready to give many values. What has no numerical meaning is refused when it is made.</summary>
internal sealed class BallFunction
{
    private readonly BallLowering lowering;
    private readonly Routine routine;
    private readonly BallMachine machine;

    /// <summary>The function of a declaration: its formula, or the solution of its equation.</summary>
    public BallFunction(Definition definition, PlanningContext context)
    {
        lowering = new BallLowering(definition, context);
        int entry = lowering.Value(definition.AsFormula(), definition.At);
        routine = lowering.Program.Routines[entry].Code;
        machine = new BallMachine(lowering.Program);
    }

    /// <summary>The value at the precision of x. It is undefined where it is proved not to be real.</summary>
    public Ball Evaluate(Ball x, IReadOnlyDictionary<string, Ball>? parameters, Work work)
    {
        Ball[] values =
        [
            .. lowering.Parameters.Select(name =>
                parameters is not null && parameters.TryGetValue(name, out Ball value) ? value : Ball.Indeterminate
            ),
        ];
        lock (machine)
        {
            return machine.Run(routine, [x.WithPrecision(x.Precision)], values, work)[0];
        }
    }
}

/// <summary>Values of formulas.</summary>
internal static class FormulaBalls
{
    private static readonly ConditionalWeakTable<Formula, BallFunction> Prepared = new();

    /// <summary>
    /// The value at the precision of x, with shared nodes computed once. A parameter without a value is indeterminate.
    /// Integrals and inverses are taken at infinity; for another point, use <see cref="EquationBalls"/> on a definition.
    /// </summary>
    public static Ball Evaluate(Formula formula, Ball x, IReadOnlyDictionary<string, Ball>? parameters, Work work) =>
        Prepared.GetValue(formula, key => new BallFunction(Declare(key), new PlanningContext(work))).Evaluate(x, parameters, work);

    private static Definition Declare(Formula formula) =>
        new(new Declaration(DeclarationKind.Expansion, "F", ""), "x", Point.Infinity)
        {
            Formula = formula,
            Parameters = [.. formula.Nodes().OfType<Parameter>().Select(parameter => parameter.Name).Distinct()],
        };
}

/// <summary>Values of declarations: solutions of equations, and formulas whose integrals and inverses depend on the point.</summary>
internal static class EquationBalls
{
    private static readonly ConditionalWeakTable<Definition, BallFunction> Prepared = new();

    /// <summary>The value at the precision of x. Calls with the same parameters and precision share the way that leads to x.</summary>
    public static Ball Evaluate(Definition definition, Ball x, IReadOnlyDictionary<string, Ball>? parameters, PlanningContext context) =>
        Prepared.GetValue(definition, key => new BallFunction(key, context)).Evaluate(x, parameters, context.Work);
}
