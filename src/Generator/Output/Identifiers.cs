using System.Globalization;

namespace TransseriesDsl.Generator.Output;

/// <summary>Names for generated code.</summary>
internal static class Identifiers
{
    private static readonly HashSet<string> Keywords =
    [
        .. (
            "abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum "
            + "event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long "
            + "namespace new null object operator out override params private protected public readonly ref return sbyte sealed short "
            + "sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual "
            + "void volatile while __arglist __makeref __reftype __refvalue "
            + "await extension file partial record required scoped"
        ).Split(' '),
    ];

    public static string Escape(string name) => Keywords.Contains(name) ? "@" + name : name;

    /// <summary>The wanted name, with as many underscores after it as make it free.</summary>
    public static string Fresh(string wanted, Func<string, bool> isTaken)
    {
        while (isTaken(wanted) || Keywords.Contains(wanted))
        {
            wanted += "_";
        }

        return wanted;
    }

    /// <summary>Eight hexadecimal digits that are the same in every process (FNV-1a).</summary>
    public static string Hash(string text) =>
        text.Aggregate(2166136261, (hash, c) => unchecked((hash ^ c) * 16777619)).ToString("X8", CultureInfo.InvariantCulture);
}
