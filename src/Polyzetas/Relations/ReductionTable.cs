using System.Globalization;
using System.Numerics;

namespace TransseriesDsl.Polyzetas;

/// <summary>Reads Reductions.txt, which tools/PolyzetaTable writes. A lookup parses two lines and no more.</summary>
internal static class ReductionTable
{
    public static string Text { get; } = Load();

    /// <summary>The reduction of a convergent word over Y whose weight the table covers.</summary>
    public static List<PolyzetaTerm> Find(Word word)
    {
        string[] monomials = Line("weight " + word.Weight.ToString(CultureInfo.InvariantCulture));
        string[] coefficients = Line(Key(Representative(word)));
        List<PolyzetaTerm> terms = [];
        for (int i = 0; i < monomials.Length; i++)
        {
            if (coefficients[i] != "0")
            {
                terms.Add(new(ParseFraction(coefficients[i]), Array.ConvertAll(monomials[i].Split('*'), ParseIndices)));
            }
        }

        return terms;
    }

    /// <summary>Of a convergent word over Y and its dual, which has the same value, the one that the table lists.</summary>
    public static Word Representative(Word word) => Dual(word) is var dual && dual < word ? dual : word;

    /// <summary>The convergent word over Y with the same value whose letters over X are reversed and exchanged.</summary>
    public static Word Dual(Word word)
    {
        int[] bits = word.ToX().Codes;
        return new Word([.. bits.Select((_, i) => 1 - bits[bits.Length - 1 - i])]).ToY();
    }

    public static string Key(Word word) => string.Join(",", word.Indices);

    private static string[] Line(string key)
    {
        string head = "\n" + key + ": ";
        int start = Text.IndexOf(head, StringComparison.Ordinal) + head.Length;
        return Text.Substring(start, Text.IndexOf('\n', start) - start).Split(' ');
    }

    private static int[] ParseIndices(string text) => Array.ConvertAll(text.Split(','), index => int.Parse(index, CultureInfo.InvariantCulture));

    private static Rational ParseFraction(string text)
    {
        BigInteger[] parts = Array.ConvertAll(text.Split('/'), part => BigInteger.Parse(part, CultureInfo.InvariantCulture));
        return Rational.Reduced(parts[0], parts.Length == 1 ? BigInteger.One : parts[1]);
    }

    private static string Load()
    {
        using StreamReader reader = new(typeof(ReductionTable).Assembly.GetManifestResourceStream("Reductions.txt")!);
        return reader.ReadToEnd();
    }
}
