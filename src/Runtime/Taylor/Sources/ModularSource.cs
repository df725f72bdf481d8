using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Coefficients modulo a prime. Once the recurrences divide by the prime they are of no more use,
/// though later coefficients may well exist: those are the residues of the exact ones.
/// </summary>
internal sealed class ModularSource(SeriesProgram program, long prime)
{
    private Func<int, CancellationToken, long>? residues;
    private Func<int, CancellationToken, Rational>? exact;
    private Func<int> computed = () => 0;
    private int firstFailure = int.MaxValue;

    /// <summary>The residue of the exact coefficient n.</summary>
    public static ModInt Residue(Rational value, int n, long prime) => Residue(value, FormattableString.Invariant($"coefficient {n}"), prime);

    public static ModInt Residue(Rational value, string name, long prime) =>
        (value.Denominator % prime).IsZero
            ? throw new TransseriesException(
                Failure.Undefined,
                FormattableString.Invariant($"{name} does not exist modulo {prime}: the modulus divides its denominator")
            )
            : ModInt.Of(value, prime);

    public ModInt Read(int n, CancellationToken cancellation)
    {
        if (n < firstFailure)
        {
            try
            {
                return ModInt.Reduced((residues ??= Start())(n, cancellation), prime);
            }
            catch (DivideByZeroException)
            {
                firstFailure = computed();
            }
        }

        int limit = ExactSource.Reach(program);
        if (n > limit)
        {
            throw new TransseriesException(
                Failure.Limit,
                FormattableString.Invariant($"coefficient {n} cannot be computed modulo {prime}: coefficient {firstFailure} needs a division ")
                    + FormattableString.Invariant($"by the modulus, and past index {limit} the exact coefficient is not tried")
            );
        }

        return Residue((exact ??= ExactSource.Create(program))(n, cancellation), n, prime);
    }

    private Func<int, CancellationToken, long> Start()
    {
        if (prime is > 2 and < NttPrime.Limit)
        {
            var narrow = new NttPrime((uint)prime, Kernel.Best);
            Coefficients<uint> series = program.Start<uint, NarrowResidues>(new(narrow, ownTransforms: narrow.Order >= 1 << 16));
            computed = () => series.Count;
            return (n, cancellation) => narrow.Leave(series.Read(n, cancellation));
        }

        Coefficients<ulong> wide = program.Start<ulong, WideResidues>(new((ulong)prime, Kernel.Best));
        computed = () => wide.Count;
        return (n, cancellation) => (long)wide.Read(n, cancellation);
    }
}
