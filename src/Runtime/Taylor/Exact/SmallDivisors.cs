using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Finds the small primes that divide integers while these are still digits of <see cref="MixedRadix"/>, one integer in each lane.</summary>
internal static class SmallDivisors
{
    /// <summary>For each column of a range, a multiple of every odd factor that has a prime in common with its integer.</summary>
    [MethodImpl(Jit.Hot)]
    public static BigInteger[] Find(NttPrime[] primes, uint[][] digits, IReadOnlyList<BigInteger> factors, int start, int end)
    {
        BigInteger large = factors.Where(factor => factor >= NttPrime.Limit).Aggregate(BigInteger.One, BigInteger.Multiply);
        uint[] small = [.. factors.Where(factor => factor > 2 && factor < NttPrime.Limit).Select(factor => (uint)factor)];
        BigInteger[] suspects = [.. Enumerable.Repeat(large, end - start)];

        // One more row subtracts the product of the primes from the integers that are negative.
        int last = digits.Length;
        uint[] residues = new uint[end],
            weights = new uint[last + 1];
        uint[] signs = Array.ConvertAll(digits[^1], top => Positional.IsNegative(top, primes[last - 1]) ? 1u : 0u);
        uint[][] rows = [.. digits, residues];
        for (int from = 0, to = 0; from < small.Length; from = to)
        {
            ulong product = 1;
            for (; to < small.Length && product * small[to] < NttPrime.Limit; to++)
            {
                product *= small[to];
            }

            // Montgomery's arithmetic needs an odd modulus only, and its stray powers of 2 change no zero.
            var modulus = new NttPrime((uint)product, primes[0].Kernel);
            weights[last] = modulus.Subtract(0, MixedRadix.Places(primes, last, modulus, weights));
            Array.Copy(signs, residues, end);
            modulus.Kernel.Combine(modulus, rows, weights, last, start, end);
            for (int i = start; i < end; i++)
            {
                for (int j = from; j < to; j++)
                {
                    if (residues[i] % small[j] == 0)
                    {
                        suspects[i - start] *= small[j];
                    }
                }
            }
        }

        return suspects;
    }
}
