using System.Numerics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Exact coefficients: the first from plain fractions, the rest in batches by Chinese remaindering.
/// A batch runs the program from the start, so batches grow geometrically and keep no intermediate series.
/// </summary>
internal sealed class ExactSource(SeriesProgram program, Kernel kernel)
{
    private readonly Coefficients<Rational> direct = program.Start<Rational, Fractions>(default);
    private readonly HashSet<BigInteger> divisors = [];
    private readonly List<Batch> batches = [];
    private Coefficients<long>? majorant;

    /// <summary>The fastest way to the exact coefficients of a program.</summary>
    public static Func<int, CancellationToken, Rational> Create(SeriesProgram program) => program.RecurrenceStart >= 0
        ? Holonomic.Series(program).Read
        : new ExactSource(program, Kernel.Best).Read;

    /// <summary>The last index at which an exact coefficient may stand in for a cheaper kind: it costs seconds there.</summary>
    public static int Reach(SeriesProgram program) => program.RecurrenceStart < 0 ? 5_000 : 20_000;

    public Rational Read(int n, CancellationToken cancellation)
    {
        if (n < Tuning.DirectFractions)
        {
            return direct.Read(n, cancellation);
        }

        foreach (Batch batch in batches)
        {
            if (n < batch.End)
            {
                return batch.Read(n, cancellation);
            }
        }

        // A batch costs about the square of its end, for which a ratio near 1.5 wastes least.
        int start = batches.Count == 0 ? Tuning.DirectFractions : batches[^1].End;
        int end = Math.Max(n + 1, start < 256 ? 2 * start : start + (start / 2));
        majorant ??= program.Start<long, Magnitudes>(new(divisors));
        batches.Add(new Batch(program, new SizeBounds(program, majorant, divisors, end, cancellation), start, kernel, cancellation));
        return batches[^1].Read(n, cancellation);
    }
}
