namespace TransseriesDsl.Engine.Declarations;

/// <summary>The diagnostics. The value is the number in the id: TSD1001 is <see cref="Syntax"/>.</summary>
internal enum ProblemId
{
    Syntax = 1001,
    UnknownName = 1002,
    BadMethod = 1003,
    NoFormula = 1004,
    Cycle = 1005,
    BadProperty = 1006,
    IntegerDivision = 1007,
    RunTogether = 1008,
    FalseFriend = 1009,
    PrivateRuntime = 1010,
    Oscillates = 2001,
    NotGridBased = 2002,
    UnboundedDepth = 2003,
    Undefined = 2004,
    NoPowerSeries = 2005,
    SidesDiffer = 2006,
    NoSolution = 3001,
    SeveralSolutions = 3002,
    FalseClaim = 3003,
    Undecided = 3004,
    Limit = 3005,
    NumericalZero = 3006,
    Inaccurate = 4001,
    Cancellation = 4002,
    Defect = 9001,
}

/// <summary>The argument of an attribute that a span lies in.</summary>
internal enum Part
{
    Text,
    At,
    Near,
    Initial,
    Assume,
    Domain,
    Variables,
    Terms,
    Ulps,
    Modulus,
    Complex,
    Steady,
}

/// <summary>Characters of one argument of a declaration. A negative length means the whole argument.</summary>
/// <param name="Owner">The identity of the sibling whose text is meant, or null for the subject.</param>
/// <param name="Part">The argument.</param>
/// <param name="Start">The offset in the argument's value.</param>
/// <param name="Length">The number of characters.</param>
internal readonly record struct SourceSpan(string? Owner, Part Part, int Start, int Length)
{
    public static SourceSpan Whole(Part part) => new(null, part, 0, -1);
}

/// <summary>A diagnostic as data. The cause is a clause: no capital, no full stop.</summary>
internal sealed record Problem(ProblemId Id, string Cause, SourceSpan Span)
{
    /// <summary>What to do about it, where a later stage may know better and replace it.</summary>
    public string? Advice { get; init; }

    public string Message => Advice is null ? Cause : $"{Cause}; {Advice}";

    /// <summary>
    /// Texts for a code fix: names for TSD1002, a <c>Near</c> each for TSD3001 and TSD3002, facts for TSD3004, a wider signature for TSD2001 to
    /// TSD2004.
    /// </summary>
    public EquatableArray<string> Suggestions { get; init; }

    /// <summary>The name that has no meaning, where that is the cause of a TSD1002.</summary>
    public string? UnresolvedName { get; init; }

    /// <summary>Whether the cause may lie in the machine and not in the request, so that another attempt can succeed.</summary>
    public bool IsAccidental { get; private init; }

    public bool IsError =>
        Id
            is not (
                ProblemId.IntegerDivision
                or ProblemId.RunTogether
                or ProblemId.FalseFriend
                or ProblemId.PrivateRuntime
                or ProblemId.NumericalZero
                or ProblemId.Inaccurate
                or ProblemId.Cancellation
            );

    /// <summary>The diagnostic for whatever ended the work on a declaration.</summary>
    public static Problem Of(Exception exception) =>
        exception switch
        {
            RefusalException refusal => refusal.Problem,
            TransseriesException failure => RefusalException.From(failure, SourceSpan.Whole(Part.Text)).Problem,
            OutOfMemoryException => Shortage("memory"),
            InsufficientExecutionStackException => Shortage("stack"),
            _ => Defect(exception) with { IsAccidental = true },
        };

    private static Problem Shortage(string resource) =>
        new(ProblemId.Limit, $"the computation needs more {resource} than this process can have", SourceSpan.Whole(Part.Text))
        {
            IsAccidental = true,
        };

    /// <summary>The diagnostic for an exception that no input should cause.</summary>
    private static Problem Defect(Exception exception)
    {
        string place = exception.StackTrace?.Split('\n').FirstOrDefault(frame => frame.Contains("TransseriesDsl"))?.Trim() ?? "";
        string cause = exception.Message.Replace('\r', ' ').Replace('\n', ' ');
        return new(
            ProblemId.Defect,
            $"TransseriesDsl failed on this declaration, through a defect of its own ({exception.GetType().Name}: {cause} {place})",
            SourceSpan.Whole(Part.Text)
        );
    }
}

/// <summary>Ends the work on a declaration with an error.</summary>
internal sealed class RefusalException(Problem problem) : Exception(problem.Message)
{
    public RefusalException(ProblemId id, string message, SourceSpan span)
        : this(new Problem(id, message, span)) { }

    public Problem Problem { get; } = problem;

    /// <summary>The diagnostic for a failure of the shared kernels.</summary>
    public static RefusalException From(TransseriesException failure, SourceSpan span)
    {
        ProblemId id = failure.Failure switch
        {
            Failure.Undefined => ProblemId.Undefined,
            Failure.Oscillates => ProblemId.Oscillates,
            Failure.Limit => ProblemId.Limit,
            _ => ProblemId.Undecided,
        };
        return new(new Problem(id, failure.Message, span) { Suggestions = new(failure.Suggestions) });
    }
}
