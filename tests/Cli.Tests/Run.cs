using System.Text;
using System.Text.Json.Nodes;
using TransseriesDsl.Cli.Output;

namespace TransseriesDsl.Cli.Tests;

/// <summary>What one run of the tool printed, with its streams redirected.</summary>
internal sealed record Run(ExitCode Code, string Output, string Error)
{
    public JsonNode Json() => JsonNode.Parse(Output)!;

    public static Task<Run> Of(params string[] arguments) => Piped(null, arguments);

    public static Task<Run> Typed(string input, params string[] arguments) => Piped(new MemoryStream(Encoding.UTF8.GetBytes(input)), arguments);

    public static async Task<Run> Piped(Stream? input, string[] arguments, CancellationToken cancellation = default)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        int code = await Tool.RunAsync(arguments, new Terminal(input, output, error, null), cancellation);
        return new((ExitCode)code, output.ToString(), error.ToString());
    }

    public static Run Printed(string lines) => new(ExitCode.Success, lines + "\n", "");
}
