using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Variables: locals, fields, tables and tuples, and assignments to them.
internal sealed partial class BodyReader
{
    /// <summary>A table that is read at an unknown index becomes a choice among its entries, which must stay within the limit on nesting.</summary>
    private const int MostChoices = 64;

    private static object? Content(Cell cell, ImmutableDictionary<Cell, object> store) =>
        cell.PartOf is not var (whole, key)
            ? store.GetValueOrDefault(cell) ?? cell.Initial
            : (Content(whole, store), key) switch
            {
                (Compound state, ISymbol field) => state.Fields.GetValueOrDefault(field),
                (object[] parts, int position) => parts.ElementAtOrDefault(position),
                _ => null,
            };

    private void Write(Cell cell, object value)
    {
        if (cell.PartOf is not var (whole, key))
        {
            store = store.SetItem(cell, value);
            return;
        }

        Write(
            whole,
            (Content(whole, store), key) switch
            {
                (Compound state, ISymbol field) => state with { Fields = state.Fields.SetItem(field, value) },
                (object[] parts, int position) => parts.Select((part, i) => i == position ? value : part).ToArray(),
                _ => Opaque,
            }
        );
    }

    /// <summary>The cell of a local or a parameter, which may be one of a primary constructor.</summary>
    private Cell? Named(ISymbol name) =>
        frame?.Find(name) as Cell
        ?? (frame?.This is { } self && State(Content(self, store))?.Fields.ContainsKey(Key(name)) == true ? self.Part(Key(name)) : null);

    /// <summary>A method that is written out has no free variables: the C# around the part that is read could not name them.</summary>
    private object? Free(IOperation operation) => frame is null ? FreeVariable?.Invoke(operation) : null;

    private Cell Declare(ILocalSymbol local, object? value)
    {
        if (frame is null)
        {
            throw NoFormula(local.DeclaringSyntaxReferences[0].GetSyntax(cancellation), $"'{local.Name}' is declared inside an expression");
        }

        return (Cell)(frame.Names[local] = new Cell(value));
    }

    /// <summary>The content of a variable, a member or an element; null if the operation is none, or cannot be known.</summary>
    private object? Variable(IOperation operation)
    {
        ISymbol? name = (operation as ILocalReferenceOperation)?.Local ?? (ISymbol?)(operation as IParameterReferenceOperation)?.Parameter;
        if (name is not null && Named(name) is { } cell)
        {
            return Content(cell, store) ?? Opaque;
        }

        return operation switch
        {
            ILocalReferenceOperation { Local.IsConst: true } => Initializer(name!, operation.Syntax),
            IMemberReferenceOperation { Instance: null } member and (IFieldReferenceOperation or IPropertyReferenceOperation) => Static(member)
                ?? (member.ConstantValue.HasValue ? null : Free(operation)),
            _ when Free(operation) is { } free => free,
            ILocalReferenceOperation when Obstacles.Count > 0 => Opaque,
            IInstanceReferenceOperation reference when Self(reference) is { } self => TypeOf(reference)!.IsValueType ? Content(self, store) : new Handle(self),
            IFieldReferenceOperation { Instance: { Type: INamedTypeSymbol { IsTupleType: true } type } tuple } item =>
                (Value(tuple) as object[])?.ElementAtOrDefault(PositionOf(item.Field, type)) ?? Opaque,
            IPropertyReferenceOperation { Property.Name: "Length", Instance: { } array } when IsTable(array.Type) => Through(
                Value(array),
                operation.Syntax,
                value => value is Table table ? Computed.Whole(operation.Syntax, table.Cells.Count) : Opaque
            ),
            _ when Indexing(operation) is var (array, index) => Through(Value(array), operation.Syntax, table => Element(table, index, operation.Syntax)),
            IMemberReferenceOperation member and (IFieldReferenceOperation or IPropertyReferenceOperation) when SourceOf(member.Member.ContainingType) is not null => Member(member),
            _ => null,
        };
    }

