using System.Runtime.CompilerServices;
#if NET
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace TransseriesDsl.Taylor;

/// <summary>
/// The instructions that the kernels need, on a vector of 32-bit lanes. A sum of 64-bit products
/// takes two vectors, <c>even</c> and <c>odd</c>, in a layout that each implementation chooses.
/// </summary>
internal interface ILanes<TVector>
{
    int Width { get; }

    TVector Load(uint[] array, int index);

    void Store(uint[] array, int index, TVector value);

    TVector Broadcast(uint value);

    /// <summary>The first lanes over and over; the period is a power of two.</summary>
    TVector Repeat(TVector value, int period);

    TVector Add(TVector a, TVector b);

    TVector Subtract(TVector a, TVector b);

    /// <summary>Subtracts the bound from each lane that reaches it.</summary>
    TVector Shrink(TVector value, TVector bound);

    void MultiplyAdd(ref TVector even, ref TVector odd, TVector a, TVector b);

    /// <summary>Multiplies the sums by two.</summary>
    void Twice(ref TVector even, ref TVector odd);

    /// <summary>Applies <see cref="Shrink"/> to the upper half of each sum.</summary>
    void Fold(ref TVector even, ref TVector odd, TVector bound);

    /// <summary>Montgomery's reduction: each sum over 2^32 modulo p, above 0 and at most p more than its upper half.</summary>
    TVector Reduce(TVector even, TVector odd, TVector p, TVector inverse);

    /// <summary>Interleaves the lanes: a0, b0, a1, b1 and so on.</summary>
    void Zip(ref TVector a, ref TVector b);

    void Unzip(ref TVector a, ref TVector b);
}

/// <summary>One lane, on any processor. A sum has its lower half in <c>even</c>.</summary>
internal readonly struct PortableLanes : ILanes<uint>
{
    public int Width => 1;

    public uint Load(uint[] array, int index) => array[index];

    public void Store(uint[] array, int index, uint value) => array[index] = value;

    public uint Broadcast(uint value) => value;

    public uint Repeat(uint value, int period) => value;

    public uint Add(uint a, uint b) => a + b;

    public uint Subtract(uint a, uint b) => a - b;

    [MethodImpl(Jit.Inline)]
    public uint Shrink(uint value, uint bound) => value - bound + (bound & (uint)(((long)value - bound) >> 32));

    [MethodImpl(Jit.Inline)]
    public void MultiplyAdd(ref uint even, ref uint odd, uint a, uint b)
    {
        ulong sum = ((ulong)a * b) + even;
        even = (uint)sum;
        odd += (uint)(sum >> 32);
    }

    [MethodImpl(Jit.Inline)]
    public void Twice(ref uint even, ref uint odd) => (even, odd) = (even << 1, (odd << 1) | (even >> 31));

    [MethodImpl(Jit.Inline)]
    public void Fold(ref uint even, ref uint odd, uint bound) => odd = Shrink(odd, bound);

    [MethodImpl(Jit.Inline)]
    public uint Reduce(uint even, uint odd, uint p, uint inverse) => odd + p - (uint)(((ulong)(even * inverse) * p) >> 32);

    public void Zip(ref uint a, ref uint b) { }

    public void Unzip(ref uint a, ref uint b) { }
}

