using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Gives a series as a formula for a comment: in the user's terms if those are known, and else in t and the other series.</summary>
/// <param name="indices">The nodes that have a step.</param>
/// <param name="print">The text of a formula in the user's terms, or null if it has none.</param>
internal sealed class SeriesCaptions(IReadOnlyDictionary<SeriesNode, int> indices, Func<Formula, string?> print)
{
    /// <summary>A longer formula is no help in a comment.</summary>
    private const int Longest = 110;

    /// <summary>The terms and the nodes that one caption may visit; each adds two characters or more.</summary>
    private const int MostVisits = Longest / 2;

    private static readonly Notation Text = new();
    private static readonly Typeset T = Text.Name("t");

    private int visits;

    public static Typeset Call(string function, params Typeset[] arguments) => Text.Call(function, arguments);

    public static Typeset Times(Typeset a, Typeset b) => a.Text == b.Text ? Text.Power(a, 2) : Text.Product(1, [(a, 1), (b, 1)]);

    public static Typeset Over(Typeset a, Typeset b) => Text.Product(1, [(a, 1), (b, -1)]);

    public static Typeset Power(Typeset value, Element exponent) =>
        exponent.IsRational ? Text.Product(1, [(value, exponent.Rational)]) : Text.Power(value, Of(exponent));

    /// <summary>The product with a power of t.</summary>
    public static Typeset Raise(Typeset value, int power) =>
        power == 0 ? value : Text.Product(1, power > 0 ? [(T, power), (value, 1)] : [(value, 1), (T, power)]);

    /// <summary>One series with another in place of t.</summary>
    public static Typeset At(Typeset outer, Typeset inner) =>
        outer.Tightness == Tightness.Atom && outer.Text[^1] != ')' ? Call(outer.Text, inner) : Call("compose", outer, inner);

    public static Typeset Of(Element value) => value.IsRational ? Text.Number(value.Rational) : value.Field!.Text.Print(value);

    public string Describe(SeriesNode node)
    {
        visits = 0;
        return DeclinedException.Attempt(() => Spell(node)?.Text) is { Length: <= Longest } text && visits <= MostVisits ? text : node.Role;
    }

    /// <summary>The name of a node's step, or the node written out if it has none.</summary>
    public Typeset Of(SeriesNode node) =>
        indices.TryGetValue(node, out int index) ? Text.Name(SeriesStep.Reference(index)) : Spell(node) ?? Text.Name($"({node.Role})");

    public Typeset Of(Laurent value) =>
        Notation.Sum([.. Opened(value).Terms.OrderBy(term => term.Node is not null).TakeWhile(_ => ++visits <= MostVisits).SelectMany(Terms)]);

    /// <summary>The value with the sums written out that have no step, so that their terms are collected.</summary>
    private Laurent Opened(Laurent value)
    {
        bool IsHidden(ScaledNode term) => term.Node is LinearNode { Stored: not null } node && !indices.ContainsKey(node);
        while (value.Multiples.FirstOrDefault(IsHidden) is { Node: LinearNode { Stored: var (sum, power) } } term && ++visits <= MostVisits)
        {
            value = Laurent.Sum(value.Terms.Where(other => other != term).Concat(sum.Raise(-power).Times(term.Factor).Times(term.Scale).Terms));
        }

        return value;
    }

    /// <summary>Whether a text has a sign in front, or one outside all parentheses.</summary>
    private static bool IsSum(string text)
    {
        int depth = 0;
        return text[0] == '-' || text.Any(c => (depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0)) == 0 && c == ' ');
    }

    private Typeset? Spell(SeriesNode node)
    {
        if (++visits > MostVisits)
        {
            return null;
        }

        if (node.Meaning is ({ } formula, int power) && print(formula) is { Length: <= Longest } text)
        {
            Typeset known = new(text, IsSum(text) ? Tightness.Sum : Tightness.Product);
            return power == 0 ? known : new(Raise(known, -power).Text, Tightness.Product);
        }

        if (node is not LinearNode { Stored: var (value, divisor) })
        {
            return node.Caption?.Invoke(this);
        }

        // Terms that would have a pole each stay over one line.
        Laurent sum = Opened(value);
        return divisor > 0 && sum.Floor < divisor ? Raise(Of(sum), -divisor) : Of(sum.Raise(-divisor));
    }

    private IEnumerable<Typeset> Terms(ScaledNode term)
    {
        (IntegerPolynomial above, IntegerPolynomial below) = (term.Factor.Numerator, term.Factor.Denominator);
        if (term is { Node: null, Scale.IsRational: true } && below.Count == 1)
        {
            return Monomials(above, below[below.Valuation], -below.Valuation);
        }

        List<(Typeset, Rational)> factors = term.Scale.IsRational ? [] : [(Of(term.Scale), 1)];
        factors.AddRange(term.Factor.Valuation == 0 ? [] : [(T, term.Factor.Valuation)]);
        Rational content = 1;
        foreach ((IntegerPolynomial polynomial, int sign) in new[] { (above, 1), (below, -1) })
        {
            // Each polynomial is shown without a common factor, and with a positive first term.
            Rational unit = ((Rational)polynomial.Content).Abs() * polynomial[polynomial.Valuation].Sign;
            content *= unit.Pow(sign);
            factors.AddRange(polynomial.Count == 1 ? [] : [(Notation.Sum(Monomials(polynomial, unit, -polynomial.Valuation)), sign)]);
        }

        factors.AddRange(term.Node is null ? [] : [(Of(term.Node), 1)]);
        return [Text.Product(content, [.. factors])];
    }

    /// <summary>The terms of a polynomial over a divisor, times a power of t.</summary>
    private Typeset[] Monomials(IntegerPolynomial polynomial, Rational divisor, int shift) =>
        [
            .. Enumerable
                .Range(0, polynomial.Degree + 1)
                .Where(i => !polynomial[i].IsZero && ++visits <= MostVisits)
                .Select(i => Text.Product(polynomial[i] / divisor, i + shift == 0 ? [] : [(T, i + shift)])),
        ];
}
