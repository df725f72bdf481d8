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

    /// <summary>The number of values in the state.</summary>
    internal int Size { get; }

    /// <summary>The relative error of the expansion at which a path may start.</summary>
    private protected abstract double StartTolerance { get; }

    /// <inheritdoc/>
    public sealed override Wide Evaluate(int order, ReadOnlySpan<Wide> arguments) => Evaluate(order, arguments, null);

    /// <summary>Evaluates, and lists the knots on the way.</summary>
    internal Wide Evaluate(int order, ReadOnlySpan<Wide> arguments, List<Wide>? knots)
    {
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

        if (knot >= 0)
        {
            v[0] = path[knot];
            path.AsSpan(knot + 1, Size).CopyTo(state);
        }
        else
        {
            Wide distance = origin.IsFinite ? x - origin : -direction * Math.Max(1, Math.Min(-place, 1e300));
            distance = origin.IsFinite && distance.Bound > 4 ? 4 * direction : distance;
            v[0] =
                origin.IsFinite ? (distance.Bound < 4 ? x : origin + distance)
                : place < -1 ? x
                : distance;
            for (double factor = 1.3; !Seed(v, state); factor *= factor < 2 ? 1.04 : factor)
            {
                if (factor > 1e100)
                {
                    return state[0].IsNotReal ? state[0] : Wide.Unknown;
                }

                distance = origin.IsFinite ? distance / factor : distance * factor;
                v[0] = (origin.IsFinite ? origin + distance : distance).Middle;
            }
        }

        return state[0].IsFinite ? Follow(v, x, order, knots) : state[0];
    }

    /// <summary>Fills the state from the expansion, and tells whether it is accurate enough to start from.</summary>
    private protected virtual bool Seed(Span<Wide> v, Span<Wide> state)
    {
        state[0] = seed(v);
        return state[0].IsFinite && state[0].Error <= StartTolerance * Math.Abs(state[0].Hi);
    }

    /// <summary>Carries the state, which ends <paramref name="v"/>, from v[0] to a target.</summary>
    private protected abstract Wide Follow(Span<Wide> v, Wide target, int order, List<Wide>? knots);
}
