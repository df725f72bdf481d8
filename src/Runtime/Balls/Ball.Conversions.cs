using System.Globalization;
using System.Numerics;

namespace TransseriesDsl.Balls;

internal readonly partial struct Ball
{
    // No fraction or integer with more bits than this is written out.
    private const int MaxFractionBits = 1 << 26;

    /// <summary>The midpoint; zero for an indeterminate ball.</summary>
    /// <exception cref="TransseriesException">The binary exponent is past 2^26.</exception>
    public Rational Midpoint
    {
        get
        {
            Ball odd = Exact(mantissa, exponent, 0);
            return Math.Abs(odd.exponent) > MaxFractionBits
                    ? throw new TransseriesException(Failure.Limit, "a number is too long to write as a fraction")
                : odd.exponent >= 0 ? odd.mantissa << (int)odd.exponent
                : Rational.Reduced(odd.mantissa, BigInteger.One << (int)-odd.exponent);
        }
    }

    /// <summary>The radius of a finite ball, rounded up where it is too small to write.</summary>
    /// <exception cref="TransseriesException">The ball is indeterminate, or the binary exponent is past 2^26.</exception>
    public Rational Radius =>
        Exact(
            IsFinite ? radius.Mantissa : 1,
            IsFinite ? Math.Max(radius.Exponent, -MaxFractionBits / 2) - Magnitude.Bits : MaxFractionBits + 1,
            0
        ).Midpoint;

    public static Ball From(Rational value, int bits) =>
        value.IsInteger
            ? Exact(value.Numerator, 0, bits).WithPrecision(bits)
            : Exact(value.Numerator, 0, Math.Max(bits, 2)) / Exact(value.Denominator, 0, 0);

    /// <summary>An integer, which would otherwise convert to both other overloads.</summary>
    public static Ball From(long value, int bits) => Exact(value, 0, Math.Max(bits, 2));

    /// <summary>The exact value of a double; indeterminate for an infinity or a NaN.</summary>
    public static Ball From(double exact, int bits)
    {
        long raw = BitConverter.DoubleToInt64Bits(exact);
        long biased = (raw >> 52) & 0x7FF;
        long digits = (raw & ((1L << 52) - 1)) | (biased == 0 ? 0 : 1L << 52);
        return biased == 0x7FF ? Indeterminate : Exact(raw < 0 ? -digits : digits, Math.Max(biased, 1) - 1075, Math.Max(bits, 2));
    }

    /// <summary>The double nearest to the midpoint, ties to even; NaN for an indeterminate ball.</summary>
    public double ToDouble()
    {
        if (length == 0)
        {
            return IsFinite ? 0 : double.NaN;
        }

        long unit = Math.Max(exponent + length - 53, -1074);
        long raw = 0x7FFL << 52;
        if (unit <= 971)
        {
            BigInteger size = BigInteger.Abs(mantissa);
            long halves = (long)FloorShift(size, exponent - unit + 1);
            bool up = (halves & 1) != 0 && ((halves & 2) != 0 || FloorShift(-size, exponent - unit + 1) != -halves);

            // The leading bit, and any carry, add into the exponent field.
            raw = ((unit + 1074) << 52) + (halves >> 1) + (up ? 1 : 0);
        }

        return BitConverter.Int64BitsToDouble(mantissa.Sign < 0 ? raw | long.MinValue : raw);
    }

    /// <summary>Whether it is exactly a double between 2^-110 and 2^110, with a mantissa that shows it at once.</summary>
    public bool IsShortDouble(out double value)
    {
        bool isShort = IsExact && length is > 0 and <= 53 && Math.Abs(exponent + length) < 110;
        value = isShort ? (long)mantissa * BitConverter.Int64BitsToDouble((exponent + 1023) << 52) : 0;
        return isShort;
    }

    /// <summary>The floor of midpoint * 2^scale. The caller makes sure that it is of a size to write out.</summary>
    public BigInteger FloorOfMidpoint(long scale = 0) => FloorShift(mantissa, exponent + scale);

    /// <summary>The integer nearest to the midpoint, as an exact ball, at any size.</summary>
    public Ball NearestInteger() => exponent >= 0 ? Center : Exact(FloorShift(FloorOfMidpoint(1) + 1, -1), 0, precision);

    /// <summary>Whether the value is proved to be an integer.</summary>
    public bool IsInteger() => (this - NearestInteger()).IsExactZero;

    /// <summary>Whether the value is proved to be an integer of at most this absolute value.</summary>
    public bool IsInteger(int limit, out int value)
    {
        value = UpperExponent <= 30 ? (int)NearestInteger().FloorOfMidpoint() : int.MaxValue;
        return Math.Abs(value) <= Math.Min(limit, 1 << 30) && IsInteger();
    }

    /// <summary>Whether the value is proved to lie between two integers.</summary>
    public bool IsNoInteger() => Error.UpperExponent < -1 && (this - NearestInteger()).Sign != 0;

    /// <inheritdoc/>
    public override string ToString() =>
        IsFinite ? string.Format(CultureInfo.InvariantCulture, "{0:R} +/- 2^{1}", ToDouble(), radius.IsZero ? "-inf" : radius.Exponent)
        : IsUndefined ? "undefined"
        : "indeterminate";
}
