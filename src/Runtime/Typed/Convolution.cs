using System.Numerics;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.TypedExpansion;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The relaxed product of two series of multinomials. The coefficients of a factor stand over denominators that divide one another,
/// so each coefficient of the product is one sum of products of integers, added up in machine words, and one gcd.
/// </summary>
internal sealed class Convolution
{
    /// <summary>Up to so many bits, a longer multiplier costs a product about as much as one pass over its sum.</summary>
    private const int ShortGrowth = 256;

    private readonly Factor left;
    private readonly Factor right;
    private readonly Symbols symbols;

    // An open hash table from exponents to sums. The first half of a sum's words takes the positive products, the second the negative.
    private PackedPowers[] keys = [];
    private ulong[]?[] sums = [];
    private int count;

    public Convolution(Coefficients<Multinomial> a, Coefficients<Multinomial> b, Symbols symbols)
    {
        left = new Factor(a);
        right = a == b ? left : new Factor(b);
        this.symbols = symbols;
    }

    [MethodImpl(Jit.Hot)]
    public Multinomial Next(int n)
    {
        // Horner's rule runs along the factor with the longer denominators, so that the multipliers hold only the steps of the other.
        Entry[] a = left.Through(n);
        Entry[] b = right.Through(n);
        (a, b) = a[n].Value.Denominator >= b[n].Value.Denominator ? (a, b) : (b, a);
        int last = left == right ? n / 2 : n;
        var growths = new BigInteger[last + 1];
        BigInteger[] multipliers = Multipliers(a, b, n, growths);
        BigInteger growth = BigInteger.One;
        int width = 0;
        int degree = 0;
        for (int i = last; i >= 0; i--)
        {
            if (a[i].Value.Count > 0 && b[n - i].Value.Count > 0)
            {
                width =
                    Math.Max(width, a[i].Width + b[n - i].Width + (int)((Integers.BitLength(multipliers[i]) + Integers.BitLength(growth)) / 64) + 4);
                degree = Math.Max(degree, a[i].Value.Degree + b[n - i].Value.Degree);
            }

            growth = growths[i].IsZero ? growth : growth * growths[i];
        }

        if (width == 0)
        {
            return default;
        }

        // A short growth is cheaper to put into the multipliers than to apply to every sum at every step.
        BigInteger later = BigInteger.One;
        for (int i = Integers.BitLength(growth) <= ShortGrowth ? last : -1; i >= 0; i--)
        {
            multipliers[i] = later.IsOne ? multipliers[i] : multipliers[i] * later;
            (later, growths[i]) = (growths[i].IsZero ? later : later * growths[i], default);
        }

        symbols.RequireDegree(degree);
        (keys, sums, count) = (new PackedPowers[4], new ulong[4][], 0);
        var scratch = new ulong[width];
        for (int i = 0; i <= last; i++)
        {
            if (!growths[i].IsZero)
            {
                Scale(Words(growths[i]), scratch);
            }

            if (a[i].Value.Count > 0 && b[n - i].Value.Count > 0)
            {
                // In a square, each product but the middle one occurs twice.
                ulong[] multiplier = Words(left == right && 2 * i < n ? multipliers[i] * 2 : multipliers[i]);
                bool isShorter = a[i].Value.Count * a[i].Width <= b[n - i].Value.Count * b[n - i].Width;
                Accumulate(multiplier, isShorter ? a[i] : b[n - i], isShorter ? b[n - i] : a[i], scratch);
            }
        }

        return symbols.Reduce(Collect(width, degree)).Over(a[0].Value.Denominator * b[n].Value.Denominator * growth);
    }