    private static int PositionOf(IFieldSymbol item, INamedTypeSymbol tuple) =>
        tuple.TupleElements.TakeWhile(part => part.CorrespondingTupleField?.Name != item.CorrespondingTupleField?.Name).Count();

    private static bool IsTable(ITypeSymbol? type) =>
        type is IArrayTypeSymbol { Rank: 1 } || (type is { Name: "Span" or "ReadOnlySpan" } && type.IsIn("System"));

    /// <summary>The table and the index of an element.</summary>
    private static (IOperation Table, IOperation Index)? Indexing(IOperation operation) =>
        operation switch
        {
            IArrayElementReferenceOperation { Indices: [var index] } element => (element.ArrayReference, index),
            IPropertyReferenceOperation { Instance: { } span, Arguments: [var index] } when IsTable(span.Type) => (span, index.Value),
            IImplicitIndexerReferenceOperation element when IsTable(element.Instance.Type) => (element.Instance, element.Argument),
            _ => null,
        };

    private Phrase Position(Table table, IOperation index) =>
        index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd
            ? Operate(index.Syntax, Computed.Whole(index.Syntax, table.Cells.Count), "-", Number(fromEnd.Operand))
            : Number(index);

    private object Element(object array, IOperation index, SyntaxNode use)
    {
        if (array is not Table table)
        {
            return AsNumber(array, use).IsSpoilt ? Opaque : array;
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
        Table Of(IEnumerable<IOperation> entries) => new([.. entries.Select(entry => new Cell(Value(entry)))]);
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
            _ when operation.Syntax is CollectionExpressionSyntax || operation.Kind.ToString() == "CollectionExpression" => Of(
                operation.ChildOperations
            ),
            { Syntax: StackAllocArrayCreationExpressionSyntax { Initializer: null } } => Zeros(operation.ChildOperations.First()),
            { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } => Of(
                operation.ChildOperations.Skip(1)
            ),
            _ => null,
        };
    }

    /// <summary>The value of an assignment or a step; null if the operation is none.</summary>
    private object? Assignment(IOperation operation)
    {
        switch (operation)
        {
            case ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation:
                var assignment = (IAssignmentOperation)operation;
                Action<object> assign = Setter(assignment.Target);
                object value = Value(assignment.Value);
                assign(value);
                return value;
            case ICompoundAssignmentOperation update when IsBuiltIn(update.OperatorMethod) && update.Type?.SpecialType == SpecialType.System_Boolean:
                return Update(
                    update.Target,
                    old => Connect(update.Syntax, AsCondition(old, update.Syntax), update.OperatorKind, () => Test(update.Value))
                ).New;
            case ICompoundAssignmentOperation { OperatorMethod: { } method, InConversion.IsIdentity: true, OutConversion.IsIdentity: true } update when !IsBuiltIn(method):
                return Update(update.Target, old => Invoke(method, [new Cell(old), new Cell(Value(update.Value))], null, update.Syntax)).New;
            case ICompoundAssignmentOperation update
                when IsBuiltIn(update.OperatorMethod) && SignOf(update.OperatorKind) is { } sign && KeepsType(update):
                return Update(update.Target, old => Arithmetic(update, Real(AsNumber(old, update.Syntax)), sign, Number(update.Value))).New;
            case IIncrementOrDecrementOperation step when IsBuiltIn(step.OperatorMethod) && TypeOf(step).IsNumber():
                string direction = step.Kind == OperationKind.Increment ? "+" : "-";
                (object before, object after) = Update(
                    step.Target,
                    old => Arithmetic(step, Real(AsNumber(old, step.Syntax)), direction, Computed.Whole(step.Syntax, 1))
                );
                return step.IsPostfix ? before : after;
            default:
                return null;
        }
    }

    private bool KeepsType(ICompoundAssignmentOperation update) =>
        TypeOf(update).IsReal() || (TypeOf(update).IsInteger() && TypeOf(update.Value).IsInteger());

    private (object Old, object New) Update(IOperation target, Func<object, object> change)
    {
        Cell cell = CellOf(target);
        object old = Content(cell, store) ?? Opaque;
        object value = Step(target.Parent!.Syntax, () => change(old), () => Opaque);
        Write(cell, value);
        return (old, value);
    }

