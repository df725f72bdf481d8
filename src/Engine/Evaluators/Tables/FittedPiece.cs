using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>A piece of a <see cref="PieceTable"/>, as its constructor reads it.</summary>
/// <param name="Lower">The lower end, in the variable of its chart.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Kind">What its polynomial stands for.</param>
/// <param name="Rows">Its numbers.</param>
/// <param name="Error">The proved bound on its relative error before the last rounding.</param>
internal sealed record FittedPiece(double Lower, double Upper, PieceKind Kind, EquatableArray<double> Rows, double Error)
{
    /// <summary>The power of t that is factored out.</summary>
    public int Power { get; init; }

    /// <summary>The pieces of a logarithmic piece.</summary>
    public EquatableArray<FittedPiece> Inner { get; init; }

    public int Code => (int)Kind + (8 * Power);

    /// <summary>The intervals of arguments that it serves.</summary>
    public IEnumerable<DoubleRange> Arguments()
    {
        // The logarithm is positive only far from the point.
        double Argument(double end) => Rows[0] + (Math.Sign(end) * Wide.Exp(Math.Abs(end) * (double.IsInfinity(Upper - Lower) ? 1 : -1)).ToDouble());
        return Kind != PieceKind.Logarithmic
            ? [new(Lower, Upper)]
            : Inner
                .Select(piece => (A: Argument(piece.Lower), B: Argument(piece.Upper)))
                .Select(ends => new DoubleRange(Math.Max(Lower, Math.Min(ends.A, ends.B)), Math.Min(Upper, Math.Max(ends.A, ends.B))))
                .Where(range => range.Lower < range.Upper);
    }
}

/// <summary>What the pieces of a table must achieve.</summary>
/// <param name="Rounds">Whether the table rounds correctly, so that its rows are long and hold their errors.</param>
/// <param name="Tolerance">The relative error before the last rounding.</param>
/// <param name="LargestLogarithm">The size of a logarithm past which neither an argument nor a value is worth a piece.</param>
internal sealed record TableTarget(bool Rounds, double Tolerance, double LargestLogarithm)
{
    /// <summary>Under 2^-950, the error of a product is no longer exact.</summary>
    public const double Tiny = 1.0507614211323843e-286;

    /// <summary>2 ulps for a double, an eighth of one for a float, and for correct rounding so little that one call in 2,000 is in doubt.</summary>
    public static TableTarget For(bool isSingle, bool rounds) => new(rounds, Wide.Scale(1, rounds ? -65 : (isSingle ? -27 : -52)), isSingle ? 104 : 704);

    /// <summary>The numbers of a row that tell where to trust it.</summary>
    /// <remarks>Without rounding, that is the value from which the absolute error is a quarter of the tolerance.</remarks>
    public double[] Bounds(double absolute, double relative) => Rounds ? [absolute, 1.001 * relative] : [4 * absolute / Tolerance];
}
