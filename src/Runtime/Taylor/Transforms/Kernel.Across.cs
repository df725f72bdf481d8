using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

// A program run across primes: each lane has a prime of its own, so every step is one vector operation and no lanes meet.
internal sealed partial class Kernel<TLanes, TVector>
{
    public override int Width => L.Width;

    [MethodImpl(Jit.Hot)]
    public override uint[] RunAcross(SeriesProgram program, NttPrime[] primes, uint[][] steps, int start, CancellationToken cancellation)
    {
        var moduli = new Moduli(primes);
        Coefficients<TVector> series = program.Start<TVector, LaneResidues>(new(moduli));
        series.Read(steps.Length - 1, cancellation);

        // The scale is kept out of Montgomery's form, which takes each product out of it too.
        var residues = new uint[(steps.Length - start) * L.Width];
        TVector scale = L.Broadcast(1);
        for (int n = 0; n < steps.Length; n++)
        {
            scale = moduli.Multiply(scale, moduli.Enter(steps[n]));
            if (n >= start)
            {
                L.Store(residues, (n - start) * L.Width, moduli.Multiply(series[n], scale));
            }
        }

        return residues;
    }

    /// <summary>Montgomery's arithmetic modulo a prime above 2^29 in each lane.</summary>
    private sealed class Moduli
    {
        public readonly TVector P;
        public readonly TVector Inverse;
        private readonly TVector one;
        private readonly TVector square;
        private readonly NttPrime[] primes;
        private TVector[] inverses = [default];
        private long divisions;

        public Moduli(NttPrime[] primes)
        {
            this.primes = primes;
            (P, Inverse) = (Gather(i => primes[i].Value), Gather(i => primes[i].Inverse));
            (one, square) = (Gather(i => primes[i].One), Gather(i => primes[i].Enter(primes[i].One)));
        }

        /// <inheritdoc cref="NttPrime.Roots"/>
        public TVector[] Roots { get; private set; } = [];

        public TVector[] InverseRoots { get; private set; } = [];

        [MethodImpl(Jit.Inline)]
        public TVector Add(TVector a, TVector b) => L.Shrink(L.Add(a, b), P);

        [MethodImpl(Jit.Inline)]
        public TVector Subtract(TVector a, TVector b) => L.Shrink(L.Subtract(L.Add(a, P), b), P);

        [MethodImpl(Jit.Inline)]
        public TVector Multiply(TVector a, TVector b) => L.Shrink(Kernel<TLanes, TVector>.Multiply(a, b, P, Inverse), P);

        [MethodImpl(Jit.Inline)]
        public TVector Enter(uint value) => Multiply(L.Broadcast(value), square);

        /// <summary>A natural number, from its words with the lowest first.</summary>
        [MethodImpl(Jit.Hot)]
        public TVector Enter(uint[] words)
        {
            TVector value = Enter(words[^1]);
            for (int i = words.Length - 2; i >= 0; i--)
            {
                value = Add(Multiply(value, square), Enter(words[i]));
            }

            return value;
        }

        public TVector Enter(BigInteger value) => value.Sign < 0 ? Subtract(default, Enter(-value)) : Enter(Integers.Words<uint>(value));

        public TVector Invert(TVector value)
        {
            var lanes = new uint[L.Width];
            L.Store(lanes, 0, value);
            return Gather(i => primes[i].Invert(lanes[i]));
        }

        [MethodImpl(Jit.Inline)]
        public TVector InverseOf(long k)
        {
            divisions++;
            return (ulong)(k - 1) < (ulong)inverses.Length - 1 ? inverses[k] : Extend(k);
        }

        public void PrepareRoots(int count)
        {
            if (Roots.Length < count)
            {
                TVector root = Gather(i => primes[i].RootOfUnity(2 * count));
                (Roots, InverseRoots) = (Table(root, count), Table(Invert(root), count));
            }
        }

        private static TVector Gather(Func<int, uint> lane) => L.Load([.. Enumerable.Range(0, L.Width).Select(lane)], 0);

        /// <summary>Inverts a run of integers by one inversion of their product.</summary>
        [MethodImpl(Jit.Hot)]
        private TVector Extend(long k)
        {
            int known = inverses.Length;
            if (!Tuning.Tabulates(k, divisions))
            {
                return Invert(Enter(k));
            }

            Array.Resize(ref inverses, (int)(k + (k / 2) + 64));
            TVector product = one;
            for (int i = known; i < inverses.Length; i++)
            {
                (inverses[i], product) = (product, Multiply(product, Enter((uint)i)));
            }

            product = Invert(product);
            for (int i = inverses.Length - 1; i >= known; i--)
            {
                (inverses[i], product) = (Multiply(inverses[i], product), Multiply(product, Enter((uint)i)));
            }

            return inverses[k];
        }

        [MethodImpl(Jit.Hot)]
        private TVector[] Table(TVector root, int count)
        {
            // Successive powers, each stored at the reversal of its exponent.
            var table = new TVector[count];
            TVector power = one;
            for (int i = 0, reversed = 0; i < count; i++, power = Multiply(power, root))
            {
                table[reversed] = power;
                for (int bit = count / 2; bit > 0 && ((reversed ^= bit) & bit) == 0;)
                {
                    bit /= 2;
                }
            }

            return table;
        }
    }

