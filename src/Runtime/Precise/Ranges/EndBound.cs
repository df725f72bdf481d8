using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A function on the whole way to an end of a range, where δ falls from 1 to 0, as exp(growth) * (limit + rest).
/// The limit is kept apart from a rest that tends to zero, so that 1 - exp(-t) is known to vanish like t;
/// and exponents are added before they are bounded, so that exp(t)/exp(2*t) is known to fall.
/// </summary>
/// <param name="end">0 for the lower end of the range, 1 for the upper.</param>
/// <param name="limit">Zero, unless the rest tends to zero.</param>
/// <param name="rest">The rest.</param>
/// <param name="growth">An unbounded exponent, if there is one.</param>
/// <param name="bits">The precision of constants.</param>
internal sealed class EndBound(int end, Ball limit, PowerEnvelope rest, PowerEnvelope? growth, int bits) : RangeBound(bits)
{
    private static readonly PowerEnvelope Zero = PowerEnvelope.Of(0, 1);

    /// <summary>The whole function as one envelope.</summary>
    public PowerEnvelope Envelope => growth is { } exponent ? Factor * exponent.Exp() : Factor;

    private protected override Ball? AsConstant => rest.IsZero && growth is null ? limit : (Ball?)null;

    private protected override int KnownSign => Factor.Sign;

    private protected override RangeBound AnySign => With(0, PowerEnvelope.Hull([-1, 1], 0, 0));

    private PowerEnvelope Factor => PowerEnvelope.Of(limit, 0) + rest;

    private Ball Limit => limit;

    private PowerEnvelope Rest => rest;

    private PowerEnvelope? Growth => growth;

    /// <summary>The same function without a separate exponent.</summary>
    private EndBound Plain => growth is null ? this : With(0, Envelope);

    public override RangeBound VanishingAt(int which) => which == end && limit.IsFinite && limit.Sign == 0 ? With(0, rest, growth) : this;

    public override RangeBound Exp() =>
        Plain.Smooth(BallMath.Exp, BallMath.Exp) ?? (Envelope.Least < 0 ? With(1, Zero, Envelope) : With(0, Envelope.Exp()));

    public override RangeBound Log()
    {
        EndBound log = limit.Sign > 0 ? With(limit, rest).Smooth(BallMath.Log, u => 1 / u)! : With(0, Factor.Log());
        return growth is { } exponent ? log + With(0, exponent) : log;
    }

    public override RangeBound Sin() => Plain.Smooth(BallMath.Sin, BallMath.Cos) ?? Within(BallMath.Sin, 1);

    /// <summary>At zero the slope vanishes, and the next term shows how the function nears 1.</summary>
    public override RangeBound Cos() =>
        Plain is { Limit.IsExactZero: true, Rest: { Least: > 0 } small }
            ? With(1, small * small * PowerEnvelope.Of(-BallMath.Cos(small.Values).Scale(-1), 0))
            : Plain.Smooth(BallMath.Cos, u => -BallMath.Sin(u)) ?? Within(BallMath.Cos, 1);

    public override RangeBound Atan() =>
        Envelope is { Most: < 0, Sign: not 0 and var sign }
            ? Constant(sign * BallMath.Pi(Bits).Scale(-1)) - Inverse().Atan()
            : Plain.Smooth(BallMath.Atan, u => 1 / (1 + (u * u))) ?? Within(BallMath.Atan, 2);

    public override RangeBound Erfc() =>
        Envelope is { Most: < 0, Sign: > 0 }
            ? With(0, PowerEnvelope.Hull([0, 1], 0, 0)) * (-(this * this)).Exp()
            : Plain.Smooth(SpecialMath.Erfc, u => -2 * BallMath.Exp(-u * u) / BallMath.Pi(Bits).Sqrt()) ?? Within(SpecialMath.Erfc, 2);

