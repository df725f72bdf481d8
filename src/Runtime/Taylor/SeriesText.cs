using System.Globalization;
using System.Text;

namespace TransseriesDsl.Taylor;

/// <summary>Writes the first terms of a power series as a formula that parses back.</summary>
internal static class SeriesText
{
    /// <param name="coefficients">Those from index 0 on.</param>
    /// <param name="variable">A name, a name plus or minus a constant, or the reciprocal of a name.</param>
    public static string Write<T>(IReadOnlyList<T> coefficients, string variable)
    {
        var text = new StringBuilder();
        bool isReciprocal = variable.StartsWith("1/", StringComparison.Ordinal);
        string name = isReciprocal ? variable.Remove(0, 2) : Factor(variable);
        for (int n = 0; n < coefficients.Count; n++)
        {
            Append(text, coefficients[n], isReciprocal ? "" : Power(name, n), isReciprocal ? Power(name, n) : "");
        }

        string remainder = coefficients.Count == 0 ? "1" : (isReciprocal ? "1/" : "") + Power(name, coefficients.Count);
        return text.Append(text.Length > 0 ? " + " : "").Append("O(").Append(remainder).Append(')').ToString();
    }

    /// <summary>The local variable at infinity, or else the variable plus the negation of the point.</summary>
    public static string LocalVariable(string name, string? negatedPoint) =>
        negatedPoint switch
        {
            null => "1/" + name,
            "0" => name,
            ['-', ..] => name + " - " + negatedPoint.Remove(0, 1),
            _ => name + " + " + negatedPoint,
        };

    /// <summary>A local variable at a point, in brackets if it is a sum.</summary>
    public static string Factor(string variable) => variable.Any(c => c == ' ') ? $"({variable})" : variable;

    /// <summary>A power of a name; empty for the exponent 0.</summary>
    public static string Power(string name, int exponent) =>
        exponent switch
        {
            0 => "",
            1 => name,
            _ => name + "^" + exponent.ToString(CultureInfo.InvariantCulture),
        };

    /// <summary>Adds a term to a sum, unless it is zero. Either factor may be empty.</summary>
    public static void Append<T>(StringBuilder sum, T coefficient, string factor, string divisor)
    {
        string number = coefficient is double real ? real.ToString("R", CultureInfo.InvariantCulture) : coefficient!.ToString()!;
        string[] parts = number.TrimStart('-').Split('/');
        if (parts[0] == "0")
        {
            return;
        }

        string sign = number[0] == '-' ? "-" : "";
        sum.Append(sum.Length == 0 ? sign : $" {(sign.Length == 0 ? "+" : sign)} ");
        sum.Append(parts[0] == "1" && factor.Length > 0 ? factor : Times(parts[0], factor));
        string below = Times(parts.Length > 1 ? parts[1] : "", divisor);
        if (below.Length > 0)
        {
            sum.Append('/').Append(parts.Length > 1 && divisor.Length > 0 ? $"({below})" : below);
        }
    }

    private static string Times(string a, string b) => a.Length > 0 && b.Length > 0 ? a + "*" + b : a + b;
}
