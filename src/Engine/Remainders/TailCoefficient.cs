using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>A constant as an enclosure. Its exact value is computed only on demand, as when the enclosure cannot tell it from zero.</summary>
internal sealed class TailCoefficient(Wide value, Func<Element> compute)
{
    public Wide Value { get; } = value;

    public Element Exact => field ??= compute();

    public static implicit operator TailCoefficient(int value) => new(value, () => value);

    public static implicit operator TailCoefficient(Rational value) =>
        new(value.BitLength < 53 ? (Wide)(double)value.Numerator / (double)value.Denominator : Circuit.ToWide(Ball.From(value, 128)), () => value);

    public static TailCoefficient operator -(TailCoefficient a) => new(-a.Value, () => -a.Exact);

    public static TailCoefficient operator +(TailCoefficient a, TailCoefficient b) => new(a.Value + b.Value, () => a.Exact + b.Exact);

    public static TailCoefficient operator *(TailCoefficient a, TailCoefficient b) => new(a.Value * b.Value, () => a.Exact * b.Exact);

    public static TailCoefficient operator /(TailCoefficient a, TailCoefficient b) => new(a.Value / b.Value, () => a.Exact / b.Exact);
}

/// <summary>What stood in the way of a bound.</summary>
internal enum BoundObstacle
{
    /// <summary>The half-line starts too far from the point.</summary>
    Range,

    /// <summary>More terms cancelled than the models had.</summary>
    Length,

    /// <summary>The function is of a kind that has no model.</summary>
    Kind,
}

/// <summary>Ends an attempt to bound a function on a half-line.</summary>
internal sealed class NoBoundException(BoundObstacle obstacle) : Exception("A function has no proved bound on a half-line.")
{
    public BoundObstacle Obstacle { get; } = obstacle;
}
