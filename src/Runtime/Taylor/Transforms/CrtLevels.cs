using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>A level for a modulus without transforms of its own: the exact integer product, from transforms modulo enough other primes.</summary>
internal abstract class CrtLevel<T> : Level<T>
{
    /// <summary>
    /// The longest transform. The level below the last keeps as many words as that holds, for each prime, so a longer one costs memory.
    /// </summary>
    private const int Order = 1 << 20;

    private readonly NttLevel[] levels;
    private readonly uint[] weights;

    /// <param name="modulus">The modulus.</param>
    /// <param name="shared">The auxiliary primes of the ring, which grow as needed.</param>
    /// <param name="kernel">The vector loops.</param>
    /// <param name="size">The length of a block.</param>
    protected CrtLevel(ulong modulus, List<NttPrime> shared, Kernel kernel, int size)
        : base(size, Tuning.Reach(size, Order))
    {
        // An output is a sum of so many products of two residues; the primes' product must exceed it.
        long terms = Math.Min(2L * Reach * size, Tuning.IndexLimit);
        int count = 0;
        for (BigInteger bound = BigInteger.Pow(modulus, 2) * terms; !bound.IsZero; bound /= shared[count++].Value)
        {
            if (count == shared.Count)
            {
                shared.Add(new NttPrime(NttPrime.Find(Order, count), kernel));
            }
        }

        Primes = [.. shared.Take(count)];
        uint[] scratch = new uint[2 * size];
        levels = Array.ConvertAll(Primes, prime => new NttLevel(prime, size, Reach, scratch, plain: true));
        Digits = Array.ConvertAll(levels, level => level.Output);
        weights = new uint[count];
    }

    protected NttPrime[] Primes { get; }

    /// <summary>The current block of the integer product, in <see cref="MixedRadix"/>.</summary>
    protected uint[][] Digits { get; }

    /// <summary>Advances modulo prime k, after the earlier ones. The blocks need only be below four times that prime.</summary>
    protected void Advance(int k, uint[] a, uint[]? b, int start)
    {
        levels[k].Advance(a, b, start);
        if (k > 0)
        {
            MixedRadix.ConvertRow(Primes, Digits, k, weights, 0, Size);
        }
    }
}

/// <summary>For residues in Montgomery's form modulo a prime below 2^30, in vector instructions throughout.</summary>
internal sealed class NarrowCrtLevel : CrtLevel<uint>
{
    private readonly NttPrime prime;
    private readonly uint[] places;

    public NarrowCrtLevel(NttPrime prime, List<NttPrime> shared, int size)
        : base(prime.Value, shared, prime.Kernel, size)
    {
        (this.prime, places) = (prime, new uint[Primes.Length]);
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = i == 0 ? 1 : prime.Multiply(places[i - 1], prime.Enter(Primes[i - 1].Value));
        }
    }

    public override void Advance(uint[] a, uint[]? b, int start)
    {
        for (int k = 0; k < places.Length; k++)
        {
            Advance(k, a, b, start);
        }

        prime.Kernel.Combine(prime, Digits, places, places.Length - 1, 0, Size);
        Array.Copy(Digits[^1], Output, Size);
    }
}

/// <summary>For residues modulo any prime below 2^63.</summary>
internal sealed class WideCrtLevel : CrtLevel<ulong>
{
    private readonly WordModulus modulus;
    private readonly ulong[] places;
    private readonly uint[] left;
    private readonly uint[] right;

    public WideCrtLevel(WordModulus modulus, List<NttPrime> shared, Kernel kernel, int size)
        : base(modulus.Value, shared, kernel, size)
    {
        (this.modulus, places, left, right) = (modulus, new ulong[Primes.Length], new uint[size], new uint[size]);
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = i == 0 ? 1 : modulus.Multiply(places[i - 1], Primes[i - 1].Value);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(ulong[] a, ulong[]? b, int start)
    {
        for (int k = 0; k < places.Length; k++)
        {
            Advance(k, Shorten(a, start, Primes[k].Value, left), b is null ? null : Shorten(b, start, Primes[k].Value, right), 0);
        }

        (ulong[] output, uint[][] digits, ulong[] values) = (Output, Digits, places);
        for (int i = 0; i < output.Length; i++)
        {
            WideSum sum = default;
            for (int k = 0; k < values.Length; k++)
            {
                sum.Add(digits[k][i], values[k]);
            }

            output[i] = sum.Reduce(modulus);
        }
    }

    /// <summary>Residues below twice the prime: the quotient by the stored reciprocal is short by at most 1.</summary>
    [MethodImpl(Jit.Hot)]
    private static uint[] Shorten(ulong[] source, int start, uint prime, uint[] target)
    {
        ulong reciprocal = ulong.MaxValue / prime;
        ReadOnlySpan<ulong> values = source.AsSpan(start, target.Length);
        for (int i = 0; i < values.Length; i++)
        {
            target[i] = (uint)values[i] - ((uint)WordModulus.High(values[i], reciprocal) * prime);
        }

        return target;
    }
}
