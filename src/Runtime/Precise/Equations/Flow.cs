using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Balls;

/// <summary>Certified continuation of the solution of a rational differential system, at one precision.</summary>
/// <param name="field">The right side, as <see cref="Patch"/> takes it.</param>
/// <param name="constants">Its constants.</param>
/// <param name="bits">The precision.</param>
/// <param name="work">The budget.</param>
internal sealed class Flow(Func<Jet[], Jet[]> field, Ball[] constants, int bits, Work work)
{
    /// <summary>The steps that one call at run time may take.</summary>
    public const long RunTimeLimit = 300_000_000;

    // A step this many bits shorter than the longest one, and than the way that is left, has met a singularity.
    // Scouting is cheap, and can go closer.
    private const int StallBits = 24;
    private const int ScoutingStallBits = 48;

    private Magnitude longest;

    /// <summary>Receives every patch, for a caller that will ask for many values.</summary>
    public List<Patch>? Trail { get; init; }

    public Patch PatchAt(ComplexBall center, ComplexBall[] values) => new(field, center, values, constants, bits, work);

    /// <summary>The components at the end of a straight path; null if the precision does not suffice.</summary>
    /// <exception cref="TransseriesException">The path meets a singularity, or the work passes its limit.</exception>
    public ComplexBall[]? Move(ComplexBall from, ComplexBall[] values, ComplexBall to)
    {
        if (!from.IsFinite || !to.IsFinite)
        {
            return null;
        }

        // The divisors that are known in advance hold all the singularities of a linear equation, and are cheap to look at first.
        return (to - from).IsExactZero ? values
            : Walk(from, values, to, isScouting: true) is null ? null
            : Walk(from, values, to, isScouting: false);
    }

    private static TransseriesException Singularity(ComplexBall z) =>
        new(Failure.Undefined, $"the path meets a singularity near {z}, or passes too close to it");

    private ComplexBall[]? Walk(ComplexBall from, ComplexBall[] values, ComplexBall to, bool isScouting)
    {
        ComplexBall z = from,
            direction = to - from;
        Magnitude step = direction.Bound,
            widest = isScouting ? default : longest;
        int stall = isScouting ? ScoutingStallBits : StallBits;
        Ball position = Ball.From(0, bits);
        try
        {
            while (true)
            {
                ComplexBall rest = to - z;
                Magnitude distance = rest.Bound;
                Patch patch = new(field, z, values, constants, bits, work);
                if (isScouting)
                {
                    Magnitude least = (widest < distance ? widest : distance).Scale(-stall);
                    for (step = distance < step.Scale(2) ? distance : step.Scale(2); step > least && !patch.IsRegularWithin(step);)
                    {
                        step = patch.IsRegularWithin(default) ? step.Scale(-1) : default;
                    }
                }
                else if (patch.IsFinite && Array.TrueForAll(values, value => !(value.Error > patch.Scale.Scale(-4))))
                {
                    Magnitude target = (distance < step.Scale(2) ? distance : step.Scale(2)).Scale(5);
                    List<AnalyticDisc> discs = patch.Discs(target, target, patch.IsDense ? 40 : 40 + bits, bits / 2);
                    patch.AnalyticDisc = discs.Count > 0 ? discs[^1] : null;
                    step = patch.AnalyticDisc is null ? default : patch.Step;
                }
                else
                {
                    return null;
                }

                if (!step.IsZero && !(step < distance))
                {
                    Remember(patch, isScouting);
                    return isScouting ? values : patch.Evaluate(rest);
                }

                // Steps also shrink, and for ever, towards a singularity at the very end.
                widest = widest < step ? step : widest;
                bool isAtEnd =
                    step < widest.Scale(-stall)
                    && (isScouting ? !PatchAt(to, values).IsRegularWithin(default) : patch.IsDense && step < widest.Scale(-4 * stall));
                bool isBlurred =
                    !(z.Error + to.Error < step.Scale(-8)) || (!isScouting && Array.Exists(values, value => value.Error > patch.Scale.Scale(-16)));
                if (step.IsZero || isAtEnd || !(step > (widest < distance ? widest : distance).Scale(-stall)))
                {
                    return (step.IsZero ? bits < Branch.GiveUpBits : isBlurred)
                        ? null
                        : throw Singularity(isAtEnd ? to : z.Widen(step.Scale(8).ToBall()));
                }

                // The position is a short binary fraction of the way, so that the points lie on the path.
                Ball next = position + (step.ToBall() * 63 / 64 / direction.Bound.ToBall()).WithPrecision(8).Center;
                if (!next.IsExact || !(z.Error + to.Error < step.Scale(-8)))
                {
                    return null;
                }

                Remember(patch, isScouting);
                longest = isScouting ? longest : widest;
                values = isScouting ? values : patch.Evaluate(direction * (next - position));
                position = next;
                z = from + (direction * position);
            }
        }
        catch (TransseriesException failure) when (failure.Failure == Failure.Limit)
        {
            throw new TransseriesException(Failure.Limit, $"the continuation passes the work limit near {z}");
        }
    }

    private void Remember(Patch patch, bool isScouting)
    {
        if (!isScouting)
        {
            Trail?.Add(patch);
        }
    }
}
