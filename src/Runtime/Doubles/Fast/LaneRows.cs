#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A row of a table for each lane. It loads neighbouring columns together and transposes them, which is faster than gathering each.
/// </summary>
/// <remarks>Nothing checks the bounds: callers mask their indices.</remarks>
internal readonly ref struct LaneRows
{
    private readonly ref double a, b, c, d, e, f, g, h;

    /// <param name="table">The first number of the table.</param>
    /// <param name="offsets">Where the row of each lane starts.</param>
    [MethodImpl(Jit.Inline)]
    public LaneRows(ref double table, Vector<long> offsets)
    {
        a = ref Unsafe.Add(ref table, (nint)offsets[0]);
        b = ref Unsafe.Add(ref table, (nint)offsets[1]);
        if (Vector<long>.Count > 2)
        {
            c = ref Unsafe.Add(ref table, (nint)offsets[2]);
            d = ref Unsafe.Add(ref table, (nint)offsets[3]);
        }

        if (Vector<long>.Count > 4)
        {
            e = ref Unsafe.Add(ref table, (nint)offsets[4]);
            f = ref Unsafe.Add(ref table, (nint)offsets[5]);
            g = ref Unsafe.Add(ref table, (nint)offsets[6]);
            h = ref Unsafe.Add(ref table, (nint)offsets[7]);
        }
    }

    /// <summary>The same with the offsets in memory, from where they load faster than out of a vector.</summary>
    [MethodImpl(Jit.Inline)]
    public LaneRows(ref double table, ref long offsets)
    {
        a = ref Unsafe.Add(ref table, (nint)offsets);
        b = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref offsets, 1));
        if (Vector<long>.Count > 2)
        {
            c = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref offsets, 2));
            d = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref offsets, 3));
        }

        if (Vector<long>.Count > 4)
        {
            e = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref offsets, 4));
            f = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref offsets, 5));
            g = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref offsets, 6));
            h = ref Unsafe.Add(ref table, (nint)Unsafe.Add(ref offsets, 7));
        }
    }

    /// <summary>A column and the next.</summary>
    [MethodImpl(Jit.Inline)]
    public (Vector<double> First, Vector<double> Second) Two(nuint column)
    {
        if (Vector<double>.Count == 2)
        {
            Vector128<double> even = Vector128.LoadUnsafe(ref a, column),
                odd = Vector128.LoadUnsafe(ref b, column);
            return (even.WithElement(1, odd[0]).AsVector(), odd.WithElement(0, even[1]).AsVector());
        }

        // Only x86 has wider vectors.
        if (Vector<double>.Count == 4)
        {
            Vector256<double> even = Join(ref a, ref c, column),
                odd = Join(ref b, ref d, column);
            return (Avx.UnpackLow(even, odd).AsVector(), Avx.UnpackHigh(even, odd).AsVector());
        }

        Vector512<double> evens = Vector512.Create(Join(ref a, ref c, column), Join(ref e, ref g, column)),
            odds = Vector512.Create(Join(ref b, ref d, column), Join(ref f, ref h, column));
        return (Avx512F.UnpackLow(evens, odds).AsVector(), Avx512F.UnpackHigh(evens, odds).AsVector());
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<double> Join(ref double lower, ref double upper, nuint column) =>
        Vector128.LoadUnsafe(ref lower, column).ToVector256Unsafe().WithUpper(Vector128.LoadUnsafe(ref upper, column));
}
#endif