    private readonly struct LaneResidues(Moduli moduli) : IRing<TVector>
    {
        public TVector From(Rational value) =>
            value.IsInteger ? moduli.Enter(value.Numerator) : Over(moduli.Enter(value.Numerator), value.Denominator);

        [MethodImpl(Jit.Inline)]
        public TVector Add(TVector a, TVector b) => moduli.Add(a, b);

        [MethodImpl(Jit.Inline)]
        public TVector Subtract(TVector a, TVector b) => moduli.Subtract(a, b);

        [MethodImpl(Jit.Inline)]
        public TVector Multiply(TVector a, TVector b) => moduli.Multiply(a, b);

        [MethodImpl(Jit.Hot)]
        public TVector Times(TVector a, long factor) =>
            moduli.Multiply(a, (ulong)factor <= uint.MaxValue ? moduli.Enter((uint)factor) : moduli.Enter(factor));

        public TVector Times(TVector a, BigInteger factor) => moduli.Multiply(a, moduli.Enter(factor));

        [MethodImpl(Jit.Hot)]
        public TVector Over(TVector a, long divisor) => moduli.Multiply(a, moduli.InverseOf(divisor));

        public TVector Over(TVector a, BigInteger divisor) => moduli.Multiply(a, moduli.Invert(moduli.Enter(divisor)));

        public Coefficients<TVector> Product(Coefficients<TVector> a, Coefficients<TVector> b) => new(new LaneProduct(moduli, a, b).Next);
    }

    private sealed class LaneProduct : RelaxedProduct<TVector, LaneResidues>
    {
        private readonly Moduli moduli;

        public LaneProduct(Moduli moduli, Coefficients<TVector> a, Coefficients<TVector> b)
            : base(new(moduli), a, b, 16) => this.moduli = moduli;

        [MethodImpl(Jit.Hot)]
        protected override TVector Dot(TVector[] first, TVector[] x, TVector[]? second, TVector[] y, int start)
        {
            TVector p = moduli.P,
                twice = L.Add(p, p),
                even = default,
                odd = default;
            for (int i = 0; i < first.Length; i++)
            {
                L.MultiplyAdd(ref even, ref odd, first[i], x[start + i]);
                if (second is not null)
                {
                    L.MultiplyAdd(ref even, ref odd, second[i], y[start + i]);
                }

                if ((i & 3) == 3)
                {
                    L.Fold(ref even, ref odd, twice);
                }
            }

            return Finish(even, odd, p, moduli.Inverse);
        }

        protected override Level<TVector> CreateLevel(int size) => new LaneLevel(moduli, size);
    }

    private sealed class LaneLevel(Moduli moduli, int size) : Level<TVector>(size, Tuning.Reach(size, AcrossOrder))
    {
        private readonly Spectra<uint> spectra = new(2 * size * L.Width, Tuning.Reach(size, AcrossOrder));
        private readonly uint[] sum = new uint[2 * size * L.Width];
        private readonly TVector[] carry = new TVector[size];
        private readonly TVector scale = moduli.InverseOf(2 * size);

        [MethodImpl(Jit.Hot)]
        public override void Advance(TVector[] a, TVector[]? b, int start)
        {
            moduli.PrepareRoots(Size);
            (uint[] left, uint[] right) = spectra.Advance(square: b is null);
            Transform(a, start, left);
            if (b is not null)
            {
                Transform(b, start, right);
            }

            TVector p = moduli.P,
                twice = L.Add(p, p),
                inverse = moduli.Inverse;
            (uint[] data, TVector[] roots, int middle) = (sum, moduli.InverseRoots, sum.Length / 2);
            Accumulate(p, inverse, spectra, data);
            for (int half = L.Width; half < middle; half *= 2)
            {
                for (int i = 0, block = 0; i < data.Length; i += half)
                {
                    i = MergeBlock(data, i, half, roots[block++], p, inverse);
                }
            }

            for (int i = 0; i < carry.Length; i++)
            {
                TVector x = L.Load(data, i * L.Width),
                    y = L.Load(data, middle + (i * L.Width));
                Output[i] = L.Shrink(L.Shrink(L.Add(Multiply(L.Add(x, y), scale, p, inverse), carry[i]), twice), p);
                carry[i] = Multiply(L.Subtract(L.Add(x, twice), y), scale, p, inverse);
            }
        }

        [MethodImpl(Jit.Hot)]
        private void Transform(TVector[] source, int start, uint[] data)
        {
            (TVector p, TVector inverse, TVector[] roots) = (moduli.P, moduli.Inverse, moduli.Roots);
            ReadOnlySpan<uint> values = MemoryMarshal.Cast<TVector, uint>(source.AsSpan(start, Size));
            values.CopyTo(data);
            values.CopyTo(data.AsSpan(values.Length));
            for (int half = values.Length / 2; half >= L.Width; half /= 2)
            {
                for (int i = 0, block = 0; i < data.Length; i += half)
                {
                    i = SplitBlock(data, i, half, roots[block++], p, inverse);
                }
            }

            Normalise(data, 0, data.Length, p);
        }
    }
}
