using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>The exponents that a series may have: any of its starts plus any sum of its positive steps; or else those of a steady set.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Grid
{
    /// <summary>Commensurable steps give way to their common divisor if that is at most so much finer.</summary>
    private const int LargestRefinement = 24;

    private readonly List<Exponent> points = [];
    private readonly Exponent[] steps;
    private readonly int[] cursors;
    private readonly bool isParametric;
    private readonly SteadySet? steady;
    private int nextStart;
    private int nextDense;

    private Grid(Exponent[] starts, Exponent[] steps)
    {
        Starts = starts;
        this.steps = steps;
        cursors = new int[steps.Length];
        isParametric = starts.Concat(steps).Any(exponent => !exponent.IsRational && exponent.Value.IsParametric);
    }

    private Grid(SteadySet steady)
        : this([steady[0]], []) => this.steady = steady;

    internal static Grid Empty { get; } = new([], []);

    /// <summary>The starts, ascending.</summary>
    internal Exponent[] Starts { get; }

    /// <exception cref="TransseriesException">No finite set generates the points.</exception>
    internal Exponent[] Steps =>
        steady is null ? steps : throw new TransseriesException(Failure.Undecided, "this step needs a grid, but the series is only steady");

    /// <summary>Whether it is a steady set, which has no steps and of whose starts only the first is known.</summary>
    internal bool IsSteady => steady is not null;

    /// <summary>If not null, only its points and the isolated ones occur, and the starts and steps describe a superset.</summary>
    internal Grid? Dense { get; private set; }

    /// <summary>Points that take no steps, ascending.</summary>
    internal Exponent[] Isolated { get; private set; } = [];

    internal bool IsEmpty => Starts.Length == 0;

    internal bool IsFinite => !IsSteady && Steps.Length == 0;

    internal Exponent Min => Starts[0];

    /// <summary>The grid with further steps.</summary>
    public Grid By(params Exponent[] steps) => IsSteady ? Plus(At(default).By(steps)) : Of(Starts, Steps.Concat(steps));

    /// <summary>
    /// The grid with further points that take no steps. With parameters, that spares comparisons which the assumptions may leave open.
    /// </summary>
    public Grid With(params Exponent[] isolated)
    {
        if (IsSteady)
        {
            return Union(this, Of(isolated, []));
        }

        Grid all = Of(Starts.Concat(isolated), Steps);
        if (all.isParametric && !IsFinite && isolated.Length > 0)
        {
            (all.Dense, all.Isolated) = (Dense ?? this, Isolated.Union(isolated).Sorted(Exponent.Order));
        }

        return all;
    }

    internal static Grid At(Exponent point) => new([point], []);

    internal static Grid Of(SteadySet points) => new(points);

    internal static Grid Of(IEnumerable<Exponent> starts, IEnumerable<Exponent> steps)
    {
        Exponent[] generators = Thin(steps);
        var kept = new List<Exponent>();
        foreach (Exponent start in starts.Distinct().Sorted(Exponent.Order))
        {
            if (generators.Length == 0 || !kept.Exists(earlier => Array.Exists(generators, step => IsMultiple(start - earlier, step))))
            {
                kept.Add(start);
            }
        }

        // Every user of a grid relies on its least point, so that one must hold for all parameters.
        for (int i = 1; i < kept.Count; i++)
        {
            _ = Exponent.Compare(kept[0], kept[i]);
        }

        return kept.Count == 0 ? Empty : new Grid([.. kept], generators);
    }

    internal static Grid Union(params Grid[] grids)
    {
        if (Array.Find(grids, grid => grid.IsSteady) is { } infinite)
        {
            return Of(SteadySet.Sums(infinite.steady!.Work, [.. grids.Select(grid => (At(default), grid))]));
        }

        Grid[] dense = [.. grids.Where(grid => !grid.IsFinite).Select(grid => grid.Dense ?? grid)];
        return Of(dense.SelectMany(grid => grid.Starts), dense.SelectMany(grid => grid.Steps))
            .With([.. grids.SelectMany(grid => grid.IsFinite ? grid.Starts : grid.Isolated)]);
    }

    /// <summary>The sums of a point of each.</summary>
    internal Grid Plus(Grid other)
    {
        if ((steady ?? other.steady) is { } infinite)
        {
            return IsEmpty || other.IsEmpty ? Empty : Of(SteadySet.Sums(infinite.Work, IsSteady ? (other, this) : (this, other)));
        }

        if ((Dense ?? other.Dense) is not null)
        {
            return Dense is null ? other.Plus(this) : Union(Dense.Plus(other), Of(Isolated, []).Plus(other));
        }

        if (Starts.Length * (long)other.Starts.Length > 4096 && !(IsFinite && other.IsFinite))
        {
            return At(Min + other.Min)
                .By([.. Steps, .. other.Steps, .. Starts.Skip(1).Select(s => s - Min), .. other.Starts.Skip(1).Select(s => s - other.Min)]);
        }

        return Of(Starts.SelectMany(a => other.Starts.Select(b => a + b)), Steps.Concat(other.Steps));
    }

    internal Grid Shift(Exponent shift) =>
        IsEmpty || shift.IsZero
            ? this
            : Transformed(point => point + shift)
                ?? Dense?.Shift(shift).With(Array.ConvertAll(Isolated, point => point + shift))
                ?? new(Array.ConvertAll(Starts, start => start + shift), Steps);

    internal Grid Stretch(Exponent factor) =>
        Transformed(point => point.Times(factor))
        ?? new(Array.ConvertAll(Starts, start => start.Times(factor)), Array.ConvertAll(Steps, step => step.Times(factor)));

    /// <summary>All sums of points of a positive grid, the empty sum included.</summary>
    internal Grid Closure() =>
        steady is not null ? Of(SteadySet.FixedPoint(steady.Work, default, sums => [(sums, this)]))
        : isParametric ? Of(Starts, Starts.Concat(Steps)).With(default(Exponent))
        : At(default).By([.. Starts, .. Steps]);

    /// <summary>The points above a bound.</summary>
    internal Grid Above(Exponent bound, Work work)
    {
        if (IsEmpty || Exponent.Compare(Min, bound) > 0)
        {
            return this;
        }

        if (steady is not null)
        {
            int skipped = 1;
            while (Exponent.Compare(steady[skipped], bound) <= 0)
            {
                skipped++;
            }

            return Of(SteadySet.Of(work, index => steady[skipped + index]));
        }

        if (Dense is not null)
        {
            return Dense.Above(bound, work).With(Array.FindAll(Isolated, point => Exponent.Compare(point, bound) > 0));
        }

        var starts = new List<Exponent>(Starts);
        for (int i = 0; !IsFinite && TryGetPoint(i, out Exponent point) && Exponent.Compare(point, bound) <= 0; i++)
        {
            work.Spend(4 * Steps.Length);
            starts.AddRange(Steps.Select(step => point + step));
        }

        return Of(starts.Where(start => Exponent.Compare(start, bound) > 0), Steps);
    }

    /// <summary>The points in ascending order, by merging the starts with each step added to the earlier points.</summary>
    internal bool TryGetPoint(int index, out Exponent point)
    {
        if (steady is not null)
        {
            point = steady[index];
            return true;
        }

        while (points.Count <= index && Dense is not null)
        {
            Dense.TryGetPoint(nextDense, out point);
            Exponent next = nextStart < Isolated.Length ? Exponent.Min(Isolated[nextStart], point) : point;
            foreach (Exponent other in Isolated.Skip(nextStart))
            {
                _ = Exponent.Compare(next, other);
            }

            nextStart += nextStart < Isolated.Length && Isolated[nextStart] == next ? 1 : 0;
            nextDense += point == next ? 1 : 0;
            points.Add(next);
        }

        while (points.Count <= index)
        {
            Exponent[] candidates = new Exponent[points.Count == 0 ? 0 : Steps.Length];
            if (candidates.Length == 0 && nextStart == Starts.Length)
            {
                point = default;
                return false;
            }

            Exponent next = nextStart < Starts.Length ? Starts[nextStart] : points[cursors[0]] + Steps[0];
            for (int i = 0; i < candidates.Length; i++)
            {
                candidates[i] = points[cursors[i]] + Steps[i];
                next = Exponent.Order(candidates[i], next) < 0 ? candidates[i] : next;
            }

            // The order at the sample point is only a proposal: the assumptions must imply it.
            foreach (Exponent other in isParametric ? candidates.Concat(Starts.Skip(nextStart)) : [])
            {
                _ = Exponent.Compare(next, other);
            }

            nextStart += nextStart < Starts.Length && Starts[nextStart] == next ? 1 : 0;
            for (int i = 0; i < candidates.Length; i++)
            {
                cursors[i] += candidates[i] == next ? 1 : 0;
            }

            points.Add(next);
        }

        point = points[index];
        return true;
    }

    /// <summary>The image of a steady set under an increasing function; null for any other grid.</summary>
    private Grid? Transformed(Func<Exponent, Exponent> function) =>
        steady is null ? null : Of(SteadySet.Of(steady.Work, index => function(steady[index])));

    private static bool IsMultiple(Exponent value, Exponent step) => value.RatioTo(step) is { IsInteger: true };

    private static Exponent[] Thin(IEnumerable<Exponent> steps)
    {
        var kept = new List<Exponent>();
        foreach (Exponent step in steps.Distinct().Sorted(Exponent.Order))
        {
            if (
                kept.Exists(earlier => IsMultiple(step, earlier))
                || kept.Exists(a => kept.Exists(b => Exponent.Order(a, step) < 0 && IsMultiple(step - a, b)))
            )
            {
                continue;
            }

            int index = kept.FindIndex(earlier => step.RatioTo(earlier) is { } ratio && ratio.Denominator <= LargestRefinement);
            if (index >= 0)
            {
                kept[index] = kept[index].Times(Exponent.From(new Rational(1, step.RatioTo(kept[index])!.Value.Denominator)));
            }
            else
            {
                kept.Add(step);
            }
        }

        return [.. kept];
    }
}
