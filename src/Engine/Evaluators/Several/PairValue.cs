using TransseriesDsl.CompilerServices;
using static TransseriesDsl.Engine.Evaluators.PairCode;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// A value of a <see cref="PairProgram"/>. Its error is at most <see cref="Relative"/> of its size, which is known at build time,
/// plus <see cref="Bound"/>, which the program computes. Only a sum that may cancel and a function start such a bound.
/// </summary>
/// <param name="Node">A pair, or a double if <see cref="Low"/> is zero.</param>
internal sealed record PairValue(Node Node)
{
    /// <summary>A bound on the low part over the high one.</summary>
    public double Low { get; init; }

    public double Relative { get; init; }

    /// <summary>A double; NaN where a step was undefined or its operand too uncertain.</summary>
    public Node? Bound { get; init; }

    /// <summary>Whether the computed value cannot be negative.</summary>
    public bool IsUnsigned { get; init; }

    /// <summary>
    /// Without a <see cref="Bound"/>, the value is 0 or 2^±(Degree·n + Bits) at most, where 2^±n bounds the last bits of the arguments.
    /// </summary>
    public double Degree { get; init; }

    /// <inheritdoc cref="Degree"/>
    public double Bits { get; init; }

    /// <summary>The arguments that it depends on, a bit for each.</summary>
    public ulong Arguments { get; init; }

    public bool IsDouble => Low == 0;

    public bool IsExactDouble => IsDouble && Relative == 0 && Bound is null;

    public Node High => IsDouble ? Node : Node.Property(nameof(DoubleDouble.Hi));

    public Node Size => IsUnsigned ? High : High.Abs();

    public Node Pair => IsDouble ? Node.Code.Apply(PairOperation.NewPair, "", Node, Node.Code.Number(0)) : Node;

    /// <summary>The nearest double.</summary>
    public Node Rounded => Low <= Wide.Roundoff ? High : High + Node.Property(nameof(DoubleDouble.Lo));

    /// <summary>The whole error, with a further part of the size and a further term; null if that is zero.</summary>
    public Node? Error(double more = 0, Node? term = null)
    {
        Node? absolute = Bound is null || term is null ? Bound ?? term : Bound + term;
        return Relative + more == 0 ? absolute : Size.Times(Node.Code.Number(Relative + more), absolute);
    }
}
