using System.Numerics;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Turns finished nodes into the steps of a plan: merges linear nodes, proves that every cycle lags, and finds the grids.</summary>
internal sealed class Scheduler(IReadOnlyList<SeriesNode> results, Work work)
{
    /// <summary>A merge may lengthen a head up to this.</summary>
    private const int HeadLimit = 12;

    private const int StepLimit = 1000;

    public TaylorPlan Schedule(Func<Formula, string> print)
    {
        RequireLaggingCycles(SeriesNode.Closure(results));
        Merge();
        List<SeriesNode> nodes = SeriesNode.Closure(results);
        Dictionary<SeriesNode, Progression> grids = Grids(nodes);

        // A polynomial that is only substituted needs no step.
        nodes.RemoveAll(node =>
            IsPolynomial(node)
            && !results.Contains(node)
            && nodes.All(user => user is CompositionNode c ? c.Outer != node : user.Edges.All(e => e.Node != node))
        );
        DeclinedException.Unless(nodes.Count <= StepLimit);
        Dictionary<SeriesNode, int> index = nodes.Select((node, i) => (node, i)).ToDictionary(pair => pair.node, pair => pair.i);
        return new(
            new(nodes.Select(node => ToStep(node, index, grids) with { Description = Describe(node, print) })),
            new(results.Select(node => index[node]))
        );
    }

    private static bool IsPolynomial(SeriesNode node) => node is LinearNode { Summands.Count: 0 };

    private static string Describe(SeriesNode node, Func<Formula, string> print)
    {
        if (node.Meaning is not ({ } formula, int power) || print(formula) is not { Length: <= 100 } text)
        {
            return node.Role;
        }

        return power == 0 ? text : FormattableString.Invariant($"{text}, {(power > 0 ? "divided" : "multiplied")} by t^{Math.Abs(power)}");
    }

    private static SeriesStep ToStep(SeriesNode node, Dictionary<SeriesNode, int> index, Dictionary<SeriesNode, Progression> grids)
    {
        switch (node)
        {
            case ProductNode product:
                (Progression left, Progression right) = (grids[product.Left], grids[product.Right]);
                int stride = Math.Max(1, Progression.Gcd(left.Stride, right.Stride));
                return new ProductStep(index[product.Left], index[product.Right], stride, left.Residue(stride), right.Residue(stride));
            case CompositionNode composition:
                return IsPolynomial(composition.Inner)
                    ? new CompositionStep(
                        index[composition.Outer],
                        composition.Valuation,
                        null,
                        ((LinearNode)composition.Inner).Head.DefaultIfEmpty().ToArray()
                    )
                    : new CompositionStep(index[composition.Outer], composition.Valuation, index[composition.Inner], default);
            default:
                var linear = (LinearNode)node;
                IntegerPolynomial divisor = IntegerPolynomial.Lcm(linear.Summands!.Select(s => s.Weight.Denominator.Primitive));
                return new LinearStep(linear.Head, new(linear.Summands!.Select(s => Part(s, s.Weight * divisor))), divisor);
        }

        LinearPart Part(Summand summand, RationalFunction weight) =>
            new(new Rational(weight.Numerator.Content, weight.Denominator[0]), weight.Numerator.Primitive, index[summand.Node], summand.Lag);
    }

    /// <summary>Bellman and Ford's search for a cycle whose lags sum to zero or less, on which a coefficient would wait for itself.</summary>
    private void RequireLaggingCycles(List<SeriesNode> nodes)
    {
        DeclinedException.Unless(nodes.All(node => node is not LinearNode { Summands: null }));
        Dictionary<SeriesNode, long> distance = nodes.ToDictionary(node => node, _ => 0L);
        for (int round = 0, changes = 1; changes > 0; round++)
        {
            DeclinedException.Unless(round <= nodes.Count);
            work.Spend(5 * nodes.Count);
            changes = 0;
            foreach (SeriesNode node in nodes)
            {
                long least = node.Edges.Select(edge => distance[edge.Node] + (edge.Lag * (nodes.Count + 1L)) - 1).Append(distance[node]).Min();
                changes += least < distance[node] ? 1 : 0;
                distance[node] = least;
            }
        }
    }

