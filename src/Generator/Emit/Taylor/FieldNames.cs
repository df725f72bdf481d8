using Microsoft.CodeAnalysis.CSharp;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>Names the series of a generated program.</summary>
internal static class FieldNames
{
    /// <summary>
    /// Each series is named by its word, with a number after an underscore where that is taken. Names such as c0 and k1 are left to
    /// constants.
    /// </summary>
    public static string[] Of(IEnumerable<string?> words, params string[] reserved)
    {
        HashSet<string> taken = ["ring", "total", "constants", "sequences", .. reserved];
        return [.. words.Select(word => Unique(word?.ToLowerInvariant() is { } lower && IsPlain(lower) ? lower : "series"))];

        string Unique(string word) => Enumerable.Range(1, int.MaxValue).Select(i => i == 1 ? word : $"{word}_{Literals.Integer(i)}").First(taken.Add);
    }

    public static string Capital(string name) => char.ToUpperInvariant(name[0]) + name.Remove(0, 1);

    private static bool IsPlain(string word) =>
        word is [>= 'a' and <= 'z', ..] and not ['c' or 'k', <= '9', ..]
        && word.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9'))
        && SyntaxFacts.GetKeywordKind(word) == SyntaxKind.None;
}
