using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>A branch of the solutions of F(x, y) = 0, followed by prediction and Newton's method.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ImplicitFunction : Continuation
{
    private const int MostSteps = 1500;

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

    private protected override double StartTolerance => 1e-3;

    private protected override Wide Follow(Span<Wide> v, Wide target, int order, List<Wide>? knots)
    {
        Wide start = v[v.Length - 1],
            x = v[0];
        v[0] = target;
        v[v.Length - 1] = new(0, 0, double.MaxValue);
        if (
            byUnknown(v) is { IsFinite: true, Hi: not 0 } derivative
            && Math.Abs(derivative.Hi) >= derivative.Error
            && Bisect(v, Math.Sign(derivative.Hi)) is { IsFinite: true } only
        )
        {
            return only;
        }

        v[0] = x;
        Wide y = Newton(v, start, 12);
        y = y.IsFinite && !(start.Radius.Over(y.Radius) < 1 && start.Overlaps(y)) ? y : start;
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
            Wide found = Step(v, x, y.Middle, to);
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
            Wide end = y.Bound < 1e-5 && residual(v).IsZero ? 0 : Newton(v, y, 80);
            if (end.IsFinite)
            {
                return end;
            }
        }

        return stride == 0 && y.Error <= 1e-12 * Math.Abs(y.Hi) ? double.NaN : Wide.Unknown;
    }

    /// <summary>The root of a residual that never falls or never rises, where no path is needed.</summary>
    private Wide Bisect(Span<Wide> v, int direction)
    {
        long upper = Ranks.Of(double.PositiveInfinity),
            lower = -upper;
        for (long middle = 0; middle != lower; middle = lower + ((upper - lower) / 2))
        {
            v[v.Length - 1] = Ranks.At(middle);
            Wide value = residual(v);
            if (!value.HasSign)
            {
                return Newton(v, Ranks.At(middle), 1);
            }

            (lower, upper) = value.Hi * direction > 0 ? (lower, middle) : (middle, upper);
        }

        // Far out, the residual may oscillate between two doubles.
        Wide root = Newton(v, Ranks.At(lower), 8),
            half = ((Wide)Ranks.At(upper) - Ranks.At(lower)) * 0.5;
        return root.IsFinite ? root : (half + Ranks.At(lower)).AddError(half);
    }

    /// <summary>The solution at another argument, or an unknown value if it might belong to another branch.</summary>
    private Wide Step(Span<Wide> v, Wide x, Wide y, Wide to)
    {
        v[0] = x;
        v[v.Length - 1] = y;
        Wide derivative = byUnknown(v);
        Wide slope = -byVariable(v) / derivative;
        Wide log = Wide.Log(Wide.Abs(to / x));
        v[0] = to;

        // The solution may go like a line, a logarithm, a power or an exponential.
        Wide best = Wide.Unknown,
            least = Wide.Unknown;
        int shape = 0;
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
                (best, least, shape) = (guess.Middle, correction, kind);
            }
        }

        Wide found = best.IsFinite ? Newton(v, best, 8) : best;
        Wide move = Wide.Abs(found - y) + (Wide.Abs(y) * 1e-6);
        move = move.Over(found) > 1 ? Wide.Abs(found) + (shape < 2 ? move * 1e-3 : 0) : move;

        // On the same branch the slope too is what the shape predicts, and F's derivative keeps its sign unless two branches cross.
        Wide arrival = byUnknown(v);
        Wide expected = (shape is 1 or 2 ? slope * x / to : slope) * (shape < 2 ? 1 : found / y);
        double bend = (((byVariable(v) / arrival) + expected) * (shape is 1 or 2 ? to * log : to - x)).Over(move);
        double miss = (found - best).Over(move);
        bool follows = derivative.Hi * arrival.Hi > 0 ? miss < 0.2 && bend < 0.7 : miss < 1e-4 && bend < 1e-3;
        return follows && found.Radius.Over(move) < 0.01 ? found : Wide.Unknown;
    }

    /// <summary>Iterates until the residual is lost in its own error, which then bounds that of the root.</summary>
    private Wide Newton(Span<Wide> v, Wide y, int steps)
    {
        for (Wide step = 0; steps-- > 0 && y.IsFinite; y = y.Middle - step.Middle)
        {
            v[v.Length - 1] = y = y.Middle;
            Wide value = residual(v);
            step = value.IsZero ? 0 : value / byUnknown(v);
            if (!value.HasSign || step.Over(y) < 1e-29)
            {
                return y.AddError(2 * step);
            }

            if (!step.IsFinite)
            {
                break;
            }
        }

        return Wide.Unknown;
    }
}
