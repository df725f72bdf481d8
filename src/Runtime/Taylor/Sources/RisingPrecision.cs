using TransseriesDsl.Balls;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Correctly rounded coefficients of a program with irrational constants. It runs on balls, at a precision that rises until both
/// ends round alike. That needs no zero test: a ball around zero rounds once it lies below the least subnormal number.
/// </summary>
/// <typeparam name="TSeries">The program's result.</typeparam>
/// <param name="start">Sets the program up at a precision.</param>
internal sealed class RisingPrecision<TSeries>(Func<int, TSeries> start)
    where TSeries : class
{
    /// <summary>No precision decides a value that lies halfway between two doubles. This near to it, either is as good.</summary>
    private const int TieBits = 2048;

    private int bits = RealConstants.FirstBits;
    private TSeries? series;

    public double Round(Func<TSeries, Ball> read)
    {
        for (; ; (bits, series) = (2 * bits, null))
        {
            Ball value = read(series ??= start(bits));
            double lower = value.Lower.ToDouble();
            if (lower == value.Upper.ToDouble() || value.AccurateBits > TieBits)
            {
                return lower == 0 ? 0 : value.ToDouble();
            }

            if (bits > Rounding.MaxExtraBits)
            {
                throw new TransseriesException(Failure.Limit, FormattableString.Invariant($"the coefficient cancels past {bits} bits"));
            }
        }
    }
}
