using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Residues modulo any prime below 2^63.</summary>
internal readonly struct WideResidues : IRing<ulong>
{
    /// <summary>Karatsuba's level spans the block sizes between direct sums and transforms.</summary>
    private const int KaratsubaBlock = 8,
        TransformBlock = 128;

    private readonly WordModulus modulus;
    private readonly Kernel kernel;
    private readonly List<ulong> inverses = [0, 1];
    private readonly StrongBox<long> divisions = new();
    private readonly List<NttPrime> auxiliary = [];

    public WideResidues(ulong prime, Kernel kernel) => (modulus, this.kernel) = (new WordModulus(prime), kernel);

    public ulong From(Rational value) => Over(WordModulus.Residue(value.Numerator, modulus.Value), value.Denominator);

    [MethodImpl(Jit.Inline)]
    public ulong Add(ulong a, ulong b) => modulus.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public ulong Subtract(ulong a, ulong b) => modulus.Subtract(a, b);

    [MethodImpl(Jit.Inline)]
    public ulong Multiply(ulong a, ulong b) => modulus.Multiply(a, b);

    public ulong Times(ulong a, long factor) => modulus.Multiply(a, WordModulus.Residue(factor, modulus.Value));

    public ulong Times(ulong a, BigInteger factor) => modulus.Multiply(a, WordModulus.Residue(factor, modulus.Value));

    [MethodImpl(Jit.Hot)]
    public ulong Over(ulong a, long divisor)
    {
        ulong p = modulus.Value,
            k = WordModulus.Residue(divisor, p);
        if (!Tuning.Tabulates((long)k, ++divisions.Value))
        {
            return modulus.Multiply(a, WordModulus.Invert(k, p));
        }

        for (ulong i = (ulong)inverses.Count; i <= k; i++)
        {
            ulong quotient = p / i;
            inverses.Add(modulus.Multiply(p - quotient, inverses[(int)(p - (quotient * i))]));
        }

        return modulus.Multiply(a, inverses[(int)k]);
    }

    public ulong Over(ulong a, BigInteger divisor) =>
        modulus.Multiply(a, WordModulus.Invert(WordModulus.Residue(divisor, modulus.Value), modulus.Value));

    public Coefficients<ulong> Product(Coefficients<ulong> a, Coefficients<ulong> b) => new(new WideProduct(this, a, b).Next);

    private sealed class WideProduct : RelaxedProduct<ulong, WideResidues>
    {
        private readonly WideResidues ring;

        public WideProduct(WideResidues ring, Coefficients<ulong> a, Coefficients<ulong> b)
            : base(ring, a, b, KaratsubaBlock) => this.ring = ring;

        [MethodImpl(Jit.Hot)]
        protected override ulong Dot(ulong[] first, ulong[] x, ulong[]? second, ulong[] y, int start)
        {
            WideSum sum = default;
            for (int i = 0; i < first.Length; i++)
            {
                sum.Add(first[i], x[start + i]);
                if (second is not null)
                {
                    sum.Add(second[i], y[start + i]);
                }
            }

            return sum.Reduce(ring.modulus);
        }

        protected override Level<ulong> CreateLevel(int size) =>
            size == KaratsubaBlock
                ? new KaratsubaLevel(ring.modulus, size, TransformBlock / KaratsubaBlock)
                : new WideCrtLevel(ring.modulus, ring.auxiliary, ring.kernel, size);
    }
}
