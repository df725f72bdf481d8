using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The solution of a differential equation, followed by the extrapolated midpoint rule of Gragg, Bulirsch and Stoer.
/// A shadow solution receives each step's error, so its distance shows how the equation magnifies them.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Trajectory : Continuation
{
    private const int MostSteps = 1500;
    private const int Columns = 12;
    private const double Tolerance = 1e-23;

    private readonly WideFunction[] functions;

    /// <summary>Creates the solution that an expansion picks.</summary>
    /// <param name="origin">The point of the expansion, finite or not.</param>
    /// <param name="functions">
    /// For an equation of order n, the expansions of the derivatives of orders 0 to n with their truncation errors,
    /// and then the derivative of order n in terms of the lower ones.
    /// </param>
    /// <param name="leftwards">The path to smaller arguments; it may be empty.</param>
    /// <param name="rightwards">The path to larger arguments.</param>
    public Trajectory(Wide origin, WideFunction[] functions, Wide[] leftwards, Wide[] rightwards)
        : base(origin, functions.Length - 2, functions[0], leftwards, rightwards) => this.functions = functions;

    private protected override double StartTolerance => 1e-22;

    private protected override bool Seed(Span<Wide> v, Span<Wide> state)
    {
        bool isAccurate = base.Seed(v, state);
        for (int k = 1; k < Size && isAccurate; k++)
        {
            state[k] = functions[k](v);
            isAccurate = state[k].IsWithin(StartTolerance);
        }

        // The equation shows a term that the expansion lacks because it lies beyond all orders.
        return isAccurate && !(functions[Size](v) - functions[Size + 1](v)).HasSign;
    }

    private protected override Wide Follow(Span<Wide> v, Wide target, int order, List<Wide>? knots)
    {
        int n = Size;
        Span<Wide> state = v.Slice(v.Length - n);
        if ((v[0].Middle - target.Middle).IsZero && v[0].Error >= target.Error)
        {
            return state[order];
        }

        Span<Wide> y = stackalloc Wide[2 * n];
        Span<Wide> table = stackalloc Wide[2 * n * Columns];
        for (int i = 0; i < n; i++)
        {
            y[i] = state[i].Middle;
            y[n + i] = (y[i] + (state[i].Radius * (i % 2 == 0 ? 0.5 : -0.4))).Middle;
        }

        Wide x = v[0].Middle;
        Wide h = (Wide.Abs(x) + 1) * ((target - x).Hi < 0 ? -0.25 : 0.25);
        for (double steps = 0; steps < MostSteps;)
        {
            if (knots is not null && (knots.Count == 0 || !(knots[knots.Count - n - 1] - x).IsZero))
            {
                knots.Add(x);
                for (int i = 0; i < n; i++)
                {
                    knots.Add(y[i].AddError(2 * (y[i] - y[n + i])));
                }
            }

            if (n == 1 && Resting(v, x, target, y[0], y[1]) is { } rest)
            {
                return rest;
            }

            bool arrives = (target.Middle - x).Over(h) <= 1;
            Wide to = arrives ? target.Middle : (x + new Wide(h.Hi, 0, 0, h.Exponent)).Middle;

            // Steps that shrink with x, towards a singularity at zero, have a thousand binades to cross.
            steps += to.Over(x) < 0.95 ? 0.25 : 1;
            int columns = Extrapolate(v, x, (to - x).Middle, y, table);
            if (columns == 0)
            {
                h = (to - x).Middle * 0.3;
                if (h.Over(x) < 1e-18 || h.Exponent < -1200)
                {
                    return (y[0] - y[n]).Over(y[0]) < 1e-3 ? double.NaN : Wide.Unknown;
                }

                continue;
            }

            for (int i = 0; i < n; i++)
            {
                y[i] = table[i];
                y[n + i] = (table[n + i] + (Wide.Abs(table[i] - table[(2 * n) + i]) * (i % 2 == 0 ? 1 : -1)) + (y[i] * 1e-28)).Middle;
            }

            if (arrives)
            {
                v[0] = to;
                y.Slice(0, n).CopyTo(state);
                Wide slope =
                    target.Error == 0 ? 0
                    : order + 1 < n ? y[order + 1]
                    : functions[n + 1](v);
                return y[order].AddError(4 * (y[order] - y[n + order])).AddError(slope * target.Radius);
            }

            if (Math.Abs(y[0].Exponent) > 1300 && x.Bound is > 1e-30 and < 1e30)
            {
                break;
            }

            x = to;
            h *=
                columns < 5 ? 8
                : columns < Columns - 2 ? 1.7
                : columns < Columns ? 1.15
                : 0.85;
        }

        return Wide.Unknown;
    }

    /// <summary>The value of a first-order solution that cannot leave a narrow band before the target, because the field points inwards on both edges.</summary>
    private Wide? Resting(Span<Wide> v, Wide x, Wide target, Wide y, Wide shadow)
    {
        Wide width = (y.Exponent < -1200 ? 2 * Wide.Abs(y) : (Wide.Abs(y) * 1e-21) + (4 * Wide.Abs(y - shadow))).Middle;
        Wide half = (target - x) * 0.5;
        for (int side = -1; side <= 1; side += 2)
        {
            v[0] = (x + half).AddError(half);
            v[v.Length - 1] = y + (side * width);
            if (!(functions[2](v) * half * side).IsNegative)
            {
                return null;
            }
        }

        return y.AddError(width);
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
                    Wide highest = functions[n + 1](v);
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
