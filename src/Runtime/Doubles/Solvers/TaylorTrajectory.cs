using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Steps by Taylor series. The remainder of each is bounded by the next coefficient over a box that holds the whole step (Corliss
/// and Rihm), so none passes over a pulse or a kink. Steps shrink towards a kink until one of first order crosses it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TaylorTrajectory : DifferentialSolution
{
    private const int Longest = TaylorTape.LongestSeries;

    /// <summary>A step this much shorter than its argument is lost in the last bits of a double-double.</summary>
    private const double Shortest = 1e-30;

    private readonly WideFunctions values;
    private readonly WideField field;
    private readonly int components;
    private readonly int constants;

    /// <summary>Creates the solution that an expansion picks.</summary>
    /// <param name="origin">The point of the expansion, finite or not.</param>
    /// <param name="functions">As for a <see cref="Trajectory"/>.</param>
    /// <param name="values">Gives the components of the equation as a rational system, the state first, and then its constants.</param>
    /// <param name="field">The right side of that system.</param>
    /// <param name="components">The number of components.</param>
    /// <param name="constants">The number of constants.</param>
    /// <param name="leftwards">The path to smaller arguments; it may be empty.</param>
    /// <param name="rightwards">The path to larger arguments.</param>
    public TaylorTrajectory(
        Wide origin,
        WideFunction[] functions,
        WideFunctions values,
        WideField field,
        int components,
        int constants,
        Wide[] leftwards,
        Wide[] rightwards
    )
        : base(origin, functions, leftwards, rightwards) =>
        (this.values, this.field, this.components, this.constants) = (values, field, components, constants);

    /// <summary>The shortest step next to zero, far under every double.</summary>
    private static Wide Finest => new(1, 0, 0, -1150);

    private protected override bool IsAnalytic(Span<Wide> v) => Extend(Begin(v), 4);

    private protected override double Advance(Span<Wide> v, Wide x, ref Wide h, Span<Wide> y)
    {
        int n = Size;
        Span<Wide> series = stackalloc Wide[n * Longest];
        Span<Wide> errors = stackalloc Wide[n];
        int count = Expand(v, x, y.Slice(0, n), Longest, h, series);
        Wide wanted = h;
        while (count > 0 && Excess(series, count, h) is > 1 and var excess)
        {
            h = Shortened(h, excess, count);
        }

        for (; h.Over(x) > Shortest && h.Over(Finest) > 1; h = Shortened(h, double.PositiveInfinity, 1))
        {
            for (double excess = 0; count > 0 && excess < double.MaxValue && h.Over(x) > Shortest; h = Shortened(h, excess, count))
            {
                if ((excess = Remainders(v, x, h, series, count, errors)) <= 1)
                {
                    Move(y.Slice(0, n), series, count, h, errors);
                    _ = Expand(v, x, y.Slice(n), count, 0, series);
                    Move(y.Slice(n), series, count, h, default);
                    Perturb(y, errors);
                    return h.Over(wanted) < 1 ? 1.5 : (count < Longest / 2 ? 64 : 4);
                }
            }

            if (Crosses(v, x, h, y, errors, isForced: false))
            {
                return 4;
            }
        }

        h = (wanted.Hi < 0 ? -1 : 1) * ((4 * Shortest * Wide.Abs(x)) + (1024 * Finest));
        h = h.Over(wanted) > 1 ? wanted : new Wide(h.Hi, 0, 0, h.Exponent);
        h = Crosses(v, x, h, y, errors, isForced: true) ? h : 0;
        return 16;
    }

    /// <summary>The step at which a remainder of this order would just pass, but at least an eighth.</summary>
    private static Wide Shortened(Wide h, double excess, int order)
    {
        int eighths = excess < double.MaxValue ? Math.Min(24, 1 + (8 * (Wide.Binade(excess) + 1) / order)) : 8;
        return new(h.Hi * (1 - (eighths % 8 / 16.0)), 0, 0, h.Exponent - (eighths / 8));
    }

    /// <summary>Gives the shadow a step's errors, with signs that put it in no special direction.</summary>
    private static void Perturb(Span<Wide> y, ReadOnlySpan<Wide> errors)
    {
        for (int i = 0; i < errors.Length; i++)
        {
            y[errors.Length + i] = (y[errors.Length + i] + (errors[i].Radius * (i % 2 == 0 ? 1 : -1))).Middle;
        }
    }

    /// <summary>Sums the series of each component, and adds the roundings to the errors if those are wanted.</summary>
    private static void Move(Span<Wide> state, ReadOnlySpan<Wide> series, int count, Wide h, Span<Wide> errors)
    {
        for (int i = 0; i < state.Length; i++)
        {
            Wide sum = 0;
            for (int k = count - 1; k >= 0; k--)
            {
                sum = (sum * h) + series[(i * Longest) + k];
            }

            state[i] = sum.Middle;
            if (!errors.IsEmpty)
            {
                errors[i] = errors[i].AddError(sum.Radius);
            }
        }
    }

    /// <summary>The largest term of a series at a step, by which its errors are measured.</summary>
    private static Wide Scale(ReadOnlySpan<Wide> series, int count, Wide h)
    {
        Wide largest = 0,
            power = 1;
        for (int k = 0; k < count; k++, power *= h)
        {
            largest = (series[k] * power).Over(largest) > 1 ? Wide.Abs(series[k] * power).Middle : largest;
        }

        return largest;
    }

    private static double Ratio(Wide error, Wide scale) => new Wide(0, 0, 0).AddError(error).Radius.Over(scale * Tolerance);

    private TaylorTape Begin(ReadOnlySpan<Wide> v)
    {
        // The values may come from other solvers, which use the tape themselves.
        Span<Wide> start = stackalloc Wide[components + constants];
        values(v, start);
        TaylorTape tape = TaylorTape.Current;
        tape.Start(v[0], start, components);
        return tape;
    }

    /// <summary>Takes the series through an order; false if one of the state's is unknown.</summary>
    private bool Extend(TaylorTape tape, int order)
    {
        while (tape.Order < order)
        {
            tape.Extend(field);
            for (int i = 0; i < Size; i++)
            {
                if (!tape.Component(i)[tape.Order].IsFinite)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The series at a point, to the most terms or as many as a step needs. It returns their number, which is zero at a kink.</summary>
    private int Expand(Span<Wide> v, Wide x, ReadOnlySpan<Wide> state, int most, Wide h, Span<Wide> series)
    {
        v[0] = x;
        state.CopyTo(v.Slice(v.Length - Size));
        TaylorTape tape = Begin(v);
        for (int k = 0; k < most; k++)
        {
            if (!Extend(tape, k))
            {
                return 0;
            }

            for (int i = 0; i < Size; i++)
            {
                series[(i * Longest) + k] = tape.Component(i)[k];
            }

            // The coefficients over a box are larger, so the series goes on until it has ten digits to spare.
            if (!h.IsZero && k % 4 == 3 && k > 4 && Excess(series, k + 1, h) < 1e-10)
            {
                return k + 1;
            }
        }

        return most;
    }

    /// <summary>By how much the last two terms pass the tolerance: a guess at the remainder, which only picks the step to try.</summary>
    private double Excess(ReadOnlySpan<Wide> series, int count, Wide h)
    {
        double excess = 0;
        Wide power = Wide.Pow(h, count - 2);
        for (int i = 0; i < Size; i++)
        {
            ReadOnlySpan<Wide> own = series.Slice(i * Longest);
            Wide last = (Wide.Abs(own[count - 2].Middle) + Wide.Abs(own[count - 1].Middle * h)) * power;
            Wide scale = Scale(own, count - 2, h);
            excess = Math.Max(excess, scale.IsZero ? 0 : Ratio(last, scale));
        }

        return excess;
    }

    /// <summary>Bounds the remainders over a step, and returns by how much they pass the tolerance; infinite if there is no bound.</summary>
    private double Remainders(Span<Wide> v, Wide x, Wide h, ReadOnlySpan<Wide> series, int count, Span<Wide> errors)
    {
        // The box holds the polynomials over the step with the tolerance to spare. Remainders within that keep the solution in it.
        Span<Wide> scales = stackalloc Wide[Size];
        Wide range = Wide.Hull(0, h);
        v[0] = x + range;
        for (int i = 0; i < Size; i++)
        {
            Wide box = 0;
            for (int k = count - 1; k >= 0; k--)
            {
                box = (box * range) + series[(i * Longest) + k];
            }

            // A solution that is zero so far is measured against what no double can show.
            scales[i] = Scale(series.Slice(i * Longest), count, h) is { IsZero: false } scale ? scale : new Wide(1, 0, 0, -1100);
            v[v.Length - Size + i] = box.AddError(scales[i] * (2 * Tolerance));
        }

        TaylorTape tape = Begin(v);
        if (!Extend(tape, count))
        {
            return double.PositiveInfinity;
        }

        double excess = 0;
        Wide power = Wide.Pow(h, count);
        for (int i = 0; i < Size; i++)
        {
            errors[i] = new Wide(0, 0, 0).AddError(tape.Component(i)[count] * power);
            excess = Math.Max(excess, Math.Min(1e300, Ratio(errors[i], scales[i])));
        }

        return excess;
    }

    /// <summary>A step of first order, which needs only a bound on the right side. Unless it is forced, its error must be negligible.</summary>
    private bool Crosses(Span<Wide> v, Wide x, Wide h, Span<Wide> y, Span<Wide> errors, bool isForced)
    {
        int n = Size;
        Span<Wide> box = v.Slice(v.Length - n);
        Span<Wide> moves = stackalloc Wide[n];
        v[0] = x + Wide.Hull(0, h);
        y.Slice(0, n).CopyTo(box);

        // The first round sizes a box. The second must stay inside it, which proves that the solution does (Picard).
        for (int round = 0; round < 2; round++)
        {
            Wide highest = Highest(v);
            for (int i = 0; i < n; i++)
            {
                moves[i] = h * (i + 1 < n ? box[i + 1] : highest);
            }

            for (int i = 0; i < n; i++)
            {
                errors[i] = new Wide(0, 0, 0).AddError(moves[i]);
                bool isInside = round == 0 || (box[i].Radius - errors[i].Radius).Hi >= 0;
                bool isSmall = isForced ? !(moves[i].Radius.Over(y[i]) is > 1e-20 and < 1e6) : moves[i].Radius.Over(y[i]) <= Tolerance / 1000;
                if (!moves[i].IsFinite || !isInside || (round > 0 && !isSmall))
                {
                    return false;
                }

                box[i] = y[i].AddError(4 * errors[i]).AddError(h * 4 * (i + 2 == n ? h * highest : 0));
            }
        }

        for (int i = 0; i < n; i++)
        {
            (y[i], y[n + i], errors[i]) = ((y[i] + moves[i]).Middle, (y[n + i] + moves[i]).Middle, moves[i]);
        }

        Perturb(y, errors);
        return true;
    }
}
