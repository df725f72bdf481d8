using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Tells the failures that a further assumption would mend from the others.</summary>
internal static class OpenSigns
{
    public static bool IsOpenSign(this Exception failure) =>
        failure is TransseriesException { Suggestions.Count: > 0 }
            or RefusalException { Problem: { Id: ProblemId.Undecided, Suggestions.Count: > 0 } };

    /// <summary>As <see cref="Tower.Attempt"/>, but the question for the sign of a parameter reaches the user.</summary>
    public static T? AttemptOrAsk<T>(this Tower tower, long allowance, Func<T> compute)
    {
        Exception? question = null;
        T? result = tower.Attempt(allowance, () =>
        {
            try
            {
                return compute();
            }
            catch (Exception failure) when (failure.IsOpenSign())
            {
                question = failure;
                return default;
            }
        });
        return question is null ? result : throw question;
    }
}
