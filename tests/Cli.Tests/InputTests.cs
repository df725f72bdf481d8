using System.Text;

namespace TransseriesDsl.Cli.Tests;

public class InputTests
{
    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\r")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    public async Task A_file_reads_the_same_in_every_Unicode_encoding(string name, bool marked, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"√(x² + 6·x){lineEnd} − x{lineEnd}")];
        string path = Path.GetTempFileName();
        try
        {
            await File.WriteAllBytesAsync(path, bytes);
            Assert.Equal(Run.Printed("3"), await Run.Of("limit", "--file", path));
            Assert.Equal(Run.Printed("3"), await Run.Piped(new MemoryStream(bytes), ["limit", "-"]));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public async Task A_code_page_is_not_guessed()
    {
        Run run = await Run.Piped(new MemoryStream(Encoding.Latin1.GetBytes("1 +\r\nx²")), ["limit"]);
        Assert.Equal(ExitCode.BadInput, run.Code);
        Assert.Matches("line 2 .* UTF-8", run.Error);
    }

    [Fact]
    public async Task A_huge_input_is_not_read_to_its_end()
    {
        using var input = new MemoryStream(Encoding.ASCII.GetBytes(new string('x', 2_000_000)));
        Assert.StartsWith("error TSD3005", (await Run.Piped(input, ["expand"])).Error, StringComparison.Ordinal);
        Assert.InRange(input.Position, 100_000, 500_000);
    }

    [Theory]
    [InlineData("  x + 1/2x\n      ^^^^\n", "x + 1/2x")]
    [InlineData("  line 2: + foo(x)\n            ^^^\n", "x\r\n+ foo(x)\r\n+ 1")]
    [InlineData("  变 + 变 $\n          ^\n", "变 + 变 $")]
    [InlineData("  x  [31m\n    ^\n", "x \u001b[31m")]
    [InlineData("  --at: 1 + x\n            ^\n", "x", "--at", "1 + x")]
    [InlineData("  U, Near: 0,5\n           ^^^\n", "U", "--with", "U: y' = y; Near = 0,5")]
    public async Task Carets_stand_under_the_cause(string excerpt, string formula, params string[] options) =>
        Assert.EndsWith("\n" + excerpt, (await Run.Typed(formula, ["expand", .. options])).Error, StringComparison.Ordinal);

    [Fact]
    public async Task A_long_line_is_cut_around_the_cause()
    {
        string side = string.Concat(Enumerable.Repeat("x + ", 500));
        string[] lines = (await Run.Of("expand", $"{side}$ + {side}1")).Error.Split('\n');
        Assert.InRange(lines[1].Length, 40, 82);
        Assert.Equal(lines[1].IndexOf('$'), lines[2].IndexOf('^'));
    }

    [Theory]
    [InlineData("--at", "--at", "--terms", "3")]
    [InlineData("--assume", "--assume", "--at=0")]
    [InlineData("--terms", "--at", "-1", "--terms")]
    public async Task An_option_without_its_value_is_named(string option, params string[] options)
    {
        Run run = await Run.Of(["expand", "exp(x)", .. options]);

        Assert.Equal(ExitCode.BadInput, run.Code);
        Assert.StartsWith($"error: {option} lacks its value", run.Error, StringComparison.Ordinal);
    }
}
