using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>The sizes past which a text gets TSD3005.</summary>
internal static class SyntaxLimits
{
    /// <summary>The names in <c>Variables</c>. Checking initial values takes twice as long with each.</summary>
    public const int Variables = 12;

    public const int Characters = 100_000;
    public const int Nesting = 200;

    /// <summary>A level of nesting holds at most a sum, a negation, a product, a reciprocal, a power and a call.</summary>
    public const int Height = 6 * (Nesting + 1);

    /// <summary>The nodes of one request, once the other methods are written out.</summary>
    public const int Nodes = 500_000;
    public const int DecimalExponent = 10_000;
    public const int Index = 10_000;

    public static RefusalException TooDeep(SourceSpan span) => new(ProblemId.Limit, "the formula is nested more than 200 deep", span);
}
