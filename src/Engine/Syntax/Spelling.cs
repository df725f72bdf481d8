namespace TransseriesDsl.Engine.Syntax;

/// <summary>Finds what a misspelt name may have meant.</summary>
internal static class Spelling
{
    /// <summary>The small Greek letters by their names.</summary>
    public static IReadOnlyDictionary<string, char> GreekLetters { get; } =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega"
            .Split(' ')
            .Zip("αβγδεζηθικλμνξοπρστυφχψω", (name, letter) => (name, letter))
            .ToDictionary(entry => entry.name, entry => entry.letter);

    /// <summary>Up to three candidates, all at the least distance, if that is small for the name's length.</summary>
    public static string[] Nearest(string name, IEnumerable<string> candidates)
    {
        int reach =
            name.Length <= 4 ? 1
            : name.Length <= 8 ? 2
            : 3;
        var near = candidates
            .Distinct()
            .Where(candidate => candidate != name && Math.Abs(candidate.Length - name.Length) <= reach && candidate.Length <= 100)
            .Select(candidate => (Name: candidate, Distance: Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= reach)
            .ToList();
        int least = near.Count == 0 ? 0 : near.Min(candidate => candidate.Distance);
        return [.. near.Where(candidate => candidate.Distance == least).Select(candidate => candidate.Name).Take(3)];
    }

    /// <summary>
    /// Whether a name differs from a function's as the members of a family do, and not as by a slip: by its digits, by its first
    /// or its last letter, or by an affix, as in hyp1f2, besselh and erfcx.
    /// </summary>
    public static bool MayBeRelative(string name, string function)
    {
        (string a, string b) = (name.ToLowerInvariant(), function.ToLowerInvariant());
        bool isDoubled = a == b + b[^1] || a == b[0] + b;
        bool differsAtAnEnd =
            a.Length >= b.Length && (a.StartsWith(b[..^1], StringComparison.Ordinal) || a.EndsWith(b[1..], StringComparison.Ordinal));
        return a != b && !isDoubled && (differsAtAnEnd || !a.Where(char.IsDigit).SequenceEqual(b.Where(char.IsDigit)));
    }

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
