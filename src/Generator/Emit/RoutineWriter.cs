using System.Globalization;
using System.Numerics;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Generator.Emit;

/// <summary>The type that a routine computes in.</summary>
internal enum CodeType
{
    Double,

    /// <summary>Vectors of doubles for what depends on the variable, and doubles for the rest.</summary>
    Vector,

    Wide,

    /// <summary>Balls, or Taylor series of them. The variable <c>x</c> gives constants their precision.</summary>
    Enclosure,
}

/// <summary>Writes a routine as statements. A value that is used once stays inside its expression while that is short.</summary>
internal sealed class RoutineWriter
{
    public const string Services = "global::TransseriesDsl.CompilerServices";
    public const string Vector = "global::System.Numerics.Vector<double>";

    private const int LongestExpression = 60;

    private readonly Routine routine;
    private readonly CodeType arithmetic;
    private readonly Func<Step, string[], string> named;
    private readonly bool[] isWide;
    private readonly bool[] varies;
    private readonly (string Text, int Precedence)[] values;

    /// <param name="routine">The code.</param>
    /// <param name="arithmetic">The type to compute in.</param>
    /// <param name="named">The text of an input, a parameter or a call of a solver, given that of its operands.</param>
    public RoutineWriter(Routine routine, CodeType arithmetic, Func<Step, string[], string> named)
    {
        this.routine = routine;
        this.arithmetic = arithmetic;
        this.named = named;
        isWide = routine.WideSteps();
        varies = routine.VariableSteps();
        values = new (string, int)[routine.Steps.Count];
        int[] uses = new int[values.Length];
        foreach (Step step in routine.Steps)
        {
            foreach (int operand in step.Operands)
            {
                // A step of Horner's rule has a line to itself, and what all lanes share is computed before the loop.
                uses[operand] +=
                    routine.Steps[operand].Operation == Operation.MultiplyAdd || (arithmetic == CodeType.Vector && !varies[operand]) ? 2 : 1;
            }
        }

        routine.Results.ToList().ForEach(result => uses[result]++);
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            Step step = routine.Steps[i];
            values[i] = step.Operation == Operation.Constant ? default : Expression(i);
            bool isResult = uses[i] == 1 && routine.Results.Contains(i);
            if (!step.IsLeaf && !isResult && (uses[i] > 1 || values[i].Text.Replace(Services, "").Length > LongestExpression))
            {
                string name = "t" + (++count).ToString(CultureInfo.InvariantCulture);
                (varies[i] || arithmetic != CodeType.Vector ? Statements : Invariants).Add(
                    $"{(TypeOf(i) == CodeType.Double ? "double" : "var")} {name} = {values[i].Text};"
                );
                values[i] = (name, 3);
            }
        }

