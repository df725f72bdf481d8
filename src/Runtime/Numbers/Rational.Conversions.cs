using System.Numerics;

namespace TransseriesDsl;

// Every built-in type has a conversion of its own or a wider one, or the compiler would route a cast through a type that loses digits.
public readonly partial struct Rational
{
    /// <summary>The most digits of a <see cref="decimal"/> after its point.</summary>
    private const int DecimalScale = 28;

    /// <summary>The exact value of a finite number, so 0.1 becomes 3602879701896397/36028797018963968.</summary>
    /// <exception cref="OverflowException">The value is infinite or NaN.</exception>
    public static explicit operator Rational(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int field = (int)(bits >> 52) & 0x7FF;
        if (field == 0x7FF)
        {
            throw new OverflowException("An infinity or a NaN is no fraction.");
        }

        long mantissa = (bits & ((1L << 52) - 1)) + (field == 0 ? 0 : 1L << 52);
        return (bits < 0 ? -mantissa : mantissa) * ((Rational)2).Pow(Math.Max(field, 1) - 1075);
    }

    /// <summary>The exact value.</summary>
    public static explicit operator Rational(decimal value)
    {
        int[] bits = decimal.GetBits(value);
        var digits = (BigInteger)new decimal(bits[0], bits[1], bits[2], isNegative: bits[3] < 0, scale: 0);
        return new(digits, BigInteger.Pow(10, (bits[3] >> 16) & 0xFF));
    }

    /// <summary>The nearest <see cref="double"/>, ties to even.</summary>
    public static explicit operator double(Rational value) => value.ToDouble();

    /// <summary>The nearest <see cref="float"/>, ties to even.</summary>
    public static explicit operator float(Rational value)
    {
        // Rounding twice is right if the first rounding goes to the neighbour whose last bit is odd (Boldo and Melquiond).
        double nearest = value.ToDouble();
        long bits = BitConverter.DoubleToInt64Bits(nearest);
        bool isKept = (bits & 1) != 0 || double.IsInfinity(nearest);
        return (float)(isKept ? nearest : BitConverter.Int64BitsToDouble(bits + value.Abs().CompareTo((Rational)Math.Abs(nearest))));
    }

    /// <summary>The nearest <see cref="decimal"/>, ties away from zero.</summary>
    /// <exception cref="OverflowException">The value is out of range.</exception>
    public static explicit operator decimal(Rational value)
    {
        for (int scale = 0; ; scale++)
        {
            Rational scaled = value.Abs() * BigInteger.Pow(10, scale);
            if (scaled.IsInteger || scale == DecimalScale || (scaled * 10).RoundHalfUp() > (BigInteger)decimal.MaxValue)
            {
                int[] bits = decimal.GetBits((decimal)scaled.RoundHalfUp());
                return new decimal(bits[0], bits[1], bits[2], isNegative: value.Sign < 0, (byte)scale);
            }
        }
    }

    /// <summary>The value rounded towards zero.</summary>
    public static explicit operator BigInteger(Rational value) => value.Numerator / value.Denominator;

    /// <summary>The value rounded towards zero.</summary>
    /// <exception cref="OverflowException">The value is out of range.</exception>
    public static explicit operator long(Rational value) => (long)(BigInteger)value;

    /// <summary>The value rounded towards zero.</summary>
    /// <exception cref="OverflowException">The value is out of range.</exception>
    public static explicit operator int(Rational value) => (int)(BigInteger)value;

    private BigInteger RoundHalfUp() => (this + new Rational(1, 2)).Floor();
}
