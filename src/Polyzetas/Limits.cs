namespace TransseriesDsl.Polyzetas;

/// <summary>Sizes grow exponentially with the weight; these bounds turn that into an exception before memory runs out.</summary>
internal static class Limits
{
    public const int Letters = 1_000_000;

    public const int Terms = 250_000;

    /// <summary>The bases recurse once a letter.</summary>
    public const int BasisLetters = 200;

    /// <summary>The allowance of one public call.</summary>
    public static Work NewWork() => new(4 * Work.DefaultLimit, CancellationToken.None);

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new TransseriesException(Failure.Limit, otherwise);
        }
    }
}
