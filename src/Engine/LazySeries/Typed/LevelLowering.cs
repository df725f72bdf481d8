using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>The value <c>b^-Offset * Series(t)</c>, where b is a basis element and t a fixed power of 1/b.</summary>
internal sealed record OffsetSeries(Exponent Offset, Laurent Series);

/// <summary>
/// Lowers the elements of one level to the nodes of the power series planner. Whatever is flatter than the level is a constant there.
/// The step of the exponents and the heads of the solutions are guessed, and the lowering starts again when a guess proves too coarse.
/// </summary>
internal sealed partial class LevelLowering
{
    /// <summary>A series with wider gaps is sparse, and the expander's grids serve it better than arrays.</summary>
    private const int WidestGap = 1000;

    private readonly SeriesField series;
    private readonly Choices choices;
    private readonly Dictionary<PowerProduct, OffsetSeries> powers = [];
    private readonly Dictionary<Element, OffsetSeries> elements = [];

    /// <summary>The solutions whose equations are being lowered, here or by a lowering that waits for this one.</summary>
    private readonly Atom[] outerUnknowns;

    private LevelLowering(SeriesField series, Scale level, Choices choices, Atom[] outerUnknowns)
    {
        this.series = series;
        this.choices = choices;
        this.outerUnknowns = outerUnknowns;
        Level = level;
    }

    public Scale Level { get; }

    /// <summary>t is the basis element to the power -Step.</summary>
    public Exponent Step => choices.Step;

    private Field Field => Level.Field;

    /// <summary>The series of an element at its own level, and the step of its exponents.</summary>
    public static (OffsetSeries Value, Exponent Step) Lower(SeriesField series, Element value) =>
        Lower(series, value, [], lowering => lowering.Of(value));

    /// <summary>The values that multiply in some nodes and in all that they read.</summary>
    public static IEnumerable<Element> ConstantsOf(SeriesNode node) =>
        SeriesNode.Closure([node]).OfType<LinearNode>().SelectMany(linear => linear.Head.Concat(linear.Summands?.Select(s => s.Scale) ?? []));

    /// <summary>The only term of a series, if its factor is a monomial in t.</summary>
    public static Taylor.ScaledNode? AsMonomialMultiple(Laurent value) =>
        value.Terms.ToArray() is [{ Factor: { Numerator.Count: 1, Denominator.Count: 1 } } only] ? only : null;

    private static (OffsetSeries Value, Exponent Step) Lower(
        SeriesField series, Element value, Atom[] unknowns, Func<LevelLowering, OffsetSeries> build
    )
    {
        Scale level = value.Level!;
        var choices = new Choices { Step = level.Field.Expander.Expand(value, level).Grid.Steps.DefaultIfEmpty(1).First() };
        while (true)
        {
            try
            {
                return (build(new LevelLowering(series, level, choices, unknowns)), choices.Step);
            }
            catch (RestartException restart) when (restart.Choices == choices)
            {
                series.Work.Spend(100);
            }
        }
    }

    /// <summary>The power of t that a power of 1/b is.</summary>
    private int Count(Exponent exponent)
    {
        Rational ratio = exponent.RatioTo(Step) ?? throw new NotTypedException(NotTypedException.IncommensurableExponents);
        NotTypedException.Unless(BigInteger.Abs(ratio.Numerator) <= WidestGap && ratio.Denominator <= WidestGap, "its exponents lie far apart");
        if (!ratio.IsInteger)
        {
            choices.Step = Step.Times(Exponent.From(new Rational(1, ratio.Denominator)));
            throw new RestartException(choices);
        }

        return (int)ratio.Numerator;
    }

    private OffsetSeries Add(OffsetSeries a, OffsetSeries b) =>
        a.Series.IsZero ? b : a with { Series = b.Series.IsZero ? a.Series : a.Series + b.Series.Raise(Count(b.Offset - a.Offset)) };

    private OffsetSeries Multiply(OffsetSeries a, OffsetSeries b) => new(a.Offset + b.Offset, series.Multiply(a.Series, b.Series));

