namespace TransseriesDsl.Engine.Taylor;

/// <summary>Ends an attempt at a fast plan. It says nothing about the formula: a slower route decides.</summary>
internal sealed class DeclinedException : Exception
{
    public static void Unless(bool condition)
    {
        if (!condition)
        {
            throw new DeclinedException();
        }
    }

    /// <summary>The result of an attempt, or null if it is declined.</summary>
    public static T? Attempt<T>(Func<T?> attempt)
        where T : class
    {
        try
        {
            return attempt();
        }
        catch (DeclinedException)
        {
            return null;
        }
    }
}
