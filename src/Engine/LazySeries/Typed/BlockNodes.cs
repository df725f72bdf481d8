using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>A node that one of the kernels of <see cref="TypedExpansion"/> computes. Its coefficient n reads the operands up to n.</summary>
internal abstract class KernelNode(int id, string role, string method, SeriesNode[] operands, params (string Parameter, int Value)[] integers)
    : SeriesNode(id, role)
{
    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => Operands.Select(operand => (operand, 0));

    /// <summary>Whether it applies D to coefficients.</summary>
    public virtual bool Derives => false;

    protected SeriesNode[] Operands { get; } = operands;

    public override Progression Support(Func<SeriesNode, Progression> grid) => grid(Operands[0]);

    public override SeriesStep ToStep(Scheduler scheduler) => new KernelStep(method, new(Operands.Select(scheduler.Index)), integers);
}

internal sealed class BernoulliNode(int id) : KernelNode(id, "the sum of the Bernoulli numbers B(2n)*t^n", "EvenBernoulli", [])
{
    public override Progression Support(Func<SeriesNode, Progression> grid) => Progression.All;

    protected override Element? Compute(int n, Work work) => Balls.Bernoulli.Number(2 * n);
}

/// <summary>A series at <c>ratio * t^stride</c>. The ratio is the first coefficient of a second operand, or else 1.</summary>
internal sealed class DilationNode(int id, string role, SeriesNode[] operands, int stride)
    : KernelNode(id, role, operands.Length > 1 ? "Dilate" : "Stretch", operands, ("stride", stride))
{
    private readonly int stride = stride;

    public override Progression Support(Func<SeriesNode, Progression> grid) =>
        grid(Operands[0]).HasPoints ? Progression.Point(stride).Repeated(grid(Operands[0])) : default;

    protected override Element? Compute(int n, Work work) =>
        n % stride == 0
            ? Dot(1, _ => (Operands[0].At(n / stride, work), Operands.ElementAtOrDefault(1)?.Require(0, work).Pow(n / stride) ?? 1))
            : Element.Zero;
}

/// <summary>The derivation D of a basis element, applied to each coefficient.</summary>
internal sealed class DerivedNode(int id, SeriesNode series, LevelLowering lowering)
    : KernelNode(id, "D of each coefficient", "DeriveBlocks", [series])
{
    public override bool Derives => true;

    /// <summary>The series under all derivations, and their number.</summary>
    public (SeriesNode Root, int Order) Jet => Operands[0] is DerivedNode { Jet: var (root, order) } ? (root, order + 1) : (Operands[0], 1);

    public override (List<Summand> Sum, int From)? Unfold(SeriesField field, Func<SeriesNode, int> delay)
    {
        if (Jet.Root is LinearNode { Summands: null })
        {
            return ([new(RationalFunction.One, new HeldNode(field.NextId(), this), 0)], FixedPoints.Always);
        }

        // Leibniz's rule.
        IEnumerable<Summand> Derive(Summand s) => [s with { Scale = lowering.Derive(s.Scale) }, s with { Node = lowering.Derive(s.Node) }];
        return Operands[0].Unfold(field, delay) is var (sum, from) ? (Summand.Collect(sum.SelectMany(Derive)), from) : null;
    }

    protected override Element? Compute(int n, Work work) => Operands[0].At(n, work) is { } block ? lowering.Derive(block) : null;
}

/// <summary>Stands for a derivative of the unknown's newest block, which counts as known while the equation is solved for that block.</summary>
internal sealed class HeldNode(int id, DerivedNode held) : SeriesNode(id, "")
{
    public DerivedNode Held => held;

    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => [];

    public override Progression Support(Func<SeriesNode, Progression> grid) => throw new DeclinedException();

    public override SeriesStep ToStep(Scheduler scheduler) => throw new DeclinedException();

    protected override Element? Compute(int n, Work work) => null;
}

/// <summary>The y with <c>y[n] = right[n] + w1[n] D y[n] + w2[n] D² y[n] + ...</c>, over polynomials whose degree D lowers.</summary>
internal sealed class BlockSolutionNode(int id, SeriesNode right, SeriesNode[] weights, LevelLowering lowering)
    : KernelNode(id, "each block y solves y = right + weight*D(y) + weight_2*D(D(y)) + ...", "SolveBlocks", [right, .. weights])
{
    public override bool Derives => true;

    protected override Element? Compute(int n, Work work)
    {
        Element? term = Operands[0].At(n, work);
        Element? sum = term is null ? null : Element.Zero;
        while (term is { IsSyntacticZero: false })
        {
            work.Spend(20);
            sum = sum! + term;
            Element derivative = term;
            term = Dot(Operands.Length - 1, j => (Operands[j + 1].Require(n, work), derivative = lowering.Derive(derivative)));
        }

        return sum;
    }
}

/// <summary>The terms of Taylor's formula from some order on, where the first operand is the term of that order.</summary>
/// <param name="id">The node's number.</param>
/// <param name="role">What it is.</param>
/// <param name="operands">The first term, the exponents of its coefficients, and the shift.</param>
/// <param name="order">The order of the first term.</param>
/// <param name="stride">The power of t that is the reciprocal of the basis element.</param>
/// <param name="derive">The derivation of the coefficients, or null if they are constant.</param>
/// <param name="rest">Builds the terms from the next order on.</param>
internal sealed class ShiftNode(
    int id, string role, SeriesNode[] operands, int order, int stride, Func<Element, Element>? derive, Func<SeriesNode> rest
)
    : KernelNode(id, role, "TaylorShift", operands, ("order", order), ("stride", stride), ("derives", derive is null ? 0 : 1))
{
    public override bool Derives => derive is not null;

    public override Progression Support(Func<SeriesNode, Progression> grid) => grid(Operands[0]).Plus(new Progression(true, 0, stride));

    public override (List<Summand> Sum, int From)? Unfold(SeriesField field, Func<SeriesNode, int> delay) =>
        ([new(RationalFunction.One, Operands[0], 0), new(RationalFunction.One, rest(), stride)], FixedPoints.Always);

    protected override Element? Compute(int n, Work work)
    {
        Element shift = Operands[2].Require(0, work);
        return Dot((n / stride) + 1, steps =>
        {
            Element? term = Operands[0].At(n - (steps * stride), work);
            for (int k = 1; k <= steps && term is not null; k++)
            {
                Element exponent = Operands[1].Require(n - ((steps - k + 1) * stride), work);
                term = shift * ((derive?.Invoke(term) ?? Element.Zero) - (exponent * term)) / (order + k);
            }

            return (term, Element.One);
        });
    }
}
