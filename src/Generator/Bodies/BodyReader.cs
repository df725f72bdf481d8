using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>
/// Reads C# as a formula by running it on symbols: a call is written out in place, a loop is unrolled, and both arms of a
/// branch are taken. A value is a <see cref="Phrase"/>, a <see cref="Condition"/>, an array for a tuple, a <see cref="Compound"/>,
/// a reference such as a <see cref="Table"/> or a <see cref="Handle"/>, or <see cref="Opaque"/>. This part has the state and the limits.
/// </summary>
/// <param name="compilation">Where the bodies are.</param>
/// <param name="cancellation">Observed at every operation.</param>
internal sealed partial class BodyReader(Compilation compilation, CancellationToken cancellation)
{
    /// <summary>A value that no formula can look into, such as the message of an exception.</summary>
    private static readonly object Opaque = new();

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly Dictionary<SyntaxNode, IOperation?> operationTrees = [];
    private Activation? frame;

    /// <summary>The cells that were assigned on the way here.</summary>
    private ImmutableDictionary<Cell, object> store = ImmutableDictionary<Cell, object>.Empty;

    /// <summary>Whether a call gets here, unless it has left by an exit.</summary>
    private Condition reach = Condition.True;
    private int operations;
    private int depth;

    public int MaxOperations { get; init; } = 100_000;

    /// <summary>The length of a method beyond which a call of it is an obstacle.</summary>
    public int MaxBodyCharacters { get; init; } = int.MaxValue;

    public List<BodyProblem> Obstacles { get; } = [];

    public List<BodyProblem> Warnings { get; } = [];

    /// <summary>Of an instance method, the numbers that its object holds. They are parameters after the method's own.</summary>
    public List<string> Fields { get; } = [];

    public List<IMethodSymbol> Callees { get; } = [];

    /// <summary>Whether a function of another library was read by its meaning, and so without its guards.</summary>
    public bool CallsLibrary { get; private set; }

    /// <summary>The sums and differences that were read.</summary>
    public HashSet<SyntaxNode> Sums { get; } = [];

    /// <summary>Gives a meaning to a variable that the reader knows nothing of, when only part of a body is read.</summary>
    public Func<IOperation, object?>? FreeVariable { get; init; }

    /// <summary>The method's result, wherever it leaves by no exit.</summary>
    public Phrase ReadMethod(IMethodSymbol method, SyntaxNode home)
    {
        if (method.FlawOfTypes() is { } flaw)
        {
            throw NoFormula(home, $"'{method.Name}' {flaw}, so it is no formula");
        }

        Cell Argument(IParameterSymbol parameter) =>
            new(
                Computed.Parameter(
                    SourceOf(parameter.OriginalDefinition) ?? home,
                    parameter.Ordinal,
                    Identifiers.Escape(parameter.Name),
                    parameter.Type.IsInteger()
                )
            );

        Cell? self = method.HasInstance() ? new Cell(AnyInstance(method, home), isFixed: true) : null;
        return Arm(Condition.True, () => Real(AsNumber(Invoke(method, [.. method.Parameters.Select(Argument)], null, home, self), home))) as Phrase
            ?? (Obstacles.Count > 0 ? Computed.Spoilt(home) : throw NoFormula(home, $"'{method.Name}' has a real result on no path"));
    }

    /// <summary>The value of a part of a body; null if it meets an obstacle, or has no real value.</summary>
    public object? ReadAlone(IOperation operation) => Alone(() => Value(operation) is var read && read is Phrase number ? Real(number) : read);

    /// <summary>Whether a value matches a pattern, in a part of a body.</summary>
    public Condition? ReadAlone(IOperation value, IPatternOperation pattern, IOperation? guard) =>
        (Condition?)Alone(() => Match(Value(value), pattern, guard));

    /// <summary>What holds once a call that checks its arguments has returned, in a part of a body.</summary>
    public IEnumerable<Condition> AssuredBy(IOperation call)
    {
        int earlier = exits.Count;
        return ReadAlone(call) is null
            ? []
            : [.. exits.Skip(earlier).Where(exit => exit.IsUndefined || exit.IsAssertion).Select(exit => exit.When.Not())];
    }

    private object? Alone(Func<object> read)
    {
        Obstacles.Clear();
        refused.Clear();
        operations = 0;
        try
        {
            object? value = Arm(Condition.True, read);
            return Obstacles.Count > 0 || value is Phrase { IsSpoilt: true } or Condition { IsSpoilt: true } ? null : value;
        }
        catch (UnreadableException)
        {
            return null;
        }
    }

    private static UnreadableException NoFormula(SyntaxNode syntax, string message) => new(ProblemId.NoFormula, syntax, message);

    private static string Excerpt(SyntaxNode syntax)
    {
        string text = syntax.ToString();
        int end = Math.Min(text.IndexOfAny(['\r', '\n']) is >= 0 and var line ? line : text.Length, 60);
        return end == text.Length ? $"'{text}'" : $"'{text.Remove(end)} ...'";
    }

