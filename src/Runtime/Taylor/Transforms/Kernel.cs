using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace TransseriesDsl.Taylor;

/// <summary>
/// The vector loops modulo a prime below 2^30. Residues come and go below p, lengths are multiples
/// of <see cref="Tuning.Block"/>, and every product is Montgomery's: it carries a factor 2^-32.
/// </summary>
internal abstract class Kernel
{
    /// <summary>The longest transform of <see cref="RunAcross"/>: some 100,000 primes have it.</summary>
    public const int AcrossOrder = 512;

    public static Kernel Best { get; } =
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? new Kernel<Avx512Lanes, Vector512<uint>>()
        : Avx2.IsSupported ? new Kernel<Avx2Lanes, Vector256<uint>>()
        :
#endif
        new Kernel<PortableLanes, uint>();

    /// <summary>The number of lanes.</summary>
    public abstract int Width { get; }

    /// <summary>
    /// Runs a program modulo one prime in each lane. Coefficient n is scaled by the product of the steps up to n, which are
    /// given by their words. The plain residues of the coefficients from <paramref name="start"/> on follow each other, lane by lane.
    /// </summary>
    public abstract uint[] RunAcross(SeriesProgram program, NttPrime[] primes, uint[][] steps, int start, CancellationToken cancellation);

    /// <summary>Evaluates a block at twice as many roots of unity, in an order that depends on the kernel.</summary>
    public abstract void Forward(NttPrime prime, uint[] source, int start, uint[] spectrum);

    /// <summary>
    /// Interpolates a spectrum, which is destroyed, and multiplies by its length and by <paramref name="scale"/>.
    /// The lower half plus the old <paramref name="carry"/> is the output; the upper half is the new carry.
    /// </summary>
    public abstract void Inverse(NttPrime prime, uint[] spectrum, uint scale, uint[] carry, uint[] output);

    /// <summary>The pointwise sum of the products of the current pairs.</summary>
    public abstract void Accumulate(NttPrime prime, Spectra<uint> spectra, uint[] output);

    /// <summary>Replaces a range of row <paramref name="last"/> by the weighted sum of the rows up to it, whose entries are below 2^30.</summary>
    public abstract void Combine(NttPrime prime, uint[][] rows, uint[] weights, int last, int start, int end);

    /// <summary>The sum of two scalar products of one length: a with x, and b with y, from <paramref name="start"/> in x and y.</summary>
    public abstract uint Dot(NttPrime prime, uint[] a, uint[] x, uint[]? b, uint[] y, int start);
}

