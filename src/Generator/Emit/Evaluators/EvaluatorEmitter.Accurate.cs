using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Functions;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

// An evaluator of one variable without Terms: the ways to a value, cheapest first.
internal sealed partial class EvaluatorEmitter
{
    private const string NoInline =
        "global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.NoInlining)";

    private static string PieceName(int index) => FormattableString.Invariant($"Piece{index + 1}");

    private static string EstimateName(int index) => FormattableString.Invariant($"Estimate{index + 1}");

    private static bool HasLanes(Piece piece) =>
        piece.Routine.Steps.All(step =>
            step.IsPolynomial || step.Operation == Operation.Divide || step.Function == Builtins.Abs || step.Function == Builtins.Sqrt);

    private void WriteAccurate(AccuratePlan accurate)
    {
        // The rounding of a float needs a test that has no vector form.
        bool hasVectors = plan.IsSpan && plan is not { IsCorrectlyRounded: true, IsSingle: true }
            && (accurate.Table.Count > 0 || accurate.Pieces.Any(HasLanes));
        string others = accurate.Table.Count == 0 ? $"Elsewhere({Variable})" : $"Fitted({Variable})";
        code.Line($"[{Inline}]");
        string first = accurate.Central switch
        {
            { Head: { } head } central => $"\n    {Within(central)} && {Rounding(head)}{NoTie("value")}\n    ? value : ",
            { } central => $" {Within(central)} ? Central({Variable}) : ",
            _ => " ",
        };
        code.Lines($"public static double Evaluate(double {Variable}) =>{first}{others};");
        if (plan.IsSpan)
        {
            string reader = $"var fitted = new {Services}.PieceTable.Reader(Table, stackalloc double[{Services}.PieceTable.Reader.Scratch]);";
            WriteSpan(accurate.Table.Count > 0 ? [reader] : [], hasVectors ? () => WriteLanes(accurate) : null);
        }

        if (accurate.Table.Count > 0)
        {
            // Beside an inlined polynomial, the table would only crowd the caller.
            string attempt = $"Table.{(plan.IsCorrectlyRounded ? "TryRound" : "TryEvaluate")}({Variable}, out double value){NoTie("value")}";
            code.Line();
            code.Line($"[{(accurate.Central is null ? Inline : NoInline)}]");
            code.Line($"private static double Fitted(double {Variable}) => {attempt} ? value : Elsewhere({Variable});");
        }

        WriteElsewhere(accurate);
        WriteFormulas(accurate.Formulas, () => WriteEstimates(accurate));
        if (accurate.Central is not null)
        {
            Piece written = accurate.Central;
            written = written.Head is null ? written : written with { Description = written.Description + ", from the third on and over its power" };
            WritePiece(written, "Central", hasVectors && written.Head is null, inline: true);
        }

        for (int i = 0; i < accurate.Pieces.Count; i++)
        {
            WritePiece(accurate.Pieces[i], PieceName(i), hasVectors, inline: false);
        }

        for (int i = 0; i < accurate.Estimates.Count; i++)
        {
            Piece piece = accurate.Estimates[i];
            WriteRoutine($"{Summary(piece)}, with the next as their error.", EstimateName(i), piece.Routine, CodeType.Wide);
        }

        WriteTable("Table", accurate.Table, plan.IsCorrectlyRounded);
    }

    private string Rounding(RoundedHead head)
    {
        string distance = head.Point == 0 ? Variable : $"{Variable} {(head.Point < 0 ? "+" : "-")} {Number(Math.Abs(head.Point))}";
        return $"{Services}.RoundedSeries.TryRound(\n"
            + FormattableString.Invariant($"        {distance}, stride: {head.Stride}, valuation: {head.Valuation},\n")
            + $"        {Number(head.First.Hi)}, {Number(head.First.Lo)}, {Number(head.Second.Hi)}, {Number(head.Second.Lo)}, Central({Variable}),\n"
            + $"        error: {Number(head.Error)}, growingError: {Number(head.GrowingError)}, out double value)";
    }

    private static string Summary(Piece piece) => $"On {new DoubleRange(piece.Lower, piece.Upper)}: {piece.Description}";

