using System.ComponentModel;
#if NET
using System.Numerics;
#endif

namespace TransseriesDsl.CompilerServices;

/// <summary>Polynomials of one degree on disjoint intervals.</summary>
/// <param name="degree">The degree.</param>
/// <param name="rows">
/// For each interval, from left to right: its ends, its centre c, the coefficients of the powers of x - c from the
/// highest down, and what rounding took from the last of them.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PolynomialTable(int degree, double[] rows)
{
    private readonly int width = degree + 5;
    private readonly int count = rows.Length / (degree + 5);

    /// <summary>Evaluates the polynomial whose interval holds the argument, if there is one.</summary>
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
        for (int k = 4; k < row.Length - 2; k++)
        {
            sum = Lanes.MultiplyAdd(sum, t, row[k]);
        }

        value = Lanes.MultiplyAdd(sum, t, row[row.Length - 1]) + row[row.Length - 2];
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

    /// <summary>The last row that starts at or before the argument, by a search without a branch on the data.</summary>
    private ReadOnlySpan<double> Find(double x)
    {
        int first = 0;
        for (int rest = count; rest > 1; rest -= rest >> 1)
        {
            int step = (rest >> 1) * width;
            first += step & -(rows[first + step] <= x ? 1 : 0);
        }

        return new(rows, first, width);
    }
}
