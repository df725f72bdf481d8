using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// The static members that never change.
internal sealed partial class BodyReader
{
    private readonly Dictionary<ISymbol, object> constants = new(SymbolEqualityComparer.Default);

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
            IFieldSymbol or IPropertySymbol when IsFixed(member) => Initializer(member, use) ?? Constructed(member, use),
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

        // A method of a struct may change it without an assignment.
        bool isReadOnly = member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null };
        bool isHidden =
            member is IFieldSymbol { DeclaredAccessibility: Accessibility.Private, Type: var type }
            && (type.IsReferenceType || type.SpecialType != SpecialType.None)
            && member.GetAttributes().IsEmpty;
        return SourceOf(member) is not null
            && (isReadOnly || (isHidden && !Assignments.IsAssigned(member, cancellation)))
            && (InitializerOf(member) is null || !Assignments.IsReassigned(member, cancellation))
            && (frame?.Chain ?? []).Select(call => call.Member).Where(user => user is IFieldSymbol or IPropertySymbol).All(RunsLater);
    }

    private IOperation? InitializerOf(ISymbol variable)
    {
        SyntaxNode? source = SourceOf(variable);
        EqualsValueClauseSyntax? clause = (source as VariableDeclaratorSyntax)?.Initializer ?? (source as PropertyDeclarationSyntax)?.Initializer;
        return (OperationOf(clause) as ISymbolInitializerOperation)?.Value;
    }

    private object? Initializer(ISymbol variable, SyntaxNode use)
    {
        if (constants.TryGetValue(variable, out object? known) || InitializerOf(variable) is not { } initializer)
        {
            return known;
        }

        (int obstacles, ImmutableDictionary<Cell, object> before) = (Obstacles.Count, store);
        object value = Within(new Activation(variable, frame, []), use, () => Value(initializer));
        bool isBlank = initializer is IArrayCreationOperation { Initializer: null };
        if (value is Table && (isBlank || Assignments.HasWrittenElements(variable, compilation, cancellation)))
        {
            throw NoFormula(use, $"the elements of '{variable.Name}' are written somewhere, so it is no constant table");
        }

        (value, store) = (Frozen(value, 0), before);
        return Obstacles.Count > obstacles ? Opaque : constants[variable] = value;
    }

    /// <summary>The value that the static constructor gives to a read-only member without an initializer.</summary>
    private object? Constructed(ISymbol member, SyntaxNode use)
    {
        INamedTypeSymbol type = member.ContainingType;
        bool isRunning =
            frame?.Chain.Any(call =>
                call.Member is IMethodSymbol { MethodKind: MethodKind.StaticConstructor }
                || call.Member is IFieldSymbol or IPropertySymbol && SymbolEqualityComparer.Default.Equals(call.Member.ContainingType, type)
            ) == true;
        if (isRunning || type.IsGenericType || type.StaticConstructors is not [var constructor] || BodyOf(constructor) is not { } body)
        {
            return null;
        }

        ISymbol[] members =
        [
            .. type.GetMembers()
                .OfType<IFieldSymbol>()
                .Where(field => field is { IsStatic: true, IsReadOnly: true })
                .Select(Key)
                .Where(one => InitializerOf(one) is null),
        ];
        var call = new Activation(constructor, frame, []);
        Bind(call, members, members.Select(one => new Cell(Default((one as IFieldSymbol)?.Type ?? ((IPropertySymbol)one).Type, use))));
        (int obstacles, ImmutableDictionary<Cell, object> before) = (Obstacles.Count, store);
        Within(call, use, () => Catch(Run(body), JumpKind.Return));
        foreach (ISymbol one in members.Where(_ => Obstacles.Count == obstacles))
        {
            object value = Frozen(Content((Cell)call.Names[one], store), 0);
            if (value is not Table || !Assignments.HasWrittenElements(one, compilation, cancellation, outside: body.Syntax))
            {
                constants[one] = value;
            }
        }

        store = before;
        return Obstacles.Count > obstacles ? Opaque
            : constants.TryGetValue(member, out object? known) ? known
            : null;
    }

    /// <summary>A value as every call finds it: without what other code can change.</summary>
    private object Frozen(object? value, int level)
    {
        Cell Fixed(Cell cell, Func<object?, object?> kept) => new(Frozen(kept(Content(cell, store)), level + 1), isFixed: true);
        Compound Map(Compound state, Func<ISymbol, object, object> map) =>
            state with
            {
                Fields = state.Fields.ToImmutableDictionary(field => field.Key, field => map(field.Key, field.Value), state.Fields.KeyComparer),
            };
        object Shared(ISymbol field, object content) =>
            content is Table && Assignments.HasWrittenElements(field, compilation, cancellation) ? Opaque : Frozen(content, level + 1);
        object Lasting(ISymbol field, object content) => Assignments.IsSetOnce(field, cancellation) ? content : Opaque;

        return value switch
        {
            _ when level > MostNestedObjects => Opaque,
            Table table => new Table([.. table.Cells.Select(cell => Fixed(cell, content => content))]),
            Handle handle => new Handle(Fixed(handle.Cell, content => content is Compound state ? Map(state, Lasting) : null)),
            Compound state => Map(state, Shared),
            object[] parts => parts.Select(part => Frozen(part, level + 1)).ToArray(),
            Closure { Self: not null } or Closure { Home.Member: IMethodSymbol } or Alternative => Opaque,
            _ => value ?? Opaque,
        };
    }
}
