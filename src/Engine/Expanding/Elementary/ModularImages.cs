using System.Numerics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Values of elements at fixed pseudo-random points modulo a prime. They rule a linear relation out without a common denominator.</summary>
internal static class ModularImages
{
    private const long Prime = 2147483629;

    /// <summary>
    /// Whether the last vector is no combination of the others, whose coefficients are free of the variable atoms. False says nothing.
    /// </summary>
    /// <remarks>If it ignores the reduction rules, it takes each power of an atom as a variable, and may overlook a relation.</remarks>
    public static bool ShowIndependence(Element[] vectors, Func<Atom, bool> isVariable, Work work, bool ignoresRules)
    {
        (Atom Atom, Exponent Exponent)[] powers =
        [
            .. vectors.SelectMany(vector => vector.Polynomials).SelectMany(p => p.Terms).SelectMany(term => term.Product.Factors).Distinct(),
        ];

        // Clearing denominators would apply the reduction rules of these atoms, which a point does not obey.
        bool hasRules =
            powers.Any(power => !power.Exponent.IsRational || (power.Atom.Degree > 0 && !isVariable(power.Atom)))
            || vectors.SelectMany(vector => vector.Denominator.Factors).Any(factor => factor.Base.Atoms.Any(atom => atom.Degree > 0));
        if (hasRules && !ignoresRules)
        {
            return false;
        }

        BigInteger lcm = powers
            .Where(power => power.Exponent.IsRational)
            .Aggregate(BigInteger.One, (common, power) => common * (power.Exponent.Rational * common).Denominator);
        BigInteger Degree((Atom, Exponent Exponent) power) =>
            power.Exponent.IsRational ? (power.Exponent.Rational * lcm).Numerator : 1000003 * (BigInteger)(1 + Array.IndexOf(powers, power));
        List<long[]> rows = [];
        for (int point = 1; point <= vectors.Length; point++)
        {
            Dictionary<(Atom, Exponent), long> values = powers.ToDictionary(
                power => power,
                power => Pow(Coordinate(power.Atom, isVariable(power.Atom) ? point : 0), Degree(power))
            );
            work.Spend(4L * (powers.Length + vectors.SelectMany(vector => vector.Polynomials).Sum(p => p.Terms.Length)));
            long Value(Polynomial p) =>
                p.Terms.Aggregate(0L, (sum, term) =>
                    (sum + term.Product.Factors.Aggregate(Residue(term.Coefficient), (a, power) => a * values[power] % Prime)) % Prime
                );
            rows.Add([
                .. vectors.Select(vector =>
                    vector.Denominator.Factors.Aggregate(Value(vector.Numerator), (a, factor) => a * Pow(Value(factor.Base), -factor.Power) % Prime)
                ),
            ]);
        }

        for (int column = 0; column < vectors.Length - 1; column++)
        {
            if (rows.Find(row => row[column] != 0) is { } pivot)
            {
                rows =
                [
                    .. rows.Where(row => row != pivot)
                        .Select(row => row.Select((entry, j) => ((entry * pivot[column]) + ((Prime - row[column]) * pivot[j])) % Prime).ToArray()),
                ];
            }
        }

        return rows.Exists(row => row[^1] != 0);
    }

    private static long Coordinate(Atom atom, int point) =>
        Pow(48271, ((BigInteger)(atom.Id + 7919) * (point + 104729)) * (atom.Id + (31 * point)) * 1000003) % (Prime - 2) + 2;

    private static long Residue(Rational value) =>
        (long)((value.Numerator % Prime) + Prime) % Prime * (value.IsInteger ? 1 : Pow((long)(value.Denominator % Prime), -1)) % Prime;

    private static long Pow(long value, BigInteger exponent) =>
        (long)BigInteger.ModPow(value, ((exponent % (Prime - 1)) + Prime - 1) % (Prime - 1), Prime);
}
