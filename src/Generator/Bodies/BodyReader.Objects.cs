using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace TransseriesDsl.Generator.Bodies;

// Structs and objects whose source is in the project: how they are made, their members, and delegates.
internal sealed partial class BodyReader
{
    /// <summary>A struct cannot hold itself, but one that does not compile may, and objects may refer to each other.</summary>
    private const int MostNestedObjects = 8;

    private static readonly object Null = new();

    /// <summary>The object whose initializer is being read.</summary>
    private Cell? initialized;

    /// <summary>The key of a field, a property or a parameter in a <see cref="Compound"/>.</summary>
    private static ISymbol Key(ISymbol member) => ((member as IFieldSymbol)?.AssociatedSymbol ?? member).OriginalDefinition;

    private static Condition? IsNull(object value) =>
        value switch
        {
            Alternative either => either.IsNull,
            Table or Handle or Closure or Phrase or string => Condition.False,
            _ => value == Null ? Condition.True : null,
        };

    private static bool IsOptional(ITypeSymbol? type) => type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    /// <summary>What a variable of a type holds before it is assigned.</summary>
    private object Default(ITypeSymbol? type, SyntaxNode use, int level = 0) =>
        (type = Concrete(type)) switch
        {
            _ when type.IsNumber() => Converted(Computed.Whole(use, 0), type!),
            { TypeKind: TypeKind.Enum } => Computed.Whole(use, 0),
            { SpecialType: SpecialType.System_Boolean } => Condition.False,
            _ when type?.IsReferenceType == true || IsOptional(type) => Null,
            INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.Select(part => Default(part.Type, use, level + 1)).ToArray(),
            INamedTypeSymbol named when level < MostNestedObjects => Blank(named, use, level) ?? Opaque,
            _ => Opaque,
        };

    /// <summary>An instance before its constructor runs; null if a part of it has no source, or if its fields overlap.</summary>
    private Compound? Blank(INamedTypeSymbol type, SyntaxNode use, int level = 0)
    {
        var fields = ImmutableDictionary.Create<ISymbol, object>(SymbolEqualityComparer.Default);
        for (
            INamedTypeSymbol? part = type;
            part is { SpecialType: not (SpecialType.System_Object or SpecialType.System_ValueType) };
            part = part.BaseType
        )
        {
            IFieldSymbol[] own = [.. part.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
            if (SourceOf(part) is not TypeDeclarationSyntax || own.SelectMany(field => field.GetAttributes()).Any(IsOffset))
            {
                return null;
            }

            Count(use);
            fields = fields.SetItems(own.Select(field => new KeyValuePair<ISymbol, object>(Key(field), Default(field.Type, use, level + 1))));
        }

        return new(type, fields);

        static bool IsOffset(AttributeData attribute) => attribute.AttributeClass?.Name == "FieldOffsetAttribute";
    }

    /// <summary>The object of an instance method that an attribute names. Its numbers are parameters, and its other fields unknown.</summary>
    private Compound AnyInstance(IMethodSymbol method, SyntaxNode home)
    {
        var fields = ImmutableDictionary.Create<ISymbol, object>(SymbolEqualityComparer.Default);
        for (INamedTypeSymbol? part = method.ContainingType; part is not null; part = part.BaseType)
        {
            IEnumerable<ISymbol> captured = part
                .InstanceConstructors.Where(constructor => SourceOf(constructor) is TypeDeclarationSyntax and not RecordDeclarationSyntax)
                .SelectMany(constructor => constructor.Parameters);
            foreach (ISymbol member in captured.Concat(part.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)))
            {
                (ITypeSymbol? type, string name) = ((member as IFieldSymbol)?.Type ?? member.VariableType(), Key(member).Name);
                object value = Opaque;
                if (type.IsNumber() && !Fields.Contains(name) && method.Parameters.All(parameter => parameter.Name != name))
                {
                    value = Computed.Parameter(home, method.Parameters.Length + Fields.Count, name, type.IsInteger());
                    Fields.Add(name);
                }

                fields = fields.SetItem(Key(member), value);
            }
        }

        return new(method.ContainingType, fields) { MayBeDerived = !method.ContainingType.IsSealed };
    }

    /// <summary>The value of a <c>new</c> or a <c>with</c>; null if its type cannot be followed.</summary>
    private object? Created(IOperation creation, IObjectOrCollectionInitializerOperation? initializer)
    {
        if (TypeOf(creation) is not INamedTypeSymbol type || Blank(type, creation.Syntax) is not { } blank)
        {
            return null;
        }

        var self = new Cell(creation is IWithOperation copy ? State(Value(copy.Operand)) ?? Opaque : blank);
        if (creation is not IWithOperation)
        {
            var call = creation as IObjectCreationOperation;
            IMethodSymbol? constructor = call?.Constructor ?? type.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty);
            if (constructor is null)
            {
                return null;
            }

