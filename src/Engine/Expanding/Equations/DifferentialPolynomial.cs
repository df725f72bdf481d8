using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The indeterminate F of differential polynomials, or one of its derivatives δⁿF for the derivation of X.</summary>
internal sealed class Indeterminate(Field field, int order = 0) : Atom(field, field.X)
{
    private Indeterminate? next;

    public int Order { get; } = order;

    public Indeterminate Next => next ??= new Indeterminate(Field, Order + 1);

    internal override Element[] Arguments => [];

    internal override Element Derive() => Next * Field.X.Rate;

    private protected override Series Expand() => throw new InvalidOperationException("An indeterminate has no expansion.");
}

/// <summary>
/// A differential polynomial over the ambient field (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section 5.1), and the
/// equation that it is zero.
/// </summary>
internal sealed class DifferentialPolynomial : IEquation
{
    private readonly Field field;

    public DifferentialPolynomial(Element value, Indeterminate unknown)
    {
        field = unknown.Field;
        Unknown = unknown;
        Terms =
        [
            .. value
                .Numerator.Collect(atom => atom is Indeterminate)
                .Select(term => (term.Product, Coefficient: Element.Create(term.Coefficient, value.Denominator)))
                .Where(term => !field.IsZero(term.Coefficient)),
        ];
    }

    public Indeterminate Unknown { get; }

    /// <summary>The terms, whose coefficients are not zero.</summary>
    public (PowerProduct Product, Element Coefficient)[] Terms { get; }

    public int Order => Terms.SelectMany(term => term.Product.Factors).Select(factor => ((Indeterminate)factor.Atom).Order).DefaultIfEmpty().Max();

    public int[] Degrees => [.. Terms.Select(term => Degree(term.Product)).Distinct().OrderBy(degree => degree)];

    public bool IsLinear => Degrees.LastOrDefault() <= 1;

    /// <summary>Whether it is linear in its highest derivative.</summary>
    public bool IsExplicit =>
        Order is var order
        && Terms.SelectMany(term => term.Product.Factors).All(factor => ((Indeterminate)factor.Atom).Order < order || factor.Exponent == 1);

    /// <summary>The coefficients of a polynomial without derivatives.</summary>
    public Element[] Coefficients => [.. Enumerable.Range(0, Degrees.LastOrDefault() + 1).Select(degree => Part(degree).Residual(Element.One))];

    /// <summary>
    /// The formula as a rational function of the atoms that stand for its unknown, or null if it is none.
    /// Nothing is expanded on the way, since those atoms have no series.
    /// </summary>
    public static Element? Read(Interpreter interpreter, Formula formula, Frame frame, Func<Formula, bool> isLeaf, Func<Formula, Element?> leaf)
    {
        var values = new Dictionary<Formula, Element?>();
        return Walk(formula);

        Element? Walk(Formula node) => values.TryGetValue(node, out Element? known) ? known : values[node] = Compute(node);

        Element? Compute(Formula node)
        {
            if (isLeaf(node) || !node.Any(isLeaf))
            {
                return isLeaf(node) ? leaf(node) : interpreter.Evaluate(node, frame);
            }

            if (
                node is not (Sum or Product or Negation or Reciprocal or Power or Derivative)
                || node.Operands.Any(operand => Walk(operand) is null)
            )
            {
                return null;
            }

            Element[] operands = [.. node.Operands.Select(operand => Walk(operand)!)];
            int? count =
                operands[^1] is { IsRational: true, Rational: { IsInteger: true } n } && n.Abs() <= Interpreter.LargestOrder
                    ? (int)n.Numerator
                    : null;
            return node switch
            {
                Sum => ElementSum.Of(operands),
                Product => operands.Aggregate((a, b) => a * b),
                Negation => -operands[0],
                Reciprocal => operands[0].Inverse(),
                Power when count is { } exponent => operands[0].Pow(exponent),
                Derivative { Order: <= Interpreter.LargestOrder } derivative => Enumerable
                    .Range(0, derivative.Order)
                    .Aggregate(operands[0], (value, _) => interpreter.Tower.Differentiate(value, frame.Variable)),
                _ => null,
            };
        }
    }

    /// <summary>The numerator of a rational function of the indeterminate.</summary>
    public static DifferentialPolynomial Numerator(Element value, Indeterminate unknown)
    {
        PowerProduct poles = value.IsSyntacticZero
            ? PowerProduct.One
            : PowerProduct.Of(
                value
                    .Numerator.Atoms.OfType<Indeterminate>()
                    .Select(atom => ((Atom)atom, value.Numerator.Range(atom).Low))
                    .Where(factor => factor.Low.Sign < 0)
            );
        return new(
            Element.Create(
                value.Numerator.Times(poles.Pow(-1), 1),
                value.Denominator.Where(factor => !factor.Atoms.Any(atom => atom is Indeterminate))
            ),
            unknown
        );
    }

    /// <summary>The homogeneous part of a degree.</summary>
    public DifferentialPolynomial Part(int degree) =>
        new(
            ElementSum.Of(Terms.Where(term => Degree(term.Product) == degree).Select(term => term.Coefficient * Element.From(term.Product))),
            Unknown
        );

    /// <summary>Of a homogeneous polynomial, the one that w = δF/F solves.</summary>
    public DifferentialPolynomial Riccati()
    {
        var w = new Indeterminate(field);
        Element quotient = Element.One;
        return new(
            Evaluate(
                Terms,
                [
                    .. Enumerable
                        .Range(0, Order + 1)
                        .Select(order => quotient = order == 0 ? quotient : field.Derivation.Delta(quotient, field.X) + (quotient * w)),
                ]
            ),
            w
        );
    }

    /// <summary>The additive conjugate P(F + shift).</summary>
    public DifferentialPolynomial Plus(Element shift) => shift.IsSyntacticZero ? this : new(Residual(shift + Unknown), Unknown);

    public Element Residual(Element y) => Evaluate(Terms, Jets(y));

    public LinearOperator Linearise(Element y)
    {
        Element[] jets = Jets(y),
            coefficients = new Element[jets.Length];
        for (Indeterminate atom = Unknown; atom.Order < jets.Length; atom = atom.Next)
        {
            coefficients[atom.Order] = Evaluate(
                Terms
                    .Where(term => !term.Product[atom].IsZero)
                    .Select(term => (term.Product / PowerProduct.Of(atom, 1), term.Coefficient * term.Product[atom].Value)),
                jets
            );
        }

        return LinearOperator.Of(field.X, coefficients);
    }

    private static int Degree(PowerProduct product) => product.Factors.Sum(factor => (int)factor.Exponent.Rational.Numerator);

    private static Element Evaluate(IEnumerable<(PowerProduct Product, Element Coefficient)> terms, Element[] jets) =>
        ElementSum.Of(
            terms.Select(term =>
                term.Product.Factors.Aggregate(term.Coefficient, (product, factor) =>
                    product * jets[((Indeterminate)factor.Atom).Order].Pow(factor.Exponent.Rational.Numerator)
                )
            )
        );

    private Element[] Jets(Element y) => [.. Enumerable.Range(0, Order + 1).Select(order => y = order == 0 ? y : field.Derivation.Delta(y, field.X))];
}
