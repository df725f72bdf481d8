using System.Numerics;

namespace TransseriesDsl.Polyzetas;

/// <summary>A vector of fractions over one denominator. The numerators past the last are zero.</summary>
internal sealed record Coordinates(BigInteger[] Numerators, BigInteger Denominator)
{
    /// <summary>The numerators that take the time of one step: they have a few hundred bits, and many are zero.</summary>
    private const int ProductsPerStep = 4;

    public static Coordinates Zero { get; } = new([], 1);

    public BigInteger this[int index] => index < Numerators.Length ? Numerators[index] : default;

    public static Coordinates Of(IReadOnlyList<(int Index, Rational Value)> terms)
    {
        BigInteger denominator = Lcm(terms.Select(term => term.Value.Denominator));
        var numerators = new BigInteger[terms.Select(term => term.Index + 1).DefaultIfEmpty().Max()];
        foreach ((int index, Rational value) in terms)
        {
            numerators[index] += value.Numerator * (denominator / value.Denominator);
        }

        return new(numerators, denominator);
    }

    public static BigInteger Lcm(IEnumerable<BigInteger> values) => values.Aggregate(BigInteger.One, Integers.Lcm);

    /// <summary>A combination with integer factors, over a divisor, in lowest terms.</summary>
    public static Coordinates Sum(IReadOnlyList<(long Factor, Coordinates Value)> terms, long divisor, Work work)
    {
        BigInteger denominator = Lcm(terms.Select(term => term.Value.Denominator));
        var sums = new BigInteger[terms.Select(term => term.Value.Numerators.Length).DefaultIfEmpty().Max()];
        work.Spend(4 * sums.Length);
        foreach ((long factor, Coordinates value) in terms)
        {
            work.Spend(2 + (value.Numerators.Length / ProductsPerStep));
            BigInteger scale = denominator / value.Denominator * factor;
            for (int i = 0; i < value.Numerators.Length; i++)
            {
                sums[i] += scale.IsOne ? value.Numerators[i] : value.Numerators[i] * scale;
            }
        }

        BigInteger common = sums.Aggregate(denominator * divisor, (gcd, sum) => gcd.IsOne ? gcd : BigInteger.GreatestCommonDivisor(gcd, sum));
        return new(common.IsOne ? sums : Array.ConvertAll(sums, sum => sum / common), denominator * divisor / common);
    }
}
