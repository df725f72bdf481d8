using System.Text;

namespace TransseriesDsl.Generator.Emit;

/// <summary>Indented C# text with line feeds, whatever the machine.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;

    public void Line(string line = "")
    {
        if (line.Length > 0)
        {
            text.Append(' ', 4 * depth).Append(line);
        }

        text.Append('\n');
    }

    /// <summary>Writes text from another writer at the present depth.</summary>
    public void Lines(string lines)
    {
        foreach (string line in lines.TrimEnd('\n').Split('\n'))
        {
            Line(line);
        }
    }

    /// <summary>Writes a comment; nothing in the text can end it.</summary>
    public void Comment(string comment) => Line("// " + OneLine(comment));

    /// <summary>Writes a documentation element, such as <c>summary</c>, around plain text.</summary>
    public void Documentation(string element, string content) => Line($"/// <{element}>{Xml(content)}</{element}>");

    /// <summary>Plain text as one line of XML.</summary>
    public static string Xml(string content) => OneLine(content).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public void Open(string header)
    {
        Line(header);
        Line("{");
        depth++;
    }

    public void Close(string suffix = "")
    {
        depth--;
        Line("}" + suffix);
    }

    public override string ToString() => text.ToString();

    /// <summary>Text without anything that could end a comment.</summary>
    public static string OneLine(string content) =>
        new([.. content.Select(c => char.IsControl(c) || char.IsSurrogate(c) || c is '\u2028' or '\u2029' or >= '\uFFFE' ? ' ' : c)]);
}