        Results = [.. routine.Results.Select(result => Operand(result, arithmetic, 0))];
    }

    /// <summary>In vector code, the statements that do not depend on the variable.</summary>
    public List<string> Invariants { get; } = [];

    public List<string> Statements { get; } = [];

    public IReadOnlyList<string> Results { get; }

    public static string Number(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN"
                : value > 0 ? "double.PositiveInfinity"
                : "double.NegativeInfinity";
        }

        string digits = Decimals.Exact(Math.Abs(value));
        return (value < 0 || 1 / value < 0 ? "-" : "") + digits + (digits.Contains('.') || digits.Contains('e') ? "" : ".0");
    }

    /// <summary>An expression that converts to <c>Wide</c>.</summary>
    public static string Wide(Literal value, string type = $" {Services}.Wide") =>
        value.IsDouble
            ? Number(value.ToWide().ToDouble())
            : $"new{type}({Number(value.Hi)}, {Number(value.Lo)}, {Number(value.Error)}{(value.Exponent == 0 ? "" : ", " + Number(value.Exponent))})";

    /// <summary>Writes the body of a method that returns the result, or an array of all.</summary>
    public void WriteBody(CodeWriter code, bool asArray = false)
    {
        Invariants.Concat(Statements).ToList().ForEach(code.Line);
        code.Line(asArray ? $"return new[] {{ {string.Join(", ", Results)} }};" : $"return {Results[0]};");
    }

    private static string Fraction(Rational value)
    {
        bool isShort = value.BitLength < 63;
        string Digits(BigInteger part) =>
            isShort ? part.ToString(CultureInfo.InvariantCulture) : $"\"{part.ToString(CultureInfo.InvariantCulture)}\"";
        return value.IsInteger && isShort
            ? $"x.Number({Digits(value.Numerator)})"
            : $"x.Number({Digits(value.Numerator)}, {Digits(value.Denominator)})";
    }

    private CodeType TypeOf(int i) =>
        isWide[i] ? CodeType.Wide
        : arithmetic == CodeType.Vector && !varies[i] ? CodeType.Double
        : arithmetic;

    private string Operand(int i, CodeType type, int precedence)
    {
        if (routine.Steps[i] is { Operation: Operation.Constant, Value: var value })
        {
            double nearest = value.ToWide().ToDouble();
            return type switch
            {
                CodeType.Vector => $"All({Number(nearest)})",
                CodeType.Wide => Wide(value),
                CodeType.Enclosure => Fraction(routine.Steps[i].Exact!.Value),
                _ => Number(nearest),
            };
        }

        return type == CodeType.Vector && !varies[i] ? $"All({values[i].Text})"
            : values[i].Precedence < precedence ? $"({values[i].Text})"
            : values[i].Text;
    }

    private (string Text, int Precedence) Expression(int i)
    {
        Step step = routine.Steps[i];
        CodeType type = TypeOf(i);
        bool isPlain = type is CodeType.Double or CodeType.Vector;
        string At(int k, int precedence = 0) => Operand(step.Operands[k], type, precedence);
        string list = string.Join(", ", step.Operands.Select((_, k) => At(k)));
        return step.Operation switch
        {
            Operation.Input or Operation.Parameter or Operation.Solve => (named(step, [.. step.Operands.Select((_, k) => At(k, 3))]), 3),
            Operation.Missing => ($"{Services}.Wide.Unknown", 3),
            Operation.Widen => ($"({Services}.Wide){At(0, 3)}", 2),
            Operation.Narrow => isWide[step.Operands[0]] ? ($"{At(0, 3)}.ToDouble()", 3) : (At(0, 3), 3),
            Operation.AddError when type == CodeType.Enclosure => ($"{At(0, 3)}.Widen({At(1)})", 3),
            Operation.AddError when routine.Steps[step.Operands[0]].Operation == Operation.Constant =>
                ($"(({Services}.{type}){Wrap(At(0))}).AddError({At(1)})", 3),
            Operation.AddError => ($"{At(0, 3)}.AddError({At(1)})", 3),
            Operation.Negate => ($"-{At(0, 3)}", 2),
            Operation.Add when At(1, 1) is var right && right[0] == '-' => ($"{At(0)} - {right[1..]}", 0),
            Operation.Add => ($"{At(0)} + {At(1, 1)}", 0),
            Operation.Subtract => ($"{At(0)} - {At(1, 1)}", 0),
            Operation.Multiply => ($"{At(0, 1)} * {At(1, 2)}", 1),
            Operation.Divide => ($"{At(0, 1)} / {At(1, 2)}", 1),
            Operation.MultiplyAdd => isPlain ? ($"Fma({list})", 3) : ($"{At(0, 1)} * {At(1, 2)} + {At(2, 1)}", 0),
            _ when type == CodeType.Enclosure => (
                KernelText.InBalls(step.Function!, [.. step.Operands.Select((operand, k) => (At(k, 3), routine.Steps[operand].Exact))], "x"),
                3
            ),
            _ when type == CodeType.Vector => (InLanes(step.Function!, step.Operands.Count, list), 3),
            _ when type == CodeType.Wide => (KernelText.InWide(step.Function!, list), 3),
            _ => (isPlain ? Scalar(step.Function!, list) : $"{Services}.{type}.{step.Function!.Kernel}({list})", 3),
        };

        static string Wrap(string text) => text[0] == '-' ? $"({text})" : text;
    }

    /// <summary>A function of doubles: the platform's where it is within an ulp, and else the runtime's, rounded.</summary>
    private static string Scalar(Function function, string list)
    {
        Function[] trusted = [Builtins.Abs, Builtins.Sqrt, Builtins.Pow, Builtins.Exp, Builtins.Log, Builtins.Sin, Builtins.Cos, Builtins.Atan];
        return trusted.Contains(function)
            ? $"global::System.Math.{function.Kernel}({list})"
            : $"{KernelText.InWide(function, list)}.ToDouble()";
    }

    private static string InLanes(Function function, int count, string list)
    {
        if (function == Builtins.Abs || function == Builtins.Sqrt)
        {
            return $"global::System.Numerics.Vector.{(function == Builtins.Abs ? "Abs" : "SquareRoot")}({list})";
        }

        return count == 1
            ? $"{Services}.Lanes.Map({list}, default, static (u_, _) => {Scalar(function, "u_")})"
            : $"{Services}.Lanes.Map({list}, static (u_, v_) => {Scalar(function, "u_, v_")})";
    }
}
