using System.Numerics;
using PeterO.Numbers;

namespace TransseriesDsl;

/// <summary>What <see cref="BigInteger"/> lacks, with the same results on every framework.</summary>
internal static class Integers
{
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
}
