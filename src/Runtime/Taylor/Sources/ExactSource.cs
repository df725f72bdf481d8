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
    public static Func<int, CancellationToken, Rational> Create(SeriesProgram program) =>
        program.RecurrenceStart >= 0 ? Holonomic.Series(program).Read : new ExactSource(program, Kernel.Best).Read;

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

        int start = batches.Count == 0 ? Tuning.DirectFractions : batches[^1].End;
        int end = Math.Max(n + 1, NextEnd(start));
        majorant ??= program.Start<long, Magnitudes>(new(divisors));
        batches.Add(new Batch(program, new SizeBounds(program, majorant, divisors, end, cancellation), start, kernel, cancellation));
        return batches[^1].Read(n, cancellation);
    }

    /// <summary>
    /// A relaxed product pays for its longest transforms just past a power of two, so batches end there. A batch costs
    /// about the square of its end, so the dear ones also end halfway, which bounds what is computed in vain.
    /// </summary>
    private static int NextEnd(int start)
    {
        int power = 1 << (int)Integers.BitLength(start + (start / 4));
        return power > 2048 && start + (start / 4) < power / 4 * 3 ? power / 4 * 3 : power;
    }
}
