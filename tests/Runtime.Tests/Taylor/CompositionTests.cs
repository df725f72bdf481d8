using CsCheck;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Runtime.Tests.Taylor;

/// <summary>The relaxed compositions against Horner's rule.</summary>
public class CompositionTests
{
    private const long Prime = 2147483647;
    private const int Length = 300;

    [Fact]
    public void A_composition_equals_Horners_rule_and_reads_no_further_than_it_must() =>
        Gen.Select(Gen.Long[0, Prime - 1].Array[Length], Gen.Int[1, 3], Gen.OneOf(Gen.Long[0, 9].Array[1, 5], Gen.Long[0, Prime - 1].Array[40]))
            .Check(12, sample =>
            {
                (long[] outer, int valuation, long[] inner) = sample;
                long[] expected = Horner(outer, valuation, inner);
                var ring = new WideResidues(Prime, Kernel.Best);
                Coefficients<ulong> first = new(n => (ulong)outer[n]),
                    second = new(n => (ulong)outer[n]),
                    argument = new(n => (ulong)inner.ElementAtOrDefault(n));
                Coefficients<ulong> byPolynomial = first.Compose(ring, valuation, Array.ConvertAll(inner, c => (Rational)c)),
                    bySeries = second.Compose(ring, valuation, argument);
                for (int n = 0; n < Length; n++)
                {
                    Assert.Equal((expected[n], expected[n]), ((long)byPolynomial[n], (long)bySeries[n]));
                    Assert.True(Math.Max(first.Count, second.Count) <= (n / valuation) + 1 && argument.Count <= Math.Max(0, n - valuation + 1));
                }
            });

    /// <summary>g = t^shift u/q, where u^r = m[0] + m[1] u + ..., and m[0](0) = 0 and m[1](0) = -1 let u be found by iteration.</summary>
    [Fact]
    public void A_composition_with_an_algebraic_series_equals_Horners_rule_and_may_feed_its_outer_series() =>
        Gen.Select(Gen.Long[0, Prime - 1].Array[Length], Gen.Int[0, 2], Gen.Long[0, 3].Array[0, 2], Gen.Long[0, 3].Array[0, 3].Array[1, 3])
            .Check(12, sample =>
            {
                (long[] outer, int shift, long[] tail, long[][] rest) = sample;
                int rank = rest.Length;
                shift += rank == 1 ? 1 : 0;
                long[] q = [1, .. tail];
                long[][] m = [.. rest.Select((more, i) => (long[])[.. i > 0 ? [-1] : rank == 1 ? [1] : new long[] { 0, 0, 1 }, .. more])];
                long[] u = rank == 1 ? Times(m[0], [1]) : new long[Length];
                for (int round = 0; round < Length && rank > 1; round++)
                {
                    // Coefficient `round` of the equation is linear in that of u.
                    (long[] power, long residual) = ([1], 0);
                    foreach (long[] factor in m)
                    {
                        (residual, power) = (residual + Times(factor, power, round + 1)[round], Times(power, u, round + 1));
                    }

                    u[round] = (residual - power[round] + Prime) % Prime;
                }

                for (int n = 0; n < Length; n++)
                {
                    u[n] = (u[n] + tail.Select((c, j) => c * (Prime - u.ElementAtOrDefault(n - j - 1))).Sum()) % Prime;
                }

                int zeros = rank == 1 ? 0 : 2;
                long[] expected = Horner(outer, shift + zeros, u[zeros..]);
                Coefficients<ulong> f = new(n => (ulong)outer[n]);
                Rational[][] polynomials = [.. m.Prepend(q).Select(p => Array.ConvertAll(p, c => (Rational)c))];
                Coefficients<ulong> inner = new(n => (ulong)u.ElementAtOrDefault(n + zeros));
                Coefficients<ulong> result = f.Compose(new WideResidues(Prime, Kernel.Best), shift + zeros, inner, shift, polynomials);
                for (int n = 0; n < Length; n++)
                {
                    Assert.Equal(expected[n], (long)result[n]);
                    Assert.True(f.Count <= n + 1);
                }
            });

    private static long[] Times(long[] a, long[] b, int length = Length)
    {
        var product = new long[length];
        for (int i = 0; i < Math.Min(a.Length, length); i++)
        {
            for (int j = 0; j < b.Length && i + j < length; j++)
            {
                product[i + j] = (product[i + j] + ((a[i] + Prime) % Prime * b[j])) % Prime;
            }
        }

        return product;
    }

    private static long[] Horner(long[] outer, int valuation, long[] inner)
    {
        var sum = new long[Length];
        foreach (long coefficient in Enumerable.Reverse(outer))
        {
            var next = new long[Length];
            next[0] = coefficient;
            for (int j = 0; j < inner.Length; j++)
            {
                for (int i = j + valuation; i < Length; i++)
                {
                    next[i] = (next[i] + (inner[j] * sum[i - j - valuation])) % Prime;
                }
            }

            sum = next;
        }

        return sum;
    }
}
