using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Evaluators;

internal enum SolverKind
{
    ImplicitFunction,

    /// <summary>A differential equation: by Taylor series if the plan has a system, else by extrapolation.</summary>
    Trajectory,
    Sum,
    Product,
    Recursion,
}

/// <summary>A differential equation as a <see cref="RationalSystem"/>.</summary>
/// <param name="Values">The components and then the constants, from the variable, the parameters and the state.</param>
/// <param name="Field">The derivatives of the components.</param>
internal sealed record TaylorSystem(Routine Values, Routine Field)
{
    public int Components => Field.Results.Count;

    public int Constants => Values.Results.Count - Components;
}

/// <summary>The arguments of the constructor of a <see cref="CompilerServices.Solver"/>.</summary>
/// <param name="Kind">The class.</param>
/// <param name="Start">The point of the expansion, or the first index.</param>
/// <param name="Functions">Its functions, each with a line that says what it is.</param>
internal sealed record SolverPlan(SolverKind Kind, Literal Start, EquatableArray<(string Purpose, Routine Routine)> Functions)
{
    public bool IsSummed => Kind is SolverKind.Sum or SolverKind.Product;

    /// <summary>See <see cref="CompilerServices.Solver.Landmarks"/>.</summary>
    public Routine? Landmarks { get; init; }

    /// <summary>See <see cref="CompilerServices.Continuation.Far"/>.</summary>
    public Routine? Far { get; init; }

    /// <summary>Whether the error of its expansion is proved, and the expansion has no value where that does not hold.</summary>
    public bool HasProvedSeed { get; init; }

    /// <summary>See <see cref="CompilerServices.Continuation.HasOrdinaryStart"/>.</summary>
    public bool HasOrdinaryStart { get; init; }

    /// <summary>See <see cref="CompilerServices.ImplicitFunction.SingleRootAbove"/>.</summary>
    public double? SingleRootAbove { get; init; }

    /// <summary>Whether its start rests on no estimate.</summary>
    public bool IsProved => HasProvedSeed || HasOrdinaryStart || SingleRootAbove is not null;

    public TaylorSystem? System { get; init; }

    /// <summary>The depth at which a recursion gives up.</summary>
    public int MostLevels { get; init; }

    public EquatableArray<Literal> Leftwards { get; init; }

    public EquatableArray<Literal> Rightwards { get; init; }
}
