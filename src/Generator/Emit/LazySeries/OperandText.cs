using System.Globalization;
using System.Numerics;
using TransseriesDsl.Engine.LazySeries;

namespace TransseriesDsl.Generator.Emit.LazySeries;

/// <summary>Writes the operands of a plan as C# expressions over the runtime's elements.</summary>
internal static class OperandText
{
    public const string Services = "global::TransseriesDsl.CompilerServices";

    /// <summary>A longer sum is one call, which is quicker to run and does not nest in the compiler.</summary>
    private const int LongestChain = 12;

    private const int LongestLine = 120;

    public static string Of(Operand operand) =>
        operand switch
        {
            Local local => local.Name,
            Fraction { Value.IsInteger: true } integer => Integer(integer.Value.Numerator),
            Fraction fraction => $"Fraction({Integer(fraction.Value.Numerator)}, {Integer(fraction.Value.Denominator)})",
            LiteralOperand { Value: string text } => Quote(text),
            LiteralOperand { Value: double number } => number.ToString("G17", CultureInfo.InvariantCulture) + "d",
            LiteralOperand { Value: Enum member } => $"{Services}.{member.GetType().Name}.{member}",
            LiteralOperand literal => literal.Value switch
            {
                true => "true",
                false => "false",
                _ => "null",
            },
            RecurrenceOperand { Ring: { Name: var ring } } series =>
                $"new {series.Name}({ring}{(series.HasConstants ? $", {ring}.Constants" : "")}).Result",
            RecurrenceOperand series => $"new {series.Name}()",
            ElementList { Items.Count: 0 } => $"global::System.Array.Empty<{Services}.Element>()",
            ElementList list => $"new {Services}.Element[] {{ {string.Join(", ", list.Items.Select(Of))} }}",
            NamedArgument named => $"{named.Name}: {Of(named.Value)}",
            FunctionOperand function => KernelText.ConstantFunction(function.Function, function.Arguments),
            Pair pair => $"({Of(pair.First)}, {Of(pair.Second)})",
            Total total => Total([.. total.Terms.Select(Of)]),
            Multiple multiple => Multiple(multiple),
            _ => Invocation((Invocation)operand),
        };

    /// <summary>The operand as one factor of a product.</summary>
    private static string Factor(Operand operand) =>
        operand is Total { Terms.Count: <= LongestChain } or Engine.LazySeries.Multiple ? $"({Of(operand)})" : Of(operand);

    private static string Total(string[] terms) =>
        terms.Length > LongestChain
            ? "Sum" + Arguments(terms)
            : terms[0] + string.Concat(terms.Skip(1).Select(term => term[0] == '-' ? " - " + term[1..] : " + " + term));

    public static string Quote(string text) =>
        "\""
        + string.Concat(
            text.Select(c =>
                c is '"' or '\\' ? "\\" + c
                : c is >= ' ' and <= '~' ? c.ToString()
                : "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture)
            )
        )
        + "\"";

    private static string Integer(BigInteger value) =>
        BigInteger.Abs(value) <= int.MaxValue
            ? value.ToString(CultureInfo.InvariantCulture)
            : $"LongInteger(\"{value.ToString(CultureInfo.InvariantCulture)}\")";

    private static string Invocation(Invocation call) =>
        (call.Receiver is null ? "" : Factor(call.Receiver) + ".") + call.Member + Arguments([.. call.Arguments.Select(Of)]);

    private static string Arguments(string[] arguments) =>
        arguments.Sum(argument => argument.Length + 2) <= LongestLine || arguments.Length == 1
            ? $"({string.Join(", ", arguments)})"
            : $"(\n    {string.Join(",\n", arguments).Replace("\n", "\n    ")})";

    /// <summary>The elements come first, so that no division is one of integers.</summary>
    private static string Multiple(Multiple multiple)
    {
        static string Power((Operand Base, int Power) factor) =>
            Factor(factor.Base) + (Math.Abs(factor.Power) == 1 ? "" : FormattableString.Invariant($".Pow({Math.Abs(factor.Power)})"));

        BigInteger numerator = BigInteger.Abs(multiple.Coefficient.Numerator);
        string[] above = [.. multiple.Factors.Where(factor => factor.Power > 0).Select(Power)];
        IEnumerable<string> below = multiple.Factors.Where(factor => factor.Power < 0).Select(factor => " / " + Power(factor));
        return (multiple.Coefficient.Sign < 0 ? "-" : "")
            + string.Join(" * ", numerator.IsOne && above.Length > 0 ? above : above.Prepend(Integer(numerator)))
            + string.Concat(below)
            + (multiple.Coefficient.IsInteger ? "" : " / " + Integer(multiple.Coefficient.Denominator));
    }
}
