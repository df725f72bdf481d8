using TransseriesDsl.Balls;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Correctly rounded coefficients of a program with irrational constants. It runs on balls, at a precision that rises until both
/// ends round alike. That needs no zero test: a ball around zero rounds once it lies below the least subnormal number.
/// </summary>
/// <typeparam name="TSeries">The program's result.</typeparam>
/// <param name="start">Sets the program up at a precision.</param>
internal sealed class RisingPrecision<TSeries>(Func<int, TSeries> start)
{
    /// <summary>No precision decides a value that lies halfway between two doubles. This near to it, either is as good.</summary>
    private const int TieBits = 2048;

    /// <summary>A run for each precision so far. One coefficient that cancels, such as an exact zero, does not make the others dear.</summary>
    private readonly List<TSeries> runs = [];

    public double Round(Func<TSeries, Ball> read)
    {
        for (int run = 0, bits = RealConstants.FirstBits; ; run++, bits *= 2)
        {
            if (run == runs.Count)
            {
                runs.Add(start(bits));
            }

            Ball value = read(runs[run]);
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
