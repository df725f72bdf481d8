using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The form of <see cref="DiscBound"/> in double-doubles, with Taylor's remainder of order 2 for each function.
/// Without a slope and a rest it is a plain value, so a majorant in this arithmetic also gives the term at the nodes.
/// Where a function is not analytic on the disc, the rest is unknown; where it has no ordinary value at the centre, that is too.
/// </summary>
/// <remarks>
/// A power or an exponential soon varies by more than its value, so that this form cannot keep it from zero. Its logarithm can,
/// so each result remembers how that follows from the logarithms of the operands.
/// </remarks>
internal sealed class WideBound : RangeBound
{
    /// <summary>A little more than a double-double has.</summary>
    private const int ConstantBits = 128;

    /// <summary>Whole powers up to this are products, which need no sign of the base.</summary>
    private const int LargestProduct = 1024;

    /// <summary>While the radius is under this share of the centre, the logarithms of the operands could gain only a bit or two.</summary>
    private const double NarrowShare = 0.8;

    /// <summary>2/√π, the slope of erf at zero.</summary>
    private static readonly Wide ErfSlope = WideBalls.ToWide(2 / BallMath.Pi(ConstantBits).Sqrt());

    private readonly Wide slope;
    private readonly Wide rest;
    private readonly bool isPoint;
    private Func<WideBound>? logOfOperands;
    private WideBound? logarithm;

    public WideBound(Wide value)
        : base(ConstantBits) => (Centre, isPoint) = (Ordinary(value), true);

    public WideBound(Wide centre, Wide slope, Wide rest)
        : base(ConstantBits) => (Centre, this.slope, this.rest) = (Ordinary(centre), Ordinary(slope), Ordinary(rest));

    public Wide Centre { get; }

    /// <summary>Its upper end bounds the modulus on the disc.</summary>
    public Wide Modulus
    {
        get
        {
            Wide plain = Wide.Abs(Centre) + Radius,
                other = IsNarrow || logOfOperands is null ? Wide.Unknown : Ordinary(Wide.Exp(Logarithm.Centre + Logarithm.Radius));
            return other.IsFinite && !(other - plain).IsPositive ? other : plain;
        }
    }

    private protected override Ball? AsConstant => isPoint ? WideBalls.ToBall(Centre, Bits) : (Ball?)null;

    private protected override int KnownSign => (Wide.Abs(Centre) - Radius).IsPositive ? Math.Sign(Centre.Hi) : 0;

    private Wide Radius => Wide.Abs(slope) + rest;

    private bool IsNarrow => isPoint || ((NarrowShare * Wide.Abs(Centre)) - Radius).IsPositive;

    /// <summary>The logarithm of the function times its sign at the centre. A finite one proves that it has no zero.</summary>
    private WideBound Logarithm
    {
        get
        {
            if (logarithm is null)
            {
                logarithm = Centre.HasSign && !IsNarrow ? logOfOperands?.Invoke() : null;
                logarithm = logarithm is { Radius.IsFinite: true, Centre.IsFinite: true } ? logarithm : PlainLogarithm();
            }

            return logarithm;
        }
    }

    public override RangeBound Exp()
    {
        Wide value = Wide.Exp(Centre);
        return isPoint ? new WideBound(value) : Expanded(value, value, value * ExpRemainder(Radius)).WithLog(this, null, static (a, _) => a);
    }

    public override RangeBound Log() => Centre.IsPositive ? Logarithm : Unknown;

    public override RangeBound Sin() => isPoint ? new WideBound(Wide.Sin(Centre)) : Turned(Wide.Sin(Centre), Wide.Cos(Centre));

    public override RangeBound Cos() => isPoint ? new WideBound(Wide.Cos(Centre)) : Turned(Wide.Cos(Centre), -Wide.Sin(Centre));

    /// <summary>The second derivative is -2z/((z - i)(z + i))².</summary>
    public override RangeBound Atan()
    {
        if (isPoint || !Centre.IsFinite)
        {
            return Centre.IsFinite ? new WideBound(Wide.Atan(Centre)) : this;
        }

        Wide square = 1 + (Centre * Centre),
            gap = Positive(Wide.Sqrt(square) - Radius),
            ratio = Radius / (gap * gap);
        return Expanded(Wide.Atan(Centre), 1 / square, ratio * ratio * Modulus);
    }

    /// <summary>The second derivative is -2z times the first.</summary>
    public override RangeBound Erfc()
    {
        if (!Centre.IsFinite)
        {
            return this;
        }

        var bell = (WideBound)(-(this * this)).Exp();
        Wide rate = -ErfSlope * bell.Centre,
            value = Wide.Erfc(Centre.Middle).AddError(rate * Centre.Radius);
        return isPoint ? new WideBound(value) : Expanded(value, rate, ErfSlope * Radius * Radius * Modulus * bell.Modulus);
    }

    /// <summary>Digamma lies between log x - 1/x and log x, and its derivative is at most 1/x + 1/x² at the real part x.</summary>
    public override RangeBound LogGamma()
    {
        if (!Centre.IsPositive || !Centre.IsFinite)
        {
            return Unknown;
        }

        Wide half = 0.5 / Centre,
            rate = isPoint && Centre.Error == 0 ? 0 : (Wide.Log(Centre) - half).AddError(half),
            value = Wide.LogGamma(Centre.Middle).AddError(rate * Centre.Radius);
        if (isPoint)
        {
            return new WideBound(value);
        }

        Wide reach = 1 / Positive(Centre - Radius);
        return Expanded(value, rate.Middle, (rate.Radius + (0.5 * Radius * reach * (1 + reach))) * Radius);
    }

