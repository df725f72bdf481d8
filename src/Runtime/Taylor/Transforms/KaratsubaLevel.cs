using System.Runtime.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>A sum of products of two words.</summary>
internal struct WideSum
{
    private ulong low;
    private ulong high;
    private ulong top;

    [MethodImpl(Jit.Inline)]
    public void Add(ulong a, ulong b)
    {
        ulong product = a * b;
        low += product;
        ulong upper = WordModulus.High(a, b) + (low < product ? 1u : 0u);
        high += upper;
        top += high < upper ? 1u : 0u;
    }

    /// <summary>The residue. Fewer than 2^32 products of residues leave the top word below the modulus.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly ulong Reduce(in WordModulus modulus) => modulus.Reduce(top == 0 && high < modulus.Value ? high : modulus.Reduce(top, high), low);
}

/// <summary>A level modulo any prime, by Karatsuba's evaluation: a block of 2^k residues has 3^k values.</summary>
internal sealed class KaratsubaLevel(WordModulus modulus, int size, int reach) : Level<ulong>(size, reach)
{
    private readonly Spectra<ulong> spectra = new(Points(size), reach);
    private readonly ulong[] sum = new ulong[Points(size)];
    private readonly ulong[] product = new ulong[4 * size];
    private readonly ulong[] carry = new ulong[size];
    private readonly ulong[] block = new ulong[2 * size];

    [MethodImpl(Jit.Hot)]
    public override void Advance(ulong[] a, ulong[]? b, int start)
    {
        (ulong[] left, ulong[] right) = spectra.Advance(square: b is null);
        Array.Copy(a, start, block, 0, Size);
        Evaluate(0, Size, Size, left, 0);
        if (b is not null)
        {
            Array.Copy(b, start, block, 0, Size);
            Evaluate(0, Size, Size, right, 0);
        }

        ulong[][] x = spectra.Left,
            y = spectra.Right;
        for (int i = 0, pairs = spectra.Pairs, doubled = spectra.Doubled; i < sum.Length; i++)
        {
            WideSum total = default;
            for (int k = 0; k < pairs; k++)
            {
                total.Add(x[k][i] << (k < doubled ? 1 : 0), y[k][i]);
            }

            sum[i] = total.Reduce(modulus);
        }

        Interpolate(0, Size, 0, 2 * Size);
        for (int i = 0; i < Size; i++)
        {
            (Output[i], carry[i]) = (modulus.Add(product[i], carry[i]), product[Size + i]);
        }
    }

    private static int Points(int length) => length == 1 ? 1 : 3 * Points(length / 2);

    /// <summary>Writes the values of the lower half, of the upper half and of their sum, and returns where they end.</summary>
    [MethodImpl(Jit.Hot)]
    private int Evaluate(int from, int length, int free, ulong[] values, int at)
    {
        int half = length / 2;
        if (half == 1)
        {
            (values[at], values[at + 1], values[at + 2]) = (block[from], block[from + 1], modulus.Add(block[from], block[from + 1]));
            return at + 3;
        }

        at = Evaluate(from + half, half, free, values, Evaluate(from, half, free, values, at));
        for (int i = 0; i < half; i++)
        {
            block[free + i] = modulus.Add(block[from + i], block[from + half + i]);
        }

        return Evaluate(free, half, free + half, values, at);
    }

    /// <summary>Writes twice <paramref name="length"/> coefficients, and returns where the values that it read end.</summary>
    [MethodImpl(Jit.Hot)]
    private int Interpolate(int at, int length, int to, int free)
    {
        ulong[] c = product;
        int half = length / 2;
        if (half == 1)
        {
            (c[to], c[to + 1], c[to + 2], c[to + 3]) = (sum[at], modulus.Subtract(sum[at + 2], modulus.Add(sum[at], sum[at + 1])), sum[at + 1], 0);
            return at + 3;
        }

        at = Interpolate(Interpolate(Interpolate(at, half, to, free), half, to + length, free), half, free, free + length);
        for (int i = to, j = free; i < to + half; i++, j++)
        {
            ulong shared = modulus.Subtract(c[i + half], c[i + length]);
            c[i + half] = modulus.Add(modulus.Subtract(c[j], c[i]), shared);
            c[i + length] = modulus.Subtract(modulus.Subtract(c[j + half], c[i + length + half]), shared);
        }

        return at;
    }
}
