using TransseriesDsl.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>
/// Looks for a coefficient that is not zero, by running a program over Q modulo a prime on the runtime's kernels. That reaches far
/// higher degrees than exact arithmetic, and a residue that is not zero is a proof. Finding none proves nothing.
/// </summary>
internal sealed class ResidueSearch
{
    /// <summary>The Mersenne prime 2^61 - 1, which no index reaches.</summary>
    private const long Prime = (1L << 61) - 1;

    /// <summary>The products of residues that take the time of one step.</summary>
    private const int ProductsPerStep = 20;

    private readonly WideResidues ring = new(Prime, Kernel.Best);
    private readonly Dictionary<MultiNode, MultiCoefficients<ulong>> tables = [];
    private readonly Work work;

    private ResidueSearch(Work work) => this.work = work;

    /// <summary>Whether a value has few enough variables, and only nodes with rational recurrences.</summary>
    public static bool Applies(MultiValue value, int dimension) =>
        dimension <= MultiCoefficients<ulong>.VariableLimit
        && HasResidues(value)
        && MultiNode.Closure(value.Nodes).All(node =>
            node is RuleNode rule
                ? rule is not SolutionNode { IsPending: true } && rule.Laws.All(law => HasResidues(law.Value))
                : node is not MultiCompositionNode
        );

    /// <summary>The test whether a coefficient's residue is not zero.</summary>
    public static Func<Powers, bool> For(MultiValue value, Work work)
    {
        var search = new ResidueSearch(work);
        List<MultiNode> nodes = MultiNode.Closure(value.Nodes);
        nodes.ForEach(node => search.tables[node] = search.Start(node));
        Func<Powers, ulong> read = search.Reader(value);
        MultiProductNode[] products = [.. nodes.OfType<MultiProductNode>()];
        return index =>
        {
            work.Spend(products.Sum(product => Pairs(product, index)) / ProductsPerStep);
            return read(index) != 0;
        };
    }

    private static bool HasResidues(MultiValue value) =>
        value.Terms.All(term => term.Coefficient.IsRational && term.Coefficient.Rational.Denominator % Prime != 0);

    private static long Pairs(MultiProductNode product, Powers index) =>
        index.Support.Aggregate(1L, (count, k) => count * (1 + Math.Min(index[k], Math.Min(product.Left.Degrees[k], product.Right.Degrees[k]))));

    private MultiCoefficients<ulong> Start(MultiNode node)
    {
        int?[] degrees = [.. node.Degrees.Select(degree => (int?)degree)];
        switch (node)
        {
            case MultiProductNode { Lowest: { } lowest } product:
                return tables[product.Left].RestTimes(ring, tables[product.Right], lowest[0], lowest[1], lowest[2], lowest[3]);
            case MultiProductNode product:
                return tables[product.Left].Times(ring, tables[product.Right]);
            case PartialNode derivative:
                return Table(n => ring.Times(Read(derivative.Operand, n + Powers.Unit(derivative.Variable)), n[derivative.Variable] + 1));
            default:
                List<Law> laws = ((RuleNode)node).Laws;
                List<Func<Powers, ulong>> values = laws.ConvertAll(law => Reader(law.Value));
                return Table(n =>
                {
                    int first = laws.FindIndex(law => law.Covers(n));
                    Powers order = laws[first].Order;
                    IEnumerable<int> divisors = order.Support.SelectMany(k => Enumerable.Range(n[k] - order[k] + 1, order[k]));
                    return divisors.Aggregate(values[first](n - order), (quotient, divisor) => ring.Over(quotient, divisor));
                });
        }

        MultiCoefficients<ulong> Table(Func<Powers, ulong> rule) => new((i, j, k, l) => rule(new([i, j, k, l])), degrees);
    }

    private Func<Powers, ulong> Reader(MultiValue value)
    {
        (ulong Factor, MultiTerm Term)[] terms = [.. value.Terms.Select(term => (ring.From(term.Coefficient.Rational), term))];
        return index =>
        {
            work.Spend(2 + (2 * terms.Length));
            return terms.Aggregate(0UL, (sum, next) => ring.Add(sum, ring.Multiply(next.Factor, Read(next.Term.Node, index - next.Term.Shift))));
        };
    }

    private ulong Read(MultiNode? node, Powers n) => node is null ? (n.IsZero ? 1UL : 0) : tables[node][n[0], n[1], n[2], n[3]];
}
