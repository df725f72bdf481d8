using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

// The solvers of an evaluator, and the functions that they call.
internal sealed partial class EvaluatorEmitter
{
    private const string WideSpan = $"global::System.ReadOnlySpan<{Services}.Wide> v";

    private static string Slot(int index) => FormattableString.Invariant($"v[{index}]");

    private static string Path(IEnumerable<Literal> knots) =>
        $"new {Services}.Wide[]\n    {{\n{string.Concat(knots.Select(knot => $"        {Wide(knot, "")},\n"))}    }}";

    private static string Construction(SolverPlan solver, string name)
    {
        string parts = string.Join(", ", solver.Functions.Select((_, i) => FormattableString.Invariant($"{name}Part{i}")));
        string functions = $"new {Services}.WideFunction[] {{ {parts} }}";
        string start = Wide(solver.Start);
        string Following(string type, string more = "") =>
            $"{type}(\n    {start},\n    {functions},{more}\n    {Path(solver.Leftwards)},\n    {Path(solver.Rightwards)})";
        return solver switch
        {
            { Kind: SolverKind.ImplicitFunction } => Following("ImplicitFunction"),
            { System: { } system } => Following(
                "TaylorTrajectory",
                FormattableString.Invariant($"\n    {name}Values, {name}Field, components: {system.Components}, constants: {system.Constants},")
            ),
            { Kind: SolverKind.Trajectory } => Following("Trajectory"),
            { Kind: SolverKind.Recursion } => FormattableString.Invariant($"Recursion({solver.MostLevels}, {functions})"),
            _ => $"PartialSums({start}, isProduct: {(solver.Kind == SolverKind.Product ? "true" : "false")}, {functions})",
        };
    }

    private void WriteSolver(SolverPlan solver, string name)
    {
        string origin = solver.Kind == SolverKind.Recursion ? $", Origin = {Wide(solver.Start)}" : "";
        string[] set = [.. solver.Landmarks is null ? [] : (string[])[$"Landmarks = {name}Landmarks{origin}"],
            .. solver.Far is null ? [] : (string[])[$"Far = {name}Far"],
            .. solver is { IsSummed: false, Kind: not SolverKind.Recursion, HasProvedSeed: true } ? (string[])["HasProvedStart = true"] : [],
            .. solver.HasOrdinaryStart ? (string[])["HasOrdinaryStart = true"] : [],
            .. solver.SingleRootAbove is { } least ? (string[])[$"SingleRootAbove = {Number(least)}"] : []];
        string properties = set.Length == 0 ? "" : $" {{ {string.Join(", ", set)} }}";
        code.Line();
        code.Lines($"private static readonly {Services}.Solver {name} = new {Services}.{Construction(solver, name)}{properties};");
        for (int i = 0; i < solver.Functions.Count; i++)
        {
            WriteSolverFunction(solver.Functions[i].Purpose, FormattableString.Invariant($"{name}Part{i}"), solver.Functions[i].Routine);
        }

        if (solver.Landmarks is { } landmarks)
        {
            WriteSolverFunction("The signs that change at a kink, a pole or a peak", name + "Landmarks", landmarks);
        }

        if (solver.Far is { } far)
        {
            WriteSolverFunction("The expansions at the infinities, with their proved errors", name + "Far", far);
        }

        if (solver.System is { } system)
        {
            WriteResults(
                "The equation as a rational system: its components, and then its constants.",
                $"{name}Values({WideSpan}, global::System.Span<{Services}.Wide> results)",
                Writer(system.Values, CodeType.Wide, Slot)
            );
            WriteResults(
                "The derivatives of the components, from the variable, the components and the constants.",
                $"{name}Field({Services}.WideJet[] v, {Services}.WideJet[] results)",
                new(
                    system.Field,
                    CodeType.Enclosure,
                    (step, _) => Slot(step.Operation == Operation.Input ? step.Index : 1 + system.Components + step.Index)
                )
            );
        }
    }

    private void WriteSolverFunction(string purpose, string name, Routine routine)
    {
        code.Line();
        code.Comment(purpose + ".");
        code.Open($"private static {Services}.Wide {name}({WideSpan})");
        Writer(routine, CodeType.Wide, Slot).WriteBody(code);
        code.Close();
    }

    private void WriteResults(string comment, string header, RoutineWriter writer)
    {
        code.Line();
        code.Comment(comment);
        code.Open("private static void " + header);
        writer.Statements.ForEach(code.Line);
        for (int i = 0; i < writer.Results.Count; i++)
        {
            code.Line(FormattableString.Invariant($"results[{i}] = {writer.Results[i]};"));
        }

        code.Close();
    }
}
