using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>Exact values for w and its derivatives, and a bound on the distance of a solution from them in the norm of <see cref="Modes"/>.</summary>
internal sealed class ModalState
{
    /// <summary>The midpoints of enclosures, whose radii join the error.</summary>
    public ModalState(Modes modes, ComplexBall[] values, Magnitude error)
    {
        Values = Array.ConvertAll(values, value => new ComplexBall(value.Re.Center, value.Im.Center));
        Error = error + modes.Norm(Array.ConvertAll(values, value => value.Error));
        Size = modes.Norm(Array.ConvertAll(values, value => value.Bound));
    }

    public ComplexBall[] Values { get; }

    public Magnitude Error { get; }

    public Magnitude Size { get; }
}

/// <summary>
/// Carries a solution of a <see cref="NormalEquation"/> over distances that are long against its modes. <see cref="Flow"/> would take steps as short
/// as the modes, and widen its intervals at each. Here a step is a Taylor polynomial with exact coefficients, whose residual is bounded afterwards,
/// and Gronwall's inequality in the norm of the modes carries the error.
/// </summary>
internal sealed class ModalFlow(NormalEquation equation, Spectrum spectrum, int mostBits, Work work)
{
    /// <summary>The rounding errors of a step lie so many bits below the error that it starts with.</summary>
    private const int GuardBits = 24;

    /// <summary>In the proof of a step, the solution stays so many bits nearer to the polynomial than to zero.</summary>
    private const int TubeBits = 8;

    /// <summary>A step goes at most this part of the way to t = 0, where the coefficients are singular.</summary>
    private const double Reach = 0.25;

    private Modes Modes => spectrum.All;

    /// <summary>Moves along a straight line, as far as the equation stays nearly diagonal. True if that is the whole way.</summary>
    public bool Move(ref ModalState state, ref Complex time, Complex target)
    {
        for (double part = 1; time != target && part > 0.1;)
        {
            // The polynomial needs some e |λh| terms to damp its own rounding errors, and half as many as it has bits anyway.
            double longest = part * Math.Min(Reach * Spectrum.Size(time), BitsFor(state) / (5 * spectrum.Largest)),
                distance = Spectrum.Size(target - time);
            Complex next = distance <= longest ? target : time + ((target - time) * (longest / distance));
            if (Step(state, time, ComplexBall.From(next, mostBits)) is { } moved)
            {
                (state, time) = (moved, next);
            }
            else
            {
                part /= 2;
            }
        }

        return time == target;
    }

    /// <summary>One step; null if the coupling of the modes outweighs their rates, or the error is no longer small.</summary>
    public ModalState? Step(ModalState state, Complex time, ComplexBall target)
    {
        int bits = BitsFor(state),
            order = equation.Order,
            degree = (equation.Terms.Max(term => term.Shift) + equation.Root - 1) / equation.Root;
        ComplexBall start = ComplexBall.From(time, bits + Modes.Bits),
            h = target - start,
            ratio = (h / start).WithPrecision(bits),
            small = equation.Small(start.WithPrecision(bits));
        if (h.IsExactZero || !(ratio.Bound < Magnitude.PowerOfTwo(-1)))
        {
            return h.IsExactZero ? state : null;
        }

        // The series are in the part of the step that is done. The equation is multiplied by (t/start)^degree, which clears its whole powers.
        BoundedSeries.Written[] series = [.. state.Values.Select(value => new BoundedSeries.Written(value.WithPrecision(bits))), new()];
        BoundedSeries Factor(NormalTerm term) =>
            new BoundedSeries.Binomial(
                small.Pow(term.Shift) * term.Coefficient.WithPrecision(bits),
                ratio,
                (degree * equation.Root) - term.Shift,
                equation.Root
            );
        (BoundedSeries residual, BoundedSeries lead) = equation.On([.. series], Factor, work);
        Magnitude one = Magnitude.PowerOfTwo(0),
            error = state.Error + Modes.Norm([.. series.Take(order).Select(derivative => derivative[0].Error)]),
            length = h.Bound,
            tolerance = (state.Size / length).Scale(-bits);
        if (Solve(series, residual, lead[0], h, tolerance, bits) is not { } defect)
        {
            return null;
        }

        Magnitude slack = state.Size.Scale(-TubeBits),
            nearness = one.MinusRoundedDown(ratio.Bound),
            largest = equation.Small((start.Least.ToBall() * nearness.ToBall()).WithPrecision(Modes.Bits)).Bound;
        Magnitude[] tube = [.. series.Select((derivative, k) => derivative.Tail(0, one) + (k < order ? Modes.Gain(k) * slack : default))];
        Magnitude least = equation.LeastLead(largest, tube),
            coupling = Modes.Coupling(largest, tube);
        if (!(coupling < least * Ball.From(4 * spectrum.Largest, Modes.Bits).Bound))
        {
            return null;
        }

        Magnitude drift = length * coupling / least,
            growth = Modes.Rates.Select(rate => BallMath.Exp((rate * h).Re.WithPrecision(Modes.Bits) + drift.ToBall()).Bound).Aggregate(Larger),
            added = length * defect * (one / nearness).Pow(degree) / least * Larger(one, growth);
        return equation.IsLinear || !((Larger(one, growth) * error) + added > slack)
            ? new ModalState(Modes, [.. series.Take(order).Select(derivative => derivative.At((Ball)1))], (growth * error) + added)
            : null;
    }

    private static Magnitude Larger(Magnitude a, Magnitude b) => a < b ? b : a;

    private int BitsFor(ModalState state) =>
        state.Error.IsZero ? mostBits : (int)Math.Min(mostBits, Math.Max(Modes.Bits, state.Size.Exponent - state.Error.Exponent + GuardBits));

    /// <summary>Extends the series until the residual is within a tolerance, and bounds it; null if they converge too slowly.</summary>
    private Magnitude? Solve(BoundedSeries.Written[] series, BoundedSeries residual, ComplexBall lead, ComplexBall h, Magnitude tolerance, int bits)
    {
        Magnitude defect = default;
        for (int k = 0, check = 0; k < 2 * bits; k++)
        {
            ComplexBall rest = residual[k],
                top = -rest / lead;
            if (!top.IsFinite)
            {
                return null;
            }

            // A coefficient keeps only its bits above the tolerance. Whatever the rounding leaves is a part of the residual.
            top = top.WithPrecision(Graded(BoundedSeries.Size(top)));
            top = new(top.Re.Center, top.Im.Center);
            defect += BoundedSeries.Size(rest + (lead * top));
            series[series.Length - 1].Terms.Add(top);
            work.Spend(8 * equation.Terms.Length * Patch.Cost(bits));
            for (int j = series.Length - 2; j >= 0; j--)
            {
                ComplexBall slope = series[j + 1][k];
                series[j].Terms.Add(slope * h.WithPrecision(slope.Re.Precision + GuardBits) / (Ball)(k + 1));
            }

            if (k >= check && !(BoundedSeries.Size(top) > tolerance))
            {
                Magnitude tail = residual.Tail(k + 1, Magnitude.PowerOfTwo(0));
                if (!(tail > tolerance.Scale(GuardBits / 3) + defect))
                {
                    return defect + tail;
                }

                check = k + 2 + (k / 16);
            }
        }

        return null;

        int Graded(Magnitude size) => size.IsZero ? bits : (int)Math.Min(bits, Math.Max(GuardBits, size.Exponent - tolerance.Exponent + GuardBits));
    }
}