            Invoke(constructor, Arguments(constructor, call?.Arguments ?? ImmutableArray<IArgumentOperation>.Empty), null, creation.Syntax, self);
        }

        Cell? outer = initialized;
        try
        {
            initialized = self;
            initializer?.Initializers.ToList().ForEach(assignment => Value(assignment));
        }
        finally
        {
            initialized = outer;
        }

        return type.IsValueType ? Taken(self) : new Handle(self);
    }

    /// <summary>The last content of a cell that nothing refers to any more.</summary>
    private object Taken(Cell cell)
    {
        object content = Content(cell, store) ?? Opaque;
        store = store.Remove(cell);
        return content;
    }

    /// <summary>Runs the initializers of the fields, the constructor that this one calls, and its own body.</summary>
    private object Construct(IMethodSymbol constructor, SyntaxNode use)
    {
        (Cell self, INamedTypeSymbol type, SyntaxNode? source) = (frame!.This!, constructor.ContainingType, SourceOf(constructor));
        if (source is TypeDeclarationSyntax)
        {
            foreach (IParameterSymbol parameter in constructor.Parameters)
            {
                ISymbol? property = type.GetMembers(parameter.Name).FirstOrDefault(member => SourceOf(member) is ParameterSyntax);
                Write(self.Part(Key(property ?? parameter)), Content(frame.Arguments[parameter.Ordinal], store) ?? Opaque);
            }
        }

        SyntaxNode? chained =
            (source as ConstructorDeclarationSyntax)?.Initializer
            ?? (SyntaxNode?)(source as TypeDeclarationSyntax)?.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault();
        IOperation? call = OperationOf(chained);
        bool isDelegated =
            chained.IsKind(SyntaxKind.ThisConstructorInitializer) && call is not IInvocationOperation { TargetMethod.IsImplicitlyDeclared: true };
        if (!isDelegated && !(type.IsValueType && constructor.IsImplicitlyDeclared))
        {
            foreach (ISymbol member in type.GetMembers().Where(member => !member.IsStatic))
            {
                if (InitializerOf(member) is { } value)
                {
                    Write(self.Part(Key(member)), Value(value));
                }
            }
        }

        if (call is not null)
        {
            Value(call);
        }
        else if (type is { IsValueType: false, BaseType: { SpecialType: not SpecialType.System_Object } parent })
        {
            IMethodSymbol inherited =
                parent.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty)
                ?? throw NoFormula(use, $"'{parent.Name}' has no constructor without parameters");
            Invoke(inherited, [], null, use, self);
        }

        return BodyOf(constructor) is { } body ? Result(body, constructor) : Opaque;
    }

    /// <summary>The results of the only <c>Deconstruct</c> with so many; a record's are its positional properties.</summary>
    private object[]? Deconstructed(object value, int count, SyntaxNode use)
    {
        if (
            State(value) is not { } state
            || state.Type.GetMembers("Deconstruct").OfType<IMethodSymbol>().Where(one => one.Parameters.Length == count).ToArray() is not [var method]
        )
        {
            return Unknown(use, "takes apart what is no tuple, and has no Deconstruct of its own") as object[];
        }

        if (method.IsImplicitlyDeclared)
        {
            object Property(IParameterSymbol part) =>
                state.Type.GetMembers(part.Name) is [var member] && SourceOf(member) is ParameterSyntax ? state.Fields[Key(member)] : Opaque;
            return [.. method.Parameters.Select(Property)];
        }

        Cell[] results = [.. method.Parameters.Select(_ => new Cell())];
        Invoke(method, results, null, use, (value as Handle)?.Cell ?? new Cell(value, isFixed: true));
        return [.. results.Select(Taken)];
    }

    private Compound? State(object? value) => (value is Handle handle ? Content(handle.Cell, store) : value) as Compound;

    private Cell? Self(IInstanceReferenceOperation reference) =>
        reference.ReferenceKind == InstanceReferenceKind.ImplicitReceiver ? initialized : frame?.This;

    /// <summary>Uses a reference, whichever it is on this path.</summary>
    private object Through(object reference, SyntaxNode use, Func<object, object> read) =>
        reference switch
        {
            Alternative either => Step(
                use,
                () => Select(use, either.Test, () => Through(either.WhenTrue, use, read), () => Through(either.WhenFalse, use, read)),
                () => Opaque
            ),
            _ => reference == Null ? throw Abandon(use) : read(reference),
        };

    /// <summary>Runs a method on what an expression stands for: an object, a struct in its variable, or a copy that it may not change.</summary>
    private object OnReceiver(IOperation instance, Func<Cell, object> run)
    {
        if (TypeOf(instance) is { IsValueType: true } && IsVariable(instance) && PlaceOf(instance) is { } place)
        {
            return run(place);
        }

        return Through(Value(instance), instance.Syntax, value => run((value as Handle)?.Cell ?? new Cell(value, isFixed: true)));
    }

    /// <summary>Whether C# lets a method change the struct itself. Of anything else it gets a copy.</summary>
    private bool IsVariable(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation local => !local.Local.IsForEach && frame?.Find(local.Local) is Cell,
            IParameterReferenceOperation parameter => parameter.Parameter.RefKind != RefKind.In,
            IFieldReferenceOperation { Field.IsReadOnly: false, Instance: { } owner } => TypeOf(owner)!.IsReferenceType || IsVariable(owner),
            IArrayElementReferenceOperation { Indices: [var index] } => index is ILocalReferenceOperation or ILiteralOperation
                && Value(index) is Phrase { Integer: not null },
            _ => operation is IInstanceReferenceOperation,
        };

    /// <summary>The value of a field or a property of an instance.</summary>
    private object Member(IMemberReferenceOperation reference)
    {
        object Read(Cell self)
        {
            if (State(Content(self, store)) is not { } state)
            {
                return Unknown(reference.Syntax, "belongs to an object that is not made here from source; pass it as a parameter");
            }

            IMethodSymbol? getter = Accessor(reference, (reference.Member as IPropertySymbol)?.GetMethod, state);
            return getter is not null && BodyOf(getter.OriginalDefinition) is not null
                    ? Invoke(getter, Arguments(getter, ((IPropertyReferenceOperation)reference).Arguments), null, reference.Syntax, self)
                : Content(self.Part(Key(getter?.AssociatedSymbol ?? reference.Member)), store) is { } value && value != Opaque ? value
                : Unknown(reference.Syntax, "is not known at build time; pass it as a parameter");
        }

        return OnReceiver(reference.Instance!, Read);
    }

    /// <summary>A value that is missing for this reason, unless an earlier obstacle explains it.</summary>
    private object Unknown(SyntaxNode syntax, string reason) => Obstacles.Count > 0 ? Opaque : throw NoFormula(syntax, $"{Excerpt(syntax)} {reason}");

    private static IMethodSymbol? Accessor(IMemberReferenceOperation reference, IMethodSymbol? accessor, Compound state) =>
        accessor is null || reference.Instance!.Syntax is BaseExpressionSyntax ? accessor : Dispatched(accessor, state, reference.Syntax);

    /// <summary>The method that a virtual call runs on an instance.</summary>
    private static IMethodSymbol Dispatched(IMethodSymbol method, Compound instance, SyntaxNode use)
    {
        INamedTypeSymbol type = instance.Type;
        IMethodSymbol open = method.ConstructedFrom;
        open = open.ContainingType.TypeKind == TypeKind.Interface ? type.FindImplementationForInterfaceMember(open) as IMethodSymbol ?? open : open;
        bool Overrides(IMethodSymbol? other) =>
            other is not null
            && (SymbolEqualityComparer.Default.Equals(other.OriginalDefinition, open.OriginalDefinition) || Overrides(other.OverriddenMethod));

        IMethodSymbol? found = null;
        for (INamedTypeSymbol? owner = type; owner is not null && found is null; owner = owner.BaseType)
        {
            found = owner.GetMembers(open.Name).OfType<IMethodSymbol>().FirstOrDefault(Overrides);
        }

        if (instance.MayBeDerived && (found ?? open) is { IsSealed: false } and ({ IsVirtual: true } or { IsOverride: true } or { IsAbstract: true }))
        {
            throw NoFormula(use, $"{Excerpt(use)} may be overridden; seal it, or its class");
        }

        return method.IsGenericMethod ? (found ?? open).Construct([.. method.TypeArguments]) : found ?? open;
    }

    private object Delegate(IDelegateCreationOperation creation)
    {
        Activation? home = frame?.Captured();
        return creation.Target switch
        {
            IAnonymousFunctionOperation lambda => new Closure(lambda.Symbol, home, null, lambda.Body),
            IMethodReferenceOperation { Instance: { } instance, Method.MethodKind: not MethodKind.LocalFunction } group => Through(
                Value(instance),
                creation.Syntax,
                value =>
                    State(value) is { } state
                        ? new Closure(
                            group.IsVirtual ? Dispatched(group.Method, state, creation.Syntax) : group.Method,
                            home,
                            (value as Handle)?.Cell ?? new Cell(value, isFixed: true)
                        )
                        : Opaque
            ),
            IMethodReferenceOperation { ConstrainedToType: null } group => new Closure(group.Method, home, null),
            _ => Opaque,
        };
    }

    /// <summary>A delegate.</summary>
    /// <param name="Method">The method or the lambda.</param>
    /// <param name="Home">The variables around it.</param>
    /// <param name="Self">The instance of its method.</param>
    /// <param name="Body">The body of a lambda.</param>
    private sealed record Closure(IMethodSymbol Method, Activation? Home, Cell? Self, IOperation? Body = null);
}
