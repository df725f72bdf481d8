namespace TransseriesDsl.CompilerServices;

/// <summary>Writes elements in the user's variable, as a person would, in a form that parses back.</summary>
internal sealed class Printer(Field field, bool latex)
{
    private const int LongestQuotation = 160;

    private static readonly Rational Half = new(1, 2);

    private readonly Notation notation = new(latex);

    public Notation Notation => notation;

    public bool IsLatex => latex;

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

    public string BigO(PowerProduct? monomial)
    {
        string text = monomial is null ? "0" : Term(1, monomial).TrimStart('-');
        return latex ? $@"O\left({text}\right)" : $"O({text})";
    }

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
        foreach (
            (Polynomial sum, int power) in value
                .Denominator.Factors.Select(factor => (factor.Base, -factor.Power))
                .Prepend((primitive, 1))
                .Where(sum => !sum.Item1.IsRational)
        )
        {
            bool turn = Ordered(sum)[0].Text[0] == '-';
            sums.Add((Sum(turn ? -sum : sum), power));
            content = turn && power % 2 != 0 ? -content : content;
        }

        return Product(content, common * monomial, sums);
    }

    private Typeset Sum(Polynomial value)
    {
        List<Typeset> terms = Ordered(value);
        if (terms.Count == 2 && terms[0].Text[0] == '-' && terms[1].Text[0] != '-' && value.Atoms.All(atom => atom.Level is null))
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
        product = product.Factors.Aggregate(product, (rest, factor) =>
            field.Display?.IntegratingMonomial(factor.Atom) is { } monomial ? rest / monomial.Pow(factor.Exponent) : rest
        );
        AddConstants(factors, product.Where(atom => atom.Level is null));
        factors.AddRange(sums);
        Element exponential = Element.Zero;
        List<(Typeset, Rational)> last = [];
        foreach (
            (Atom atom, Exponent exponent) in product
                .Factors.Where(factor => factor.Atom.Level is not null)
                .OrderBy(factor => (factor.Atom as Scale)?.Depth ?? int.MaxValue)
        )
        {
            switch (atom)
            {
                case Scale { Depth: >= 0 } scale:
                    (Typeset piece, bool negated, bool inverted) = Logarithm(scale.Depth);
                    coefficient = negated && exponent.IsInteger && !exponent.Rational.Numerator.IsEven ? -coefficient : coefficient;
                    Add(factors, negated && !exponent.IsInteger ? Negate(piece) : piece, inverted ? -exponent : exponent);
                    break;
                case Scale scale when IsLogarithm(exponent.Value):
                    Element power = Antilogarithm(exponent.Value);
                    bool isUnitFraction = power.IsRational
                        ? power.Rational.Numerator.IsOne
                        : exponent.Value.Numerator.Terms.All(term => term.Coefficient.Sign < 0);
                    last.Add(
                        (
                            notation.Power(Print(isUnitFraction ? Antilogarithm(-exponent.Value) : power), Print(scale.Logarithm)),
                            isUnitFraction ? -1 : 1
                        )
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

        factors.AddRange(last);
        return notation.Product(coefficient, exponential.IsSyntacticZero ? [.. factors] : [.. factors, (notation.Exp(Print(exponential)), 1)]);
    }

    private static bool IsLogarithm(Element value) =>
        value.Denominator.IsOne
        && value.Numerator.Terms.All(term =>
            term.Coefficient.IsInteger
            && term.Coefficient.Abs() <= 8
            && term.Product.Factors is [(ConstantAtom { Kind: ConstantKind.Log }, var power)]
            && power == 1
        );

    /// <summary>The exponential of an integer combination of logarithms.</summary>
    private static Element Antilogarithm(Element value) =>
        value.Numerator.Terms.Aggregate(Element.One, (power, term) =>
            power * ((ConstantAtom)term.Product.Factors[0].Atom).Operands[0].Pow((int)term.Coefficient.Numerator)
        );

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

    private Typeset Constant(ConstantAtom atom)
    {
        Typeset[] operands = atom.Kind == ConstantKind.Root ? [] : Array.ConvertAll(atom.Operands, Print);
        Typeset t = notation.Name(field.Variable == "c" ? "t" : "c");
        return atom.Kind switch
        {
            ConstantKind.Parameter => notation.Name(atom.Name),
            ConstantKind.Named => new Typeset(latex ? $@"\texttt{{{atom.Name.Replace("^", @"\^{}").Replace("_", @"\_")}}}" : atom.Name, Binding.Atom),
            ConstantKind.ImaginaryUnit => notation.Name(latex ? "i" : "I"),
            ConstantKind.Cos when atom.IsAlternation => Alternation(atom.Operands[0] / field.Constants.Pi),
            ConstantKind.Radical => operands[0],
            ConstantKind.Pi or ConstantKind.EulerGamma => notation.Name(Spelling(atom.Kind)),
            ConstantKind.Root => notation.Call(
                "root",
                Notation.Sum([
                    .. Enumerable
                        .Range(0, atom.Operands.Length - 1)
                        .Reverse()
                        .Where(i => !atom.Operands[i + 1].IsSyntacticZero)
                        .Select(i => Monomial(atom.Operands[i + 1], i)),
                ]),
                Print(atom.Operands[0])
            ),
            ConstantKind.Polygamma when atom.Operands[0].IsSyntacticZero => notation.Call("digamma", operands[1]),
            ConstantKind.Function => notation.Call(atom.Function!.Name, operands),
            ConstantKind.Zeta => atom.Operands[0].IsSyntacticZero
                ? notation.Call(Spelling(atom.Kind), operands[1])
                : notation.Call("compose", notation.Call("diff", notation.Call(Spelling(atom.Kind), Variable), operands[0]), operands[1]),
            _ => notation.Call(Spelling(atom.Kind), operands),
        };

        Typeset Monomial(Element coefficient, int degree) =>
            degree == 0 ? Print(coefficient)
            : coefficient.IsRational ? notation.Product(coefficient.Rational, [(t, degree)])
            : notation.Product(1, [(Print(coefficient), 1), (t, degree)]);
    }

    private static string Spelling(ConstantKind kind) =>
        kind switch
        {
            ConstantKind.Pi => "pi",
            ConstantKind.EulerGamma => "eulergamma",
            ConstantKind.Log => "log",
            ConstantKind.Sin => "sin",
            ConstantKind.Cos => "cos",
            ConstantKind.Atan => "atan",
            ConstantKind.Gamma => "gamma",
            ConstantKind.Polygamma => "polygamma",
            ConstantKind.Zeta => "zeta",
            ConstantKind.Stieltjes => "stieltjes",
            ConstantKind.LambertW => "lambertw",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static string Spelling(Elementary kind) =>
        kind switch
        {
            Elementary.Exp => "exp",
            Elementary.Sin => "sin",
            Elementary.Cos => "cos",
            Elementary.Atan => "atan",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public Typeset Alternation(Element exponent) => notation.Power(notation.Number(-1), Print(exponent));

    private Typeset Function(Atom atom) =>
        atom switch
        {
            ElementaryAtom { Kind: Elementary.Binomial } power => Print(1 + power.Argument),
            ElementaryAtom { Kind: Elementary.Log } log => notation.Call("log", Print(1 + log.Argument)),
            ElementaryAtom elementary => notation.Call(Spelling(elementary.Kind), Print(elementary.Argument)),
            GeneratorAtom generator => new Typeset(latex ? generator.Latex : generator.Text, generator.Binding),
            _ => field.Display!.Print(atom, this),
        };
}
