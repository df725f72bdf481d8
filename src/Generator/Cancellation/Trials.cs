namespace TransseriesDsl.Generator.Cancellation;

/// <summary>The arguments at which a sum is tried: one input at an extreme size, and the others at usual ones.</summary>
internal static class Trials
{
    public const int MostInputs = 3;

    /// <summary>The locals that one sum may read as their initializers. It bounds the cost while the user types.</summary>
    public const int MostDefinitions = 50;

    /// <summary>The choices of usual values.</summary>
    public const int Settings = 3;

    /// <summary>
    /// The binary exponents at which an input is tried: from beyond any threshold that code would test, to where exp(exp(x)) is
    /// moderate.
    /// </summary>
    public static int[] Exponents { get; } = [200, 50, 25, 9, 5, 2];

    /// <summary>An unremarkable value for the input at a position: small and large, rising and falling.</summary>
    public static double Usual(int setting, int position) =>
        Math.Abs(
            setting switch
            {
                0 => 0.83 - (0.07 * position),
                1 => 2.3 + (1.4 * position),
                _ => 19.1 - (1.9 * position),
            }
        );
}