    /// <summary>
    /// From the product <c>a[i - 1] * b[n - i + 1]</c> to the next, the denominator gains a step of a and loses one of b. Where that
    /// does not divide, the common denominator so far must grow; a growth of zero stands for none. Returns its quotient by that of each product.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static BigInteger[] Multipliers(Entry[] a, Entry[] b, int n, BigInteger[] growths)
    {
        var multipliers = new BigInteger[growths.Length];
        BigInteger multiplier = multipliers[0] = BigInteger.One;
        for (int i = 1; i < growths.Length; i++)
        {
            multiplier = b[n - i + 1].Step.IsOne ? multiplier : multiplier * b[n - i + 1].Step;
            if (!a[i].Step.IsOne)
            {
                BigInteger quotient = BigInteger.DivRem(multiplier, a[i].Step, out BigInteger rest);
                if (!rest.IsZero)
                {
                    BigInteger common = BigInteger.GreatestCommonDivisor(rest, a[i].Step);
                    (growths[i], quotient) = (a[i].Step / common, common.IsOne ? multiplier : multiplier / common);
                }

                multiplier = quotient;
            }

            multipliers[i] = multiplier;
        }

        return multipliers;
    }

    private static ulong[] Words(BigInteger value) => Integers.Words<ulong>(BigInteger.Abs(value));

    /// <summary>Adds the product of two natural numbers to a third that has room for it.</summary>
    [MethodImpl(Jit.Hot)]
    private static unsafe void AddProduct(ulong* sum, ulong* a, int aLength, ulong* b, int bLength)
    {
        for (int i = 0; i < aLength; i++)
        {
            ulong digit = a[i];
            ulong carry = 0;
            ulong* target = sum + i;
            for (int j = 0; j < bLength; j++)
            {
                ulong low = (digit * b[j]) + target[j];
                ulong high = WordModulus.High(digit, b[j]) + (low < target[j] ? 1u : 0u);
                target[j] = low += carry;
                carry = high + (low < carry ? 1u : 0u);
            }

            for (target += bLength; carry != 0; target++)
            {
                *target += carry;
                carry = *target < carry ? 1u : 0u;
            }
        }
    }

