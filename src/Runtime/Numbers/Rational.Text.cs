using System.Globalization;
using System.Numerics;

namespace TransseriesDsl;

public readonly partial struct Rational : IFormattable
{
    /// <summary>The largest power of ten that a text or a format may ask for, so that a short one cannot take minutes.</summary>
    private const int LargestPowerOfTen = 100_000;

    /// <summary>Reads an integer, a fraction such as <c>-1/6</c>, or a decimal such as <c>0.25</c> or <c>1e-3</c>, exactly.</summary>
    /// <param name="s">The text.</param>
    /// <param name="provider">Gives the decimal separator and the signs; null stands for the invariant culture.</param>
    /// <exception cref="ArgumentNullException">The text is null.</exception>
    /// <exception cref="FormatException">The text is no such number, its denominator is zero, or its exponent is beyond 100,000.</exception>
    public static Rational Parse(string s, IFormatProvider? provider) => Parse(s, NumberStyles.Float, provider);

    /// <summary>Reads an integer, a fraction such as <c>-1/6</c>, or a decimal such as <c>0.25</c>, exactly and in every culture alike.</summary>
    /// <exception cref="ArgumentNullException">The text is null.</exception>
    /// <exception cref="FormatException">The text is no such number, its denominator is zero, or its exponent is beyond 100,000.</exception>
    public static Rational Parse(string s) => Parse(s, CultureInfo.InvariantCulture);

    /// <summary>Reads a number as <see cref="Parse(string, IFormatProvider)"/> does, and says whether the text is one.</summary>
    public static bool TryParse(string? s, IFormatProvider? provider, out Rational result) => TryParse(s, NumberStyles.Float, provider, out result);

    /// <summary>Reads a number as <see cref="Parse(string)"/> does, and says whether the text is one.</summary>
    public static bool TryParse(string? s, out Rational result) => TryParse(s, CultureInfo.InvariantCulture, out result);

    /// <summary>The fraction as <c>p/q</c>, or in decimal digits.</summary>
    /// <param name="format">
    /// Null, <c>G</c> or <c>R</c> gives <c>p/q</c>. <c>F</c>, <c>N</c> and <c>E</c> round the exact value to any number of digits, ties away
    /// from zero. Any other format applies to the nearest <see cref="double"/>.
    /// </param>
    /// <param name="formatProvider">Gives the separators and the signs of decimal digits; null stands for the invariant culture.</param>
    /// <exception cref="FormatException">The format is invalid, or asks for more than 100,000 digits.</exception>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        if (format is null or "" or "G" or "g" or "R" or "r")
        {
            return ToString();
        }

        NumberFormatInfo culture = NumberFormatInfo.GetInstance(formatProvider ?? CultureInfo.InvariantCulture);
        char kind = char.ToUpperInvariant(format[0]);
        int digits = kind == 'E' ? 6 : culture.NumberDecimalDigits;
        bool hasDigits = format.Length == 1 || int.TryParse(format.Remove(0, 1), NumberStyles.None, culture, out digits);
        if (kind is not ('F' or 'N' or 'E') || !hasDigits)
        {
            return ToDouble().ToString(format, culture);
        }

        if (digits > LargestPowerOfTen)
        {
            throw new FormatException("A format may ask for at most 100,000 digits.");
        }

        string sign = Sign < 0 ? culture.NegativeSign : "";
        if (kind != 'E')
        {
            return sign + Abs().Fixed(digits, kind == 'N' ? "N0" : "D", culture);
        }

        int exponent = IsZero ? 0 : Abs().DecimalExponent(digits);
        return sign
            + (Abs() * ((Rational)10).Pow(-exponent)).Fixed(digits, "D", culture)
            + format[0]
            + (exponent < 0 ? culture.NegativeSign : culture.PositiveSign)
            + Math.Abs(exponent).ToString("D3", culture);
    }

    private static Rational Parse(string s, NumberStyles style, IFormatProvider? provider) =>
        TryParse(s ?? throw new ArgumentNullException(nameof(s)), style, provider, out Rational result)
            ? result
            : throw new FormatException($"'{s}' is no integer, fraction or decimal number.");

    private static bool TryParse(string? s, NumberStyles style, IFormatProvider? provider, out Rational result)
    {
        // ToString writes the invariant minus sign, which must read back in every culture.
        NumberFormatInfo culture = NumberFormatInfo.GetInstance(provider ?? CultureInfo.InvariantCulture);
        Rational? value = s?.Replace("-", culture.NegativeSign).Split('/') switch
        {
            [var number] => ReadDecimal(number, style, culture),
            [var above, var below] when ReadDecimal(below, style, culture) is { IsZero: false } divisor =>
                ReadDecimal(above, style, culture) / divisor,
            _ => null,
        };
        result = value.GetValueOrDefault();
        return value is not null;
    }

    /// <summary>Takes the exponent and the decimal point out of a number, and leaves the rest of the style to <see cref="BigInteger"/>.</summary>
    private static Rational? ReadDecimal(string text, NumberStyles style, NumberFormatInfo culture)
    {
        int exponent = 0,
            mark = style.HasFlag(NumberStyles.AllowExponent) ? text.IndexOfAny(['e', 'E']) : -1;
        if (mark > 0)
        {
            NumberStyles signed = NumberStyles.AllowLeadingSign | (style & NumberStyles.AllowTrailingWhite);
            if (!int.TryParse(text.Remove(0, mark + 1), signed, culture, out exponent) || Math.Abs((long)exponent) > LargestPowerOfTen)
            {
                return null;
            }

            text = text.Remove(mark);
            style &= ~NumberStyles.AllowTrailingWhite;
        }

        int point = style.HasFlag(NumberStyles.AllowDecimalPoint) ? text.IndexOf(culture.NumberDecimalSeparator, StringComparison.Ordinal) : -1;
        if (point >= 0)
        {
            text = text.Remove(point, culture.NumberDecimalSeparator.Length);
            int decimals = text.Skip(point).TakeWhile(c => c is >= '0' and <= '9').Count();
            if (text.Skip(point + decimals).Any(char.IsDigit))
            {
                return null;
            }

            exponent -= decimals;
        }

        style &= ~(NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent);
        return BigInteger.TryParse(text, style, culture, out BigInteger digits) ? digits * ((Rational)10).Pow(exponent) : null;
    }

    /// <summary>A value that is not negative, with so many digits after the point.</summary>
    private string Fixed(int digits, string wholeFormat, NumberFormatInfo culture)
    {
        BigInteger unit = BigInteger.Pow(10, digits),
            whole = BigInteger.DivRem((this * unit).RoundHalfUp(), unit, out BigInteger rest);
        string decimals = digits == 0 ? "" : culture.NumberDecimalSeparator + rest.ToString(culture).PadLeft(digits, '0');
        return whole.ToString(wholeFormat, culture) + decimals;
    }

    /// <summary>The least power of ten over which a positive value rounds, at so many decimals, to less than 10.</summary>
    private int DecimalExponent(int digits)
    {
        int exponent = (int)Math.Floor(BigInteger.Log10(Numerator) - BigInteger.Log10(Denominator)) - 1;
        while ((this * ((Rational)10).Pow(digits - exponent)).RoundHalfUp() >= BigInteger.Pow(10, digits + 1))
        {
            exponent++;
        }

        return exponent;
    }
}
