using System.Text;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Input;

/// <summary>Reads a formula from a file or a pipe.</summary>
internal static class TextInput
{
    /// <summary>More bytes than this are too many characters in any encoding, so an endless pipe is not read to its end.</summary>
    private const int MostBytes = (4 * SyntaxLimits.Characters) + 16;

    // The mark of UTF-32 begins with that of UTF-16, so it comes first.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    public static string ReadFile(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            return Read(stream, $"'{path}'");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot read '{path}': {(Directory.Exists(path) ? "it is a folder" : exception.Message)}");
        }
    }

    public static string Read(Stream stream, string name)
    {
        byte[] buffer = new byte[MostBytes];
        byte[] bytes = buffer[..stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
        Encoding? marked = Marked.FirstOrDefault(encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        string text = (marked ?? Unmarked(bytes)).GetString(bytes.AsSpan(marked?.Preamble.Length ?? 0));
        if (bytes.Length == MostBytes)
        {
            return text;
        }

        // DOS ends a file with Ctrl+Z.
        text = text.ReplaceLineEndings("\n").TrimEnd('\u001A').TrimEnd();
        int bad = text.IndexOf('\uFFFD');
        return bad < 0
            ? text
            : throw new UsageException(
                $"line {text.AsSpan(0, bad).Count('\n') + 1} of {name} is not Unicode, and its code page cannot be told: save it as UTF-8"
            );
    }

    /// <summary>A formula is mostly ASCII, so zero bytes mean UTF-16, and their places tell its byte order.</summary>
    private static Encoding Unmarked(byte[] bytes)
    {
        int Zeros(int parity) => bytes.Where((value, i) => value == 0 && i % 2 == parity).Count();
        (int even, int odd) = (Zeros(0), Zeros(1));
        return 4 * (even + odd) < bytes.Length ? Encoding.UTF8
            : odd >= even ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }
}
