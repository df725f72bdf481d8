using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Functions;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

// An evaluator without Terms: the ways to a value, cheapest first.
internal sealed partial class EvaluatorEmitter
{
    private static string PieceName(int index) => FormattableString.Invariant($"Piece{index + 1}");

    private static bool HasLanes(Piece piece) =>
        piece.Routine.Steps.All(step => step.IsPolynomial || step.Operation == Operation.Divide || step.Function == Builtins.Abs || step.Function == Builtins.Sqrt);

    private void WriteAccurate(AccuratePlan accurate)
    {
        // Only the piece at the declaration's own point is inlined into the caller.
        int inlined = accurate.Pieces.Take(1).Count(HasLanes);
        code.Line($"[{Inline}]");
        code.Line(
            $"public static double Evaluate({Parameters("double")}) => "
                + (inlined > 0 ? $"{Within(accurate.Pieces[0])} ? {PieceName(0)}({Variable}) : " : "")
                + $"Elsewhere({Arguments});"
        );
        if (plan.IsSpan)
        {
            WriteSpan([], accurate.Pieces.Any(HasLanes) || accurate.Table.Count > 0 ? () => WriteLanes(accurate) : null);
        }

        WriteElsewhere(accurate, inlined);
        WriteCareful(accurate);
        for (int i = 0; i < accurate.Pieces.Count; i++)
        {
            Piece piece = accurate.Pieces[i];
            WriteRoutine(
                $"On {new DoubleRange(piece.Lower, piece.Upper)}: {piece.Description}.",
                PieceName(i),
                piece.Routine,
                CodeType.Double,
                i < inlined
            );
            if (plan.IsSpan && HasLanes(piece))
            {
                code.Line("#if NET8_0_OR_GREATER");
                WriteRoutine("The same in each lane.", PieceName(i), piece.Routine, CodeType.Vector, inline: true);
                code.Line("#endif");
            }
        }

        if (accurate.TriesPlain)
        {
            WriteRoutine("The formula in doubles, with a bound on its error.", "Plain", accurate.Formula, CodeType.Rough);
        }

        WriteRoutine("The formula in double-double, with a bound on its error.", "Formula", accurate.Formula, CodeType.Wide);
        WriteTable(accurate);
        if (accurate.LastResort is { } precise)
        {
            WriteLastResort(precise);
        }
    }

    private string Within(Piece piece) =>
        piece.Lower == -piece.Upper
            ? $"global::System.Math.Abs({Variable}) <= {Number(piece.Upper)}"
            : $"{Variable} >= {Number(piece.Lower)} && {Variable} <= {Number(piece.Upper)}";

    private void Return(string condition, string value)
    {
        code.Open($"if ({condition})");
        code.Line($"return {value};");
        code.Close();
        code.Line();
    }

    private void WriteElsewhere(AccuratePlan accurate, int inlined)
    {
        string tolerance = Number((plan.IsSingle ? Target.Single : Target.Double).RoughTolerance);
        code.Line();
        code.Open($"private static double Elsewhere({Parameters("double")})");
        foreach (LimitPoint point in accurate.Points)
        {
            Return(
                $"{Variable} == {Number(point.X)}",
                point.Left.Equals(point.Right) ? Number(point.Right) : $"1 / {Variable} < 0 ? {Number(point.Left)} : {Number(point.Right)}"
            );
        }

        WritePieces(piece => !piece.UsesDoubleDouble);
        if (accurate.Table.Count > 0)
        {
            Return($"Fits.TryEvaluate({Variable}, out double fitted)", "fitted");
        }

        WritePieces(piece => piece is { UsesDoubleDouble: true, FollowsPlain: false });
        if (accurate.TriesPlain)
        {
            code.Line($"var plain = Plain({Arguments});");
            Return($"plain.IsWithin({tolerance})", "plain.Value");
        }

        WritePieces(piece => piece is { UsesDoubleDouble: true, FollowsPlain: true });
        code.Line($"return Carefully({Arguments});");
        code.Close();

        void WritePieces(Func<Piece, bool> isDue)
        {
            foreach (int i in Enumerable.Range(inlined, accurate.Pieces.Count - inlined).Where(i => isDue(accurate.Pieces[i])))
            {
                Return(Within(accurate.Pieces[i]), $"{PieceName(i)}({Variable})");
            }
        }
    }

