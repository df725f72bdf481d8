using System.Numerics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The operations of the differential field of Laurent series in t, which build the nodes of a program and share equal ones.</summary>
internal sealed class SeriesField(Work work)
{
    private const int NodeLimit = 5000;

    /// <summary>The coefficients to search for a leading one, before the question goes to the expander and its zero test.</summary>
    private const int SearchLimit = 64;

    /// <summary>A polynomial with more terms multiplies by a relaxed product.</summary>
    private const int ShortPolynomial = 24;

    private readonly Dictionary<(Laurent, int), SeriesNode> stored = [];
    private readonly Dictionary<(SeriesNode, SeriesNode), SeriesNode> products = [];
    private readonly Dictionary<(SeriesNode?, SeriesNode), SeriesNode> quotients = [];
    private int nodes;

    public Work Work => work;

    /// <summary>Whether a step was not analytic in an unknown: a division by, or the sign or a root of, something that vanishes at 0.</summary>
    public bool IsSingular { get; set; }

    /// <summary>Whether a coefficient is zero; declined if that is not decided.</summary>
    public static bool IsZero(Element value)
    {
        try
        {
            return value.IsRational ? value.IsSyntacticZero : value.Field!.IsZero(value);
        }
        catch (TransseriesException failure) when (failure.Failure == Failure.Undecided)
        {
            throw new DeclinedException();
        }
    }

    /// <summary>A node to be defined later, when what it depends on has been built from it.</summary>
    public LinearNode Declare(string role, bool isOpen, params Element[] head) => new(NextId(), role, head) { IsOpen = isOpen };

    public LinearNode Linear(string role, Element[] head, params Summand[] summands) =>
        new(NextId(), role, head) { IsOpen = summands.Any(s => s.Node.IsOpen), Summands = [.. summands] };

    /// <summary>The node of <c>value / t^power</c>. No term of the value may lie below that power.</summary>
    public SeriesNode Store(Laurent value, int power)
    {
        if (
            value.Fraction.IsZero
            && value.Multiples is [{ Node: { } only, Scale.IsRational: true } term]
            && term.Factor == RationalFunction.Monomial(power)
        )
        {
            return only;
        }

        if (stored.TryGetValue((value, power), out SeriesNode? found))
        {
            return found;
        }

        // Over a common denominator t^k D, the node times D is a sum of multiples by polynomials.
        IntegerPolynomial common = IntegerPolynomial.Lcm(value.Factors.Select(f => f.Denominator));
        int lag = -power - common.Valuation;
        BigInteger unit = common[common.Valuation];
        IntegerPolynomial polynomial = value.Fraction.Cleared(common).Raise(lag),
            feedback = common.Raise(-common.Valuation - 1) * -1;
        if (value.IsFraction && feedback.IsZero && polynomial.Valuation <= ShortPolynomial)
        {
            return stored[(value, power)] = Polynomial(polynomial, unit);
        }

        LinearNode node = Declare(feedback.IsZero ? "a sum" : "a quotient by a polynomial", value.IsOpen);
        node.Stored = (value, power);
        node.Summands =
        [
            .. value.Terms.OrderBy(m => m.Node is not null).SelectMany(m => Summands(m).Select(s => s with { Scale = m.Scale })),
            .. Convolve(feedback, unit, node, 1),
        ];
        return stored[(value, power)] = node;

        IEnumerable<Summand> Summands(ScaledNode multiple)
        {
            if (multiple.Node is not null)
            {
                return Convolve(multiple.Factor.Cleared(common), unit, multiple.Node, lag);
            }

            IntegerPolynomial part = multiple.Factor.Cleared(common).Raise(lag);
            return part.IsZero ? [] : [new(RationalFunction.One, Polynomial(part.Raise(-part.Valuation), unit), part.Valuation)];
        }
    }

    /// <summary>An exact coefficient; declined if an unknown leaves it open.</summary>
    public Element Coefficient(Laurent value, int power) => Store(value, value.Floor).Require(power - value.Floor, work);

    /// <summary>The value at 0; declined unless the value is a power series.</summary>
    public Element AtZero(Laurent value)
    {
        DeclinedException.Unless(LowerBound(value) >= 0);
        return value.Constant ?? Coefficient(value, 0);
    }

    /// <summary>The first term; declined if none is found, which never means that the value is zero.</summary>
    public (Element Coefficient, int Power) Leading(Laurent value)
    {
        int power = LowerBound(value, SearchLimit);
        Element coefficient = value.IsFraction && !value.IsZero ? value.Fraction.Leading : Coefficient(value, power);
        DeclinedException.Unless(!IsZero(coefficient));
        IsSingular |= power != 0 && value.IsOpen;
        return (coefficient, power);
    }

