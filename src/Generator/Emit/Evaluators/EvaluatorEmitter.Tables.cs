using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Evaluators.Tables;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

// The table of an evaluator's fitted pieces.
internal sealed partial class EvaluatorEmitter
{
    private const int NumbersInLine = 6;

    private static string Meaning(FittedPiece piece, string variable) =>
        piece.Kind switch
        {
            PieceKind.Polynomial => "p",
            PieceKind.Exponential => "p*exp(slope*t)",
            PieceKind.Logarithmic => "p, in the logarithm",
            PieceKind.Logarithmic | PieceKind.Exponential => "p*exp(slope*t), in the logarithm",
            PieceKind.Power => FormattableString.Invariant($"p*t^{piece.Power}"),
            PieceKind.Wave => "p*sin(q)",
            PieceKind.RaisedWave => "p*sin(q) + r",
            _ => $"a point and a number of pieces, in the distance of {variable} from it",
        };

    private void WriteTable(AccuratePlan accurate)
    {
        if (accurate.Table.Count == 0)
        {
            return;
        }

        code.Line();
        code.Comment("For each piece: its ends and its kind; then for each polynomial its centre, the bounds on its error or its slope,");
        code.Comment("the corrections of its first coefficients, and the coefficients of the powers of t, the distance from the centre.");
        code.Open($"private static readonly {Services}.PieceTable Table = new(rounds: {(plan.IsCorrectlyRounded ? "true" : "false")}, new double[]");
        foreach (FittedPiece piece in accurate.Table.SelectMany(piece => piece.Inner.Prepend(piece)))
        {
            code.Line(FormattableString.Invariant($"{Number(piece.Lower)}, {Number(piece.Upper)}, {piece.Code}, // {Meaning(piece, Variable)}"));
            for (int first = 0; first < piece.Rows.Count; first += NumbersInLine)
            {
                code.Line("    " + string.Join(" ", piece.Rows.Skip(first).Take(NumbersInLine).Select(number => Number(number) + ",")));
            }
        }

        code.Close(");");
    }
}
