using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The distinct solutions that a search found, and what it knows of others. Without a gap or an obstacle, it has proved that
/// there are none.
/// </summary>
internal sealed class SolutionSet(Field field)
{
    private readonly List<Element> found = [];

    public IReadOnlyList<Element> Found => found;

    /// <summary>The first part of the search that ended without a proof, as a clause.</summary>
    public string? Gap { get; private set; }

    /// <summary>At most so many solutions were missed; null if no bound is known.</summary>
    public int? Missed { get; private set; } = 0;

    /// <summary>Why a solution that is proved to exist has no expansion.</summary>
    public RefusalException? Obstacle { get; set; }

    /// <summary>Whether some solutions have a free first coefficient. One of each such family is among those found, if it could be formed.</summary>
    public bool HasFamily { get; set; }

    public void Add(Element solution)
    {
        if (!found.Exists(other => field.IsZero(other - solution)))
        {
            found.Add(solution);
        }
    }

    public SolutionSet With(IEnumerable<Element> solutions)
    {
        foreach (Element solution in solutions)
        {
            Add(solution);
        }

        return this;
    }

    /// <summary>Takes over another search, with the images of its solutions; one without an image is dropped.</summary>
    public SolutionSet With(SolutionSet other, Func<Element, Element?> image)
    {
        (Gap, Obstacle, HasFamily) = (Gap ?? other.Gap, Obstacle ?? other.Obstacle, HasFamily || other.HasFamily);
        Missed += other.Missed;
        return With(other.found.Select(image).OfType<Element>());
    }

    public SolutionSet Where(Func<Element, bool> keep) => new SolutionSet(field).With(this, solution => keep(solution) ? solution : null);

    /// <summary>Warns that the one solution found is not proved to be the only one, unless it is.</summary>
    public void WarnOfGap(Tower tower)
    {
        if (Gap is not null)
        {
            tower.Context.Warn(new Problem(ProblemId.NumericalZero, $"this solution is not proved to be the only one: {Gap}", tower.Span));
        }
    }

    public SolutionSet Leave(string gap, int? missed = null)
    {
        Gap ??= gap;
        Missed += missed;
        return this;
    }
}
