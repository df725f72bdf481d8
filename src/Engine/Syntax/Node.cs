using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

internal enum NodeKind
{
    Number,

    /// <summary>A name without arguments.</summary>
    Name,

    /// <summary>A name with arguments.</summary>
    Apply,
    Sum,
    Product,
    Negation,
    Reciprocal,
    Power,

    /// <summary>A function written as a sign: a factorial, a radical, bars, a remainder, primes after a bracket.</summary>
    Operator,

    /// <summary>The whole of a C# body, whose steps are in its declaration.</summary>
    Body,
}

/// <summary>A formula as written, before its names are resolved.</summary>
internal sealed class Node(NodeKind kind, SourceSpan span, params Node[] children)
{
    public NodeKind Kind { get; } = kind;

    public SourceSpan Span { get; } = span;

    public IReadOnlyList<Node> Children { get; } = children;

    public int Height { get; } = children.Length == 0 ? 0 : children.Max(child => child.Height) + 1;

    public Rational Value { get; init; }

    public Function? Operator { get; init; }

    public string Name { get; init; } = string.Empty;

    /// <summary>The number of characters by which the name is written, if it is not spelt out.</summary>
    public int? NameLength { get; init; }

    public SourceSpan NameSpan => Span with { Length = NameLength ?? Name.Length };

    /// <summary>The number of primes after the name.</summary>
    public int Primes { get; init; }

    /// <summary>Whether the arguments stand in square brackets, and so in Mathematica's order.</summary>
    public bool HasSquareBrackets { get; init; }

    /// <summary>The first two arguments that also read as one number with a decimal comma.</summary>
    public SourceSpan? DecimalComma { get; init; }

    public IEnumerable<Node> SelfAndDescendants()
    {
        var pending = new Stack<Node>([this]);
        while (pending.Count > 0)
        {
            Node node = pending.Pop();
            yield return node;
            for (int i = node.Children.Count - 1; i >= 0; i--)
            {
                pending.Push(node.Children[i]);
            }
        }
    }
}

/// <summary>Two formulas and the sign between them.</summary>
internal sealed record Comparison(Node Left, TokenKind Sign, Node Right, SourceSpan Span);

/// <summary>A point as written: the side is 0 where none is given.</summary>
internal sealed record PointSyntax(Node Value, int Side);

internal sealed record IntervalSyntax(Node Lower, bool IncludesLower, Node Upper, bool IncludesUpper);
