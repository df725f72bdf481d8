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
        if (parsed.Action is ParseErrorAction)
        {
            // An unknown option is taken for the formula, and the parser then blames the word after it.
            string? unknown = parsed
                .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
                .FirstOrDefault(token => token.Type == TokenType.Argument && FormulaCommand.LooksLikeOption(token.Value))
                ?.Value;
            string command = parsed.CommandResult.Command == root ? root.Name : $"{root.Name} {parsed.CommandResult.Command.Name}";
            terminal.Fail(unknown is null ? string.Join(" ", parsed.Errors.Select(error => error.Message).Take(2)) : $"unknown option '{unknown}'");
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
}
