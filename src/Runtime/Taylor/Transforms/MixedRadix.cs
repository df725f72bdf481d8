using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Garner's form of Chinese remaindering, on many numbers at once: one in each vector lane.</summary>
internal static class MixedRadix
{
    /// <summary>
    /// Turns row i, the residues modulo prime i, into the digits d of <c>d0 + p0 (d1 + p1 (d2 + ...))</c>,
    /// given that the earlier rows are digits already.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void ConvertRow(NttPrime[] primes, uint[][] rows, int i, uint[] weights, int start, int end)
    {
        // The digit is (residue - sum of d_j P_j) / P_i, where P_j is the product of the primes before j.
        NttPrime prime = primes[i];
        weights[i] = prime.Invert(Places(primes, i, prime, weights));
        uint negated = prime.Subtract(0, weights[i]);
        for (int j = 0; j < i; j++)
        {
            weights[j] = prime.Multiply(weights[j], negated);
        }

        prime.Kernel.Combine(prime, rows, weights, i, start, end);
    }

    /// <summary>Writes the place values of so many digits, in Montgomery's form, and returns the next one.</summary>
    [MethodImpl(Jit.Hot)]
    public static uint Places(NttPrime[] primes, int count, NttPrime modulus, uint[] places)
    {
        uint product = modulus.One;
        for (int j = 0; j < count; j++)
        {
            places[j] = product;
            product = modulus.Multiply(product, modulus.Enter(primes[j].Value));
        }

        return product;
    }
}
