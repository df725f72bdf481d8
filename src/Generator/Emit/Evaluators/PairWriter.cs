using TransseriesDsl.Engine.Evaluators;
using static TransseriesDsl.Generator.Emit.RoutineWriter;

namespace TransseriesDsl.Generator.Emit.Evaluators;

/// <summary>Writes a <see cref="PairProgram"/> as statements, on doubles or on vectors of them. Both take the same steps.</summary>
internal sealed class PairWriter
{
    private const int Atom = 3;

    private readonly PairProgram program;
    private readonly IReadOnlyList<string> arguments;
    private readonly bool inLanes;
    private readonly (string Text, int Precedence)[] values;

    public PairWriter(PairProgram program, IReadOnlyList<string> arguments, bool inLanes, CodeWriter code)
    {
        (this.program, this.arguments, this.inLanes) = (program, arguments, inLanes);
        values = new (string, int)[program.Steps.Count];
        ILookup<int, int> uses = program.Steps.SelectMany(step => step.Operands.Concat(step.Table is null ? [] : step.Operands))
            .Concat(program.Conditions.SelectMany(condition => new[] { condition.Lesser, condition.Greater }))
            .Append(program.Result)
            .ToLookup(place => place);
        Dictionary<char, int> counts = new() { ['v'] = 0, ['e'] = 0, ['t'] = 0, ['f'] = 0 };
        for (int i = 0; i < values.Length; i++)
        {
            PairStep step = program.Steps[i];
            values[i] = Expression(step);
            if (step.Table is { } table)
            {
                string found = FormattableString.Invariant($"f{++counts['f']}"),
                    sharply = table.IsSharp ? "true" : "false",
                    attempt = $"TryEnclose({values[step.Operands[table.Operand]].Text}, sharply: {sharply}, out var {found})";
                code.Open($"if (!{TableName(table.Index)}.{attempt})");
                code.Line($"{found} = {values[i].Text};");
                code.Close();
                code.Line();
                values[i] = (found, Atom);
                continue;
            }

            bool isShort = step.Operation is PairOperation.Argument or PairOperation.Number or PairOperation.Negate
                || (step.Operation == PairOperation.Property && !step.IsPart);
            if (!isShort && (step.IsPart || step.IsBound || uses[i].Count() > 1))
            {
                char letter = step.IsPart ? 'v' : (step.IsBound ? 'e' : 't');
                string name = FormattableString.Invariant($"{letter}{++counts[letter]}");
                code.Line($"var {name} = {values[i].Text};");
                values[i] = (name, Atom);
            }
        }
    }

    public string Result => values[program.Result].Text;

    /// <summary>What must hold for the result to be accurate: booleans, or masks of lanes.</summary>
    public IEnumerable<string> Conditions =>
    [
        .. program.Conditions.Select(condition => inLanes
            ? $"global::System.Numerics.Vector.LessThanOrEqual({values[condition.Lesser].Text}, {values[condition.Greater].Text})"
            : $"{values[condition.Lesser].Text} <= {values[condition.Greater].Text}"),
        .. program.Moderate.Select(place => $"{Services}.Lanes.IsModerate({values[place].Text}, {Number(program.Largest)})"),
    ];

    private string Pair => inLanes ? $"{Services}.DoubleDoubleLanes" : $"{Services}.DoubleDouble";

    public static string TableName(int index) => FormattableString.Invariant($"Table{index + 1}");

    private static string Literal(double value) => value == double.MaxValue ? "double.MaxValue" : Number(value);

    private string Operand(int place, int precedence) => values[place].Precedence < precedence ? $"({values[place].Text})" : values[place].Text;

    private (string Text, int Precedence) Expression(PairStep step)
    {
        string list = string.Join(", ", step.Operands.Select(place => values[place].Text));
        int precedence = step.Name is "+" or "-" ? 0 : 1;
        return step.Operation switch
        {
            PairOperation.Argument => (arguments[(int)step.Value], Atom),
            PairOperation.Number => inLanes ? ($"All({Literal(step.Value)})", Atom) : (Literal(step.Value), 2),
            PairOperation.Negate => ($"-{Operand(step.Operands[0], Atom)}", 2),
            PairOperation.Operator => (
                $"{Operand(step.Operands[0], precedence)} {step.Name} {Operand(step.Operands[1], precedence + 1)}",
                precedence
            ),
            PairOperation.Property => ($"{Operand(step.Operands[0], Atom)}.{step.Name}", Atom),
            PairOperation.NewPair => ($"new {Pair}({list})", Atom),
            PairOperation.OnDoubles => ($"{Services}.Lanes.{step.Name}({list})", Atom),
            PairOperation.OnPairs => ($"{Pair}.{step.Name}({list})", Atom),
            PairOperation.NewCompensated => ($"new {Services}.Compensated({list})", Atom),
            PairOperation.Kernel => ($"{Services}.Compensated.{step.Name}({list})", Atom),
            _ => ($"{Services}.Compensated.From({KernelText.InWide(step.Function!, string.Join(", ", step.Operands.Select(AsWide)))})", Atom),
        };
    }

    private string AsWide(int place) => values[place].Text + (program.Steps[place].Operation == PairOperation.NewCompensated ? ".ToWide()" : "");
}
