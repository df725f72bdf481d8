using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>
/// Rewrites C# as a formula by running it on symbols: a local holds a <see cref="Phrase"/>, a call is written out in
/// place, and both arms of a branch are taken. This part has the calls and the limits.
/// </summary>
/// <param name="compilation">Where the bodies are.</param>
/// <param name="scope">The type whose generated methods can be named.</param>
/// <param name="cancellation">Observed at every operation.</param>
internal sealed partial class BodyReader(Compilation compilation, INamedTypeSymbol scope, CancellationToken cancellation)
{
    private const int MaxOperations = 100_000;
    private const int MaxDepth = 200;

    private static readonly ImmutableDictionary<ISymbol, object> NoLocals = ImmutableDictionary.Create<ISymbol, object>(
        SymbolEqualityComparer.Default
    );

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly List<ISymbol> active = [];

    /// <summary>A <see cref="Phrase"/> or a <see cref="Condition"/> for each parameter and assigned local.</summary>
    private ImmutableDictionary<ISymbol, object> locals = NoLocals;
    private int operations;
    private int depth;

    public List<BodyProblem> Warnings { get; } = [];

    public List<IMethodSymbol> Callees { get; } = [];

    /// <summary>Gives a meaning to a variable that the reader knows nothing of, when only part of a body is read.</summary>
    public Func<IOperation, Phrase?>? FreeVariable { get; init; }

    public static bool IsReal(ITypeSymbol? type) => type?.SpecialType is SpecialType.System_Double or SpecialType.System_Single;

    public static bool IsInteger(ITypeSymbol? type) => type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    /// <summary>A parameter's name in the formula: its own, if that is a name there too.</summary>
    public static string NameOf(IParameterSymbol parameter) =>
        Lexer.Read(parameter.Name) is [{ Kind: TokenKind.Name } token, _] && token.Text == parameter.Name ? parameter.Name : $"_{parameter.Ordinal}_";

