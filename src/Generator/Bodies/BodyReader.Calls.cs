using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Calls: of libraries, of methods that have a formula, and of those whose body is written out in place.
internal sealed partial class BodyReader
{
    /// <summary>The first call, a reflection of the sign, and one of the range.</summary>
    private const int MostActivations = 3;

    /// <summary>While an argument counts down from a constant. Each call takes about five levels of the limit on nesting.</summary>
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

        var arguments = new Cell[method.Parameters.Length];
        foreach (IArgumentOperation argument in call.Arguments.Where(argument => argument.Parameter is not null))
        {
            arguments[argument.Parameter!.Ordinal] = argument.Parameter.RefKind is RefKind.Ref or RefKind.Out
                ? CellOf(argument.Value)
                : new Cell(Value(argument.Value));
        }

        try
        {
            return Invoke(method, [.. arguments.Select(cell => cell ?? new Cell(Opaque))], Concrete(call.ConstrainedToType), call.Syntax);
        }
        catch (UnreadableException) when (method.Parameters.Any(parameter => parameter.RefKind == RefKind.Out))
        {
            foreach (IParameterSymbol result in method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out))
            {
                store = store.SetItem(arguments[result.Ordinal], Opaque);
            }

            throw;
        }
    }

    /// <param name="method">The method.</param>
    /// <param name="arguments">A cell for each parameter.</param>
    /// <param name="receiver">In generic math, the type whose method it is.</param>
    /// <param name="use">The call.</param>
    private object Invoke(IMethodSymbol method, Cell[] arguments, ITypeSymbol? receiver, SyntaxNode use)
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
            return Applied(use, new(BodyOperation.Function, Name: meaning), method, Numbers());
        }

        string name = (method.MethodKind == MethodKind.DelegateInvoke ? method.ContainingType : method.AssociatedSymbol ?? method).Name;
        if (!method.IsStatic && method.MethodKind != MethodKind.LocalFunction)
        {
            throw NoFormula(use, $"'{name}' is not static, so it is no formula");
        }

        IMethodSymbol definition = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        if (isGenerated || BodyOf(definition) is not { } body)
        {
            string advice = method.Flaw() is null && method.AssociatedSymbol is null ? "; say what it computes with [Means]" : "";
            throw NoFormula(
                use,
                method.ReturnsVoid ? $"'{name}' is run for its effect, and a formula has none" : $"'{name}' has no C# body in this project{advice}"
            );
        }

        var call = new Activation(definition, frame, arguments);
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
        object result = Within(call, use, () => Result(body, definition));
        refused.UnionWith(Obstacles.Count > obstacles ? [definition] : []);
        return result;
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
            a.Initial is Phrase { Exact: { } first } && b.Initial is Phrase { Exact: { } second } && first != second;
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
        store = store.RemoveRange(frame!.Names.Values.OfType<Cell>().Except(shared));
        return value;
    }

    /// <summary>A static method of <c>Math</c>, of a numeric type or of generic math.</summary>
    private object Library(IMethodSymbol method, object[] arguments, ITypeSymbol? receiver, SyntaxNode use)
    {
        string type = (receiver ?? method.ContainingType).ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        Phrase Argument(int index) => Real(AsNumber(arguments[index], use));
        Computed Function(string meaning, string? name = null, int? count = null) =>
            Applied(
                use,
                new(BodyOperation.Function, Name: meaning),
                $"{type}.{name ?? method.Name}",
                [.. Enumerable.Range(0, count ?? arguments.Length).Select(Argument)]
            );

        bool isOfIntegers = (receiver ?? method.ContainingType).IsInteger();
        bool takesNumbers = method.Parameters.All(parameter => Concrete(parameter.Type).IsNumber() && parameter.RefKind == RefKind.None);
        object? result = (method.Name, arguments) switch
        {
            ("Round", [Phrase, Phrase { Integer: { } mode }]) when method.Parameters[1].Type.Name == nameof(MidpointRounding) && mode <= 1 =>
                new Computed(
                    use,
                    Snippet.Call($"{type}.Round", Argument(0).Code, Snippet.Of($"(global::System.MidpointRounding){mode}")),
                    new(BodyOperation.Function, Name: mode.IsZero ? MathLibrary.RoundingToEven : MathLibrary.RoundingAway),
                    Argument(0)
                ),
            _ when !takesNumbers => null,

            // On integers the names mean something else: Log2 rounds down, and IsNegative has no signed zero to mind.
            ("IsNegative" or "IsPositive", [_]) when isOfIntegers => Compare(
                use,
                Argument(0),
                method.Name == "IsNegative" ? BinaryOperatorKind.LessThan : BinaryOperatorKind.GreaterThanOrEqual,
                Computed.Whole(use, 0)
            ),
            (not ("Abs" or "Sign" or "Min" or "Max" or "Clamp" or "CopySign"), _) when Concrete(method.ReturnType).IsInteger() => null,
            ("SinCos" or "SinCosPi", [_]) => ((string[])["Sin", "Cos"])
                .Select(part => part + method.Name.Remove(0, "SinCos".Length))
                .Select(name => Function(MathLibrary.Function(name, 1)!, name))
                .ToArray<object>(),
            ("CreateChecked" or "CreateSaturating" or "CreateTruncating", [_]) when Concrete(method.ReturnType).IsReal() => Converted(
                AsNumber(arguments[0], use),
                Concrete(method.ReturnType)!
            ),
            ("RootN", [_, Phrase { Integer: { IsZero: false } degree }]) => Function(degree.IsEven ? "a^(1/b)" : "sign(a)*abs(a)^(1/b)"),
            (['I', 's', ..], [_]) => Classify(method.Name, Argument(0), use),
            _ when MathLibrary.Function(method) is { } meaning => (object?)Folded(method, arguments, use) ?? Function(meaning),
            _ => null,
        };
        return result ?? throw NoFormula(use, $"'{method.ContainingType.Name}.{method.Name}' has no counterpart in the formula language");
    }

    /// <summary>The functions of integers that bound a loop, at constants.</summary>
    private Computed? Folded(IMethodSymbol method, object[] arguments, SyntaxNode use)
    {
        Rational? value = (method.Name, arguments) switch
        {
            _ when !Concrete(method.ReturnType).IsInteger() => null,
            ("Abs", [Phrase { Exact: { } a }]) => a.Abs(),
            ("Sign", [Phrase { Exact: { } a }]) => a.Sign,
            ("Min" or "Max", [Phrase { Exact: { } a }, Phrase { Exact: { } b }]) => (a < b) == (method.Name == "Min") ? a : b,
            _ => (Rational?)null,
        };
        return value is { } known ? InRange(known.Numerator, Concrete(method.ReturnType)!, use) : null;
    }

    /// <summary>Thrown where a recursion goes too deep, and caught at the call that began it.</summary>
    private sealed class EndlessRecursionException(Activation firstRecurrence) : Exception
    {
        public Activation FirstRecurrence { get; } = firstRecurrence;
    }
}
