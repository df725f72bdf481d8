using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>Factorisation by trial division, which keeps logarithms and roots of fractions in normal form.</summary>
internal static class Primes
{
    private const int LargestTrial = 1 << 16;

    /// <summary>A factor below this is prime; a larger one is only no perfect power.</summary>
    public const long ProvedBelow = (long)LargestTrial * LargestTrial;

    public static List<(BigInteger Factor, int Power)> Factorise(BigInteger value, Work work)
    {
        List<(BigInteger, int)> factors = [];
        for (int p = 2; p <= LargestTrial && (long)p * p <= value; p += p == 2 ? 1 : 2)
        {
            int power = 0;
            for (; (value % p).IsZero; value /= p)
            {
                work.Spend(1 + (Integers.BitLength(value) >> 9));
                power++;
            }

            work.Spend(1 + (Integers.BitLength(value) >> 10));
            if (power > 0)
            {
                factors.Add((p, power));
            }
        }

        int multiplicity = 1;
        for (int degree = 2; degree < 32 && 16 * degree <= Integers.BitLength(value); degree++)
        {
            for (BigInteger root; BigInteger.Pow(root = Integers.Root(value, degree), degree) == value; value = root)
            {
                multiplicity *= degree;
            }
        }

        if (!value.IsOne)
        {
            factors.Add((value, multiplicity));
        }

        return factors;
    }
}
