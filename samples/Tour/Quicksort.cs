using TransseriesDsl;

namespace Tour;

/// <summary>
/// The comparisons that quicksort makes on n distinct keys in random order, derived from the algorithm.
/// The pivot costs n - 1 comparisons, and leaves k and n - 1 - k keys for a uniformly random k.
/// </summary>
/// <remarks>
/// For the mean M that gives n M(n) = n(n - 1) + 2 sum(M(k), k &lt; n). The law of total variance gives the variance V the
/// same recurrence, with the variance of M(k) + M(n - 1 - k) in place of n - 1. Subtracting the recurrence at n - 1
/// turns each into a sum, and the build checks each step.
/// </remarks>
[Prove("n*Mean(n) = n*(n - 1) + 2*sum(Mean(k), k) - 2*Mean(n)")]
[Prove("Mean(n) = 2*(n + 1)*harmonic(n) - 4*n")]
[Prove("n*Variance(n) = n*Spread(n) + 2*sum(Variance(k), k) - 2*Variance(n)")]
[Prove("Variance(n) = 7*n^2 - 4*(n + 1)^2*harmonic(n, 2) - 2*(n + 1)*harmonic(n) + 13*n")]
internal static partial class Quicksort
{
    [Expansion("(n + 1)*sum(2*(k - 1)/(k*(k + 1)), k)")]
    public static partial Transseries Mean();

    /// <summary>
    /// The variance of M(k) + M(n - 1 - k) over the pivot's rank. Its convolution of harmonic numbers is the one step taken as known.
    /// </summary>
    [Expansion("7*(n + 1)^2/3 - 4*(n + 1)*(n + 2)*harmonic(n, 2)/3 - 4*harmonic(n)/(3*n)")]
    public static partial Transseries Spread();

    [Expansion("(n + 1)*sum((k*Spread(k) - (k - 1)*Spread(k - 1))/(k*(k + 1)), k, 2)")]
    public static partial Transseries Variance();
}
