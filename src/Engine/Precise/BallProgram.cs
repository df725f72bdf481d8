using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Precise;

internal enum BallRoutineKind
{
    /// <summary>Balls: x gives one result.</summary>
    Value,

    /// <summary>Balls: x and y give F and its derivatives in y and in x.</summary>
    Equation,

    /// <summary>Balls: x gives only the precision; the results are the point, the initial values and the constants of a field.</summary>
    Start,

    /// <summary>Balls: a time, and the Borel sum there with its derivatives, give what <see cref="Start"/> does.</summary>
    Summed,

    /// <summary>Balls: x gives only the precision; the results are the numbers of a <see cref="Balls.NormalEquation"/>.</summary>
    Coefficients,

    /// <summary>Jets: x and the components give the components' derivatives. Its parameters are its constants.</summary>
    Field,

    /// <summary>Balls: the variable of a definite integral or a sum and its constants give the term.</summary>
    Term,

    /// <summary>The same on majorants.</summary>
    Majorant,
}

/// <summary>What a step of <see cref="Operation.Solve"/> does in balls, and its operands.</summary>
internal enum BallSolverKind
{
    /// <summary>(first, last), over a routine.</summary>
    Sum,

    /// <summary>(first, last), over a routine.</summary>
    Product,

    /// <summary>(x, start, y at the start): the solution of an equation.</summary>
    Through,

    /// <summary>
    /// (x, point), or (x) with the sign of infinity as the order: the solution of an equation with the expansion in a second routine.
    /// </summary>
    Along,

    /// <summary>(x, start, initial values, constants): the solution of a field, with the component as the order.</summary>
    Integrate,

    /// <summary>
    /// (x, time), over a field, its start and the coefficients of a series' equation: the Borel sum, with the component as the order.
    /// </summary>
    Resum,

    /// <summary>
    /// (x for the precision, the finite ends, constants), over a term and its majorant. The order has the bit 1 for a lower end, 2 for an upper.
    /// </summary>
    RangeIntegral,

    /// <summary>As <see cref="RangeIntegral"/>; the majorant may be missing.</summary>
    RangeSum,

    /// <summary>As <see cref="RangeSum"/>; the majorant is that of the logarithm.</summary>
    RangeProduct,

    /// <summary>(f) on majorants: the same, known to vanish at the end that the order names.</summary>
    Vanishing,
}

internal sealed record BallRoutine(BallRoutineKind Kind, Routine Code);

/// <param name="Kind">The method.</param>
/// <param name="Routines">The numbers of the routines that it calls.</param>
internal sealed record BallSolver(BallSolverKind Kind, EquatableArray<int> Routines)
{
    /// <summary>For a Borel sum, the terms of its equation.</summary>
    public NormalShape? Shape { get; init; }

    /// <summary>What it takes over a range, if that is its method.</summary>
    public RangeOperation? Range =>
        Kind switch
        {
            BallSolverKind.RangeIntegral => RangeOperation.Integral,
            BallSolverKind.RangeSum => RangeOperation.Sum,
            BallSolverKind.RangeProduct => RangeOperation.Product,
            _ => null,
        };
}

/// <summary>Routines on balls. Each calls only earlier ones, through a solver.</summary>
internal sealed record BallProgram(EquatableArray<BallRoutine> Routines, EquatableArray<BallSolver> Solvers);
