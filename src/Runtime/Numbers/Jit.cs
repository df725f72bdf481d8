using System.Runtime.CompilerServices;

namespace TransseriesDsl;

/// <summary>Hints to the just-in-time compiler.</summary>
internal static class Jit
{
    /// <summary>Compiles a kernel fully at its first call: AggressiveOptimization, which older runtimes ignore.</summary>
    public const MethodImplOptions Hot = (MethodImplOptions)512;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
