using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.LazySeries;

namespace TransseriesDsl.Generator.Emit.LazySeries;

/// <summary>Writes a method that returns the families of solutions of an equation.</summary>
internal static class FamiliesEmitter
{
    public static Implementation Emit(FamiliesPlan plan, MethodNames names)
    {
        string family = $"global::TransseriesDsl.SolutionFamily<global::TransseriesDsl.{(plan.IsComplex ? "Complex" : "")}Transseries>";
        IEnumerable<string> entries = plan.Families.Select(
            (entry, i) =>
                FormattableString.Invariant(
                    $"    new(series[{i}], {Names(entry.Constants)}, {OperandText.Quote(entry.Condition)}, (s, name, value) => s.Substitute(name, value)),\n"
                )
        );
        string body = plan.Families.Count == 0
            ? $"return global::System.Array.Empty<{family}>();"
            : $"var series = {names.ClassName}.Create();\nreturn new {family}[]\n{{\n{string.Concat(entries)}}};";
        return TransseriesEmitter.Emit(plan.Series, names) with { Body = body };
    }

    private static string Names(EquatableArray<string> constants) =>
        constants.Count == 0 ? "global::System.Array.Empty<string>()" : $"new[] {{ {string.Join(", ", constants.Select(OperandText.Quote))} }}";
}
