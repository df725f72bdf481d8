using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PeterO.Numbers;

namespace TransseriesDsl;

/// <summary>What <see cref="BigInteger"/> lacks, with the same results on every framework.</summary>
internal static class Integers
{
    /// <summary>n!, as a balanced product.</summary>
    public static BigInteger Factorial(int n)
    {
        return Range(1, n);

        static BigInteger Range(int low, int high) =>
            low > high ? 1
            : low == high ? low
            : Range(low, (low + high) / 2) * Range(((low + high) / 2) + 1, high);
    }

    public static int Gcd(int a, int b) => (int)BigInteger.GreatestCommonDivisor(a, b);

    /// <summary>The largest fraction of which both are whole multiples.</summary>
    public static Rational Gcd(Rational a, Rational b) =>
        new(BigInteger.GreatestCommonDivisor(a.Numerator * b.Denominator, b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    /// <summary>The least common multiple of two positive integers.</summary>
    public static BigInteger Lcm(BigInteger a, BigInteger b) => (a % b).IsZero ? a : a / BigInteger.GreatestCommonDivisor(a, b) * b;

    /// <summary>The number of bits of the absolute value; 0 for zero.</summary>
    public static long BitLength(BigInteger value)
    {
        value = BigInteger.Abs(value);
#if NET
        return value.GetBitLength();
#else
        if (value <= int.MaxValue)
        {
            return SmallBitLength((int)value);
        }

        // The logarithm reads only the top words; the shift makes its estimate exact without a copy.
        int shift = Math.Max(0, (int)BigInteger.Log(value, 2) - 8);
        return shift + SmallBitLength((int)(value >> shift));

        static int SmallBitLength(int small)
        {
            int bits = 0;
            for (; small != 0; small >>= 1)
            {
                bits++;
            }

            return bits;
        }
#endif
    }

    /// <summary>The exponent of 2 in a value that is not zero.</summary>
    public static int TrailingZeros(BigInteger value) =>
#if NET
        (int)BigInteger.TrailingZeroCount(value);
#else
        (int)BitLength(value & -value) - 1;
#endif

    /// <summary>The words of a value that is not negative, the lowest first. There is at least one, and the last may be zero.</summary>
    public static TWord[] Words<TWord>(BigInteger value)
        where TWord : unmanaged
    {
        int size = Unsafe.SizeOf<TWord>();
        var words = new TWord[(BitLength(value) / (8 * size)) + 1];
        Span<byte> target = MemoryMarshal.AsBytes(words.AsSpan());
#if NET
        value.TryWriteBytes(target, out _, isUnsigned: true);
#else
        value.ToByteArray().CopyTo(target);
#endif
        MatchByteOrder(target, size);
        return words;
    }

    /// <summary>The natural number with these words, the lowest first.</summary>
    public static BigInteger FromWords(ReadOnlySpan<ulong> words)
    {
#if NET
        if (BitConverter.IsLittleEndian)
        {
            return new BigInteger(MemoryMarshal.AsBytes(words), isUnsigned: true);
        }
#endif
        var bytes = new byte[(8 * words.Length) + 1];
        MemoryMarshal.AsBytes(words).CopyTo(bytes);
        MatchByteOrder(bytes, 8);
        return new BigInteger(bytes);
    }

    public static EInteger ToEInteger(BigInteger value) => EInteger.FromBytes(value.ToByteArray(), littleEndian: true);

    public static BigInteger FromEInteger(EInteger value) => new(value.ToBytes(littleEndian: true));

    /// <summary>The floor of the root of a value that is not negative.</summary>
    public static BigInteger Root(BigInteger value, int degree)
    {
        long bits = BitLength(value);
        if (bits <= degree)
        {
            return value.Sign;
        }

        // Newton's iteration descends from any upper bound; the root of the top half gives a close one.
        int shift = (int)(bits / degree / 2);
        BigInteger root = shift < 16 ? BigInteger.One << (int)((bits / degree) + 1) : (Root(value >> (shift * degree), degree) + 1) << shift;
        while (true)
        {
            BigInteger next = ((root * (degree - 1)) + (value / BigInteger.Pow(root, degree - 1))) / degree;
            if (next >= root)
            {
                return root;
            }

            root = next;
        }
    }

    private static void MatchByteOrder(Span<byte> bytes, int size)
    {
        for (int i = 0; !BitConverter.IsLittleEndian && i + size <= bytes.Length; i += size)
        {
            bytes.Slice(i, size).Reverse();
        }
    }
}
