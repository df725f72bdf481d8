using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Residues in Montgomery's form, modulo an odd prime below 2^30.</summary>
/// <param name="prime">The modulus.</param>
/// <param name="ownTransforms">Whether products use its roots of unity, and not those of auxiliary primes.</param>
internal readonly struct NarrowResidues(NttPrime prime, bool ownTransforms) : IRing<uint>
{
    private readonly List<NttPrime>? auxiliary = ownTransforms ? null : [];
    private readonly Inverses inverses = new(prime);

    public uint From(Rational value) => value.IsInteger ? Enter(value.Numerator) : Over(Enter(value.Numerator), value.Denominator);

    [MethodImpl(Jit.Inline)]
    public uint Add(uint a, uint b) => prime.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public uint Subtract(uint a, uint b) => prime.Subtract(a, b);

    [MethodImpl(Jit.Inline)]
    public uint Multiply(uint a, uint b) => prime.Multiply(a, b);

    [MethodImpl(Jit.Inline)]
    public uint Times(uint a, long factor) => prime.Multiply(a, prime.Enter((uint)WordModulus.Residue(factor, prime.Value)));

    public uint Times(uint a, BigInteger factor) => prime.Multiply(a, Enter(factor));

    [MethodImpl(Jit.Inline)]
    public uint Over(uint a, long divisor) => prime.Multiply(a, inverses.Of((uint)WordModulus.Residue(divisor, prime.Value)));

    public uint Over(uint a, BigInteger divisor) => prime.Multiply(a, prime.Invert(Enter(divisor)));

    public Coefficients<uint> Product(Coefficients<uint> a, Coefficients<uint> b) => new(new NarrowProduct(this, prime, auxiliary, a, b).Next);

    private uint Enter(BigInteger value) => prime.Enter((uint)WordModulus.Residue(value, prime.Value));

    /// <summary>The inverses of the small integers, each from that of the prime's remainder by it.</summary>
    private sealed class Inverses(NttPrime prime)
    {
        private uint[] table = [0, prime.One];
        private uint known = 2;
        private long divisions;

        [MethodImpl(Jit.Inline)]
        public uint Of(uint k)
        {
            divisions++;
            return k - 1 < known - 1 ? table[k] : Extend(k);
        }

        [MethodImpl(Jit.Hot)]
        private uint Extend(uint k)
        {
            uint p = prime.Value,
                end = Math.Min(p, k + Math.Min(k, 1024));
            if (!Tuning.Tabulates(k, divisions))
            {
                return prime.Invert(prime.Enter(k));
            }

            while (table.Length < end)
            {
                Array.Resize(ref table, Tuning.Capacity(table.Length));
            }

            for (; known < end; known++)
            {
                uint quotient = p / known;
                table[known] = prime.Multiply(prime.Enter(p - quotient), table[p - (quotient * known)]);
            }

            return table[k];
        }
    }

    private sealed class NarrowProduct(NarrowResidues ring, NttPrime prime, List<NttPrime>? auxiliary, Coefficients<uint> a, Coefficients<uint> b)
        : RelaxedProduct<uint, NarrowResidues>(ring, a, b, auxiliary is null ? Tuning.Block : 2 * Tuning.Block)
    {
        [MethodImpl(Jit.Hot)]
        protected override uint Dot(uint[] first, uint[] x, uint[]? second, uint[] y, int start) =>
            prime.Kernel.Dot(prime, first, x, second, y, start);

        protected override Level<uint> CreateLevel(int size) =>
            auxiliary is null
                ? new NttLevel(prime, size, Tuning.Reach(size, prime.Order), new uint[2 * size], plain: false)
                : new NarrowCrtLevel(prime, auxiliary, size);
    }
}
