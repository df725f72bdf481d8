using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>A constant times a monomial times a node; a missing node stands for 1.</summary>
internal sealed record MultiTerm(Element Coefficient, Powers Shift, MultiNode? Node);

/// <summary>A series in several variables, as a polynomial plus multiples of nodes by polynomials. Equal parts cancel exactly.</summary>
internal sealed record MultiValue(EquatableArray<MultiTerm> Terms)
{
    public bool IsZero => Terms.Count == 0;

    public bool IsPolynomial => Terms.All(term => term.Node is null);

    /// <summary>The value, if it is constant as written.</summary>
    public Element? Constant =>
        Terms switch
        {
            [] => Element.Zero,
            [{ Node: null, Shift.IsZero: true } only] => only.Coefficient,
            _ => null,
        };

    public IEnumerable<MultiNode> Nodes => Terms.Select(term => term.Node).OfType<MultiNode>();

    /// <summary>The largest monomial that divides it as written.</summary>
    public Powers CommonShift => Terms.Select(term => term.Shift).DefaultIfEmpty().Aggregate(Powers.Min);

    public static implicit operator MultiValue(Element value) => Sum([new(value, default, null)]);

    public static implicit operator MultiValue(MultiNode node) => Sum([new(Element.One, default, node)]);

    public static MultiValue operator +(MultiValue a, MultiValue b) => Sum(a.Terms.Concat(b.Terms));

    public static MultiValue operator -(MultiValue a, MultiValue b) => a + b.Times(-1);

    public static MultiValue Monomial(Powers powers) => Sum([new(Element.One, powers, null)]);

    public static MultiValue Sum(IEnumerable<MultiTerm> terms) =>
        new(
            new EquatableArray<MultiTerm>(
                terms
                    .GroupBy(term => (term.Node, term.Shift), term => term.Coefficient)
                    .Select(group => new MultiTerm(group.Aggregate((a, b) => a + b), group.Key.Shift, group.Key.Node))
                    .Where(term => !term.Coefficient.IsSyntacticZero)
                    .OrderBy(term => (term.Node?.Id, term.Shift.Degree, term.Shift.Length, term.Shift.GetHashCode()))
            )
        );

    public MultiValue Times(Element factor, Powers shift = default) =>
        Sum(Terms.Select(term => new MultiTerm(term.Coefficient * factor, term.Shift + shift, term.Node)));

    /// <summary>An exact Taylor coefficient.</summary>
    public Element At(Powers index, Work work)
    {
        work.Spend(8 * Terms.Count);
        return Terms.Aggregate(Element.Zero, (sum, term) =>
            sum + (term.Coefficient * (term.Node?.At(index - term.Shift, work) ?? (index == term.Shift ? 1 : 0)))
        );
    }

    /// <summary>A bound on its degree in a variable.</summary>
    public int Degree(int variable) =>
        Terms.Select(term => Math.Min(MultiNode.Unbounded, (term.Node?.Degrees[variable] ?? 0) + term.Shift[variable])).Append(0).Max();
}
