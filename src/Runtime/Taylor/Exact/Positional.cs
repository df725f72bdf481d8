using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Turns the digits of <see cref="MixedRadix"/> into integers: by Horner's rule on words, and by halves when they are many.</summary>
internal sealed class Positional(NttPrime[] primes)
{
    private const int Leaf = 1024;

    private readonly ConcurrentDictionary<(int Start, int Count), BigInteger> products = new();

    /// <summary>Whether digits stand for themselves minus the primes' product, given the last digit and its prime.</summary>
    public static bool IsNegative(uint top, NttPrime prime) => top > prime.Value / 2;

    /// <summary>The integer in a column, whose absolute value is below a quarter of the primes' product.</summary>
    [MethodImpl(Jit.Hot)]
    public BigInteger Signed(uint[][] rows, int column)
    {
        // Complementing every digit turns x into -1 - x.
        int count = rows.Length;
        bool negative = IsNegative(rows[count - 1][column], primes[count - 1]);
        var digits = new uint[count];
        for (int i = 0; i < count; i++)
        {
            digits[i] = negative ? primes[i].Value - 1 - rows[i][column] : rows[i][column];
        }

        while (count > 0 && digits[count - 1] == 0)
        {
            count--;
        }

        BigInteger value = Join(digits, 0, count);
        return negative ? -1 - value : value;
    }

    private BigInteger Join(uint[] digits, int start, int count)
    {
        if (count <= Leaf)
        {
            return Horner(digits, start, count);
        }

        int half = Leaf;
        while (2 * half < count)
        {
            half *= 2;
        }

        return Join(digits, start, half) + (Product(start, half) * Join(digits, start + half, count - half));
    }

    private BigInteger Product(int start, int count) =>
        count == 1
            ? primes[start].Value
            : products.GetOrAdd((start, count), _ => Product(start, count / 2) * Product(start + (count / 2), count / 2));

    [MethodImpl(Jit.Hot)]
    private BigInteger Horner(uint[] digits, int start, int count)
    {
        // Two digits at a time.
        var words = new ulong[(count / 2) + 2];
        int length = 0;
        for (int i = start + count - 1; i >= start; i -= 2)
        {
            ulong radix = primes[i].Value,
                carry = digits[i];
            if (i > start)
            {
                radix *= primes[i - 1].Value;
                carry = (carry * primes[i - 1].Value) + digits[i - 1];
            }

            foreach (ref ulong word in words.AsSpan(0, length))
            {
                ulong low = word * radix,
                    high = WordModulus.High(word, radix);
                word = low + carry;
                carry = high + (word < low ? 1u : 0u);
            }

            words[length] = carry;
            length += carry == 0 ? 0 : 1;
        }

        return Integers.FromWords(words.AsSpan(0, length));
    }
}
