namespace TransseriesDsl.Balls;

/// <summary>A 30-bit number that is not negative. Operations round up, in integers, unless their name says otherwise.</summary>
internal readonly struct Magnitude
{
    public const int Bits = 30;

    // The value is Mantissa * 2^(Exponent - Bits). A mantissa is zero or has exactly that many bits.
    public readonly uint Mantissa;
    public readonly long Exponent;

    public Magnitude(uint mantissa, long exponent)
    {
        Mantissa = mantissa;
        Exponent = exponent;
    }

    public bool IsZero => Mantissa == 0;

    public static Magnitude operator +(Magnitude a, Magnitude b)
    {
        if (a < b)
        {
            (a, b) = (b, a);
        }

        return b.IsZero ? a : From(((ulong)a.Mantissa << Bits) + b.InUnits(a.Exponent), a.Exponent - (2 * Bits));
    }

    public static Magnitude operator *(Magnitude a, Magnitude b) => From((ulong)a.Mantissa * b.Mantissa, a.Exponent + b.Exponent - (2 * Bits));

    public static Magnitude operator /(Magnitude a, Magnitude b) =>
        a.IsZero ? a : From((((ulong)a.Mantissa << 32) / b.Mantissa) + 1, a.Exponent - b.Exponent - 32);

    public static bool operator <(Magnitude a, Magnitude b) =>
        a.IsZero || b.IsZero || a.Exponent == b.Exponent ? a.Mantissa < b.Mantissa : a.Exponent < b.Exponent;

    public static bool operator >(Magnitude a, Magnitude b) => b < a;

    public static Magnitude PowerOfTwo(long exponent) => new(1u << (Bits - 1), exponent + 1);

    /// <summary>value * 2^exponent, for a value below 2^62.</summary>
    public static Magnitude From(ulong value, long exponent, bool roundUp = true)
    {
        if (value == 0)
        {
            return default;
        }

#if NET
        int length = System.Numerics.BitOperations.Log2(value) + 1;
#else
        int length = (int)(BitConverter.DoubleToInt64Bits((long)value) >> 52) - 1022;
        length -= value >> (length - 1) == 0 ? 1 : 0;
#endif
        ulong top =
            length <= Bits ? value << (Bits - length)
            : roundUp ? ((value - 1) >> (length - Bits)) + 1
            : value >> (length - Bits);
        return top >> Bits == 0 ? new((uint)top, exponent + length) : PowerOfTwo(exponent + length);
    }

    /// <summary>A lower bound on the difference, or zero.</summary>
    public Magnitude MinusRoundedDown(Magnitude other) =>
        other.IsZero ? this
        : other < this ? From(((ulong)Mantissa << Bits) - other.InUnits(Exponent), Exponent - (2 * Bits), roundUp: false)
        : default;

    /// <summary>A power with an exponent that is not negative.</summary>
    public Magnitude Pow(int power) => power == 0 ? PowerOfTwo(0) : (this * this).Pow(power / 2) * (power % 2 == 0 ? PowerOfTwo(0) : this);

    public Magnitude Scale(long power) => new(Mantissa, Exponent + power);

    public Ball ToBall() => Ball.Exact(Mantissa, Exponent - Bits, 0);

    // An upper bound in units of 2^(exponent - 2 Bits), for an exponent at least its own.
    private ulong InUnits(long exponent) => exponent - Exponent > 2 * Bits ? 1 : ((((ulong)Mantissa << Bits) - 1) >> (int)(exponent - Exponent)) + 1;
}
