using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>
/// An element of Q((t)): a rational function plus multiples of nodes by rational functions.
/// Sums and such multiples therefore cost no node, and equal parts cancel exactly.
/// </summary>
internal sealed record Laurent(RationalFunction Fraction, EquatableArray<(RationalFunction Factor, SeriesNode Node)> Multiples = default)
{
    public static Laurent Variable { get; } = new(RationalFunction.Variable);

    public bool IsFraction => Multiples.Count == 0;

    public bool IsZero => IsFraction && Fraction.IsZero;

    public bool IsOpen => Multiples.Any(m => m.Node.IsOpen);

    public Rational? Constant => IsFraction && Fraction.IsConstant ? Fraction.At(0) : null;

    /// <summary>The rational functions that are not zero.</summary>
    public IEnumerable<RationalFunction> Factors => Multiples.Select(m => m.Factor).Append(Fraction).Where(f => !f.IsZero);

    /// <summary>A lower bound on the valuation that needs no coefficient.</summary>
    public int Floor => Factors.Select(f => f.Valuation).DefaultIfEmpty().Min();

    public static implicit operator Laurent(Rational value) => new((RationalFunction)value);

    public static implicit operator Laurent(int value) => (Rational)value;

    public static implicit operator Laurent(SeriesNode node) => new(RationalFunction.Zero, new[] { (RationalFunction.One, node) });

    public static Laurent operator +(Laurent a, Laurent b) =>
        new(
            a.Fraction + b.Fraction,
            new(
                a.Multiples.Concat(b.Multiples)
                    .GroupBy(m => m.Node)
                    .OrderBy(group => group.Key.Id)
                    .Select(group => (Factor: group.Aggregate(RationalFunction.Zero, (sum, m) => sum + m.Factor), group.Key))
                    .Where(m => !m.Factor.IsZero)
            )
        );

    public static Laurent operator -(Laurent a) => a.Times(-Rational.One);

    public static Laurent operator -(Laurent a, Laurent b) => a + -b;

    public Laurent Times(RationalFunction factor) =>
        factor.IsZero ? 0 : new Laurent(Fraction * factor, new(Multiples.Select(m => (m.Factor * factor, m.Node))));

    /// <summary>The product with a power of t.</summary>
    public Laurent Raise(int power) => power == 0 ? this : Times(RationalFunction.Monomial(power));
}
