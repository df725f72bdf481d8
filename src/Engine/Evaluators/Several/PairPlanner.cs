using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Tables;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using static TransseriesDsl.Engine.Evaluators.PairCode;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Which try at a value a <see cref="PairProgram"/> is.</summary>
internal enum PairWay
{
    Quick,

    /// <summary>For a product with a special function, whose result may underflow.</summary>
    Underflow,

    /// <summary>For a result that cancels. Tables, and logarithms beside a special function, are taken in double-double.</summary>
    Sharp,
}

/// <summary>
/// Turns a formula into a <see cref="PairProgram"/>. Its last products, quotients and roots amplify no error, so as many of them as the
/// tolerance allows are plain operations on doubles. The rest is computed in pairs.
/// </summary>
internal sealed partial class PairPlanner
{
    /// <summary>
    /// The relative error of a result, in roundings. Each is under an ulp, so the result is within 4 ulps of the rounded true value.
    /// </summary>
    private const double Tolerance = 3.5;

    /// <summary>How much of that the plain operations may take.</summary>
    private const double MostRoundings = 3;

    /// <summary>Covers the terms of second order and the roundings of the bounds, in up to <see cref="MostGates"/> steps.</summary>
    private const double Margin = 1.01;

    private const int MostGates = 1000;

    /// <summary>Under this, a result may have lost bits to underflow.</summary>
    private const double Tiny = 1e-280;

    private readonly PairCode code = new();
    private readonly PairArithmetic arithmetic;
    private readonly Dictionary<Gate, PairValue> values = [];
    private readonly List<(Node Lesser, Node Greater)> conditions = [];

    /// <summary>The pairs that are rounded to doubles, with the factors by which their errors reach the result.</summary>
    private readonly List<(PairValue Value, double Weight)> rounded = [];

    private readonly List<KernelTable> tables;
    private readonly PairWay way;
    private double roundings = 1;

    private PairPlanner(List<KernelTable> tables, PairWay way, bool isSpecial)
    {
        (this.tables, this.way) = (tables, way);
        arithmetic = new(code) { HasWideLogarithms = isSpecial && way == PairWay.Sharp };
    }

    /// <summary>The program; null for a formula that is too long, has a constant outside the range of doubles, or has no such way.</summary>
    public static PairProgram? Plan(Gate formula, bool isCorrectlyRounded, List<KernelTable> tables, PairWay way)
    {
        List<Gate> gates = formula.Closure();

        // An elementary formula is quick enough in double-double.
        bool isSpecial = gates.Exists(gate => gate.Step.Function?.Cost > Cost.Elementary);
        if (gates.Count > MostGates || !gates.TrueForAll(Serves) || (way == PairWay.Underflow && (isCorrectlyRounded || !isSpecial)))
        {
            return null;
        }

        var planner = new PairPlanner(tables, way, isSpecial);
        gates.ForEach(gate => planner.values[gate] = planner.Shifted(gate) ?? planner.Value(gate));
        if (way == PairWay.Underflow)
        {
            return planner.Lifted(formula) is { } result ? planner.Finish(result) : null;
        }

        return planner.Finish(isCorrectlyRounded ? planner.CorrectlyRounded(planner.values[formula]) : planner.Accurate(formula));
    }

    private static bool Serves(Gate gate) =>
        gate.Operation switch
        {
            Operation.Constant => gate.Value.IsNotReal || gate.Value.IsZero || (gate.Value.Error < 1e-20 * Math.Abs(gate.Value.Hi)
                && Math.Abs(gate.Value.ToDouble()) is > Tiny and < 1 / Tiny),
            Operation.Parameter => gate.Step.Index < 63,
            _ => gate.Step.IsPolynomial || gate.Operation is Operation.Divide or Operation.Call,
        };

    private static double? PowerOfTwo(Gate gate) =>
        gate.IsConstant && gate.Value is { Error: 0, IsPowerOfTwo: true, HasSign: true } ? gate.Value.ToDouble() : null;

    private TableUse? TableOf(Gate gate) =>
        tables.FindIndex(table => table.Serves(gate)) is >= 0 and var index ? new(index, tables[index].Varying, way == PairWay.Sharp) : null;

