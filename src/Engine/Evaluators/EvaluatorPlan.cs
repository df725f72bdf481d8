using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Tables;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>A function of doubles or floats. Both are computed in doubles.</summary>
internal abstract record EvaluatorPlan : Plan
{
    public bool IsSingle { get; init; }

    public bool IsSpan { get; init; }

    public bool IsCorrectlyRounded { get; init; }

    /// <summary>For each argument, whether it is a span; empty unless a parameter is one.</summary>
    public EquatableArray<bool> Spans { get; init; }

    /// <summary>The solvers that the routines call.</summary>
    public EquatableArray<SolverPlan> Solvers { get; init; }
}

/// <summary>The sum of the first terms of the expansion.</summary>
internal sealed record TermsPlan(Routine Sum) : EvaluatorPlan;

/// <summary>The ways to an accurate value of one variable, in the order in which they are tried.</summary>
/// <param name="Formulas">The ways that bound their own error in each call, and serve every argument that nothing else takes.</param>
internal sealed record AccuratePlan(SeveralPlan Formulas) : EvaluatorPlan
{
    /// <summary>The polynomial at the declaration's own point, to be inlined.</summary>
    public Piece? Central { get; init; }

    /// <summary>The pieces of a <see cref="CompilerServices.PieceTable"/>.</summary>
    public EquatableArray<FittedPiece> Table { get; init; }

    public EquatableArray<LimitPoint> Points { get; init; }

    /// <summary>Expansions in doubles, on ranges that are proved free of poles, kinks and bumps.</summary>
    public EquatableArray<Piece> Pieces { get; init; }

    /// <summary>
    /// The other expansions, in double-double with their next terms as their error. They serve only where the formula has lost its
    /// digits, and must agree with those that it has left.
    /// </summary>
    public EquatableArray<Piece> Estimates { get; init; }
}

/// <summary>Code for the arguments of a closed interval.</summary>
internal sealed record Piece(double Lower, double Upper, Routine Routine, string Description)
{
    /// <summary>Whether it has steps in double-double, so that the formula in compensated doubles is tried first.</summary>
    public bool UsesDoubleDouble => Routine.Has(Operation.Widen);

    /// <summary>The first two terms of a polynomial that is correctly rounded. The routine then sums the later ones.</summary>
    public RoundedHead? Head { get; init; }
}

/// <summary>The constant arguments of <see cref="CompilerServices.RoundedSeries.TryRound"/>, and the point of its distance.</summary>
internal sealed record RoundedHead(
    double Point,
    int Stride,
    int Valuation,
    (double Hi, double Lo) First,
    (double Hi, double Lo) Second,
    double Error,
    double GrowingError
);

/// <summary>An argument at which the value is a limit. The sides can differ only at zero, where its sign picks one.</summary>
internal sealed record LimitPoint(double X, double Left, double Right);
