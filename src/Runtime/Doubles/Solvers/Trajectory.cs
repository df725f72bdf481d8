using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Steps by the extrapolated midpoint rule of Gragg, Bulirsch and Stoer, whose errors are estimated. It serves a right side that
/// has no formula for its derivatives, and the code that version 1.0 generated.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Trajectory : DifferentialSolution
{
    private const int Columns = 12;

    /// <summary>Creates the solution that an expansion picks.</summary>
    /// <param name="origin">The point of the expansion, finite or not.</param>
    /// <param name="functions">
    /// For an equation of order n, the expansions of the derivatives of orders 0 to n with their truncation errors,
    /// and then the derivative of order n in terms of the lower ones.
    /// </param>
    /// <param name="leftwards">The path to smaller arguments; it may be empty.</param>
    /// <param name="rightwards">The path to larger arguments.</param>
    public Trajectory(Wide origin, WideFunction[] functions, Wide[] leftwards, Wide[] rightwards)
        : base(origin, functions, leftwards, rightwards) { }

    private protected override double Advance(Span<Wide> v, Wide x, ref Wide h, Span<Wide> y)
    {
        int n = Size,
            columns;
        Span<Wide> table = stackalloc Wide[2 * n * Columns];
        while ((columns = Extrapolate(v, x, h, y, table)) == 0)
        {
            h = new Wide(h.Hi * 0.3, 0, 0, h.Exponent);
            if (h.Over(x) < 1e-18 || h.Exponent < -1200)
            {
                h = 0;
                return 1;
            }
        }

        for (int i = 0; i < n; i++)
        {
            y[i] = table[i];
            y[n + i] = (table[n + i] + (Wide.Abs(table[i] - table[(2 * n) + i]) * (i % 2 == 0 ? 1 : -1)) + (y[i] * 1e-28)).Middle;
        }

        return columns switch
        {
            < 5 => 8,
            < Columns - 2 => 1.7,
            < Columns => 1.15,
            _ => 0.85,
        };
    }

    /// <summary>Leaves the two best estimates after a step at the head of the table, and returns the columns used, or 0 on failure.</summary>
    private int Extrapolate(Span<Wide> v, Wide x, Wide h, ReadOnlySpan<Wide> y, Span<Wide> table)
    {
        int n = Size;
        Span<Wide> before = stackalloc Wide[n];
        Span<Wide> now = v.Slice(v.Length - n);
        for (int column = 1; column <= Columns; column++)
        {
            Wide small = h / (2 * column);
            for (int copy = 0; copy <= n; copy += n)
            {
                y.Slice(copy, n).CopyTo(before);
                before.CopyTo(now);
                v[0] = x;
                for (int j = 0; j < 2 * column; j++, v[0] = (v[0] + small).Middle)
                {
                    Wide highest = Highest(v);
                    if (!highest.IsFinite)
                    {
                        return 0;
                    }

                    for (int i = 0; i < n; i++)
                    {
                        (before[i], now[i]) = (now[i], (before[i] + ((i + 1 < n ? now[i + 1] : highest) * small).Shift(Math.Min(j, 1))).Middle);
                    }
                }

                now.CopyTo(table.Slice((2 * n * (column - 1)) + copy));
            }

            for (int k = column - 1; k > 0; k--)
            {
                Wide weight = (Wide)(k * k) / ((column * column) - (k * k));
                for (int i = 2 * n * k; i < 2 * n * (k + 1); i++)
                {
                    table[i - (2 * n)] = (table[i] + ((table[i] - table[i - (2 * n)]) * weight)).Middle;
                }
            }

            bool agrees = column > 2;
            for (int i = 0; i < n && agrees; i++)
            {
                agrees = (table[i] - table[(2 * n) + i]).Over(Wide.Abs(table[i]) + Wide.Abs(y[i])) <= Tolerance;
            }

            if (agrees)
            {
                return column;
            }
        }

        return 0;
    }
}
