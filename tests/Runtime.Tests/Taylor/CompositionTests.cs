using CsCheck;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Runtime.Tests.Taylor;

/// <summary>Both relaxed compositions against Horner's rule.</summary>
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
