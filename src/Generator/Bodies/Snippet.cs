using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>How tightly an expression of C# holds together, loosest first.</summary>
internal enum OperatorRank
{
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

/// <summary>An expression of C# that computes what a part of a body computes, rounding and all. A twin repeats its guards with these.</summary>
internal sealed class Snippet
{
    /// <summary>Locals are written out at each use, so the text can grow exponentially. This is some hundred lines.</summary>
    public const int MostCharacters = 20_000;

    /// <summary>What the full name of a method is reckoned at.</summary>
    private const int NameLength = 60;

    private readonly OperatorRank tightness;

    /// <summary>Texts, snippets, and the symbols of methods.</summary>
    private readonly object[] parts;

    private Snippet(OperatorRank tightness, params object[] parts)
    {
        (this.tightness, this.parts) = (tightness, parts);
        foreach (object part in parts)
        {
            Length = Math.Min(MostCharacters, Length + ((part as Snippet)?.Length ?? (part as string)?.Length ?? NameLength));
        }
    }

    /// <summary>Stands for a value that no expression computes, such as the sum of a loop.</summary>
    public static Snippet Unwritable { get; } = new(OperatorRank.Primary) { Length = MostCharacters };

    /// <summary>About how long the text is. At <see cref="MostCharacters"/> there is none.</summary>
    public int Length { get; private init; }

    public static Snippet Of(string primary) => new(OperatorRank.Primary, primary);

    /// <summary>A constant of a numeric type, or of <c>bool</c>.</summary>
    public static Snippet Literal(object value)
    {
        string text = value switch
        {
            bool truth => truth ? "true" : "false",
            double.NaN or float.NaN => "double.NaN",
            double.PositiveInfinity or float.PositiveInfinity => "double.PositiveInfinity",
            double.NegativeInfinity or float.NegativeInfinity => "double.NegativeInfinity",
            double => ShortestDigits(value) + "d",
            float => ShortestDigits(value) + "f",
            _ => ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture) + Suffix(value),
        };
        return new(text[0] == '-' ? OperatorRank.Unary : OperatorRank.Primary, text);
    }

    /// <summary>
    /// The fewest digits that give a finite double or float back. The format "R" differs between the frameworks that compilers
    /// run on.
    /// </summary>
    public static string ShortestDigits(object value) =>
        Enumerable
            .Range(1, 17)
            .Select(count => ((IFormattable)value).ToString("G" + count.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            .Where((digits, index) => index == 16 || ReadsBack(digits, value))
            .First();

    /// <summary>An operator that groups to the left.</summary>
    public static Snippet Binary(Snippet left, string sign, Snippet right)
    {
        OperatorRank own = sign switch
        {
            "||" => OperatorRank.Or,
            "&&" => OperatorRank.And,
            "+" or "-" => OperatorRank.Sum,
            "*" or "/" or "%" => OperatorRank.Product,
            _ => OperatorRank.Comparison,
        };
        return new(own, left.AtLeast(own), $" {sign} ", right.AtLeast(own <= OperatorRank.And ? own : own + 1));
    }

    /// <summary>A sign or a cast.</summary>
    public static Snippet Prefix(string prefix, Snippet operand) => new(OperatorRank.Unary, prefix, operand.AtLeast(OperatorRank.Primary));

    public static Snippet Conditional(Snippet test, Snippet whenTrue, Snippet whenFalse) =>
        new(OperatorRank.Conditional, test.AtLeast(OperatorRank.Or), " ? ", whenTrue.AtLeast(OperatorRank.Or), " : ", whenFalse);

    /// <summary>A call of a method that is given by its full name or by its symbol.</summary>
    public static Snippet Call(object method, params IEnumerable<Snippet> arguments) =>
        new(OperatorRank.Primary, [method, "(", .. arguments.SelectMany(argument => new object[] { ", ", argument }).Skip(1), ")"]);

    /// <summary>The text; null if it is too long, or if a method in it has no name.</summary>
    public string? Write(Func<IMethodSymbol, string?> nameOf)
    {
        if (Length == MostCharacters)
        {
            return null;
        }

        var text = new StringBuilder();
        var pending = new Stack<object>([this]);
        while (pending.Count > 0)
        {
            object next = pending.Pop();
            if (next is Snippet snippet)
            {
                for (int i = snippet.parts.Length - 1; i >= 0; i--)
                {
                    pending.Push(snippet.parts[i]);
                }
            }
            else if ((next as string ?? nameOf((IMethodSymbol)next)) is { } piece)
            {
                text.Append(piece);
            }
            else
            {
                return null;
            }
        }

        return text.ToString();
    }

    private static string Suffix(object integer) =>
        integer switch
        {
            long => "L",
            ulong => "UL",
            uint => "U",
            _ => "",
        };

    private static bool ReadsBack(string digits, object value) =>
        value is float single
            ? float.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out float near) && near == single
            : double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double close) && close == (double)value;

    private Snippet AtLeast(OperatorRank needed) => tightness >= needed ? this : new(OperatorRank.Primary, "(", this, ")");
}
