using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Generator.Emit.Taylor;

namespace TransseriesDsl.Generator.Emit.LazySeries;

/// <summary>Writes a lazy expansion: a field for each series, and a constructor that gives each its grid and its recurrence.</summary>
internal static class TransseriesEmitter
{
    private const string Services = OperandText.Services;
    private const string Result = "global::TransseriesDsl.Transseries";
    private const string Values = "global::System.Collections.Generic.IReadOnlyDictionary<string, global::TransseriesDsl.Rational>";

    public static Implementation Emit(TransseriesPlan plan, MethodNames names)
    {
        var code = new CodeWriter();
        if (!plan.IsList)
        {
            WriteClass(code, names.ClassName, plan.Variable, plan.Programs[0]);
            return new Implementation($"return {names.ClassName}.Create();", code.ToString());
        }

        string[] classes = [.. Enumerable.Range(1, plan.Programs.Count).Select(i => FormattableString.Invariant($"Solution{i}"))];
        code.Documentation("summary", "The real solutions, smallest first.");
        code.Open($"private static class {names.ClassName}");
        code.Line($"public static {Result}[] Create() => new {Result}[] {{ {string.Join(", ", classes.Select(name => name + ".Create()"))} }};");
        for (int i = 0; i < classes.Length; i++)
        {
            code.Line();
            WriteClass(code, classes[i], plan.Variable, plan.Programs[i]);
        }

        code.Close();
        return new Implementation($"return {names.ClassName}.Create();", code.ToString());
    }

    private static void WriteClass(CodeWriter code, string name, string variable, ExpansionProgram program)
    {
        code.Documentation(
            "summary",
            "A lazy expansion. The b are its transbasis, the c its constants, the g the other generators of its field, and the s its series."
        );
        code.Documentation("remarks", "In a series over b, s[n] is the coefficient of b^-n, and the derivation θ multiplies it by n.");
        code.Open($"private sealed class {name} : {Services}.LazyExpansion");
        foreach (ProgramStep step in program.Steps.Where(step => step is not Assignment))
        {
            code.Line($"private readonly {Services}.Series {step.Target};");
        }

        code.Line($"private readonly {Result} result;");
        code.Line();
        code.Line($"private {name}({(program.HasParameters ? $"{Values}? values" : "")})");
        code.Open($"    : base({OperandText.Quote(variable)}, {(program.HasParameters ? "values" : "null")})");
        bool isFirst = true;
        foreach (ProgramStep step in program.Steps)
        {
            WriteStep(code, step, isFirst);
            isFirst = false;
        }

        code.Line($"result = Result({OperandText.Of(program.Result)}, {(program.HasParameters ? $"others => new {name}(others).result" : "null")});");
        code.Close();
        code.Line();
        code.Line($"public static {Result} Create() => new {name}({(program.HasParameters ? "null" : "")}).result;");
        foreach (KernelOperand kernel in program.Steps.OfType<GivenSeries>().SelectMany(step => ((Invocation)step.Value).Arguments).OfType<KernelOperand>())
        {
            code.Line();
            code.Lines(TaylorEmitter.Emit(kernel.Plan, kernel.Name));
        }

        code.Close();
    }

    private static void WriteStep(CodeWriter code, ProgramStep step, bool isFirst)
    {
        (string statement, string? law) = step switch
        {
            Assignment { Target: null } effect => (OperandText.Of(effect.Value), null),
            Assignment value => ($"var {step.Target} = {OperandText.Of(value.Value)}", null),
            GivenSeries given => ($"{step.Target} = {OperandText.Of(given.Value)}", null),
            _ => Recurrence((RecurrenceStep)step),
        };
        if ((step.Meaning ?? law) is not null)
        {
            if (!isFirst)
            {
                code.Line();
            }

            code.Comment(string.Join(";  ", new[] { step.Meaning is null ? null : $"{step.Target}: {step.Meaning}", law }.OfType<string>()));
        }

        code.Lines(statement + ";");
    }

    /// <summary>The statement for a series, and the identity that its recurrence comes from.</summary>
    private static (string Statement, string? Law) Recurrence(RecurrenceStep step)
    {
        string s = step.Target!,
            a = step.Operands[0],
            b = step.Operands.ElementAtOrDefault(1) ?? "";
        string factor = step.Factor is null ? "" : OperandText.Factor(step.Factor) + " * ";
        (string rule, string? law) = step.Operation switch
        {
            SeriesOperation.Sum => (OperandText.Total([.. step.Operands.Select(term => $"{term}[n]")]), null),
            SeriesOperation.Product => ($"Convolve({a}, {b}, n)", null),
            SeriesOperation.Scaled => ($"{factor}{a}[{OperandText.Minus("n", step.Shift)}]", null),
            SeriesOperation.Theta => ($"{a}[n] * n", $"{s} = θ{a}"),
            SeriesOperation.Exp => ($"n == 0 ? 1 : Convolve({a}, {s}, n) / n", $"an exponential: θ{s} = {a} {s}"),
            SeriesOperation.Log => ($"{a}[n] - Convolve({a}, {b}, n) / n", $"a logarithm: (1 + {a}) θ{s} = θ{a}"),
            SeriesOperation.Reciprocal => ($"n == 0 ? 1 : -Convolve({a}, {s}, n)", $"a reciprocal: (1 + {a}) {s} = 1"),
            SeriesOperation.Power => ($"n == 0 ? 1 : {factor}Convolve({b}, {s}, n) / n - Convolve({a}, {s}, n)", $"a power α: (1 + {a}) θ{s} = α θ{a} {s}"),
            SeriesOperation.Sin => ($"Convolve({a}, {b}, n) / n", $"a sine: θ{s} = {a} {b}"),
            SeriesOperation.Cos => ($"n == 0 ? 1 : -Convolve({a}, {b}, n) / n", $"a cosine: θ{s} = -{a} {b}"),
            _ => ($"{a}[n] - Convolve({b}, {step.Operands[2]}, n) / n", (string?)$"an arctangent: (1 + {b}) θ{s} = θ{a}"),
        };
        return ($"{s} = Recur({OperandText.Of(step.Basis)}, {OperandText.Of(step.Grid)}, n => {rule})", law);
    }
}
