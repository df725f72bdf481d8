using System.Globalization;
using System.Numerics;

namespace TransseriesDsl.Engine.Syntax;

internal static class DecimalNumber
{
    /// <summary>The exact value of digits with an optional sign, point and exponent; null if the exponent passes its limit.</summary>
    public static Rational? Read(string text)
    {
        string[] parts = text.Split('e', 'E');
        int exponent = 0;
        bool isInteger = parts.Length == 1 || int.TryParse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent);
        if (!isInteger || exponent is > SyntaxLimits.DecimalExponent or < -SyntaxLimits.DecimalExponent)
        {
            return null;
        }

        int point = parts[0].IndexOf('.');
        exponent -= point < 0 ? 0 : parts[0].Length - point - 1;
        var digits = BigInteger.Parse(parts[0].Replace(".", string.Empty), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
        var scale = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent < 0 ? new Rational(digits, scale) : digits * scale;
    }
}
