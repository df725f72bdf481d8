using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Calls: of methods that have a formula, and of those whose body is written out in place.
internal sealed partial class BodyReader
{
    /// <summary>The first call, a reflection of the sign, and one of the range.</summary>
    private const int MostActivations = 3;

    /// <summary>While an argument moves by constant steps. Each call takes about five levels of the limit on nesting.</summary>
    private const int MostCountedActivations = 24;

    /// <summary>The methods whose obstacles are known, and which need not be read again.</summary>
    private readonly HashSet<ISymbol> refused = new(SymbolEqualityComparer.Default);

    private object Call(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod.PartialDefinitionPart ?? call.TargetMethod;
        if (IsLeftOut(call) || Check(call))
        {
            return Opaque;
        }

        if (IsOfTables(method))
        {
            return TableCall(call);
        }

        if (call.Instance is not { } instance || method.MethodKind == MethodKind.LocalFunction)
        {
            return With(arguments => Invoke(method, arguments, Concrete(call.ConstrainedToType), call.Syntax));
        }

        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return Through(
                Value(instance),
                call.Syntax,
                target =>
                    With(arguments =>
                        target is Closure closure
                            ? Invoke(closure.Method, arguments, null, call.Syntax, closure.Self, closure)
                            : Unknown(call.Syntax, "calls a delegate that is not made here")
                    )
            );
        }

        if (
            TypeOf(instance).IsNumber()
            && call.Arguments is [{ Value: var other }]
            && TypeOf(other).IsNumber()
            && method.Name is "Equals" or "CompareTo"
        )
        {
            return Ordered(Number(instance), AsNumber(Value(other), call.Syntax), method.Name == "Equals", call.Syntax);
        }

        if (method.MethodKind == MethodKind.Constructor && method.ContainingType.SpecialType == SpecialType.System_Object)
        {
            return Opaque;
        }

        if (SourceOf(method.ContainingType) is null && method.ContainingType.TypeKind != TypeKind.Interface)
        {
            return With(_ =>
                throw NoFormula(call.Syntax, $"'{method.Name}' belongs to '{method.ContainingType.Name}', which has no source in this project")
            );
        }

        return OnReceiver(
            instance,
            self =>
                With(arguments =>
                    State(Content(self, store)) is { } state
                        ? Invoke(call.IsVirtual ? Dispatched(method, state, call.Syntax) : method, arguments, null, call.Syntax, self)
                        : Unknown(call.Syntax, "runs on an object that is not made here from source")
                )
        );

        // The results of a call that cannot be read are unknown, not unassigned.
        object With(Func<Cell[], object> run)
        {
            Cell[] arguments = Arguments(method, call.Arguments);
            foreach (IParameterSymbol result in method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out))
            {
                Write(
                    arguments[result.Ordinal],
                    Content(arguments[result.Ordinal], store) ?? Default(result.Type, call.Syntax) as Compound ?? Opaque
                );
            }

