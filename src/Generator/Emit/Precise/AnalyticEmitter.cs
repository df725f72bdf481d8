using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Generator.Emit.Precise;

internal static class AnalyticEmitter
{
    public static Implementation Emit(AnalyticPlan plan, MethodNames names)
    {
        var writer = new BallProgramWriter(plan.Program, []);
        var body = new CodeWriter();
        body.Line($"return {BallProgramWriter.Enclosure}.Analytic(");
        body.Line($"    {names.ClassName}.{writer.Name(plan.Field)},");
        body.Line($"    {names.ClassName}.{writer.Name(plan.Start)},");
        body.Line($"    dimension: {BallProgramWriter.Text(plan.Program.Routines[plan.Field].Code.Results.Count)},");
        body.Line($"    unknowns: new string[] {{ {string.Join(", ", plan.Unknowns.Select(Literal))} }},");
        body.Line($"    components: new[] {{ {string.Join(", ", plan.Components.Select(BallProgramWriter.Text))} }},");
        body.Line($"    isEntire: {(plan.IsEntire ? "true" : "false")});");
        return new(body.ToString(), writer.Class(names.ClassName));
    }

    private static string Literal(string name) =>
        $"\"{string.Concat(name.Select(c => char.IsLetterOrDigit(c) || c == '_' ? c.ToString() : FormattableString.Invariant($"\\u{(int)c:X4}")))}\"";
}
