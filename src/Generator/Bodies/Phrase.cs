using System.Globalization;
using System.Numerics;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>How tightly a phrase holds together, loosest first.</summary>
internal enum Precedence
{
    Sum,
    Product,
    Power,
    Atom,
}

/// <summary>
/// Formula text that remembers the C# it came from. A local that is used twice is one shared phrase, so the
/// length of the text is known before any of it is written.
/// </summary>
internal sealed class Phrase
{
    private readonly object[] parts;

    /// <param name="syntax">The C# expression.</param>
    /// <param name="precedence">That of the outermost operator.</param>
    /// <param name="parts">Strings and phrases.</param>
    public Phrase(SyntaxNode syntax, Precedence precedence, params object[] parts)
    {
        (Syntax, Precedence, this.parts) = (syntax, precedence, parts);
        Length = (int)Math.Min(int.MaxValue, parts.Sum(part => (long)((part as Phrase)?.Length ?? ((string)part).Length)));
    }

    public SyntaxNode Syntax { get; }

    public Precedence Precedence { get; }

    public int Length { get; }

    /// <summary>The value, if this is an integer of C# that is known at build time.</summary>
    public BigInteger? Integer { get; private init; }

    public static Phrase Of(BigInteger value, SyntaxNode syntax) =>
        new(syntax, value.Sign < 0 ? Precedence.Sum : Precedence.Atom, value.ToString(CultureInfo.InvariantCulture)) { Integer = value };

    public static Phrase Binary(SyntaxNode syntax, Phrase left, char sign, Phrase right) =>
        sign is '+' or '-'
            ? new(syntax, Precedence.Sum, left, $" {sign} ", right.AtLeast(Precedence.Product))
            : new(syntax, Precedence.Product, left.AtLeast(Precedence.Product), sign.ToString(), right.AtLeast(Precedence.Power));

    /// <summary>Fills a template in which <c>#0</c> to <c>#9</c> stand for the operands.</summary>
    public static Phrase Fill(SyntaxNode syntax, string template, params Phrase[] operands)
    {
        string[] pieces = template.Split('#');
        List<object> parts = [pieces[0]];
        for (int i = 1; i < pieces.Length; i++)
        {
            string before = pieces[i - 1],
                after = pieces[i].Remove(0, 1);
            bool isArgument = before is ([.., '('] or [.., ',', ' ']) && after is [')' or ',', ..];
            parts.Add(operands[pieces[i][0] - '0'].AtLeast(isArgument ? Precedence.Sum : Precedence.Atom));
            parts.Add(after);
        }

        return new(syntax, PrecedenceOf(template), [.. parts]);
    }

    public Phrase AtLeast(Precedence needed) => Precedence >= needed ? this : new(Syntax, Precedence.Atom, "(", this, ")");

    /// <summary>The text, and the characters of each phrase in it, outer phrases first.</summary>
    public (string Text, List<(TextSpan Span, SyntaxNode Syntax)> Map) Write()
    {
        var text = new StringBuilder(Length);
        List<(TextSpan, SyntaxNode)> map = [];
        var pending = new Stack<object>([this]);
        while (pending.Count > 0)
        {
            object next = pending.Pop();
            if (next is not Phrase phrase)
            {
                text.Append((string)next);
                continue;
            }

            map.Add((new TextSpan(text.Length, phrase.Length), phrase.Syntax));
            for (int i = phrase.parts.Length - 1; i >= 0; i--)
            {
                pending.Push(phrase.parts[i]);
            }
        }

        return (text.ToString(), map);
    }

    private static Precedence PrecedenceOf(string template)
    {
        Precedence loosest = Precedence.Atom;
        int depth = 0;
        foreach (char c in template)
        {
            depth +=
                c == '(' ? 1
                : c == ')' ? -1
                : 0;
            Precedence found = c switch
            {
                '+' or '-' => Precedence.Sum,
                '*' or '/' => Precedence.Product,
                '^' => Precedence.Power,
                _ => Precedence.Atom,
            };
            loosest = depth == 0 && found < loosest ? found : loosest;
        }

        return loosest;
    }
}
