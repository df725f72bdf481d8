namespace TransseriesDsl;

/// <summary>Why a computation gave no answer.</summary>
internal enum Failure
{
    Undecided,
    Undefined,
    Limit,

    /// <summary>A wave stands where only a constant, or a wave that stays away from zero, may.</summary>
    Oscillates,
}

/// <summary>Thrown in place of an answer that is undefined, cannot be decided, or lies past a stated limit.</summary>
public sealed class TransseriesException : Exception
{
    internal TransseriesException(Failure failure, string message)
        : base(message) => Failure = failure;

    internal Failure Failure { get; }

    /// <summary>Facts about parameters, each of which would settle an open sign.</summary>
    internal IReadOnlyList<string> Suggestions { get; init; } = [];
}