    /// <summary>Writes a linear node into the sums that use it, where that repeats no work. The user's head takes over its head.</summary>
    private void Merge()
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            List<SeriesNode> nodes = SeriesNode.Closure(results);
            work.Spend(10 * nodes.Count);
            Dictionary<SeriesNode, int> uses = nodes
                .SelectMany(node => node.Edges.Select(edge => edge.Node))
                .Concat(results)
                .GroupBy(node => node)
                .ToDictionary(g => g.Key, g => g.Count());
            var merged = new HashSet<SeriesNode>();
            foreach (LinearNode node in nodes.OfType<LinearNode>().Where(node => !merged.Contains(node)))
            {
                bool alone = node.Summands!.All(s => s.Node == node || IsPolynomial(s.Node));
                List<Summand> inner = node.Summands!.FindAll(s =>
                    s.Node is LinearNode child
                    && child.Summands!.All(c => c.Node != child)
                    && (uses[child] == 1 || child.Summands!.Count == 0 || (child.Summands is [{ Weight.Denominator.Degree: 0 }]))
                    && child.Head.Length + s.Lag
                        <= Math.Max(node.Head.Length, alone && node == results[0] && s.Lag <= HeadLimit ? IntegerPolynomial.DegreeLimit : HeadLimit)
                );
                if (inner.Count > 0)
                {
                    int length = inner.Select(s => ((LinearNode)s.Node).Head.Length + s.Lag).Append(node.Head.Length).Max();
                    node.Head = [.. Enumerable.Range(0, length).Select(n => node.Require(n, work))];
                    node.Summands = Summand.Collect(
                        node.Summands.Except(inner).Concat(inner.SelectMany(s => s.Substitute(((LinearNode)s.Node).Summands!)))
                    );
                    merged.UnionWith(inner.Select(s => s.Node));
                    changed = true;
                }
            }
        }
    }

    /// <summary>The least fixed point of the supports, each widened to an arithmetic progression.</summary>
    private Dictionary<SeriesNode, Progression> Grids(List<SeriesNode> nodes)
    {
        Dictionary<SeriesNode, Progression> grids = nodes.ToDictionary(node => node, _ => default(Progression));
        for (bool changed = true; changed;)
        {
            changed = false;
            work.Spend(10 * nodes.Count);
            foreach (SeriesNode node in nodes)
            {
                IEnumerable<Progression> parts = node switch
                {
                    LinearNode linear => linear
                        .Head.Select((c, n) => c.IsZero ? default : Progression.Point(n))
                        .Concat(linear.Summands!.Select(s => grids[s.Node].Plus(Progression.Point(s.Lag)))),
                    ProductNode product => [grids[product.Left].Plus(grids[product.Right])],
                    _ => [Progression.Point(0), grids[((CompositionNode)node).Inner].Plus(Progression.Point(((CompositionNode)node).Valuation))],
                };
                Progression grid = parts.Aggregate(grids[node], (a, b) => a.Join(b));
                changed |= grid != grids[node];
                grids[node] = grid;
            }
        }

        return grids;
    }

    /// <summary>The integers that differ from the offset by a multiple of the stride; by default, none.</summary>
    private readonly record struct Progression(bool HasPoints, int Offset, int Stride)
    {
        public static Progression Point(int index) => new(true, index, 0);

        public static int Gcd(int a, int b) => (int)BigInteger.GreatestCommonDivisor(a, b);

        public int Residue(int modulus) => ((Offset % modulus) + modulus) % modulus;

        public Progression Join(Progression other) =>
            HasPoints && other.HasPoints ? this with { Stride = Gcd(Gcd(Stride, other.Stride), Offset - other.Offset) }
            : HasPoints ? this
            : other;

        public Progression Plus(Progression other)
        {
            Progression sum = new(true, Offset + other.Offset, Gcd(Stride, other.Stride));
            return !HasPoints || !other.HasPoints ? default
                : sum.Stride == 0 ? sum
                : sum with { Offset = sum.Residue(sum.Stride) };
        }
    }
}
