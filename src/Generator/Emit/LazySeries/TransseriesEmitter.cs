using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Generator.Emit.Taylor;

namespace TransseriesDsl.Generator.Emit.LazySeries;

/// <summary>Writes a lazy expansion: a method that declares its atoms and, on the typed route, a class of recurrences for each series.</summary>
internal static class TransseriesEmitter
{
    private const string Services = OperandText.Services;
    private const string Result = "global::TransseriesDsl.Transseries";
    private const string Values = "global::System.Collections.Generic.IReadOnlyDictionary<string, global::TransseriesDsl.Rational>";

    /// <summary>A comment that would make its line longer stands above it.</summary>
    private const int LongestLine = 120;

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
        bool takesValues = program is { HasParameters: true, IsTyped: false };
        code.Documentation(
            "summary",
            program.IsTyped
                ? "An expansion on the typed route: the recurrences in its nested classes compute the terms."
                : $"An expansion on the general route, since {program.Reason}. The runtime's expander derives the series of its atoms."
        );
        code.Open($"private sealed class {name} : {Services}.{(program.IsTyped ? "TypedExpansion" : "LazyExpansion")}");
        string none = program.IsTyped ? "" : ", null";
        string values = takesValues ? ", values" : none;
        code.Line($"private {name}({(takesValues ? $"{Values}? values" : "")}) : base({OperandText.Quote(variable)}{values}) {{ }}");
        code.Line();
        code.Line($"public static {Result} Create() => new {name}({(takesValues ? "null" : "")}).Build();");
        if (program.ForSubstitution is not null)
        {
            code.Line();
            code.Line($"protected override {Result} ForSubstitution() => WithValues.Create();");
        }

        code.Line();
        code.Open($"private {Result} Build()");
        foreach (ProgramStep step in program.Steps)
        {
            WriteStep(code, step);
        }

        string again = takesValues ? $", others => new {name}(others).Build()" : none;
        code.Lines($"return Result({OperandText.Of(program.Result)}{again});");
        code.Close();
        foreach (RecurrenceClass recurrences in program.Recurrences)
        {
            code.Line();
            WriteRecurrences(code, recurrences);
        }

        if (program.ForSubstitution is { } general)
        {
            code.Line();
            WriteClass(code, "WithValues", variable, general);
        }

        code.Close();
    }

    private static void WriteStep(CodeWriter code, ProgramStep step)
    {
        string statement = (step.Target is null ? "" : $"var {step.Target} = ") + OperandText.Of(step.Value) + ";";
        if (step.Meaning is null)
        {
            code.Lines(statement);
        }
        else if (step.Target is not null && statement.Length + step.Meaning.Length <= LongestLine && step.Meaning == CodeWriter.OneLine(step.Meaning))
        {
            code.Lines($"{statement} // {step.Meaning}");
        }
        else
        {
            code.Line();
            code.Comment(step.Meaning);
            code.Lines(statement);
        }
    }

    private static void WriteRecurrences(CodeWriter code, RecurrenceClass recurrences)
    {
        if (recurrences.IsRational)
        {
            code.Lines(TaylorEmitter.Emit(recurrences.Plan, recurrences.Name, isPart: true));
            return;
        }

        code.Documentation("summary", $"Recurrences for the coefficients of power series in t, where t = {recurrences.Plan.LocalVariable}.");
        new StepsWriter(recurrences.Plan, code) { Concrete = (recurrences.Name, "Multinomial", "MultinomialRing") }.Write();
    }
}
