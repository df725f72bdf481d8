namespace TransseriesDsl.Taylor;

/// <summary>The limits and the crossover points of the power series kernels.</summary>
internal static class Tuning
{
    /// <summary>Indices stay below this, which also bounds the number of terms in a convolution.</summary>
    public const int IndexLimit = 1 << 28;

    /// <summary>This many exact coefficients come from plain fractions, before Chinese remaindering pays.</summary>
    public const int DirectFractions = 20;

    /// <summary>The smallest block of a relaxed product. Pairs with an index below it are summed directly.</summary>
    public const int Block = 32;

    /// <summary>The next length of a full array. A long one grows by 4: its unused pages take no memory, but each array left behind does.</summary>
    public static int Capacity(int count) => count is < 1024 or (>= 1 << 16 and < 1 << 26) ? Math.Max(16, 4 * count) : 2 * count;

    /// <summary>
    /// Whether a table of inverses may grow to a divisor. It stays within a multiple of the divisions asked for, even if the divisors grow
    /// faster.
    /// </summary>
    public static bool Tabulates(long divisor, long divisions) => divisor > 0 && divisor <= (8 * divisions) + 64;

    /// <summary>
    /// The ratio between the block size of a level and the next one's, given the longest transform. A large ratio saves
    /// transforms, but its pointwise sums read many blocks, which pays only while they fit in the cache.
    /// </summary>
    public static int Reach(int size, int order) => 2 * size == order ? IndexLimit : Math.Min(size <= 64 ? 16 : 8, order / (2 * size));
}
