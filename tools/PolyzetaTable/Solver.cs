using System.Numerics;
using TransseriesDsl.Polyzetas;

namespace TransseriesDsl.PolyzetaTable;

/// <summary>The coordinates of each unknown of a system in a basis of monomials.</summary>
internal sealed record Solution(DoubleShuffle System, int Dimension, Word[][] Basis, Rational[][] Coordinates, int Primes);

/// <summary>Solves the relations modulo primes, lifts the solution to fractions, and checks it exactly.</summary>
internal static class Solver
{
    private const int MaxPrimes = 20;

    /// <summary>The customary generators. They are a choice; that their monomials form a basis is checked.</summary>
    public static Word[] Irreducibles { get; } =
    [
        Word.Y(2),
        Word.Y(3),
        Word.Y(5),
        Word.Y(7),
        Word.Y(9),
        Word.Y(11),
        Word.Y(5, 3),
        Word.Y(7, 3),
        Word.Y(5, 3, 3),
        Word.Y(9, 3),
        Word.Y(6, 4, 1, 1),
    ];

    /// <summary>
    /// The rank modulo a prime bounds the dimension over Q from above, and the exact solution bounds it from below,
    /// so a result proves both the dimension and every row.
    /// </summary>
    /// <exception cref="InvalidOperationException">The monomials in <paramref name="irreducibles"/> are no basis.</exception>
    public static Solution Solve(DoubleShuffle system, Word[] irreducibles)
    {
        Word[][] basis = [.. Monomials(irreducibles, system.Weight)];
        Entry[][] products = Array.ConvertAll(basis, system.Expand);
        int unknowns = system.Words.Length,
            used = 0;
        BigInteger[][] residues = Array.ConvertAll(system.Words, _ => new BigInteger[basis.Length]);
        BigInteger modulus = 1;
        foreach (uint prime in Echelon.Primes().Take(MaxPrimes))
        {
            // The first prime meets every relation and measures the dimension; the others stop at that rank.
            Echelon echelon = new(unknowns, basis.Length, prime);
            foreach (Entry[] relation in system.Relations.TakeWhile(_ => used == 0 || echelon.Rank < unknowns - basis.Length))
            {
                echelon.Add(relation);
            }

            int dimension = unknowns - echelon.Rank;
            for (int side = 0; side < basis.Length; side++)
            {
                echelon.Add(products[side], side);
            }

            if (dimension != basis.Length || echelon.Rank != unknowns)
            {
                continue;
            }

            Combine(residues, modulus, echelon.Solve(), prime);
            modulus *= prime;
            used++;
            if (Lift(residues, modulus) is { } coordinates && Satisfies(coordinates, system.Relations, products))
            {
                return new(system, dimension, basis, coordinates, used);
            }
        }

        throw new InvalidOperationException($"The {basis.Length} monomials of weight {system.Weight} are no basis.");
    }

    /// <summary>Whether, over Q, every relation vanishes and each product is its own basis vector.</summary>
    public static bool Satisfies(Rational[][] coordinates, Entry[][] relations, Entry[][] products) =>
        Enumerable
            .Range(0, products.Length)
            .All(side =>
            {
                BigInteger common = coordinates
                    .Select(row => row[side].Denominator)
                    .Aggregate((a, b) => a / BigInteger.GreatestCommonDivisor(a, b) * b);
                BigInteger[] values = Array.ConvertAll(coordinates, row => (row[side] * common).Numerator);
                BigInteger Evaluate(Entry[] form) =>
                    form.Aggregate(BigInteger.Zero, (sum, entry) => sum + (values[entry.Column] * entry.Coefficient));
                return relations.All(relation => Evaluate(relation).IsZero)
                    && products.Index().All(product => Evaluate(product.Item) == (product.Index == side ? common : 0));
            });

    private static IEnumerable<Word[]> Monomials(Word[] generators, long weight) =>
        weight == 0
            ?
            [
                [],
            ]
            : from first in generators.Index()
              where first.Item.Weight <= weight
              from rest in Monomials(generators[first.Index..], weight - first.Item.Weight)
              select (Word[])[first.Item, .. rest];

    // Chinese remaindering, in place.
    private static void Combine(BigInteger[][] residues, BigInteger modulus, uint[][] values, uint prime)
    {
        BigInteger inverse = BigInteger.ModPow(modulus, prime - 2, prime);
        foreach ((BigInteger[] row, uint[] wanted) in residues.Zip(values))
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] += modulus * ((prime + wanted[i] - (row[i] % prime)) * inverse % prime);
            }
        }
    }

    // Null if some residue is no small fraction.
    private static Rational[][]? Lift(BigInteger[][] residues, BigInteger modulus)
    {
        BigInteger bound = Integers.Root(modulus / 2, 2);
        Rational[][] fractions = Array.ConvertAll(residues, row => new Rational[row.Length]);
        foreach ((BigInteger[] row, Rational[] lifted) in residues.Zip(fractions))
        {
            for (int i = 0; i < row.Length; i++)
            {
                if (Lifting.Reconstruct(row[i], modulus, bound) is not { } fraction)
                {
                    return null;
                }

                lifted[i] = fraction;
            }
        }

        return fractions;
    }
}
