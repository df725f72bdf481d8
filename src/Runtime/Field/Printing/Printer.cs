namespace TransseriesDsl.CompilerServices;

/// <summary>Writes elements in the user's variable, as a person would, in a form that parses back.</summary>
internal sealed class Printer(Field field, Notation notation)
{
    private const int LongestQuotation = 160;

    private static readonly Rational Half = new(1, 2);

    public Notation Notation => notation;

    private Typeset Variable => notation.Name(@field.Variable);

    /// <summary>The text of a value for a message, cut short if it is long.</summary>
    public static string Abridge(Element value, PowerProduct? monomial = null)
    {
        string text =
            value.Polynomials.Sum(polynomial => polynomial.Terms.Sum(term => 1 + (term.Coefficient.BitLength >> 7))) > LongestQuotation
                ? "a long expression"
            : monomial is { IsOne: false } ? monomial.Factors[0].Atom.Field.Text.Term(value, monomial)
            : value.ToString();
        return text.Length <= LongestQuotation ? text : text[..LongestQuotation] + "...";
    }

    /// <summary>The fact that a constant stands in this relation to zero, with its number on the right.</summary>
    public static string Inequality(Element value, string relation)
    {
        Element left = value - value.RationalPart;
        Rational scale = left.Numerator.Split().Coefficient;
        string turned =
            scale.Sign > 0 || relation == "!=" ? relation
            : relation == ">" ? "<"
            : ">";
        return $"{left / scale} {turned} {-value.RationalPart / scale}";
    }

    public string Write(Element value) => Print(value, PowerProduct.One).Text;

    /// <summary>The text of a constant times a monomial.</summary>
    public string Term(Element coefficient, PowerProduct monomial) => Print(coefficient, monomial).Text;

    /// <summary>Whether the text of a monomial is a sum, as that of x - 1 is.</summary>
    public bool IsSum(PowerProduct monomial) => Print(1, monomial) is { Tightness: Tightness.Sum, Text: [not '-', ..] };

    public string BigO(PowerProduct? monomial) => notation.BigO(monomial is null ? "0" : Term(1, monomial).TrimStart('-'));

    public Typeset Print(Element value) => Print(value, PowerProduct.One);

    private Typeset Print(Element value, PowerProduct monomial)
    {
        if (value.IsSyntacticZero)
        {
            return Notation.Sum();
        }

        if (field.Display?.Rewrite(value) is { } shown)
        {
            return Print(shown, monomial);
        }

        if (value.Numerator.Terms.Length > 1 && value.Denominator.IsOne && monomial.IsOne)
        {
            return Sum(value.Numerator);
        }

        (Rational content, PowerProduct common, Polynomial primitive) = value.Numerator.Split();
        List<(Typeset, Rational)> sums = [];
        for (int i = primitive.IsRational ? 0 : -1; i < value.Denominator.Factors.Length; i++)
        {
            (Polynomial sum, int power) = i < 0 ? (primitive, 1) : (value.Denominator.Factors[i].Base, -value.Denominator.Factors[i].Power);
            bool turn = Ordered(sum)[0].Text[0] == '-';
            sums.Add((Sum(turn ? -sum : sum), power));
            content = turn && power % 2 != 0 ? -content : content;
        }

        return Product(content, common * monomial, sums);
    }

    private Typeset Sum(Polynomial value)
    {
        List<Typeset> terms = Ordered(value);
        if (terms.Count == 2 && terms[0].Text[0] == '-' && terms[1].Text[0] != '-' && Array.TrueForAll(value.Atoms, IsConstant))
        {
            terms.Reverse();
        }

        return Notation.Sum([.. terms]);
    }

    /// <summary>The terms by their monomials, largest first; a constant comes before the waves, as in 2 + sin(x).</summary>
    private List<Typeset> Ordered(Polynomial value) =>
        [
            .. value
                .Terms.OrderBy(term => term.Product.Factors.Any(factor => factor.Atom is DisplayAtom))
                .Sorted((a, b) => Scale.Steepest(a.Product / b.Product) is { } scale ? Exponent.Order(b.Product[scale], a.Product[scale]) : 0)
                .Select(term => Product(term.Coefficient, term.Product, [])),
        ];