    private void WriteCareful(AccuratePlan accurate)
    {
        string tolerance = Number((plan.IsSingle ? Target.Single : Target.Double).WideTolerance);
        string others = string.Concat(arguments.Skip(1).Select(name => ", " + name));
        code.Line();
        code.Open($"private static double Carefully({Parameters("double")})");
        code.Line($"var value = Formula({Arguments});");
        Return($"value.IsWithin({tolerance})", "value.ToDouble()");
        code.Comment("Near a zero, the condition number excuses a relative error.");
        Return($"value.IsWithinConditionOf(Formula({Variable} * {Number(1 + EvaluatorPlanner.Nudge)}{others}))", "value.ToDoubleOrZero()");
        if (accurate.LastResort is not null && plan.Solvers.Count > 0)
        {
            code.Comment("Ball arithmetic would take too long to go where the solver could not.");
            Return("double.IsNaN(value.ToDouble())", "double.NaN");
        }

        code.Line(
            accurate.LastResort is null ? "return double.NaN;" : $"return InBalls(value, {Arguments});"
        );
        code.Close();
    }

    /// <summary>A vector whose lanes all lie in one polynomial piece goes through that; any other goes lane by lane.</summary>
    private void WriteLanes(AccuratePlan accurate)
    {
        string keyword = "if";
        void Case(string condition, string value)
        {
            code.Open($"{keyword} ({condition})");
            code.Line(Store(value));
            code.Close();
            keyword = "else if";
        }

        for (int i = 0; i < accurate.Pieces.Count; i++)
        {
            Piece piece = accurate.Pieces[i];
            if (HasLanes(piece))
            {
                Case($"{Services}.Lanes.AreWithin({Variable}, {Number(piece.Lower)}, {Number(piece.Upper)})", $"{PieceName(i)}({Variable})");
            }
        }

        if (accurate.Table.Count > 0)
        {
            Case($"Fits.TryEvaluate({Variable}, out var fitted)", "fitted");
        }

        code.Open("else");
        code.Open($"for (int lane = at; lane < at + {Vector}.Count; lane++)");
        code.Line(ScalarAt("lane"));
        code.Close();
        code.Close();
    }

    private void WriteRoutine(string comment, string name, Routine routine, CodeType arithmetic, bool inline = false)
    {
        string type = arithmetic switch
        {
            CodeType.Double => "double",
            CodeType.Vector => Vector,
            _ => $"{Services}.{arithmetic}",
        };
        code.Line();
        code.Comment(comment);
        if (inline)
        {
            code.Line($"[{Inline}]");
        }

        code.Open($"private static {type} {name}({Parameters(type)})");
        Writer(routine, arithmetic).WriteBody(code);
        code.Close();
    }

    private void WriteTable(AccuratePlan accurate)
    {
        if (accurate.Table.Count == 0)
        {
            return;
        }

        int width = accurate.Degree + 5;
        code.Line();
        code.Comment("For each interval: its ends and its centre, then the coefficients from the highest power down, then the low part of the last.");
        code.Open(FormattableString.Invariant($"private static readonly {Services}.PolynomialTable Fits = new({accurate.Degree}, new double[]"));
        for (int row = 0; row < accurate.Table.Count; row += width)
        {
            for (int first = 0, count = 3; first < width; first += count, count = 6)
            {
                code.Line(
                    (first == 0 ? "" : "    ")
                        + string.Join(" ", Enumerable.Range(row + first, Math.Min(count, width - first)).Select(i => Number(accurate.Table[i]) + ","))
                );
            }
        }

        code.Close(");");
    }

    private void WriteLastResort(Engine.Precise.PrecisePlan precise)
    {
        var writer = new Precise.BallProgramWriter(precise.Program, precise.Used);
        List<string> declared = [.. precise.Parameters];
        string values = string.Join(", ", precise.Used.Select(name => arguments[Math.Max(0, declared.IndexOf(name))]).Prepend(Variable));
        string rounding = plan.IsCorrectlyRounded ? $", roundedBits: {(plan.IsSingle ? "24" : "53")}" : "";
        code.Line();
        code.Comment("The formula to any precision, for the arguments at which double-double cancels too.");
        code.Line($"private static double InBalls({Services}.Wide estimate, {Parameters("double")}) =>");
        code.Line($"    {Services}.LastResort.Evaluate(Balls.{writer.Name(precise.Entry)}, estimate, stackalloc[] {{ {values} }}{rounding});");
        code.Line();
        code.Lines(writer.Class("Balls"));
    }
}
