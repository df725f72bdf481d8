using System.Numerics;

namespace TransseriesDsl.Taylor;

/// <summary>Denominators made of known small factors, which cancel without a greatest common divisor of full size.</summary>
internal static class SmoothNumbers
{
    private const int TrialLimit = 1 << 15;

    /// <summary>Reports the prime factors that trial division finds, all below 2^30, and returns what is left.</summary>
    public static BigInteger Factor(BigInteger value, Action<int> found)
    {
        int trial = 2;
        for (; trial < TrialLimit && value > long.MaxValue; trial += 1 + (trial & 1))
        {
            for (; (value % trial).IsZero; value /= trial)
            {
                found(trial);
            }
        }

        if (value > long.MaxValue)
        {
            return value;
        }

        long rest = (long)value;
        for (; trial < TrialLimit && trial * trial <= rest; trial += 1 + (trial & 1))
        {
            for (; rest % trial == 0; rest /= trial)
            {
                found(trial);
            }
        }

        if (rest is 1 or >= TrialLimit * TrialLimit)
        {
            return rest;
        }

        found((int)rest);
        return 1;
    }

    /// <summary>Pairwise coprime integers, of whose powers each of the given ones is a product.</summary>
    public static List<BigInteger> CoprimeBase(IEnumerable<BigInteger> values)
    {
        var primes = new HashSet<int>();
        var pending = new Stack<BigInteger>(values.Select(value => Factor(value, p => primes.Add(p))));
        List<BigInteger> result = [.. primes.Select(p => (BigInteger)p)];
        while (pending.Count > 0)
        {
            BigInteger value = pending.Pop();
            if (value.IsOne)
            {
                continue;
            }

            int clash = result.FindIndex(member => !BigInteger.GreatestCommonDivisor(member, value).IsOne);
            if (clash < 0)
            {
                result.Add(value);
                continue;
            }

            BigInteger common = BigInteger.GreatestCommonDivisor(result[clash], value);
            pending.Push(result[clash] / common);
            pending.Push(value / common);
            pending.Push(common);
            result.RemoveAt(clash);
        }

        return result;
    }

    /// <summary>A fraction in lowest terms, given a multiple of every odd prime that its parts have in common.</summary>
    public static Rational Reduce(BigInteger numerator, BigInteger denominator, BigInteger suspects)
    {
        if (numerator.IsZero)
        {
            return default;
        }

        if (numerator.IsEven && denominator.IsEven)
        {
            int twos = Math.Min(Integers.TrailingZeros(numerator), Integers.TrailingZeros(denominator));
            (numerator, denominator) = (numerator >> twos, denominator >> twos);
        }

        while (!suspects.IsOne)
        {
            while (suspects <= int.MaxValue)
            {
                suspects *= suspects;
            }

            BigInteger common = ShortDivision.Gcd(denominator, ShortDivision.Gcd(numerator, suspects));
            (numerator, denominator) = (ShortDivision.Exact(numerator, common), ShortDivision.Exact(denominator, common));

            // A prime stays suspect only if its whole power cancelled. Squaring that removes p^k in log k rounds.
            for (BigInteger done = suspects / common; !(done = BigInteger.GreatestCommonDivisor(common, done)).IsOne;)
            {
                common /= done;
            }

            suspects = common * common;
        }

        return Rational.Reduced(numerator, denominator);
    }
}
