using System.Globalization;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Generator.Emit;

/// <summary>Calls of the runtime's kernels, as C#.</summary>
internal static class KernelText
{
    private const string Services = "global::TransseriesDsl.CompilerServices";

    /// <summary>A call of a method of <see cref="Enclosure"/>.</summary>
    /// <param name="function">The function.</param>
    /// <param name="arguments">Each argument as code for an enclosure, and its value if that is a fraction.</param>
    /// <param name="precision">An enclosure that gives its precision to a constant.</param>
    public static string InBalls(Function function, IReadOnlyList<(string Code, Rational? Value)> arguments, string precision)
    {
        if (Kernels.Of(function).DerivedBall is { } derived)
        {
            return Derived(function, derived, CodeType.Enclosure, string.Join(", ", arguments.Select(argument => argument.Code)));
        }

        ILookup<bool, (string Code, Rational? Value)> byKind = arguments
            .Select((argument, i) => (argument, IsInteger: Kernels.Of(function).IsInteger(i, arguments.Count)))
            .ToLookup(entry => entry.IsInteger, entry => entry.argument);
        string[] values = [.. byKind[false].Select(argument => argument.Code).DefaultIfEmpty(precision)];
        return $"{values[0]}.{function.Kernel}({string.Join(", ", values.Skip(1).Concat(byKind[true].Select(index => index.Value.ToString())))})";
    }

    /// <summary>A call of a method of <see cref="Wide"/>, on a list of arguments.</summary>
    public static string InWide(Function function, string arguments) =>
        Kernels.Of(function).DerivedWide is { } derived
            ? Derived(function, derived, CodeType.Wide, arguments)
            : $"{Services}.Wide.{function.Kernel}({arguments})";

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

    /// <summary>The general kernel, with the code for the coefficients of the function's equation and connections.</summary>
    private static string Derived(Function function, DerivedKernel kernel, CodeType type, string arguments)
    {
        var writer = new RoutineWriter(
            kernel.Numbers.Routine,
            type,
            (step, _) => step.Operation == Operation.Input ? "x" : FormattableString.Invariant($"p[{step.Index}]")
        );
        IEnumerable<string> layout = kernel.Layout.Select(count =>
            count switch
            {
                int.MinValue => "int.MinValue",
                int.MaxValue => "int.MaxValue",
                _ => count.ToString(CultureInfo.InvariantCulture),
            }
        );
        string numbers = $"new {Services}.{type}[] {{ {string.Join(", ", writer.Results)} }}";
        string body = writer.Statements.Count == 0 ? numbers : $"{{ {string.Join(" ", writer.Statements)} return {numbers}; }}";
        return $"{Services}.{type}.Holonomic(/* {function} */ new[] {{ {string.Join(", ", layout)} }}, static (x, p) => {body}, {arguments})";
    }
}
