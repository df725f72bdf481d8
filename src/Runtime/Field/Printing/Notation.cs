using System.Globalization;
using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>How tightly a piece of text binds.</summary>
internal enum Binding
{
    Sum,
    Product,
    Power,
    Atom,
}

internal readonly struct Typeset(string text, Binding binding)
{
    public string Text => text;

    public Binding Binding => binding;
}

/// <summary>Writes sums, products, powers and calls as formula text or as LaTeX.</summary>
internal sealed class Notation(bool latex)
{
    private static readonly Rational Half = new(1, 2);

    private static readonly Dictionary<string, string> LatexNames = new()
    {
        ["pi"] = @"\pi",
        ["eulergamma"] = @"\gamma",
        ["gamma"] = @"\Gamma",
        ["zeta"] = @"\zeta",
        ["mzv"] = @"\zeta",
        ["digamma"] = @"\psi",
        ["lambertw"] = "W",
        ["log"] = @"\log",
        ["exp"] = @"\exp",
        ["sin"] = @"\sin",
        ["cos"] = @"\cos",
        ["atan"] = @"\arctan",
    };

    public Typeset Name(string name) =>
        new(
            !latex || name.Length == 1 ? name
                : LatexNames.TryGetValue(name, out string? symbol) ? symbol
                : $@"\mathit{{{name.Replace("_", @"\_")}}}",
            Binding.Atom
        );

    public Typeset Call(string function, params Typeset[] arguments)
    {
        string name =
            !latex ? function
            : LatexNames.TryGetValue(function, out string? symbol) ? symbol
            : $@"\operatorname{{{function}}}";
        return new(name + Parenthesise(string.Join(", ", arguments.Select(argument => argument.Text))), Binding.Atom);
    }

    /// <summary>The sum of signed pieces, such as products.</summary>
    public static Typeset Sum(params Typeset[] terms) =>
        terms.Length == 1 ? terms[0] : new(Sum(terms.Select(term => term.Text)), terms.Length == 0 ? Binding.Atom : Binding.Sum);

    /// <summary>The sum of signed texts.</summary>
    public static string Sum(IEnumerable<string> terms) =>
        string.Concat(
            terms
                .DefaultIfEmpty("0")
                .Select(
                    (term, i) =>
                        i == 0 ? term
                        : term[0] == '-' ? " - " + term[1..]
                        : " + " + term
                )
        );

    /// <summary>A number times powers; those with negative exponents go below the line.</summary>
    public Typeset Product(Rational coefficient, (Typeset Base, Rational Exponent)[] factors)
    {
        List<Typeset> top = [],
            bottom = [];
        AddNumber(top, BigInteger.Abs(coefficient.Numerator));
        AddNumber(bottom, coefficient.Denominator);
        foreach ((Typeset factor, Rational exponent) in factors)
        {
            (exponent.Sign > 0 ? top : bottom).Add(Power(factor, exponent.Abs()));
        }

        if (coefficient.Sign > 0 && bottom.Count == 0 && top.Count == 1)
        {
            return top[0];
        }

        string numerator =
            top.Count == 0 ? "1"
            : latex && top.Count == 1 && bottom.Count > 0 ? top[0].Text
            : Join(top);
        string text =
            bottom.Count == 0 ? numerator
            : latex ? $@"\frac{{{numerator}}}{{{(bottom.Count == 1 ? bottom[0].Text : Join(bottom))}}}"
            : numerator + "/" + (bottom.Count == 1 ? Wrap(bottom[0], Binding.Power) : Parenthesise(Join(bottom)));
        return coefficient.Sign < 0 ? new("-" + text, Binding.Sum) : new(text, bottom.Count == 0 && top.Count == 0 ? Binding.Atom : Binding.Product);
    }

    public Typeset Number(Rational value) => Product(value, []);

    public Typeset Power(Typeset value, Rational exponent) =>
        exponent.IsOne ? value
        : exponent != Half ? Power(value, latex ? new Typeset(exponent.ToString(), Binding.Atom) : Number(exponent))
        : latex ? new($@"\sqrt{{{value.Text}}}", Binding.Power)
        : Call("sqrt", value);

    public Typeset Power(Typeset value, Typeset exponent) =>
        new(Wrap(value, Binding.Atom) + "^" + (latex ? $"{{{exponent.Text}}}" : Wrap(exponent, Binding.Atom)), Binding.Power);

    public Typeset Exp(Typeset argument) =>
        argument.Text == "1" ? Name("e")
        : latex && argument.Text.Length < 24 && argument.Text.IndexOf(@"\frac", StringComparison.Ordinal) is -1 ? Power(Name("e"), argument)
        : Call("exp", argument);

    private static void AddNumber(List<Typeset> factors, BigInteger value)
    {
        if (!value.IsOne)
        {
            factors.Add(new(value.ToString(CultureInfo.InvariantCulture), Binding.Atom));
        }
    }

    private string Join(List<Typeset> factors) =>
        string.Concat(
            factors
                .Select(factor => Wrap(factor, Binding.Product))
                .Select(
                    (text, i) =>
                        i == 0 ? text
                        : !latex ? "*" + text
                        : char.IsDigit(text[0]) ? @" \cdot " + text
                        : " " + text
                )
        );

    private string Wrap(Typeset piece, Binding least) => piece.Binding < least ? Parenthesise(piece.Text) : piece.Text;

    private string Parenthesise(string text) =>
        latex && text.IndexOf(@"\frac", StringComparison.Ordinal) is not -1 ? $@"\left({text}\right)" : $"({text})";
}
