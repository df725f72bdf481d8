using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// Division of a long integer by a positive one. A divisor of one word costs multiplications only, where BigInteger divides twice a word.
/// </summary>
internal static class ShortDivision
{
    /// <summary>A shorter dividend does not repay the setup.</summary>
    private static readonly BigInteger Long = BigInteger.One << 2048;

    /// <summary>The remainder of the absolute value.</summary>
    [MethodImpl(Jit.Hot)]
    public static BigInteger Remainder(BigInteger value, BigInteger divisor)
    {
        value = BigInteger.Abs(value);
        if (divisor > long.MaxValue || divisor.IsOne || value < Long)
        {
            return divisor.IsOne ? 0 : value % divisor;
        }

        // Two words congruent to the part read so far; each moves up by its weight's residue.
        var modulus = new WordModulus((ulong)divisor);
        ulong word = modulus.Reduce(1, 0),
            square = modulus.Reduce(word, 0),
            low = 0,
            high = 0;
        ulong[] words = Integers.Words<ulong>(value);
        for (int i = words.Length - 1; i >= 0; i--)
        {
            ulong first = (low * word) + words[i],
                second = high * square;
            high = WordModulus.High(low, word) + WordModulus.High(high, square) + (first < words[i] ? 1u : 0u);
            low = first + second;
            high += low < second ? 1u : 0u;
        }

        return modulus.Reduce(high % modulus.Value, low);
    }

    public static BigInteger Gcd(BigInteger value, BigInteger divisor)
    {
        if (!IsWide(value, divisor))
        {
            return BigInteger.GreatestCommonDivisor(divisor, Remainder(value, divisor));
        }

        // A power of two shares no factor with the divisor.
        ulong[] words = ClearLowWords(value, divisor, out int count);
        return BigInteger.GreatestCommonDivisor(divisor, Integers.FromWords(words.AsSpan(count)));
    }

    /// <summary>The quotient by a factor, from the lowest word up (Jebelean).</summary>
    [MethodImpl(Jit.Hot)]
    public static BigInteger Exact(BigInteger value, BigInteger divisor)
    {
        if (IsWide(value, divisor))
        {
            ulong[] multiplier = ClearLowWords(value, divisor, out int count);
            return ((BigInteger.One << (64 * count)) - Integers.FromWords(multiplier.AsSpan(0, count))) * value.Sign;
        }

        if (divisor > long.MaxValue || divisor.IsOne || BigInteger.Abs(value) < Long)
        {
            return divisor.IsOne ? value : value / divisor;
        }

        int twos = Integers.TrailingZeros(divisor);
        ulong odd = (ulong)divisor >> twos,
            inverse = Inverse(odd),
            borrow = 0;
        ulong[] words = Integers.Words<ulong>(BigInteger.Abs(value));
        for (int i = 0; i < words.Length; i++)
        {
            ulong word = (words[i] >> twos) | (i + 1 < words.Length ? words[i + 1] << 1 << (63 - twos) : 0),
                digit = (word - borrow) * inverse;
            borrow = WordModulus.High(digit, odd) + (word < borrow ? 1u : 0u);
            words[i] = digit;
        }

        return value.Sign < 0 ? -Integers.FromWords(words) : Integers.FromWords(words);
    }

    /// <summary>Whether the divisor has several words, but is odd and short enough that the schoolbook method on whole words wins.</summary>
    private static bool IsWide(BigInteger value, BigInteger divisor) =>
        divisor > long.MaxValue
        && !divisor.IsEven
        && Integers.BitLength(divisor) is var bits
        && bits < 1 << 16
        && Integers.BitLength(value) > 2 * bits;

    /// <summary>
    /// Montgomery's reduction: adds the multiple m of the divisor that clears so many low words of the absolute value, and leaves
    /// m in their place. If the division is exact, m is the quotient's negative modulo those words.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static ulong[] ClearLowWords(BigInteger value, BigInteger divisor, out int count)
    {
        ulong[] words = Integers.Words<ulong>(BigInteger.Abs(value)),
            factor = Integers.Words<ulong>(divisor);
        count = (int)((Integers.BitLength(value) - Integers.BitLength(divisor)) / 64) + 1;
        Array.Resize(ref words, count + factor.Length + 1);
        ulong inverse = 0 - Inverse(factor[0]);
        for (int i = 0; i < count; i++)
        {
            Span<ulong> part = words.AsSpan(i, factor.Length);
            ulong digit = part[0] * inverse,
                carry = 0;
            for (int j = 0; j < part.Length; j++)
            {
                ulong sum = (digit * factor[j]) + part[j],
                    high = WordModulus.High(digit, factor[j]) + (sum < part[j] ? 1u : 0u);
                part[j] = sum += carry;
                carry = high + (sum < carry ? 1u : 0u);
            }

            for (int j = i + factor.Length; carry != 0; j++)
            {
                words[j] += carry;
                carry = words[j] < carry ? 1u : 0u;
            }

            part[0] = digit;
        }

        return words;
    }

    /// <summary>The inverse modulo 2^64, by Newton's method.</summary>
    private static ulong Inverse(ulong odd)
    {
        ulong inverse = odd;
        for (int bits = 3; bits < 64; bits *= 2)
        {
            inverse *= 2 - (odd * inverse);
        }

        return inverse;
    }
}
