using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>Something wrong at an expression or statement of C#.</summary>
internal sealed record BodyProblem(ProblemId Id, string Message, Location Location);

/// <summary>Ends the reading of a body.</summary>
internal sealed class UnreadableException(BodyProblem problem) : Exception(problem.Message)
{
    public BodyProblem Problem { get; } = problem;
}

/// <summary>An ordinary method, rewritten as a formula.</summary>
internal sealed class Body
{
    /// <summary>
    /// The text of a body that is no formula. It does not parse, so the engine refuses just those declarations
    /// that use the method, and not one whose variable merely has the same name.
    /// </summary>
    private const string Unreadable = "?";

    private static readonly ConditionalWeakTable<IMethodSymbol, Body> Known = new();

    private readonly IMethodSymbol method;
    private readonly List<(TextSpan Span, SyntaxNode Syntax)> map = [];

    private Body(IMethodSymbol method, Compilation compilation, CancellationToken cancellation)
    {
        this.method = method;
        var reader = new BodyReader(compilation, method.ContainingType, cancellation);
        string[] names = [.. method.Parameters.Select(BodyReader.NameOf)];
        string text = Unreadable;
        try
        {
            (text, map) = reader.ReadMethod(method).Write();
        }
        catch (UnreadableException unreadable)
        {
            Error = unreadable.Problem;
        }

        Declaration = new(DeclarationKind.Method, method.Name, text) { Parameters = names };
        (Warnings, Callees) = (reader.Warnings, reader.Callees);
    }

    public Declaration Declaration { get; }

    public BodyProblem? Error { get; }

    public IReadOnlyList<BodyProblem> Warnings { get; }

    /// <summary>The generated methods that the body calls. Ordinary ones are written out in place.</summary>
    public IReadOnlyList<IMethodSymbol> Callees { get; }

    public static Body Of(IMethodSymbol method, Compilation compilation, CancellationToken cancellation) =>
        Known.GetValue(method, _ => new Body(method, compilation, cancellation));

    /// <summary>The smallest C# expression that holds these characters of the formula.</summary>
    public Location Locate(SourceSpan span)
    {
        TextSpan wanted = span.Length < 0 ? new(0, Declaration.Text.Length) : new(span.Start, span.Length);
        return map.LastOrDefault(entry => entry.Span.Contains(wanted)).Syntax?.GetLocation() ?? method.Locations[0];
    }

    /// <summary>Whether a problem with this span can have come from this body. A span names only a method, which may have overloads.</summary>
    public bool Explains(Problem problem) =>
        Error is null
            ? map.Any(entry => entry.Span.Start == problem.Span.Start && entry.Span.Length == problem.Span.Length)
            : problem is { Id: ProblemId.Syntax, Span: { Start: 0, Length: 1 } };

    /// <summary>Whether this expression is part of the formula.</summary>
    public bool Covers(SyntaxNode expression) => map.Any(entry => entry.Syntax == expression);
}
