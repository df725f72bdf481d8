using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Routines;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Two neighbouring doubles between which a subexpression changes sign, or one twice at which it is zero.</summary>
/// <param name="Below">The last argument before the change.</param>
/// <param name="Above">The first argument after it.</param>
/// <param name="IsKink">Whether the formula chooses between two cases there.</param>
/// <param name="IsZero">Whether the whole formula changes sign there.</param>
internal sealed record Crossing(double Below, double Above, bool IsKink, bool IsZero);

/// <summary>
/// The arguments at which pieces are judged: a grid over all exponents, and clusters around the zeros and extrema
/// of subexpressions, where trouble can be too narrow for any grid.
/// </summary>
internal sealed class Survey
{
    private const int MostCrossings = 64;

    private readonly SortedSet<double> samples = [];
    private readonly List<Crossing> crossings = [];
    private readonly Target target;
    private readonly double centre;
    private readonly bool isDear;

    public Survey(Oracle oracle, Wide origin)
    {
        target = oracle.Target;
        isDear = oracle.Code.Routine.Has(Op.Solve);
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

        List<Gate> nodes = [.. oracle.Root.Closure().Where(node => !node.IsConstant && node.Op is not (Op.Argument or Op.Negate or Op.Unknown))];
        HashSet<Gate> kinks =
        [
            .. nodes
                .Where(node => node.Op is Op.Abs or Op.Sign or Op.IfPositive)
                .Select(node => node[0])
                .Concat(nodes.Where(node => node.Op == Op.Floor).Select(node => node[0].Then(Op.SinPi))),
        ];
        IEnumerable<Gate> sensitive = nodes
            .Where(node => node.Op is Op.Divide or (>= Op.Sqrt and <= Op.Log1p) or Op.Atan or Op.Tanh or Op.Cosh or Op.Erf or Op.Erfc)
            .Select(node => node[node.Op == Op.Divide ? 1 : 0])
            .Concat(kinks);
        if (!isDear && nodes.Count < 200)
        {
            Search([.. sensitive.Select(node => node.Derivative(node.Circuit.Variable))], _ => (false, false));
        }

        Search([.. kinks, oracle.Root, .. nodes.Where(node => node.Op is Op.Add or Op.Subtract or Op.MultiplyAdd or >= Op.Sqrt)], node =>
            (kinks.Contains(node), node == oracle.Root)
        );
    }

    /// <summary>In rising order.</summary>
    public IReadOnlyCollection<double> Samples => samples;

    public IReadOnlyList<Crossing> Crossings => crossings;

    /// <summary>The interval in which no change of sign that the grid shows was left unlocated.</summary>
    public (double Lower, double Upper) Searched { get; private set; } = (double.NegativeInfinity, double.PositiveInfinity);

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

    private void Search(List<Gate> watched, Func<Gate, (bool IsKink, bool IsZero)> kind)
    {
        watched = [.. watched.Distinct().Where(node => !node.IsConstant && node.Op != Op.Unknown)];
        if (watched.Count == 0)
        {
            return;
        }

        List<Gate> all = [.. watched.SelectMany(node => node.Closure()).Distinct().OrderBy(node => node.Id)];
        var code = new Interpreter(Gate.ToRoutine(all), all[0].Circuit);
        double[] grid = [.. samples];
        Wide[][] traces = [.. grid.Select(x => code.Trace([x], inDoubles: false))];
        List<(Gate Gate, double Lower, double Upper, int Before, int After)> changes = [];
        foreach (Gate node in watched)
        {
            int place = all.IndexOf(node);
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
        Dictionary<Gate, Interpreter> single = [];
        int count = 0;
        foreach ((Gate node, double lower, double upper, int before, int after) in changes.OrderBy(change => Math.Abs(change.Upper - centre)))
        {
            if (count++ >= (isDear ? MostCrossings / 4 : MostCrossings))
            {
                Searched = lower >= centre ? (Searched.Lower, Math.Min(Searched.Upper, lower)) : (Math.Max(Searched.Lower, upper), Searched.Upper);
                continue;
            }

            (double below, double above) = Bisect(
                single.TryGetValue(node, out Interpreter? own) ? own : single[node] = new Interpreter(node),
                lower,
                upper,
                before
            );
            (bool isKink, bool isZero) = kind(node);
            Add(new Crossing(below, above, isKink, isZero && before == -after));
        }
    }

    private static (double Below, double Above) Bisect(Interpreter code, double lower, double upper, int lowerClass)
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
            crossings[twin] = crossing with
            {
                IsKink = crossing.IsKink || crossings[twin].IsKink,
                IsZero = crossing.IsZero || crossings[twin].IsZero,
            };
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
