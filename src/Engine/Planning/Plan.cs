using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Planning;

/// <summary>All that an emitter needs, as plain, equatable data.</summary>
internal abstract record Plan
{
    /// <summary>Paragraphs of plain text for the generated method's documentation.</summary>
    public EquatableArray<string> Remarks { get; init; }
}

/// <summary>The result of a request: a plan unless there is an error or nothing to generate.</summary>
internal sealed record Outcome(Plan? Plan, EquatableArray<Problem> Problems);

/// <summary>The budget and the warnings of one request.</summary>
internal sealed class PlanningContext(Work work)
{
    private readonly List<Problem> warnings = [];

    public Work Work { get; } = work;

    public IReadOnlyList<Problem> Warnings => warnings;

    /// <summary>Receives the steps of each zero test, when someone wants to read them.</summary>
    public Action<string>? Trace { get; init; }

    public void Warn(Problem warning)
    {
        if (!warnings.Any(earlier => earlier.Id == warning.Id && earlier.Message == warning.Message))
        {
            warnings.Add(warning);
        }
    }
}
