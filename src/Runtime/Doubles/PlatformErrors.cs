using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

/// <summary>What is assumed of the accuracy of <see cref="Math"/>.</summary>
internal static class PlatformErrors
{
    /// <summary>The ulps allowed to the platform's exp, log, pow, sin, cos and atan.</summary>
    public const double LibraryUlps = 1;

    /// <summary>The ulps allowed to its tan, sinh, cosh and tanh.</summary>
    public const double LooseLibraryUlps = 2.5;

    /// <summary>The ulp of a normal number; 0 for a subnormal one, and infinite for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Ulp(double value) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & 0x7FF0000000000000) * (2 * Wide.Roundoff);

    /// <summary>
    /// What reducing an angle may add to its error. No platform promises more than the x87 instructions do: they know π to 66 bits,
    /// and return an angle past 2^63 as it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ReductionError(double angle) => Math.Abs(angle) < 1e15 ? Math.Abs(angle) * 2.8e-20 : double.PositiveInfinity;
}
