using System.Globalization;

namespace TransseriesDsl.Engine.Code;

/// <summary>Doubles as text that is the same on every runtime, which the format "R" is not.</summary>
internal static class Decimals
{
    /// <summary>Digits that read back as the same finite double.</summary>
    public static string Exact(double value)
    {
        string brief = Format(value, "G15");
        return double.TryParse(brief, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) && read == value
            ? brief
            : Format(value, "G17");
    }

    /// <summary>Six digits, for documentation and messages. The largest doubles count as infinite.</summary>
    public static string Short(double value) =>
        value switch
        {
            <= double.MinValue => "-inf",
            >= double.MaxValue => "inf",
            >= -double.Epsilon and <= double.Epsilon => "0",
            _ => Format(value, "G6"),
        };

    public static string Ulps(double value) => Format(value < 1000 ? Math.Ceiling(value * 10) / 10 : value, value < 1000 ? "0.0" : "G2");

    private static string Format(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture).Replace("E+", "e").Replace("E-0", "e-").Replace("E", "e");
}
