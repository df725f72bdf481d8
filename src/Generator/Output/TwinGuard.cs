using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Emit;

namespace TransseriesDsl.Generator.Output;

/// <summary>The guards of the C# method that an evaluator is the twin of, as text.</summary>
/// <param name="Original">That method's full name, after a cast if its result needs one.</param>
/// <param name="Parameters">Its parameter list.</param>
/// <param name="Test">Whether it throws, asserts in vain or meets a value that is not real, in those parameters.</param>
internal sealed record TwinGuard(string Original, string Parameters, string Test)
{
    public string Remark =>
        ResultType is null
            ? "Where the original method throws, fails an assertion or meets a NaN or an infinity, this calls it."
            : "This runs the original method first, for its exceptions, and gives its result where the formula has none.";

    /// <summary>The twin's return type, if the test is only a part of the guards, so that each call runs the original.</summary>
    public string? ResultType { get; init; }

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
        if (ResultType is not null)
        {
            (string arguments, string original, string value) = (string.Join(", ", names.Arguments), Fresh("original"), Fresh("value"));
            code.Comment("The guards of the original are too long to repeat, so it runs first.");
            code.Line($"{ResultType} {original} = {Original}({arguments});");
            code.Line($"{ResultType} {value} = {isGuarded}({arguments}) ? {original} : {Fresh("Evaluate")}();");
            code.Line($"return {ResultType}.IsNaN({value}) ? {original} : {value};");
            code.Line();
            code.Open($"{ResultType} {Fresh("Evaluate")}()");
            code.Lines(evaluation);
            code.Close();
            code.Line();
            code.Line($"static bool {isGuarded}({Parameters}) => {Test};");
            return code.ToString();
        }

        code.Comment("The original decides what happens at the arguments that it guards against.");
        if (SpanMethod is null)
        {
            string arguments = string.Join(", ", names.Arguments);
            code.Open($"if ({isGuarded}({arguments}))");
            code.Line($"return {Original}({arguments});");
            code.Close();
        }
        else
        {
            WriteSpan(code, names, isGuarded, Fresh("start"), Fresh("i"));
        }

        code.Line();
        code.Lines(evaluation);
        code.Line();
        code.Line($"static bool {isGuarded}({Parameters}) => {Test};");
        return code.ToString();
    }

    /// <summary>Each run of arguments up to a guarded one is a call of its own, so the result may overwrite the arguments.</summary>
    private void WriteSpan(CodeWriter code, MethodNames names, string isGuarded, string start, string i)
    {
        (string x, string result) = (names.Arguments[0], names.Arguments[names.Arguments.Count - 1]);
        string arguments = string.Join(", ", names.Arguments.Take(names.Arguments.Count - 1).Skip(1).Prepend($"{x}[{i}]"));
        string run = string.Join(", ", Order.Select(name => name == x || name == result ? $"{name}.Slice({start}, {i} - {start})" : name));
        code.Line($"int {start} = 0;");
        code.Open($"for (int {i} = 0; {i} < {x}.Length && {x}.Length <= {result}.Length; {i}++)");
        code.Open($"if ({isGuarded}({arguments}))");
        code.Line($"{SpanMethod}({run});");
        code.Line($"{result}[{i}] = {Original}({arguments});");
        code.Line($"{start} = {i} + 1;");
        code.Close();
        code.Close();
        code.Line();
        code.Line($"{x} = {x}.Slice({start});");
        code.Line($"{result} = {result}.Slice({start});");
    }
}
