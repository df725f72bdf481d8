using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>The operations on series in several variables, which build the nodes of a program and share equal ones.</summary>
internal sealed class MultiRing(int dimension, Work work)
{
    /// <summary>A polynomial with more terms multiplies by a product: written out, it would make a recurrence of as many lines.</summary>
    private const int ShortPolynomial = 24;

    private readonly Dictionary<object, MultiNode> nodes = [];
    private int count;

    public int Dimension => dimension;

    public Work Work => work;

    public int[] Variables { get; } = [.. Enumerable.Range(0, dimension)];

    /// <summary>As <see cref="Law.Fixed"/>: the point itself.</summary>
    public Powers AllFixed => new(Variables.Select(_ => 1));

    public static bool IsShort(MultiValue value) => value.IsPolynomial && value.Terms.Count <= ShortPolynomial;

    /// <summary>A series that is given its laws later. It depends on no variable that its arguments do not, if it has any.</summary>
    public SolutionNode Declare(string name, params MultiValue[] arguments) =>
        new(NextId(), name, arguments.Length == 0 ? Array.ConvertAll(Variables, _ => MultiNode.Unbounded) : Spread(arguments), arguments);

    public MultiNode Store(MultiValue value) =>
        value.Terms is [{ Node: { } only, Shift.IsZero: true } term] && term.Coefficient.Equals(Element.One)
            ? only
            : Share(value, () => new StoredNode(NextId(), Array.ConvertAll(Variables, value.Degree)) { Laws = { new(default, default, value) } });

    public MultiValue Multiply(MultiValue a, MultiValue b)
    {
        (a, b) = IsShort(a) ? (a, b) : (b, a);
        if (IsShort(a) && a.Terms.Count * b.Terms.Count <= Math.Max(b.Terms.Count, ShortPolynomial * ShortPolynomial))
        {
            work.Spend(20 * a.Terms.Count * b.Terms.Count);
            return MultiValue.Sum(a.Terms.SelectMany(term => b.Times(term.Coefficient, term.Shift).Terms));
        }

        (MultiTerm x, MultiTerm y) = (Split(a), Split(b));
        (MultiNode left, MultiNode right) = x.Node!.Id <= y.Node!.Id ? (x.Node, y.Node) : (y.Node, x.Node);
        MultiValue product = Share((left, right), () => new MultiProductNode(NextId(), left, right));
        return product.Times(x.Coefficient * y.Coefficient, x.Shift + y.Shift);
    }

    public MultiValue Power(MultiValue value, int exponent)
    {
        if (exponent <= 1)
        {
            return exponent == 0 ? Element.One : value;
        }

        MultiValue half = Power(value, exponent / 2),
            square = Multiply(half, half);
        return exponent % 2 == 0 ? square : Multiply(square, value);
    }

    /// <summary>
    /// The quotient by a unit, if the lowest index is zero. Otherwise that index is a variable in which the divisor has a simple
    /// zero, or the leading monomial of a short homogeneous polynomial, and the quotient must be known to be a power series.
    /// </summary>
    public MultiValue Divide(MultiValue dividend, MultiValue divisor, Powers lowest)
    {
        Element first = divisor.At(lowest, work);
        if (dividend.IsZero || (divisor.Terms is [{ Node: null }] && lowest.Divides(dividend.CommonShift)))
        {
            return dividend.Times(1 / first, default(Powers) - lowest);
        }

        // With the divisor m + r for its lowest monomial m, the quotient q is (dividend - r q)/m.
        Element scale = dividend.Terms[0].Coefficient;
        Powers shift = lowest.IsZero ? dividend.CommonShift : default;
        (dividend, divisor) = (dividend.Times(1 / scale, default(Powers) - shift), divisor.Times(1 / first));
        MultiValue quotient = Share((dividend, divisor), () =>
        {
            MultiNode? stored = IsShort(divisor) ? null : Store(divisor);
            var node = new QuotientNode(NextId(), Spread([dividend, divisor]), dividend, divisor);
            MultiValue feedback = stored is null
                ? Multiply(MultiValue.Sum(divisor.Terms.Where(term => !term.Shift.IsZero && term.Shift != lowest)), node)
                : new MultiProductNode(NextId(), stored, node, lowest);
            node.Laws.Add(new(default, default, (dividend - feedback).Times(1, default(Powers) - lowest)));
            return node;
        });
        return quotient.Times(scale / first, shift);
    }

    public MultiValue Derivative(MultiValue value, int variable)
    {
        work.Spend(20 * value.Terms.Count);
        IEnumerable<MultiTerm> ofMonomials = value
            .Terms.Select(term => new MultiTerm(term.Coefficient * term.Shift[variable], term.Shift - Powers.Unit(variable), term.Node));
        IEnumerable<MultiTerm> ofNodes = value
            .Terms.Where(term => term.Node?.Degrees[variable] > 0)
            .Select(term => term with { Node = Share((term.Node, variable), () => new PartialNode(NextId(), term.Node!, variable)) });
        return MultiValue.Sum(ofMonomials.Concat(ofNodes));
    }

    public MultiValue Derivative(MultiValue value, Powers order) =>
        order.Support.SelectMany(k => Enumerable.Repeat(k, order[k])).Aggregate(value, Derivative);

    /// <summary>The primitive in one variable that vanishes with it.</summary>
    public MultiValue Integral(MultiValue value, int variable)
    {
        Powers unit = Powers.Unit(variable);
        if (value.IsPolynomial)
        {
            return MultiValue.Sum(value.Terms.Select(term => new MultiTerm(term.Coefficient / (term.Shift[variable] + 1), term.Shift + unit, null)));
        }

        Element scale = value.Terms[0].Coefficient;
        SolutionNode node = Declare("integral", value, MultiValue.Monomial(unit));
        node.Laws.AddRange([new(default, unit, Element.Zero), new(unit, default, value.Times(1 / scale))]);
        return ((MultiValue)node).Times(scale);
    }

    public MultiValue Compose(Formula function, Func<int, Element> outer, MultiValue inner)
    {
        MultiNode argument = Store(inner);
        return new MultiCompositionNode(NextId(), function, outer, argument);
    }

    private int[] Spread(MultiValue[] inputs) =>
        Array.ConvertAll(Variables, k => inputs.All(input => input.Degree(k) == 0) ? 0 : MultiNode.Unbounded);

    /// <summary>A value that is not zero, as one term.</summary>
    private MultiTerm Split(MultiValue value)
    {
        (Element scale, Powers shift) = (value.Terms[0].Coefficient, value.CommonShift);
        return new(scale, shift, Store(value.Times(1 / scale, default(Powers) - shift)));
    }

    private MultiNode Share(object key, Func<MultiNode> create) => nodes.TryGetValue(key, out MultiNode? found) ? found : nodes[key] = create();

    /// <summary>A kernel is set up after its operands, so they must have their numbers first.</summary>
    private int NextId()
    {
        work.Spend(100);
        return count++;
    }
}
