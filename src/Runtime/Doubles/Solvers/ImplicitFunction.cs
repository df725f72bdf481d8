using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A branch of the solutions of F(x, y) = 0, followed by prediction and Newton's method. A step counts only if the derivatives
/// of F on a box around it show that both ends lie on one curve.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ImplicitFunction : Continuation
{
    private const int MostSteps = 3000;

    private readonly WideFunction residual;
    private readonly WideFunction byUnknown;
    private readonly WideFunction byVariable;

    /// <summary>Creates the branch that an expansion picks.</summary>
    /// <param name="origin">The point of the expansion, finite or not.</param>
    /// <param name="functions">The expansion with its truncation error, F, and the derivatives of F by y and by x.</param>
    /// <param name="leftwards">The path to smaller arguments; it may be empty.</param>
    /// <param name="rightwards">The path to larger arguments.</param>
    public ImplicitFunction(Wide origin, WideFunction[] functions, Wide[] leftwards, Wide[] rightwards)
        : base(origin, 1, functions[0], leftwards, rightwards) => (residual, byUnknown, byVariable) = (functions[1], functions[2], functions[3]);

    /// <summary>A number above which the equation has no other root. The expansion then is only a first guess for Newton's method.</summary>
    public double? SingleRootAbove { get; set; }

    private protected override double StartTolerance => 1e-3;

    /// <summary>Two branches that nearly cross look like one to the expansion, until it is read far from there.</summary>
    private protected override double Margin => 1 << 20;

    /// <summary>A residual that never falls or never rises has only one root.</summary>
    private protected override Wide Shortcut(Span<Wide> v)
    {
        v[v.Length - 1] = new(0, 0, double.MaxValue);
        if (byUnknown(v) is { IsFinite: true, Hi: not 0 } slope && Math.Abs(slope.Hi) >= slope.Error)
        {
            return Bisect(v, slope, double.NegativeInfinity, isBounded: true);
        }

        // Without parameters, the knots are quicker.
        v[v.Length - 1] = 1;
        return SingleRootAbove is { } least && v.Length > 2 && byUnknown(v) is { HasSign: true } own
            && Bisect(v, own, least, isBounded: false) is var root && root.IsWithin(1e-19) && IsSingle(root)
            ? root
            : Wide.Unknown;
    }

    private protected override bool IsOrdinary(Span<Wide> v, Span<Wide> state) =>
        base.Seed(v, state) && byUnknown(v) is { IsFinite: true, HasSign: true } && byVariable(v).IsFinite;

    /// <summary>A guess counts only through its root, if that is the only one or lies on one curve with the root at the point.</summary>
    private protected override bool Seed(Span<Wide> v, Span<Wide> state)
    {
        bool isAccurate = base.Seed(v, state);
        if (HasProvedStart && !isAccurate && state[0] is { IsFinite: true } tube)
        {
            // Terms that fall like logarithms give few digits, but their proved error holds no other root.
            state[0] = Newton(v, tube, 12);
            return state[0].IsFinite && (tube.Radius - Wide.Abs(state[0] - tube.Middle)).IsPositive;
        }

        if (!isAccurate || HasProvedStart || (SingleRootAbove is null && !HasOrdinaryStart))
        {
            return isAccurate;
        }

        Wide x = v[0],
            root = Newton(v, state[0], 12);
        v[0] = Origin;
        bool isProved = root.IsFinite && (IsSingle(root) || (IsOrdinary(v, state) && AreJoined(v, Wide.Hull(Origin, x), state[0], root)));
        (v[0], state[0]) = (x, root);
        return isProved;
    }

    private protected override Wide Follow(Span<Wide> v, Wide target, int order, List<Wide>? knots)
    {
        Wide start = v[v.Length - 1],
            x = v[0];
        Wide y = Newton(v, start, 12);
        y = y.IsFinite && (start.Overlaps(y) ? !(start.Radius.Over(y.Radius) < 1) : !HasProvedStart) ? y : start;
        if ((v[0].Middle - target.Middle).IsZero && v[0].Error >= target.Error)
        {
            return y;
        }

        // Steps are counted in doubles, so that a few dozen cross all the exponents.
        long rank = Ranks.Of(v[0].ToDouble());
        long last = Ranks.Of(Math.Max(-double.MaxValue, Math.Min(double.MaxValue, target.ToDouble())));
        long stride = 1L << 54;
        for (int steps = 0; steps < MostSteps && stride > 0 && Math.Abs(y.Exponent) < 1e5; steps++)
        {
            if (knots is not null && (knots.Count == 0 || !(knots[knots.Count - 2] - x).IsZero))
            {
                knots.Add(x);
                knots.Add(y);
            }

            bool arrives = Math.Abs((double)last - rank) < 2e18 && Math.Abs(last - rank) <= stride;
            long next =
                arrives ? last
                : last > rank ? rank + stride
                : rank - stride;
            Wide to = arrives ? target : Ranks.At(next);
            Wide found = Step(v, x, y, to);
            if (!found.IsFinite)
            {
                stride = Math.Abs(next - rank) / 3;
                stride = stride == 0 && Math.Abs(next - rank) > 1 ? 1 : stride;
            }
            else if (arrives)
            {
                return found;
            }
            else
            {
                (rank, x, y, stride) = (next, to, found, Math.Min(2 * stride, 1L << 60));
            }
        }

        if (Math.Abs((double)last - rank) < 2e18 && Math.Abs(last - rank) <= 2)
        {
            // The end of a branch is a multiple root, where Newton's method converges slowly.
            v[0] = target;
            v[v.Length - 1] = 0;
            Wide end = y.Bound < 1e-5 && residual(v).IsZero ? 0 : Newton(v, y, 80, isSimple: false);
            if (end.IsFinite)
            {
                return end;
            }
        }

        return stride == 0 && Ends(v, x, y, last > rank ? 1 : -1) ? double.NaN : Wide.Unknown;
    }

    private bool IsSingle(Wide root) => SingleRootAbove is { } least && (double.IsInfinity(least) || (root - least).IsPositive);

    /// <summary>The root of a residual that never falls or never rises, where no path is needed.</summary>
    /// <param name="v">The arguments, with room for the root.</param>
    /// <param name="slope">The slope of the residual.</param>
    /// <param name="least">The root lies above this.</param>
    /// <param name="isBounded">Whether the slope holds all its values, or only has their sign.</param>
    private Wide Bisect(Span<Wide> v, Wide slope, double least, bool isBounded)
    {
        long upper = Ranks.Of(double.PositiveInfinity),
            lower = Ranks.Of(least);
        for (long middle = (lower + upper) / 2; middle != lower; middle = lower + ((upper - lower) / 2))
        {
            v[v.Length - 1] = Ranks.At(middle);
            Wide value = residual(v);
            if (!value.HasSign)
            {
                // Far out, the error of the residual may span many turns of its slope.
                Wide simple = Newton(v, Ranks.At(middle), 1);
                return simple.IsFinite || !isBounded ? simple : ((Wide)Ranks.At(middle)).AddError(value / slope);
            }

            (lower, upper) = value.Hi * slope.Hi > 0 ? (lower, middle) : (middle, upper);
        }

        // Far out, the residual may oscillate between two doubles.
        Wide root = Newton(v, Ranks.At(lower), 8),
            half = ((Wide)Ranks.At(upper) - Ranks.At(lower)) * 0.5;
        return root.IsFinite || !isBounded ? root : (half + Ranks.At(lower)).AddError(half);
    }

    /// <summary>Whether a branch that cannot be followed from x has no continuation there: it folds, leaves the domain or has a pole.</summary>
    private bool Ends(Span<Wide> v, Wide x, Wide y, int direction)
    {
        v[0] = x;
        v[v.Length - 1] = y;
        Wide change = byVariable(v) * Math.Max(1e-14 * x.Bound, 1e-320) / byUnknown(v);
        v[0] = Ranks.At(Ranks.Of(x.ToDouble()) + (4 * direction));

        // Where two branches cross the slope stays moderate, and the solution may go on.
        return y.Error <= 1e-12 * Math.Abs(y.Hi) && (change.Over(y) > 1e-9 || residual(v).IsNotReal || !residual(v).IsFinite);
    }

    /// <summary>The solution at another argument, or an unknown value if it might belong to another branch.</summary>
    private Wide Step(Span<Wide> v, Wide x, Wide known, Wide to)
    {
        Wide y = known.Middle;
        v[0] = x;
        v[v.Length - 1] = y;
        Wide derivative = byUnknown(v);
        Wide slope = -byVariable(v) / derivative;
        Wide log = Wide.Log(Wide.Abs(to / x));
        v[0] = to;

        // The solution may go like a line, a logarithm, a power or an exponential.
        Wide best = Wide.Unknown,
            least = Wide.Unknown;
        for (int kind = 0; kind < (log.Bound < 0.01 ? 1 : 4); kind++)
        {
            Wide guess = kind switch
            {
                0 => y + (slope * (to - x)),
                1 => y + (slope * x * log),
                2 => y * Wide.Exp((slope * x * log / y).Middle) * (to.Hi * x.Hi < 0 ? -1 : 1),
                _ => y * Wide.Exp((slope * (to - x) / y).Middle),
            };
            v[v.Length - 1] = guess.Middle;
            Wide correction = residual(v) / byUnknown(v);
            if (guess.IsFinite && correction.IsFinite && (!least.IsFinite || (correction / guess).Over(least / best) < 1))
            {
                (best, least) = (guess.Middle, correction);
            }
        }

        Wide found = best.IsFinite ? Newton(v, best, 8) : best;
        return found.IsFinite && AreJoined(v, Wide.Hull(x, to), known, found) ? found : Wide.Unknown;
    }

    /// <summary>Whether two roots at the ends of a range of arguments lie on one curve.</summary>
    private bool AreJoined(Span<Wide> v, Wide range, Wide y, Wide found)
    {
        v[0] = range;
        v[v.Length - 1] = Wide.Hull(y, found);
        Wide steepness = byUnknown(v),
            drift = byVariable(v);
        if (!steepness.IsFinite || !steepness.HasSign || !drift.IsFinite)
        {
            return false;
        }

        // Where F is monotone in both variables, its zeros in the box are one monotone curve.
        if (drift.HasSign)
        {
            return true;
        }

        // Otherwise the curve must be too flat to leave a taller box, which holds one root for each argument.
        Wide reach = new Wide(0, 0, 0).AddError(4 * range.Radius * drift / steepness).AddError(2 * (found - y));
        v[v.Length - 1] = y + reach;
        steepness = byUnknown(v);
        Wide move = 2 * range.Radius * byVariable(v) / steepness;
        return steepness.HasSign && move.IsFinite && (reach.Radius - Wide.Abs(move.Middle) - move.Radius).Hi >= 0;
    }

    /// <summary>Iterates until the residual is lost in its own error, which then bounds that of the root.</summary>
    private Wide Newton(Span<Wide> v, Wide y, int steps, bool isSimple = true)
    {
        for (Wide step = 0; steps-- > 0 && y.IsFinite; y = y.Middle - step.Middle)
        {
            v[v.Length - 1] = y = y.Middle;
            Wide value = residual(v);
            Wide before = step;
            step = value.IsZero ? 0 : value / byUnknown(v);

            // Near a root at zero, the roundings of the residual can keep the steps from shrinking. A tiny root has tiny steps too,
            // but a residual that is no rounding.
            bool isRounding = step.Over(y) < 1e-20 || (step.Bound < 1e-30 && value.Bound < 1e-25),
                stalls = !before.IsZero && step.Over(before) > 0.25 && isRounding;
            if (!value.HasSign || step.Over(y) < 1e-29 || stalls)
            {
                // A root lies within that reach if the slope stays above half of its value there.
                Wide root = y.AddError(2 * step);
                v[v.Length - 1] = root;
                return step.IsZero || (byUnknown(v) is { IsFinite: true } slope && 3 * slope.Error < Math.Abs(slope.Hi)) || !isSimple
                    ? root
                    : Wide.Unknown;
            }

            if (!step.IsFinite)
            {
                break;
            }
        }

        return Wide.Unknown;
    }
}
