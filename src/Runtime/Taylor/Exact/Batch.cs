using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// A range of exact coefficients, held as residues of their numerators modulo enough primes for
/// <see cref="SizeBounds"/>. They become fractions a chunk at a time, when one of the chunk is read.
/// </summary>
internal sealed class Batch
{
    /// <summary>The length of the longest transform: some 50,000 primes have it.</summary>
    private const int Order = 1024;

    private const int Chunk = 4 * Tuning.Block;

    private readonly SizeBounds bounds;

    /// <summary>The indices whose coefficients may not be zero.</summary>
    private readonly int[] columns;
    private readonly NttPrime[] primes;

    /// <summary>By chunk, then prime, then column. A chunk has only the primes that it needs.</summary>
    private readonly uint[][]?[] residues;
    private readonly Rational[]?[] fractions;
    private readonly Positional positional;
    private (int Count, BigInteger Denominator, BigInteger Radical) prefix = (0, 1, 1);

    public Batch(SeriesProgram program, SizeBounds bounds, int start, Kernel kernel, CancellationToken cancellation)
    {
        this.bounds = bounds;
        End = bounds.Bits.Length;
        columns = [.. Enumerable.Range(start, End - start).Where(n => bounds.Bits[n] > 0)];
        fractions = new Rational[(columns.Length + Chunk - 1) / Chunk][];

        // Each prime exceeds 2^29, and two more bits leave room for the sign.
        long[] needs = [.. fractions.Select((_, c) => (columns.Skip(c * Chunk).Take(Chunk).Max(n => bounds.Bits[n]) + 2 + 28) / 29)];
        int ranks = (int)Math.Min(int.MaxValue, needs.DefaultIfEmpty().Max());
        NttPrime.Find(Order, ranks);
        residues = Array.ConvertAll(needs, count => new uint[count][]);
        primes = new NttPrime[ranks];
        long[] steps = Array.ConvertAll(bounds.Steps, step => step <= long.MaxValue ? (long)step : 0);
        Cores.For(primes.Length, (long)primes.Length * End, Run, cancellation);
        positional = new Positional(primes);

        void Run(int row)
        {
            for (int rank = row; ; rank = Interlocked.Increment(ref ranks))
            {
                uint prime = NttPrime.Find(Order, rank);
                try
                {
                    Fill(row, program, new NttPrime(prime, kernel), steps, cancellation);

                    // A fresh instance, so that the tables of the run are not kept.
                    primes[row] = new NttPrime(prime, kernel);
                    return;
                }
                catch (DivideByZeroException)
                {
                    // The prime divides a constant of the formula; a spare one takes its place.
                }
            }
        }
    }

    public int End { get; }

    public Rational Read(int n, CancellationToken cancellation)
    {
        int column = Array.BinarySearch(columns, n);
        return column < 0 ? default : (fractions[column / Chunk] ??= Reconstruct(column / Chunk, cancellation))[column % Chunk];
    }

    [MethodImpl(Tuning.Hot)]
    private void Fill(int row, SeriesProgram program, NttPrime prime, long[] steps, CancellationToken cancellation)
    {
        var ring = new NarrowResidues(prime, ownTransforms: true);
        Coefficients<uint> series = program.Start<uint, NarrowResidues>(ring);
        series.Read(columns[^1], cancellation);

        // The denominator is kept out of Montgomery's form, which takes each product out of it too.
        uint denominator = 1;
        for (int column = 0, n = 0; column < columns.Length; column++)
        {
            for (; n <= columns[column]; n++)
            {
                denominator = steps[n] != 0 ? ring.Times(denominator, steps[n]) : ring.Times(denominator, bounds.Steps[n]);
            }

            uint[][] chunk = residues[column / Chunk]!;
            if (row < chunk.Length)
            {
                (chunk[row] ??= new uint[Chunk])[column % Chunk] = prime.Multiply(series[n - 1], denominator);
            }
        }
    }

    private Rational[] Reconstruct(int chunk, CancellationToken cancellation)
    {
        // The conversion works on a copy, so that a cancelled one can start again.
        uint[][] digits = Array.ConvertAll(residues[chunk]!, row => (uint[])row.Clone());
        int first = chunk * Chunk, count = Math.Min(Chunk, columns.Length - first);
        long cost = (long)digits.Length * digits.Length * count / 500;
        int parts = digits.Length > 200 && count > Chunk / 2 ? 2 : 1, width = parts == 2 ? Chunk / 2 : count;
        Cores.For(parts, cost, Convert, cancellation);

        var scales = new (BigInteger Denominator, BigInteger Radical)[count];
        prefix = prefix.Count > columns[first] ? (0, 1, 1) : prefix;
        for (int i = 0; i < count; i++)
        {
            for (int n = prefix.Count; n <= columns[first + i]; n++)
            {
                prefix = (n + 1, prefix.Denominator * bounds.Steps[n], bounds.NewFactors[n].IsOne ? prefix.Radical : prefix.Radical * bounds.NewFactors[n]);
            }

            scales[i] = (prefix.Denominator, prefix.Radical);
        }

        var result = new Rational[count];
        Cores.For(count, 4 * cost, i => result[i] = SmoothNumbers.Reduce(positional.Signed(digits, i), scales[i].Denominator, scales[i].Radical), cancellation);
        residues[chunk] = null;
        return result;

        void Convert(int part)
        {
            var weights = new uint[digits.Length];
            for (int row = 1; row < digits.Length; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                MixedRadix.ConvertRow(primes, digits, row, weights, part * width, (part + 1) * width);
            }
        }
    }
}
