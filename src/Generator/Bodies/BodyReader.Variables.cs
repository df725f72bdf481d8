using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Variables: locals, fields and tuples, and assignments to them.
internal sealed partial class BodyReader
{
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
        name ??= operation is IMemberReferenceOperation { Instance: null } shared ? Key(shared.Member) : null;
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
            IInstanceReferenceOperation reference when Self(reference) is { } self => TypeOf(reference)!.IsValueType
                ? Content(self, store)
                : new Handle(self),
            IFieldReferenceOperation { Instance: { Type: INamedTypeSymbol { IsTupleType: true } type } tuple } item => (
                Value(tuple) as object[]
            )?.ElementAtOrDefault(PositionOf(item.Field, type))
                ?? Opaque,
            IPropertyReferenceOperation { Property.Name: "Length" or "Count" or "IsEmpty", Instance: { } array } size when IsTable(array.Type) =>
                Through(Value(array), operation.Syntax, value => Size(value, size)),
            IPropertyReferenceOperation { Property.Name: "HasValue" or "Value", Instance: { } optional } part when IsOptional(optional.Type) =>
                part.Property.Name == "Value" ? Through(Value(optional), part.Syntax, value => value) : IsNull(Value(optional))?.Not(),
            _ when Indexing(operation) is var (array, indices) => indices.Aggregate(
                Value(array),
                (whole, index) => Through(whole, operation.Syntax, table => Element(table, index, operation.Syntax))
            ),
            IMemberReferenceOperation member
            and (IFieldReferenceOperation or IPropertyReferenceOperation) when SourceOf(member.Member.ContainingType) is not null => Member(member),
            _ => null,
        };
    }

    private static int PositionOf(IFieldSymbol item, INamedTypeSymbol tuple) =>
        tuple.TupleElements.TakeWhile(part => part.CorrespondingTupleField?.Name != item.CorrespondingTupleField?.Name).Count();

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
            case ICompoundAssignmentOperation { OperatorMethod: { } method, InConversion.IsIdentity: true, OutConversion.IsIdentity: true } update
                when !IsBuiltIn(method):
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
                object[]? values = value as object[] ?? Deconstructed(value, parts.Length, target.Syntax);
                for (int i = 0; i < parts.Length; i++)
                {
                    parts[i](ConvertedParts(values?.ElementAtOrDefault(i) ?? Opaque, tuple.Elements[i].Type));
                }
            };
        }

        if (
            target is IPropertyReferenceOperation { Instance: { } instance, Property.SetMethod: { } declared } property
            && BodyOf(declared.OriginalDefinition) is not null
            && Owner(instance) is { } self
            && State(Content(self, store)) is { } state
            && Accessor(property, declared, state) is { } setter
            && BodyOf(setter.OriginalDefinition) is not null
        )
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
            _ when Indexing(target) is var (array, indices) => indices.Aggregate(
                new Cell(Value(array)),
                (whole, index) => Content(whole, store) is Table table ? ElementCell(table, Position(table, index)) : Lost()
            ),
            IMemberReferenceOperation { Instance: null } member => Named(Key(member.Member)),
            IFieldReferenceOperation { Instance: { Type: INamedTypeSymbol { IsTupleType: true } type } tuple } item => PlaceOf(tuple)
                ?.Part(PositionOf(item.Field, type)),
            IMemberReferenceOperation { Instance: { } instance } member => Owner(instance) is { } self ? Field(member, self) : null,
            _ => null,
        };
    }

    /// <summary>The cell of the struct or the object whose member is written.</summary>
    private Cell? Owner(IOperation instance) => TypeOf(instance) is { IsValueType: true } ? PlaceOf(instance) : (Value(instance) as Handle)?.Cell;
}