#if NET
/// <summary>Eight lanes, with AVX2. Loads and stores are not checked.</summary>
internal readonly struct Avx2Lanes : ILanes<Vector256<uint>>
{
    public int Width => 8;

    [MethodImpl(Jit.Inline)]
    public Vector256<uint> Load(uint[] array, int index) => Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);

    [MethodImpl(Jit.Inline)]
    public void Store(uint[] array, int index, Vector256<uint> value) =>
        value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);

    [MethodImpl(Jit.Inline)]
    public Vector256<uint> Broadcast(uint value) => Vector256.Create(value);

    [MethodImpl(Jit.Inline)]
    public Vector256<uint> Repeat(Vector256<uint> value, int period) =>
        Avx2.PermuteVar8x32(value, Vector256.Create(0u, 1, 2, 3, 4, 5, 6, 7) & Vector256.Create((uint)period - 1));

    [MethodImpl(Jit.Inline)]
    public Vector256<uint> Add(Vector256<uint> a, Vector256<uint> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public Vector256<uint> Subtract(Vector256<uint> a, Vector256<uint> b) => a - b;

    [MethodImpl(Jit.Inline)]
    public Vector256<uint> Shrink(Vector256<uint> value, Vector256<uint> bound) => Avx2.Min(value, value - bound);

    [MethodImpl(Jit.Inline)]
    public void MultiplyAdd(ref Vector256<uint> even, ref Vector256<uint> odd, Vector256<uint> a, Vector256<uint> b)
    {
        even = (even.AsUInt64() + Avx2.Multiply(a, b)).AsUInt32();
        odd = (odd.AsUInt64() + Avx2.Multiply(Avx2.Shuffle(a, 0xF5), Avx2.Shuffle(b, 0xF5))).AsUInt32();
    }

    [MethodImpl(Jit.Inline)]
    public void Twice(ref Vector256<uint> even, ref Vector256<uint> odd) =>
        (even, odd) = ((even.AsUInt64() << 1).AsUInt32(), (odd.AsUInt64() << 1).AsUInt32());

    [MethodImpl(Jit.Inline)]
    public void Fold(ref Vector256<uint> even, ref Vector256<uint> odd, Vector256<uint> bound)
    {
        even = Shrink(even, (bound.AsUInt64() << 32).AsUInt32());
        odd = Shrink(odd, (bound.AsUInt64() >>> 32 << 32).AsUInt32());
    }

    [MethodImpl(Jit.Inline)]
    public Vector256<uint> Reduce(Vector256<uint> even, Vector256<uint> odd, Vector256<uint> p, Vector256<uint> inverse)
    {
        even -= Avx2.Multiply(Avx2.Multiply(even, inverse).AsUInt32(), p).AsUInt32();
        odd -= Avx2.Multiply(Avx2.Multiply(odd, Avx2.Shuffle(inverse, 0xF5)).AsUInt32(), Avx2.Shuffle(p, 0xF5)).AsUInt32();
        return (Avx2.Shuffle(even, 0xB1) | odd) + p;
    }

    [MethodImpl(Jit.Inline)]
    public void Zip(ref Vector256<uint> a, ref Vector256<uint> b)
    {
        Vector256<uint> low = Avx2.UnpackLow(a, b),
            high = Avx2.UnpackHigh(a, b);
        a = Avx2.Permute2x128(low, high, 0x20);
        b = Avx2.Permute2x128(low, high, 0x31);
    }

    [MethodImpl(Jit.Inline)]
    public void Unzip(ref Vector256<uint> a, ref Vector256<uint> b)
    {
        Vector256<float> low = Avx2.Permute2x128(a, b, 0x20).AsSingle(),
            high = Avx2.Permute2x128(a, b, 0x31).AsSingle();
        a = Avx.Shuffle(low, high, 0x88).AsUInt32();
        b = Avx.Shuffle(low, high, 0xDD).AsUInt32();
    }
}

