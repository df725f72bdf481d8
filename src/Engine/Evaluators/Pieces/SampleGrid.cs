using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Two neighbouring doubles between which a subexpression changes sign, or one twice at which it is zero.</summary>
/// <param name="Below">The last argument before the change.</param>
/// <param name="Above">The first argument after it.</param>
/// <param name="IsKink">Whether the formula chooses between two cases there.</param>
internal sealed record Crossing(double Below, double Above, bool IsKink);

/// <summary>
/// The arguments at which pieces are judged: a grid over all exponents, and clusters around the zeros and extrema
/// of subexpressions, where trouble can be too narrow for any grid.
/// </summary>
internal sealed class SampleGrid
{
    private const int MostCrossings = 64;

    private readonly SortedSet<double> samples = [];
    private readonly List<Crossing> crossings = [];
    private readonly EvaluatorContext context;
    private readonly Target target;
    private readonly CompiledRoutine? singularities;
    private readonly double centre;
    private readonly bool isSolved;

    public SampleGrid(ReferenceValues references, Wide origin)
    {
        (context, target) = (references.Context, references.Target);
        isSolved = references.Code.Routine.Has(Operation.Solve);
        centre = origin.IsFinite ? origin.ToDouble() : 0;
        AddGrid(0);
        if (centre != 0)
        {
            AddGrid(centre);
        }

        for (int k = -16; k <= 16; k++)
        {
            samples.Add(k / 2.0);
        }

        Definition definition = references.Definition;
        var lowering = new WideLowering(definition, context);
        Formula[] parts = definition.Formula is { } formula && !references.Root.IsIncomplete ? [.. context.PartsOf(formula)] : [];
        Formula[] corners = [.. parts.Where(part => part.Has(Traits.Piecewise)).SelectMany(part => part.Singularities())];
        HashSet<Gate> kinks = [.. corners.Select(lowering.Of)];
        Gate[] guards = [context.Circuit.Number(1), .. parts.SelectMany(part => part.Singularities()).Select(lowering.Of)];
        singularities = isSolved || parts.Length == 0 ? null : new CompiledRoutine(context.Circuit.ToRoutine(guards), context);
        List<Gate> nodes = [.. references.Root.Closure()];

        // A narrow bump or dip lies at an extremum of some argument. The derivatives of a long formula would take most of the budget.
        if (!isSolved && nodes.Count < 200)
        {
            IEnumerable<Formula> arguments =
                parts.Where(part => part is Call or Power or Reciprocal).SelectMany(part => part.Operands).Concat(corners);
            Search([.. arguments.Select(argument => lowering.Derived(graph => graph.Derivative(graph.Normalize(argument))))], []);
        }

        IEnumerable<Gate> mayVanish =
            nodes.Where(node => node.Operation is Operation.Add or Operation.Subtract or Operation.MultiplyAdd or Operation.Call);
        Search([.. kinks, references.Root, .. mayVanish], kinks);
    }

    /// <summary>In rising order.</summary>
    public IReadOnlyCollection<double> Samples => samples;

    public IReadOnlyList<Crossing> Crossings => crossings;

    /// <summary>Whether the function may fail to be analytic within a few ulps of an argument.</summary>
    public bool MayBeSingular(double x)
    {
        Wide[]? values = singularities?.Trace([((Wide)x).AddError(Math.Abs(x) * 1e-15)]);
        return values is null || singularities!.Routine.Results.Any(result => !values[result].HasSign);
    }

    public IEnumerable<double> Between(double lower, double upper) => lower <= upper ? samples.GetViewBetween(lower, upper) : [];

    /// <summary>The samples strictly on one side of a point, nearest first.</summary>
    public List<double> From(Wide point, int side) => [.. (side > 0 ? samples : samples.Reverse()).Where(x => ((x - point) * side).IsPositive)];

