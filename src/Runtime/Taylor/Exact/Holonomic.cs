using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Runs a linear recurrence with polynomial weights in time linear in the size of each coefficient.
/// The last r coefficients stand over their least common denominator, which changes only by factors
/// of the weights. To bring one of them to lowest terms, the recurrence also runs modulo each prime
/// of that denominator, which tells the few that divide the numerator.
/// </summary>
internal sealed class Holonomic
{
    private readonly SeriesProgram program;
    private readonly Coefficients<Rational> head;

    /// <summary>The numerators of a(n - 1) to a(n - r).</summary>
    private BigInteger[] window = [];
    private BigInteger denominator = 1;

    /// <summary>For each small prime that the denominator has held, the window modulo it.</summary>
    private readonly Dictionary<int, long[]> residues = [];

    /// <summary>A multiple of the denominator's other primes.</summary>
    private BigInteger rough = 1;

    public Holonomic(SeriesProgram program) => (this.program, head) = (program, program.Start<Rational, Fractions>(default));

    public Rational Next(int n)
    {
        if (n < program.RecurrenceStart)
        {
            return head[n];
        }

        BigInteger[] weights = program.Weights(n);
        if (n == program.RecurrenceStart)
        {
            Begin(n, weights.Length - 1);
        }

        if (window.Length == 0)
        {
            return default;
        }

        BigInteger sum = weights[1] * window[0];
        for (int k = 1; k < window.Length; k++)
        {
            sum = weights[k + 1].IsZero || window[k].IsZero ? sum : sum + (weights[k + 1] * window[k]);
        }

        // What the numerator cannot absorb of the divisor scales the whole window.
        BigInteger divisor = weights[0], numerator = BigInteger.DivRem(sum, divisor, out BigInteger remainder), scale = 1;
        if (!remainder.IsZero)
        {
            divisor = BigInteger.GreatestCommonDivisor(remainder, divisor) * divisor.Sign;
            scale = weights[0] / divisor;
            numerator = divisor.IsOne ? sum : (numerator * scale) + (remainder / divisor);
            denominator *= scale;
        }

        for (int k = window.Length - 1; k > 0; k--)
        {
            window[k] = scale.IsOne ? window[k - 1] : window[k - 1] * scale;
        }

        window[0] = numerator;
        if (denominator.IsOne)
        {
            residues.Clear();
            return numerator;
        }

        BigInteger common = Cancel(weights[^1]);
        return window.Length == 1 ? Rational.Reduced(window[0], denominator) : SmoothNumbers.Reduce(window[0], denominator, Suspects(weights, scale, divisor * common));
    }

    private void Begin(int n, int order)
    {
        Rational[] first = [.. Enumerable.Range(1, order).Select(k => head[n - k])];
        foreach (Rational value in first)
        {
            denominator *= (value * denominator).Denominator;
        }

        window = Array.ConvertAll(first, value => (value * denominator).Numerator);
        Watch(denominator);
    }

    /// <summary>Restores the least denominator. The step can be undone by dividing by the last weight, so only a factor of that can cancel.</summary>
    private BigInteger Cancel(BigInteger lastWeight)
    {
        BigInteger common = BigInteger.Abs(lastWeight);
        for (int k = 0; k <= window.Length && !common.IsOne; k++)
        {
            common = BigInteger.GreatestCommonDivisor(k < window.Length ? window[k] : denominator, common);
        }

        if (!common.IsOne)
        {
            denominator /= common;
            window = Array.ConvertAll(window, value => value / common);
        }

        return common;
    }

    private void Watch(BigInteger factor)
    {
        rough *= SmoothNumbers.Factor(factor, prime =>
        {
            if (!residues.ContainsKey(prime))
            {
                residues[prime] = Array.ConvertAll(window, value => (long)(value % prime));
            }
        });
    }

    /// <summary>
    /// Advances the residues, and returns a multiple of each prime of the denominator that divides the newest numerator.
    /// The window was divided by <paramref name="divisor"/>, so the residues modulo its primes are taken afresh.
    /// </summary>
    [MethodImpl(Tuning.Hot)]
    private BigInteger Suspects(BigInteger[] weights, BigInteger scale, BigInteger divisor)
    {
        // Residues are kept up to a unit, so the step multiplies by the first weight and never divides.
        long[] words = Array.ConvertAll(weights, weight => BigInteger.Abs(weight) <= int.MaxValue ? (long)weight : long.MinValue);
        long divided = BigInteger.Abs(divisor) <= long.MaxValue ? (long)divisor : 0;
        foreach (KeyValuePair<int, long[]> entry in residues)
        {
            long prime = entry.Key, sum = 0;
            long[] row = entry.Value;
            if (divided != 0 ? divided % prime == 0 : (divisor % prime).IsZero)
            {
                for (int k = 0; k < row.Length; k++)
                {
                    row[k] = (long)(window[k] % prime);
                }

                continue;
            }

            long first = words[0] != long.MinValue ? words[0] : (long)(weights[0] % prime);
            for (int k = row.Length - 1; k >= 0; k--)
            {
                sum = (sum + (row[k] * (words[k + 1] != long.MinValue ? words[k + 1] : (long)(weights[k + 1] % prime)))) % prime;
                row[k] = k == 0 ? sum : row[k - 1] * first % prime;
            }
        }

        Watch(scale);
        BigInteger suspects = rough;
        foreach (KeyValuePair<int, long[]> entry in residues)
        {
            suspects = entry.Value[0] == 0 && !window[0].IsZero ? suspects * entry.Key : suspects;
        }

        return suspects;
    }
}
