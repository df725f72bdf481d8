using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using TransseriesDsl.Cli.Commands;
using TransseriesDsl.Cli.Output;

namespace TransseriesDsl.Cli;

/// <summary>The <c>transseries</c> command.</summary>
internal static class Tool
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        // A root command would take its name from the assembly.
        var root = new Command("transseries", "Exact asymptotic expansions, limits, solutions and proofs.")
        {
            new HelpOption(),
            new VersionOption(),
            new ExpandCommand(terminal),
            new LimitCommand(terminal),
            new SolveCommand(terminal),
            new ProveCommand(terminal),
            new EmitCommand(terminal),
            new PlotCommand(terminal),
        };

        // A formula such as -n^2 is no bundle of options.
        var parsing = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
        string? bare = OptionWithoutValue(parsed);
        if (parsed.Action is ParseErrorAction || bare is not null)
        {
            // An unknown option is taken for the formula, and the parser then blames the word after it.
            string? unknown = parsed
                .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
                .FirstOrDefault(token => token.Type == TokenType.Argument && FormulaCommand.LooksLikeOption(token.Value))
                ?.Value;
            string command = parsed.CommandResult.Command == root ? root.Name : $"{root.Name} {parsed.CommandResult.Command.Name}";
            terminal.Fail(
                bare is not null ? $"{bare} lacks its value"
                : unknown is not null ? $"unknown option '{unknown}'"
                : string.Join(" ", parsed.Errors.Select(error => error.Message).Take(2))
            );
            terminal.Note($"'{command} --help' lists what it takes. A formula with spaces needs quotes.");
            return (int)ExitCode.BadInput;
        }

        return await parsed.InvokeAsync(
            new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                ProcessTerminationTimeout = null,
            },
            cancellation
        );
    }

    /// <summary>The first option that needs a value, and is followed by nothing or by another option.</summary>
    private static string? OptionWithoutValue(ParseResult parsed)
    {
        Option? Named(Token token) => parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == token.Value.Split('=')[0]);

        Token[] tokens = [.. parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)];
        return tokens
            .Where((token, i) => i + 1 == tokens.Length || Named(tokens[i + 1]) is not null)
            .FirstOrDefault(token => token.Type == TokenType.Option && Named(token) is { Arity.MinimumNumberOfValues: > 0 })
            ?.Value;
    }
}
