using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>The type of an evaluator's values, and what accuracy means for it.</summary>
/// <param name="Bits">The bits of a mantissa.</param>
/// <param name="Smallest">The smallest positive number.</param>
/// <param name="Largest">The largest finite number.</param>
/// <param name="Terms">The most terms of an expansion to sum.</param>
internal sealed record Target(int Bits, double Smallest, double Largest, int Terms)
{
    /// <summary>The bound in ulps that a way of evaluating must meet; the promise is 4.</summary>
    public const double Allowed = 3.75;

    public static Target Double { get; } = new(53, double.Epsilon, double.MaxValue, 14);

    public static Target Single { get; } = new(24, float.Epsilon, float.MaxValue, 8);

    /// <summary>The relative error that does not count: an eighth of a rounding.</summary>
    public double Negligible => Wide.Scale(1, -Bits - 3);

    /// <summary>The relative error up to which generated code accepts a <see cref="Wide"/>: with the rounding, 2.5 ulps.</summary>
    public double WideTolerance => Wide.Scale(1, 1 - Bits);

    public bool IsReference(Wide value) => value.IsWithin(Negligible / 16);

    /// <summary>The distance in ulps from any value of an enclosure, once rounded to the type, to the true value.</summary>
    public double Ulps(Wide computed, Wide truth)
    {
        double a = Saturate(computed.ToDouble()),
            b = Saturate(truth.ToDouble());
        if (computed.IsUnknown || double.IsNaN(a - b))
        {
            return a.Equals(b) && computed.IsWithin(1e-3) ? 0 : double.PositiveInfinity;
        }

        double ulp = Math.Max(Smallest, b == 0 || double.IsInfinity(b) ? 0 : Wide.Scale(1, Wide.Binade(b) + 1 - Bits));
        double ulps = ((computed - truth.Middle) / ulp).Bound + (Bits == 53 ? 0 : 0.5);
        return double.IsNaN(ulps) ? double.PositiveInfinity : ulps;
    }

    /// <summary>The value, or an infinity or a zero where the type has nothing nearer.</summary>
    public double Saturate(double value) =>
        Math.Abs(value) > Largest ? value * double.PositiveInfinity
        : Math.Abs(value) * 2 < Smallest ? 0 * value
        : value;
}