/// <summary>
/// The loops, written once for every vector width. Butterflies are Harvey's: values stay below 4p
/// on the way forward and below 2p on the way back. Block k of any level splits by the root k of
/// the prime's table. Within a vector, zipping two of them brings each butterfly's ends into the same lane.
/// </summary>
internal sealed partial class Kernel<TLanes, TVector> : Kernel
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    /// <summary>Up to this length a transform goes level by level; above, depth first, to stay in the cache.</summary>
    private const int Leaf = 2048;

    private static TLanes L => default;

    public override void Forward(NttPrime prime, uint[] source, int start, uint[] spectrum)
    {
        // The upper half is zero, so the first level only copies.
        int half = spectrum.Length / 2;
        prime.PrepareRoots(half);
        Array.Copy(source, start, spectrum, 0, half);
        Array.Copy(source, start, spectrum, half, half);
        Split(prime, spectrum);
    }

    [MethodImpl(Jit.Hot)]
    public override void Inverse(NttPrime prime, uint[] spectrum, uint scale, uint[] carry, uint[] output)
    {
        int half = spectrum.Length / 2;
        Merge(prime, spectrum);
        TVector p = L.Broadcast(prime.Value),
            twice = L.Add(p, p),
            inverse = L.Broadcast(prime.Inverse),
            factor = L.Broadcast(scale);
        for (int i = 0; i < half; i += L.Width)
        {
            TVector x = L.Load(spectrum, i),
                y = L.Load(spectrum, half + i);
            L.Store(output, i, L.Shrink(L.Shrink(L.Add(Multiply(L.Add(x, y), factor, p, inverse), L.Load(carry, i)), twice), p));
            L.Store(carry, i, Multiply(L.Subtract(L.Add(x, twice), y), factor, p, inverse));
        }
    }

    public override void Accumulate(NttPrime prime, Spectra<uint> spectra, uint[] output) =>
        Accumulate(L.Broadcast(prime.Value), L.Broadcast(prime.Inverse), spectra, output);

    [MethodImpl(Jit.Hot)]
    private static void Accumulate(TVector p, TVector inverse, Spectra<uint> spectra, uint[] output)
    {
        // A sum stays below 2p 2^32; eight more products, or a doubling, leave it below 4p 2^32.
        (uint[][] left, uint[][] right, int pairs, int doubled) = (spectra.Left, spectra.Right, spectra.Pairs, spectra.Doubled);
        TVector twice = L.Add(p, p);
        for (int i = 0; i < output.Length; i += 2 * L.Width)
        {
            TVector even = default,
                odd = default,
                nextEven = default,
                nextOdd = default;
            for (int k = 0; k < pairs;)
            {
                for (int end = Math.Min(k + 8, k < doubled ? doubled : pairs); k < end; k++)
                {
                    uint[] x = left[k],
                        y = right[k];
                    L.MultiplyAdd(ref even, ref odd, L.Load(x, i), L.Load(y, i));
                    L.MultiplyAdd(ref nextEven, ref nextOdd, L.Load(x, i + L.Width), L.Load(y, i + L.Width));
                }

                L.Fold(ref even, ref odd, twice);
                L.Fold(ref nextEven, ref nextOdd, twice);
                if (k == doubled)
                {
                    L.Twice(ref even, ref odd);
                    L.Twice(ref nextEven, ref nextOdd);
                    L.Fold(ref even, ref odd, twice);
                    L.Fold(ref nextEven, ref nextOdd, twice);
                }
            }

            L.Store(output, i, Finish(even, odd, p, inverse));
            L.Store(output, i + L.Width, Finish(nextEven, nextOdd, p, inverse));
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Combine(NttPrime prime, uint[][] rows, uint[] weights, int last, int start, int end)
    {
        TVector p = L.Broadcast(prime.Value),
            twice = L.Add(p, p),
            inverse = L.Broadcast(prime.Inverse);
        for (int i = start; i < end; i += 2 * L.Width)
        {
            TVector even = default,
                odd = default,
                nextEven = default,
                nextOdd = default;
            for (int k = 0; k <= last;)
            {
                for (int stop = Math.Min(k + 7, last); k <= stop; k++)
                {
                    uint[] row = rows[k];
                    TVector weight = L.Broadcast(weights[k]);
                    L.MultiplyAdd(ref even, ref odd, L.Load(row, i), weight);
                    L.MultiplyAdd(ref nextEven, ref nextOdd, L.Load(row, i + L.Width), weight);
                }

                L.Fold(ref even, ref odd, twice);
                L.Fold(ref nextEven, ref nextOdd, twice);
            }

            L.Store(rows[last], i, Finish(even, odd, p, inverse));
            L.Store(rows[last], i + L.Width, Finish(nextEven, nextOdd, p, inverse));
        }
    }

    [MethodImpl(Jit.Hot)]
    public override uint Dot(NttPrime prime, uint[] a, uint[] x, uint[]? b, uint[] y, int start)
    {
        TVector p = L.Broadcast(prime.Value),
            twice = L.Add(p, p),
            even = default,
            odd = default;
        for (int i = 0; i < a.Length; i += L.Width)
        {
            L.MultiplyAdd(ref even, ref odd, L.Load(a, i), L.Load(x, start + i));
            if (b is not null)
            {
                L.MultiplyAdd(ref even, ref odd, L.Load(b, i), L.Load(y, start + i));
            }

            if ((i & (3 * L.Width)) == 3 * L.Width)
            {
                L.Fold(ref even, ref odd, twice);
            }
        }

        // Each zip and sum halves the number of distinct lanes.
        TVector sum = Finish(even, odd, p, L.Broadcast(prime.Inverse));
        for (int lanes = L.Width; lanes > 1; lanes /= 2)
        {
            TVector other = sum;
            L.Zip(ref sum, ref other);
            sum = L.Shrink(L.Add(sum, other), p);
        }

        return Unsafe.As<TVector, uint>(ref sum);
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Multiply(TVector a, TVector b, TVector p, TVector inverse)
    {
        TVector even = default,
            odd = default;
        L.MultiplyAdd(ref even, ref odd, a, b);
        return L.Reduce(even, odd, p, inverse);
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Finish(TVector even, TVector odd, TVector p, TVector inverse) =>
        L.Shrink(L.Shrink(L.Reduce(even, odd, p, inverse), L.Add(p, p)), p);

    [MethodImpl(Jit.Inline)]
    private static void Apart(ref TVector x, ref TVector y, TVector root, TVector p, TVector twice, TVector inverse)
    {
        TVector u = L.Shrink(x, twice),
            v = Multiply(y, root, p, inverse);
        x = L.Add(u, v);
        y = L.Subtract(L.Add(u, twice), v);
    }

    [MethodImpl(Jit.Inline)]
    private static void Together(ref TVector x, ref TVector y, TVector root, TVector p, TVector twice, TVector inverse)
    {
        TVector difference = L.Subtract(L.Add(x, twice), y);
        x = L.Shrink(L.Add(x, y), twice);
        y = Multiply(difference, root, p, inverse);
    }

    /// <summary>Every level but the first, leaf by leaf.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Split(NttPrime prime, uint[] data)
    {
        int leaf = Math.Min(data.Length, Leaf);
        for (int start = 0; start < data.Length; start += leaf)
        {
            for (int size = data.Length / 2; size >= 2 * L.Width; size /= 2)
            {
                if ((start & (size - 1)) == 0)
                {
                    SplitLevel(prime, data, start, start + Math.Max(size, leaf), size / 2);
                }
            }

            SplitLanes(prime, data, start, start + leaf);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Merge(NttPrime prime, uint[] data)
    {
        int leaf = Math.Min(data.Length, Leaf);
        for (int stop = leaf; stop <= data.Length; stop += leaf)
        {
            MergeLanes(prime, data, stop - leaf, stop);
            for (int size = 2 * L.Width; size < data.Length && (stop & (size - 1)) == 0; size *= 2)
            {
                MergeLevel(prime, data, stop - Math.Max(size, leaf), stop, size / 2);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SplitLevel(NttPrime prime, uint[] data, int start, int end, int half)
    {
        TVector p = L.Broadcast(prime.Value),
            inverse = L.Broadcast(prime.Inverse);
        for (int block = start / (2 * half); start < end; start += half)
        {
            start = SplitBlock(data, start, half, L.Broadcast(prime.Roots[block++]), p, inverse);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void MergeLevel(NttPrime prime, uint[] data, int start, int end, int half)
    {
        TVector p = L.Broadcast(prime.Value),
            inverse = L.Broadcast(prime.Inverse);
        for (int block = start / (2 * half); start < end; start += half)
        {
            start = MergeBlock(data, start, half, L.Broadcast(prime.InverseRoots[block++]), p, inverse);
        }
    }

    /// <summary>The butterflies of one block; returns where its upper half starts.</summary>
    [MethodImpl(Jit.Inline)]
    private static int SplitBlock(uint[] data, int start, int half, TVector root, TVector p, TVector inverse)
    {
        TVector twice = L.Add(p, p);
        for (int stop = start + half; start < stop; start += L.Width)
        {
            TVector x = L.Load(data, start),
                y = L.Load(data, start + half);
            Apart(ref x, ref y, root, p, twice, inverse);
            L.Store(data, start, x);
            L.Store(data, start + half, y);
        }

        return start;
    }

    /// <summary>The butterflies of one block; returns where its upper half starts.</summary>
    [MethodImpl(Jit.Inline)]
    private static int MergeBlock(uint[] data, int start, int half, TVector root, TVector p, TVector inverse)
    {
        TVector twice = L.Add(p, p);
        for (int stop = start + half; start < stop; start += L.Width)
        {
            TVector x = L.Load(data, start),
                y = L.Load(data, start + half);
            Together(ref x, ref y, root, p, twice, inverse);
            L.Store(data, start, x);
            L.Store(data, start + half, y);
        }

        return start;
    }

    [MethodImpl(Jit.Inline)]
    private static void Normalise(uint[] data, int start, int end, TVector p)
    {
        for (int i = start; i < end; i += L.Width)
        {
            L.Store(data, i, L.Shrink(L.Shrink(L.Load(data, i), L.Add(p, p)), p));
        }
    }

    /// <summary>The levels within a vector, then the reduction below p.</summary>
    [MethodImpl(Jit.Hot)]
    private static void SplitLanes(NttPrime prime, uint[] data, int start, int end)
    {
        TVector p = L.Broadcast(prime.Value),
            twice = L.Add(p, p),
            inverse = L.Broadcast(prime.Inverse);
        uint[] roots = prime.Roots;
        for (int period = 2; period <= L.Width; period *= 2)
        {
            for (int i = start, root = start / (2 * L.Width) * period; i < end; i += 2 * L.Width, root += period)
            {
                TVector x = L.Load(data, i),
                    y = L.Load(data, i + L.Width);
                L.Zip(ref x, ref y);
                Apart(ref x, ref y, L.Repeat(L.Load(roots, root), period), p, twice, inverse);
                L.Store(data, i, x);
                L.Store(data, i + L.Width, y);
            }
        }

        Normalise(data, start, end, p);
    }

    [MethodImpl(Jit.Hot)]
    private static void MergeLanes(NttPrime prime, uint[] data, int start, int end)
    {
        TVector p = L.Broadcast(prime.Value),
            twice = L.Add(p, p),
            inverse = L.Broadcast(prime.Inverse);
        uint[] roots = prime.InverseRoots;
        for (int period = L.Width; period >= 2; period /= 2)
        {
            for (int i = start, root = start / (2 * L.Width) * period; i < end; i += 2 * L.Width, root += period)
            {
                TVector x = L.Load(data, i),
                    y = L.Load(data, i + L.Width);
                Together(ref x, ref y, L.Repeat(L.Load(roots, root), period), p, twice, inverse);
                L.Unzip(ref x, ref y);
                L.Store(data, i, x);
                L.Store(data, i + L.Width, y);
            }
        }
    }
}
