using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

internal static class MatchedConstants
{
    /// <summary>
    /// Names the constants of a matching, and makes sure that they have digits. One that the zero test takes as zero is given as such.
    /// </summary>
    /// <param name="tower">The field.</param>
    /// <param name="matching">What defines them.</param>
    /// <param name="owner">The name of the declaration.</param>
    /// <param name="before">The number of its constants before these.</param>
    /// <param name="count">The number of these.</param>
    /// <param name="values">The initial values, whose size tells the zero test how far to look.</param>
    public static Element[] Adjoin(Tower tower, Matching matching, string owner, int before, int count, Element[] values)
    {
        string[] names = [.. Enumerable.Range(before + 1, count).Select(number => FormattableString.Invariant($"connection({owner}, {number})"))];
        string estimate = $"the digits of {string.Join(" and ", names)} rest on an estimate of their error, which is not proved";
        if (!matching.IsCertified && tower.IsProving)
        {
            throw tower.Refuse(ProblemId.Undecided, estimate + ", so no claim may rest on them");
        }

        if (matching.Constants(Matching.TrialBits) is null)
        {
            throw tower.Refuse(
                ProblemId.Undecided,
                "the expansion approaches the solution too slowly to match its constants with the initial values"
            );
        }

        if (!matching.IsCertified)
        {
            tower.Context.Warn(new Problem(ProblemId.NumericalZero, estimate, tower.Span));
        }

        return [.. names.Select((name, j) => (Element)matching.Adjoin(name, j, values)).Select(c => tower.Field.IsZero(c) ? Element.Zero : c)];
    }
}