    private void WritePiece(Piece piece, string name, bool hasVectors, bool inline)
    {
        WriteRoutine(Summary(piece) + ".", name, piece.Routine, CodeType.Double, inline);
        if (hasVectors && HasLanes(piece))
        {
            code.Line("#if NET8_0_OR_GREATER");
            WriteRoutine("The same in each lane.", name, piece.Routine, CodeType.Vector, inline);
            code.Line("#endif");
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

    private void WriteElsewhere(AccuratePlan accurate)
    {
        code.Line();
        code.Line($"[{NoInline}]");
        code.Open($"private static double Elsewhere(double {Variable})");
        foreach (LimitPoint point in accurate.Points)
        {
            Return(
                $"{Variable} == {Number(point.X)}",
                point.Left.Equals(point.Right) ? Number(point.Right) : $"1 / {Variable} < 0 ? {Number(point.Left)} : {Number(point.Right)}"
            );
        }

        WritePieces(usesDoubleDouble: false);

        // A function without a compensated kernel would only be computed twice.
        if (accurate.Formulas.Quick is { CallsWide: false } quick)
        {
            WriteQuick(quick);
        }

        WritePieces(usesDoubleDouble: true);
        code.Line($"return Carefully({Variable});");
        code.Close();

        void WritePieces(bool usesDoubleDouble)
        {
            foreach (int i in Enumerable.Range(0, accurate.Pieces.Count).Where(i => accurate.Pieces[i].UsesDoubleDouble == usesDoubleDouble))
            {
                Return(Within(accurate.Pieces[i]), $"{PieceName(i)}({Variable})");
            }
        }
    }

    private void WriteEstimates(AccuratePlan accurate)
    {
        for (int i = 0; i < accurate.Estimates.Count; i++)
        {
            string name = FormattableString.Invariant($"series{i + 1}");
            Return(
                $"{Within(accurate.Estimates[i])} && {EstimateName(i)}({Variable}) is var {name} && {Accepts(name)} && {name}.Overlaps(value)",
                $"{name}.ToDouble()"
            );
        }

        if (plan.IsCorrectlyRounded && accurate.Formulas.LastResort is null)
        {
            code.Comment("Nothing more precise could settle the rounding, as of a subnormal value.");
            Return($"value.IsWithin({Number(Target.Double.Negligible)})", "value.ToDouble()");
        }
    }

    /// <summary>The ways of the scalar form, in its order, for the lanes that are still NaN. What is left goes lane by lane.</summary>
    private void WriteLanes(AccuratePlan accurate)
    {
        const string Vectors = "global::System.Numerics.Vector";
        string Bounds(Piece piece) => $"{Variable}, {Number(piece.Lower)}, {Number(piece.Upper)}";
        string fitted = accurate.Table.Count == 0 ? $"new {Vector}(double.NaN)" : "fitted.At(arguments, at)";
        if (accurate.Central is { Head: null } central)
        {
            code.Open($"if ({Services}.Lanes.AreWithin({Bounds(central)}))");
            code.Line(Store($"Central({Variable})"));
            code.Line("continue;");
            code.Close();
            code.Line();
            fitted = $"{Vectors}.ConditionalSelect({Services}.Lanes.Within({Bounds(central)}), Central({Variable}), {fitted})";
        }

        code.Line($"var values = {fitted};");
        foreach (int i in Enumerable.Range(0, accurate.Pieces.Count).Where(i => HasLanes(accurate.Pieces[i])))
        {
            code.Open($"if ({Services}.Lanes.AnyOpen(values, {Bounds(accurate.Pieces[i])}, out var open{PieceName(i)}))");
            code.Line($"values = {Vectors}.ConditionalSelect(open{PieceName(i)}, {PieceName(i)}({Variable}), values);");
            code.Close();
        }

        // A table has a second try at a rounding in its scalar form only.
        string scalar = plan.IsCorrectlyRounded && accurate.Table.Count > 0 ? "Fitted" : "Elsewhere";
        code.Open($"if (!{Vectors}.EqualsAll(values, values))");
        code.Line($"values = {Services}.Lanes.Complete(values, {Variable}, static argument => {scalar}(argument));");
        code.Close();
        code.Line(Store("values"));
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
}
