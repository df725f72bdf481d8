using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Text.RegularExpressions;
using TransseriesDsl.Tests.Docs;

namespace TransseriesDsl.Cli.Tests;

/// <summary>The manual's sessions with the tool, and its F# scripts. The generator's tests run its C#.</summary>
public class ExampleTests
{
    public static TheoryData<string, int> Sessions() => Page.Examples("console");

    public static TheoryData<string, int> Scripts() => Page.Examples("fsharp");

    [Theory]
    [MemberData(nameof(Sessions))]
    public async Task A_command_prints_the_lines_under_it(string page, int line)
    {
        string[] commands = ("\n" + Page.Blocks(page, "console").Single(block => block.Line == line).Code.TrimEnd()).Split("\n$ ");
        Assert.Equal("", commands[0]);
        foreach (string command in commands.Skip(1))
        {
            Match parts = Regex.Match(command, @"\A(?:transseries|dotnet run --project src/Cli --) (?<arguments>.*)\n(?<shown>(?s:.*))");
            Assert.True(parts.Success, $"This is no command of the tool with its output: {command}");

            Run run = await Run.Of([.. CommandLineParser.SplitCommandLine(parts.Groups["arguments"].Value)]);
            string printed = (run.Output + run.Error).TrimEnd();
            Assert.True(Page.Shows(parts.Groups["shown"].Value, printed), $"$ {command}\nprints\n{printed}");
        }
    }

    [Theory]
    [MemberData(nameof(Scripts))]
    public async Task A_script_has_the_values_in_its_comments(string page, int line)
    {
        var value = new Regex(@"^(?<code>[^\s/].*?) +// (?<shown>.*)$", RegexOptions.Multiline);
        string code = Page.Blocks(page, "fsharp").Single(block => block.Line == line).Code;
        string script = value.Replace(code.Replace("#r \"nuget:", "// ", StringComparison.Ordinal), "printfn \"%A\" (${code})");

        string[] printed = (await Interpret(script)).ReplaceLineEndings("\n").TrimEnd().Split('\n');
        string[] shown = [.. value.Matches(code).Select(match => match.Groups["shown"].Value)];
        Assert.True(shown.Length == printed.Length && shown.Zip(printed, Page.Shows).All(agrees => agrees), string.Join("\n", printed));
    }

    /// <summary>What the SDK's F# Interactive prints, with the assemblies of this build in place of the package.</summary>
    private static async Task<string> Interpret(string script)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            string file = Path.Combine(folder.FullName, "example.fsx");
            await File.WriteAllTextAsync(file, script);
            Type[] used = [typeof(Asymptotics), typeof(Transseries), typeof(PeterO.Numbers.EDecimal)];
            string[] arguments = ["fsi", .. used.Select(type => $"-r:{type.Assembly.Location}"), file];
            string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
            var start = new ProcessStartInfo(host, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            using Process process = Process.Start(start)!;
            return string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