            return run(arguments);
        }
    }

    private Cell[] Arguments(IMethodSymbol method, IEnumerable<IArgumentOperation> given)
    {
        var arguments = new Cell?[method.Parameters.Length];
        foreach (IArgumentOperation argument in given.Where(argument => argument.Parameter?.Ordinal < arguments.Length))
        {
            arguments[argument.Parameter!.Ordinal] = argument.Parameter.RefKind is RefKind.Ref or RefKind.Out
                ? CellOf(argument.Value)
                : new Cell(Value(argument.Value));
        }

        return [.. arguments.Select(cell => cell ?? new Cell(Opaque))];
    }

    /// <param name="method">The method.</param>
    /// <param name="arguments">A cell for each parameter.</param>
    /// <param name="receiver">In generic math, the type whose method it is.</param>
    /// <param name="use">The call.</param>
    /// <param name="self">The instance that it runs on.</param>
    /// <param name="closure">The delegate through which it is called.</param>
    private object Invoke(IMethodSymbol method, Cell[] arguments, ITypeSymbol? receiver, SyntaxNode use, Cell? self = null, Closure? closure = null)
    {
        Phrase[] Numbers() => [.. arguments.Select(cell => Real(AsNumber(Content(cell, store), use)))];

        bool isGenerated = Attributes.Defining(method) is not null;
        if (isGenerated ? method.Flaw() is null && SourceOf(method) is not null : Meanings.Of(method, compilation) is not null)
        {
            Callees.Add(method.OriginalDefinition);
            return Applied(use, new(BodyOperation.Call, Name: method.Identity()), Named(method), Numbers());
        }

        if (MathLibrary.Owns(method) && method.IsStatic)
        {
            return Library(method, [.. arguments.Select(cell => Content(cell, store) ?? Opaque)], receiver, use);
        }

        if (MathLibrary.Function(method) is { } meaning)
        {
            CallsLibrary = true;
            return Applied(use, new(BodyOperation.Function, Name: meaning), method, Numbers());
        }

        if (method.ContainingType is { Name: nameof(BitConverter) } converter && converter.IsIn("System") && arguments is [var only])
        {
            return Reinterpreted(method.Name, AsNumber(Content(only, store), use), use);
        }

        if (
            method is { Name: nameof(System.Convert.ToDouble), ContainingType.Name: nameof(System.Convert), Parameters: [{ Type: var from }] }
            && method.ContainingType.IsIn("System")
            && from.IsNumber()
        )
        {
            return Converted(Numbers()[0], method.ReturnType);
        }

        string name = (method.AssociatedSymbol ?? method).Name;
        bool isConstructor = method.MethodKind == MethodKind.Constructor;
        IMethodSymbol definition = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        if (SourceOf(definition)?.Span.Length > MaxBodyCharacters)
        {
            throw NoFormula(use, $"'{name}' is too long to be read here");
        }

        IOperation? body = closure?.Body ?? BodyOf(definition);
        if (isGenerated || (body is null && !isConstructor))
        {
            string advice = method.Flaw() is null && method.AssociatedSymbol is null ? "; say what it computes with [Means]" : "";
            throw NoFormula(
                use,
                method.ReturnsVoid ? $"'{name}' is run for its effect, and a formula has none" : $"'{name}' has no C# body in this project{advice}"
            );
        }

        bool isNested = method.MethodKind is MethodKind.LocalFunction or MethodKind.AnonymousFunction;
        Activation? outer = isNested ? closure?.Home ?? Declaring(definition) : null;
        var call = new Activation(definition, frame, arguments) { Outer = outer, This = self ?? outer?.This };
        for (ISymbol owner = method; owner is IMethodSymbol or INamedTypeSymbol; owner = owner.ContainingType)
        {
            ISymbol open = owner is IMethodSymbol ? definition : owner.OriginalDefinition;
            IEnumerable<ITypeSymbol> types = (owner as IMethodSymbol)?.TypeArguments ?? ((INamedTypeSymbol)owner).TypeArguments;
            Bind(call, (open as IMethodSymbol)?.TypeParameters ?? ((INamedTypeSymbol)open).TypeParameters, types.Select(type => Concrete(type)!));
        }

        Bind(call, definition.Parameters, arguments);
        if (refused.Contains(definition))
        {
            return Opaque;
        }

        int obstacles = Obstacles.Count;
        object result = Within(call, use, () => isConstructor ? Construct(definition, use) : Result(body!, definition));
        refused.UnionWith(Obstacles.Count > obstacles ? [definition] : []);
        return result;
    }

    /// <summary>The call whose variables a local function sees.</summary>
    private Activation? Declaring(IMethodSymbol local)
    {
        Activation? home = frame;
        while (home is not null && !SymbolEqualityComparer.Default.Equals(home.Member, local.ContainingSymbol))
        {
            home = home.Outer;
        }

        return home ?? frame;
    }

    /// <summary>The method as the guard of a twin can call it.</summary>
    private IMethodSymbol Named(IMethodSymbol method) =>
        method.IsGenericMethod ? method.ConstructedFrom.Construct([.. method.TypeArguments.Select(type => Concrete(type)!)]) : method;

    private static void Bind(Activation call, IEnumerable<ISymbol> names, IEnumerable<object> meanings)
    {
        foreach ((ISymbol name, object meaning) in names.Zip(meanings, (name, meaning) => (name, meaning)))
        {
            call.Names[name] = meaning;
        }
    }

    private static Computed Applied(SyntaxNode use, BodyStep step, object method, params Phrase[] arguments) =>
        new(use, Snippet.Call(method, arguments.Select(argument => argument.Code)), step, arguments);

    /// <summary>Reads the definition of a method or a field with its own variables.</summary>
    private object Within(Activation call, SyntaxNode use, Func<object> read)
    {
        Activation[] earlier = [.. Recurrences(call)];
        if (earlier.Length > 0 && Bounds().IsContradictory())
        {
            throw new PathEndedException();
        }

        bool counts = earlier.Length > 0 && call.Arguments.Zip(earlier[0].Arguments, Differ).Contains(true);
        if (earlier.Length >= (counts ? MostCountedActivations : MostActivations))
        {
            throw new EndlessRecursionException(earlier[earlier.Length - 2]);
        }

        (Activation? caller, ImmutableDictionary<Cell, object> before) = (frame, store);
        frame = call;
        try
        {
            return read();
        }
        catch (EndlessRecursionException endless) when (endless.FirstRecurrence == call)
        {
            store = before;
            throw NoFormula(
                use,
                $"'{call.Member.Name}' is recursive, and is not seen to end; state its equation with [Equation], or its formula with [Means]"
            );
        }
        finally
        {
            frame = caller;
        }

        static bool Differ(Cell a, Cell b) =>
            (a.Initial, b.Initial) switch
            {
                (Phrase first, Phrase second) => (Affine.Of(first) - Affine.Of(second)).Value is { IsZero: false },
                (Table first, Table second) => first.Cells.Count != second.Cells.Count,
                _ => false,
            };
    }

    private object Result(IOperation body, IMethodSymbol method)
    {
        StatementFlow flow = Run(body);
        bool fallsThrough = GoesOn(flow) != Condition.False;
        if (fallsThrough && !method.ReturnsVoid && Obstacles.Count == 0)
        {
            throw NoFormula(body.Syntax, "not every path returns a value");
        }

        object value = Fold(flow, Opaque, jump => jump.Value ?? Opaque) ?? throw new PathEndedException();
        Catch(flow, JumpKind.Return);
        IEnumerable<Cell> shared = method
            .Parameters.Where(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out)
            .Select(p => frame!.Arguments[p.Ordinal]);
        store = frame!.IsCaptured ? store : store.RemoveRange(frame.Names.Values.OfType<Cell>().Except(shared));
        return value;
    }

    /// <summary>Thrown where a recursion goes too deep, and caught at the call that began it.</summary>
    private sealed class EndlessRecursionException(Activation firstRecurrence) : Exception
    {
        public Activation FirstRecurrence { get; } = firstRecurrence;
    }
}
