using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A solution that is followed along the real axis. A path holds knots found at build time, each an argument and the state
/// there. Its last knot stands where the solution could not be followed, with NaN if it ends there and else an unknown value.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Continuation : Solver
{
    private readonly Wide origin;
    private readonly WideFunction seed;
    private readonly Wide[][] paths;

    private protected Continuation(Wide origin, int size, WideFunction seed, Wide[] leftwards, Wide[] rightwards)
    {
        this.origin = origin;
        this.seed = seed;
        Size = size;
        paths = [leftwards, rightwards];
    }

    /// <summary>The solution towards the infinities, by its expansions there; an unknown value where they have no proved error.</summary>
    public WideFunction? Far { get; set; }

    /// <summary>Whether the expansion has a value only where its error is proved, so that a path may start wherever that is small.</summary>
    public bool HasProvedStart { get; set; }

    /// <summary>Whether a path starts only from values that are proved to join those at the point, which must be an ordinary one.</summary>
    public bool HasOrdinaryStart { get; set; }

    /// <summary>The number of values in the state.</summary>
    internal int Size { get; }

    /// <summary>The point of the expansion.</summary>
    private protected Wide Origin => origin;

    /// <summary>The relative error of the expansion at which a path may start.</summary>
    private protected abstract double StartTolerance { get; }

    /// <summary>By what factor a path starts nearer to the point than the scales of the problem.</summary>
    private protected virtual double Margin => 1;

    /// <inheritdoc/>
    public sealed override Wide Evaluate(int order, ReadOnlySpan<Wide> arguments) => Evaluate(order, arguments, null);

    /// <summary>Evaluates, and lists the knots on the way.</summary>
    internal Wide Evaluate(int order, ReadOnlySpan<Wide> arguments, List<Wide>? knots)
    {
        // Steps keep about 20 digits.
        if (Far?.Invoke(arguments) is { IsNotReal: false } far && far.IsWithin(1e-19))
        {
            return far;
        }

        Wide x = arguments[0];
        if (!x.IsFinite)
        {
            return x.IsNotReal ? x : Wide.Unknown;
        }

        Span<Wide> v = stackalloc Wide[arguments.Length + Size];
        Span<Wide> state = v.Slice(arguments.Length);
        arguments.CopyTo(v);
        int direction = (origin.IsFinite ? x - origin : -origin).Hi < 0 ? -1 : 1;
        Wide[] path = paths[(direction + 1) / 2];
        int knot = -(Size + 1);
        double place = x.ToDouble() * direction;
        while (knot + Size + 1 < path.Length && path[knot + Size + 1].ToDouble() * direction <= place)
        {
            knot += Size + 1;
        }

        if (knots is null && Shortcut(v) is { IsFinite: true } direct)
        {
            return direct;
        }

        v[0] = x;
        if (knot >= 0)
        {
            v[0] = path[knot];
            path.AsSpan(knot + 1, Size).CopyTo(state);
        }
        else if (!Start(v, x, direction))
        {
            return state[0].IsNotReal ? state[0] : Wide.Unknown;
        }

        return state[0].IsFinite ? Follow(v, x, order, knots) : state[0];
    }

    /// <summary>Whether the point of the expansion is an ordinary one, for some values of the parameters.</summary>
    internal bool IsOrdinaryFor(ReadOnlySpan<Wide> parameters)
    {
        Span<Wide> v = stackalloc Wide[1 + parameters.Length + Size];
        v[0] = origin;
        parameters.CopyTo(v.Slice(1));
        return origin.IsFinite && IsOrdinary(v, v.Slice(1 + parameters.Length));
    }

    /// <summary>The value at v[0], if it can be had without a path.</summary>
    private protected virtual Wide Shortcut(Span<Wide> v) => Wide.Unknown;

    /// <summary>Whether the finite point, which v[0] holds, is an ordinary one. It fills the state if so.</summary>
    private protected abstract bool IsOrdinary(Span<Wide> v, Span<Wide> state);

    /// <summary>Whether a path can start at the finite point itself. It fills the state if so.</summary>
    private protected virtual bool StartsAtOrigin(Span<Wide> v, Span<Wide> state) => false;

    /// <summary>Fills the state from the expansion, and tells whether it is accurate enough to start from.</summary>
    private protected virtual bool Seed(Span<Wide> v, Span<Wide> state)
    {
        state[0] = seed(v);
        return state[0].IsFinite && state[0].Error <= StartTolerance * Math.Abs(state[0].Hi);
    }

    /// <summary>Carries the state, which ends <paramref name="v"/>, from v[0] to a target.</summary>
    private protected abstract Wide Follow(Span<Wide> v, Wide target, int order, List<Wide>? knots);

    /// <summary>Puts into v an argument between x and the point at which the expansion is accurate, and the state there.</summary>
    private bool Start(Span<Wide> v, Wide x, int direction)
    {
        Span<Wide> arguments = v.Slice(0, v.Length - Size),
            state = v.Slice(arguments.Length);
        double clear = HasProvedStart ? (origin.IsFinite ? double.PositiveInfinity : 0)
            : ClearDistance(origin, origin.IsFinite ? direction : -direction, arguments);
        v[0] = origin;
        if (origin.IsFinite && StartsAtOrigin(v, state))
        {
            return true;
        }

        // Parameters set scales of their own, and an expansion without a proof holds only past those.
        double margin = HasProvedStart ? 1 : Margin;
        for (int i = 1; i < arguments.Length && !HasProvedStart; i++)
        {
            margin = arguments[i].IsZero ? margin : Math.Max(margin, Margin * Math.Max(arguments[i].Bound, 1 / arguments[i].Bound));
        }

        double limit = origin.IsFinite ? Math.Min(clear, 4 / margin) : Math.Max(clear, Math.Min(margin, 1e300));
        Wide distance = origin.IsFinite ? x - origin : x;
        bool isInside = origin.IsFinite ? distance.Bound < limit : -direction * x.ToDouble() > limit;
        distance = isInside ? distance : (origin.IsFinite ? direction : -direction) * limit;
        Wide At(Wide offset) => (origin.IsFinite ? origin + offset : offset).Middle;
        v[0] = isInside ? x : At(distance);
        double factor = 1.3,
            last = 1;
        for (; !Seed(v, state); (last, factor) = (factor, factor * (factor < 2 ? 1.04 : factor)))
        {
            if (factor > 1e100)
            {
                return false;
            }

            distance = origin.IsFinite ? distance / factor : distance * factor;
            v[0] = At(distance);
        }

        // The last move may have gone much too far, and a path takes steps all the way back.
        while (HasProvedStart && last > 1.5)
        {
            last = Math.Sqrt(last);
            Wide back = origin.IsFinite ? distance * last : distance / last;
            v[0] = At(back);
            if (Seed(v, state))
            {
                distance = back;
            }
            else
            {
                v[0] = At(distance);
                _ = Seed(v, state);
            }
        }

        return true;
    }
}
