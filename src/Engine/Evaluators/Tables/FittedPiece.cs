using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>A piece of a <see cref="PieceTable"/>, as its constructor reads it.</summary>
/// <param name="Lower">The least argument, or in a neighbourhood the least distance.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Kind">What its polynomial stands for.</param>
/// <param name="Rows">Its numbers.</param>
/// <param name="Error">The proved bound on its relative error before the last rounding.</param>
internal sealed record FittedPiece(double Lower, double Upper, PieceKind Kind, EquatableArray<double> Rows, double Error)
{
    /// <summary>The power of t that is factored out.</summary>
    public int Power { get; init; }

    /// <summary>The pieces of a neighbourhood.</summary>
    public EquatableArray<FittedPiece> Inner { get; init; }

    /// <summary>The bits by which the bound of a long row exceeds its distance from the function.</summary>
    public int Gain { get; init; }

    public int Code => (int)Kind + (8 * Power) + (PieceTable.GainUnit * Gain);

    /// <summary>The intervals of arguments that it serves.</summary>
    public IEnumerable<DoubleRange> Arguments() =>
        Kind != PieceKind.Neighbourhood
            ? [new(Lower, Upper)]
            : Inner
                .Select(piece => new DoubleRange(Math.Max(Lower, Rows[0] + piece.Lower), Math.Min(Upper, Rows[0] + piece.Upper)))
                .Where(range => range.Lower < range.Upper);
}

/// <summary>What the pieces of a table must achieve.</summary>
/// <param name="Rounds">Whether the table rounds correctly, so that its rows are long and hold their errors.</param>
/// <param name="Tolerance">The relative error of a short row before its last rounding, and the accuracy of the models.</param>
/// <param name="LargestBinade">The size of a binary exponent past which neither an argument nor a value is worth a piece.</param>
internal sealed record TableTarget(bool Rounds, double Tolerance, int LargestBinade)
{
    /// <summary>Under 2^-950, the error of a product is no longer exact.</summary>
    public const double Tiny = 1.0507614211323843e-286;

    /// <summary>
    /// The error with all roundings. That of a long row leaves at most one call in 200 in doubt, which a second try mostly settles.
    /// </summary>
    public double Rounded => Rounds ? 16 * Tolerance : Tolerance;

    /// <summary>The distance of a long row from the function that is aimed at: one call in 20,000 is then left to the formula.</summary>
    public double Aim => Tolerance / 8;

    /// <summary>2 ulps for a double, an eighth of one for a float, and for correct rounding 2^-12 of one.</summary>
    public static TableTarget For(bool isSingle, bool rounds) =>
        new(rounds, Wide.Scale(1, rounds ? -65 : (isSingle ? -27 : -52)), isSingle ? 150 : 1020);

    public int Gain(double error, double distance) => Rounds ? Math.Min(40, Math.Max(0, Wide.Binade(error / (distance + 1e-300)))) : 0;

    /// <summary>The numbers of a row that tell where to trust it.</summary>
    /// <remarks>Without rounding, that is the value from which the absolute error is a quarter of the tolerance.</remarks>
    public double[] Bounds(double absolute, double relative) => Rounds ? [absolute, 1.001 * relative] : [4 * absolute / Tolerance];
}
