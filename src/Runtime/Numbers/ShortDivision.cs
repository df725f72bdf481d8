using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl;

/// <summary>Division of a long integer by a positive one. A divisor of one word costs multiplications only, where BigInteger divides twice a word.</summary>
internal static class ShortDivision
{
    /// <summary>A shorter dividend does not repay the setup.</summary>
    private static readonly BigInteger Long = BigInteger.One << 2048;

    /// <summary>The remainder of the absolute value.</summary>
    [MethodImpl(Tuning.Hot)]
    public static BigInteger Remainder(BigInteger value, BigInteger divisor)
    {
        value = BigInteger.Abs(value);
        if (divisor > long.MaxValue || divisor.IsOne || value < Long)
        {
            return divisor.IsOne ? 0 : value % divisor;
        }

        // Two words congruent to the part read so far; each moves up by its weight's residue.
        var modulus = new WordModulus((ulong)divisor);
        ulong word = modulus.Reduce(1, 0), square = modulus.Reduce(word, 0), low = 0, high = 0;
        ulong[] words = Integers.Words<ulong>(value);
        for (int i = words.Length - 1; i >= 0; i--)
        {
            ulong first = (low * word) + words[i], second = high * square;
            high = WordModulus.High(low, word) + WordModulus.High(high, square) + (first < words[i] ? 1u : 0u);
            low = first + second;
            high += low < second ? 1u : 0u;
        }

        return modulus.Reduce(high % modulus.Value, low);
    }

    public static BigInteger Gcd(BigInteger value, BigInteger divisor) => BigInteger.GreatestCommonDivisor(divisor, Remainder(value, divisor));

    /// <summary>The quotient by a factor, from the lowest word up (Jebelean).</summary>
    [MethodImpl(Tuning.Hot)]
    public static BigInteger Exact(BigInteger value, BigInteger divisor)
    {
        if (divisor > long.MaxValue || divisor.IsOne || BigInteger.Abs(value) < Long)
        {
            return divisor.IsOne ? value : value / divisor;
        }

        int twos = Integers.TrailingZeros(divisor);
        ulong odd = (ulong)divisor >> twos, inverse = odd, borrow = 0;
        for (int bits = 3; bits < 64; bits *= 2)
        {
            inverse *= 2 - (odd * inverse);
        }

        ulong[] words = Integers.Words<ulong>(BigInteger.Abs(value));
        for (int i = 0; i < words.Length; i++)
        {
            ulong word = (words[i] >> twos) | (i + 1 < words.Length ? words[i + 1] << 1 << (63 - twos) : 0), digit = (word - borrow) * inverse;
            borrow = WordModulus.High(digit, odd) + (word < borrow ? 1u : 0u);
            words[i] = digit;
        }

        return value.Sign < 0 ? -Integers.FromWords(words) : Integers.FromWords(words);
    }
}
