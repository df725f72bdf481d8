using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

internal enum JumpKind
{
    Return,
    Break,
    Continue,
}

/// <summary>Where the paths through a statement go.</summary>
internal abstract record StatementFlow
{
    /// <summary>All go on with the next statement.</summary>
    public static StatementFlow Onward { get; } = new Series([]);

    /// <summary>All end without a real result, as by an exception.</summary>
    public static StatementFlow Abandoned { get; } = new DeadEnd();

    /// <summary>
    /// One value for all paths, as a choice among those that they end with. Null stands for a path that does not matter,
    /// such as an abandoned one.
    /// </summary>
    /// <param name="onward">The value of the paths that go on.</param>
    /// <param name="jump">The value of a path that jumps.</param>
    /// <param name="choose">Joins the values of two branches.</param>
    public object? Fold(object? onward, Func<Jump, object?> jump, Func<Fork, object?, object?, object?> choose) =>
        this switch
        {
            Jump own => jump(own),
            Fork fork => choose(fork, fork.WhenTrue.Fold(onward, jump, choose), fork.WhenFalse.Fold(onward, jump, choose)),
            Series series => series.Parts.Reverse().Aggregate(onward, (later, part) => part.Fold(later, jump, choose)),
            Caught caught => caught.Inner.Fold(onward, inner => inner.Kind == caught.Kind ? onward : jump(inner), choose),
            _ => null,
        };

    /// <summary>The jumps that leave the statement.</summary>
    public Jump[] Jumps()
    {
        List<Jump> found = [];
        Fold(
            null,
            jump =>
            {
                found.Add(jump);
                return null;
            },
            (_, _, _) => null
        );
        return [.. found];
    }

    public sealed record Jump(JumpKind Kind, ImmutableDictionary<Cell, object> Store, object? Value = null) : StatementFlow;

    public sealed record Fork(SyntaxNode Syntax, Condition Test, StatementFlow WhenTrue, StatementFlow WhenFalse) : StatementFlow;

    public sealed record Series(IReadOnlyList<StatementFlow> Parts) : StatementFlow;

    /// <summary>The jumps of one kind end here, and go on.</summary>
    public sealed record Caught(StatementFlow Inner, JumpKind Kind) : StatementFlow;

    private sealed record DeadEnd : StatementFlow;
}
