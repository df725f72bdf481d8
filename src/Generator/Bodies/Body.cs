using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>Something wrong at an expression or statement of C#.</summary>
internal sealed record BodyProblem(ProblemId Id, string Message, Location Location);

/// <summary>Ends the reading of an expression or a statement or, at a limit, of the whole body.</summary>
internal sealed class UnreadableException(ProblemId id, SyntaxNode syntax, string message) : Exception(message)
{
    public BodyProblem Problem { get; } =
        new(id, message, syntax is MethodDeclarationSyntax method ? method.Identifier.GetLocation() : syntax.GetLocation());

    public static UnreadableException TooLarge(SyntaxNode syntax, string message) => new(ProblemId.Limit, syntax, message);
}

/// <summary>An ordinary method, read as a formula.</summary>
internal sealed class Body
{
    private static readonly ConditionalWeakTable<IMethodSymbol, Body> Known = new();

    private readonly SyntaxNode home;
    private readonly BodyFormula whole;
    private readonly BodyFormula guarded;
    private readonly HashSet<SyntaxNode> covered;
    private readonly string[] fields = [];

    private Body(IMethodSymbol method, SyntaxNode home, Compilation compilation, CancellationToken cancellation)
    {
        (Method, this.home) = (method, home);
        var reader = new BodyReader(compilation, cancellation);
        whole = guarded = new(new BodyStep[] { new(BodyOperation.Unreadable) }, []);
        try
        {
            Phrase value = reader.ReadMethod(method, home);
            if (reader.Obstacles.Count == 0 && method.HasInstance())
            {
                // An evaluator has no instance on which to call the original, so it is no twin.
                (whole, fields) = WithUsedFields(StepWriter.Write(reader.WhereDefined(value)), reader.Fields);
            }
            else if (reader.Obstacles.Count == 0)
            {
                (Guard, RunsOriginal, Phrase rest) = reader.ForTwin(value);
                (whole, guarded) = (StepWriter.Write(reader.WhereDefined(value)), StepWriter.Write(rest));

                // A comparison lets a NaN through to one of its sides, where the formula has no value.
                bool compares = guarded.Steps.Any(step => step.Name.StartsWith("ifpositive", StringComparison.Ordinal));
                HasHiddenGuards =
                    RunsOriginal || compares || reader.CallsLibrary || reader.Callees.Any(callee => Attributes.Defining(callee) is null);
            }
        }
        catch (UnreadableException unreadable)
        {
            // A limit that is met after an obstacle may well be its effect.
            reader.Obstacles.AddRange(reader.Obstacles.Count == 0 ? [unreadable.Problem] : []);
        }

        (Obstacles, Warnings, Callees, covered) = (reader.Obstacles, reader.Warnings, reader.Callees, reader.Sums);
    }

    /// <summary>The method, over <c>double</c> if it is generic.</summary>
    public IMethodSymbol Method { get; }

    /// <summary>All that keeps it from being a formula.</summary>
    public IReadOnlyList<BodyProblem> Obstacles { get; }

    public IReadOnlyList<BodyProblem> Warnings { get; }

    /// <summary>The methods that the body calls and that have a formula of their own. Others are written out in place.</summary>
    public IReadOnlyList<IMethodSymbol> Callees { get; }

    /// <summary>Whether the method throws, asserts in vain, or meets a value that is not real; null if it never does.</summary>
    public Snippet? Guard { get; }

    /// <summary>Whether the guard is only a part, so that a twin asks the original wherever the formula has no value.</summary>
    public bool HasHiddenGuards { get; }

    /// <summary>Whether the method may even throw where the formula has a value, so that a twin must always run it.</summary>
    public bool RunsOriginal { get; }

    /// <param name="method">The method.</param>
    /// <param name="use">Where it is named, to be blamed if it has no source.</param>
    /// <param name="compilation">Where its body is.</param>
    /// <param name="cancellation">Observed at every operation.</param>
    public static Body Of(IMethodSymbol method, SyntaxNode use, Compilation compilation, CancellationToken cancellation)
    {
        IMethodSymbol OverDouble() =>
            method.IsGenericMethod
                ? method.Construct([.. method.TypeParameters.Select(_ => compilation.GetSpecialType(SpecialType.System_Double))])
                : method;

        return method.DeclaringSyntaxReferences is [var source, ..] && compilation.ContainsSyntaxTree(source.SyntaxTree)
            ? Known.GetValue(method, _ => new Body(OverDouble(), source.GetSyntax(cancellation), compilation, cancellation))
            : new Body(OverDouble(), use, compilation, cancellation);
    }

    /// <param name="isGuarded">Whether the caller tests <see cref="Guard"/> first. If not, the formula is undefined at the exits.</param>
    public Declaration Declare(bool isGuarded = false) =>
        new(DeclarationKind.Method, Method.Name, "")
        {
            Identity = Method.Identity(),
            Parameters = new(Method.Parameters.Select(parameter => parameter.Name).Concat(fields)),
            Body = (isGuarded ? guarded : whole).Steps,
        };

    /// <summary>A problem of the engine, at the C# that causes it.</summary>
    public BodyProblem Locate(Problem problem, bool isGuarded)
    {
        BodyFormula formula = isGuarded ? guarded : whole;
        int index = problem.Span.Length < 0 ? formula.Steps.Count - 1 : problem.Span.Start;
        SyntaxNode source = formula.Sources.ElementAtOrDefault(index) ?? home;
        bool isExit = problem.Id == ProblemId.Undefined && formula.Steps.ElementAtOrDefault(index)?.Operation == BodyOperation.Undefined;
        return new(problem.Id, isExit ? $"near the point, '{Method.Name}' gets here and has no real result" : problem.Message, source.GetLocation());
    }

    /// <summary>Whether this sum or difference is part of the formula.</summary>
    public bool Covers(SyntaxNode sum) => covered.Contains(sum);

    /// <summary>The formula with only those fields for parameters that it reads, and their names.</summary>
    private (BodyFormula, string[]) WithUsedFields(BodyFormula formula, List<string> all)
    {
        int own = Method.Parameters.Length;
        int? FieldOf(BodyStep step) => step.Operation == BodyOperation.Parameter && step.Value >= own ? (int)step.Value - own : null;

        List<int> used = [.. formula.Steps.Select(FieldOf).OfType<int>().Distinct().OrderBy(field => field)];
        IEnumerable<BodyStep> steps = formula.Steps.Select(step =>
            FieldOf(step) is { } field ? step with { Value = own + used.IndexOf(field) } : step
        );
        return (formula with { Steps = new(steps) }, [.. used.Select(field => all[field])]);
    }
}
