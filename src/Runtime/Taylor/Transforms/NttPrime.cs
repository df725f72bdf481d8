using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// An odd prime below 2^30 with Montgomery's arithmetic, where x stands as x 2^32, and with tables
/// of its roots of unity. The tables grow on demand, so an instance serves one thread.
/// </summary>
internal sealed class NttPrime
{
    public const uint Limit = 1 << 30;

    private static readonly Dictionary<int, List<uint>> Found = [];

    private readonly uint square;

    public NttPrime(uint value, Kernel kernel)
    {
        (Value, Kernel, Inverse) = (value, kernel, value);
        for (int bits = 3; bits < 32; bits *= 2)
        {
            Inverse *= 2 - (value * Inverse);
        }

        One = (uint)((1UL << 32) % value);
        square = (uint)((ulong)One * One % value);
    }

    public uint Value { get; }

    public Kernel Kernel { get; }

    /// <summary>The inverse of the prime modulo 2^32.</summary>
    public uint Inverse { get; }

    public uint One { get; }

    /// <summary>The length of the longest transform.</summary>
    public int Order => (int)((Value - 1) & (1 - Value));

    /// <summary>Roots of unity in bit-reversed order: entries 2k and 2k + 1 square to entry k and to its negation.</summary>
    public uint[] Roots { get; private set; } = [];

    public uint[] InverseRoots { get; private set; } = [];

    /// <summary>Of the primes from 2^29 to 2^30 that have transforms of the given length, the one with the given rank from the top.</summary>
    public static uint Find(int order, int rank)
    {
        lock (Found)
        {
            if (!Found.TryGetValue(order, out List<uint>? primes))
            {
                Found[order] = primes = [];
            }

            for (uint candidate = primes.Count == 0 ? Limit + 1 : primes[^1]; primes.Count <= rank;)
            {
                candidate -= (uint)order;
                if (candidate < Limit / 2)
                {
                    throw new TransseriesException(
                        Failure.Limit,
                        "the coefficient may have more than 2,900,000 bits, which is the limit of Chinese remaindering"
                    );
                }

                if (WordModulus.IsPrime(candidate))
                {
                    primes.Add(candidate);
                }
            }

            return primes[rank];
        }
    }

    [MethodImpl(Jit.Inline)]
    public uint Add(uint a, uint b) => Subtract(a, Value - b);

    [MethodImpl(Jit.Inline)]
    public uint Subtract(uint a, uint b) => a - b + (Value & (uint)((int)(a - b) >> 31));

    /// <summary>The product over 2^32. One factor is below the prime.</summary>
    [MethodImpl(Jit.Inline)]
    public uint Multiply(uint a, uint b)
    {
        ulong product = (ulong)a * b;
        return Subtract((uint)(product >> 32), (uint)(((ulong)((uint)product * Inverse) * Value) >> 32));
    }

    [MethodImpl(Jit.Inline)]
    public uint Enter(uint value) => Multiply(value, square);

    public uint Leave(uint value) => Multiply(value, 1);

    public uint Invert(uint value) => Enter((uint)WordModulus.Invert(Leave(value), Value));

    /// <summary>Makes the tables at least so long; the count is a power of two, at most half of <see cref="Order"/>.</summary>
    public void PrepareRoots(int count)
    {
        if (Roots.Length < count)
        {
            uint root = RootOfUnity(2 * count);
            (Roots, InverseRoots) = (Table(root, count), Table(Invert(root), count));
        }
    }

    /// <summary>A primitive root. All come from the least non-residue, so that a longer table begins with the shorter one.</summary>
    public uint RootOfUnity(int order)
    {
        uint generator = One;
        while (Power(generator, Value / 2) == One)
        {
            generator = Add(generator, One);
        }

        return Power(generator, (Value - 1) / (uint)order);
    }

    [MethodImpl(Jit.Hot)]
    private uint[] Table(uint root, int count)
    {
        // A vector load may start at the last entry that it needs.
        var table = new uint[count + 16];
        table[0] = One;
        for (int size = 1; size < count; size *= 2)
        {
            uint step = Power(root, (uint)(count / (2 * size)));
            for (int i = 0; i < size; i++)
            {
                table[size + i] = Multiply(table[i], step);
            }
        }

        return table;
    }

    [MethodImpl(Jit.Hot)]
    private uint Power(uint value, uint exponent)
    {
        uint result = One;
        for (; exponent != 0; exponent >>= 1, value = Multiply(value, value))
        {
            result = (exponent & 1) == 0 ? result : Multiply(result, value);
        }

        return result;
    }
}
