using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Generator.Emit;

/// <summary>Calls of the runtime's ball kernels, as C#.</summary>
internal static class KernelText
{
    private const string Services = "global::TransseriesDsl.CompilerServices";

    /// <summary>A call of a method of <see cref="Enclosure"/>.</summary>
    /// <param name="function">The function.</param>
    /// <param name="arguments">Each argument as code for an enclosure, and its value if that is a fraction.</param>
    /// <param name="precision">An enclosure that gives its precision to a constant.</param>
    public static string InBalls(Function function, IReadOnlyList<(string Code, Rational? Value)> arguments, string precision)
    {
        ILookup<bool, (string Code, Rational? Value)> byKind = arguments
            .Select((argument, i) => (argument, IsInteger: Kernels.Of(function).IsInteger(i, arguments.Count)))
            .ToLookup(entry => entry.IsInteger, entry => entry.argument);
        string[] values = [.. byKind[false].Select(argument => argument.Code).DefaultIfEmpty(precision)];
        return $"{values[0]}.{function.Kernel}({string.Join(", ", values.Skip(1).Concat(byKind[true].Select(index => index.Value.ToString())))})";
    }

    /// <summary>The run-time descriptor of a function whose value at these arguments is a constant of an expansion.</summary>
    public static string ConstantFunction(Function function, IReadOnlyList<Rational?> arguments)
    {
        IEnumerable<string> traits = typeof(ValueTraits)
            .GetEnumValues()
            .Cast<ValueTraits>()
            .Where(trait => (function.ValueTraits & trait) != 0)
            .Select(trait => $"{Services}.ValueTraits.{trait}");
        string call = InBalls(function, [.. arguments.Select((value, i) => (FormattableString.Invariant($"a[{i}]"), value))], "a[0]");
        return $"new {Services}.ConstantFunction(\"{function.Name}\", {string.Join(" | ", traits.DefaultIfEmpty("default"))}, static a => {call})";
    }
}
