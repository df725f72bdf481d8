using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

// Derivatives and composites. The derivation δ of the level takes c b^-α to (D c - α c) b^-α, where D is δ on flatter elements.
internal sealed partial class LevelLowering
{
    private readonly Dictionary<SeriesNode, SeriesNode> derived = [];

    /// <summary>The series that were taken to have constant coefficients while an unknown in them was not yet defined.</summary>
    private readonly List<SeriesNode> takenAsConstant = [];

    /// <summary>D of a flatter element, which must be flatter again; that of a quick wave is not.</summary>
    public static Element Derive(Element block, Scale level)
    {
        Element derivative = level.Field.Derivation.Delta(block, level);
        NotTypedException.Unless(Scale.IsBelow(derivative.Level, level), NotTypedException.QuickWave);
        return derivative;
    }

    public Element Derive(Element block) => Derive(block, Level);

    public SeriesNode Derive(SeriesNode node) =>
        derived.TryGetValue(node, out SeriesNode? known)
            ? known
            : derived[node] = new DerivedNode(series.NextId(), node, this)
            {
                IsOpen = node.IsOpen,
                Name = "derived",
                Caption = text => new($"D of each coefficient of {text.Of(node).Text}", Tightness.Sum),
            };

    private static SeriesNode Named(string name, SeriesNode node)
    {
        node.Name = name;
        return node;
    }

    private static bool IsConstant(SeriesNode node) => ConstantsOf(node).All(constant => constant.Level is null);

    private bool Varies(SeriesNode node)
    {
        if (!IsConstant(node))
        {
            return true;
        }

        bool isPending = SeriesNode.Closure([node]).Exists(other => other is LinearNode { Summands: null });
        takenAsConstant.AddRange(isPending && !choices.DerivesUnknowns ? [node] : []);
        return isPending && choices.DerivesUnknowns;
    }

    private OffsetSeries Delta(OffsetSeries value)
    {
        IEnumerable<Taylor.ScaledNode> ofScales = value.Series.Multiples.Select(m => m with { Scale = Derive(m.Scale) });
        IEnumerable<Taylor.ScaledNode> ofNodes =
            value.Series.Multiples.Where(m => m.Node is not null && Varies(m.Node)).Select(m => m with { Node = Derive(m.Node!) });
        Laurent ofPowers = value.Series.Times(value.Offset.Value) + series.Derivative(value.Series).Raise(1).Times(Step.Value);
        return value with { Series = Laurent.Sum([.. ofScales, .. ofNodes]) - ofPowers };
    }

    /// <summary>The same value as one power series.</summary>
    private (Exponent Offset, SeriesNode Node) Store(OffsetSeries value, Exponent step) =>
        (value.Offset + step.Times(value.Series.Floor), series.Store(value.Series, value.Series.Floor));

    private SeriesNode Dilate(SeriesNode node, Element ratio, int stride)
    {
        if (stride == 1 && ratio.Equals(Element.One))
        {
            return node;
        }

        SeriesNode[] operands = ratio.Equals(Element.One) ? [node] : [node, Named("ratio", series.Linear(Printer.Abridge(ratio), [ratio]))];
        return new DilationNode(series.NextId(), "a series at a multiple of a power of t", operands, stride)
        {
            Name = "dilated",
            Caption = text => SeriesCaptions.At(text.Of(node), text.Of(((Laurent)ratio).Raise(stride))),
        };
    }

