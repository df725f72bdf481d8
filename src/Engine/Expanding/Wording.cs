using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Puts a failure in the user's words: the function that was written, and its argument as it was written.</summary>
internal static class Wording
{
    /// <summary>About as many parts as fit the 40 characters that a message gives to a value.</summary>
    private const int MostNodes = 16;

    /// <summary>The shortest subformula met so far that has this value, if the frame's variable is the user's.</summary>
    public static string? Spelling(Element value, Frame frame, Field field) =>
        !frame.Variable.Equals(field.VariableAt(field.X))
            ? null
            : frame
                .Values.Where(known => known.Value.Equals(value) && known.Key.Origin is null && IsQuotable(known.Key))
                .Select(known => FormulaPrinter.Print(known.Key, field.Variable))
                .OrderBy(text => text.Length)
                .FirstOrDefault();

    /// <summary>The refusal for a call, where a part of its definition is undefined.</summary>
    public static RefusalException Undefined(Call call, Interpreter interpreter, Frame frame)
    {
        Tower tower = interpreter.Tower;
        Element[] arguments = [.. call.Operands.Select(operand => interpreter.Evaluate(operand, frame))];
        string[] courses =
        [
            .. arguments
                .Where(argument => tower.AsConstant(argument) is null)
                .Select(argument => $"its argument {tower.Describe(argument)} tends to {Location.Of(argument, tower)}"),
        ];
        string place = courses.Length > 0 ? "as " + string.Join(" and ", courses) : "at " + string.Join(", ", arguments.Select(tower.Describe));
        return new(ProblemId.Undefined, $"{call.Function} is undefined or not real {place}", call.Span);
    }

    private static bool IsQuotable(Formula formula) =>
        formula.Nodes().Take(MostNodes + 1).ToList() is { Count: <= MostNodes } nodes
        && nodes.All(node => node is Number or Variable or Parameter or Sum or Product or Negation or Reciprocal or Power or Call);
}