/// <summary>
/// Sixteen lanes, with AVX-512. Loads and stores are not checked. The two instructions that have
/// no portable spelling are emulated elsewhere, so that tests run this code on any processor.
/// </summary>
internal readonly struct Avx512Lanes : ILanes<Vector512<uint>>
{
    public int Width => 16;

    private static Vector512<uint> Indices
    {
        [MethodImpl(Jit.Inline)]
        get => Vector512.Create(0u, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    }

    [MethodImpl(Jit.Inline)]
    public Vector512<uint> Load(uint[] array, int index) => Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);

    [MethodImpl(Jit.Inline)]
    public void Store(uint[] array, int index, Vector512<uint> value) =>
        value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);

    [MethodImpl(Jit.Inline)]
    public Vector512<uint> Broadcast(uint value) => Vector512.Create(value);

    [MethodImpl(Jit.Inline)]
    public Vector512<uint> Repeat(Vector512<uint> value, int period) => Pick(value, Indices & Vector512.Create((uint)period - 1), value);

    [MethodImpl(Jit.Inline)]
    public Vector512<uint> Add(Vector512<uint> a, Vector512<uint> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public Vector512<uint> Subtract(Vector512<uint> a, Vector512<uint> b) => a - b;

    [MethodImpl(Jit.Inline)]
    public Vector512<uint> Shrink(Vector512<uint> value, Vector512<uint> bound) => Vector512.Min(value, value - bound);

    [MethodImpl(Jit.Inline)]
    public void MultiplyAdd(ref Vector512<uint> even, ref Vector512<uint> odd, Vector512<uint> a, Vector512<uint> b)
    {
        even = (even.AsUInt64() + Multiply(a, b)).AsUInt32();
        odd = (odd.AsUInt64() + Multiply(Upper(a), Upper(b))).AsUInt32();
    }

    [MethodImpl(Jit.Inline)]
    public void Twice(ref Vector512<uint> even, ref Vector512<uint> odd) =>
        (even, odd) = ((even.AsUInt64() << 1).AsUInt32(), (odd.AsUInt64() << 1).AsUInt32());

    [MethodImpl(Jit.Inline)]
    public void Fold(ref Vector512<uint> even, ref Vector512<uint> odd, Vector512<uint> bound)
    {
        even = Shrink(even, (bound.AsUInt64() << 32).AsUInt32());
        odd = Shrink(odd, (bound.AsUInt64() >>> 32 << 32).AsUInt32());
    }

    [MethodImpl(Jit.Inline)]
    public Vector512<uint> Reduce(Vector512<uint> even, Vector512<uint> odd, Vector512<uint> p, Vector512<uint> inverse)
    {
        even -= Multiply(Multiply(even, inverse).AsUInt32(), p).AsUInt32();
        odd -= Multiply(Multiply(odd, Upper(inverse)).AsUInt32(), Upper(p)).AsUInt32();
        return (Upper(even) | odd) + p;
    }

    [MethodImpl(Jit.Inline)]
    public void Zip(ref Vector512<uint> a, ref Vector512<uint> b) =>
        (a, b) = (
            Pick(a, Vector512.Create(0u, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), b),
            Pick(a, Vector512.Create(8u, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), b)
        );

    [MethodImpl(Jit.Inline)]
    public void Unzip(ref Vector512<uint> a, ref Vector512<uint> b) =>
        (a, b) = (Pick(a, Indices << 1, b), Pick(a, (Indices << 1) + Vector512<uint>.One, b));

    [MethodImpl(Jit.Inline)]
    private static Vector512<uint> Upper(Vector512<uint> value) => (value.AsUInt64() >>> 32).AsUInt32();

    [MethodImpl(Jit.Inline)]
    private static Vector512<ulong> Multiply(Vector512<uint> a, Vector512<uint> b) =>
        Avx512F.IsSupported ? Avx512F.Multiply(a, b) : (a.AsUInt64() << 32 >>> 32) * (b.AsUInt64() << 32 >>> 32);

    /// <summary>Lanes by index, from 0 to 15 in a and from 16 to 31 in b. A portable shuffle gives zero out of range.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector512<uint> Pick(Vector512<uint> a, Vector512<uint> indices, Vector512<uint> b) =>
        Avx512F.IsSupported
            ? Avx512F.PermuteVar16x32x2(a, indices, b)
            : Vector512.Shuffle(a, indices) | Vector512.Shuffle(b, indices - Vector512.Create(16u));
}
#endif
