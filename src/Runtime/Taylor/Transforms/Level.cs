using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// One level of a relaxed product (van der Hoeven). With the factors cut into blocks of one size, it
/// multiplies the blocks i and j whose smaller number is at least 1 and below <c>reach</c>. Such a pair
/// first matters to block i + j of the product, and by then both are known. Each block is transformed
/// once, the pairs are summed pointwise, and each block of the product costs one inverse transform.
/// </summary>
/// <typeparam name="T">The residues.</typeparam>
/// <param name="size">The length of a block.</param>
/// <param name="reach">Where the next level takes over, in blocks; out of range for the last level.</param>
internal abstract class Level<T>(int size, int reach)
{
    public int Size { get; } = size;

    public int Reach { get; } = reach;

    /// <summary>This level's share of the current block of the product.</summary>
    public T[] Output { get; } = new T[size];

    /// <summary>Takes the next block of each factor, from the second on, and computes the block of the product after it.</summary>
    /// <param name="a">Holds the first factor's block.</param>
    /// <param name="b">Holds the second factor's block; null in a square.</param>
    /// <param name="start">Where the blocks start.</param>
    public abstract void Advance(T[] a, T[]? b, int start);
}

/// <summary>The transformed blocks that a level still needs, and the pairs of them that its next output sums.</summary>
internal sealed class Spectra<T>(int length, int reach)
{
    private readonly List<T[]> first = [];
    private readonly List<T[]> second = [];
    private int blocks;

    public T[][] Left { get; private set; } = [];

    public T[][] Right { get; private set; } = [];

    public int Pairs { get; private set; }

    /// <summary>In a square, the number of leading pairs that stand for their mirror images too.</summary>
    public int Doubled { get; private set; }

    /// <summary>Moves on by a block, and returns the arrays to be filled with its transforms.</summary>
    [MethodImpl(Jit.Hot)]
    public (T[] A, T[] B) Advance(bool square)
    {
        int slot = Slot(++blocks),
            sum = blocks + 1;
        List<T[]> other = square ? first : second;
        if (slot == first.Count)
        {
            first.Add(new T[length]);
            second.Add(square ? [] : new T[length]);
        }

        if (Left.Length < first.Count)
        {
            (Left, Right) = (new T[2 * first.Count][], new T[2 * first.Count][]);
        }

        Pairs = Doubled = 0;
        for (int i = 1; i < reach && 2 * i <= sum; i++)
        {
            int low = Slot(i),
                high = Slot(sum - i);
            (Left[Pairs], Right[Pairs++]) = (first[low], other[high]);
            if (2 * i < sum && square)
            {
                Doubled++;
            }
            else if (2 * i < sum)
            {
                (Left[Pairs], Right[Pairs++]) = (first[high], other[low]);
            }
        }

        return (first[slot], other[slot]);
    }

    // The first blocks stay; the later ones take turns in as many slots. The reach is a power of two.
    [MethodImpl(Jit.Inline)]
    private int Slot(int block) => (block < reach ? block : reach + (block & (reach - 1))) - 1;
}

/// <summary>A level modulo a prime that has transforms of twice the block's length.</summary>
/// <param name="prime">The modulus.</param>
/// <param name="size">The length of a block.</param>
/// <param name="reach">Where the next level takes over, in blocks.</param>
/// <param name="sum">Scratch space for one transform.</param>
/// <param name="plain">Whether residues stand for themselves, and not in Montgomery's form.</param>
internal sealed class NttLevel(NttPrime prime, int size, int reach, uint[] sum, bool plain) : Level<uint>(size, reach)
{
    private readonly Spectra<uint> spectra = new(2 * size, reach);
    private readonly uint[] carry = new uint[size];
    private readonly uint scale = prime.Invert(plain ? (uint)(2 * size) : prime.Enter((uint)(2 * size)));

    public override void Advance(uint[] a, uint[]? b, int start)
    {
        (uint[] left, uint[] right) = spectra.Advance(square: b is null);
        prime.Kernel.Forward(prime, a, start, left);
        if (b is not null)
        {
            prime.Kernel.Forward(prime, b, start, right);
        }

        prime.Kernel.Accumulate(prime, spectra, sum);
        prime.Kernel.Inverse(prime, sum, scale, carry, Output);
    }
}