    /// <summary>Multiplies all sums by a natural number.</summary>
    [MethodImpl(Jit.Hot)]
    private unsafe void Scale(ulong[] factor, ulong[] scratch)
    {
        foreach (ulong[]? sum in sums)
        {
            for (int start = 0; start < sum?.Length; start += scratch.Length)
            {
                int length = scratch.Length;
                while (length > 0 && sum[start + length - 1] == 0)
                {
                    length--;
                }

                Array.Copy(sum, start, scratch, 0, length);
                Array.Clear(sum, start, length);
                fixed (ulong* target = sum, x = factor, y = scratch)
                {
                    AddProduct(target + start, x, length == 0 ? 0 : factor.Length, y, length);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private unsafe void Accumulate(ulong[] multiplier, Entry shorter, Entry longer, ulong[] scratch)
    {
        int width = scratch.Length;
        (PackedPowers[] powers, BigInteger[] numerators) = (longer.Value.Powers, longer.Value.Numerators);
        symbols.Steps += (long)shorter.Words.Length * powers.Length * (1 + (shorter.Width * (long)longer.Width / 64));
        for (int i = 0; i < shorter.Words.Length; i++)
        {
            ulong[] words = shorter.Words[i];
            int length = multiplier.Length + words.Length;
            Array.Clear(scratch, 0, length);
            fixed (ulong* scaled = scratch, m = multiplier, x = words)
            {
                AddProduct(scaled, m, multiplier.Length, x, words.Length);
                length -= scaled[length - 1] == 0 ? 1 : 0;
                PackedPowers shift = shorter.Value.Powers[i];
                int sign = shorter.Value.Numerators[i].Sign;
                for (int j = 0; j < powers.Length; j++)
                {
                    ulong[] other = longer.Words[j];
                    int slot = Find(shift + powers[j]);
                    fixed (ulong* sum = sums[slot] ??= new ulong[2 * width], y = other)
                    {
                        AddProduct(sign == numerators[j].Sign ? sum : sum + width, scaled, length, y, other.Length);
                    }
                }
            }
        }
    }

    /// <summary>The slot of some exponents. If they are new, the caller must fill it.</summary>
    [MethodImpl(Jit.Hot)]
    private int Find(PackedPowers key)
    {
        // Fibonacci hashing: the high bits of a product with 2^64 over the golden ratio.
        const long Golden = -7046029254386353131;
        int mask = keys.Length - 1;
        int slot = (int)((((key.High * Golden) + key.Low + (key.Low >> 29) + (key.High >> 31)) * Golden) >> 36) & mask;
        while (sums[slot] is not null && (keys[slot].Low != key.Low || keys[slot].High != key.High))
        {
            slot = (slot + 1) & mask;
        }

        if (sums[slot] is not null || 2 * ++count <= mask)
        {
            keys[slot] = key;
            return slot;
        }

        (PackedPowers[] oldKeys, ulong[]?[] oldSums) = (keys, sums);
        (keys, sums, count) = (new PackedPowers[4 * oldKeys.Length], new ulong[4 * oldKeys.Length][], 0);
        for (int i = 0; i < oldKeys.Length; i++)
        {
            if (oldSums[i] is not null)
            {
                slot = Find(oldKeys[i]);
                sums[slot] = oldSums[i];
            }
        }

        return Find(key);
    }

    [MethodImpl(Jit.Hot)]
    private Multinomial Collect(int width, int degree)
    {
        var slots = new int[count];
        for (int slot = 0, found = 0; slot < sums.Length; slot++)
        {
            if (sums[slot] is not null)
            {
                slots[found++] = slot;
            }
        }

        Array.Sort(slots, (i, j) => PackedPowers.Compare(keys[i], keys[j]));
        var powers = new PackedPowers[count];
        var numerators = new BigInteger[count];
        int kept = 0;
        foreach (int slot in slots)
        {
            powers[kept] = keys[slot];
            numerators[kept] = Integers.FromWords(sums[slot].AsSpan(0, width)) - Integers.FromWords(sums[slot].AsSpan(width));
            kept += numerators[kept].IsZero ? 0 : 1;
        }

        Array.Resize(ref powers, kept);
        Array.Resize(ref numerators, kept);
        return new Multinomial(powers, numerators, BigInteger.One, degree, isReduced: true);
    }

    /// <summary>A coefficient over the least common denominator of those up to it, which is <c>Step</c> times the one before.</summary>
    private sealed class Entry
    {
        public readonly Multinomial Value;
        public readonly BigInteger Step;
        public readonly ulong[][] Words;
        public readonly int Width;

        [MethodImpl(Jit.Hot)]
        public Entry(Multinomial value, BigInteger before)
        {
            BigInteger own = value.Count == 0 ? before : value.Denominator;
            BigInteger common = BigInteger.GreatestCommonDivisor(before, own);
            BigInteger missing = before / common;
            Step = own / common;

            // Only the signs are read from the numerators, which stay as they were.
            Value = new Multinomial(value.Powers, value.Numerators, before * Step, value.Degree, isReduced: false);
            Words = new ulong[value.Count][];
            for (int i = 0; i < Words.Length; i++)
            {
                Words[i] = Convolution.Words(missing.IsOne ? value.Numerators[i] : value.Numerators[i] * missing);
                Width = Math.Max(Width, Words[i].Length);
            }
        }
    }

    private sealed class Factor(Coefficients<Multinomial> series)
    {
        private Entry[] entries = new Entry[16];
        private int known;

        public Entry[] Through(int n)
        {
            for (; known <= n; known++)
            {
                var entry = new Entry(series[known], known == 0 ? BigInteger.One : entries[known - 1].Value.Denominator);
                if (known == entries.Length)
                {
                    Array.Resize(ref entries, 2 * known);
                }

                entries[known] = entry;
            }

            return entries;
        }
    }
}
