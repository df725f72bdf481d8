using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Generator.Emit.Precise;

internal static class PreciseEmitter
{
    public static Implementation Emit(PrecisePlan plan, MethodNames names)
    {
        // The arguments are the variable, the parameters, and last the context.
        var writer = new BallProgramWriter(plan.Program, plan.Used);
        List<string> declared = [.. plan.Parameters];
        IEnumerable<string> values = plan.Used.Select(name => names.Arguments[Math.Max(0, declared.IndexOf(name))]).Prepend(names.Arguments[0]);
        return new(
            $"return {BallProgramWriter.Enclosure}.Round({names.ClassName}.{writer.Name(plan.Entry)}, {names.Arguments[^1]}, "
                + $"{string.Join(", ", values)});",
            writer.Class(names.ClassName)
        );
    }
}
