namespace TransseriesDsl.CompilerServices;

/// <summary>The doubles as one rising sequence, in which both zeros have rank 0.</summary>
internal static class Ranks
{
    public static long Of(double x) => x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(x) & long.MaxValue;

    public static double At(long rank) => rank < 0 ? -BitConverter.Int64BitsToDouble(-rank) : BitConverter.Int64BitsToDouble(rank);
}
