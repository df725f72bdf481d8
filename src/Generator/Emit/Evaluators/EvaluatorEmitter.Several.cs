using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Evaluators.Pieces;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

// An evaluator of several arguments: one arithmetic after another, until one proves its result accurate.
internal sealed partial class EvaluatorEmitter
{
    /// <summary>The scalar form, in a loop over a span for each argument that has one.</summary>
    private static Implementation EmitOverSpans(EvaluatorPlan plan, MethodNames names)
    {
        string results = names.Arguments[^1];
        string[] values = [.. names.Arguments.Take(names.Arguments.Count - 1)];
        string index = Enumerable
            .Range(1, values.Length + 2)
            .Select(length => new string('i', length))
            .First(name => !names.Arguments.Contains(name));
        var body = new CodeWriter();
        foreach (string span in values.Where((_, i) => plan.Spans[i]))
        {
            if (span != values[0])
            {
                body.Open($"if ({span}.Length != {values[0]}.Length)");
                body.Line($"throw new global::System.ArgumentException(\"The spans of arguments differ in length.\", nameof({span}));");
                body.Close();
            }

            body.Line($"{Services}.Lanes.Check({span}, {results}, nameof({results}));");
        }

        string list = string.Join(", ", values.Select((name, i) => plan.Spans[i] ? $"{name}[{index}]" : name));
        body.Open($"for (int {index} = 0; {index} < {values[0]}.Length; {index}++)");
        body.Line($"{results}[{index}] = {(plan.IsSingle ? "(float)" : "")}{names.ClassName}.Evaluate({list});");
        body.Close();
        return new(body.ToString(), Emit(plan with { IsSpan = false, Spans = default }, names with { Arguments = values }).Members);
    }

    /// <summary>The condition under which a double-double is the result.</summary>
    private string Accepts(string value)
    {
        string test = plan.IsCorrectlyRounded ? "IsRounded" : $"IsWithin({Number((plan.IsSingle ? Target.Single : Target.Double).WideTolerance)})";
        return $"{value}.{test}{NoTie(value + ".ToDouble()")}";
    }

    private string NoTie(string value) =>
        plan is { IsCorrectlyRounded: true, IsSingle: true } ? $" && !{Services}.LastResort.IsTieOfFloats({value})" : "";

    private void WriteSeveral(SeveralPlan several)
    {
        code.Open($"public static double Evaluate({Parameters("double")})");
        WriteQuick(several);
        code.Line($"return Carefully({Arguments});");
        code.Close();
        if (plan.IsSpan)
        {
            WriteSpan([], null);
        }

        WriteFormulas(several, null);
    }

    private void WriteQuick(SeveralPlan several)
    {
        if (several.Quick is { } quick)
        {
            code.Comment("The formula with its rounding errors, and a bound on what those leave out.");
            RoutineWriter writer = Writer(quick, CodeType.Compensated);
            writer.Statements.ForEach(code.Line);
            code.Line($"{Services}.Compensated quick = {writer.Results[0]};");
            Return($"quick.{(plan.IsCorrectlyRounded ? "IsRounded" : "IsAccurate")}{NoTie("quick.Value")}", "quick.Value");
        }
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

        if (several.LastResort is { } precise)
        {
            WriteLastResort(precise);
        }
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
