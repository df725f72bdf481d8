using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>A rational function times a constant times a node; a missing node stands for 1.</summary>
internal sealed record ScaledNode(RationalFunction Factor, Element Scale, SeriesNode? Node);

/// <summary>
/// A Laurent series: a rational function over Q plus multiples of nodes.
/// Sums and such multiples therefore cost no node, and equal parts and constant factors cancel exactly.
/// </summary>
internal sealed record Laurent(RationalFunction Fraction, EquatableArray<ScaledNode> Multiples = default)
{
    public static Laurent Variable { get; } = new(RationalFunction.Variable);

    public bool IsFraction => Multiples.Count == 0;

    /// <summary>Whether it is a rational function, be it with irrational coefficients.</summary>
    public bool HasNoNode => Multiples.All(m => m.Node is null);

    public bool IsZero => IsFraction && Fraction.IsZero;

    public bool IsOpen => Multiples.Any(m => m.Node is { IsOpen: true });

    /// <summary>The value, if it is constant as written.</summary>
    public Element? Constant =>
        HasNoNode && Factors.All(f => f.IsConstant) ? Terms.Aggregate(Element.Zero, (sum, m) => sum + (m.Scale * m.Factor.At(0))) : null;

    /// <summary>The multiples, and the fraction as one of them.</summary>
    public IEnumerable<ScaledNode> Terms => Fraction.IsZero ? Multiples : Multiples.Append(new(Fraction, Element.One, null));

    /// <summary>The rational functions that are not zero.</summary>
    public IEnumerable<RationalFunction> Factors => Terms.Select(m => m.Factor);

    /// <summary>A lower bound on the valuation that needs no coefficient.</summary>
    public int Floor => Factors.Select(f => f.Valuation).DefaultIfEmpty().Min();

    /// <summary>The constant that all terms have as a factor, or 1.</summary>
    public Element Content => Fraction.IsZero && Multiples.Select(m => m.Scale).Distinct().ToArray() is [var common] ? common : Element.One;

    /// <summary>The value without its <see cref="Content"/>.</summary>
    public Laurent Primitive => Content.IsRational ? this : Sum(Multiples.Select(m => m with { Scale = Element.One }));

    public static implicit operator Laurent(Rational value) => new((RationalFunction)value);

    public static implicit operator Laurent(int value) => (Rational)value;

    public static implicit operator Laurent(Element value) => ((Laurent)1).Times(value);

    public static implicit operator Laurent(SeriesNode node) =>
        new(RationalFunction.Zero, new[] { new ScaledNode(RationalFunction.One, Element.One, node) });

    public static Laurent operator +(Laurent a, Laurent b) =>
        a.IsFraction && b.IsFraction ? new(a.Fraction + b.Fraction) : Sum(a.Terms.Concat(b.Terms));

    public static Laurent operator -(Laurent a) => a.Times((RationalFunction)(-Rational.One));

    public static Laurent operator -(Laurent a, Laurent b) => a + -b;

    public static Laurent Sum(IEnumerable<ScaledNode> terms)
    {
        ILookup<bool, ScaledNode> collected = terms
            .GroupBy(m => m.Node)
            .OrderBy(group => group.Key?.Id)
            .SelectMany(group => Scales.Collect(group.Select(m => (m.Factor, m.Scale))).Select(m => new ScaledNode(m.Weight, m.Scale, group.Key)))
            .ToLookup(m => m.Node is null && m.Scale.IsRational);
        return new(collected[true].SingleOrDefault()?.Factor ?? RationalFunction.Zero, new(collected[false]));
    }

    public Laurent Times(RationalFunction factor) =>
        factor.IsZero ? 0 : new Laurent(Fraction * factor, new(Multiples.Select(m => m with { Factor = m.Factor * factor })));

    public Laurent Times(Element factor) =>
        factor.IsRational ? Times((RationalFunction)factor.Rational) : Sum(Terms.Select(m => m with { Scale = m.Scale * factor }));

    public Laurent Times(Rational factor) => Times((RationalFunction)factor);

    /// <summary>The product with a power of t.</summary>
    public Laurent Raise(int power) => power == 0 ? this : Times(RationalFunction.Monomial(power));
}