    internal override RangeBound Constant(Ball value) => new WideBound(WideBalls.ToWide(value));

    private protected override RangeBound Fraction(long numerator, long denominator) =>
        Math.Abs((double)numerator) + Math.Abs((double)denominator) < 1L << 53
            ? new WideBound(denominator == 1 ? numerator : (Wide)numerator / denominator)
            : base.Fraction(numerator, denominator);

    private protected override RangeBound Negated() =>
        isPoint ? new WideBound(-Centre) : new WideBound(-Centre, -slope, rest).WithLog(this, null, static (a, _) => a.Logarithm);

    private protected override RangeBound Plus(RangeBound other) =>
        (WideBound)other is var b && isPoint && b.isPoint
            ? new WideBound(Centre + b.Centre)
            : new WideBound(Centre + b.Centre, slope + b.slope, rest + b.rest).WithLog(this, b, LogOfSum);

    private protected override RangeBound Times(RangeBound other)
    {
        var b = (WideBound)other;
        if (isPoint || b.isPoint)
        {
            (Wide factor, WideBound a) = isPoint ? (Centre, b) : (b.Centre, this);
            return a.isPoint ? new WideBound(factor * a.Centre) : a.Expanded(factor * a.Centre, factor, 0).WithLog(this, b, LogOfProduct);
        }

        Wide error = (Wide.Abs(Centre) * b.rest) + (Wide.Abs(b.Centre) * rest) + (Radius * b.Radius);
        return new WideBound(Centre * b.Centre, (Centre * b.slope) + (slope * b.Centre), error).WithLog(this, b, LogOfProduct);
    }

    private protected override RangeBound Inverse()
    {
        Wide value = 1 / Centre;
        if (isPoint || !value.IsFinite)
        {
            return new WideBound(value);
        }

        return IsNarrow
            ? Expanded(value, -value * value, Wide.Abs(value) * GeometricRemainder()).WithLog(this, null, static (a, _) => -a.Logarithm)
            : InverseByLogarithm();
    }

    private protected override RangeBound Raise(Ball exponent) => Power(Constant(exponent));

    private protected override RangeBound Power(RangeBound exponent)
    {
        var b = (WideBound)exponent;
        if (!Centre.IsFinite || !b.Centre.IsFinite)
        {
            return Unknown;
        }

        if (isPoint && b.isPoint)
        {
            return new WideBound((b.Centre - 0.5).IsZero ? Wide.Sqrt(Centre) : Wide.Pow(Centre, b.Centre));
        }

        if (!b.isPoint || !b.Centre.IsInteger || b.Centre.Bound > LargestProduct)
        {
            return (b * Log()).Exp();
        }

        RangeBound factor = b.Centre.Hi < 0 ? Inverse() : this,
            power = Number(1);
        for (int n = (int)b.Centre.Bound; n > 0; n >>= 1)
        {
            power = (n & 1) == 0 ? power : power * factor;
            factor = n == 1 ? factor : factor * factor;
        }

        return power;
    }

    private static Wide Ordinary(Wide a) => WideBalls.IsOrdinary(a) ? a : Wide.Unknown;

    private static RangeBound LogOfProduct(WideBound a, WideBound? b) => a.Logarithm + b!.Logarithm;

    /// <summary>The larger term is taken out.</summary>
    private static RangeBound LogOfSum(WideBound a, WideBound? b)
    {
        (WideBound large, WideBound small) = b!.Centre.Over(a.Centre) > 1 ? (b, a) : (a, b);
        return large.Logarithm + ((WideBound)(a.Number(1) + (small * large.InverseByLogarithm()))).PlainLogarithm();
    }

    private static Wide Positive(Wide a) => a.IsPositive ? a : Wide.Unknown;

    /// <summary>At least exp(r) - 1 - r. Up to 1, that is r²/2 times 1 + r/3 + r²/12 + ..., which is below 1 + r/2.</summary>
    private static Wide ExpRemainder(Wide r) => r.Bound <= 1 ? 0.5 * r * r * (1 + (0.5 * r)) : Wide.Exp(r) - 1 - r;

    private WideBound WithLog(WideBound a, WideBound? b, Func<WideBound, WideBound?, RangeBound> rule)
    {
        logOfOperands = () => (WideBound)rule(a, b);
        return this;
    }

    private WideBound PlainLogarithm() =>
        Wide.Log(Wide.Abs(Centre)) is var value && isPoint ? new WideBound(value) : Expanded(value, 1 / Centre, 0.5 * GeometricRemainder());

    /// <summary>Without a sign at the centre the logarithm is unknown, and so is this.</summary>
    private RangeBound InverseByLogarithm() => Centre.Hi < 0 ? -(-Logarithm).Exp() : (-Logarithm).Exp();

    /// <summary>q² + q³ + ..., where q is the radius over the modulus of the centre.</summary>
    private Wide GeometricRemainder() => Radius / Wide.Abs(Centre) is var q ? q * q / Positive(1 - q) : default;

    /// <summary>By the addition formula. Both cosh r - 1 and sinh r - r are below exp's remainder, and the second is below r/3 times it.</summary>
    private WideBound Turned(Wide value, Wide rate) =>
        Expanded(value, rate, ExpRemainder(Radius) * (Wide.Abs(value) + (Wide.Abs(rate) * (Radius.Bound < 3 ? Radius / 3 : 1))));

    /// <summary>The image under a function with this value and derivative at the centre, which strays from its tangent by a remainder.</summary>
    private WideBound Expanded(Wide value, Wide rate, Wide remainder) => new(value, rate * slope, (Wide.Abs(rate) * rest) + remainder);
}
