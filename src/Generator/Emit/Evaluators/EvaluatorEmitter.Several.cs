using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Generator.Emit.Precise;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

// An evaluator of several arguments: one arithmetic after another, until one proves its result accurate.
internal sealed partial class EvaluatorEmitter
{
    /// <summary>The condition under which a double-double is the result.</summary>
    private string Accepts(string value)
    {
        string test = plan.IsCorrectlyRounded ? "IsRounded" : $"IsWithin({Number((plan.IsSingle ? Target.Single : Target.Double).WideTolerance)})";
        return $"{value}.{test}{NoTie(value + ".ToDouble()")}";
    }

    private string NoTie(string value) =>
        plan is { IsCorrectlyRounded: true, IsSingle: true } ? $" && !{Services}.LastResort.IsTieOfFloats({value})" : "";

    private static string LimitName(int index) => FormattableString.Invariant($"Limit{index + 1}");

    private static string DistanceName(int index) => FormattableString.Invariant($"Distance{index + 1}");

    private void WriteSeveral(SeveralPlan several)
    {
        List<(string Name, string Summary, PairProgram? Program)> further =
        [
            ("Underflowing", "The same times a power of two, for a result that underflows.", several.Underflowing),
            ("Again", "The same by identities that do not cancel, and with sharper kernels.", several.QuickRewritten),
        ];

        // A function without a compensated kernel would only be computed once more.
        further.RemoveAll(way => way.Program is not { CallsWide: false });
        string Next(int index) => index < further.Count ? further[index].Name : "Carefully";
        code.Open($"public static double Evaluate({Parameters("double")})");
        if (several.Quick is not null)
        {
            code.Comment("Each v is a double or a pair of them. Its error is under a part of it that was bounded at build time, plus its e.");
            WriteQuick(several.Quick);
        }

        code.Line($"return {Next(0)}({Arguments});");
        code.Close();
        if (plan.IsSpan)
        {
            // The rounding of a float needs a test that has no vector form.
            bool hasVectors = several.Quick is { RunsInLanes: true } && plan is not { IsCorrectlyRounded: true, IsSingle: true };
            WriteSpan([], hasVectors ? () => WriteQuickLanes(several.Quick!) : null);
        }

        for (int i = 0; i < further.Count; i++)
        {
            code.Line();
            code.Comment(further[i].Summary);
            code.Line($"[{NoInline}]");
            code.Open($"private static double {further[i].Name}({Parameters("double")})");
            WriteQuick(further[i].Program!);
            code.Line($"return {Next(i + 1)}({Arguments});");
            code.Close();
        }

        WriteFormulas(several, null);
        for (int i = 0; i < several.Tables.Count; i++)
        {
            WriteTable(PairWriter.TableName(i), several.Tables[i].Pieces, rounds: true, $"The pieces of {several.Tables[i].Text}.");
        }
    }

    private void WriteQuick(PairProgram quick)
    {
        var writer = new PairWriter(quick, arguments, inLanes: false, code);
        code.Lines($"bool accurate = {string.Join("\n    && ", writer.Conditions)}{NoTie(writer.Result)};");
        Return("accurate", writer.Result);
    }

    /// <summary>One vector of a span. If a lane fails the test, all take the scalar way.</summary>
    private void WriteQuickLanes(PairProgram quick)
    {
        string[] lanes = [Variable, .. arguments.Skip(1).Select(name => name + "_")];
        for (int i = 1; i < lanes.Length; i++)
        {
            code.Line($"var {lanes[i]} = {(IsSpan(i) ? $"{Services}.Lanes.Load({arguments[i]}, at)" : $"All({arguments[i]})")};");
        }

        var writer = new PairWriter(quick, lanes, inLanes: true, code);
        code.Lines($"var accurate = {string.Join("\n    & ", writer.Conditions)};");
        code.Open("if (accurate == global::System.Numerics.Vector<long>.AllBitsSet)");
        code.Line(Store(writer.Result));
        code.Line("continue;");
        code.Close();
        code.Line();
        code.Open($"for (int lane = at; lane < at + {Vector}.Count; lane++)");
        code.Line(ScalarAt("lane"));
        code.Close();
    }

