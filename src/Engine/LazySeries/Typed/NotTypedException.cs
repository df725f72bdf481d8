namespace TransseriesDsl.Engine.LazySeries;

/// <summary>Sends an expansion to the general route. The message continues "since", in the documentation of the generated method.</summary>
internal sealed class NotTypedException(string reason) : Exception(reason)
{
    public const string NewGenerators = "its later blocks need generators that the earlier ones do not have";
    public const string TiedGenerators = "a relation ties the generators of its blocks, so that only a zero test can tell which blocks vanish";
    public const string IncommensurableExponents = "its exponents are not the multiples of one number, so that they must be ordered as they arise";
    public const string DefinedConstant = "the digits of one of its constants come from another expansion";
    public const string QuickWave = "differentiating a wave moves it to another block";
    public const string MayEnd = "it may end after many terms, which only a zero test can tell";

    public static void Unless(bool condition, string reason)
    {
        if (!condition)
        {
            throw new NotTypedException(reason);
        }
    }
}
