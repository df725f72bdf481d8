using System.Numerics;
using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Proves, for each coefficient below an end, a multiple D(n) of its denominator and a bound on the
/// integer D(n) a(n). The proof is the program itself, run in <see cref="Magnitudes"/> once and in
/// <see cref="Valuations"/> for each prime that it divides by. D(n) divides D(n + 1).
/// </summary>
internal sealed class SizeBounds
{
    public SizeBounds(SeriesProgram program, Coefficients<long> majorant, HashSet<BigInteger> divisors, int end, CancellationToken cancellation)
    {
        majorant.Read(end - 1, cancellation);
        Steps = [.. Enumerable.Repeat(BigInteger.One, end)];
        List<BigInteger> factors = SmoothNumbers.CoprimeBase(divisors);
        Cores.For(factors.Count, (long)factors.Count * end, i => Include(program, factors[i], cancellation), cancellation);

        Bits = new long[end];
        long denominator = 0;
        for (int n = 0; n < end; n++)
        {
            denominator += Magnitudes.Above(Steps[n]);
            Bits[n] = majorant[n] == 0 ? 0 : Math.Max(0, ((majorant[n] - Bound.Origin + denominator) / Magnitudes.Unit) + 1);
        }
    }

    /// <summary>D(n) / D(n - 1).</summary>
    public BigInteger[] Steps { get; }

    /// <summary>The factors of the denominators, each with the first n whose D(n) it divides.</summary>
    public List<(BigInteger Factor, int First)> Factors { get; } = [];

    /// <summary>The absolute value of D(n) a(n) is below 2 to this power.</summary>
    public long[] Bits { get; }

    [MethodImpl(Jit.Hot)]
    private void Include(SeriesProgram program, BigInteger factor, CancellationToken cancellation)
    {
        Coefficients<long> exponents = program.Start<long, Valuations>(new(factor));
        exponents.Read(Steps.Length - 1, cancellation);
        long reached = Bound.Origin;
        lock (Steps)
        {
            for (int n = 0; n < Steps.Length; n++)
            {
                if (exponents[n] > reached)
                {
                    if (reached == Bound.Origin)
                    {
                        Factors.Add((factor, n));
                    }

                    Steps[n] *= BigInteger.Pow(factor, checked((int)(exponents[n] - reached)));
                    reached = exponents[n];
                }
            }
        }
    }
}
