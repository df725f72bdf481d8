using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Conversions between balls and double-doubles, which enclose what they are given.</summary>
internal static class WideBalls
{
    /// <summary>Far within the exponents that a <see cref="Wide"/> holds exactly, also after many products.</summary>
    public const long LargestExponent = 1L << 40;

    /// <summary>Enough for what is left of a number beyond its two doubles to be seen.</summary>
    private const int Bits = 256;

    /// <summary>A ball as a double-double, whose high part is the nearest double.</summary>
    public static Wide ToWide(Ball ball)
    {
        if (!ball.IsFinite)
        {
            return ball.IsUndefined ? double.NaN : Wide.Unknown;
        }

        if (ball.IsExactZero)
        {
            return 0;
        }

        if (ball.IsShortDouble(out double value))
        {
            return value;
        }

        // A Wide keeps the exponent zero within 2^128.
        long exponent = Math.Abs(ball.UpperExponent) < 120 ? 0 : ball.UpperExponent;
        Ball scaled = ball.Scale(-exponent).WithPrecision(Math.Max(ball.Precision, Bits));
        double hi = scaled.ToDouble();
        Ball rest = scaled - Ball.From(hi, 53);
        double lo = rest.ToDouble();
        rest = lo == 0 ? rest : rest - Ball.From(lo, 53);
        return new(hi, lo, rest.IsExactZero ? 0 : Wide.Scale(1, Math.Max(-400, rest.UpperExponent)), exponent);
    }

    /// <summary>The error gains a part in 256, which covers the roundings in its own computation.</summary>
    public static Ball ToBall(Wide a, int bits)
    {
        if (!IsOrdinary(a))
        {
            return Ball.Indeterminate;
        }

        Ball middle = a.Lo == 0 ? Ball.From(a.Hi, bits) : Ball.From(a.Hi, bits) + Ball.From(a.Lo, bits);
        return middle.Widen(Ball.From(a.Error * (1 + (1.0 / 256)), bits)).Scale((long)a.Exponent);
    }

    /// <summary>The same without the low part, for a bound.</summary>
    public static Ball ToRoughBall(Wide a, int bits) =>
        IsOrdinary(a) ? ToBall(new Wide(a.Hi, 0, a.Error + Math.Abs(a.Lo), a.Exponent), bits) : Ball.Indeterminate;

    public static bool IsOrdinary(Wide a) => a.IsFinite && Math.Abs(a.Exponent) <= LargestExponent;
}
