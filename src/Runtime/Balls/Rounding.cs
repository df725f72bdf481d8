using System.Globalization;
using System.Numerics;
using PeterO.Numbers;

namespace TransseriesDsl.Balls;

/// <summary>
/// Correct rounding by Ziv's loop: the precision rises until both ends of the ball round alike. No precision settles a
/// value that lies on a rounding boundary; <see cref="Separation"/> proves that it does, where the value is algebraic.
/// An undefined value gives NaN.
/// </summary>
internal static class Rounding
{
    /// <summary>The loop gives up this many bits past twice the precision of the result.</summary>
    public const int MaxExtraBits = 1 << 14;

    /// <summary>The most digits that a context may ask for.</summary>
    public const int MaxDigits = 1_000_000;

    public static double ToDouble(Func<int, Ball> value)
    {
        Ball first = value(96);
        double lower = first.Lower.ToDouble();
        return lower == first.Upper.ToDouble() && lower != 0 ? lower : ToEFloat(value, EContext.Binary64).ToDouble();
    }

    public static EDecimal ToEDecimal(Func<int, Ball> value, EContext context) => ToEDecimal(bits => value(bits), context, 0);

    public static EFloat ToEFloat(Func<int, Ball> value, EContext context) => ToEFloat(bits => value(bits), context, 0);

    /// <param name="value">The number, at a given precision.</param>
    /// <param name="context">How to round. Its flags are set, and its traps sprung, once.</param>
    /// <param name="allowance">Bits to add to the cap, for long arguments.</param>
    public static EDecimal ToEDecimal(Func<int, ScaledBall> value, EContext context, int allowance) =>
        Round(value, context, allowance, 10, EDecimal.SignalingNaN, EDecimal.Create, static (x, c) => x.RoundToPrecision(c));

    /// <inheritdoc cref="ToEDecimal(Func{int, ScaledBall}, EContext, int)"/>
    public static EFloat ToEFloat(Func<int, ScaledBall> value, EContext context, int allowance) =>
        Round(value, context, allowance, 2, EFloat.SignalingNaN, EFloat.Create, static (x, c) => x.RoundToPrecision(c));

    public static int Digits(EContext context) =>
        context is { HasMaxPrecision: true } && context.Precision.CompareTo(MaxDigits) <= 0
            ? context.Precision.ToInt32Checked()
            : throw new ArgumentException("The context must have a precision of 1 to 1,000,000 digits.", nameof(context));

    private static T Round<T>(
        Func<int, ScaledBall> value,
        EContext context,
        int allowance,
        int radix,
        T invalid,
        Func<EInteger, EInteger, T> create,
        Func<T, EContext, T> round
    )
        where T : IComparable<T>
    {
        int digits = Digits(context);
        int target = radix == 2 ? digits : (digits * 10 / 3) + 1;
        int cap = (2 * target) + MaxExtraBits + allowance;

        // Where no rounding is allowed, the question is whether the value is representable, as in a directed mode.
        EContext quiet = context.WithTraps(0).WithNoFlags().WithRounding(context.Rounding == ERounding.None ? ERounding.Floor : context.Rounding);
        BigInteger shift;

        // A second round costs far more than a few guard bits.
        for (int bits = target + 40 + (target / 16); ; bits = Math.Min(cap, 2 * bits))
        {
            Ball x = value(bits).Reduce(radix, out shift);
            if (x.IsUndefined || x.IsExactZero)
            {
                return round(x.IsUndefined ? invalid : Create(0, 0), context);
            }

            if (x.IsTooLarge)
            {
                throw new TransseriesException(Failure.Limit, "the value, or one on the way to it, is past the limits of size");
            }

            // In units of radix^unit, every rounding boundary near x is an integer.
            x = x.UpperExponent < -Ball.MaxExponent / 2 ? Ball.From(0, bits).Widen(BallMath.PowerOfTwo(-Ball.MaxExponent / 2)) : x;
            long unit = (radix == 2 ? x.UpperExponent : (long)(x.UpperExponent * 0.3010299956639811952137388947m)) - digits - 5;
            x = x.WithPrecision(Math.Max(bits, x.Precision) + 32);
            Ball scaled = radix == 2 ? x.Scale(-unit) : x * BallMath.Pow(Ball.From(10, x.Precision), -unit);
            if (scaled.IsFinite)
            {
                Ball rest = scaled - scaled.NearestInteger();
                if (rest.IsExactZero)
                {
                    BigInteger whole = scaled.NearestInteger().FloorOfMidpoint();
                    for (; unit < 0 && (whole % radix).IsZero; unit++)
                    {
                        whole /= radix;
                    }

                    return round(Create(whole, unit), context);
                }

                // Half a unit stands for all that lies between two integers. A value that may yet be proved exact waits for it.
                T lower = Create((-(-scaled.Lower).FloorOfMidpoint() * radix) - (radix / 2), unit - 1);
                T upper = Create((scaled.Upper.FloorOfMidpoint() * radix) + (radix / 2), unit - 1);
                bool mayBeExact = rest.Sign == 0 && rest.Separation.IsKnown && rest.Separation.Bits < cap / 2 && bits < cap;
                if (!mayBeExact && round(lower, quiet).CompareTo(round(upper, quiet)) == 0)
                {
                    return round(upper, context);
                }
            }

            if (bits == cap)
            {
                string cause =
                    !scaled.IsFinite ? "it may be undefined, or past the limits of size"
                    : x.Sign == 0 ? "it may be exactly zero"
                    : "it may lie exactly on a rounding boundary";
                throw new TransseriesException(
                    Failure.Limit,
                    $"the value cannot be rounded within the precision cap of {cap.ToString(CultureInfo.InvariantCulture)} bits: {cause}"
                );
            }
        }

        T Create(BigInteger mantissa, long exponent) => create(Integers.ToEInteger(mantissa), Integers.ToEInteger(shift + exponent));
    }
}
