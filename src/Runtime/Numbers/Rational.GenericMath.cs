#if NET
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;

namespace TransseriesDsl;

// The members that only generic code calls are explicit, so that they do not crowd the type's own.
public readonly partial struct Rational : INumber<Rational>, ISignedNumber<Rational>
{
    static int INumberBase<Rational>.Radix => 2;

    static Rational IAdditiveIdentity<Rational, Rational>.AdditiveIdentity => Zero;

    static Rational IMultiplicativeIdentity<Rational, Rational>.MultiplicativeIdentity => One;

    static Rational ISignedNumber<Rational>.NegativeOne => -1;

    static bool INumberBase<Rational>.IsCanonical(Rational value) => true;

    static bool INumberBase<Rational>.IsComplexNumber(Rational value) => false;

    static bool INumberBase<Rational>.IsEvenInteger(Rational value) => value.IsInteger && value.Numerator.IsEven;

    static bool INumberBase<Rational>.IsFinite(Rational value) => true;

    static bool INumberBase<Rational>.IsImaginaryNumber(Rational value) => false;

    static bool INumberBase<Rational>.IsInfinity(Rational value) => false;

    static bool INumberBase<Rational>.IsInteger(Rational value) => value.IsInteger;

    static bool INumberBase<Rational>.IsNaN(Rational value) => false;

    static bool INumberBase<Rational>.IsNegative(Rational value) => value.Sign < 0;

    static bool INumberBase<Rational>.IsNegativeInfinity(Rational value) => false;

    static bool INumberBase<Rational>.IsNormal(Rational value) => !value.IsZero;

    static bool INumberBase<Rational>.IsOddInteger(Rational value) => value.IsInteger && !value.Numerator.IsEven;

    static bool INumberBase<Rational>.IsPositive(Rational value) => value.Sign >= 0;

    static bool INumberBase<Rational>.IsPositiveInfinity(Rational value) => false;

    static bool INumberBase<Rational>.IsRealNumber(Rational value) => true;

    static bool INumberBase<Rational>.IsSubnormal(Rational value) => false;

    static bool INumberBase<Rational>.IsZero(Rational value) => value.IsZero;

    static Rational INumberBase<Rational>.MaxMagnitude(Rational x, Rational y) => IsNearerToZero(x, y) ? y : x;

    static Rational INumberBase<Rational>.MaxMagnitudeNumber(Rational x, Rational y) => IsNearerToZero(x, y) ? y : x;

    static Rational INumberBase<Rational>.MinMagnitude(Rational x, Rational y) => IsNearerToZero(x, y) ? x : y;

    static Rational INumberBase<Rational>.MinMagnitudeNumber(Rational x, Rational y) => IsNearerToZero(x, y) ? x : y;

    static Rational INumberBase<Rational>.Parse(string s, NumberStyles style, IFormatProvider? provider) => Parse(s, style, provider);

    static Rational INumberBase<Rational>.Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) =>
        Parse(s.ToString(), style, provider);

    static Rational ISpanParsable<Rational>.Parse(ReadOnlySpan<char> s, IFormatProvider? provider) => Parse(s.ToString(), provider);

    static bool INumberBase<Rational>.TryParse(string? s, NumberStyles style, IFormatProvider? provider, out Rational result) =>
        TryParse(s, style, provider, out result);

    static bool INumberBase<Rational>.TryParse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider, out Rational result) =>
        TryParse(s.ToString(), style, provider, out result);

    static bool ISpanParsable<Rational>.TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out Rational result) =>
        TryParse(s.ToString(), provider, out result);

    static bool INumberBase<Rational>.TryConvertFromChecked<TOther>(TOther value, out Rational result) => TryConvertFrom(value, out result);

    // As for BigInteger, NaN becomes zero and an infinity has nothing to saturate to.
    static bool INumberBase<Rational>.TryConvertFromSaturating<TOther>(TOther value, out Rational result) =>
        TryConvertFrom(TOther.IsNaN(value) ? TOther.Zero : value, out result);

    static bool INumberBase<Rational>.TryConvertFromTruncating<TOther>(TOther value, out Rational result) =>
        TryConvertFrom(TOther.IsNaN(value) ? TOther.Zero : value, out result);

    static bool INumberBase<Rational>.TryConvertToChecked<TOther>(Rational value, [MaybeNullWhen(false)] out TOther result) =>
        TryConvertTo(value, TOther.CreateChecked, out result);

    static bool INumberBase<Rational>.TryConvertToSaturating<TOther>(Rational value, [MaybeNullWhen(false)] out TOther result) =>
        TryConvertTo(value, TOther.CreateSaturating, out result);

    static bool INumberBase<Rational>.TryConvertToTruncating<TOther>(Rational value, [MaybeNullWhen(false)] out TOther result) =>
        TryConvertTo(value, TOther.CreateTruncating, out result);

    int IComparable.CompareTo(object? obj) =>
        obj is null ? 1 : CompareTo(obj as Rational? ?? throw new ArgumentException("The object is no Rational.", nameof(obj)));

    bool ISpanFormattable.TryFormat(Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider)
    {
        string text = ToString(format.ToString(), provider);
        charsWritten = text.TryCopyTo(destination) ? text.Length : 0;
        return charsWritten > 0;
    }

    /// <summary>Of two opposite values, the negative one counts as nearer.</summary>
    private static bool IsNearerToZero(Rational x, Rational y) => x.Abs() == y.Abs() ? x < y : x.Abs() < y.Abs();

    private static bool TryConvertFrom<TOther>(TOther value, out Rational result)
        where TOther : INumberBase<TOther>
    {
        Rational? exact = value switch
        {
            decimal number => (Rational)number,
            double or float or Half => (Rational)double.CreateChecked(value),
            _ => TOther.IsInteger(value) ? BigInteger.CreateChecked(value) : null,
        };
        result = exact.GetValueOrDefault();
        return exact is not null;
    }

    /// <summary>Converts to a built-in type with fractions, or else to an integer type by <paramref name="fromInteger"/>.</summary>
    private static bool TryConvertTo<TOther>(Rational value, Func<BigInteger, TOther> fromInteger, [MaybeNullWhen(false)] out TOther result)
        where TOther : INumberBase<TOther>
    {
        bool isIntegerType = TOther.IsZero(TOther.One / (TOther.One + TOther.One));
        result = TOther.Zero switch
        {
            decimal when value.Abs() <= (Rational)decimal.MaxValue => TOther.CreateChecked((decimal)value),
            float => TOther.CreateChecked((float)value),
            not decimal when !isIntegerType => TOther.CreateChecked(value.ToDouble()),
            _ => fromInteger((BigInteger)value),
        };
        return true;
    }
}
#endif
