namespace TransseriesDsl.Engine.Multivariate;

/// <summary>Proves that the recurrences of a system end: by a well-order in which each coefficient reads only earlier ones.</summary>
internal static class Rankings
{
    /// <summary>
    /// Whether some ranking puts each equation's derivative above those on its right side. A ranking compares the orders
    /// lexicographically, with or without the total degree first, and then the unknowns as they are listed, or the other way round.
    /// </summary>
    public static bool Exists(SolutionNode[] unknowns, MultiRing ring)
    {
        Dictionary<MultiNode, (int Unknown, Powers Order)[]> reach = [];
        (Powers Gap, int Unknowns)[] needs =
        [
            .. unknowns.SelectMany((node, i) =>
                node.Equations.SelectMany(law => law.Value.Nodes.SelectMany(Reach).Select(read => (law.Order - read.Order, i - read.Unknown)))
            ),
        ];
        int[] ties = [.. needs.Where(need => need.Gap.IsZero).Select(need => Math.Sign(need.Unknowns)).Distinct()];
        Powers[] gaps = [.. needs.Select(need => need.Gap).Where(gap => !gap.IsZero).Distinct()];
        return ties is [] or [not 0]
            && (IsLexicographic(gaps, ring) || (gaps.All(gap => gap.Degree >= 0) && IsLexicographic([.. gaps.Where(gap => gap.Degree == 0)], ring)));

        (int Unknown, Powers Order)[] Reach(MultiNode node)
        {
            if (!reach.TryGetValue(node, out (int, Powers)[]? found))
            {
                Powers step = node is PartialNode derivative ? Powers.Unit(derivative.Variable) : default;
                reach[node] = found = Array.IndexOf(unknowns, node) is var i and >= 0
                    ? [(i, default)]
                    : [.. node.Inputs.SelectMany(Reach).Select(read => (read.Unknown, read.Order + step)).Distinct()];
                ring.Work.Spend(10 * found.Length);
            }

            return found;
        }
    }

    /// <summary>
    /// Whether some order of the variables makes the first entry of every gap positive. Any variable without a negative entry may come next.
    /// </summary>
    private static bool IsLexicographic(Powers[] gaps, MultiRing ring) =>
        gaps.Length == 0
        || (
            ring.Variables.Where(k => gaps.All(gap => gap[k] >= 0) && gaps.Any(gap => gap[k] > 0)).ToArray() is [var next, ..]
            && IsLexicographic([.. gaps.Where(gap => gap[next] == 0)], ring)
        );
}
