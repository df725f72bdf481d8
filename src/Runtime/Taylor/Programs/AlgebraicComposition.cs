using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// The relaxed composition f(g) with an algebraic g, in the time of O(log n) relaxed products
/// (van der Hoeven, "Calcul effectif avec des séries formelles").
/// <para>
/// Let g = t^w u/q, where q is a polynomial with q(0) = 1, and u^r = m[0] + m[1] u + ... + m[r - 1] u^(r - 1) with polynomials m. A rational
/// g has r = 1, and a polynomial also q = 1. The block B(a, k) = q^k (f[a] + f[a + 1] g + ... + f[a + k - 1] g^(k - 1)) is then a vector of r
/// polynomials of degree O(k) over the powers of u, and B(a, 2k) = q^k B(a, k) + t^(wk) u^k B(a + k, k).
/// The result is f[0] plus the terms (g/q)^k B(k, k), for k = 1, 2, 4 and so on.
/// </para>
/// Coefficient n reads f up to n/w, and for w = 0 below 2n/v, where v is the valuation of g. So f may depend on the result.
/// </summary>
internal sealed class AlgebraicComposition<T, TRing>
    where T : struct
    where TRing : struct, IRing<T>
{
    /// <summary>Blocks up to this size are summed directly, as the first coefficients of a relaxed product would be anyway.</summary>
    private const int LeafSize = Tuning.Block;

    private readonly TRing ring;
    private readonly Coefficients<T> outer;
    private readonly int valuation;
    private readonly int shift;
    private readonly T[] denominator;
    private readonly T[][] equation;

    /// <summary>No component of u^k has a degree above k times this.</summary>
    private readonly double slope;

    /// <summary>Whether g is a polynomial, so that every term ends.</summary>
    private readonly bool isPolynomial;

    /// <summary>The series u, u^2, ..., u^(r - 1).</summary>
    private readonly List<Coefficients<T>> basis = [];

    /// <summary>The terms of the result, without their powers of t.</summary>
    private readonly List<Coefficients<T>> terms = [];

    /// <summary>The powers with the exponent k = 2^i, at index i.</summary>
    private readonly List<LargePower> large = [];

    /// <summary>The components of u^j, and the powers q^j, for j up to the size of a leaf.</summary>
    private readonly List<(T[][] OfU, T[] OfQ)> small = [];

    /// <summary>For a leaf of size 2^i, at index i: the components of u^j q^(size - j), each made when it is first read.</summary>
    private readonly List<T[][]?[]> leaves = [];

    /// <param name="ring">The arithmetic.</param>
    /// <param name="outer">f.</param>
    /// <param name="valuation">v.</param>
    /// <param name="inner">The series g/t^v; null if g is a polynomial.</param>
    /// <param name="shift">w.</param>
    /// <param name="polynomials">q, then the m.</param>
    public AlgebraicComposition(TRing ring, Coefficients<T> outer, int valuation, Coefficients<T>? inner, int shift, Rational[][] polynomials)
    {
        (this.ring, this.outer, this.valuation, this.shift, isPolynomial) = (ring, outer, valuation, shift, inner is null);
        T[][] all = Array.ConvertAll(polynomials, polynomial => Array.ConvertAll(polynomial, c => ring.From(c)));
        (denominator, equation) = (all[0], [.. all.Skip(1)]);
        slope = equation.Select((m, i) => (m.Length - 1.0) / (Rank - i)).Max();
        T[] one = [ring.From(1)];
        small.Add(([.. equation.Select((_, i) => i == 0 ? one : [])], one));

        // Row j holds the components of u^(j + 1).
        T[] Entry(int j, int i) => j == Rank - 1 ? equation[i] : (i == j + 1 ? one : []);
        Coefficients<T>?[][] companion = [.. equation.Select((_, j) => equation.Select((_, i) => Series(Entry(j, i))).ToArray())];
        large.Add(new LargePower(companion, denominator.Length > 1 ? Series(denominator) : null, inner is null ? companion[0][0]! : Over(inner)));
        if (Rank > 1)
        {
            Coefficients<T> unit = large[0].OfQ is { } q ? ring.Product(q, inner!) : inner!;
            basis.Add(new(n => unit[n - valuation + shift]));
            while (basis.Count < Rank - 1)
            {
                basis.Add(ring.Product(basis[0], basis[^1]));
            }
        }
    }

    private int Rank => equation.Length;

    public T Next(int n)
    {
        T sum = n == 0 ? outer[0] : default;
        for (int level = 0; (long)valuation << level <= n; level++)
        {
            if (level == terms.Count)
            {
                terms.Add(Term(level));
            }

            if (!isPolynomial || n <= BlockDegree(level + 1))
            {
                sum = ring.Add(sum, terms[level][n - (valuation << level)]);
            }
        }

        return sum;
    }

    private static Coefficients<T>? Series(T[] polynomial) =>
        polynomial.Length == 0 ? null : new(n => n < polynomial.Length ? polynomial[n] : default);

    private static Coefficients<T>? Until(long degree, Coefficients<T>? series) => series is null ? null : new(n => n > degree ? default : series[n]);

    private long BlockDegree(int level) => (long)Math.Ceiling(Math.Max(denominator.Length - 1, shift + slope) * (1L << level));

    /// <summary>A series over q.</summary>
    private Coefficients<T> Over(Coefficients<T> series)
    {
        Coefficients<T>? quotient = null;
        return quotient = new(n =>
        {
            T rest = series[n];
            for (int j = 1; j < denominator.Length; j++)
            {
                rest = ring.Subtract(rest, ring.Multiply(denominator[j], quotient![n - j]));
            }

            return rest;
        });
    }

    private Coefficients<T> Term(int level)
    {
        Coefficients<T>[] block = Block(1 << level, level);
        Coefficients<T>? value = block[0];
        for (int i = 1; i < Rank; i++)
        {
            value = Sum(value, ring.Product(basis[i - 1], block[i]));
        }

        return ring.Product(Large(level).Weight, value!);
    }

    /// <summary>The components of B(start, 2^level).</summary>
    private Coefficients<T>[] Block(int start, int level)
    {
        var components = new Coefficients<T>[Rank];
        if (1 << level <= LeafSize)
        {
            for (int i = 0; i < Rank; i++)
            {
                int component = i;
                components[i] = new(n => Leaf(start, level, component, n));
            }

            return components;
        }

        // The halves are made when they are first read, and dropped after their last coefficient.
        int half = 1 << (level - 1);
        Func<Coefficients<T>[]> lower = Shared(start, level - 1),
            upper = Shared(start + half, level - 1);
        (long degree, long lag) = (BlockDegree(level), (long)half * shift);
        long lowerDegree = BlockDegree(level - 1) + ((long)half * (denominator.Length - 1));
        for (int i = 0; i < Rank; i++)
        {
            int component = i;
            Coefficients<T>? first = null,
                second = null;
            components[i] = new(n =>
            {
                first = n > lowerDegree ? null : first ?? TimesDenominator(lower()[component], level - 1);
                second = n < lag || n > degree ? null : second ?? Component(upper(), Large(level - 1).OfU, component);
                T value = first?[n] ?? default;
                return second is null ? value : ring.Add(value, second[n - (int)lag]);
            });
        }

        return components;
    }

    /// <summary>Gives the same block to each of the components above it, and then lets go of it.</summary>
    private Func<Coefficients<T>[]> Shared(int start, int level)
    {
        Coefficients<T>[]? kept = null;
        int taken = 0;
        return () =>
        {
            Coefficients<T>[] block = kept ?? Block(start, level);
            kept = ++taken < Rank ? block : null;
            return block;
        };
    }

    private Coefficients<T> TimesDenominator(Coefficients<T> series, int level) => Large(level).OfQ is { } q ? ring.Product(q, series) : series;

    /// <summary>One component of a vector times a matrix. Null stands for zero, which most entries are for a radical.</summary>
    private Coefficients<T>? Component(Coefficients<T>?[] vector, Coefficients<T>?[][] matrix, int component)
    {
        Coefficients<T>? sum = null;
        for (int j = 0; j < Rank; j++)
        {
            sum = vector[j] is { } left && matrix[j][component] is { } right ? Sum(sum, ring.Product(right, left)) : sum;
        }

        return sum;
    }

    private Coefficients<T> Sum(Coefficients<T>? a, Coefficients<T> b) => a is null ? b : new(n => ring.Add(a[n], b[n]));

    private LargePower Large(int level)
    {
        while (large.Count <= level)
        {
            (LargePower half, long exponent) = (large[^1], 1L << large.Count);
            long degree = (long)Math.Ceiling(slope * (exponent + Rank - 1));
            Coefficients<T>?[][] matrix = [.. half.OfU.Select(row => row.Select((_, i) => Until(degree, Component(row, half.OfU, i))).ToArray())];
            Coefficients<T>? q = Until(exponent * (denominator.Length - 1), half.OfQ?.Square(ring));
            large.Add(new LargePower(matrix, q, isPolynomial ? matrix[0][0]! : half.Weight.Square(ring)));
        }

        return large[level];
    }

    /// <summary>Coefficient n of one component of a small block.</summary>
    private T Leaf(int start, int level, int component, int n)
    {
        while (leaves.Count <= level)
        {
            leaves.Add(new T[1 << leaves.Count][][]);
        }

        T[][]?[] table = leaves[level];
        T sum = default;
        for (int j = 0; j < table.Length && (long)j * shift <= n; j++)
        {
            T[] factor = (table[j] ??= LeafFactor(j, table.Length))[component];
            if (n - (j * shift) < factor.Length)
            {
                sum = ring.Add(sum, ring.Multiply(outer[start + j], factor[n - (j * shift)]));
            }
        }

        return sum;
    }

    private T[][] LeafFactor(int j, int size) =>
        denominator.Length == 1 ? Small(j).OfU : Array.ConvertAll(Small(j).OfU, component => AddProduct([], component, Small(size - j).OfQ));

    private (T[][] OfU, T[] OfQ) Small(int exponent)
    {
        while (small.Count <= exponent)
        {
            (T[][] u, T[] q) = small[^1];
            small.Add(([.. equation.Select((m, i) => AddProduct(i == 0 ? [] : u[i - 1], u[Rank - 1], m))], AddProduct([], q, denominator)));
        }

        return small[exponent];
    }

    /// <summary>The polynomial sum + a b.</summary>
    private T[] AddProduct(T[] sum, T[] a, T[] b)
    {
        var result = new T[Math.Max(sum.Length, a.Length == 0 || b.Length == 0 ? 0 : a.Length + b.Length - 1)];
        sum.CopyTo(result, 0);
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
            {
                result[i + j] = ring.Add(result[i + j], ring.Multiply(a[i], b[j]));
            }
        }

        return result;
    }

    /// <summary>The matrix of the product with u^k; q^k unless q is 1; and (g/q)^k without its power of t.</summary>
    private sealed class LargePower(Coefficients<T>?[][] ofU, Coefficients<T>? ofQ, Coefficients<T> weight)
    {
        public readonly Coefficients<T>?[][] OfU = ofU;
        public readonly Coefficients<T>? OfQ = ofQ;
        public readonly Coefficients<T> Weight = weight;
    }
}
