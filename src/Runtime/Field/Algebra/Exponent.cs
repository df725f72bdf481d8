using System.ComponentModel;
using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>A real exponent, in a form in which equal values are equal.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Exponent : IEquatable<Exponent>
{
    // A fraction of two ints, so that cross products fit a long; any other value is wide.
    private readonly int numerator;
    private readonly int denominatorLessOne;
    private readonly WideExponent? wide;

    internal Exponent(WideExponent wide) => this.wide = wide;

    private Exponent(int numerator, int denominator)
    {
        this.numerator = numerator;
        denominatorLessOne = denominator - 1;
    }

    internal bool IsZero => numerator == 0 && wide is null;

    internal bool IsInteger => wide is null ? denominatorLessOne == 0 : wide.Value.IsRational && wide.Value.Rational.IsInteger;

    internal bool IsRational => wide is null || wide.Value.IsRational;

    internal Rational Rational => wide?.Value.Rational ?? Rational.Reduced(numerator, Denominator);

    internal Element Value => wide?.Value ?? Rational;

    /// <summary>The sign, which the assumptions must settle.</summary>
    internal int Sign => Compare(this, default);

    /// <summary>The floor of the rational summand: what a reduction rule takes out of a power.</summary>
    internal BigInteger WholePart => IsRational ? Rational.Floor() : Value.RationalPart.Floor();

    private long Denominator => denominatorLessOne + 1L;

    private double Approximation => wide?.Approximation ?? (numerator / (double)Denominator);

    /// <summary>Converts an integer.</summary>
    public static implicit operator Exponent(int value) => Fraction(value, 1);

    /// <summary>Converts a constant.</summary>
    public static implicit operator Exponent(Element value) => value.IsRational ? From(value.Rational) : value.Field!.Intern(value);

    /// <summary>The sum.</summary>
    public static Exponent operator +(Exponent a, Exponent b)
    {
        if (a.wide is null && b.wide is null)
        {
            return Fraction((a.numerator * b.Denominator) + (b.numerator * a.Denominator), a.Denominator * b.Denominator);
        }

        return a.IsZero ? b
            : b.IsZero ? a
            : a.Value + b.Value;
    }

    /// <summary>The negation.</summary>
    public static Exponent operator -(Exponent a) => a.wide is null ? new Exponent(-a.numerator, (int)a.Denominator) : -a.Value;

    /// <summary>The difference.</summary>
    public static Exponent operator -(Exponent a, Exponent b) => a.wide is null && b.wide is null ? a + -b : a.Value - b.Value;

    /// <summary>Whether the values are equal.</summary>
    public static bool operator ==(Exponent a, Exponent b) => a.Equals(b);

    /// <summary>Whether the values differ.</summary>
    public static bool operator !=(Exponent a, Exponent b) => !a.Equals(b);

    /// <inheritdoc/>
    public bool Equals(Exponent other) =>
        wide is null || other.wide is null
            ? wide == other.wide && numerator == other.numerator && denominatorLessOne == other.denominatorLessOne
            : wide == other.wide || wide.Value.Equals(other.wide.Value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Exponent other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => wide?.Value.GetHashCode() ?? (numerator + (denominatorLessOne * 1000003));

    internal static Exponent From(Rational value) =>
        BigInteger.Abs(value.Numerator) <= int.MaxValue && value.Denominator <= int.MaxValue
            ? new Exponent((int)value.Numerator, (int)value.Denominator)
            : new Exponent(new WideExponent(value, value.ToDouble()));

    /// <summary>The order of the values for all parameters that meet the assumptions.</summary>
    /// <exception cref="TransseriesException">The assumptions leave it open.</exception>
    internal static int Compare(Exponent a, Exponent b)
    {
        if (a.wide is not { IsParametric: true } && b.wide is not { IsParametric: true })
        {
            return Order(a, b);
        }

        Element difference = a.Value - b.Value;
        return difference.IsRational ? difference.Rational.Sign : difference.Field!.Sign(difference);
    }

    /// <summary>A total order that respects addition: that of the values at the sample point of the parameters.</summary>
    internal static int Order(Exponent a, Exponent b)
    {
        if (a.wide is null && b.wide is null)
        {
            return (a.numerator * b.Denominator).CompareTo(b.numerator * a.Denominator);
        }

        double x = a.Approximation,
            y = b.Approximation;
        if (Math.Abs(x - y) > 1e-12 * (Math.Abs(x) + Math.Abs(y)))
        {
            return x.CompareTo(y);
        }

        Element difference = a == b ? Element.Zero : a.Value - b.Value;
        return difference.IsRational ? difference.Rational.Sign : difference.Field!.SampleSign(difference);
    }

    internal static Exponent Min(Exponent a, Exponent b) => Compare(a, b) <= 0 ? a : b;

    internal Exponent Times(Exponent other) =>
        wide is null && other.wide is null ? Fraction((long)numerator * other.numerator, Denominator * other.Denominator) : Value * other.Value;

    /// <summary>The quotient, if it is rational.</summary>
    internal Rational? RatioTo(Exponent other)
    {
        if (IsRational || other.IsRational)
        {
            return IsRational && other.IsRational ? Rational / other.Rational
                : IsZero ? Rational.Zero
                : null;
        }

        return Value.RatioTo(other.Value);
    }

    internal bool TryGetInteger(out int value)
    {
        value = numerator;
        return wide is null && denominatorLessOne == 0;
    }

    private static Exponent Fraction(long numerator, long denominator)
    {
        if (denominator != 1)
        {
            long gcd = Math.Abs(numerator);
            for (long rest = denominator; rest != 0;)
            {
                (gcd, rest) = (rest, gcd % rest);
            }

            numerator /= gcd;
            denominator /= gcd;
        }

        return Math.Abs(numerator) <= int.MaxValue && denominator <= int.MaxValue
            ? new Exponent((int)numerator, (int)denominator)
            : From(Rational.Reduced(numerator, denominator));
    }
}

/// <summary>An exponent that is irrational or large.</summary>
internal sealed class WideExponent(Element value, double approximation)
{
    public Element Value { get; } = value;

    public double Approximation { get; } = approximation;

    public bool IsParametric { get; } = value.IsParametric;
}
