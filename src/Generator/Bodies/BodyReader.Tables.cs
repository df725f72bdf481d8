using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace TransseriesDsl.Generator.Bodies;

// Tables: arrays, spans and read-only lists of a length that is known at build time, and queries over them.
internal sealed partial class BodyReader
{
    /// <summary>A table that is read at an unknown index becomes a choice among its entries, which must stay within the limit on nesting.</summary>
    private const int MostChoices = 64;

    private static bool IsTable(ITypeSymbol? type) =>
        type?.Name switch
        {
            "Span" or "ReadOnlySpan" => type.IsIn("System"),
            "ImmutableArray" => type.IsIn("System.Collections.Immutable"),
            "IReadOnlyList" or "IReadOnlyCollection" or "IEnumerable" => type.IsIn("System.Collections.Generic"),
            _ => type is IArrayTypeSymbol { Rank: <= 2 },
        };

    /// <summary>The table and the indices of an element. An array of two dimensions is a table of rows.</summary>
    private static (IOperation Table, IOperation[] Indices)? Indexing(IOperation operation) =>
        operation switch
        {
            IArrayElementReferenceOperation element => (element.ArrayReference, [.. element.Indices]),
            IPropertyReferenceOperation { Instance: { } span, Arguments: [var index] } when IsTable(span.Type) => (span, [index.Value]),
            IImplicitIndexerReferenceOperation element when IsTable(element.Instance.Type) => (element.Instance, [element.Argument]),
            _ => null,
        };

    private Phrase Position(Table table, IOperation index) =>
        index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd
            ? Operate(index.Syntax, Computed.Whole(index.Syntax, table.Cells.Count), "-", Number(fromEnd.Operand))
            : Number(index.Type?.Name == nameof(Index) ? Unconverted(index) : index);

    private object Element(object array, IOperation index, SyntaxNode use)
    {
        if (array is not Table table)
        {
            return AsNumber(array, use).IsSpoilt ? Opaque : array;
        }

        if (index is IRangeOperation range)
        {
            Phrase End(IOperation? end, int usual) => end is null ? Computed.Whole(use, usual) : Position(table, end);

            // A range of an array is a copy.
            Table part = Slice(table, End(range.LeftOperand, 0), End(range.RightOperand, table.Cells.Count), use);
            return index.Parent is IArrayElementReferenceOperation ? TableOf(Entries(part)) : part;
        }

        Phrase position = Position(table, index);
        if (position.Integer is { } known)
        {
            return known >= 0 && known < table.Cells.Count ? Content(table.Cells[(int)known], store) ?? Opaque : throw Abandon(use);
        }

        if (position.IsSpoilt || table.Cells.Count > MostChoices)
        {
            return position.IsSpoilt
                ? Opaque
                : throw NoFormula(use, $"{Excerpt(use)} reads a table of over {MostChoices} entries at an index that varies");
        }

        // Each entry serves from its index up to the next.
        Condition Below(int bound) => Compare(use, position, BinaryOperatorKind.LessThan, Computed.Whole(use, bound));
        Leave(Below(0).Or(Below(table.Cells.Count).Not()), use, isUndefined: true, throws: true);
        return Enumerable
                .Range(0, table.Cells.Count)
                .Reverse()
                .Aggregate((object?)null, (later, i) => Choose(use, Below(i + 1), Content(table.Cells[i], store), later))
            ?? throw new PathEndedException();
    }

    /// <summary>An array, a span on the stack or a collection expression; null for anything else.</summary>
    private object? NewTable(IOperation operation)
    {
        ITypeSymbol? element = Concrete(
            (operation.Type as IArrayTypeSymbol)?.ElementType ?? (operation.Type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault()
        );
        Table Of(IEnumerable<IOperation> entries) =>
            TableOf(entries.Select(entry => entry is IArrayInitializerOperation row ? Of(row.ElementValues) : Value(entry)));
        object? Zeros(IOperation size)
        {
            Phrase count = Number(size);
            if (count.IsSpoilt || count.Integer is not { Sign: >= 0 } length || length > MaxOperations - operations)
            {
                return count.IsSpoilt ? Opaque : null;
            }

            operations += (int)length;
            object zero = Default(element, operation.Syntax);
            return new Table([.. Enumerable.Range(0, (int)length).Select(_ => new Cell(zero))]);
        }

        // The oldest supported Roslyn has no interface for collection expressions, and none has one for stackalloc.
        return operation switch
        {
            IArrayCreationOperation { DimensionSizes: [var size] } array => array.Initializer is { } entries
                ? Of(entries.ElementValues)
                : Zeros(size),
            IArrayCreationOperation { DimensionSizes.Length: 2, Initializer: { } rows } => Of(rows.ElementValues),
            _ when IsTable(operation.Type)
                    && (operation.Syntax is CollectionExpressionSyntax || operation.Kind.ToString() == "CollectionExpression") => Of(
                operation.ChildOperations
            ),
            { Syntax: StackAllocArrayCreationExpressionSyntax { Initializer: null } } => Zeros(operation.ChildOperations.First()),
            { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } => Of(
                operation.ChildOperations.Skip(1)
            ),
            _ => null,
        };
    }