    /// <summary>A power below which every coefficient is zero.</summary>
    public int LowerBound(Laurent value, int search = 8)
    {
        int floor = value.Floor,
            power = floor;
        if (!value.IsFraction)
        {
            SeriesNode node = Store(value, floor);
            while (power < Math.Max(floor, 0) + search && node.At(power - floor, work) is { } coefficient && IsZero(coefficient))
            {
                power++;
            }
        }

        return power;
    }

    public Laurent Multiply(Laurent a, Laurent b)
    {
        work.Spend(a.Factors.Concat(b.Factors).Sum(f => f.Cost));
        if (a.HasNoNode || b.HasNoNode)
        {
            (Laurent plain, Laurent other) = a.IsFraction || !b.HasNoNode ? (a, b) : (b, a);
            return plain.Multiples.Aggregate(other.Times(plain.Fraction), (sum, m) => sum + other.Times(m.Factor).Times(m.Scale));
        }

        // In a fixed point, the leading zeros of one factor are what lets the other lag behind.
        bool strip = a.IsOpen || b.IsOpen;
        (RationalFunction left, SeriesNode x) = Split(a.Primitive, strip);
        (RationalFunction right, SeriesNode y) = Split(b.Primitive, strip);
        return ((Laurent)Product(x, y)).Times(left * right).Times(a.Content * b.Content);
    }

    public SeriesNode Product(SeriesNode a, SeriesNode b)
    {
        (a, b) = a.Id <= b.Id ? (a, b) : (b, a);
        return products.TryGetValue((a, b), out SeriesNode? found)
            ? found
            : products[(a, b)] = new ProductNode(NextId(), a, b)
            {
                IsOpen = a.IsOpen || b.IsOpen,
                Caption = text => SeriesCaptions.Times(text.Of(a), text.Of(b)),
            };
    }

    /// <summary>The series without its first coefficient, moved down.</summary>
    public SeriesNode Tail(SeriesNode node) => Store((Laurent)node - node.Require(0, work), 1);

    public Laurent Divide(Laurent a, Laurent b)
    {
        (Element first, int power) = Leading(b);
        IsSingular |= power > 0 && a.IsOpen;
        if (b.Primitive.IsFraction || a.IsZero)
        {
            return a.IsZero ? a : Multiply(a, new(RationalFunction.One / b.Primitive.Fraction)).Times(1 / b.Content);
        }

        // With b = 1 + t c, the quotient q is a - t c q.
        Laurent unit = b.Times(1 / first).Raise(-power);
        SeriesNode divisor = Store(unit, 0);
        (RationalFunction factor, SeriesNode? dividend) = a.Primitive.IsFraction
            ? (a.Primitive.Fraction, null)
            : Split(a.Primitive, a.IsOpen || b.IsOpen);
        if (!quotients.TryGetValue((dividend, divisor), out SeriesNode? quotient))
        {
            LinearNode node = Declare("a quotient", a.IsOpen || b.IsOpen, dividend is null ? [Element.One] : []);
            node.Caption = text => SeriesCaptions.Over(dividend is null ? text.Of(1) : text.Of(dividend), text.Of(divisor));
            bool isPolynomial = unit.HasNoNode && unit.Factors.All(f => f.Denominator.Degree == 0 && f.Numerator.Degree <= ShortPolynomial);
            node.Summands =
            [
                .. isPolynomial
                    ? Enumerable.Range(1, unit.Factors.Max(f => f.Numerator.Degree))
                        .Select(j => Minus(node, j) with { Scale = divisor.Require(j, work) })
                    : [Minus(Product(Tail(divisor), node), 1)],
                .. dividend is null ? [] : new[] { new Summand(RationalFunction.One, dividend, 0) },
            ];
            node.Summands.RemoveAll(s => s.Scale.IsSyntacticZero);
            quotients[(dividend, divisor)] = quotient = node;
        }

        return ((Laurent)quotient).Times(factor).Times(a.Content / first).Raise(-power);

        static Summand Minus(SeriesNode node, int lag) => new(-RationalFunction.One, node, lag);
    }

    public Laurent Power(Laurent value, int exponent)
    {
        if (exponent <= 1)
        {
            return exponent < 0 ? Divide(1, Power(value, -exponent))
                : exponent == 0 ? 1
                : value;
        }

        Laurent half = Power(value, exponent / 2),
            square = Multiply(half, half);
        return exponent % 2 == 0 ? square : Multiply(square, value);
    }

