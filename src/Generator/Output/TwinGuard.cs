using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Emit;

namespace TransseriesDsl.Generator.Output;

/// <summary>The guards of the C# method that an evaluator is the twin of, as text.</summary>
/// <param name="Original">That method's full name.</param>
/// <param name="Cast">What its result needs to be the twin's; mostly nothing.</param>
/// <param name="Types">The types of its parameters.</param>
/// <param name="Parameters">Their names.</param>
/// <param name="Test">Whether it throws, asserts in vain or meets a value that is not real, in those parameters; it may be empty.</param>
internal sealed record TwinGuard(string Original, string Cast, EquatableArray<string> Types, EquatableArray<string> Parameters, string Test)
{
    public string Remark =>
        RunsOriginal
            ? "This runs the original method first, for its exceptions, and gives its result where the formula has none."
            : "Where the original method throws, fails an assertion or meets a NaN or an infinity, this calls it.";

    /// <summary>The twin's return type, if the test is only a part of the guards, so that a NaN leads to the original too.</summary>
    public string? ResultType { get; init; }

    /// <summary>Whether each call runs the original, for the exceptions that the test does not foresee.</summary>
    public bool RunsOriginal { get; init; }

    /// <summary>Which arguments are spans, if more than the first are.</summary>
    public EquatableArray<bool> Spans { get; init; }

    /// <summary>The twin's own full name, if it fills a span.</summary>
    public string? SpanMethod { get; init; }

    /// <summary>The twin's parameters in the order of its signature.</summary>
    public EquatableArray<string> Order { get; init; }

    /// <summary>The statements of the twin, around those that evaluate the formula.</summary>
    public string Around(string evaluation, MethodNames names)
    {
        string Fresh(string name) => Identifiers.Fresh(name, taken => names.Arguments.Contains(taken) || taken == names.ClassName);

        var code = new CodeWriter();
        string isGuarded = Fresh("IsGuarded");
        string arguments = string.Join(", ", names.Arguments);
        if (RunsOriginal)
        {
            code.Comment("The guards of the original cannot be repeated here, so it runs first, and throws what it throws.");
            code.Line($"{Original}({arguments});");
            code.Line();
        }

        code.Comment("The original decides what happens at the arguments that it guards against.");
        if (ResultType is not null)
        {
            (string value, string evaluate) = (Fresh("value"), Fresh("Evaluate"));
            string guarded = Test.Length > 0 ? $"{isGuarded}({arguments}) ? {ResultType}.NaN : " : "";
            code.Line($"{ResultType} {value} = {guarded}{evaluate}({arguments});");
            code.Line($"return {ResultType}.IsNaN({value}) ? {Cast}{Original}({arguments}) : {value};");
            code.Line();
            code.Open($"static {ResultType} {evaluate}({string.Join(", ", Types.Zip(names.Arguments, (type, name) => $"{type} {name}"))})");
            code.Lines(evaluation);
            code.Close();
        }
        else
        {
            if (SpanMethod is null)
            {
                code.Open($"if ({isGuarded}({arguments}))");
                code.Line($"return {Cast}{Original}({arguments});");
                code.Close();
            }
            else
            {
                WriteSpan(code, names, isGuarded, Fresh("start"), Fresh("i"));
            }

            code.Line();
            code.Lines(evaluation);
        }

        if (Test.Length > 0)
        {
            code.Line();
            code.Line($"static bool {isGuarded}({string.Join(", ", Types.Zip(Parameters, (type, name) => $"{type} {name}"))}) => {Test};");
        }

        return code.ToString();
    }

    /// <summary>Each run of arguments up to a guarded one is a call of its own, so the result may overwrite the arguments.</summary>
    private void WriteSpan(CodeWriter code, MethodNames names, string isGuarded, string start, string i)
    {
        string result = names.Arguments[names.Arguments.Count - 1];
        string[] values = [.. names.Arguments.Take(names.Arguments.Count - 1)];
        string[] spans = [.. values.Where((_, position) => position == 0 || Spans.ElementAtOrDefault(position)), result];
        string arguments = string.Join(", ", values.Select(name => spans.Contains(name) ? $"{name}[{i}]" : name));
        string run = string.Join(", ", Order.Select(name => spans.Contains(name) ? $"{name}.Slice({start}, {i} - {start})" : name));
        string fits = string.Concat(spans.Skip(1).Select(name => $" && {values[0]}.Length {(name == result ? "<=" : "==")} {name}.Length"));
        code.Line($"int {start} = 0;");
        code.Open($"for (int {i} = 0; {i} < {values[0]}.Length{fits}; {i}++)");
        code.Open($"if ({isGuarded}({arguments}))");
        code.Line($"{SpanMethod}({run});");
        code.Line($"{result}[{i}] = {Cast}{Original}({arguments});");
        code.Line($"{start} = {i} + 1;");
        code.Close();
        code.Close();
        code.Line();
        foreach (string span in spans)
        {
            code.Line($"{span} = {span}.Slice({start});");
        }
    }
}
