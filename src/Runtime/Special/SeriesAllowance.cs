using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Bounds the terms that the series of special functions with large parameters take in balls for one <c>double</c>.
/// Their limits suit thousands of digits, so without it a parameter in the millions could cost minutes at rising precision.
/// </summary>
internal sealed class SeriesAllowance
{
    /// <summary>In terms of 128 bits, each a few products: about a second. It is there for formulas that cancel.</summary>
    private const long Terms = 300_000;

    /// <summary>
    /// A few milliseconds, for a function that the methods for huge parameters have failed on. A series that serves there is short.
    /// </summary>
    private const long FewTerms = 1500;

    /// <summary>What a kernel spends beside its series, on logarithms and gamma functions.</summary>
    private const int TermsOfKernel = 200;

    /// <summary>With parameters below this, only the precision makes a series long.</summary>
    private const double LargeParameter = 100;

    [ThreadStatic]
    private static SeriesAllowance? current;

    private readonly List<(Delegate Kernel, Ball[] Arguments, Enclosure? Value)> known = [];
    private long left = Terms;
    private bool isCurtailed;

    /// <summary>The allowance in force, if the value under way is wanted as a double.</summary>
    public static SeriesAllowance? Current => current;

    /// <summary>Runs a computation within an allowance, or within the one that is in force.</summary>
    public static double Within(Func<double> compute)
    {
        SeriesAllowance? outer = current;
        current ??= new();
        try
        {
            return compute();
        }
        finally
        {
            current = outer;
        }
    }

    /// <summary>Counts some terms at the precision of a number, in a series with a parameter of this size.</summary>
    /// <exception cref="TransseriesException">The allowance is spent.</exception>
    public static void Spend<T>(int terms, in Real<T> precision, double parameter)
        where T : struct, IArithmetic<T>
    {
        if (precision.CanExtend && current is { } allowance && (parameter > LargeParameter || allowance.isCurtailed))
        {
            allowance.Take(terms, precision.Bits);
        }
    }

    /// <summary>Counts the start of a kernel, which matters only once little is left.</summary>
    /// <exception cref="TransseriesException">The allowance is spent.</exception>
    public void Start(int bits)
    {
        if (isCurtailed)
        {
            Take(TermsOfKernel, bits);
        }
    }

    /// <summary>Leaves only a few terms.</summary>
    public void Curtail() => (left, isCurtailed) = (Math.Min(left, FewTerms), true);

    /// <summary>A value that does not depend on the precision, which is computed once while a formula's precision rises.</summary>
    /// <exception cref="TransseriesException">The allowance is spent.</exception>
    public Enclosure? Once(Delegate kernel, Ball[] arguments, Func<Enclosure?> compute)
    {
        int index = known.FindIndex(entry =>
            entry.Kernel == kernel && entry.Arguments.Zip(arguments, static (a, b) => a - b).All(static gap => gap.IsExactZero));
        if (index >= 0)
        {
            return known[index].Value;
        }

        Start(0);
        Enclosure? value = compute();

        // A formula has few such calls, and a sum of them would find none again.
        known.AddRange(known.Count < 16 ? [(kernel, arguments, value)] : []);
        return value;
    }

    private void Take(int terms, long bits)
    {
        if ((left -= terms * (1 + (bits >> 9) + ((bits * bits) >> 21))) < 0)
        {
            throw new TransseriesException(Failure.Limit, "the series of a special function is too long for a double");
        }
    }
}
