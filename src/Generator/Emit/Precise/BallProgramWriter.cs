using System.Globalization;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Generator.Emit.Precise;

/// <summary>Prints routines on balls as the static methods of a nested class.</summary>
internal sealed class BallProgramWriter(BallProgram program, IReadOnlyList<string> parameters)
{
    public const string Enclosure = RoutineWriter.Services + ".Enclosure";
    private const string RangeBound = RoutineWriter.Services + ".RangeBound";
    private const string Jet = RoutineWriter.Services + ".Jet";

    public static string Text(int value) => value.ToString(CultureInfo.InvariantCulture);

    public string Name(int routine) =>
        program.Routines[routine].Kind + Text(program.Routines.Take(routine + 1).Count(other => other.Kind == program.Routines[routine].Kind));

    public string Class(string name)
    {
        var code = new CodeWriter();
        code.Open($"private static class {name}");
        for (int i = 0; i < program.Routines.Count; i++)
        {
            if (i > 0)
            {
                code.Line();
            }

            Write(code, i);
        }

        code.Close();
        return code.ToString();
    }

    private void Write(CodeWriter code, int number)
    {
        (BallRoutineKind kind, Routine routine) = program.Routines[number];
        (string summary, string header) = kind switch
        {
            BallRoutineKind.Value => ("Encloses a value, at the precision of x.", $"{Enclosure} {Name(number)}({Enclosure} x, {Enclosure}[] p)"),
            BallRoutineKind.Equation => (
                "Encloses F(x, y), which is to vanish, and its derivatives in y and in x.",
                $"{Enclosure}[] {Name(number)}({Enclosure} x, {Enclosure} y, {Enclosure}[] p)"
            ),
            BallRoutineKind.Term => (
                "Encloses the term of an integral or a sum at x; c holds its parts that are free of x.",
                $"{Enclosure} {Name(number)}({Enclosure} x, {Enclosure}[] c, {Enclosure}[] p)"
            ),
            BallRoutineKind.Majorant => (
                "Bounds that term on a piece x of its range, which proves the error of the quadrature.",
                $"{RangeBound} {Name(number)}({RangeBound} x, {RangeBound}[] c)"
            ),
            BallRoutineKind.Start => (
                "Encloses the point, the initial values and the constants of a system, at the precision of x.",
                $"{Enclosure}[] {Name(number)}({Enclosure} x, {Enclosure}[] p)"
            ),
            BallRoutineKind.Summed => (
                "Encloses the variable, the components and the constants of a system at the time x, where c holds the sum w and its derivatives.",
                $"{Enclosure}[] {Name(number)}({Enclosure} x, {Enclosure}[] c, {Enclosure}[] p)"
            ),
            BallRoutineKind.Coefficients => (
                "Encloses the coefficients of the equation of a series w, and of its characteristic polynomial, at the precision of x.",
                $"{Enclosure}[] {Name(number)}({Enclosure} x, {Enclosure}[] p)"
            ),
            _ => (
                $"The derivatives of the components: v holds the variable, {Text(routine.Results.Count)} of them, then the constants.",
                $"{Jet}[] {Name(number)}({Jet}[] v)"
            ),
        };
        bool isField = kind == BallRoutineKind.Field;
        code.Documentation("summary", summary + (!isField && routine.Has(Operation.Parameter) ? $" p holds {string.Join(", ", parameters)}." : ""));
        code.Open("internal static " + header);
        new RoutineWriter(routine, CodeType.Enclosure, (step, operands) => step.Operation switch
            {
                Operation.Input when isField => $"v[{Text(step.Index)}]",
                Operation.Parameter when isField => $"v[{Text(1 + routine.Results.Count + step.Index)}]",
                Operation.Input when step.Index > 0 && kind != BallRoutineKind.Equation => $"c[{Text(step.Index - 1)}]",
                Operation.Input => step.Index == 0 ? "x" : "y",
                Operation.Parameter => $"x.Number(p[{Text(step.Index)}])",
                _ => Solve(program.Solvers[step.Index], step.Order, operands),
            }).WriteBody(code, asArray: kind is not (BallRoutineKind.Value or BallRoutineKind.Term or BallRoutineKind.Majorant));
        code.Close();
    }

    private string Solve(BallSolver solver, int order, string[] a)
    {
        if (solver.Kind == BallSolverKind.Vanishing)
        {
            return $"{a[0]}.VanishingAt({Text(order)})";
        }

        if (solver.Range is { } operation)
        {
            int lower = order & 1,
                upper = order >> 1;
            string[] arguments =
            [
                $"{RoutineWriter.Services}.RangeOperation.{operation}",
                $"(s, d) => {Name(solver.Routines[0])}(s, d, p)",
                solver.Routines.Count > 1 ? Name(solver.Routines[1]) : "majorant: null",
                "lower: " + (lower > 0 ? a[1] : "null"),
                "upper: " + (upper > 0 ? a[1 + lower] : "null"),
                .. a.Skip(1 + lower + upper),
            ];
            return $"{a[0]}.Over({string.Join(", ", arguments)})";
        }

        string Unary(int position) => $"s => {Name(solver.Routines[position])}(s, p)";
        string equation = $"(s, u) => {Name(solver.Routines[0])}(s, u, p)";
        switch (solver.Kind)
        {
            case BallSolverKind.Through:
                return $"{a[0]}.SolveThrough({equation}, start: {a[1]}, initial: {a[2]})";
            case BallSolverKind.Along:
                return $"{a[0]}.SolveAlong({equation}, {Unary(1)}, {(a.Length > 1 ? "point: " + a[1] : "signOfInfinity: " + Text(order))})";
            case BallSolverKind.Integrate:
                int components = program.Routines[solver.Routines[0]].Code.Results.Count;
                string initial = $"new {Enclosure}[] {{ {string.Join(", ", a.Skip(2).Take(components))} }}";
                string rest = string.Join(", ", a.Skip(2 + components).Prepend(initial));
                return $"{a[0]}.Integrate({Name(solver.Routines[0])}, component: {Text(order)}, start: {a[1]}, {rest})";
            case BallSolverKind.Resum:
                string[] parts =
                [
                    Name(solver.Routines[0]),
                    "dimension: " + Text(program.Routines[solver.Routines[0]].Code.Results.Count),
                    "component: " + Text(order),
                    $"(s, d) => {Name(solver.Routines[1])}(s, d, p)",
                    "time: " + a[1],
                    "root: " + Text(solver.Shape!.Root),
                    $"new[] {{ {string.Join(", ", solver.Shape.Rows.Select(row => $"new[] {{ {string.Join(", ", row.Select(Text))} }}"))} }}",
                    Unary(2),
                ];
                return $"{a[0]}.Resum({string.Join(", ", parts)})";
            default:
                return $"{a[1]}.{(solver.Kind == BallSolverKind.Sum ? "Sum" : "Product")}({Unary(0)}, first: {a[0]})";
        }
    }
}
