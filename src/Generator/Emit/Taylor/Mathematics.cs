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

    /// <summary>The equation of the argument of a composition.</summary>
    public static string Argument(InnerEquation equation)
    {
        string[] texts = [.. equation.Polynomials.Select(polynomial => Polynomial(polynomial.Select((c, i) => (i, c)), "t"))];
        IEnumerable<string> terms = texts.Skip(1).Select((text, i) => i == 0 ? text : $"({text})*{SeriesText.Power("u", i)}");
        string right = string.Join(" + ", terms.Where((_, i) => texts[i + 1] != "0"));
        string power = equation.Shift == 0 ? "" : SeriesText.Power("t", equation.Shift) + "*";
        return $"The argument is {power}u{(texts[0] == "1" ? "" : $"/({texts[0]})")}, where {SeriesText.Power("u", texts.Length - 1)} = {right}.";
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
            IEnumerable<string> factors = weight.Primitive.SplitLinear().GroupBy(Factor).Select(Power);
            SeriesText.Append(text, scale * weight.Content, string.Join("*", factors.Append(value)), "");
        }

        return text.Length == 0 ? "0" : text.ToString();
    }

    private static string Power(IGrouping<string, IntegerPolynomial> factors) => SeriesText.Power(factors.Key, factors.Count());

    private static string Factor(IntegerPolynomial factor)
    {
        string text = Polynomial(Enumerable.Range(0, factor.Degree + 1).Reverse().Select(i => (i, (Rational)factor[i])), "n");
        return factor.Count > 1 ? $"({text})" : text;
    }
}
