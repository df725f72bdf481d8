using System.Text;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Output;

/// <summary>
/// Emitters qualify every type by <c>global::</c>. This gives a type its short name, and the file a using directive for it, wherever that
/// name can mean nothing else.
/// </summary>
internal static class ShortNames
{
    private const string Global = "global::";

    /// <summary>
    /// The namespaces that a file may import, in the order of its directives, with the types it may name; null for all of the runtime's.
    /// </summary>
    public static IReadOnlyList<(string Namespace, string[]? Types)> Imports { get; } =
    [
        ("System", ["ArgumentException", "Array", "Math", "MathF", "MidpointRounding", "NotSupportedException", "ReadOnlySpan", "Span"]),
        ("System.CodeDom.Compiler", ["GeneratedCode"]),
        ("System.Collections.Generic", ["Dictionary", "IReadOnlyDictionary", "IReadOnlyList"]),
        ("System.Numerics", ["BigInteger", "Complex", "Vector"]),
        ("System.Runtime.CompilerServices", ["MethodImpl", "MethodImplOptions"]),
        ("System.Runtime.InteropServices", ["MemoryMarshal"]),
        ("PeterO.Numbers", ["EContext", "EDecimal", "EFloat"]),
        ("TransseriesDsl.CompilerServices", null),
        ("TransseriesDsl", null),
    ];

    /// <summary>The code with short names, and the using directives that it needs.</summary>
    /// <param name="code">The namespace or the type of a file.</param>
    /// <param name="usable">The short names that nothing of the user's hides; null if the code has no surroundings.</param>
    public static (string Code, IEnumerable<string> Directives) Apply(string code, EquatableArray<string>? usable)
    {
        (List<Mention> mentions, HashSet<string> declared) = Scan(code);
        var text = new StringBuilder();
        List<string> spaces = [];
        int copied = 0;
        foreach (Mention mention in mentions)
        {
            if (usable?.Contains(mention.Type) != false && !declared.Contains(mention.Type))
            {
                text.Append(code, copied, mention.Start - copied);
                copied = mention.Start + Global.Length + mention.Namespace.Length + 1;
                spaces.Add(mention.Namespace);
            }
        }

        IEnumerable<string> sorted = spaces.Distinct().OrderBy(space => (space[0] == 'S' ? " " : "") + space, StringComparer.Ordinal);
        return (text.Append(code, copied, code.Length - copied).ToString(), sorted.Select(space => $"using {space};"));
    }

    /// <summary>The qualified names outside strings and comments, and the capitalised simple names, which the code means otherwise.</summary>
    private static (List<Mention> Mentions, HashSet<string> Declared) Scan(string code)
    {
        List<Mention> mentions = [];
        HashSet<string> declared = [];
        for (int i = 0; i < code.Length;)
        {
            int start = i;
            if (code[i] is '"' or '\'')
            {
                i = PastLiteral(code, i);
            }
            else if (code[i] == '/' && code[i + 1] == '/')
            {
                i = code.IndexOf('\n', i);
            }
            else if (code[i] == 'g' && string.CompareOrdinal(code, i, Global, 0, Global.Length) == 0)
            {
                i = PastName(code, i + Global.Length);
                if (Find(code[(start + Global.Length)..i], start) is { } mention)
                {
                    mentions.Add(mention);
                }
            }
            else
            {
                i = Math.Max(PastName(code, i), i + 1);
                if (code[start] is >= 'A' and <= 'Z')
                {
                    declared.Add(FirstWord(code[start..i]));
                }
            }
        }

        return (mentions, declared);
    }

    private static Mention? Find(string name, int start)
    {
        foreach ((string space, string[]? types) in Imports)
        {
            if (
                name.StartsWith(space + ".", StringComparison.Ordinal)
                && FirstWord(name[(space.Length + 1)..]) is var type
                && types?.Contains(type) != false
            )
            {
                return new(start, space, type);
            }
        }

        return null;
    }

    private static string FirstWord(string name) => name.IndexOf('.') is > 0 and var dot ? name.Remove(dot) : name;

    /// <summary>The end of a run of identifiers and dots.</summary>
    private static int PastName(string code, int i)
    {
        while (code[i] is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_' or '.' or > '~')
        {
            i++;
        }

        return i;
    }

    private static int PastLiteral(string code, int start)
    {
        int i = start + 1;
        while (code[i] != code[start] && code[i] != '\n')
        {
            i += code[i] == '\\' ? 2 : 1;
        }

        return i + 1;
    }

    private sealed record Mention(int Start, string Namespace, string Type);
}
