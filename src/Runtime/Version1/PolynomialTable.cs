using System.ComponentModel;
using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
#endif

namespace TransseriesDsl.CompilerServices;

/// <summary>Polynomials of one degree on disjoint intervals, for code that release 1.0.0 generated.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PolynomialTable
{
    // A bucket is an eighth of a binade between 2^-12 and 2^12, on either side of zero; the outer ones take the rest.
    private const int BucketShift = 49;
    private const int FirstBucket = (1023 - 12) * 8;
    private const int Buckets = 24 * 8;

    private readonly double[] rows;
    private readonly int width;

    /// <summary>For each bucket, the first row that may hold one of its arguments.</summary>
    private readonly int[] starts = new int[2 * Buckets];

    /// <summary>Creates the table.</summary>
    /// <param name="degree">The degree, 7 or 15.</param>
    /// <param name="rows">
    /// For each interval, from left to right: its ends, its centre c, the coefficients of the powers of x - c from the
    /// highest down, and what rounding took from the last of them.
    /// </param>
    public PolynomialTable(int degree, double[] rows)
    {
        (this.rows, width) = (rows, degree + 5);
        for (int bucket = 0, first = 0; bucket < starts.Length; starts[bucket++] = first)
        {
            while (first + width < rows.Length && BucketOf(rows[first + 1]) < bucket)
            {
                first += width;
            }
        }
    }

    /// <summary>Evaluates the polynomial whose interval holds the argument, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryEvaluate(double x, out double value)
    {
        ReadOnlySpan<double> row = Find(x);
        value = 0;
        if (!(x >= row[0] && x <= row[1]))
        {
            return false;
        }

        double t = x - row[2];
        double sum = row[3];
        if (row.Length > 12)
        {
            sum = Horner(Horner(sum, t, row[4], row[5], row[6], row[7]), t, row[8], row[9], row[10], row[11]);
        }

        ReadOnlySpan<double> last = row.Slice(row.Length - 8, 8);
        sum = Horner(sum, t, last[0], last[1], last[2], last[3]);
        sum = Lanes.MultiplyAdd(Lanes.MultiplyAdd(sum, t, last[4]), t, last[5]);
        value = Lanes.MultiplyAdd(sum, t, last[7]) + last[6];
        return true;
    }

#if NET
    /// <summary>Evaluates the polynomial whose interval holds every lane, if there is one.</summary>
    public bool TryEvaluate(Vector<double> x, out Vector<double> value)
    {
        ReadOnlySpan<double> row = Find(x[0]);
        value = default;
        if (!Lanes.AreWithin(x, row[0], row[1]))
        {
            return false;
        }

        Vector<double> t = x - new Vector<double>(row[2]);
        var sum = new Vector<double>(row[3]);
        for (int k = 4; k < row.Length - 2; k++)
        {
            sum = Lanes.MultiplyAdd(sum, t, new(row[k]));
        }

        value = Lanes.MultiplyAdd(sum, t, new(row[^1])) + new Vector<double>(row[^2]);
        return true;
    }
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Horner(double sum, double t, double a, double b, double c, double d) =>
        Lanes.MultiplyAdd(Lanes.MultiplyAdd(Lanes.MultiplyAdd(Lanes.MultiplyAdd(sum, t, a), t, b), t, c), t, d);

    /// <summary>A number that never falls as the argument rises.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BucketOf(double x)
    {
        long bits = BitConverter.DoubleToInt64Bits(x + 0);
        int size = Math.Max(0, Math.Min(Buckets - 1, (int)((bits & long.MaxValue) >> BucketShift) - FirstBucket));
        return Buckets + (size ^ (int)(bits >> 63));
    }

    /// <summary>The first row that ends at or after the argument, or the last row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Find(double x)
    {
        int first = starts[BucketOf(x)];
        while (rows[first + 1] < x && first + width < rows.Length)
        {
            first += width;
        }

        return new(rows, first, width);
    }
}