    /// <summary>The slower ways. Further ones may be written before the last, where <c>value</c> is the formula in double-double.</summary>
    private void WriteFormulas(SeveralPlan several, Action? writeFurther)
    {
        WriteCareful(several, writeFurther);
        WriteRoutine("The formula in double-double, with a bound on its error.", "Formula", several.Formula, CodeType.Wide);
        if (several.Rewritten is { } rewritten)
        {
            WriteRoutine("The same by identities that do not cancel. Only a finite result counts.", "Rewritten", rewritten, CodeType.Wide);
        }

        if (several.Limit is { } limit)
        {
            WriteRoutine("The limit at an infinite argument.", "Limit", limit, CodeType.Wide);
        }

        for (int i = 0; i < several.Removable.Count; i++)
        {
            WriteRoutine($"Zero where {several.Removable[i].Place}.", DistanceName(i), several.Removable[i].Distance, CodeType.Wide);
            RoutineWriter writer = Writer(several.Removable[i].Sides, CodeType.Wide);
            code.Line();
            code.Comment("The limit there, from expansions in all directions.");
            code.Open($"private static {Services}.Wide {LimitName(i)}({Parameters($"{Services}.Wide")})");
            writer.Statements.ForEach(code.Line);
            code.Line($"return {Services}.Wide.CommonLimit(stackalloc {Services}.Wide[] {{ {string.Join(", ", writer.Results)} }});");
            code.Close();
        }

        if (several.LastResort is { } precise)
        {
            WriteLastResort(precise, several);
        }
    }

    private void WriteLastResort(PrecisePlan precise, SeveralPlan several)
    {
        var writer = new BallProgramWriter(precise.Program, precise.Used);
        List<string> declared = [.. precise.Parameters];
        string values = string.Join(", ", precise.Used.Select(name => arguments[Math.Max(0, declared.IndexOf(name))]).Prepend(Variable));
        string options = plan.IsCorrectlyRounded ? $", roundedBits: {(plan.IsSingle ? "24" : "53")}" : "";
        string call = $"Evaluate(Balls.{writer.Name(precise.Entry)}",
            classes = writer.Class("Balls");
        if (several.Formula.IsElementary && precise.Program.Solvers.Count == 0)
        {
            string second = "null";
            if (several.RewrittenInBalls is { } rewritten && rewritten.Used.Equals(precise.Used))
            {
                var other = new BallProgramWriter(rewritten.Program, rewritten.Used);
                second = $"RewrittenBalls.{other.Name(rewritten.Entry)}";
                classes += "\n" + other.Class("RewrittenBalls");
            }

            call = $"EvaluateElementary(Balls.{writer.Name(precise.Entry)}, {second}";
        }

        if (several.Kinks is { } kinks)
        {
            WriteRoutine("Zero where cases of the formula meet.", "Kinks", kinks, CodeType.Wide);
            options += $", isAtKink: Kinks({Arguments}).Overlaps(0)";
        }

        if (precise.Used.Any(several.Integers.Contains))
        {
            options += $", integers: 0b{string.Concat(precise.Used.Take(62).Reverse().Select(name => several.Integers.Contains(name) ? '1' : '0'))}0";
        }

        code.Line();
        code.Comment("The formula to any precision, for the arguments at which double-double cancels too.");
        code.Line($"private static double InBalls({Services}.Wide estimate, {Parameters("double")}) =>");
        code.Line($"    {Services}.LastResort.{call}, estimate, stackalloc[] {{ {values} }}{options});");
        code.Line();
        code.Lines(classes);
    }

    private void WriteCareful(SeveralPlan several, Action? writeFurther)
    {
        code.Line();
        code.Line("[global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]");
        code.Open($"private static double Carefully({Parameters("double")})");
        if (several.Limit is not null)
        {
            Return(
                $"double.IsInfinity({Variable}) && Limit({Arguments}) is var limit && {Accepts("limit")} && !double.IsNaN(limit.ToDouble())",
                "limit.ToDouble()"
            );
        }

        code.Line($"var value = Formula({Arguments});");
        Return(Accepts("value"), "value.ToDouble()");
        if (several.Rewritten is not null)
        {
            code.Line($"var rewritten = Rewritten({Arguments});");
            Return($"rewritten.IsFinite && {Accepts("rewritten")}", "rewritten.ToDouble()");
        }

        for (int i = 0; i < several.Removable.Count; i++)
        {
            string limit = LimitName(i).ToLowerInvariant(),
                call = $"{LimitName(i)}({Arguments})";
            Return($"{DistanceName(i)}({Arguments}).IsZero && {call} is var {limit} && {Accepts(limit)}", $"{limit}.ToDouble()");
        }

        writeFurther?.Invoke();
        if (several.LastResort is null || several.Formula.Has(Operation.Solve))
        {
            string neighbour = string.Join(", ", arguments.Skip(1).Prepend($"{Variable} * {Number(1 + EvaluatorPlanner.Nudge)}"));
            code.Comment("Near a zero, the condition number excuses a relative error.");
            Return($"value.IsWithinConditionOf(Formula({neighbour}))", "value.ToDoubleOrZero()");
        }

        if (several.LastResort is not null && several.Formula.Has(Operation.Solve))
        {
            code.Comment("Ball arithmetic would take too long to go where the solver could not.");
            Return("!value.IsFinite", "double.NaN");
        }

        code.Line(several.LastResort is null ? "return double.NaN;" : $"return InBalls(value, {Arguments});");
        code.Close();
    }
}
