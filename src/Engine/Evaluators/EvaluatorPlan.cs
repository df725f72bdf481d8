using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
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

/// <summary>The ways to an accurate value, in the order in which they are tried.</summary>
/// <param name="Formula">The whole formula, which serves every argument that nothing else takes.</param>
internal sealed record AccuratePlan(Routine Formula) : EvaluatorPlan
{
    public EquatableArray<Piece> Pieces { get; init; }

    public EquatableArray<LimitPoint> Points { get; init; }

    /// <summary>The degree of the fitted polynomials.</summary>
    public int Degree { get; init; }

    /// <summary>The rows of a <see cref="CompilerServices.PolynomialTable"/>.</summary>
    public EquatableArray<double> Table { get; init; }

    /// <summary>Whether the formula is worth trying in plain doubles.</summary>
    public bool TriesPlain { get; init; }

    public Precise.PrecisePlan? LastResort { get; init; }
}

/// <summary>Code over doubles for the arguments of a closed interval.</summary>
internal sealed record Piece(double Lower, double Upper, Routine Routine, string Description)
{
    /// <summary>Whether it has steps in double-double, so that fitted polynomials are tried first.</summary>
    public bool UsesDoubleDouble => Routine.Has(Operation.Widen);

    /// <summary>Whether it is dear, and the plain formula so often accurate there that that is tried first too.</summary>
    public bool FollowsPlain { get; init; }
}

/// <summary>An argument at which the value is a limit. The sides can differ only at zero, where its sign picks one.</summary>
internal sealed record LimitPoint(double X, double Left, double Right);
