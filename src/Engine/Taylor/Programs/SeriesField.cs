using System.Numerics;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The operations of the differential field Q((t)), which build the nodes of a program and share equal ones.</summary>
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

    /// <summary>A node to be defined later, when what it depends on has been built from it.</summary>
    public LinearNode Declare(string role, bool isOpen, params Rational[] head) => new(NextId(), role, head) { IsOpen = isOpen };

    public LinearNode Linear(string role, Rational[] head, params Summand[] summands) =>
        new(NextId(), role, head) { IsOpen = summands.Any(s => s.Node.IsOpen), Summands = [.. summands] };

    /// <summary>The node of <c>value / t^power</c>. No term of the value may lie below that power.</summary>
    public SeriesNode Store(Laurent value, int power)
    {
        if (value.Fraction.IsZero && value.Multiples.Count == 1 && value.Multiples[0].Factor == RationalFunction.Monomial(power))
        {
            return value.Multiples[0].Node;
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
        node.Summands =
        [
            .. polynomial.IsZero
                ? []
                : new[] { new Summand(RationalFunction.One, Polynomial(polynomial.Raise(-polynomial.Valuation), unit), polynomial.Valuation) },
            .. value.Multiples.SelectMany(m => Convolve(m.Factor.Cleared(common), unit, m.Node, lag)),
            .. Convolve(feedback, unit, node, 1),
        ];
        return stored[(value, power)] = node;
    }

    /// <summary>An exact coefficient; declined if an unknown leaves it open.</summary>
    public Rational Coefficient(Laurent value, int power) => Store(value, value.Floor).Require(power - value.Floor, work);

    /// <summary>The value at 0; declined unless the value is a power series.</summary>
    public Rational AtZero(Laurent value)
    {
        DeclinedException.Unless(LowerBound(value) >= 0);
        return Coefficient(value, 0);
    }

    /// <summary>The first term; declined if none is found, which never means that the value is zero.</summary>
    public (Rational Coefficient, int Power) Leading(Laurent value)
    {
        int power = LowerBound(value, SearchLimit);
        Rational coefficient = value.IsFraction && !value.IsZero ? value.Fraction.Leading : Coefficient(value, power);
        DeclinedException.Unless(!coefficient.IsZero);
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
            while (power < Math.Max(floor, 0) + search && node.At(power - floor, work) is { IsZero: true })
            {
                power++;
            }
        }

        return power;
    }

    public Laurent Multiply(Laurent a, Laurent b)
    {
        work.Spend(a.Factors.Concat(b.Factors).Sum(f => f.Cost));
        if (a.IsFraction || b.IsFraction)
        {
            return a.IsFraction ? b.Times(a.Fraction) : a.Times(b.Fraction);
        }

        // In a fixed point, the leading zeros of one factor are what lets the other lag behind.
        bool strip = a.IsOpen || b.IsOpen;
        (RationalFunction left, SeriesNode x) = Split(a, strip);
        (RationalFunction right, SeriesNode y) = Split(b, strip);
        return ((Laurent)Product(x, y)).Times(left * right);
    }

    public SeriesNode Product(SeriesNode a, SeriesNode b)
    {
        (a, b) = a.Id <= b.Id ? (a, b) : (b, a);
        return products.TryGetValue((a, b), out SeriesNode? found)
            ? found
            : products[(a, b)] = new ProductNode(NextId(), a, b) { IsOpen = a.IsOpen || b.IsOpen };
    }

    /// <summary>The series without its first coefficient, moved down.</summary>
    public SeriesNode Tail(SeriesNode node) => Store((Laurent)node - node.Require(0, work), 1);

    public Laurent Divide(Laurent a, Laurent b)
    {
        (Rational first, int power) = Leading(b);
        IsSingular |= power > 0 && a.IsOpen;
        if (b.IsFraction || a.IsZero)
        {
            return a.IsZero ? a : Multiply(a, new(RationalFunction.One / b.Fraction));
        }

        // With b = 1 + t c, the quotient q is a - t c q.
        SeriesNode divisor = Store(b.Times(first.Inverse()), power);
        (RationalFunction factor, SeriesNode? dividend) = a.IsFraction ? (a.Fraction, null) : Split(a, a.IsOpen || b.IsOpen);
        if (!quotients.TryGetValue((dividend, divisor), out SeriesNode? quotient))
        {
            LinearNode node = Declare("a quotient", a.IsOpen || b.IsOpen, dividend is null ? [1] : []);
            node.Summands =
            [
                new(-RationalFunction.One, Product(Tail(divisor), node), 1),
                .. dividend is null ? [] : new[] { new Summand(RationalFunction.One, dividend, 0) },
            ];
            quotients[(dividend, divisor)] = quotient = node;
        }

        return ((Laurent)quotient).Times(factor * first.Inverse()).Raise(-power);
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
        foreach ((RationalFunction factor, SeriesNode node) in value.Multiples)
        {
            node.Derivative ??= Linear("a derivative", [], new Summand(new IntegerPolynomial(1, 1), node, -1));
            sum += ((Laurent)node).Times(factor.Derivative) + node.Derivative.Times(factor);
        }

        return sum;
    }

    /// <summary>The primitive without a constant term; declined if it has a logarithm.</summary>
    public Laurent Integral(Laurent value)
    {
        int power = Math.Min(0, LowerBound(value));
        if (power == 0)
        {
            LinearNode node = Declare("an integral", value.IsOpen, 0);
            DefineByDerivative(node, value);
            return value.IsZero ? value : node;
        }

        DeclinedException.Unless(Coefficient(value, -1).IsZero);
        Rational[] head = [.. Enumerable.Range(power, -power).Select(k => Coefficient(value, k - 1) / k), 0];
        return (
            (Laurent)Linear("an integral", head, new Summand(RationalFunction.One / new IntegerPolynomial(power, 1), Store(value, power), 1))
        ).Raise(power);
    }

    /// <summary>Defines a node that has its constant term, by a derivative that is a power series.</summary>
    public void DefineByDerivative(LinearNode node, Laurent derivative)
    {
        node.Summands = [new(RationalFunction.Monomial(-1), Store(derivative, 0), 1)];
        node.Derivative = derivative;
    }

    /// <summary>The outer series at an inner one that tends to zero.</summary>
    public Laurent Compose(Laurent outer, Laurent inner)
    {
        if (inner == Laurent.Variable)
        {
            return outer;
        }

        int valuation = LowerBound(inner),
            power = LowerBound(outer);
        DeclinedException.Unless(valuation > 0);

        // Taking the constant term apart shows the lag of y(x^2) behind y.
        Rational constant = power == 0 ? Coefficient(outer, 0) : 0;
        power = power == 0 ? 1 : power;
        (SeriesNode rest, SeriesNode argument) = (Store(outer - constant, power), Store(inner, valuation));
        SeriesNode node = new CompositionNode(NextId(), rest, valuation, argument) { IsOpen = rest.IsOpen || argument.IsOpen };
        return constant + Multiply(Power(inner, power), node);
    }

    /// <summary>A value that is no rational function, as one times a node.</summary>
    private (RationalFunction Factor, SeriesNode Node) Split(Laurent value, bool strip)
    {
        if (!value.Fraction.IsZero || value.Multiples.Count > 1)
        {
            int power = LowerBound(value);
            return (RationalFunction.Monomial(power), Store(value, power));
        }

        (RationalFunction factor, SeriesNode node) = value.Multiples[0];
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
        Linear("a polynomial", [.. Enumerable.Range(0, polynomial.Degree + 1).Select(j => new Rational(polynomial[j], unit))]);

    private int NextId()
    {
        work.Spend(100);
        DeclinedException.Unless(nodes < NodeLimit);
        return nodes++;
    }
}
