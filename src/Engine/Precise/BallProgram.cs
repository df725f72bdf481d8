using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Precise;

internal enum BallRoutineKind
{
    /// <summary>Balls: x gives one result.</summary>
    Value,

    /// <summary>Balls: x and y give F and its derivatives in y and in x.</summary>
    Equation,

    /// <summary>Balls: x gives only the precision; the results are the point, the initial values and the constants of a field.</summary>
    Start,

    /// <summary>Jets: x and the components give the components' derivatives. Its parameters are its constants.</summary>
    Field,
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

    /// <summary>(x, point), or (x) with the sign of infinity as the order: the solution of an equation with the expansion in a second routine.</summary>
    Along,

    /// <summary>(x, start, initial values, constants): the solution of a field, with the component as the order.</summary>
    Integrate,
}

internal sealed record BallRoutine(BallRoutineKind Kind, Routine Code);

/// <param name="Kind">The method.</param>
/// <param name="Routines">The numbers of the routines that it calls.</param>
internal sealed record BallSolver(BallSolverKind Kind, EquatableArray<int> Routines);

/// <summary>Routines on balls. Each calls only earlier ones, through a solver.</summary>
internal sealed record BallProgram(EquatableArray<BallRoutine> Routines, EquatableArray<BallSolver> Solvers);
