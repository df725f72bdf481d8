namespace TransseriesDsl.Balls;

/// <summary>
/// Arithmetic in place on numbers that are not negative, as words with the lowest first. The last word is the integer part,
/// so dropping words from the front lowers the precision. Operands have one length, and results must fit it.
/// </summary>
internal static class FixedPoint
{
    /// <summary>Sets the product, which overlaps neither factor. It is too small by under two units for each word.</summary>
    public static void Multiply(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Span<ulong> product)
    {
        product.Clear();
        int last = a.Length - 1;
        for (int i = 0; i <= last; i++)
        {
            // Of the words of b before the first, only the carry of the last one counts.
            ulong factor = a[i];
            int first = last - i;
            if (factor != 0)
            {
                ulong carry = AddMultiple(product, b[first..], factor, first == 0 ? 0 : WordModulus.High(factor, b[first - 1]));
                if (i < last)
                {
                    product[i + 1] = carry;
                }
            }
        }
    }

    /// <summary>Multiplies by a whole number.</summary>
    public static void Multiply(Span<ulong> value, ulong factor)
    {
        if (factor != 1)
        {
            AddMultiple(value, value, factor - 1, 0);
        }
    }

    /// <summary>Divides by a whole number below 2^63, rounding down.</summary>
    public static void Divide(Span<ulong> value, ulong divisor)
    {
        if (divisor != 1)
        {
            var modulus = new WordModulus(divisor);
            ulong remainder = 0;
            for (int i = value.Length - 1; i >= 0; i--)
            {
                remainder = modulus.Reduce(remainder, value[i], out value[i]);
            }
        }
    }

    /// <summary>Adds a whole multiple of another number.</summary>
    public static void Add(Span<ulong> value, ReadOnlySpan<ulong> other, ulong factor) => AddMultiple(value, other, factor, 0);

    /// <summary>Replaces a value by a whole multiple of another number less that value, or by zero if this is negative.</summary>
    public static void SubtractFrom(Span<ulong> value, ReadOnlySpan<ulong> other, ulong factor)
    {
        foreach (ref ulong word in value)
        {
            word = ~word;
        }

        if (AddMultiple(value, other, factor, 1) == 0)
        {
            value.Clear();
        }
    }

    /// <summary>Adds a carry and a multiple of some words to as many words of a sum, and returns the carry out of them.</summary>
    private static ulong AddMultiple(Span<ulong> sum, ReadOnlySpan<ulong> words, ulong factor, ulong carry)
    {
        sum = sum[..words.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            ulong word = words[i],
                before = sum[i],
                low = (word * factor) + before;
            ulong high = WordModulus.High(word, factor) + (low < before ? 1u : 0u);
            low += carry;
            sum[i] = low;
            carry = high + (low < carry ? 1u : 0u);
        }

        return carry;
    }
}
