using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Correctly rounded coefficients of a program with irrational constants. It runs on balls, at a precision that rises until both
/// ends round alike. That needs no zero test: a ball around zero rounds once it lies below the least subnormal number.
/// </summary>
internal sealed class EnclosedSource(SeriesProgram program)
{
    /// <summary>The precision of the first run, and of the constants that doubles are rounded from.</summary>
    public const int FirstBits = 96;

    /// <summary>A product of balls costs the square of its length, which is seconds at this index.</summary>
    private const int Reach = 5000;

    private int bits = FirstBits;
    private Coefficients<Ball>? balls;

    public double Read(int n, CancellationToken cancellation)
    {
        while (n <= Reach)
        {
            Ball value = (balls ??= program.Start<Ball, Enclosures>(new(bits))).Read(n, cancellation);
            double lower = value.Lower.ToDouble();
            if (lower == value.Upper.ToDouble())
            {
                return lower == 0 ? 0 : lower;
            }

            // No precision decides a value that lies exactly halfway between two doubles, and there either is as near.
            if (value.AccurateBits > Rounding.MaxExtraBits / 8)
            {
                return value.ToDouble();
            }

            if (bits > Rounding.MaxExtraBits)
            {
                throw new TransseriesException(Failure.Limit, FormattableString.Invariant($"coefficient {n} cancels past {bits} bits"));
            }

            (bits, balls) = (bits * 2, null);
        }

        throw new TransseriesException(
            Failure.Limit,
            FormattableString.Invariant($"coefficient {n} overflows or loses its digits in doubles, and past index {Reach} no higher precision is tried")
        );
    }
}
