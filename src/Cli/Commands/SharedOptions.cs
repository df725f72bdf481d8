using System.CommandLine;
using System.Globalization;
using TransseriesDsl.Cli.Output;

namespace TransseriesDsl.Cli.Commands;

/// <summary>The options that several commands take. Each command tree has its own, since an option knows its parents.</summary>
internal sealed class SharedOptions
{
    public Option<string> File { get; } = Text("--file", "path", "Read the text from a file.");

    public Option<string> At { get; } = Text("--at", "point", "inf (the default), -inf, or a constant with an optional side: 0, 1-, pi/2+.");

    public Option<string> Assume { get; } = Text("--assume", "facts", "Facts about parameters: \"a > 0, b > a, integer(n)\".");

    public Option<bool> Complex { get; } = new("--complex") { Description = "Let functions take their principal complex values." };

    public Option<string> Parameters { get; } =
        Text("--parameters", "names", "The variable, then the parameters, as in a method's signature: \"x, a\".");

    public Option<string> Near { get; } = Text("--near", "formula", "Pick a solution by its first terms.");

    public Option<string> Initial { get; } = Text("--initial", "conditions", "Conditions at a finite point: \"y(0) = 1, y'(0) = 0\".");

    public Option<string> Domain { get; } = Text("--domain", "interval", "Where the evaluator must be accurate: \"[1, inf)\".");

    public Option<string[]> With { get; } =
        new("--with") { HelpName = "declaration", Description = "A function that the text names: \"U: y' + y = 1/x; Near = 0\". Repeatable." };

    public Option<Format> Format { get; } =
        Choice("--format", "How to print the answer.", Enum.GetValues<Format>().ToDictionary(format => format.ToString().ToLowerInvariant()));

    public Option<long?> WorkLimit { get; } =
        Count("--work-limit", $"Give up after this many steps; {Work.DefaultLimit:N0} by default.", long.MaxValue / 4);

    public static Option<string> Text(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    /// <summary>A whole number from 1, which may be written as 1e9 or 1_000.</summary>
    public static Option<long?> Count(string name, string description, long most = int.MaxValue - 1) =>
        new(name)
        {
            HelpName = "n",
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (
                    !long.TryParse(text.Replace("_", ""), NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out long count)
                    || count < 1
                    || count > most
                )
                {
                    result.AddError($"{name} takes a whole number from 1 to {most:N0}, not '{text}'.");
                }

                return count;
            },
        };

    /// <summary>One of some words, in any letter case.</summary>
    public static Option<T> Choice<T>(string name, string description, IReadOnlyDictionary<string, T> choices) =>
        new(name)
        {
            HelpName = choices.Count > 3 ? "kind" : string.Join("|", choices.Keys),
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (!choices.TryGetValue(text.ToLowerInvariant(), out T? choice))
                {
                    result.AddError($"{name} takes one of {string.Join(", ", choices.Keys)}, not '{text}'.");
                }

                return choice;
            },
        };
}
