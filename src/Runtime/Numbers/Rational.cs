using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using PeterO.Numbers;

namespace TransseriesDsl;

/// <summary>An exact fraction, in lowest terms with a positive denominator. The default value is zero.</summary>
[DebuggerDisplay("{ToString(),nq}")]
public readonly partial struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // Zero stands for 1, so that default(Rational) is valid and integers need no second number.
    private readonly BigInteger denominator;

    /// <summary>Creates a fraction and brings it to lowest terms.</summary>
    /// <exception cref="DivideByZeroException">The denominator is zero.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        BigInteger gcd = BigInteger.GreatestCommonDivisor(numerator, denominator);
        gcd = denominator.Sign < 0 ? -gcd : gcd;
        this = gcd.IsOne ? Reduced(numerator, denominator) : Reduced(numerator / gcd, denominator / gcd);
    }

    private Rational(BigInteger numerator, BigInteger denominator, bool isInteger)
    {
        Numerator = numerator;
        this.denominator = isInteger ? default : denominator;
    }

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator, at least 1.</summary>
    public BigInteger Denominator => denominator.IsZero ? BigInteger.One : denominator;

    /// <summary>-1, 0 or 1.</summary>
    public int Sign => Numerator.Sign;

    /// <summary>The number 0.</summary>
    public static Rational Zero => default;

    /// <summary>The number 1.</summary>
    public static Rational One => 1;

    internal bool IsZero => Numerator.IsZero;

    internal bool IsOne => denominator.IsZero && Numerator.IsOne;

    internal bool IsInteger => denominator.IsZero;

    /// <summary>The bits of both parts together.</summary>
    internal long BitLength => Integers.BitLength(Numerator) + Integers.BitLength(denominator);

    /// <summary>Converts an integer.</summary>
    public static implicit operator Rational(long value) => new(value, default, isInteger: true);

    /// <summary>Converts an integer.</summary>
    public static implicit operator Rational(BigInteger value) => new(value, default, isInteger: true);

    /// <summary>The negation.</summary>
    public static Rational operator -(Rational a) => new(-a.Numerator, a.denominator, a.IsInteger);

    /// <summary>The sum.</summary>
    public static Rational operator +(Rational a, Rational b)
    {
        if (a.IsInteger)
        {
            return b.IsInteger ? a.Numerator + b.Numerator : Reduced((a.Numerator * b.denominator) + b.Numerator, b.denominator);
        }

        if (b.IsInteger)
        {
            return Reduced((b.Numerator * a.denominator) + a.Numerator, a.denominator);
        }

        // Only a divisor of gcd(denominators) can cancel.
        BigInteger g = BigInteger.GreatestCommonDivisor(a.denominator, b.denominator);
        BigInteger rest = a.denominator / g;
        BigInteger sum = (a.Numerator * (b.denominator / g)) + (b.Numerator * rest);
        BigInteger h = g.IsOne ? g : BigInteger.GreatestCommonDivisor(sum, g);
        return sum.IsZero ? default : Reduced(sum / h, rest * (b.denominator / h));
    }

    /// <summary>The difference.</summary>
    public static Rational operator -(Rational a, Rational b) => a + -b;

    /// <summary>The product.</summary>
    public static Rational operator *(Rational a, Rational b)
    {
        if (a.IsInteger && b.IsInteger)
        {
            return a.Numerator * b.Numerator;
        }

        if (a.IsOne || b.IsZero)
        {
            return b;
        }

        if (b.IsOne || a.IsZero)
        {
            return a;
        }

        BigInteger g = BigInteger.GreatestCommonDivisor(a.Numerator, b.Denominator);
        BigInteger h = BigInteger.GreatestCommonDivisor(b.Numerator, a.Denominator);
        return Reduced(a.Numerator / g * (b.Numerator / h), a.Denominator / h * (b.Denominator / g));
    }

    /// <summary>The quotient.</summary>
    /// <exception cref="DivideByZeroException">The divisor is zero.</exception>
    public static Rational operator /(Rational a, Rational b) => a * b.Inverse();

    /// <summary>The remainder of the quotient rounded towards zero, so it has the sign of <paramref name="a"/>.</summary>
    /// <exception cref="DivideByZeroException">The divisor is zero.</exception>
    public static Rational operator %(Rational a, Rational b) => a - (b * (BigInteger)(a / b));

    /// <summary>The same value.</summary>
    public static Rational operator +(Rational a) => a;

    /// <summary>The value plus 1.</summary>
    public static Rational operator ++(Rational a) => a + One;

    /// <summary>The value minus 1.</summary>
    public static Rational operator --(Rational a) => a - One;

    /// <summary>Whether the values are equal.</summary>
    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    /// <summary>Whether the values differ.</summary>
    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    /// <summary>Whether the first is smaller.</summary>
    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    /// <summary>Whether the first is larger.</summary>
    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    /// <summary>Whether the first is at most the second.</summary>
    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    /// <summary>Whether the first is at least the second.</summary>
    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    /// <summary>The absolute value.</summary>
    public static Rational Abs(Rational value) => value.Abs();

    /// <summary>An integer power.</summary>
    /// <exception cref="DivideByZeroException">The value is zero and the exponent is negative.</exception>
    public static Rational Pow(Rational value, int exponent) => exponent == int.MinValue ? value.Pow(exponent / 2).Pow(2) : value.Pow(exponent);

    /// <summary>The nearest <see cref="double"/>, ties to even.</summary>
    public double ToDouble()
    {
        long upper = Integers.BitLength(Numerator),
            lower = Integers.BitLength(Denominator);
        if (upper <= 53 && lower <= 53)
        {
            return (double)Numerator / (double)Denominator;
        }

        if (Math.Abs(upper - lower) > 1100)
        {
            return Sign * (upper > lower ? double.PositiveInfinity : 0.0);
        }

        // The quotient has 55 or 56 bits, of which a normal number keeps 53 and a subnormal one fewer.
        int shift = (int)(55 - upper + lower);
        long quotient = (long)
            BigInteger.DivRem(BigInteger.Abs(Numerator) << Math.Max(shift, 0), Denominator << Math.Max(-shift, 0), out BigInteger rest);
        int dropped = Math.Min(Math.Max(quotient >> 55 == 0 ? 2 : 3, shift - 1074), 58);
        long kept = (quotient + (1L << (dropped - 1)) - (rest.IsZero ? 1 - ((quotient >> dropped) & 1) : 0)) >> dropped;

        // The leading bit, and a carry out of the rounding, add to the exponent field.
        long field = Math.Max(dropped - shift + 1074, 0);
        return Sign * (field >= 2046 ? double.PositiveInfinity : BitConverter.Int64BitsToDouble((field << 52) + kept));
    }

    /// <summary>The same value as a PeterO.Numbers fraction.</summary>
    public ERational ToERational() => ERational.Create(Integers.ToEInteger(Numerator), Integers.ToEInteger(Denominator));

    /// <summary>The value, correctly rounded as <paramref name="context"/> says.</summary>
    public EDecimal ToEDecimal(EContext context) =>
        EDecimal.FromEInteger(Integers.ToEInteger(Numerator)).Divide(EDecimal.FromEInteger(Integers.ToEInteger(Denominator)), context);

    /// <inheritdoc/>
    public int CompareTo(Rational other) =>
        Sign != other.Sign ? Sign.CompareTo(other.Sign) : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <inheritdoc/>
    public bool Equals(Rational other) => Numerator == other.Numerator && denominator == other.denominator;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => (Numerator.GetHashCode() * 31) + denominator.GetHashCode();

    /// <summary>The fraction as <c>p/q</c>, or <c>p</c> for an integer, in every culture.</summary>
    public override string ToString() =>
        IsInteger
            ? Numerator.ToString(CultureInfo.InvariantCulture)
            : Numerator.ToString(CultureInfo.InvariantCulture) + "/" + denominator.ToString(CultureInfo.InvariantCulture);

    /// <summary>Wraps parts that are coprime already, with a positive denominator.</summary>
    internal static Rational Reduced(BigInteger numerator, BigInteger denominator) => new(numerator, denominator, denominator.IsOne);

    internal Rational Abs() => Sign < 0 ? -this : this;

    internal Rational Inverse() => IsZero ? throw new DivideByZeroException() : Reduced(Denominator * Sign, BigInteger.Abs(Numerator));

    internal Rational Pow(int exponent) =>
        exponent < 0 ? Inverse().Pow(-exponent) : Reduced(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent));

    internal BigInteger Floor()
    {
        BigInteger quotient = BigInteger.DivRem(Numerator, Denominator, out BigInteger remainder);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }
}
