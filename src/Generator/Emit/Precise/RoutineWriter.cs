using System.Globalization;
using System.Numerics;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Generator.Emit.Precise;

/// <summary>Prints routines as the static methods of a nested class.</summary>
internal sealed class RoutineWriter(IReadOnlyList<Routine> routines, IReadOnlyList<string> parameters)
{
    public const string Enclosure = "global::TransseriesDsl.CompilerServices.Enclosure";
    private const string Jet = "global::TransseriesDsl.CompilerServices.Jet";

    public static string Text(int value) => value.ToString(CultureInfo.InvariantCulture);

    public string Name(int routine) => routines[routine].Kind + Text(routines.Take(routine + 1).Count(other => other.Kind == routines[routine].Kind));

    public string Class(string name)
    {
        var code = new CodeWriter();
        code.Open($"private static class {name}");
        for (int i = 0; i < routines.Count; i++)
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

    private static string Array(IEnumerable<string> items) => $"new {Enclosure}[] {{ {string.Join(", ", items)} }}";

    private static string Number(Rational value)
    {
        bool isShort = value.BitLength < 63;
        string Literal(BigInteger part) =>
            isShort ? part.ToString(CultureInfo.InvariantCulture) : $"\"{part.ToString(CultureInfo.InvariantCulture)}\"";
        return value.IsInteger && isShort
            ? $"x.Number({Literal(value.Numerator)})"
            : $"x.Number({Literal(value.Numerator)}, {Literal(value.Denominator)})";
    }

    private void Write(CodeWriter code, int number)
    {
        Routine routine = routines[number];
        (string summary, string header) = routine.Kind switch
        {
            RoutineKind.Value => ("Encloses a value, at the precision of x.", $"{Enclosure} {Name(number)}({Enclosure} x, {Enclosure}[] p)"),
            RoutineKind.Equation => (
                "Encloses F(x, y), which is to vanish, and its derivatives in y and in x.",
                $"{Enclosure}[] {Name(number)}({Enclosure} x, {Enclosure} y, {Enclosure}[] p)"
            ),
            RoutineKind.Start => (
                "Encloses the point, the initial values and the constants of a system, at the precision of x.",
                $"{Enclosure}[] {Name(number)}({Enclosure} x, {Enclosure}[] p)"
            ),
            _ => (
                $"The derivatives of the components: v holds the variable, {Text(routine.Results.Count)} of them, then the constants.",
                $"{Jet}[] {Name(number)}({Jet}[] v)"
            ),
        };
        code.Documentation("summary", summary);
        code.Open("internal static " + header);
        string[] names = new string[routine.Steps.Count];
        for (int i = 0, count = 0; i < names.Length; i++)
        {
            Step step = routine.Steps[i];
            if (step.Operation == Operation.Input || (step.Operation == Operation.Parameter && routine.Kind == RoutineKind.Field))
            {
                names[i] =
                    routine.Kind != RoutineKind.Field
                        ? (step.Index == 0 ? "x" : "y")
                        : $"v[{Text(step.Operation == Operation.Input ? step.Index : 1 + routine.Results.Count + step.Index)}]";
                continue;
            }

            if (step.Operation == Operation.Parameter)
            {
                code.Comment(parameters[step.Index]);
            }

            names[i] = "t" + Text(++count);
            code.Line($"var {names[i]} = {Expression(step, [.. step.Operands.Select(operand => names[operand])])};");
        }

        string results = string.Join(", ", routine.Results.Select(result => names[result]));
        code.Line(routine.Kind == RoutineKind.Value ? $"return {results};" : $"return new[] {{ {results} }};");
        code.Close();
    }

    private string Expression(Step step, string[] a)
    {
        string Unary(int argument) => $"s => {Name(step.Arguments[argument])}(s, p)";
        string Equation() => $"(s, u) => {Name(step.Arguments[0])}(s, u, p)";
        int components = step.Operation == Operation.Solve ? routines[step.Arguments[0]].Results.Count : 0;
        return step.Operation switch
        {
            Operation.Parameter => $"x.Number(p[{Text(step.Index)}])",
            Operation.Number => Number(step.Value),
            Operation.Negate => "-" + a[0],
            Operation.Add => $"{a[0]} + {a[1]}",
            Operation.Subtract => $"{a[0]} - {a[1]}",
            Operation.Multiply => $"{a[0]} * {a[1]}",
            Operation.Divide => $"{a[0]} / {a[1]}",
            Operation.Power => $"{a[0]}.Pow({a[1]})",
            Operation.Widen => $"{a[0]}.Widen({a[1]})",
            Operation.Call => $"{a.FirstOrDefault() ?? "x"}.{step.Function}({string.Join(", ", a.Skip(1).Concat(step.Arguments.Select(Text)))})",
            Operation.Sum or Operation.Product => $"{a[1]}.{step.Operation}({Unary(0)}, first: {a[0]})",
            Operation.Through => $"{a[0]}.SolveThrough({Equation()}, start: {a[1]}, initial: {a[2]})",
            Operation.Along =>
                $"{a[0]}.SolveAlong({Equation()}, {Unary(1)}, {(a.Length > 1 ? "point: " + a[1] : "signOfInfinity: " + Text(step.Index))})",
            _ =>
                $"{a[0]}.Integrate({Name(step.Arguments[0])}, component: {Text(step.Index)}, start: {a[1]}, {Array(a.Skip(2).Take(components))}{string.Concat(a.Skip(2 + components).Select(constant => ", " + constant))})",
        };
    }
}
