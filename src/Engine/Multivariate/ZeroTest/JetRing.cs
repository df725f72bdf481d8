using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>
/// Series as polynomials in generators, each with its value at the point and its partial derivatives, which are polynomials again.
/// The first generators are the variables. The others are irrational constants, the inverses of units, and those derivatives of
/// solutions that their equations leave free. No relation between them need be known. What has no such form is declined.
/// </summary>
internal sealed class JetRing
{
    /// <summary>Without end many derivatives of a solution may be free. A Gröbner basis in this many of them is out of reach anyway.</summary>
    private const int JetLimit = 64;

    private readonly Work work;
    private readonly List<Generator> generators = [];
    private readonly Dictionary<object, SparsePolynomial> known = [];
    private readonly Dictionary<MultiNode, (SparsePolynomial, SparsePolynomial)> fractions = [];
    private readonly List<(SparsePolynomial Unit, SparsePolynomial Inverse)> inverses = [];

    public JetRing(int dimension, Work work)
    {
        this.work = work;
        for (int k = 0; k < dimension; k++)
        {
            int own = k;
            generators.Add(new(Element.Zero, variable => variable == own ? Rational.One : Rational.Zero));
        }
    }

    /// <summary>Polynomials that are zero by construction. The list grows with the generators.</summary>
    public List<SparsePolynomial> Relations { get; } = [];

    /// <summary>The derivative of a solution that a generator is, if it is one.</summary>
    public (SolutionNode Solution, Powers Order)? JetOf(int generator) => generators[generator].Jet;

    /// <summary>A constant that stands for any number: one coordinate of a line through the point.</summary>
    public SparsePolynomial Slope(int variable) =>
        known.TryGetValue(variable, out SparsePolynomial? found) ? found : known[variable] = Adjoin(new(Element.One, _ => []) { IsSlope = true });

    /// <summary>The value at the point, as a polynomial in the slopes.</summary>
    public Dictionary<Powers, Element> AtPointBySlopes(SparsePolynomial value) =>
        value.GroupBy(term => new Powers(generators.Select((generator, i) => generator.IsSlope ? term.Key[i] : 0)))
            .ToDictionary(group => group.Key, group => AtPoint(SparsePolynomial.Sum(group.Select(term => (term.Key, term.Value)))));

    public Element AtPoint(SparsePolynomial value)
    {
        work.Spend(10 * value.Count);
        return value.Aggregate(Element.Zero, (sum, term) =>
            sum + term.Key.Support.Aggregate((Element)term.Value, (product, i) => product * generators[i].Value.Pow(term.Key[i]))
        );
    }

    public SparsePolynomial Derivative(SparsePolynomial value, int variable) =>
        value.Indeterminates.Aggregate(new SparsePolynomial(), (sum, i) => sum + value.Partial(i).Times(generators[i].Derivative(variable), work));

    public SparsePolynomial Derivative(SparsePolynomial value, Powers order) =>
        order.Support.SelectMany(k => Enumerable.Repeat(k, order[k])).Aggregate(value, Derivative);

    /// <summary>
    /// A polynomial times the units whose inverses it holds. It vanishes where the other does, and a Gröbner basis needs fewer
    /// indeterminates.
    /// </summary>
    public SparsePolynomial Clear(SparsePolynomial value)
    {
        // A unit holds only earlier inverses.
        foreach ((SparsePolynomial unit, SparsePolynomial inverse) in Enumerable.Reverse(inverses))
        {
            int number = inverse.Indeterminates.Single(),
                degree = value.Keys.Select(monomial => monomial[number]).DefaultIfEmpty().Max();
            if (degree > 0)
            {
                SparsePolynomial reversed = SparsePolynomial.Sum(
                    value.Select(term => (term.Key + Powers.Unit(number, degree - (2 * term.Key[number])), term.Value))
                );
                value = reversed.Substitute(number, unit, work);
            }
        }

        return value;
    }

    /// <summary>A value as one polynomial; declined if it divides by something that vanishes at the point.</summary>
    public SparsePolynomial Polynomial(MultiValue value)
    {
        (SparsePolynomial above, SparsePolynomial below) = Fraction(value);
        return below.IsOne ? above : above.Times(Inverse(below), work);
    }

