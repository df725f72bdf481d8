using System.Numerics;

namespace TransseriesDsl.Polyzetas;

/// <summary>One term of a linear form in the unknowns.</summary>
internal readonly record struct Entry(int Column, long Coefficient);

/// <summary>A linear system in row echelon form modulo a prime, built one equation at a time.</summary>
/// <remarks>A row holds the coefficients of the unknowns, then one entry for each right-hand side.</remarks>
internal sealed class Echelon(int unknowns, int rightSides, uint prime)
{
    /// <summary>With primes below this, 2^14 products add up in 64 bits, so a row is reduced only where it is read.</summary>
    public const uint PrimeLimit = 1 << 25;

    private readonly uint[]?[] pivots = new uint[unknowns][];

    /// <summary>
    /// For each equation that raised the rank: the multiples of the earlier pivots that cleared its first columns, and what then scaled it.
    /// </summary>
    private readonly List<(uint[] Multiples, ulong Scale)> steps = [];

    public int Rank => steps.Count;

    public int Unknowns => unknowns;

    public uint Prime => prime;

    /// <summary>The largest primes below the limit, in falling order.</summary>
    public static IEnumerable<uint> Primes() =>
        Enumerable.Range(1, (int)PrimeLimit / 2).Select(gap => PrimeLimit - (uint)gap).Where(n => WordModulus.IsPrime(n));

    /// <summary>Whether the equations so far give an unknown in terms of the later ones.</summary>
    public bool Determines(int column) => pivots[column] is not null;

    /// <summary>Adds "form = 0", or, given <paramref name="side"/>, "form = 1 for that right-hand side and 0 for the others".</summary>
    public void Add(Entry[] form, int? side = null)
    {
        ulong[] row = new ulong[unknowns + rightSides];
        foreach ((int column, long coefficient) in form)
        {
            row[column] = (ulong)((coefficient % prime) + prime);
        }

        if (side is int index)
        {
            row[unknowns + index] = 1;
        }

        uint[] multiples = new uint[unknowns];
        for (int column = 0; column < unknowns; column++)
        {
            uint lead = (uint)(row[column] % prime);
            if (lead == 0)
            {
                continue;
            }

            if (pivots[column] is not { } pivot)
            {
                ulong inverse = (ulong)BigInteger.ModPow(lead, prime - 2, prime);
                pivots[column] = Array.ConvertAll(row.AsSpan(column).ToArray(), entry => (uint)(entry % prime * inverse % prime));
                steps.Add((multiples.AsSpan(0, column).ToArray(), inverse));
                return;
            }

            AddMultiple(row.AsSpan(column), pivot, multiples[column] = prime - lead);
        }
    }

    /// <summary>The value of each unknown for each right-hand side. The rank must be full.</summary>
    public uint[][] Solve()
    {
        uint[][] values = new uint[unknowns][];
        for (int column = unknowns - 1; column >= 0; column--)
        {
            uint[] pivot = pivots[column]!;
            ulong[] sums = Array.ConvertAll(pivot.AsSpan(pivot.Length - rightSides).ToArray(), entry => (ulong)entry);
            for (int later = column + 1; later < unknowns; later++)
            {
                AddMultiple(sums, values[later], prime - pivot[later - column]);
            }

            values[column] = Array.ConvertAll(sums, sum => (uint)(sum % prime));
        }

        return values;
    }

    /// <summary>The solution, with the free unknowns zero, if the equations that raised the rank have these right sides.</summary>
    public uint[] Solve(uint[] right)
    {
        uint[] values = new uint[unknowns];
        for (int i = 0; i < right.Length; i++)
        {
            values[steps[i].Multiples.Length] = (uint)((right[i] + Dot(steps[i].Multiples, values)) % prime * steps[i].Scale % prime);
        }

        for (int column = unknowns - 1; column >= 0; column--)
        {
            ulong later = pivots[column] is { } pivot ? Dot(pivot.AsSpan(1, unknowns - column - 1), values.AsSpan(column + 1)) % prime : 0;
            values[column] = (uint)((values[column] + prime - later) % prime);
        }

        return values;
    }

    private static ulong Dot(ReadOnlySpan<uint> a, ReadOnlySpan<uint> b)
    {
        ulong sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += (ulong)a[i] * b[i];
        }

        return sum;
    }

    private static void AddMultiple(Span<ulong> target, ReadOnlySpan<uint> source, ulong factor)
    {
        for (int i = 0; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }
}
