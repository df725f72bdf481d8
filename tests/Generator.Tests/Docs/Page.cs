using System.Text.RegularExpressions;

namespace TransseriesDsl.Tests.Docs;

/// <summary>A fenced block of a page, with the words that follow its language.</summary>
internal sealed record CodeBlock(int Line, string[] Marks, string Code);

/// <summary>The Markdown files of the manual and of the packages, by their paths from the root.</summary>
internal static class Page
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static IEnumerable<string> All =>
        ((string[])[".", "docs", "src/Package", "src/Cli"])
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Root, folder), "*.md"))
            .Select(file => Path.GetRelativePath(Root, file).Replace('\\', '/'));

    public static string Text(string page) => File.ReadAllText(Path.Combine(Root, page)).ReplaceLineEndings("\n");

    public static List<CodeBlock> Blocks(string page, string language)
    {
        string text = Text(page);
        return
        [
            .. Regex
                .Matches(text, $@"^ *```{language}\b(?<marks>.*)\n(?<code>(?:.*\n)*?) *```", RegexOptions.Multiline)
                .Select(block => new CodeBlock(
                    text.AsSpan(0, block.Index).Count('\n') + 1,
                    block.Groups["marks"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                    block.Groups["code"].Value
                )),
        ];
    }

    /// <summary>The page and the line of each block that is run: all but those marked <c>fragment</c>.</summary>
    public static TheoryData<string, int> Examples(string language)
    {
        TheoryData<string, int> examples = [];
        foreach (string page in All)
        {
            foreach (CodeBlock block in Blocks(page, language).Where(block => !block.Marks.Contains("fragment")))
            {
                examples.Add(page, block.Line);
            }
        }

        return examples;
    }

    /// <summary>Whether a page shows this text. There, <c>...</c> stands for anything.</summary>
    public static bool Shows(string shown, string actual) =>
        Regex.IsMatch(actual, $@"\A{string.Join(".+", shown.Split("...").Select(Regex.Escape))}\z", RegexOptions.Singleline);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "TransseriesDsl.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
