namespace TransseriesDsl.CompilerServices;

/// <summary>The doubles as one rising sequence, in which both zeros have rank 0.</summary>
internal static class Doubles
{
    public static long Rank(double x) => x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(x) & long.MaxValue;

    public static double OfRank(long rank) => rank < 0 ? -BitConverter.Int64BitsToDouble(-rank) : BitConverter.Int64BitsToDouble(rank);
}
