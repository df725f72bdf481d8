using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TransseriesDsl.Cli.Output;

internal enum Format
{
    Text,
    Latex,
    Json,
}

/// <summary>What a command has found. It is printed even after an error, so the terms before a failure are not lost.</summary>
internal sealed class Answer(Format format)
{
    // The output is a file or a pipe, never a web page, so '+' and '<' need no escapes.
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public Format Format => format;

    /// <summary>The answer as text or LaTeX.</summary>
    public List<string> Lines { get; } = [];

    /// <summary>What the reader should know beside the answer. It goes where the diagnostics go.</summary>
    public List<string> Notes { get; } = [];

    public JsonObject Json { get; } = [];

    public void Write(TextWriter output)
    {
        foreach (string line in format == Format.Json ? [Json.ToJsonString(Readable)] : Lines)
        {
            output.Write(line);
            output.Write('\n');
        }
    }
}