    private Typeset Product(Rational coefficient, PowerProduct product, List<(Typeset, Rational)> sums)
    {
        List<(Typeset, Rational)> factors = [];
        product = field.Display?.WithoutIntegratingMonomials(product) ?? product;
        AddConstants(factors, product.Where(IsConstant));
        factors.AddRange(sums);
        Element exponential = Element.Zero;
        List<(Typeset, Rational)> last = [];
        PowerProduct functions = product.Where(IsConstant, wanted: false);
        foreach ((Atom atom, Exponent exponent) in functions.Factors.OrderBy(factor => (factor.Atom as Scale)?.Depth ?? int.MaxValue))
        {
            switch (atom)
            {
                case Scale { Depth: >= 0 } scale:
                    (Typeset piece, bool negated, bool inverted) = Logarithm(scale.Depth);
                    coefficient = negated && exponent.IsInteger && !exponent.Rational.Numerator.IsEven ? -coefficient : coefficient;
                    Add(factors, negated && !exponent.IsInteger ? Negate(piece) : piece, inverted ? -exponent : exponent);
                    break;
                case Scale scale when Antilogarithm(exponent.Value, out bool isBelow) is { } power:
                    last.Add(
                        (notation.Power(Print(isBelow ? Antilogarithm(-exponent.Value, out _)! : power), Print(scale.Logarithm)), isBelow ? -1 : 1)
                    );
                    break;
                case Scale scale:
                    exponential += exponent.Value * scale.Logarithm;
                    break;
                case ElementaryAtom { Kind: Elementary.Exp } exp:
                    exponential += exponent.Value * exp.Argument;
                    break;
                default:
                    Add(factors, Function(atom), exponent);
                    break;
            }
        }

        if (!exponential.IsSyntacticZero)
        {
            last.Add((notation.Exp(Print(exponential)), 1));
        }

        factors.AddRange(last);
        return notation.Product(coefficient, factors.ToArray());
    }

    private static bool IsConstant(Atom atom) => atom.Level is null;

    /// <summary>
    /// The exponential of a short integer combination of logarithms, and whether it belongs below the line; null for any other value.
    /// </summary>
    private static Element? Antilogarithm(Element value, out bool isBelow)
    {
        Element power = Element.One;
        isBelow = true;
        foreach ((PowerProduct product, Rational multiple) in value.Numerator.Terms)
        {
            bool isShort = value.Denominator.IsOne && multiple.IsInteger && multiple.Abs() <= 8;
            if (!isShort || product.Factors is not [(ConstantAtom { Kind: ConstantKind.Log } log, var exponent)] || exponent != 1)
            {
                return null;
            }

            power *= log.Operands[0].Pow((int)multiple.Numerator);
            isBelow &= multiple.Sign < 0;
        }

        isBelow = power.IsRational ? power.Rational.Numerator.IsOne : isBelow;
        return power;
    }

    private void Add(List<(Typeset, Rational)> factors, Typeset value, Exponent exponent) =>
        factors.Add(exponent.IsRational ? (value, exponent.Rational) : (notation.Power(value, Print(exponent.Value)), 1));

    public Typeset Negate(Typeset value) => notation.Product(-1, [(value, 1)]);

    private void AddConstants(List<(Typeset, Rational)> factors, PowerProduct product)
    {
        // Square roots of primes and of π go under one sign.
        Rational radicand = 1;
        List<(Typeset, Rational)> underRoot = [],
            others = [];
        foreach ((Atom atom, Exponent exponent) in Enumerable.Reverse(product.Factors))
        {
            var constant = (ConstantAtom)atom;
            if (constant.Kind == ConstantKind.E)
            {
                others.Add(exponent == -1 ? (notation.Name("e"), -1) : (notation.Exp(Print(exponent.Value)), 1));
            }
            else if (exponent == Exponent.From(Half) && constant is { Kind: ConstantKind.Radical, Operands: [{ IsRational: true } prime] })
            {
                radicand *= prime.Rational;
            }
            else if (exponent == Exponent.From(Half) && constant.Kind == ConstantKind.Pi)
            {
                underRoot.Add((Constant(constant), 1));
            }
            else
            {
                Add(others, Constant(constant), exponent);
            }
        }

        if (!radicand.IsOne || underRoot.Count > 0)
        {
            factors.Add((notation.Product(radicand, [.. underRoot]), Half));
        }

        factors.AddRange(others);
    }

    /// <summary>An iterated logarithm of X is the piece, perhaps negated, perhaps inverted.</summary>
    private (Typeset Typeset, bool Negated, bool Inverted) Logarithm(int depth)
    {
        if (depth > 0)
        {
            (Typeset inner, bool negated, bool inverted) = Logarithm(depth - 1);
            return (notation.Call("log", negated ? Negate(inner) : inner), inverted, false);
        }

        if (field.Point is null || field.Point.IsSyntacticZero)
        {
            return (Variable, field.Side < 0, field.Point is not null);
        }

        return (Notation.Sum(field.Side > 0 ? [Variable, Print(-field.Point)] : [Print(field.Point), Negate(Variable)]), false, true);
    }

    private Typeset Constant(ConstantAtom atom) =>
        atom switch
        {
            { Kind: ConstantKind.Parameter } => notation.Name(atom.Name),
            { Kind: ConstantKind.Radical } => Print(atom.Operands[0]),
            { Kind: ConstantKind.Pi } => notation.Name("pi"),
            _ => Function(atom),
        };

    private Typeset Function(Atom atom) =>
        atom switch
        {
            { Spelling: { } given } => notation.IsLatex ? given.Latex : given.Text,
            ElementaryAtom { Kind: Elementary.Binomial } power => Print(1 + power.Argument),
            _ => field.Display?.Print(atom, this) ?? notation.Name("generator"),
        };
}