    private OffsetSeries Of(Element value)
    {
        if (elements.TryGetValue(value, out OffsetSeries? result))
        {
            return result;
        }

        result = Of(value.Numerator);
        foreach ((Polynomial factor, int power) in value.Denominator.Factors.Where(factor => factor.Base.Involves(Level)))
        {
            OffsetSeries divisor = Of(factor);
            result = new(result.Offset - divisor.Offset.Times(power), series.Divide(result.Series, series.Power(divisor.Series, power)));
        }

        Element flat = Element.Create(Polynomial.One, value.Denominator.Without(Level));
        result = result with { Series = result.Series.Times(flat) };
        if (AsMonomialMultiple(result.Series) is { Node: { Meaning: null, Name: null or "quotient" } node } only)
        {
            node.Meaning = (new Known(value / Level.Term(result.Offset + Step.Times(only.Factor.Valuation), only.Scale * only.Factor.Leading)), 0);
        }

        return elements[value] = result;
    }

    /// <summary>Horner's rule in the latest atom of the level, down to polynomials in the basis element itself.</summary>
    private OffsetSeries Of(Polynomial value)
    {
        var sum = new OffsetSeries(default, 0);
        Atom top = Array.Find(value.Atoms, atom => atom.Level == Level && atom != Level) ?? Level;
        foreach ((PowerProduct power, Polynomial coefficient) in value.Collect(atom => atom == top))
        {
            if (top == Level)
            {
                sum = Add(sum, new OffsetSeries(-power[Level], Element.From(coefficient)));
                continue;
            }

            // A product of exponentials and real powers satisfies one differential equation, which saves the products.
            // Those in different parameters stay apart, since a product of their short coefficients is cheaper than a recurrence in long ones.
            bool IsCommon(Atom atom) => coefficient.Range(atom) is var (low, high) && low == high;
            PowerProduct units = !IsUnit(top) || power.IsOne
                ? PowerProduct.One
                : coefficient.Terms[0].Product.Where(atom => IsUnit(atom) && IsCommon(atom) && HaveSameParameters(atom, top));
            OffsetSeries rest = Of(coefficient.Times(units.Pow(-1), 1));
            sum = Add(sum, power.IsOne ? rest : Multiply(rest, Of(power * units)));
        }

        return sum;
    }

    /// <summary>A power of one atom, or a product of powers of units.</summary>
    private OffsetSeries Of(PowerProduct product)
    {
        if (powers.TryGetValue(product, out OffsetSeries? known))
        {
            return known;
        }

        (Atom atom, Exponent exponent) = product.Factors[0];
        if (IsUnit(atom))
        {
            return powers[product] = new OffsetSeries(default, Units(product));
        }

        NotTypedException.Unless(exponent.TryGetInteger(out int count), NotTypedException.NewGenerators);
        if (count != 1)
        {
            OffsetSeries single = Of(PowerProduct.Of(atom, 1));
            return powers[product] = new OffsetSeries(single.Offset.Times(count), series.Power(single.Series, count));
        }

        return powers[product] = atom switch
        {
            ElementaryAtom elementary => new OffsetSeries(default, Elementary(elementary)),
            GermAtom { Kind: GermKind.Stirling } => Stirling(),
            GermAtom => throw new NotTypedException("each of its coefficients brings a new constant"),
            JetAtom jet => Delta(Of(PowerProduct.Of(jet.Source, 1))),
            CompositeAtom composite => Composite(composite),
            SolutionAtom solution => Solution(solution),
            _ => throw new NotTypedException("one of its generators has no fixed recurrence"),
        };
    }

    private static bool HaveSameParameters(Atom a, Atom b)
    {
        static HashSet<Atom> Parameters(Atom atom) =>
            [.. Dependencies.Closure([Element.Handle(atom)]).Where(other => other is ConstantAtom { Kind: ConstantKind.Parameter })];
        return Parameters(a).SetEquals(Parameters(b));
    }

    private bool IsUnit(Atom atom) => atom is ElementaryAtom { IsPositive: true } && atom.Level == Level;

    private sealed class Choices
    {
        public Exponent Step { get; set; }

        /// <summary>The number of blocks of a solution that the expander gives, if more than one.</summary>
        public Dictionary<Atom, int> Heads { get; } = [];

        /// <summary>Whether the blocks of some solution have turned out not to be constant.</summary>
        public bool DerivesUnknowns { get; set; }
    }

    private sealed class RestartException(Choices choices) : Exception("A choice of the lowering has changed.")
    {
        public Choices Choices => choices;
    }
}