    /// <summary>
    /// Counts one operation and one level of nesting; nothing recurses but through here. An obstacle is noted, and the
    /// reading goes on with a stand-in, so that all of them are found at once.
    /// </summary>
    private T Step<T>(SyntaxNode syntax, Func<T> read, Func<T> standIn)
    {
        // Of a part of a body, nobody asks for more than the first obstacle.
        if (FreeVariable is not null && Obstacles.Count > 0)
        {
            return standIn();
        }

        Count(syntax);
        depth++;
        try
        {
            return Shallow(read(), syntax);
        }
        catch (UnreadableException obstacle) when (obstacle.Problem.Id == ProblemId.NoFormula)
        {
            Note(obstacle.Problem);
            return standIn();
        }
        finally
        {
            depth--;
        }
    }

    private void Note(BodyProblem obstacle)
    {
        if (!Obstacles.Exists(earlier => earlier.Location == obstacle.Location))
        {
            Obstacles.Add(obstacle);
        }
    }

    private void Count(SyntaxNode syntax)
    {
        cancellation.ThrowIfCancellationRequested();
        if (++operations > MaxOperations)
        {
            throw UnreadableException.TooLarge(syntax, "the C# takes over 100,000 operations once its calls and loops are written out");
        }

        if (depth > SyntaxLimits.Nesting)
        {
            throw UnreadableException.TooLarge(syntax, "the C# is nested over 200 deep");
        }
    }

    /// <summary>The value, unless it is deeper than the engine's limit can allow: a level there may be a sum, a sign and a product here.</summary>
    private static T Shallow<T>(T value, SyntaxNode syntax) =>
        ((value as Phrase)?.Depth ?? (value as Condition)?.Depth) > 3 * SyntaxLimits.Nesting
            ? throw UnreadableException.TooLarge(syntax, "the formula is nested over 200 deep here, once its locals and calls are written out")
            : value;

    // An editor also has the source of referenced projects, which a build has not: both must read the same.
    private SyntaxNode? SourceOf(ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences is [var source, ..] && compilation.ContainsSyntaxTree(source.SyntaxTree)
            ? source.GetSyntax(cancellation)
            : null;

    private IOperation? BodyOf(IMethodSymbol method) =>
        OperationOf(
            SourceOf(method) switch
            {
                BaseMethodDeclarationSyntax member => (SyntaxNode?)member.Body ?? member.ExpressionBody,
                LocalFunctionStatementSyntax local => (SyntaxNode?)local.Body ?? local.ExpressionBody,
                AccessorDeclarationSyntax accessor => (SyntaxNode?)accessor.Body ?? accessor.ExpressionBody,
                ArrowExpressionClauseSyntax getter => getter,
                _ => null,
            }
        );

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

        return operationTrees.TryGetValue(syntax, out IOperation? known) ? known : operationTrees[syntax] = model.GetOperation(syntax, cancellation);
    }

    /// <summary>A type with the arguments of the calls so far for its type parameters.</summary>
    private ITypeSymbol? Concrete(ITypeSymbol? type) =>
        type is ITypeParameterSymbol parameter && frame?.Find(parameter) is ITypeSymbol argument ? argument : type;

    private ITypeSymbol? TypeOf(IOperation operation) => Concrete(operation.Type);

    /// <summary>One call of a method, or the reading of an initializer.</summary>
    private sealed class Activation(ISymbol member, Activation? caller, Cell[] arguments)
    {
        public ISymbol Member { get; } = member;

        public Cell[] Arguments { get; } = arguments;

        /// <summary>The cell of each variable, and the type for each type parameter.</summary>
        public Dictionary<ISymbol, object> Names { get; } = new(SymbolEqualityComparer.Default);

        public IEnumerable<Activation> Chain => (caller?.Chain ?? []).Prepend(this);

        /// <summary>Of a lambda or a local function, the call whose variables it sees.</summary>
        public Activation? Outer { get; init; }

        /// <summary>The struct, or the state of the object, that the method runs on.</summary>
        public Cell? This { get; init; }

        /// <summary>Whether a delegate may use the variables after the call.</summary>
        public bool IsCaptured { get; private set; }

        public IEnumerable<KeyValuePair<ISymbol, object>> Visible => Names.Concat(Outer?.Visible ?? []);

        public object? Find(ISymbol name) => Names.TryGetValue(name, out object? meaning) ? meaning : Outer?.Find(name);

        /// <summary>The variables as a delegate sees them that is made now: a later round of a loop declares new ones.</summary>
        public Activation Captured()
        {
            IsCaptured = true;
            var copy = new Activation(Member, null, Arguments) { Outer = Outer?.Captured(), This = This };
            Bind(copy, Names.Keys, Names.Values);
            return copy;
        }
    }
}