    /// <summary>What in a method's signature keeps it from being a formula.</summary>
    public static string? Flaw(IMethodSymbol method, bool allowsFlags = false) =>
        !method.IsStatic && method.MethodKind != MethodKind.LocalFunction ? "is not static"
        : method.IsGenericMethod ? "is generic"
        : !IsReal(method.ReturnType) && !IsInteger(method.ReturnType) ? "returns no double, float or integer"
        : method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out) ? "has a ref or out parameter"
        : method.Parameters.FirstOrDefault(parameter =>
            !IsReal(parameter.Type) && !IsInteger(parameter.Type) && !(allowsFlags && parameter.Type.SpecialType == SpecialType.System_Boolean)
        )
            is { } other
            ? $"has a parameter '{other.Name}' that is no double, float or integer"
        : null;

    public Phrase ReadMethod(IMethodSymbol method)
    {
        SyntaxNode syntax = method.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        RequirePure(method, syntax, allowsFlags: false);
        IEnumerable<object> arguments = method.Parameters.Select(parameter => new Phrase(
            parameter.DeclaringSyntaxReferences[0].GetSyntax(cancellation),
            Precedence.Atom,
            NameOf(parameter)
        ));
        return Inline(method, [.. arguments], syntax);
    }

    private static UnreadableException NoFormula(SyntaxNode syntax, string message) =>
        new(new(ProblemId.NoFormula, message, syntax is MethodDeclarationSyntax method ? method.Identifier.GetLocation() : syntax.GetLocation()));

    private static UnreadableException TooLarge(SyntaxNode syntax, string message) =>
        new(NoFormula(syntax, message).Problem with { Id = ProblemId.Limit });

    private static string Excerpt(SyntaxNode syntax)
    {
        string text = syntax.ToString();
        int end = Math.Min(text.IndexOfAny(['\r', '\n']) is >= 0 and var line ? line : text.Length, 60);
        return end == text.Length ? $"'{text}'" : $"'{text.Remove(end)} ...'";
    }

    /// <summary>Counts one operation and one level of nesting. Nothing recurses but through here.</summary>
    private T Step<T>(SyntaxNode syntax, Func<T> read)
    {
        cancellation.ThrowIfCancellationRequested();
        if (++operations > MaxOperations || ++depth > MaxDepth)
        {
            throw TooLarge(
                syntax,
                depth > MaxDepth
                    ? $"the C# is nested over {MaxDepth} deep"
                    : $"the C# takes over {MaxOperations} operations once its calls are written out"
            );
        }

        T result = read();
        depth--;
        return result is Phrase { Length: > SyntaxLimits.Characters }
            ? throw TooLarge(syntax, $"the formula passes {SyntaxLimits.Characters} characters here, once its locals and calls are written out")
            : result;
    }

    private Phrase Call(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod.PartialDefinitionPart ?? call.TargetMethod;
        object[] Arguments() => [.. call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => Value(argument.Value))];
        if (MathLibrary.Owns(method))
        {
            Phrase[] numbers = Flaw(method) is null ? [.. Arguments().OfType<Phrase>()] : [];
            return numbers.Length == method.Parameters.Length && (MathLibrary.Function(method) ?? MathLibrary.Root(method, numbers)) is { } template
                ? Phrase.Fill(call.Syntax, template, numbers)
                : throw NoFormula(call.Syntax, $"'{method.ContainingType.Name}.{method.Name}' has no counterpart in the formula language");
        }

        RequirePure(method, call.Syntax);
        object[] arguments = Arguments();
        if (Attributes.Defining(method) is null)
        {
            return Inline(method, arguments, call.Syntax);
        }

        if (!SymbolEqualityComparer.Default.Equals(method.ContainingType, scope) || arguments.Any(argument => argument is not Phrase))
        {
            throw NoFormula(call.Syntax, $"'{method.Name}' is generated, and a formula can use only the evaluators of its own type");
        }

        Callees.Add(method);
        return new(call.Syntax, Precedence.Atom, [method.Name + "(", .. arguments.SelectMany(argument => new[] { ", ", argument }).Skip(1), ")"]);
    }

    private static void RequirePure(IMethodSymbol method, SyntaxNode use, bool allowsFlags = true)
    {
        if (Flaw(method, allowsFlags) is { } flaw)
        {
            throw NoFormula(
                use,
                $"'{(method.MethodKind == MethodKind.DelegateInvoke ? method.ContainingType : method.AssociatedSymbol ?? method).Name}' {flaw}, so it is no formula"
            );
        }
    }

    private Phrase Inline(IMethodSymbol method, object[] arguments, SyntaxNode use)
    {
        RequirePure(method, use);
        method = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        IOperation body = BodyOf(method, use);

        // A local function sees the locals around it.
        ImmutableDictionary<ISymbol, object> inner = method.MethodKind == MethodKind.LocalFunction ? locals : NoLocals;
        inner = inner.SetItems(method.Parameters.Zip(arguments, (parameter, argument) => new KeyValuePair<ISymbol, object>(parameter, argument)));
        return Within(method, inner, use, () => Result(body));
    }

    /// <summary>Reads the definition of a method or a field with its own locals.</summary>
    private Phrase Within(ISymbol member, ImmutableDictionary<ISymbol, object> inner, SyntaxNode use, Func<Phrase> read)
    {
        if (active.Contains(member, SymbolEqualityComparer.Default))
        {
            throw NoFormula(use, $"'{member.Name}' is recursive, so it is no formula; state its equation with [Equation]");
        }

        ImmutableDictionary<ISymbol, object> outer = locals;
        active.Add(member);
        locals = inner;
        Phrase result = Step(use, read);
        locals = outer;
        active.RemoveAt(active.Count - 1);
        return result;
    }

    private IOperation BodyOf(IMethodSymbol method, SyntaxNode use)
    {
        SyntaxNode? body = SourceOf(method.OriginalDefinition.PartialImplementationPart ?? method) switch
        {
            BaseMethodDeclarationSyntax member => (SyntaxNode?)member.Body ?? member.ExpressionBody,
            LocalFunctionStatementSyntax local => (SyntaxNode?)local.Body ?? local.ExpressionBody,
            AccessorDeclarationSyntax accessor => (SyntaxNode?)accessor.Body ?? accessor.ExpressionBody,
            ArrowExpressionClauseSyntax getter => getter,
            _ => null,
        };
        return OperationOf(body) ?? throw NoFormula(use, $"'{(method.AssociatedSymbol ?? method).Name}' has no C# body in this project");
    }

    // An editor also has the source of referenced projects, which a build has not: both must read the same.
    private SyntaxNode? SourceOf(ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences is [var source, ..] && compilation.ContainsSyntaxTree(source.SyntaxTree)
            ? source.GetSyntax(cancellation)
            : null;

    private IOperation? OperationOf(SyntaxNode? syntax)
    {
        if (syntax is null)
        {
            return null;
        }

        if (!models.TryGetValue(syntax.SyntaxTree, out SemanticModel? model))
        {
            models[syntax.SyntaxTree] = model = compilation.GetSemanticModel(syntax.SyntaxTree);
        }

        return model.GetOperation(syntax, cancellation);
    }
}
