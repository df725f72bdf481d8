using System.Globalization;
using TransseriesDsl.Engine.Evaluators;
using TransseriesDsl.Engine.Evaluators.Routines;

namespace TransseriesDsl.Generator.Emit.Evaluators;

/// <summary>The type that a routine computes in.</summary>
internal enum Arithmetic
{
    Double,

    /// <summary>Vectors of doubles for what depends on the variable, and doubles for the rest.</summary>
    Vector,
    Rough,
    Wide,
}

/// <summary>Writes a routine as statements. A value that is used once stays inside its expression while that is short.</summary>
internal sealed class RoutineWriter
{
    public const string Services = "global::TransseriesDsl.CompilerServices";
    public const string Vector = "global::System.Numerics.Vector<double>";

    private const int LongestExpression = 60;

    private readonly Routine routine;
    private readonly Arithmetic arithmetic;
    private readonly Func<int, string> argument;
    private readonly bool[] isWide;
    private readonly bool[] varies;
    private readonly (string Text, int Precedence)[] values;

    public RoutineWriter(Routine routine, Arithmetic arithmetic, Func<int, string> argument)
    {
        this.routine = routine;
        this.arithmetic = arithmetic;
        this.argument = argument;
        isWide = routine.WideSteps();
        varies = routine.VariableSteps();
        values = new (string, int)[routine.Steps.Count];
        int[] uses = new int[values.Length];
        foreach (Step step in routine.Steps)
        {
            foreach (int operand in step.Operands)
            {
                // A step of Horner's rule has a line to itself, and what all lanes share is computed before the loop.
                uses[operand] += routine.Steps[operand].Op == Op.MultiplyAdd || (arithmetic == Arithmetic.Vector && !varies[operand]) ? 2 : 1;
            }
        }

        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            Step step = routine.Steps[i];
            values[i] = step.Op == Op.Constant ? default : Expression(i);
            if (step.Op > Op.Constant && i < values.Length - 1 && (uses[i] > 1 || values[i].Text.Replace(Services, "").Length > LongestExpression))
            {
                string name = "t" + (++count).ToString(CultureInfo.InvariantCulture);
                (varies[i] || arithmetic != Arithmetic.Vector ? Statements : Invariants).Add(
                    $"{(TypeOf(i) == Arithmetic.Double ? "double" : "var")} {name} = {values[i].Text};"
                );
                values[i] = (name, 3);
            }
        }

        Result = Operand(values.Length - 1, arithmetic, 0);
    }

    /// <summary>In vector code, the statements that do not depend on the variable.</summary>
    public List<string> Invariants { get; } = [];

    public List<string> Statements { get; } = [];

    public string Result { get; }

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

    /// <summary>Writes the body of a method that returns the result.</summary>
    public void WriteBody(CodeWriter code)
    {
        Invariants.Concat(Statements).ToList().ForEach(code.Line);
        code.Line($"return {Result};");
    }

    private Arithmetic TypeOf(int i) =>
        isWide[i] ? Arithmetic.Wide
        : arithmetic == Arithmetic.Vector && !varies[i] ? Arithmetic.Double
        : arithmetic;

    private string Operand(int i, Arithmetic type, int precedence)
    {
        if (routine.Steps[i] is { Op: Op.Constant, Value: var value })
        {
            double nearest = value.ToWide().ToDouble();
            return type switch
            {
                Arithmetic.Vector => $"All({Number(nearest)})",
                Arithmetic.Wide => Wide(value),
                Arithmetic.Rough when !value.IsDouble =>
                    $"new {Services}.Rough({Number(nearest)}, {Number(Math.Max((value.ToWide() - nearest).Bound, double.Epsilon))})",
                _ => Number(nearest),
            };
        }

        return type == Arithmetic.Vector && !varies[i] ? $"All({values[i].Text})"
            : values[i].Precedence < precedence ? $"({values[i].Text})"
            : values[i].Text;
    }

    private (string Text, int Precedence) Expression(int i)
    {
        Step step = routine.Steps[i];
        Arithmetic type = TypeOf(i);
        bool isPlain = type is Arithmetic.Double or Arithmetic.Vector;
        string At(int k, int precedence = 0) => Operand(step.Operands[k], type, precedence);
        string list = string.Join(", ", step.Operands.Select((_, k) => At(k)));
        return step.Op switch
        {
            Op.Argument => (argument(step.Index), 3),
            Op.Unknown => ($"{Services}.Wide.Unknown", 3),
            Op.Solve => (FormattableString.Invariant($"Solver{step.Index}.Evaluate({step.Order}, stackalloc {Services}.Wide[] {{ {list} }})"), 3),
            Op.Widen => ($"({Services}.Wide){At(0, 3)}", 2),
            Op.Narrow => isWide[step.Operands[0]] ? ($"{At(0, 3)}.ToDouble()", 3) : (At(0, 3), 3),
            Op.Blur => ($"{(routine.Steps[step.Operands[0]].Op == Op.Constant ? $"(({Services}.{type}){Wrap(At(0))})" : At(0, 3))}.Blur({At(1)})", 3),
            Op.Negate => ($"-{At(0, 3)}", 2),
            Op.Add when At(1, 1) is var right && right[0] == '-' => ($"{At(0)} - {right[1..]}", 0),
            Op.Add => ($"{At(0)} + {At(1, 1)}", 0),
            Op.Subtract => ($"{At(0)} - {At(1, 1)}", 0),
            Op.Multiply => ($"{At(0, 1)} * {At(1, 2)}", 1),
            Op.Divide => ($"{At(0, 1)} / {At(1, 2)}", 1),
            Op.MultiplyAdd => isPlain ? ($"Fma({list})", 3) : ($"{At(0, 1)} * {At(1, 2)} + {At(2, 1)}", 0),
            Op.Abs or Op.Sqrt when type == Arithmetic.Vector => (
                $"global::System.Numerics.Vector.{(step.Op == Op.Abs ? "Abs" : "SquareRoot")}({list})",
                3
            ),
            _ when type == Arithmetic.Vector => (
                step.Operands.Count == 1
                    ? $"{Services}.Lanes.Map({list}, default, static (u_, _) => {Scalar(step.Op, "u_")})"
                    : $"{Services}.Lanes.Map({list}, static (u_, v_) => {Scalar(step.Op, "u_, v_")})",
                3
            ),
            _ => (isPlain ? Scalar(step.Op, list) : $"{Services}.{type}.{step.Op}({list})", 3),
        };

        static string Wrap(string text) => text[0] == '-' ? $"({text})" : text;
    }

    /// <summary>A function of doubles: the platform's where <see cref="Interpreter.Model"/> assumes so, and else the runtime's, rounded.</summary>
    private static string Scalar(Op op, string list) =>
        op switch
        {
            Op.Abs or Op.Sqrt or Op.Pow or Op.Exp or Op.Log or Op.Sin or Op.Cos or Op.Atan => $"global::System.Math.{op}({list})",
            _ => $"{Services}.Wide.{op}({list}).ToDouble()",
        };
}
