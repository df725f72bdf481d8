using System.Numerics;

namespace TransseriesDsl.Polyzetas;

/// <summary>
/// Solves a system of integers exactly, with its free unknowns zero, by Dixon's p-adic lifting from its echelon form modulo one prime.
/// </summary>
internal sealed class Lifting
{
    /// <summary>The products of machine words that take the time of one step.</summary>
    public const int ProductsPerStep = 128;

    private readonly Entry[][] rows;
    private readonly uint prime;
    private readonly Echelon echelon;
    private readonly long norm;
    private readonly Work work;

    /// <param name="rows">The equations that raised the rank of the echelon form, in that order.</param>
    /// <param name="echelon">That form.</param>
    /// <param name="work">The budget.</param>
    public Lifting(Entry[][] rows, Echelon echelon, Work work)
    {
        (this.rows, this.echelon, prime, this.work) = (rows, echelon, echelon.Prime, work);
        norm = rows.Select(row => row.Sum(entry => Math.Abs(entry.Coefficient))).DefaultIfEmpty().Max();
        Limits.Require(norm < long.MaxValue / prime, "the double shuffle relations have coefficients past 2^38");
    }

    /// <summary>
    /// The fraction with both parts within a bound that has a residue, by Euclid's algorithm stopped halfway; null if there is none.
    /// </summary>
    public static Rational? Reconstruct(BigInteger residue, BigInteger modulus, BigInteger bound)
    {
        (BigInteger previous, BigInteger numerator, BigInteger before, BigInteger denominator) = (modulus, residue, 0, 1);
        while (numerator > bound)
        {
            BigInteger quotient = BigInteger.DivRem(previous, numerator, out BigInteger remainder);
            (previous, numerator, before, denominator) = (numerator, remainder, denominator, before - (quotient * denominator));
        }

        return BigInteger.Abs(denominator) > bound ? null : new Rational(numerator, denominator);
    }

    /// <summary>The solution for one right side, over a common denominator.</summary>
    public (BigInteger[] Numerators, BigInteger Denominator) Solve(BigInteger[] right)
    {
        BigInteger[] rest = [.. right],
            solution = new BigInteger[echelon.Unknowns];
        BigInteger largest = right.Select(BigInteger.Abs).DefaultIfEmpty().Max(),
            modulus = 1;
        while (true)
        {
            Lift(rest, solution, modulus);
            modulus *= prime;
            if (modulus > largest && Recognize(solution, modulus, largest) is { } exact)
            {
                return exact;
            }
        }
    }

    /// <summary>Adds the next digit to the solution, and divides what is left of the right side by the prime.</summary>
    private void Lift(BigInteger[] rest, BigInteger[] solution, BigInteger modulus)
    {
        work.Spend(rows.Length * (3 + (2L * rows.Length / ProductsPerStep)));
        uint[] digits = echelon.Solve(Array.ConvertAll(rest, value => (uint)WordModulus.Residue(value, prime)));
        for (int i = 0; i < digits.Length; i++)
        {
            solution[i] += modulus * digits[i];
        }

        for (int i = 0; i < rows.Length; i++)
        {
            long image = 0;
            foreach (Entry entry in rows[i])
            {
                image += entry.Coefficient * digits[entry.Column];
            }

            rest[i] = (rest[i] - image) / prime;
        }
    }

    /// <summary>Both sides of the equations agree modulo the modulus. So they are equal if the fractions are too small to differ by it.</summary>
    private (BigInteger[], BigInteger)? Recognize(BigInteger[] solution, BigInteger modulus, BigInteger largest)
    {
        BigInteger denominator = 1,
            room = modulus / (4 * Math.Max(norm, 1)),
            half = modulus / 2;
        var numerators = new BigInteger[solution.Length];
        for (int i = 0; i < solution.Length; i++)
        {
            work.Spend(3);
            BigInteger residue = solution[i] * denominator % modulus;
            numerators[i] = residue > half ? residue - modulus : residue;
            if (BigInteger.Abs(numerators[i]) <= room)
            {
                continue;
            }

            work.Spend(Integers.BitLength(modulus));
            BigInteger missing = Reconstruct(residue, modulus, Integers.Root(room, 2))?.Denominator ?? 1;
            denominator *= missing;
            if (missing.IsOne || 4 * denominator * largest >= modulus)
            {
                return null;
            }

            i = -1;
        }

        return 4 * denominator * largest < modulus ? (numerators, denominator) : null;
    }
}