    /// <summary>A value as a quotient whose divisor is not the zero series.</summary>
    public (SparsePolynomial Above, SparsePolynomial Below) Fraction(MultiValue value)
    {
        (SparsePolynomial above, SparsePolynomial below) = ([], Rational.One);
        foreach (IGrouping<MultiNode?, MultiTerm> group in value.Terms.GroupBy(term => term.Node))
        {
            SparsePolynomial factor = group.Aggregate(new SparsePolynomial(), (sum, term) => sum + Constant(term.Coefficient).Times(1, term.Shift));
            (SparsePolynomial p, SparsePolynomial q) = group.Key is null ? (Rational.One, Rational.One) : Fraction(group.Key);
            p = p.Times(factor, work);
            (above, below) = q.SameAs(below) ? (above + p, below) : (above.Times(q, work) + p.Times(below, work), below.Times(q, work));
        }

        return (above, below);
    }

    private (SparsePolynomial Above, SparsePolynomial Below) Fraction(MultiNode node)
    {
        if (fractions.TryGetValue(node, out (SparsePolynomial, SparsePolynomial) found))
        {
            return found;
        }

        return fractions[node] = node switch
        {
            StoredNode stored => Fraction(stored.Laws[0].Value),
            SolutionNode solution => (Jet(solution, default), Rational.One),
            QuotientNode quotient when Fraction(quotient.Divisor) is var (p, q) => Multiply(Fraction(quotient.Dividend), (q, p)),
            MultiProductNode product => Multiply(Fraction(product.Left), Fraction(product.Right)),
            PartialNode derivative when Fraction(derivative.Operand) is var (p, q) => (
                Derivative(p, derivative.Variable).Times(q, work) - p.Times(Derivative(q, derivative.Variable), work),
                q.Times(q, work)
            ),
            _ => throw new DeclinedException(),
        };

        (SparsePolynomial, SparsePolynomial) Multiply((SparsePolynomial P, SparsePolynomial Q) a, (SparsePolynomial P, SparsePolynomial Q) b) =>
            (a.P.Times(b.P, work), a.Q.Times(b.Q, work));
    }

    private SparsePolynomial Constant(Element value)
    {
        (Rational content, Element scale) = Scales.Split(value);
        if (!scale.IsRational && !known.ContainsKey(scale))
        {
            known[scale] = Adjoin(new(scale, _ => []));
        }

        return scale.IsRational ? content : known[scale].Times(content, default);
    }

    private SparsePolynomial Jet(SolutionNode solution, Powers order)
    {
        if (known.TryGetValue((solution, order), out SparsePolynomial? found))
        {
            return found;
        }

        DeclinedException.Unless(!solution.IsPending);
        if (order.Support.Any(k => solution.Degrees[k] == 0))
        {
            return [];
        }

        if (solution.Equations.FirstOrDefault(law => law.Covers(order)) is { } equation)
        {
            return known[(solution, order)] = Derivative(Polynomial(equation.Value), order - equation.Order);
        }

        DeclinedException.Unless(generators.Count(generator => generator.Jet is { Order.IsZero: false }) < JetLimit);
        Element value = solution.At(order, work) * order.Factorial;
        SparsePolynomial jet = known[(solution, order)] = Adjoin(
            new(value, variable => Jet(solution, order + Powers.Unit(variable))) { Jet = (solution, order) }
        );
        if (solution.Relation is { } relation)
        {
            Relations.Add(Fraction(relation).Above);
        }

        return jet;
    }

    private SparsePolynomial Inverse(SparsePolynomial unit)
    {
        if (inverses.Find(entry => entry.Unit.SameAs(unit)).Inverse is { } found)
        {
            return found;
        }

        Element value = AtPoint(unit);
        DeclinedException.Unless(!SeriesField.IsZero(value));
        Powers square = Powers.Unit(generators.Count, 2);
        SparsePolynomial inverse = Adjoin(new(1 / value, variable => Derivative(unit, variable).Times(-1, square)));
        inverses.Add((unit, inverse));
        return inverse;
    }

    private SparsePolynomial Adjoin(Generator generator)
    {
        generators.Add(generator);
        return SparsePolynomial.Indeterminate(generators.Count - 1);
    }

    private sealed class Generator(Element value, Func<int, SparsePolynomial> derivative)
    {
        private readonly Dictionary<int, SparsePolynomial> derivatives = [];

        public Element Value { get; } = value;

        public bool IsSlope { get; init; }

        public (SolutionNode Solution, Powers Order)? Jet { get; init; }

        public SparsePolynomial Derivative(int variable) =>
            derivatives.TryGetValue(variable, out SparsePolynomial? found) ? found : derivatives[variable] = derivative(variable);
    }
}
