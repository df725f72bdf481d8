using System.Globalization;
using System.Numerics;
using System.Text;

namespace TransseriesDsl.CompilerServices;

/// <summary>How tightly a piece of text binds.</summary>
internal enum Tightness
{
    Sum,
    Product,
    Power,
    Atom,
}

internal readonly struct Typeset(string text, Tightness binding)
{
    public string Text => text;

    public Tightness Tightness => binding;
}

/// <summary>An atom in both notations.</summary>
internal sealed class AtomSpelling(Typeset text, Typeset latex)
{
    public readonly Typeset Text = text;
    public readonly Typeset Latex = latex;
}

/// <summary>Writes sums, products, powers and calls as formula text.</summary>
internal class Notation
{
    protected static readonly Rational Half = new(1, 2);

    public virtual bool IsLatex => false;

    public virtual Typeset Name(string name) => new(name, Tightness.Atom);

    public virtual Typeset Call(string function, params Typeset[] arguments) =>
        new(function + Parenthesise(string.Join(", ", Array.ConvertAll(arguments, argument => argument.Text))), Tightness.Atom);

    /// <summary>The sum of signed pieces, such as products.</summary>
    public static Typeset Sum(params Typeset[] terms) =>
        terms.Length == 1 ? terms[0] : new(Sum(Array.ConvertAll(terms, term => term.Text)), terms.Length == 0 ? Tightness.Atom : Tightness.Sum);

    /// <summary>The sum of signed texts.</summary>
    public static string Sum(IEnumerable<string> terms)
    {
        var text = new StringBuilder();
        foreach (string term in terms)
        {
            bool isNegative = term[0] == '-';
            _ = text.Length == 0 ? text.Append(term) : text.Append(isNegative ? " - " : " + ").Append(isNegative ? term[1..] : term);
        }

        return text.Length == 0 ? "0" : text.ToString();
    }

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

        string text = bottom.Count > 0 ? Quotient(top, bottom) : Join(top);
        return coefficient.Sign < 0
            ? new("-" + text, Tightness.Sum)
            : new(text, bottom.Count == 0 && top.Count == 0 ? Tightness.Atom : Tightness.Product);
    }

    public Typeset Number(Rational value) => Product(value, []);

    public virtual Typeset Power(Typeset value, Rational exponent)
    {
        if (exponent.IsOne)
        {
            return value;
        }

        return exponent == Half ? Call("sqrt", value) : Power(value, Number(exponent));
    }

    public virtual Typeset Power(Typeset value, Typeset exponent) =>
        new(Wrap(value, Tightness.Atom) + "^" + Wrap(exponent, Tightness.Atom), Tightness.Power);

    public virtual Typeset Exp(Typeset argument) => argument.Text == "1" ? Name("e") : Call("exp", argument);

    public virtual string BigO(string text) => $"O({text})";

    protected virtual string Quotient(List<Typeset> top, List<Typeset> bottom) =>
        Join(top) + "/" + (bottom.Count == 1 ? Wrap(bottom[0], Tightness.Power) : Parenthesise(Join(bottom)));

    /// <summary>What stands before a factor that is not the first.</summary>
    protected virtual string Times(string factor) => "*";

    protected virtual string Parenthesise(string text) => $"({text})";

    protected string Join(List<Typeset> factors)
    {
        string text = factors.Count == 0 ? "1" : "";
        foreach (Typeset factor in factors)
        {
            string piece = Wrap(factor, Tightness.Product);
            text += text.Length == 0 ? piece : Times(piece) + piece;
        }

        return text;
    }

    protected string Wrap(Typeset piece, Tightness least) => piece.Tightness < least ? Parenthesise(piece.Text) : piece.Text;

    private static void AddNumber(List<Typeset> factors, BigInteger value)
    {
        if (!value.IsOne)
        {
            factors.Add(new(value.ToString(CultureInfo.InvariantCulture), Tightness.Atom));
        }
    }
}
