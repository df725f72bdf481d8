using System.Text.RegularExpressions;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Input;

/// <summary>Reads what stands on the command line in place of C#: names, parameter lists and other declarations.</summary>
internal static partial class Declarations
{
    public static DeclarationKind KindOf(string text) =>
        Lexer.Read(text).Any(token => token.Kind == TokenKind.Equal) ? DeclarationKind.Equation : DeclarationKind.Expansion;

    public static string Name(string text) =>
        Identifier().IsMatch(text) ? text : throw new UsageException($"'{text}' is no name: use letters, digits and '_'");

    public static string[] Names(string? list)
    {
        string[] names = string.IsNullOrWhiteSpace(list) ? [] : [.. list.Split(',', StringSplitOptions.TrimEntries).Select(Name)];
        return Distinct(names, name => name);
    }

    public static Declaration[] Siblings(IEnumerable<string> texts) => Distinct([.. texts.Select(Sibling)], sibling => sibling.Name);

    /// <summary>Reads <c>U: y' + y = 1/x; Near = 0</c> or <c>G(x, a): exp(a*x)</c>.</summary>
    private static Declaration Sibling(string text)
    {
        Match head = Head().Match(text);
        if (!head.Success)
        {
            throw new UsageException($"--with takes a name, a colon and a formula or an equation, as in \"W: y*exp(y) = x\", not \"{text}\"");
        }

        string[] parts = [.. Property().Split(text[head.Length..]).Select(part => part.Trim())];
        var sibling = new Declaration(KindOf(parts[0]), Name(head.Groups["name"].Value), parts[0])
        {
            Signature = Signature.Transseries,
            Parameters = Names(head.Groups["parameters"].Value),
        };
        foreach (string[] property in Distinct([.. parts.Skip(1).Chunk(2)], property => property[0].ToUpperInvariant()))
        {
            string value = property[1].Trim('"');
            sibling = Enum.Parse<Part>(property[0], ignoreCase: true) switch
            {
                Part.At => sibling with { At = value },
                Part.Near => sibling with { Near = value },
                Part.Initial => sibling with { Initial = value },
                _ => sibling with { Assume = value },
            };
        }

        return sibling;
    }

    private static T[] Distinct<T>(T[] items, Func<T, string> name) =>
        items.GroupBy(name).FirstOrDefault(group => group.Count() > 1) is { } twice
            ? throw new UsageException($"'{twice.Key}' is given twice")
            : items;

    [GeneratedRegex(@"\A[\p{L}_][\p{L}\p{Nd}_]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"\A\s*(?<name>\w+)\s*(?:\((?<parameters>[^()]*)\)\s*)?:=?")]
    private static partial Regex Head();

    [GeneratedRegex(@";\s*(At|Near|Initial|Assume)\s*[=:]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Property();
}
