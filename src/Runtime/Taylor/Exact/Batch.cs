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
    private const int Chunk = 4 * Tuning.Block;

    private readonly SizeBounds bounds;

    /// <summary>The indices whose coefficients may not be zero.</summary>
    private readonly int[] columns;
    private readonly NttPrime[] primes;

    /// <summary>By chunk, then prime, then column. A chunk has only the primes that it needs.</summary>
    private readonly uint[][]?[] residues;
    private readonly Rational[]?[] fractions;
    private readonly Positional positional;

    /// <summary>The product of so many steps of the denominator.</summary>
    private (int Count, BigInteger Product) prefix = (0, 1);

    public Batch(SeriesProgram program, SizeBounds bounds, int start, Kernel kernel, CancellationToken cancellation)
    {
        this.bounds = bounds;
        End = bounds.Bits.Length;
        columns = [.. Enumerable.Range(start, End - start).Where(n => bounds.Bits[n] > 0)];
        fractions = new Rational[(columns.Length + Chunk - 1) / Chunk][];

        // Each prime exceeds 2^29, and two more bits leave room for the sign.
        long[] needs = [.. fractions.Select((_, c) => (columns.Skip(c * Chunk).Take(Chunk).Max(n => bounds.Bits[n]) + 2 + 28) / 29)];
        int width = kernel.Width,
            groups = (int)Math.Min(1 << 24, (needs.DefaultIfEmpty().Max() + width - 1) / width),
            spare = groups;
        NttPrime.Find(Kernel.AcrossOrder, groups * width);
        residues = Array.ConvertAll(needs, count => new uint[count][]);
        primes = new NttPrime[groups * width];
        uint[][] steps = Array.ConvertAll(bounds.Steps, Integers.Words<uint>);
        Cores.For(groups, 4L * groups * End, Run, cancellation);
        positional = new Positional(primes);

        void Run(int group)
        {
            for (int rank = group; ; rank = Interlocked.Increment(ref spare))
            {
                NttPrime[] lanes = [.. Enumerable.Range(rank * width, width).Select(i => new NttPrime(NttPrime.Find(Kernel.AcrossOrder, i), kernel))];
                try
                {
                    Distribute(kernel.RunAcross(program, lanes, steps, start, cancellation), start, group * width, width);
                    lanes.CopyTo(primes, group * width);
                    return;
                }
                catch (DivideByZeroException)
                {
                    // One of the primes divides a constant of the formula; spare ones take their place.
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

    [MethodImpl(Jit.Hot)]
    private void Distribute(uint[] lanes, int start, int firstRow, int width)
    {
        for (int chunk = 0; chunk < residues.Length; chunk++)
        {
            uint[][] rows = residues[chunk]!;
            ReadOnlySpan<int> indices = columns.AsSpan(chunk * Chunk, Math.Min(Chunk, columns.Length - (chunk * Chunk)));
            for (int lane = 0; lane < width && firstRow + lane < rows.Length; lane++)
            {
                uint[] row = rows[firstRow + lane] = new uint[Chunk];
                for (int i = 0; i < indices.Length; i++)
                {
                    row[i] = lanes[((indices[i] - start) * width) + lane];
                }
            }
        }
    }

    private Rational[] Reconstruct(int chunk, CancellationToken cancellation)
    {
        // The conversion works on a copy, so that a cancelled one can start again.
        uint[][] digits = Array.ConvertAll(residues[chunk]!, row => (uint[])row.Clone());
        int first = chunk * Chunk,
            count = Math.Min(Chunk, columns.Length - first);
        long cost = (long)digits.Length * digits.Length * count / 500;
        int parts = cost > 10_000 && count > Chunk / 2 ? 2 : 1,
            width = parts == 2 ? Chunk / 2 : count;
        BigInteger[] factors = [.. bounds.Factors.Where(f => f.First <= columns[first + count - 1]).Select(f => f.Factor)];
        var suspects = new BigInteger[parts][];
        Cores.For(parts, cost, Convert, cancellation);

        var denominators = new BigInteger[count];
        prefix = prefix.Count > columns[first] ? (0, 1) : prefix;
        for (int i = 0; i < count; i++)
        {
            for (int n = prefix.Count; n <= columns[first + i]; n++)
            {
                prefix = (n + 1, prefix.Product * bounds.Steps[n]);
            }

            denominators[i] = prefix.Product;
        }

        var result = new Rational[count];
        Cores.For(
            count,
            2 * cost,
            i => result[i] = SmoothNumbers.Reduce(positional.Signed(digits, i), denominators[i], suspects[i / width][i % width]),
            cancellation
        );
        residues[chunk] = null;
        return result;

        void Convert(int part)
        {
            // The kernel works on whole blocks of columns.
            int start = part * width,
                end = (start + width + Tuning.Block - 1) & -Tuning.Block;
            var weights = new uint[digits.Length];
            for (int row = 1; row < digits.Length; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                MixedRadix.ConvertRow(primes, digits, row, weights, start, end);
            }

            suspects[part] = SmallDivisors.Find(primes, digits, factors, start, end);
        }
    }
}
