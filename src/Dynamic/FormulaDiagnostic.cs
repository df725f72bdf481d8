using System.Runtime.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl;

/// <summary>What the compiler would report on a text, and at which characters.</summary>
public sealed class FormulaDiagnostic
{
    private static readonly ConditionalWeakTable<TransseriesException, FormulaDiagnostic> Causes = new();

    private readonly ProblemId id;

    internal FormulaDiagnostic(Problem problem, Declaration declaration)
    {
        (id, Message, Suggestions) = (problem.Id, problem.Message, [.. problem.Suggestions]);
        Text = Outline.TextsOf(declaration).FirstOrDefault(argument => argument.Part == problem.Span.Part).Text ?? declaration.Text;
        (Start, Length) = problem.Span.Length < 0 ? (0, Text.Length) : (problem.Span.Start, problem.Span.Length);
    }

    /// <summary>The id that a build gives, such as <c>TSD1001</c>.</summary>
    public string Id => FormattableString.Invariant($"TSD{(int)id}");

    /// <summary>The cause.</summary>
    public string Message { get; }

    /// <summary>The argument that holds the cause: the formula, the point, the assumptions or another.</summary>
    public string Text { get; }

    /// <summary>Where the cause starts in <see cref="Text"/>.</summary>
    public int Start { get; }

    /// <summary>The number of its characters.</summary>
    public int Length { get; }

    /// <summary>Names for a misspelt one, first terms that each pick a solution, or facts that each settle a sign.</summary>
    public IReadOnlyList<string> Suggestions { get; }

    internal bool IsAboutProperty => id == ProblemId.BadProperty;

    /// <summary>The diagnostic of an exception that <see cref="Asymptotics"/> or one of its series threw; null for any other.</summary>
    public static FormulaDiagnostic? Of(TransseriesException exception) => Causes.TryGetValue(exception, out FormulaDiagnostic? cause) ? cause : null;

    /// <summary>The id and the message.</summary>
    public override string ToString() => $"{Id}: {Message}";

    internal TransseriesException ToException()
    {
        Failure failure = id switch
        {
            ProblemId.Limit => Failure.Limit,
            ProblemId.Undefined => Failure.Undefined,
            _ => Failure.Undecided,
        };
        var exception = new TransseriesException(failure, ToString());
        Causes.Add(exception, this);
        return exception;
    }
}