    private PairValue Value(Gate gate)
    {
        PairValue[] v = [.. gate.Operands.Select(operand => values[operand])];
        return gate.Operation switch
        {
            Operation.Input => arithmetic.Argument(0),
            Operation.Parameter => arithmetic.Argument(1 + gate.Step.Index),
            Operation.Constant => arithmetic.Constant(gate.Value),
            Operation.Negate => PairArithmetic.Negate(v[0]),
            Operation.Add => arithmetic.Add(v[0], v[1]),
            Operation.Subtract => arithmetic.Add(v[0], PairArithmetic.Negate(v[1])),
            Operation.Multiply => PowerOfTwo(gate[0]) is { } power ? arithmetic.Scale(v[1], power) : arithmetic.Multiply(v[0], v[1]),
            Operation.Divide when gate[1].IsConstant && gate[1].Value.HasSign => arithmetic.Multiply(v[0], arithmetic.Constant(1 / gate[1].Value)),
            Operation.Divide => arithmetic.Divide(v[0], v[1]),
            Operation.MultiplyAdd => arithmetic.Add(arithmetic.Multiply(v[0], v[1]), v[2]),
            _ when gate.Is(Builtins.IfPositive) => arithmetic.IfPositive(v[0], v[1], gate[2].IsConstant && gate[2].Value.IsNotReal ? null : v[2]),
            _ => arithmetic.Call(gate.Step.Function!, v, TableOf(gate)),
        };
    }

    private Node Accurate(Gate formula)
    {
        Node result = Plain(formula, 1);
        conditions.Add((result.Abs(), code.Number(double.MaxValue)));
        double share = (Tolerance - roundings) * Wide.Roundoff / Margin / Math.Max(1, rounded.Count);
        foreach ((PairValue value, double weight) in rounded.Where(part => part.Value.Bound is not null || part.Value.Relative > share / 2))
        {
            conditions.Add((value.Bound ?? code.Number(0), code.Number((share / weight) - value.Relative) * value.Size));
        }

        return result;
    }

    /// <summary>A gate as a double, whose own rounding is already counted.</summary>
    private Node Plain(Gate gate, double weight)
    {
        PairValue value = values[gate];
        bool isRoot = gate.Is(Builtins.Sqrt),
            isExact = gate.Operation == Operation.Negate || (gate.Operation == Operation.Multiply && PowerOfTwo(gate[0]) is not null),
            isPlain = isRoot || isExact || gate.Operation is Operation.Multiply or Operation.Divide;
        double inner = isRoot ? weight / 2 : weight,
            more = isExact ? 0 : inner * gate.Operands.Count(operand => !values[operand].IsDouble);
        if (!isPlain || value.IsDouble || shifted.Contains(gate) || roundings + more > MostRoundings)
        {
            rounded.AddRange(value.IsExactDouble ? [] : [(value, weight)]);
            return value.Rounded;
        }

        roundings += more;
        Node[] v = [.. gate.Operands.Select(operand => Plain(operand, inner))];
        Node result = gate.Operation switch
        {
            Operation.Negate => -v[0],
            Operation.Multiply => v[0] * v[1],
            Operation.Divide => v[0] / v[1],
            _ => v[0].OnDoubles(nameof(Lanes.Sqrt)),
        };

        // An overflow shows in the result, as an infinity, a NaN or a zero.
        if (gate.Operation != Operation.Negate && !isRoot && (value.Bound is not null || gate.Operation == Operation.Divide))
        {
            conditions.Add(value.Bound is null ? (result.Abs(), code.Number(double.MaxValue)) : (code.Number(Tiny), result.Abs()));
        }

        return result;
    }

    /// <summary>The result is right if both ends of its interval round to the same double.</summary>
    private Node CorrectlyRounded(PairValue value)
    {
        if (value.Error() is not null)
        {
            Node reach = code.Number(Margin) * value.Error(2 * Wide.Roundoff * value.Low)!,
                low = value.Pair.Property(nameof(DoubleDouble.Lo));
            conditions.Add((value.High + (low + reach) - (value.High + (low - reach)), code.Number(0)));
            conditions.Add((code.Number(Tiny), value.Size));
        }

        conditions.Add((value.Rounded.Abs(), code.Number(double.MaxValue)));
        return value.Rounded;
    }

    private PairProgram Finish(Node result)
    {
        Node[] moderate = [.. Enumerable.Range(0, 64).Where(position => (arithmetic.Moderate >> position & 1) != 0).Select(code.Argument)];
        return code.Finish(result, conditions, moderate, Wide.Scale(1, arithmetic.Reach));
    }
}
