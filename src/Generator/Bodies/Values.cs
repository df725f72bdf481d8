using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>A variable, an element of an array or an object. What it holds on a path is in the reader's store, or else here.</summary>
internal sealed class Cell(object? initial = null, bool isFixed = false)
{
    public object? Initial { get; } = initial;

    /// <summary>Whether it outlives the call, so that a formula must not change it.</summary>
    public bool IsFixed { get; } = isFixed;

    /// <summary>If it is a part of another cell's content: that cell, and the field of a <see cref="Compound"/> or the position in a tuple.</summary>
    public (Cell Whole, object Key)? PartOf { get; private init; }

    public Cell Part(object key) => new(null, IsFixed) { PartOf = (this, key) };
}

/// <summary>An array or a span.</summary>
internal sealed record Table(IReadOnlyList<Cell> Cells);

/// <summary>A struct, or the state of an object. An automatic property and a parameter of a primary constructor count as fields.</summary>
internal sealed record Compound(INamedTypeSymbol Type, ImmutableDictionary<ISymbol, object> Fields)
{
    /// <summary>Whether the object may be of a type that derives from <see cref="Type"/>.</summary>
    public bool MayBeDerived { get; init; }
}

/// <summary>A reference to an object, whose cell holds a <see cref="Compound"/>.</summary>
internal sealed record Handle(Cell Cell);

/// <summary>One of two references, each to an object, a table, a delegate or nothing; or a number that may be missing.</summary>
internal sealed class Alternative(SyntaxNode syntax, Condition test, object whenTrue, object whenFalse, Condition isNull)
{
    public SyntaxNode Syntax { get; } = syntax;

    public Condition Test { get; } = test;

    public object WhenTrue { get; } = whenTrue;

    public object WhenFalse { get; } = whenFalse;

    public Condition IsNull { get; } = isNull;
}
