namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Bounds the terms that the series of special functions with large parameters take in balls for one <c>double</c>.
/// Their limits suit thousands of digits, so without it a parameter in the millions could cost minutes at rising precision.
/// </summary>
internal static class SeriesAllowance
{
    /// <summary>In terms of 128 bits, each a few products: about a second.</summary>
    private const long Terms = 300_000;

    private const long FewTerms = 1500;

    /// <summary>With parameters below this, only the precision makes a series long.</summary>
    private const double LargeParameter = 100;

    [ThreadStatic]
    private static long? left;

    /// <summary>Whether the value under way is wanted as a double.</summary>
    public static bool IsInForce => left is not null;

    /// <summary>Runs a computation within the allowance, or within the one that is in force.</summary>
    public static double Within(Func<double> compute)
    {
        bool isOutermost = left is null;
        left ??= Terms;
        try
        {
            return compute();
        }
        finally
        {
            left = isOutermost ? null : left;
        }
    }

    /// <summary>Leaves only some milliseconds, once the methods for huge parameters have failed. A series that serves there is short.</summary>
    public static void Curtail() => left = left > FewTerms ? FewTerms : left;

    /// <summary>Counts some terms at the precision of a number, in a series with a parameter of this size.</summary>
    /// <exception cref="TransseriesException">The allowance is spent.</exception>
    public static void Spend<T>(int terms, in Real<T> precision, double parameter)
        where T : struct, IArithmetic<T>
    {
        long bits = precision.Bits;
        if (precision.CanExtend && parameter > LargeParameter && (left -= terms * (1 + (bits >> 9) + ((bits * bits) >> 21))) < 0)
        {
            throw new TransseriesException(Failure.Limit, "the series of a special function is too long for a double");
        }
    }
}