    private static object Size(object value, IPropertyReferenceOperation property)
    {
        if (value is not Table table)
        {
            return Opaque;
        }

        int count = table.Cells.Count;
        bool isGrid = property.Instance!.Type is IArrayTypeSymbol { Rank: 2 } && count > 0;
        count *= isGrid ? ((Table)table.Cells[0].Initial!).Cells.Count : 1;
        return property.Property.Name == "IsEmpty" ? Condition.Of(count == 0) : Computed.Whole(property.Syntax, count);
    }

    /// <summary>A part of a table that shares its cells, as a span does.</summary>
    private Table Slice(Table table, Phrase start, Phrase end, SyntaxNode use)
    {
        if (start.Integer is not { } first || end.Integer is not { } last)
        {
            throw NoFormula(use, $"{Excerpt(use)} takes a part of a table that varies");
        }

        bool fits = first >= 0 && first <= last && last <= table.Cells.Count;
        return fits ? new Table([.. table.Cells.Take((int)last).Skip((int)first)]) : throw Abandon(use);
    }

    private static Table TableOf(IEnumerable<object> entries) => new([.. entries.Select(entry => new Cell(entry))]);

    private IEnumerable<object> Entries(Table table) => table.Cells.Select(cell => Content(cell, store) ?? Opaque);

    private static bool IsOfTables(IMethodSymbol method) =>
        (method.ContainingType is { Name: "Enumerable" } && method.ContainingType.IsIn("System.Linq"))
        || (method.ContainingType is { Name: "Array" or "MemoryExtensions" or "Span" or "ReadOnlySpan" } && method.ContainingType.IsIn("System"));

    /// <summary>A method of arrays, of spans or of LINQ.</summary>
    private object TableCall(IInvocationOperation call)
    {
        (IMethodSymbol method, SyntaxNode use) = (call.TargetMethod, call.Syntax);
        object[] arguments =
        [
            .. call.Instance is null ? [] : (object[])[Value(call.Instance)],
            .. Arguments(method, call.Arguments).Select(cell => cell.Initial ?? Opaque),
        ];
        ImmutableDictionary<Cell, object> before = store;
        object Apply(Closure function, params object[] values) =>
            Invoke(
                function.Method,
                [.. values.Take(function.Method.Parameters.Length).Select(value => new Cell(value))],
                null,
                use,
                function.Self,
                function
            );
        Phrase Total(IEnumerable<object> terms) =>
            terms.Aggregate(Converted(Computed.Whole(use, 0), TypeOf(call)!), (sum, term) => Arithmetic(call, sum, "+", Real(AsNumber(term, use))));

        // A query that is kept in a variable runs later, when what it reads may have changed.
        bool runsAtOnce =
            (call.Parent is IConversionOperation conversion ? conversion.Parent : call.Parent)?.Parent is IInvocationOperation user
            && IsOfTables(user.TargetMethod);
        bool givesNumber = TypeOf(call).IsNumber();
        object? result = (method.Name, arguments) switch
        {
            ("GetLength", [Table table, Phrase { Machine: 0 }]) => Computed.Whole(use, table.Cells.Count),
            ("GetLength", [Table { Cells: [{ Initial: Table row }, ..] }, Phrase { Machine: 1 }]) => Computed.Whole(use, row.Cells.Count),
            ("AsSpan", [Table table]) => table,
            ("AsSpan" or "Slice", [Table table, Phrase start]) => Slice(table, start, Computed.Whole(use, table.Cells.Count), use),
            ("AsSpan" or "Slice", [Table table, Phrase start, Phrase length]) => Slice(table, start, Operate(use, start, "+", length), use),
            ("ToArray", [Table table]) => TableOf(Entries(table)),
            ("Range", [Phrase { Machine: { } first }, Phrase { Machine: >= 0 and <= MostChoices and { } count }]) => TableOf(
                Enumerable.Range(0, (int)count).Select(i => InRange((long)first + i, compilation.GetSpecialType(SpecialType.System_Int32), use))
            ),
            ("Reverse", [Table table]) when runsAtOnce => TableOf(Entries(table).Reverse()),
            ("Select", [Table table, Closure map]) when runsAtOnce => TableOf(
                Entries(table).Select((entry, i) => Apply(map, entry, Computed.Whole(use, i)))
            ),
            ("Sum", [Table table]) when givesNumber => Total(Entries(table)),
            ("Sum", [Table table, Closure map]) when givesNumber => Total(Entries(table).Select(entry => Apply(map, entry))),
            ("Aggregate", [Table { Cells.Count: > 0 } table, Closure step]) => Entries(table).Aggregate((state, entry) => Apply(step, state, entry)),
            ("Aggregate", [Table table, var seed, Closure step]) => Entries(table).Aggregate(seed, (state, entry) => Apply(step, state, entry)),
            _ when arguments.Contains(Opaque) && Obstacles.Count > 0 => Opaque,
            _ => null,
        };
        bool hasEffects = store.Any(cell => cell.Value != Content(cell.Key, before));
        return result is not null && !(hasEffects && method.Name == "Select")
            ? result
            : throw NoFormula(use, $"'{method.Name}' has no counterpart in the formula language here");
    }
}
