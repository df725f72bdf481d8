using System.Text;
using Spectre.Console;

namespace TransseriesDsl.Cli.Output;

/// <summary>The standard streams. Results go to the output as plain text; colour and progress go only to an interactive error stream.</summary>
/// <param name="Input">Standard input, or null if it is a keyboard.</param>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Screen">Standard error again, if a person watches it.</param>
internal sealed record Terminal(Stream? Input, TextWriter Output, TextWriter Error, IAnsiConsole? Screen)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        bool isWatched = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes };
        return new(
            Console.IsInputRedirected ? Console.OpenStandardInput() : null,
            Console.Out,
            Console.Error,
            isWatched ? AnsiConsole.Create(settings) : null
        );
    }

    /// <summary>The text with nothing in it that a terminal would act on.</summary>
    public static string Printable(string text) => new([.. text.Select(c => char.IsControl(c) ? ' ' : c)]);

    public void Fail(string message) => Line("error", Color.Red, ": " + message);

    public void Note(string message) => Error.WriteLine(Printable(message));

    /// <summary>A line of the error stream whose beginning stands out.</summary>
    public void Line(string head, Color color, string rest = "")
    {
        if (Screen is null)
        {
            Error.Write(head);
        }
        else
        {
            Screen.Write(new Text(head, new Style(color, decoration: Decoration.Bold)));
        }

        Note(rest);
    }

    /// <summary>Waits for a task, and shows how far it is once it has taken a while.</summary>
    public async Task WaitAsync(Task task, Func<string> progress, CancellationToken cancellation)
    {
        Task waiting = task.WaitAsync(cancellation);
        if (Screen is not null && await Task.WhenAny(waiting, Task.Delay(Patience, CancellationToken.None)) != waiting)
        {
            await Screen
                .Status()
                .StartAsync(Markup.Escape(progress()), async status =>
                {
                    while (await Task.WhenAny(waiting, Task.Delay(Refresh, CancellationToken.None)) != waiting)
                    {
                        status.Status(Markup.Escape(progress()));
                    }
                });
        }

        await waiting;
    }
}