    public Laurent Derivative(Laurent value)
    {
        work.Spend(value.Factors.Sum(f => f.Cost));
        Laurent sum = new(value.Fraction.Derivative);
        foreach (ScaledNode multiple in value.Multiples)
        {
            sum += Laurent.Sum([multiple with { Factor = multiple.Factor.Derivative }]);
            if (multiple.Node is { } node)
            {
                node.Derivative ??= Linear("a derivative", [], new Summand(new IntegerPolynomial(1, 1), node, -1))
                    .Captioned(text => SeriesCaptions.Call("diff", text.Of(node)));
                sum += node.Derivative.Times(multiple.Factor).Times(multiple.Scale);
            }
        }

        return sum;
    }

    /// <summary>The primitive without a constant term; declined if it has a logarithm.</summary>
    public Laurent Integral(Laurent value)
    {
        if (!value.Content.IsRational)
        {
            return Integral(value.Primitive).Times(value.Content);
        }

        int power = Math.Min(0, LowerBound(value));
        if (power == 0)
        {
            LinearNode node = Declare("an integral", value.IsOpen, Element.Zero).Captioned(text => SeriesCaptions.Call("integral", text.Of(value)));
            DefineByDerivative(node, value);
            return value.IsZero ? value : node;
        }

        DeclinedException.Unless(IsZero(Coefficient(value, -1)));
        Element[] head = [.. Enumerable.Range(power, -power).Select(k => Coefficient(value, k - 1) / k), Element.Zero];
        Laurent shifted = Linear("an integral", head, new Summand(RationalFunction.One / new IntegerPolynomial(power, 1), Store(value, power), 1))
            .Captioned(text => SeriesCaptions.Raise(SeriesCaptions.Call("integral", text.Of(value)), -power));
        return shifted.Raise(power);
    }

    /// <summary>Defines a node that has its constant term, by a derivative that is a power series.</summary>
    public void DefineByDerivative(LinearNode node, Laurent derivative)
    {
        node.Summands = [new(RationalFunction.Monomial(-1), Store(derivative, 0), 1)];
        node.Derivative = derivative;
    }

    /// <summary>The outer series at an inner one that tends to zero, and whose equation may be found from its valuation.</summary>
    public Laurent Compose(Laurent outer, Laurent inner, Func<int, InnerEquation?>? equation = null)
    {
        if (inner == Laurent.Variable)
        {
            return outer;
        }

        if (!outer.Content.IsRational)
        {
            return Compose(outer.Primitive, inner, equation).Times(outer.Content);
        }

        int valuation = LowerBound(inner),
            power = LowerBound(outer);
        DeclinedException.Unless(valuation > 0);

        // Taking the constant term apart shows the lag of y(x^2) behind y.
        Laurent constant = power == 0 ? Coefficient(outer, 0) : Element.Zero;
        power = power == 0 ? 1 : power;
        (SeriesNode rest, SeriesNode argument) = (Store(outer - constant, power), Store(inner, valuation));
        SeriesNode node = new CompositionNode(NextId(), rest, valuation, argument)
        {
            IsOpen = rest.IsOpen || argument.IsOpen,
            Caption = text => SeriesCaptions.At(text.Of(rest), text.Of(inner)),
            Equation = equation is null ? null : () => equation(valuation),
        };
        return constant + Multiply(Power(inner, power), node);
    }

    /// <summary>A value that has no content and is no rational function, as one times a node.</summary>
    private (RationalFunction Factor, SeriesNode Node) Split(Laurent value, bool strip)
    {
        if (!value.Fraction.IsZero || value.Multiples is not [(var factor, _, { } node)])
        {
            int power = LowerBound(value);
            return (RationalFunction.Monomial(power), Store(value, power));
        }

        int zeros = strip || factor.Valuation < 0 ? LowerBound(node, 8 + Math.Max(0, -factor.Valuation)) : 0;
        return (factor * RationalFunction.Monomial(zeros), Store(node, zeros));
    }

    private IEnumerable<Summand> Convolve(IntegerPolynomial polynomial, BigInteger unit, SeriesNode node, int lag) =>
        polynomial.Count > ShortPolynomial
            ? [new(RationalFunction.One, Product(Polynomial(polynomial.Raise(-polynomial.Valuation), unit), node), lag + polynomial.Valuation)]
            : Enumerable
                .Range(0, polynomial.Degree + 1)
                .Where(j => !polynomial[j].IsZero)
                .Select(j => new Summand(new Rational(polynomial[j], unit), node, lag + j));

    private LinearNode Polynomial(IntegerPolynomial polynomial, BigInteger unit) =>
        Linear("a polynomial", [.. Enumerable.Range(0, polynomial.Degree + 1).Select(j => (Element)new Rational(polynomial[j], unit))])
            .Captioned(text => text.Of(new Laurent((RationalFunction)polynomial / (RationalFunction)(Rational)unit)));

    /// <summary>The number of a new node.</summary>
    public int NextId()
    {
        work.Spend(100);
        DeclinedException.Unless(nodes < NodeLimit);
        return nodes++;
    }
}
