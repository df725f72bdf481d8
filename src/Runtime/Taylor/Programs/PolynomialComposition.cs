using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// The relaxed composition f(g) with a polynomial g = t^v p, in O(log n) relaxed products' time (van der Hoeven).
/// The block B(a, k) = f[a] + f[a + 1] g + ... + f[a + k - 1] g^(k - 1) is a polynomial, and B(a, 2k) = B(a, k) + g^k B(a + k, k).
/// Coefficient n reads f up to n/v only, so f may depend on the result.
/// </summary>
internal sealed class PolynomialComposition<T, TRing>
    where T : struct
    where TRing : struct, IRing<T>
{
    /// <summary>Blocks of this size are summed directly, as the first coefficients of a relaxed product would be anyway.</summary>
    private const int LeafSize = Tuning.Block;

    private readonly TRing ring;
    private readonly Coefficients<T> outer;
    private readonly int valuation;
    private readonly T[] inner;

    /// <summary>The powers of p below <see cref="LeafSize"/> that were needed so far.</summary>
    private readonly List<T[]> smallPowers;
    private readonly Dictionary<int, Coefficients<T>> largePowers = [];

    /// <summary>The series is B(0, k) + g^k B(k, k) + g^2k B(2k, 2k) + ...; these are the terms after the first, without their powers of t.</summary>
    private readonly List<Coefficients<T>> terms = [];

    public PolynomialComposition(TRing ring, Coefficients<T> outer, int valuation, Rational[] polynomial)
    {
        (this.ring, this.outer, this.valuation) = (ring, outer, valuation);
        inner = Array.ConvertAll(polynomial, c => ring.From(c));
        smallPowers = [[ring.From(1)]];
    }

    private long Degree => inner.Length - 1;

    public T Next(int n)
    {
        T sum = Leaf(0, n);
        for (int i = 0, size = LeafSize; (long)size * valuation <= n; i++, size *= 2)
        {
            if (i == terms.Count)
            {
                terms.Add(ring.Product(LargePower(size), Block(size, size)));
            }

            if (n <= BlockDegree(2 * size))
            {
                sum = ring.Add(sum, terms[i][n - (size * valuation)]);
            }
        }

        return sum;
    }

    private long BlockDegree(int size) => (size - 1) * (valuation + Degree);

    private Coefficients<T> Block(int start, int size)
    {
        if (size == LeafSize)
        {
            return new(n => Leaf(start, n));
        }

        // The halves are made when they are first read, and dropped after their last coefficient.
        int half = size / 2;
        Coefficients<T>? lower = null,
            upper = null;
        return new(n =>
        {
            lower = n > BlockDegree(half) ? null : lower ?? Block(start, half);
            if (n < (long)half * valuation || n > BlockDegree(size))
            {
                upper = null;
                return lower?[n] ?? default;
            }

            upper ??= ring.Product(LargePower(half), Block(start + half, half));
            return ring.Add(lower?[n] ?? default, upper[n - (half * valuation)]);
        });
    }

    /// <summary>Coefficient n of a smallest block.</summary>
    private T Leaf(int start, int n)
    {
        T sum = default;
        for (int k = Math.Min(LeafSize - 1, n / valuation); k >= 0 && n - (k * valuation) <= k * Degree; k--)
        {
            sum = ring.Add(sum, ring.Multiply(outer[start + k], SmallPower(k)[n - (k * valuation)]));
        }

        return sum;
    }

    private T[] SmallPower(int exponent)
    {
        while (smallPowers.Count <= exponent)
        {
            T[] last = smallPowers[^1],
                next = new T[last.Length + Degree];
            for (int i = 0; i < last.Length; i++)
            {
                for (int j = 0; j < inner.Length; j++)
                {
                    next[i + j] = ring.Add(next[i + j], ring.Multiply(last[i], inner[j]));
                }
            }

            smallPowers.Add(next);
        }

        return smallPowers[exponent];
    }

    /// <summary>p to a power of two.</summary>
    private Coefficients<T> LargePower(int exponent)
    {
        if (!largePowers.TryGetValue(exponent, out Coefficients<T>? power))
        {
            Coefficients<T>? square = exponent == 1 ? null : LargePower(exponent / 2).Square(ring);
            largePowers[exponent] = power = new(n => n > exponent * Degree ? default : square?[n] ?? inner[n]);
        }

        return power;
    }
}