    /// <summary>
    /// From 8 on, Stirling's series puts log Γ(u) between u*(log u - 1.04) and u*(log u - 1); at zero the recurrence takes off the pole.
    /// </summary>
    public override RangeBound LogGamma()
    {
        if (Envelope is { Most: < 0 } large)
        {
            RangeBound offset = With(0, PowerEnvelope.Hull([1, Ball.From(new Rational(26, 25), Bits)], 0, 0));
            return (large.Low - 8).Sign > 0 ? this * (Log() - offset) : Unknown;
        }

        return Plain is { Limit.IsExactZero: true, Rest.Least: > 0 }
            ? (this + Number(1)).LogGamma() - Log()
            : (KnownSign > 0 ? Plain.Smooth(SpecialMath.LogGamma, SpecialMath.Digamma) : null) ?? Unknown;
    }

    internal override RangeBound Constant(Ball value) => With(value, Zero);

    private protected override RangeBound Plus(RangeBound other)
    {
        var b = (EndBound)other;
        if (growth is null && b.Growth is null)
        {
            return With(limit + b.Limit, rest + b.Rest);
        }

        // The larger exponential is taken out.
        PowerEnvelope lead = (growth ?? Zero) + (PowerEnvelope.Of(-1, 0) * (b.Growth ?? Zero));
        (EndBound large, EndBound small) = lead.Sign < 0 ? (b, this) : (this, b);
        PowerEnvelope lesser = small.Factor * (lead.IsZero ? PowerEnvelope.Of(1, 0) : (PowerEnvelope.Of(lead.Sign < 0 ? 1 : -1, 0) * lead).Exp());
        return lesser.IsFinite ? With(large.Limit, large.Rest + lesser, large.Growth) : Plain + b.Plain;
    }

    private protected override RangeBound Times(RangeBound other)
    {
        var b = (EndBound)other;
        PowerEnvelope? exponent = growth is { } p && b.Growth is { } q ? p + q : growth ?? b.Growth;
        return limit.IsExactZero || b.Limit.IsExactZero
            ? With(0, Factor * b.Factor, exponent)
            : With(limit * b.Limit, (rest * b.Factor) + (PowerEnvelope.Of(limit, 0) * b.Rest), exponent);
    }

    private protected override RangeBound Inverse() => Raise(-1);

    private protected override RangeBound Raise(Ball exponent)
    {
        EndBound power =
            limit.Sign != 0 && Factor.Sign != 0
                ? With(limit, rest).Smooth(u => BallMath.Pow(u, exponent), u => exponent * BallMath.Pow(u, exponent - 1))!
                : With(0, Factor.Pow(exponent));
        return With(power.Limit, power.Rest, growth * PowerEnvelope.Of(exponent, 0));
    }

    private EndBound With(Ball constant, PowerEnvelope others, PowerEnvelope? exponent = null) =>
        others.Least > 0 || others.IsZero
            ? new(end, constant, others, exponent, Bits)
            : new(end, 0, PowerEnvelope.Of(constant, 0) + others, exponent, Bits);

    /// <summary>By the mean value theorem, if the argument has a limit; else null.</summary>
    private EndBound? Smooth(Func<Ball, Ball> function, Func<Ball, Ball> derivative)
    {
        if (rest.Least <= 0 && !rest.IsZero)
        {
            return null;
        }

        Ball start = limit.WithPrecision(Bits);
        return With(function(start), rest.IsZero ? rest : rest * PowerEnvelope.Of(derivative(start + rest.Values), 0));
    }

    /// <summary>A bounded function: its values on those of the argument, or else all that it can have.</summary>
    private EndBound Within(Func<Ball, Ball> function, int bound) =>
        With(
            0,
            Envelope.Values is { IsFinite: true } values
                ? PowerEnvelope.Of(function(values), 0)
                : PowerEnvelope.Hull([-bound, Envelope.IsFinite ? bound : Ball.Indeterminate], 0, 0)
        );
}
