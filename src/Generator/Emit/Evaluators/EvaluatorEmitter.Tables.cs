using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Tables;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

// The table of an evaluator's fitted pieces.
internal sealed partial class EvaluatorEmitter
{
    private const int NumbersInLine = 6;

    private static string Meaning(FittedPiece piece) =>
        piece.Kind switch
        {
            PieceKind.Polynomial => "p",
            PieceKind.Exponential => "p*exp(slope*t)",
            PieceKind.Logarithmic => "p, in the logarithm",
            PieceKind.Logarithmic | PieceKind.Exponential => "p*exp(slope*t), in the logarithm",
            PieceKind.Power => FormattableString.Invariant($"p*t^{piece.Power}"),
            PieceKind.Wave => "p*sin(q)",
            PieceKind.RaisedWave => "p*sin(q) + r",
            _ => "a point and a number of pieces, in the distance from it",
        };

    private void WriteTable(string name, EquatableArray<FittedPiece> pieces, bool rounds, string? subject = null)
    {
        if (pieces.Count == 0)
        {
            return;
        }

        code.Line();
        if (subject is not null)
        {
            code.Comment(subject);
        }

        code.Comment("For each piece: its ends and its kind; then for each polynomial its centre, the bounds on its error or its slope,");
        code.Comment("the corrections of its first coefficients, and the coefficients of the powers of t, the distance from the centre.");
        code.Open($"private static readonly {Services}.PieceTable {name} = new(rounds: {(rounds ? "true" : "false")}, new double[]");
        foreach (FittedPiece piece in pieces.SelectMany(piece => piece.Inner.Prepend(piece)))
        {
            code.Line(FormattableString.Invariant($"{Number(piece.Lower)}, {Number(piece.Upper)}, {piece.Code}, // {Meaning(piece)}"));
            for (int first = 0; first < piece.Rows.Count; first += NumbersInLine)
            {
                code.Line("    " + string.Join(" ", piece.Rows.Skip(first).Take(NumbersInLine).Select(number => Number(number) + ",")));
            }
        }

        code.Close(");");
    }
}
