namespace TransseriesDsl.Engine.Syntax;

/// <summary>Reads one name as several that lack their signs and brackets: <c>cosx</c>, <c>pix</c>, <c>ax</c>, <c>nlogn</c>.</summary>
internal static class RunTogether
{
    /// <summary>A longer name is a word; the bound also keeps the search small.</summary>
    private const int LongestName = 16;

    /// <summary>The formula that the name may have meant, or null.</summary>
    /// <param name="name">The name.</param>
    /// <param name="values">The parameters and unknowns.</param>
    /// <param name="variable">The variable, if it is known; else any one letter may be it.</param>
    public static string? Reading(string name, IEnumerable<string> values, string? variable)
    {
        if (name.Length is < 2 or > LongestName || Spelling.GreekLetters.ContainsKey(name.ToLowerInvariant()))
        {
            return null;
        }

        // A name that ends in e or o is a word, as in "sine" or "expo".
        IEnumerable<string> variables = variable is not null
            ? [variable]
            : Spelling.GreekLetters.Keys.Concat(name.Where(c => char.IsLetter(c) && c is not ('e' or 'o')).Select(c => c.ToString()));
        return variables
            .Where(letter => name.Contains(letter) && name.Replace(letter, "").Length > 0)
            .Select(letter => Product(name, [letter, "pi", .. values.Where(value => value.Length > 0)], isFirst: true))
            .FirstOrDefault(reading => reading is not null);
    }

    private static string? Product(string text, string[] factors, bool isFirst)
    {
        for (int length = text.Length; length > 0; length--)
        {
            (string head, string tail) = (text[..length], text[length..]);
            bool isFunction = FunctionTable.Find(head) is { Arity.Least: 1 } && tail.Length > 0;
            string digits = new([.. tail.TakeWhile(Lexer.IsDigit)]);
            if (isFunction && Product(tail[digits.Length..], factors, isFirst: false) is { } argument)
            {
                return digits.Length == 0 ? $"{head}({argument})" : $"{head}({digits}*{argument})";
            }

            if (!factors.Contains(head) && !(isFirst && head == "e"))
            {
                continue;
            }

            if (tail.Length == 0)
            {
                return head;
            }

            if (Product(tail, factors, isFirst: false) is { } rest)
            {
                return $"{head}*{rest}";
            }
        }

        return null;
    }
}
