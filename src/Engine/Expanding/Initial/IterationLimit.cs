using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Iterates a function in balls, until the iterate lies in an interval from which every orbit is proved to tend to one limit.</summary>
internal sealed class IterationLimit(Interpreter interpreter, Formula f, RecurrentSequence sequence)
{
    /// <summary>The steps after which a proof is tried.</summary>
    private static readonly int[] Rounds = [8, 64, 512];

    /// <summary>A ball may lose two bits a step, and keep this many.</summary>
    private const int SpareBits = 512;

    /// <summary>
    /// An iterate above 2^this, or a step below 2^-this, asks for a proof at once: a fast iteration soon leaves the range of balls.
    /// </summary>
    private const int Extreme = 40;

    private readonly FormulaRanges ranges = new(interpreter);
    private readonly RootIsolation isolation = new(interpreter);

    /// <summary>The iterates from the last stated value on, as far as the proof needed them.</summary>
    public List<Ball> Iterates { get; } = [];

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The limit, and the side of it on which the last iterate lies: 0 if it is not told apart from the limit.</summary>
    public Location Find()
    {
        foreach (int round in Rounds)
        {
            int bits = (2 * round) + SpareBits;
            Iterates.Clear();
            Iterates.Add(Digits(sequence.Value(sequence.End - 1), bits));
            Ball step;
            do
            {
                Ball next = ranges.Of(f, Iterates[^1], bits).ToBall().WithPrecision(bits);
                if (!next.IsFinite || next.Sign == 0)
                {
                    // The exact value tells a division by zero from a want of precision.
                    next = Digits(sequence.Value(sequence.End - 1 + Iterates.Count), bits);
                }

                step = next - Iterates[^1];
                Iterates.Add(next);
                int index = sequence.End - 2 + Iterates.Count;
                if (
                    step.Sign == 0
                    && Tower.Attempt(LinearConnection.Allowance, () => Field.IsZero(sequence.Value(index) - sequence.Value(index - 1)))
                )
                {
                    return new Location(sequence.Value(index), 0);
                }
            } while (
                Iterates.Count <= round && Iterates[^1].UpperExponent < Extreme && (step.UpperExponent > -Extreme || Iterates.Count <= round / 64)
            );

            if (Tower.Attempt(LinearConnection.Allowance, () => Attracting(Iterates[^1], step, round) ?? Escaping(Iterates[^1])) is { } limit)
            {
                return limit;
            }
        }

        throw Tower.Refuse(ProblemId.Undecided, $"no limit of the sequence is proved within {Rounds[^1]} steps; it may be periodic or chaotic");
    }

    /// <summary>A short fraction just beyond a ball, on one side of it.</summary>
    private static Rational Past(Ball value, int side) =>
        value.WithPrecision(Extreme + 16) is var rough ? rough.Midpoint + (side * rough.Radius) : default;

    private Ball Digits(Element constant, int bits) => Tower.Constants.Numerics.Evaluate(constant, bits);

    /// <summary>Without a fixed point further out, an iterate that moves outwards does so for ever, and beyond all bounds.</summary>
    private Location? Escaping(Ball y)
    {
        Formula step = f - new Variable();
        int side = ranges.Of(step, y, y.Precision).Sign;
        RealZeros? zeros = side == 0 ? null : side > 0 ? isolation.Zeros(step, Past(y, -1), null) : isolation.Zeros(step, null, Past(y, 1));
        return zeros is not null && !zeros.Zeros.Any() && !zeros.Breaks.Any() && side == y.Sign ? new Location(null, side) : null;
    }

    private Location? Attracting(Ball y, Ball step, int steps)
    {
        // A sequence that approaches its limit as n^(-1/p) is about p n steps away from it.
        Rational reach = Past((16 * steps * step).Abs().Upper + Ball.From(1, 64).Scale(-Extreme), 1);
        if (isolation.Zeros(f - new Variable(), Past(y, -1) - reach, Past(y, 1) + reach) is not { } zeros)
        {
            return null;
        }

        foreach (Element point in zeros.Zeros.OrderBy(zero => Math.Abs((Digits(zero, y.Precision) - y).ToDouble())))
        {
            Ball distance = y - Digits(point, y.Precision);
            if (Contracts(point, distance) || (distance.Sign != 0 && IsMonotone(point, y, distance.Sign)))
            {
                return new Location(point, distance.Sign);
            }
        }

        return null;
    }

    private bool Contracts(Element point, Ball distance)
    {
        Ball around = Digits(point, distance.Precision).Widen(distance.Abs().Upper);
        var graph = new FormulaGraph(Field.Work);
        return (1 - ranges.Of(graph.Derivative(graph.Normalize(f)), around).ToBall().Abs()).Sign > 0
            && isolation.Zeros(f - new Variable(), Past(around, -1), Past(around, 1)) is { } zeros
            && !zeros.Breaks.Any();
    }

    /// <summary>Whether f(y) lies between the point and y, for the iterate and for all y between it and the point.</summary>
    private bool IsMonotone(Element point, Ball y, int side)
    {
        Ball span = Ball.Union(y, Digits(point, y.Precision));
        bool KeepsSign(Formula g, int sign) =>
            ranges.Of(g, y, y.Precision).Sign == sign
            && isolation.Zeros(g, Past(span, -1), Past(span, 1)) is { } zeros
            && zeros.Zeros.Concat(zeros.Breaks).All(zero => Field.Sign(zero - point) != side || (Digits(zero, y.Precision) - y).Sign == side);

        return KeepsSign(new Variable() - f, side) && KeepsSign(f - Known.Literal(point), side);
    }
}