    /// <summary>Adds samples at all distances from a point, four to a binade at moderate ones.</summary>
    public void AddGrid(double point)
    {
        int scale = point == 0 ? 0 : Math.Min(0, Wide.Binade(point));
        double phase = 0;
        for (
            int power = point == 0 ? -1074 : Wide.Binade(point) - 53;
            power < (point == 0 ? 1024 : Wide.Binade(point) + 1);
            power += Math.Abs(power) < 64 || point != 0 ? 1 : 17
        )
        {
            int parts = Math.Abs(power - scale) <= 11 ? 4 : 1;
            for (int part = 0; part < parts; part++)
            {
                // The golden ratio spreads the mantissas, on which rounding errors depend.
                phase = (phase + 0.6180339887498949) % 1;
                AddAround(point, Wide.Scale(1 + ((part + phase) / parts), power));
            }
        }

        AddAround(point, 0);
        AddAround(0, target.Smallest);
        AddAround(0, target.Largest);
    }

    public void AddAround(double point, double distance)
    {
        foreach (double x in new[] { point - distance, point + distance })
        {
            if (x == 0 || (Math.Abs(x) >= target.Smallest && Math.Abs(x) <= target.Largest))
            {
                samples.Add(x + 0);
            }
        }
    }

    /// <summary>The sign, 2 for a value that is not real, or null if unsure.</summary>
    private static int? ClassOf(Wide value) =>
        value.IsNotReal ? 2
        : value.HasSign ? Math.Sign(value.Hi)
        : null;

    private void Search(List<Gate> watched, HashSet<Gate> kinks)
    {
        watched = [.. watched.Distinct().Where(node => !node.IsConstant && !node.IsIncomplete)];
        if (watched.Count == 0)
        {
            return;
        }

        var code = new CompiledRoutine(context.Circuit.ToRoutine(watched), context);
        double[] grid = [.. samples];
        Wide[][] traces = [.. grid.Select(x => code.Trace([x]))];
        List<(Gate Gate, double Lower, double Upper, int Before, int After)> changes = [];
        foreach (Gate node in watched)
        {
            int place = code.Routine.Results[watched.IndexOf(node)];
            (double X, int Class)[] known =
            [
                .. grid.Select((x, i) => (x, Class: ClassOf(traces[i][place])))
                    .Where(sample => sample.Class.HasValue)
                    .Select(sample => (sample.x, sample.Class!.Value)),
            ];
            changes.AddRange(
                known.Zip(known.Skip(1), (a, b) => (node, a.X, b.X, Before: a.Class, After: b.Class)).Where(change => change.Before != change.After)
            );
        }

        // The changes nearest to the point come first, since an oscillating function has no end of them.
        Dictionary<Gate, CompiledRoutine> single = [];
        int most = isSolved ? MostCrossings / 4 : MostCrossings;
        foreach ((Gate node, double lower, double upper, int before, _) in changes.OrderBy(change => Math.Abs(change.Upper - centre)).Take(most))
        {
            (double below, double above) = Bisect(
                single.TryGetValue(node, out CompiledRoutine? own) ? own : single[node] = context.Compile(node),
                lower,
                upper,
                before
            );
            Add(new Crossing(below, above, kinks.Contains(node)));
        }
    }

    private static (double Below, double Above) Bisect(CompiledRoutine code, double lower, double upper, int lowerClass)
    {
        for (long a = Ranks.Of(lower), b = Ranks.Of(upper); ;)
        {
            long middle = a < 0 && b > 0 ? 0 : a + ((b - a) / 2);
            int? sign = middle == a ? lowerClass : ClassOf(code.Run(Ranks.At(middle)));
            if (middle == a || sign is null)
            {
                return (Ranks.At(middle), Ranks.At(sign is null ? middle : b));
            }

            (a, b) = sign == lowerClass ? (middle, b) : (a, middle);
        }
    }

    private void Add(Crossing crossing)
    {
        int twin = crossings.FindIndex(other => other.Below == crossing.Below && other.Above == crossing.Above);
        if (twin >= 0)
        {
            crossings[twin] = crossing with { IsKink = crossing.IsKink || crossings[twin].IsKink };
            return;
        }

        crossings.Add(crossing);
        AddAround(crossing.Below, 0);
        AddAround(crossing.Above, 0);
        for (int power = 4; power <= 52; power += power < 16 ? 3 : 6)
        {
            AddAround(crossing.Below, Wide.Scale(crossing.Below * 1.37, -power));
        }
    }
}
