using System.Text.RegularExpressions;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

/// <summary>Writes a function of doubles or floats: the entry, the loop over a span, and the helpers that they use.</summary>
internal sealed partial class EvaluatorEmitter
{
    private const string Accelerated = "global::System.Numerics.Vector.IsHardwareAccelerated";
    private const string Inline =
        "global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)";

    private readonly EvaluatorPlan plan;
    private readonly CodeWriter code = new();

    /// <summary>The variable and the parameters inside the class: the user's names where nothing here can collide with them.</summary>
    private readonly string[] arguments;

    private EvaluatorEmitter(EvaluatorPlan plan, MethodNames names)
    {
        this.plan = plan;
        arguments =
        [
            .. names
                .Arguments.Take(names.Arguments.Count - (plan.IsSpan ? 1 : 0))
                .Select(
                    (name, i) =>
                        Regex.IsMatch(name, "^([A-Za-z]|nu|mu|alpha|beta|theta|sigma|lambda)$") ? name : FormattableString.Invariant($"arg{i}")
                ),
        ];
    }

    private string Variable => arguments[0];

    private string Arguments => string.Join(", ", arguments);

    private string Type => plan.IsSingle ? "float" : "double";

    public static Implementation Emit(EvaluatorPlan plan, MethodNames names)
    {
        var emitter = new EvaluatorEmitter(plan, names);
        emitter.WriteMembers();
        string members = emitter.code.ToString();
        var code = new CodeWriter();
        code.Open($"private static class {names.ClassName}");
        code.Lines(members + Helpers(members));
        code.Close();

        string list = string.Join(", ", names.Arguments);
        return plan.IsSpan
            ? new Implementation($"{emitter.Checks(names.Arguments)}{names.ClassName}.Evaluate({list});", code.ToString())
            : new Implementation($"return {(plan.IsSingle ? "(float)" : "")}{names.ClassName}.Evaluate({list});", code.ToString())
            {
                Attributes = new[] { Inline },
            };
    }

    private static string Helpers(string members)
    {
        var code = new CodeWriter();
        void Helper(string text)
        {
            code.Line();
            code.Line($"[{Inline}]");
            code.Line($"private static {text};");
        }

        if (members.Contains("Fma("))
        {
            Helper($"double Fma(double a, double b, double c) => {Services}.Lanes.MultiplyAdd(a, b, c)");
        }

        if (members.Contains("All("))
        {
            code.Line("#if NET8_0_OR_GREATER");
            Helper($"{Vector} Fma({Vector} a, {Vector} b, {Vector} c) => {Services}.Lanes.MultiplyAdd(a, b, c)");
            Helper($"{Vector} All(double value) => new(value)");
            code.Line("#endif");
        }

        return code.ToString();
    }

    private string Parameters(string type, string? variableType = null) =>
        string.Join(", ", arguments.Select((name, i) => $"{(i == 0 ? variableType ?? type : type)} {name}"));

    private RoutineWriter Writer(Routine routine, CodeType arithmetic) => Writer(routine, arithmetic, i => arguments[i]);

    /// <summary>A writer for code whose arguments are the variable, the parameters and then a solver's own values.</summary>
    private RoutineWriter Writer(Routine routine, CodeType arithmetic, Func<int, string> argument) =>
        new(routine, arithmetic, (step, operands) => step.Operation switch
            {
                Operation.Input => argument(step.Index == 0 ? 0 : arguments.Length + step.Index - 1),
                Operation.Parameter => argument(1 + step.Index),
                _ => FormattableString.Invariant(
                    $"Solver{step.Index}.Evaluate({step.Order}, stackalloc {Services}.Wide[] {{ {string.Join(", ", operands)} }})"
                ),
            });

