using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Taylor;

// The nodes that a kernel of the runtime computes.
internal sealed class ProductNode(int id, SeriesNode left, SeriesNode right) : SeriesNode(id, "a product")
{
    public SeriesNode Left { get; } = left;

    public SeriesNode Right { get; } = right;

    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => [(Left, 0), (Right, 0)];

    public override Progression Support(Func<SeriesNode, Progression> grid) => grid(Left).Plus(grid(Right));

    public override SeriesStep ToStep(Scheduler scheduler)
    {
        (Progression a, Progression b) = (scheduler.Grid(Left), scheduler.Grid(Right));
        int stride = Math.Max(1, Progression.Gcd(a.Stride, b.Stride));
        return new ProductStep(scheduler.Index(Left), scheduler.Index(Right), stride, a.Residue(stride), b.Residue(stride));
    }

    public override (List<Summand> Sum, int From)? Unfold(SeriesField field, Func<SeriesNode, int> delay)
    {
        static Summand Times(Element constant, SeriesNode node) => new(RationalFunction.One, node, 0) { Scale = constant };
        (SeriesNode a, SeriesNode b) = delay(Left) <= delay(Right) ? (Left, Right) : (Right, Left);
        if (b.At(0, field.Work) is not { } b0)
        {
            return null;
        }

        if (delay(a) < delay(b))
        {
            return ([Times(b0, a), new(RationalFunction.One, field.Product(a, field.Tail(b)), 1)], FixedPoints.Always);
        }

        return a.At(0, field.Work) is { } a0
            ? ([Times(b0, a), Times(a0, b), new(RationalFunction.One, field.Product(field.Tail(a), field.Tail(b)), 2)], 1)
            : null;
    }

    protected override Element? Compute(int n, Work work) => Dot(n + 1, i => (Left.At(i, work), Right.At(n - i, work)));
}

/// <summary>The outer series at <c>t^Valuation * Inner</c>.</summary>
internal sealed class CompositionNode(int id, SeriesNode outer, int valuation, SeriesNode inner) : SeriesNode(id, "a composition")
{
    private readonly List<SeriesNode> powers = [inner];

    public SeriesNode Outer { get; } = outer;

    public int Valuation { get; } = valuation;

    public SeriesNode Inner { get; } = inner;

    /// <summary>Looks for an algebraic equation of the argument.</summary>
    public Func<InnerEquation?>? Equation { get; init; }

    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => [(Outer, 0), (Inner, Valuation)];

    public override Progression Support(Func<SeriesNode, Progression> grid)
    {
        Progression argument = grid(Inner).Plus(Progression.Point(Valuation));
        return grid(Outer).HasPoints ? argument.Repeated(grid(Outer)) : default;
    }

    public override SeriesStep ToStep(Scheduler scheduler) =>
        Inner is LinearNode { Summands.Count: 0 } polynomial && polynomial.Head.All(c => c.IsRational)
            ? new CompositionStep(scheduler.Index(Outer), Valuation, null, new(polynomial.Head.Select(c => c.Rational).DefaultIfEmpty()))
            : new CompositionStep(scheduler.Index(Outer), Valuation, scheduler.Index(Inner), default) { Equation = Equation?.Invoke() };

    protected override Element? Compute(int n, Work work)
    {
        while (powers.Count < n / Valuation)
        {
            powers.Add(new ProductNode(Id, powers[^1], Inner));
        }

        return n == 0 ? Outer.At(0, work) : Dot(n / Valuation, i => (Outer.At(i + 1, work), powers[i].At(n - ((i + 1) * Valuation), work)));
    }
}

/// <summary>A series in <c>t^stride</c>, as a series in that power. It is declined unless the other coefficients are zero by their grid.</summary>
internal sealed class SectionNode(int id, SeriesNode operand, int stride) : SeriesNode(id, "a section")
{
    /// <summary>It reads ahead without bound, which is harmless since it is never on a cycle.</summary>
    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => [(operand, 0)];

    public override Progression Support(Func<SeriesNode, Progression> grid) => Progression.All;

    public override SeriesStep ToStep(Scheduler scheduler)
    {
        DeclinedException.Unless(scheduler.Grid(operand).Offset % stride == 0 && scheduler.Grid(operand).Stride % stride == 0);
        return new SectionStep(scheduler.Index(operand), stride);
    }

    protected override Element? Compute(int n, Work work) => operand.At(n * stride, work);
}

/// <summary>A series whose coefficients come from outside the program.</summary>
/// <param name="id">The node's number.</param>
/// <param name="sequence">Its place among the sequences that the program is given.</param>
/// <param name="coefficient">Gives an exact coefficient.</param>
internal sealed class SequenceNode(int id, int sequence, Func<int, Element> coefficient) : SeriesNode(id, "a Taylor series")
{
    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => [];

    public override Progression Support(Func<SeriesNode, Progression> grid) => Progression.All;

    public override SeriesStep ToStep(Scheduler scheduler) => new SequenceStep(scheduler.Sequence(sequence));

    protected override Element? Compute(int n, Work work) => coefficient(n);
}