    private Action<object> Setter(IOperation target)
    {
        if (((target as IDeclarationExpressionOperation)?.Expression ?? target) is ITupleOperation tuple)
        {
            Action<object>[] parts = [.. tuple.Elements.Select(Setter)];
            return value =>
            {
                for (int i = 0; i < parts.Length; i++)
                {
                    parts[i](ConvertedParts((value as object[])?.ElementAtOrDefault(i) ?? Opaque, tuple.Elements[i].Type));
                }
            };
        }

        if (target is IPropertyReferenceOperation { Instance: { } instance, Property.SetMethod: { } declared } property && BodyOf(declared.OriginalDefinition) is not null && Owner(instance) is { } self
            && State(Content(self, store)) is { } state && Accessor(property, declared, state) is { } setter && BodyOf(setter.OriginalDefinition) is not null)
        {
            Cell[] indices = Arguments(setter, property.Arguments);
            return value => Invoke(setter, [.. indices.Take(indices.Length - 1), new Cell(value)], null, target.Syntax, self);
        }

        Cell cell = CellOf(target);
        return value => Write(cell, value);
    }

    /// <summary>The cell that an assignment, or a <c>ref</c> or <c>out</c> argument, writes to.</summary>
    private Cell CellOf(IOperation target) =>
        Step(
            target.Syntax,
            () =>
                PlaceOf(target) is { IsFixed: false } cell
                    ? cell
                    : throw NoFormula(target.Syntax, $"{Excerpt(target.Syntax)} outlives the call, and a formula changes nothing that does"),
            () => new Cell()
        );

    /// <summary>Null if the operation is no variable that the reader knows.</summary>
    private Cell? PlaceOf(IOperation target)
    {
        Cell Lost() => new(Unknown(target.Syntax, "is a part of something that cannot be followed"));
        Cell ElementCell(Table table, Phrase position) =>
            position switch
            {
                { IsSpoilt: true } => new Cell(),
                { Integer: { } known } => known >= 0 && known < table.Cells.Count ? table.Cells[(int)known] : throw Abandon(target.Syntax),
                _ => throw NoFormula(target.Syntax, $"{Excerpt(target.Syntax)} is written at an index that varies"),
            };
        Cell? Field(IMemberReferenceOperation member, Cell self)
        {
            if (State(Content(self, store)) is not { } state)
            {
                return Lost();
            }

            IMethodSymbol? getter = Accessor(member, (member.Member as IPropertySymbol)?.GetMethod, state);
            ISymbol key = Key(getter?.AssociatedSymbol ?? member.Member);
            return state.Fields.ContainsKey(key) && (getter is null || BodyOf(getter.OriginalDefinition) is null) ? self.Part(key) : null;
        }

        return target switch
        {
            IDeclarationExpressionOperation declaration => PlaceOf(declaration.Expression),
            ILocalReferenceOperation { IsDeclaration: true } local => Declare(local.Local, null),
            ILocalReferenceOperation local => Named(local.Local) ?? Declare(local.Local, null),
            IParameterReferenceOperation parameter => Named(parameter.Parameter),
            IDiscardOperation => new Cell(),
            IInstanceReferenceOperation reference => Self(reference),
            _ when Indexing(target) is var (array, index) => Value(array) is Table table ? ElementCell(table, Position(table, index)) : Lost(),
            IFieldReferenceOperation { Instance: { Type: INamedTypeSymbol { IsTupleType: true } type } tuple } item => PlaceOf(tuple)?.Part(PositionOf(item.Field, type)),
            IMemberReferenceOperation { Instance: { } instance } member => Owner(instance) is { } self ? Field(member, self) : null,
            _ => null,
        };
    }

    /// <summary>The cell of the struct or the object whose member is written.</summary>
    private Cell? Owner(IOperation instance) => TypeOf(instance) is { IsValueType: true } ? PlaceOf(instance) : (Value(instance) as Handle)?.Cell;
}
