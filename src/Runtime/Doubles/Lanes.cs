using System.ComponentModel;
using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
#endif

namespace TransseriesDsl.CompilerServices;

/// <summary>The steps of generated polynomials, for one argument or a vector of them. Both forms round alike.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Lanes
{
#if NET
    internal static bool IsFused
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }
#else
    internal static bool IsFused => false;
#endif

    /// <summary>a·b + c, in one instruction where the processor has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyAdd(double a, double b, double c) =>
#if NET
        Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Math.FusedMultiplyAdd(a, b, c) :
#endif
            (a * b) + c;

    /// <summary>Checks the spans of an evaluator. The results may replace the arguments, but not overlap them otherwise.</summary>
    /// <exception cref="ArgumentException">The results are fewer than the arguments, or overlap them at an offset.</exception>
    public static void Check<T>(ReadOnlySpan<T> arguments, Span<T> results, string name)
    {
        if (results.Length < arguments.Length)
        {
            throw new ArgumentException("The span for the results is shorter than the span of arguments.", name);
        }

        if (arguments.Overlaps(results.Slice(0, arguments.Length), out int offset) && offset != 0)
        {
            throw new ArgumentException("The span for the results overlaps the arguments without starting where they do.", name);
        }
    }

#if NET
    /// <summary>a·b + c in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
#if NET9_0_OR_GREATER
        Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Vector.FusedMultiplyAdd(a, b, c) :
#else
        Avx512F.IsSupported && Vector<double>.Count == 8 ? Avx512F.FusedMultiplyAdd(a.AsVector512(), b.AsVector512(), c.AsVector512()).AsVector()
        : Fma.IsSupported && Vector<double>.Count == 4 ? Fma.MultiplyAdd(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
        : Fma.IsSupported && Vector<double>.Count == 2 ? Fma.MultiplyAdd(a.AsVector128(), b.AsVector128(), c.AsVector128()).AsVector()
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.FusedMultiplyAdd(c.AsVector128(), a.AsVector128(), b.AsVector128()).AsVector()
        :
#endif
            (a * b) + c;

    /// <summary>The doubles that start at an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> values, int index) => new(values[index..]);

    /// <summary>The floats that start at an index, as a vector of doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<float> values, int index)
    {
        ref float first = ref MemoryMarshal.GetReference(values.Slice(index, Vector<double>.Count));
        return Vector.WidenLower(
            Vector<double>.Count switch
            {
                2 => Vector64.LoadUnsafe(ref first).ToVector128Unsafe().AsVector(),
                4 => Vector128.LoadUnsafe(ref first).AsVector(),
                _ => Vector256.LoadUnsafe(ref first).AsVector(),
            }
        );
    }

    /// <summary>Writes a vector as floats, from an index on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> value, Span<float> results, int index)
    {
        Vector<float> narrow = Vector.Narrow(value, value);
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<Vector<float>, float>(ref narrow), Vector<double>.Count).CopyTo(results[index..]);
    }

    /// <summary>Whether every lane lies in a closed interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreWithin(Vector<double> x, double lower, double upper) =>
        Vector.GreaterThanOrEqualAll(x, new Vector<double>(lower)) && Vector.LessThanOrEqualAll(x, new Vector<double>(upper));

    /// <summary>All bits set in the lanes that lie in a closed interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Within(Vector<double> x, double lower, double upper) =>
        Vector.GreaterThanOrEqual(x, new Vector<double>(lower)) & Vector.LessThanOrEqual(x, new Vector<double>(upper));

    /// <summary>Whether some lanes have no value yet and an argument in a closed interval, and which.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyOpen(Vector<double> values, Vector<double> x, double lower, double upper, out Vector<long> open)
    {
        open = Vector.AndNot(Within(x, lower, upper), Vector.Equals(values, values));
        return open != Vector<long>.Zero;
    }

    /// <summary>Applies a function to the arguments of the lanes that have no value yet.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector<double> Complete(Vector<double> values, Vector<double> x, Func<double, double> function)
    {
        Span<double> lanes = MemoryMarshal.Cast<Vector<double>, double>(new Span<Vector<double>>(ref values));
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = double.IsNaN(lanes[i]) ? function(x[i]) : lanes[i];
        }

        return values;
    }

    /// <summary>A value in the lanes of a mask, and NaN in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Where(Vector<long> mask, Vector<double> value) =>
        Vector.ConditionalSelect(mask, value, new Vector<double>(double.NaN));

    /// <summary>Applies a function that has no vector instruction to each lane.</summary>
    public static Vector<double> Map(Vector<double> a, Vector<double> b, Func<double, double, double> function)
    {
        Vector<double> result = default;
        Span<double> lanes = MemoryMarshal.Cast<Vector<double>, double>(new Span<Vector<double>>(ref result));
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = function(a[i], b[i]);
        }

        return result;
    }
#endif
}
