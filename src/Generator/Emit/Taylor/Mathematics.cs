using System.Text;
using TransseriesDsl.Engine.Taylor;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>Recurrences as a person writes them, for the comments in generated code.</summary>
internal static class Mathematics
{
    /// <summary>A longer recurrence is read better from the code.</summary>
    private const int LongestComment = 300;

    public static string Recurrence(HolonomicRecurrence recurrence) =>
        Recurrence(
            recurrence.Weights[0],
            "a",
            recurrence.Weights.Select((weight, lag) => (Rational.One, weight, $"a[{StepsWriter.Index(lag)}]")).Skip(1),
            recurrence.Head.Count
        );

    /// <summary>The equation <c>divisor(n)*name[n] = the sum of the parts</c>, which holds from an index on.</summary>
    public static string Recurrence(
        IntegerPolynomial divisor,
        string name,
        IEnumerable<(Rational Scale, IntegerPolynomial Weight, string Value)> parts,
        int from
    )
    {
        string text = $"{Sum([(1, divisor, name + "[n]")])} = {Sum(parts)}{(from > 0 ? ", for n >= " + Literals.Integer(from) : "")}";
        return text.Length <= LongestComment ? text : text.Remove(LongestComment) + "...";
    }

    /// <summary>A polynomial with its highest or its lowest power first.</summary>
    public static string Polynomial(IEnumerable<(int Power, Rational Coefficient)> terms, string variable)
    {
        var text = new StringBuilder();
        foreach ((int power, Rational coefficient) in terms)
        {
            SeriesText.Append(text, coefficient, SeriesText.Power(variable, power), "");
        }

        return text.Length == 0 ? "0" : text.ToString();
    }

    private static string Sum(IEnumerable<(Rational Scale, IntegerPolynomial Weight, string Value)> parts)
    {
        var text = new StringBuilder();
        foreach ((Rational scale, IntegerPolynomial weight, string value) in parts.Where(part => !part.Weight.IsZero))
        {
            SeriesText.Append(text, scale * weight.Content, string.Join("*", weight.Primitive.SplitLinear().Select(Factor).Append(value)), "");
        }

        return text.Length == 0 ? "0" : text.ToString();
    }

    private static string Factor(IntegerPolynomial factor)
    {
        string text = Polynomial(Enumerable.Range(0, factor.Degree + 1).Reverse().Select(i => (i, (Rational)factor[i])), "n");
        return factor.Count > 1 ? $"({text})" : text;
    }
}
