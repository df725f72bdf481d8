using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>What the variable and the unknowns of a formula stand for.</summary>
/// <param name="variable">The variable, as a series in t.</param>
/// <param name="centre">The point that fixes the constants of integrals and where unknowns are expanded; null at infinity.</param>
/// <param name="side">The sign of t.</param>
internal sealed class SeriesScope(Laurent variable, Element? centre, int side)
{
    public Laurent Variable { get; } = variable;

    public Element? Centre { get; } = centre;

    public int Side { get; } = side;

    public Dictionary<string, Laurent> Unknowns { get; } = [];

    public Dictionary<Formula, Laurent> Values { get; } = [];

    /// <summary>Whether the formulas here are in the declaration's own variable, and so can name series in comments.</summary>
    public bool IsOutermost { get; init; }

    /// <summary>Whether t is the local variable of the centre.</summary>
    public bool IsLocal => Variable == Coordinate(Centre);

    /// <summary>The variable in terms of the local one at a point: a + t, or 1/t.</summary>
    public static Laurent Coordinate(Element? centre) => centre is null ? new(RationalFunction.Monomial(-1)) : Laurent.Variable + centre;
}