    /// <summary>The value at b + h, by Taylor's formula.</summary>
    private OffsetSeries Shift(OffsetSeries value, Element h)
    {
        int stride = Count(1);
        (Exponent offset, SeriesNode source) = Store(value, Step);
        bool varies = Varies(source);
        bool isSmooth = h.Level is null && Level.Depth >= 0 && !ConstantsOf(source).Any(constant => constant.HasWaves);
        NotTypedException.Unless(!varies || isSmooth, NotTypedException.NewGenerators);
        SeriesNode step = Named("shift", series.Linear(Printer.Abridge(h), [h]));
        return new OffsetSeries(offset, From(source, 0));

        SeriesNode From(SeriesNode first, int order)
        {
            // Coefficient n of the term of this order has the exponent offset + order + n*Step.
            Summand[] Exponents(SeriesNode node, Element factor) =>
            [
                .. Summand.Collect([
                    new(RationalFunction.One, node, 0) { Scale = factor * (offset.Value + order) },
                    new(RationalFunction.Variable, node, 0) { Scale = factor * Step.Value },
                ]),
            ];
            SeriesNode Rest()
            {
                Element factor = h / (order + 1);
                string next = FormattableString.Invariant($"the term of order {order + 1} in Taylor's formula");
                Summand[] ofBlocks = varies ? [.. Summand.Collect([new(RationalFunction.One, Derive(first), 0) { Scale = factor }])] : [];
                return From(series.Linear(next, [], [.. ofBlocks, .. Exponents(first, -factor)]), order + 1);
            }

            var rest = new Lazy<SeriesNode>(Rest);
            SeriesNode exponents = series.Linear("the exponents of a term of Taylor's formula", [], Exponents(Ones(), 1))
                .Captioned(text => new($"the exponent of {Printer.Abridge(Level.Term(1, 1))} in each term of {text.Of(first).Text}", Tightness.Sum));
            string role = FormattableString.Invariant($"Taylor's formula at {Printer.Abridge(Level + h)}, from order {order} on");
            return new ShiftNode(series.NextId(), role, [first, exponents, step], order, stride, varies ? Derive : null, () => rest.Value)
            {
                IsOpen = first.IsOpen,
                Name = "shifted",
                Caption = text => new($"{role}, of which {text.Of(first).Text} is the first term", Tightness.Sum),
            };
        }
    }

    private SeriesNode Ones() => Named("ones", series.Store(new Laurent(RationalFunction.One / new IntegerPolynomial(1, -1)), 0));

    private OffsetSeries Composite(CompositeAtom atom)
    {
        Element source = atom.Source.Pow(atom.Exponent);
        Image image = atom.Image;
        PowerProduct units = image.Product.Where(factor => factor.Level == Level && factor != Level);
        if (Scale.Steepest(image.Product) != Level)
        {
            return ByTaylor(atom, source, units);
        }

        // An image M + h, with a monomial M and a flatter h, is a shift and then a monomial: a quadratic cost, where a composition is cubic.
        Exponent stretch = image.Product[Level];
        var flat = new Image(image.Coefficient, image.Product.Where(factor => factor.Level != Level)) { Turn = image.Turn };
        Element h = image.Pow(1, Field) - Level.Term(-stretch, flat.Pow(1, Field));
        bool isShift = h.Level != Level;
        if (isShift && source.Level == Level && stretch == 1 && flat.Pow(1, Field).Equals(Element.One))
        {
            return h.IsSyntacticZero ? Of(source) : Shift(Of(source), h);
        }

        (OffsetSeries outer, Exponent step) = Lower(series, source, [.. outerUnknowns, .. unknowns], inner =>
        {
            OffsetSeries value = inner.Of(source);
            NotTypedException.Unless(IsConstant(inner.Store(value, inner.Step).Node), "it substitutes into blocks that are not constant");
            return isShift && !h.IsSyntacticZero ? inner.Shift(value, h) : value;
        });
        (Exponent offset, SeriesNode node) = Store(outer, step);
        int stride = Count(stretch.Times(step));
        Element ratio = flat.Pow(-step, Field);
        Laurent composed = isShift
            ? Dilate(node, ratio, stride)
            : series.Compose(Dilate(node, ratio, 1), Of(units.Pow(-step)).Series.Raise(stride));
        composed = isShift || offset.IsZero ? composed : series.Multiply(composed, Of(units.Pow(-offset)).Series);
        return new OffsetSeries(stretch.Times(offset), composed.Times(flat.Pow(-offset, Field)));
    }

    /// <summary>The image is a flatter one times exp(λ): the sum of the derivatives there, times λ^n/n!.</summary>
    private OffsetSeries ByTaylor(CompositeAtom atom, Element source, PowerProduct units)
    {
        Substitution truncation = atom.Substitution.Below(Level);
        Element inner = truncation.Of(source.Level!).Pow(1, Field);
        LinearNode derivatives = series.Declare("the derivatives of a flatter function, each over n!", false, truncation.Apply(source));
        derivatives.Name = "taylor";
        derivatives.Summands = Summand.Collect([new(RationalFunction.Monomial(-1), Derive(derivatives), 1) { Scale = inner / Derive(inner) }]);
        Element lambda = ElementSum.Of(units.Factors.Select(unit => unit.Exponent.Value * ((ElementaryAtom)unit.Atom).Logarithm));
        return new OffsetSeries(default, series.Compose(derivatives, Small(lambda)));
    }
}
