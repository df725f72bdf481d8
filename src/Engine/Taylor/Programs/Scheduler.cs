using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Turns finished nodes into the steps of a plan: merges linear nodes, proves that every cycle lags, and finds the grids.</summary>
internal sealed class Scheduler(IReadOnlyList<SeriesNode> results, Work work)
{
    /// <summary>A merge may lengthen a head up to this.</summary>
    private const int HeadLimit = 12;

    /// <summary>The same in a program with constants, where each further coefficient of a head would be another constant to compute.</summary>
    private const int IrrationalHeadLimit = 2;

    private const int StepLimit = 1000;

    private readonly List<Element> constants = [];
    private readonly List<int> sequences = [];
    private Dictionary<SeriesNode, int> indices = [];
    private Dictionary<SeriesNode, Progression> grids = [];

    /// <summary>The values of the plan's constants, once it is made.</summary>
    public IReadOnlyList<Element> Constants => constants;

    /// <summary>The sequences that the plan reads, by the numbers that their nodes were given.</summary>
    public IReadOnlyList<int> Sequences => sequences;

    public TaylorPlan Schedule(Func<Formula, string?> print)
    {
        RequireLaggingCycles(SeriesNode.Closure(results));
        Merge();
        List<SeriesNode> nodes = SeriesNode.Closure(results);
        grids = Grids(nodes);

        // A polynomial that is only substituted needs no step.
        nodes.RemoveAll(node =>
            IsPolynomial(node)
            && IsRational(node)
            && !results.Contains(node)
            && nodes.All(user => user is CompositionNode c ? c.Outer != node : user.Edges.All(e => e.Node != node))
        );
        DeclinedException.Unless(nodes.Count <= StepLimit);
        indices = nodes.Select((node, i) => (node, i)).ToDictionary(pair => pair.node, pair => pair.i);
        var captions = new SeriesCaptions(indices, print);
        SeriesStep Step(SeriesNode node) => node.ToStep(this) with { Name = node.Name ?? Noun(node.Role), Description = captions.Describe(node) };
        SeriesStep[] steps = [.. nodes.Select(Step)];
        return new(steps, new(results.Select(Index))) { Constants = new(constants.Select(constant => constant.ToString())) };
    }

    /// <summary>The number of a node's step.</summary>
    public int Index(SeriesNode node) => indices[node];

    public Progression Grid(SeriesNode node) => grids[node];

    /// <summary>A value as a fraction, times one of the plan's constants unless it is rational.</summary>
    public (Rational Content, int? Constant) Constant(Element value)
    {
        (Rational content, Element scale) = Scales.Split(value);
        return (content, scale.IsRational ? null : Place(constants, scale));
    }

    public int Sequence(int number) => Place(sequences, number);

    private static int Place<T>(List<T> list, T item)
    {
        if (!list.Contains(item))
        {
            list.Add(item);
        }

        return list.IndexOf(item);
    }

    private static bool IsPolynomial(SeriesNode node) => node is LinearNode { Summands.Count: 0 };

    private static bool IsRational(SeriesNode node) =>
        node is LinearNode linear ? linear.Head.Concat(linear.Summands!.Select(s => s.Scale)).All(c => c.IsRational) : node is not SequenceNode;

    /// <summary>The word after the article.</summary>
    private static string? Noun(string role) => role.Split(' ').ElementAtOrDefault(1);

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
        bool isRational = SeriesNode.Closure(results).All(IsRational);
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
                int limit = isRational ? HeadLimit : IrrationalHeadLimit;
                bool becomesRecurrence = isRational && alone && node == results[0];
                List<Summand> inner = node.Summands!.FindAll(s =>
                    s.Node is LinearNode child
                    && child.Summands!.All(c => c.Node != child)
                    && (uses[child] == 1 || child.Summands!.Count == 0 || (child.Summands is [{ Weight.Denominator.Degree: 0 }]))
                    && child.Head.Length + s.Lag <= Math.Max(
                        node.Head.Length,
                        becomesRecurrence && s.Lag <= limit ? IntegerPolynomial.DegreeLimit : limit
                    )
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
        Dictionary<SeriesNode, Progression> found = nodes.ToDictionary(node => node, _ => default(Progression));
        for (bool changed = true; changed;)
        {
            changed = false;
            work.Spend(10 * nodes.Count);
            foreach (SeriesNode node in nodes)
            {
                Progression grid = found[node].Join(node.Support(operand => found[operand]));
                changed |= grid != found[node];
                found[node] = grid;
            }
        }

        return found;
    }
}
