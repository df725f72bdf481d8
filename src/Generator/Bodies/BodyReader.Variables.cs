using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Variables: locals, the static members that never change, tables and tuples, and assignments to them.
internal sealed partial class BodyReader
{
    /// <summary>A table that is read at an unknown index becomes a choice among its entries, which must stay within the limit on nesting.</summary>
    private const int MostChoices = 64;

    private readonly Dictionary<ISymbol, object> constants = new(SymbolEqualityComparer.Default);

    private static object? Content(Cell cell, ImmutableDictionary<Cell, object> store) =>
        store.TryGetValue(cell, out object? value) ? value : cell.Initial;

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
        if (name is not null && frame?.Find(name) is Cell cell)
        {
            return Content(cell, store) ?? Opaque;
        }

        return operation switch
        {
            ILocalReferenceOperation { Local.IsConst: true } => Initializer(name!, operation.Syntax),
            IMemberReferenceOperation { Instance: null } member and (IFieldReferenceOperation or IPropertyReferenceOperation) => Static(member)
                ?? (member.ConstantValue.HasValue ? null : FreeVariable?.Invoke(operation)),
            _ when FreeVariable?.Invoke(operation) is { } free => free,
            ILocalReferenceOperation when Obstacles.Count > 0 => Opaque,
            IFieldReferenceOperation { Instance: { Type: INamedTypeSymbol { IsTupleType: true } type } tuple } item => PartOf(
                Value(tuple),
                type,
                item.Field
            ),
            IPropertyReferenceOperation { Property.Name: "Length", Instance: { } array } when IsTable(array.Type) => Value(array) is Table table
                ? Computed.Whole(operation.Syntax, table.Cells.Count)
                : Opaque,
            _ when Indexing(operation) is var (array, index) => Element(Value(array), index, operation.Syntax),
            _ => null,
        };
    }

    private static object PartOf(object tuple, INamedTypeSymbol type, IFieldSymbol item)
    {
        int position = type.TupleElements.TakeWhile(part => part.CorrespondingTupleField?.Name != item.CorrespondingTupleField?.Name).Count();
        return (tuple as object[])?.ElementAtOrDefault(position) ?? Opaque;
    }

    private object? Static(IMemberReferenceOperation reference)
    {
        (ISymbol member, SyntaxNode use) = (reference.Member, reference.Syntax);
        if (MathLibrary.Constant(member) is { } meaning)
        {
            string type = (member is IFieldSymbol ? member.ContainingType : TypeOf(reference)!).ToDisplayString(
                SymbolDisplayFormat.FullyQualifiedFormat
            );
            return new Computed(use, Snippet.Of($"{type}.{member.Name}"), new(BodyOperation.Function, Name: meaning));
        }

        if (member is IPropertySymbol && MathLibrary.Value(member) is { } value && TypeOf(reference).IsNumber())
        {
            return Math.Abs(value) <= 1 ? Converted(Computed.Whole(use, (int)value), TypeOf(reference)!) : new Unreal(use, value);
        }

        return member switch
        {
            IFieldSymbol { IsConst: true } => member.ContainingType.TypeKind == TypeKind.Enum ? null : Initializer(member, use),
            IPropertySymbol { GetMethod: { } getter } when BodyOf(getter.OriginalDefinition) is not null => Invoke(getter, [], null, use),
            IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null } when IsFixed(member) => Initializer(member, use),
            _ => null,
        };
    }

    /// <summary>A static constructor may assign a member again, and an initializer that runs earlier finds it zero.</summary>
    private bool IsFixed(ISymbol member)
    {
        bool RunsLater(ISymbol user) =>
            !SymbolEqualityComparer.Default.Equals(user.ContainingType, member.ContainingType)
            || (
                SourceOf(member) is { } mine
                && SourceOf(user) is { } theirs
                && mine.SyntaxTree == theirs.SyntaxTree
                && mine.SpanStart < theirs.SpanStart
            );

        return SourceOf(member) is not null
            && !Assignments.IsReassigned(member, cancellation)
            && (frame?.Chain ?? []).Select(call => call.Member).Where(user => user is IFieldSymbol or IPropertySymbol).All(RunsLater);
    }

    private object? Initializer(ISymbol variable, SyntaxNode use)
    {
        if (constants.TryGetValue(variable, out object? known))
        {
            return known;
        }

        SyntaxNode? source = SourceOf(variable);
        EqualsValueClauseSyntax? clause = (source as VariableDeclaratorSyntax)?.Initializer ?? (source as PropertyDeclarationSyntax)?.Initializer;
        if (OperationOf(clause) is not ISymbolInitializerOperation initializer)
        {
            return null;
        }

        int obstacles = Obstacles.Count;
        object value = Within(new Activation(variable, frame, []), use, () => Value(initializer.Value));
        if (value is Table && Assignments.HasWrittenElements(variable, compilation, cancellation))
        {
            throw NoFormula(use, $"the elements of '{variable.Name}' are written somewhere, so it is no constant table");
        }

        return Obstacles.Count > obstacles ? Opaque : constants[variable] = Frozen(value);
    }

    private object Frozen(object value) =>
        value is Table table ? new Table([.. table.Cells.Select(cell => new Cell(Frozen(Content(cell, store) ?? Opaque), isFixed: true))]) : value;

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
        Leave(Below(0).Or(Below(table.Cells.Count).Not()), use, isUndefined: true);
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
            if (count.IsSpoilt || !element.IsNumber() || count.Integer is not { Sign: >= 0 } length || length > MaxOperations - operations)
            {
                return count.IsSpoilt ? Opaque : null;
            }

            operations += (int)length;
            Phrase zero = Converted(Computed.Whole(operation.Syntax, 0), element!);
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
        store = store.SetItem(cell, value);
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

        Cell cell = CellOf(target);
        return value => store = store.SetItem(cell, value);
    }

    /// <summary>The cell that an assignment, or a <c>ref</c> or <c>out</c> argument, writes to.</summary>
    private Cell CellOf(IOperation target)
    {
        Cell? Find() =>
            target switch
            {
                IDeclarationExpressionOperation declaration => CellOf(declaration.Expression),
                ILocalReferenceOperation { IsDeclaration: true } local => Declare(local.Local, null),
                ILocalReferenceOperation local => frame?.Find(local.Local) as Cell ?? Declare(local.Local, null),
                IParameterReferenceOperation parameter => frame?.Find(parameter.Parameter) as Cell,
                IDiscardOperation => new Cell(),
                _ when Indexing(target) is var (array, index) => Value(array) is Table table
                    ? ElementCell(table, Position(table, index))
                    : new Cell(),
                _ => null,
            };

        Cell? ElementCell(Table table, Phrase position) =>
            position.IsSpoilt ? new Cell()
            : position.Integer is not { } known ? throw NoFormula(target.Syntax, $"{Excerpt(target.Syntax)} is written at an index that varies")
            : known >= 0 && known < table.Cells.Count ? table.Cells[(int)known]
            : throw Abandon(target.Syntax);

        return Step(
            target.Syntax,
            () =>
                Find() is { IsFixed: false } cell
                    ? cell
                    : throw NoFormula(target.Syntax, $"{Excerpt(target.Syntax)} is no local or parameter, and a formula changes nothing else"),
            () => new Cell()
        );
    }
}
