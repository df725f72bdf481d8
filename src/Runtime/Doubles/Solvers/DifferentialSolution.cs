using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The solution of a differential equation, carried along the real axis in steps. A shadow solution receives each step's error,
/// so its distance shows how the equation magnifies them.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class DifferentialSolution : Continuation
{
    /// <summary>The relative error allowed to one step. A thousand of them leave 13 bits to spare for the equation to magnify.</summary>
    private protected const double Tolerance = 1e-23;

    /// <summary>Past this part of the largest value so far, the distance of the shadow no longer follows the linearised equation.</summary>
    private const double Parted = 1e-2;

    /// <summary>Steps shorter than this part of the argument cross a kink. A solution that leaves zero there is at first all error.</summary>
    private const double CrossingStep = 1e-12;

    private const int MostSteps = 1500;

    private readonly WideFunction[] functions;

    private protected DifferentialSolution(Wide origin, WideFunction[] functions, Wide[] leftwards, Wide[] rightwards)
        : base(origin, functions.Length - 2, functions[0], leftwards, rightwards) => this.functions = functions;

    /// <summary>The highest derivative, from the equation.</summary>
    private protected WideFunction Highest => functions[Size + 1];

    private protected override double StartTolerance => 1e-22;

    private protected override bool Seed(Span<Wide> v, Span<Wide> state)
    {
        bool isAccurate = !HasOrdinaryStart && base.Seed(v, state);
        for (int k = 1; k < Size && isAccurate; k++)
        {
            state[k] = functions[k](v);
            isAccurate = state[k].IsWithin(StartTolerance);
        }

        // The equation shows a term that the expansion lacks because it lies beyond all orders.
        return isAccurate && (HasProvedStart || !(functions[Size](v) - functions[Size + 1](v)).HasSign);
    }

    private protected sealed override bool StartsAtOrigin(Span<Wide> v, Span<Wide> state) => IsOrdinary(v, state);

    /// <summary>At an ordinary point the expansions have no truncation error.</summary>
    private protected sealed override bool IsOrdinary(Span<Wide> v, Span<Wide> state)
    {
        for (int k = 0; k < Size; k++)
        {
            state[k] = functions[k](v);
            if (!state[k].IsFinite || !(state[k].IsWithin(StartTolerance) || state[k].Bound < 1e-30))
            {
                return false;
            }
        }

        return IsAnalytic(v);
    }

    /// <summary>Whether the right side is known to be analytic at the argument and the state in v.</summary>
    private protected virtual bool IsAnalytic(Span<Wide> v) => false;

    /// <summary>Tries a step, and moves the solution and its shadow if it succeeds.</summary>
    /// <param name="v">The arguments of the functions, with room for a state.</param>
    /// <param name="x">Where the step starts.</param>
    /// <param name="h">The longest step that is wanted; it becomes the one taken, or zero on failure.</param>
    /// <param name="y">The state of the solution, then that of its shadow.</param>
    /// <returns>The factor by which to lengthen the next step.</returns>
    private protected abstract double Advance(Span<Wide> v, Wide x, ref Wide h, Span<Wide> y);

    private protected sealed override Wide Follow(Span<Wide> v, Wide target, int order, List<Wide>? knots)
    {
        int n = Size;
        Span<Wide> state = v.Slice(v.Length - n);
        if ((v[0].Middle - target.Middle).IsZero && v[0].Error >= target.Error)
        {
            return state[order];
        }

        Span<Wide> y = stackalloc Wide[2 * n];
        for (int i = 0; i < n; i++)
        {
            // Unequal shares of the errors, so that the shadow lies in no special direction.
            y[i] = state[i].Middle;
            y[n + i] = (y[i] + (state[i].Radius * (i % 2 == 0 ? 0.5 : -0.4))).Middle;
        }

        Wide x = v[0].Middle;
        Wide h = (Wide.Abs(x) + 1) * ((target - x).Hi < 0 ? -0.25 : 0.25);
        Wide largest = 0;
        bool isLost = false;
        for (double steps = 0; steps < MostSteps * (knots is null ? 1 : 2);)
        {
            // Once the two have parted, another branch of a non-linear equation may draw them together again, so no later value has a digit.
            largest = y[0].Over(largest) > 1 ? Wide.Abs(y[0]) : largest;
            isLost |= !largest.IsZero && h.Over(x) > CrossingStep && (y[0] - y[n]).Over(largest) > Parted;
            if (knots is not null && (knots.Count == 0 || knots[knots.Count - n - 1].ToDouble() != x.ToDouble()))
            {
                knots.Add(x);
                for (int i = 0; i < n; i++)
                {
                    knots.Add(y[i].AddError(2 * (y[i] - y[n + i])).AddError(isLost ? y[i] : 0));
                }
            }

            if (n == 1 && !isLost && Resting(v, x, target, y[0], y[1]) is { } rest)
            {
                return rest;
            }

            Wide way = (target.Middle - x).Middle;
            Wide taken = way.Over(h) <= 1 ? way : new Wide(h.Hi, 0, 0, h.Exponent);
            double before = Math.Abs(y[0].Exponent);
            double growth = way.IsZero ? 1 : Advance(v, x, ref taken, y);
            if ((way - taken).IsZero)
            {
                v[0] = target.Middle;
                y.Slice(0, n).CopyTo(state);
                Wide slope = order + 1 < n ? y[order + 1] : Highest(v);
                Wide error = isLost ? Wide.Abs(y[order]) + Wide.Abs(y[n + order]) : y[order] - y[n + order];
                return y[order].AddError(4 * error).AddError(target.Error == 0 ? 0 : slope * target.Radius);
            }

            if (taken.IsZero)
            {
                // No step is short enough. The solution ends here, unless its own errors have brought it to this.
                return !isLost && (y[0] - y[n]).Over(y[0]) < 1e-3 ? double.NaN : Wide.Unknown;
            }

            // Past 2^1300 and under its inverse no double is left to gain, unless the solution is on its way back.
            if (Math.Abs(y[0].Exponent) > Math.Max(1300, before) && x.Bound is > 1e-30 and < 1e30)
            {
                break;
            }

            // Steps that shrink with x, towards a singularity at zero, have a thousand binades to cross.
            steps += (x + taken).Over(x) < 0.98 ? 0.125 : 1;
            (x, h) = ((x + taken).Middle, taken * growth);
        }

        return Wide.Unknown;
    }

    /// <summary>
    /// The value of a first-order solution that cannot leave a narrow band before the target, because the field points inwards on both edges.
    /// </summary>
    private Wide? Resting(Span<Wide> v, Wide x, Wide target, Wide y, Wide shadow)
    {
        Wide width = (y.Exponent < -1200 ? 2 * Wide.Abs(y) : (Wide.Abs(y) * 1e-21) + (4 * Wide.Abs(y - shadow))).Middle;
        Wide half = (target - x) * 0.5;
        for (int side = -1; side <= 1; side += 2)
        {
            v[0] = (x + half).AddError(half);
            v[v.Length - 1] = y + (side * width);
            if (!(Highest(v) * half * side).IsNegative)
            {
                return null;
            }
        }

        return y.AddError(width);
    }
}
