using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>
/// A real number known to lie within a radius of a binary midpoint. Every operation encloses the true result,
/// and gives the same bits on every machine. The default value is an exact zero.
/// </summary>
internal readonly partial struct Ball
{
    /// <summary>Above 2^MaxExponent a ball is indeterminate; below 2^-MaxExponent it is a ball around zero.</summary>
    public const long MaxExponent = 1L << 60;

    private const int IntegerPrecision = 64;

    /// <summary>A midpoint keeps this many bits below its radius, whatever the precision. More would only cost time.</summary>
    private const int BitsBelowRadius = 96;

    // The midpoint is mantissa * 2^exponent. The mantissa has `length` bits, of which `top` holds the first 30.
    private readonly BigInteger mantissa;
    private readonly long exponent;
    private readonly Magnitude radius;
    private readonly Separation separation;
    private readonly int length;
    private readonly uint top;

    // Zero for a converted integer, which takes the precision of whatever it meets.
    private readonly int precision;
    private readonly State state;

    private Ball(State state) => this.state = state;

    // Takes the parts as they are, apart from the range of exponents.
    private Ball(BigInteger mantissa, int length, long exponent, Magnitude radius, int precision, Separation separation)
    {
        this.precision = precision;
        if (length != 0 && exponent + length < -MaxExponent)
        {
            radius += Magnitude.PowerOfTwo(-MaxExponent);
        }
        else if (length != 0)
        {
            BigInteger size = BigInteger.Abs(mantissa);
            top = length <= Magnitude.Bits ? (uint)size << (Magnitude.Bits - length) : (uint)(size >> (length - Magnitude.Bits));
            this.mantissa = mantissa;
            this.length = length;
            this.exponent = exponent;
        }

        this.radius =
            radius.IsZero ? default
            : radius.Exponent < -MaxExponent ? Magnitude.PowerOfTwo(-MaxExponent)
            : radius;
        this.separation = separation;
        if (this.exponent + this.length > MaxExponent || this.radius.Exponent > MaxExponent)
        {
            this = Sign != 0 ? TooLarge : Indeterminate;
        }
    }

    // The same midpoint, or its negation.
    private Ball(in Ball source, bool negate, Magnitude radius, int precision, Separation separation)
    {
        this = source;
        mantissa = negate ? -mantissa : mantissa;
        this.radius = radius;
        this.precision = precision;
        this.separation = separation;
    }

    private enum State : byte
    {
        Finite,
        Indeterminate,
        TooLarge,
        Undefined,
        NotReal,
    }

    /// <summary>Nothing is known; more precision may help.</summary>
    public static Ball Indeterminate => new(State.Indeterminate);

    /// <summary>An indeterminate ball that is proved to be no real number: a pole, or a point outside a domain.</summary>
    public static Ball Undefined => new(State.Undefined);

    /// <summary>An undefined ball whose cause, such as the root of a negative number, holds nearby too. No limit can replace it.</summary>
    public static Ball NotReal => new(State.NotReal);

    /// <summary>An indeterminate ball that comes from a sure overflow, so that no precision helps.</summary>
    public static Ball TooLarge => new(State.TooLarge);

    /// <summary>The number of bits that results are rounded to.</summary>
    public int Precision => precision == 0 ? IntegerPrecision : precision;

    public bool IsFinite => state == State.Finite;

    public bool IsUndefined => state >= State.Undefined;

    public bool IsNotReal => state == State.NotReal;

    public bool IsTooLarge => state == State.TooLarge;

    public bool IsExact => IsFinite && radius.IsZero;

    public bool IsExactZero => length == 0 && IsExact;

    /// <summary>1 or -1 when proved, else 0.</summary>
    public int Sign => radius < MidpointBelow ? mantissa.Sign : 0;

    /// <summary>An e with |x| &lt; 2^e. It is -2 MaxExponent for an exact zero, and 2 MaxExponent for an indeterminate ball.</summary>
    public long UpperExponent =>
        this switch
        {
            { IsFinite: false } => 2 * MaxExponent,
            { IsExactZero: true } => -2 * MaxExponent,
            _ => radius.IsZero ? exponent + length : Bound.Exponent,
        };

    /// <summary>A b with radius &lt; |midpoint| / 2^b. It is 2 MaxExponent when exact, and -2 MaxExponent without a midpoint.</summary>
    public long AccurateBits =>
        IsExact ? 2 * MaxExponent
        : length == 0 ? -2 * MaxExponent
        : exponent + length - 1 - radius.Exponent;

    /// <summary>The midpoint, as an exact ball.</summary>
    public Ball Center => new(this, false, default, precision, default);

    /// <summary>The ball minus its midpoint.</summary>
    public Ball Error => IsFinite ? new(default, 0, 0, radius, precision, default) : this;

    /// <summary>An exact ball at or just below the lower end.</summary>
    public Ball Lower => -(-this).Upper;

    /// <summary>An exact ball at or just above the upper end.</summary>
    public Ball Upper
    {
        get
        {
            if (radius.IsZero)
            {
                return this;
            }

            long unit = UpperExponent - Precision - 32;
            BigInteger end = -FloorShift(-mantissa, exponent - unit) - FloorShift(-(long)radius.Mantissa, radius.Exponent - Magnitude.Bits - unit);
            return unit < -MaxExponent ? Exact(1, Math.Max(UpperExponent, -MaxExponent), precision) : Exact(end, unit, precision);
        }
    }

    public Separation Separation => IsExact ? new(length + Math.Abs(exponent), 1) : separation;

    /// <summary>At least the absolute value of a finite ball.</summary>
    public Magnitude Bound => MidpointAbove + radius;

    /// <summary>At most the absolute value.</summary>
    public Magnitude Least => MidpointBelow.MinusRoundedDown(radius);

    private Magnitude MidpointBelow => new(top, exponent + length);

    private Magnitude MidpointAbove => length <= Magnitude.Bits ? MidpointBelow : Magnitude.From(top + 1, exponent + length - Magnitude.Bits);

    public static implicit operator Ball(long value) => Exact(value, 0, 0);

    public static Ball operator -(Ball a) => new(a, true, a.radius, a.precision, a.separation);

    public static Ball operator +(Ball a, Ball b)
    {
        if (!a.IsFinite || !b.IsFinite)
        {
            return Worse(a, b);
        }

        if (b.MidpointBelow > a.MidpointBelow)
        {
            (a, b) = (b, a);
        }

        int bits = Math.Max(a.precision, b.precision);
        Separation separation = a.Separation.With(b.Separation);
        Magnitude radius = a.radius + b.radius;
        Ball sum;
        if (b.length == 0 || a.exponent + a.length - b.exponent - b.length > Math.Max(bits, IntegerPrecision) + 8)
        {
            sum = Rounded(a.mantissa, a.exponent, radius + b.MidpointAbove, bits, separation);
        }
        else
        {
            int gap = (int)(a.exponent - b.exponent);
            sum = Rounded(
                gap >= 0 ? (a.mantissa << gap) + b.mantissa : a.mantissa + (b.mantissa << -gap),
                Math.Min(a.exponent, b.exponent),
                radius,
                bits,
                separation
            );
        }

        return separation.IsKnown && sum.UpperExponent <= -separation.Bits ? Exact(0, 0, bits) : sum;
    }

    public static Ball operator -(Ball a, Ball b) => a + -b;

    public static Ball operator *(Ball a, Ball b) =>
        !a.IsFinite || !b.IsFinite
            ? Worse(a, b)
            : Rounded(
                a.mantissa * b.mantissa,
                a.exponent + b.exponent,
                (a.MidpointAbove * b.radius) + (a.radius * b.Bound),
                Math.Max(a.precision, b.precision),
                a.Separation.With(b.Separation)
            );

    public static Ball operator /(Ball a, Ball b)
    {
        Magnitude least = b.Least;
        if (!a.IsFinite || least.IsZero)
        {
            return Worse(a, b.IsExactZero ? Undefined : b);
        }

        int bits = Math.Max(a.precision, b.precision);
        int shift = Math.Max(0, Useful(bits, Math.Min(a.AccurateBits, b.AccurateBits)) + b.length - a.length + 1);
        long exponent = a.exponent - b.exponent - shift;
        BigInteger quotient = BigInteger.DivRem(a.mantissa << shift, b.mantissa, out BigInteger remainder);
        Magnitude radius = (a.radius + (a.MidpointAbove / b.MidpointBelow * b.radius)) / least;
        return Rounded(
            quotient,
            exponent,
            remainder.IsZero ? radius : radius + Magnitude.PowerOfTwo(exponent),
            bits,
            a.Separation.With(b.Separation)
        );
    }

    /// <summary>mantissa * 2^exponent without rounding.</summary>
    public static Ball Exact(BigInteger mantissa, long exponent, int bits)
    {
        // An odd mantissa keeps short numbers short.
        if (mantissa.IsEven && !mantissa.IsZero)
        {
            int zeros = (int)Integers.BitLength(mantissa & -mantissa) - 1;
            mantissa = FloorShift(mantissa, -zeros);
            exponent += zeros;
        }

        return new(mantissa, (int)Integers.BitLength(mantissa), exponent, default, bits, default);
    }

    /// <summary>A ball that holds both.</summary>
    public static Ball Union(Ball a, Ball b)
    {
        if (!a.IsFinite || !b.IsFinite)
        {
            return a.IsUndefined && b.IsUndefined ? (a.state < b.state ? a : b) : Indeterminate;
        }

        Ball center = (a.Center + b.Center).Scale(-1).Center;
        Ball left = a - center;
        Ball right = b - center;
        return left.IsFinite && right.IsFinite ? center.Widen(left.Bound < right.Bound ? right : left) : Indeterminate;
    }

    /// <summary>What an operation gives when it cannot use its operands.</summary>
    public static Ball Worse(Ball a, Ball b) =>
        a.IsUndefined || b.IsUndefined ? (a.state > b.state ? a : b)
        : (a.IsTooLarge || b.IsTooLarge) && a.state != State.Indeterminate && b.state != State.Indeterminate ? TooLarge
        : Indeterminate;

    /// <summary>Sets the precision, and rounds a midpoint that is longer.</summary>
    public Ball WithPrecision(int bits)
    {
        bits = Math.Max(bits, 2);
        return length <= bits ? new(this, false, radius, bits, separation) : Rounded(mantissa, exponent, radius, bits, Separation);
    }

    /// <summary>Adds the largest absolute value in <paramref name="error"/> to the radius.</summary>
    public Ball Widen(Ball error) =>
        IsFinite && error.IsFinite ? new(mantissa, length, exponent, radius + error.Bound, precision, default) : Worse(this, error);

    /// <summary>The same ball, with what the caller has proved about its value.</summary>
    public Ball With(Separation known) => new(this, false, radius, precision, known);

    /// <summary>Multiplies by 2^power.</summary>
    public Ball Scale(long power)
    {
        power = Math.Max(-3 * MaxExponent, Math.Min(3 * MaxExponent, power));
        return IsFinite
            ? new(mantissa, length, exponent + power, radius.Scale(power), precision, new(separation.Height + Math.Abs(power), separation.Degree))
            : this;
    }

    public Ball Abs() => mantissa.Sign < 0 ? -this : this;

    /// <summary>The square root.</summary>
    public Ball Sqrt()
    {
        if (Sign <= 0)
        {
            return Sign < 0 ? NotReal
                : IsExactZero ? this
                : Worse(this, this);
        }

        int shift = Math.Max(0, (2 * Useful(precision, AccurateBits)) + 2 - length);
        shift += (int)((exponent - shift) & 1);
        BigInteger square = mantissa << shift;
        BigInteger root = NearRoot(square, length + shift);
        long unit = (exponent - shift) / 2;
        Ball center = new(root, (int)Integers.BitLength(root), unit, default, precision, default);
        if (radius.IsZero && (root * root == square || --root * root == square))
        {
            return Exact(root, unit, precision).WithPrecision(Precision);
        }

        // |sqrt(m + d) - sqrt(m)| <= |d| / sqrt(m).
        Magnitude error = Magnitude.PowerOfTwo(unit + 1);
        error += radius / center.MidpointBelow.MinusRoundedDown(error);
        return Rounded(center.mantissa, unit, error, precision, new(Separation.Height, 2L * Separation.Degree));
    }

    // Never below the floor of the root, and above the root by less than 1: a Newton step from the root of the top half.
    private static BigInteger NearRoot(BigInteger value, int bits)
    {
        if (bits <= 52)
        {
            return (long)Math.Sqrt((long)value);
        }

        int shift = (bits / 4) - 1;
        BigInteger root = NearRoot(value >> (2 * shift), bits - (2 * shift)) << shift;
        return (root + (value / root)) >> 1;
    }

    // The bits that are worth computing of a result with this accuracy.
    private static int Useful(int precision, long accuracy) =>
        (int)Math.Min(precision == 0 ? IntegerPrecision : precision, Math.Max(0, accuracy) + BitsBelowRadius);

    private static Ball Rounded(BigInteger mantissa, long exponent, Magnitude radius, int bits, Separation separation)
    {
        int length = (int)Integers.BitLength(mantissa);
        if (radius.IsZero && mantissa.IsEven)
        {
            Ball exact = Exact(mantissa, exponent, bits);
            if (exact.length <= exact.Precision)
            {
                return exact;
            }
        }

        int excess = length - Useful(bits, radius.IsZero ? length : exponent + length - radius.Exponent);
        if (excess > 0)
        {
            bool isLossless = mantissa.IsEven && Integers.TrailingZeros(mantissa) >= excess;
            mantissa = mantissa.Sign < 0 ? -(-mantissa >> excess) : mantissa >> excess;
            exponent += excess;
            length -= excess;
            radius += isLossless ? default : Magnitude.PowerOfTwo(exponent);
        }

        return new(mantissa, length, exponent, radius, bits, separation);
    }

    // The floor of value * 2^shift. Only positive numbers are shifted right, which every framework does alike.
    private static BigInteger FloorShift(BigInteger value, long shift)
    {
        if (shift >= 0)
        {
            return value.IsZero ? value : value << (int)shift;
        }

        int count = (int)Math.Min(-shift, 1 << 30);
        return value.Sign >= 0 ? value >> count : -((-value - 1) >> count) - 1;
    }
}
