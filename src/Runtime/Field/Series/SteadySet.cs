namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Exponents that tend to infinity but need not lie on a grid (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries",
/// section 2.6), found in ascending order as they are read. A set may be defined by itself, if each point comes from smaller ones.
/// </summary>
internal sealed class SteadySet
{
    private readonly List<Exponent> points = [];
    private readonly Func<Exponent> next;

    /// <param name="work">Counts the search.</param>
    /// <param name="next">Finds the next point, and changes nothing if it fails.</param>
    private SteadySet(Work work, Func<SteadySet, Func<Exponent>> next)
    {
        Work = work;
        this.next = next(this);
    }

    public Work Work { get; }

    public Exponent this[int index]
    {
        get
        {
            while (points.Count <= index)
            {
                Work.Spend(8);
                points.Add(next());
            }

            return points[index];
        }
    }

    /// <summary>The set whose points a function gives by their index.</summary>
    public static SteadySet Of(Work work, Func<int, Exponent> point) => new(work, self => () => point(self.points.Count));

    /// <summary>The sums of a point of each grid of some pair. One grid must be infinite.</summary>
    public static SteadySet Sums(Work work, params (Grid First, Grid Second)[] pairs) => new(work, self => self.Merge(pairs));

    /// <summary>The least set that starts at a point and holds the sums of the pairs that it gives. All sums must lie above that point.</summary>
    public static SteadySet FixedPoint(Work work, Exponent first, Func<Grid, (Grid First, Grid Second)[]> pairs)
    {
        Func<Exponent>? rest = null;
        return new(work, self => () => self.points.Count == 0 ? first : (rest ??= self.Merge(pairs(Grid.Of(self))))());
    }

    /// <summary>Each point of a first grid has a cursor in the second, from the time that the point before it has been used.</summary>
    private Func<Exponent> Merge((Grid First, Grid Second)[] pairs)
    {
        List<int>[] cursors = [.. pairs.Select(_ => new List<int> { 0 })];
        return () =>
        {
            Exponent? least = null;
            foreach (((Grid first, Grid second), List<int> row) in pairs.Zip(cursors, (pair, row) => (pair, row)))
            {
                for (int i = 0; i < row.Count && first.TryGetPoint(i, out Exponent start); i++)
                {
                    Work.Spend(4);
                    for (; second.TryGetPoint(row[i], out Exponent step); row[i]++)
                    {
                        if (points.Count == 0 || Exponent.Compare(start + step, points[^1]) > 0)
                        {
                            least = least is { } known ? Exponent.Min(known, start + step) : start + step;
                            break;
                        }

                        row.AddRange(i == row.Count - 1 ? [0] : []);
                    }
                }
            }

            return least!.Value;
        };
    }
}