    private void WriteMembers()
    {
        if (plan is TermsPlan terms)
        {
            code.Line($"[{Inline}]");
            code.Open($"public static double Evaluate({Parameters("double")})");
            Writer(terms.Sum, CodeType.Double).WriteBody(code);
            code.Close();
            if (plan.Spans.Count > 0)
            {
                WriteSpan([], null);
            }
            else if (plan.IsSpan)
            {
                RoutineWriter lanes = Writer(terms.Sum, CodeType.Vector);
                WriteSpan(lanes.Invariants, () =>
                {
                    lanes.Statements.ForEach(code.Line);
                    code.Line(Store(lanes.Results[0]));
                });
            }
        }
        else if (plan is SeveralPlan several)
        {
            WriteSeveral(several);
        }
        else
        {
            WriteAccurate((AccuratePlan)plan);
        }

        for (int i = 0; i < plan.Solvers.Count; i++)
        {
            WriteSolver(plan.Solvers[i], FormattableString.Invariant($"Solver{i}"));
        }
    }

    /// <summary>The loop over whole vectors, if there is code for one, and then over the rest.</summary>
    private void WriteSpan(IEnumerable<string> invariants, Action? writeVector)
    {
        string parameters = string.Concat(
            arguments.Select((name, i) => IsSpan(i) ? $"global::System.ReadOnlySpan<{Type}> {name}, " : $"double {name}, ").Skip(1)
        );
        code.Line();
        code.Open($"public static void Evaluate(global::System.ReadOnlySpan<{Type}> arguments, {parameters}global::System.Span<{Type}> results)");
        code.Line("int at = 0;");
        if (writeVector is not null)
        {
            code.Line("#if NET8_0_OR_GREATER");
            invariants.ToList().ForEach(code.Line);
            if (plan.IsSingle)
            {
                code.Open($"for (; {Accelerated} && at <= arguments.Length - {Vector}.Count; at += {Vector}.Count)");
                code.Line($"var {Variable} = {Services}.Lanes.Load(arguments, at);");
            }
            else
            {
                // Over spans of vectors with one length, the JIT drops the bounds checks.
                string cast = $"global::System.Runtime.InteropServices.MemoryMarshal.Cast<double, {Vector}>";
                code.Line($"var inputs = {cast}(arguments);");
                code.Line($"var outputs = {cast}(results).Slice(0, inputs.Length);");
                code.Open($"for (int index = 0; {Accelerated} && index < inputs.Length; index++, at += {Vector}.Count)");
                code.Line($"var {Variable} = inputs[index];");
            }

            writeVector();
            code.Close();
            code.Line("#endif");
        }

        code.Open("for (; at < arguments.Length; at++)");
        code.Line(ScalarAt("at"));
        code.Close();
        code.Close();
    }

    private bool IsSpan(int argument) => argument == 0 || (plan.Spans.Count > 0 && plan.Spans[argument]);

    private IEnumerable<string> ElementsAt(string index) =>
        arguments.Select((name, i) => IsSpan(i) ? $"{(i == 0 ? "arguments" : name)}[{index}]" : name);

    /// <summary>The statements that check the lengths and overlaps of the user's spans, of which the last takes the results.</summary>
    private string Checks(EquatableArray<string> names)
    {
        var checks = new CodeWriter();
        foreach (string span in names.Take(names.Count - 1).Where((_, i) => IsSpan(i)))
        {
            if (span != names[0])
            {
                checks.Open($"if ({span}.Length != {names[0]}.Length)");
                checks.Line($"throw new global::System.ArgumentException(\"The spans of arguments differ in length.\", nameof({span}));");
                checks.Close();
            }

            checks.Line($"{Services}.Lanes.Check({span}, {names[^1]}, nameof({names[^1]}));");
        }

        return checks.ToString();
    }

    private string Store(string vector) => plan.IsSingle ? $"{Services}.Lanes.Store({vector}, results, at);" : $"outputs[index] = {vector};";

    private string ScalarAt(string index) =>
        $"results[{index}] = {(plan.IsSingle ? "(float)" : "")}Evaluate({string.Join(", ", ElementsAt(index))});";
}
