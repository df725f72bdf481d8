using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// What is proved of a function on a whole piece of a range: on a complex disc, or all the way to an end. Generated code
/// computes an integrand in this arithmetic to bound the error of a quadrature. The methods are those of <see cref="Enclosure"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RangeBound
{
    private protected RangeBound(int bits) => Bits = bits;

    internal int Bits { get; }

    /// <summary>The value, if it is a constant.</summary>
    private protected abstract Ball? AsConstant { get; }

    /// <summary>1 or -1 if the real part keeps that sign, else 0.</summary>
    private protected abstract int KnownSign { get; }

    /// <summary>A power of -1, which has a bound on the line but is not analytic.</summary>
    private protected virtual RangeBound AnySign => Unknown;

    private protected RangeBound Unknown => Constant(Ball.Indeterminate);

    /// <summary>The negation.</summary>
    public static RangeBound operator -(RangeBound a) => a.Negated();

    /// <summary>The sum.</summary>
    public static RangeBound operator +(RangeBound a, RangeBound b) => a.Plus(b);

    /// <summary>The difference.</summary>
    public static RangeBound operator -(RangeBound a, RangeBound b) => a.Plus(-b);

    /// <summary>The product.</summary>
    public static RangeBound operator *(RangeBound a, RangeBound b) => a.Times(b);

    /// <summary>The quotient.</summary>
    public static RangeBound operator /(RangeBound a, RangeBound b) => a.Times(b.Inverse());

    /// <summary>An integer.</summary>
    public RangeBound Number(long value) => Number(value, 1);

    /// <summary>A fraction.</summary>
    public RangeBound Number(long numerator, long denominator) => Fraction(numerator, denominator);

    /// <summary>A fraction of two decimal integers.</summary>
    public RangeBound Number(string numerator, string denominator) =>
        Constant(
            Ball.From(
                new Rational(BigInteger.Parse(numerator, CultureInfo.InvariantCulture), BigInteger.Parse(denominator, CultureInfo.InvariantCulture)),
                Bits
            )
        );

    /// <summary>The same function, of which the compiler has proved that it is zero at an end: the lower for 0, the upper for 1.</summary>
    public virtual RangeBound VanishingAt(int which) => this;

    /// <summary>The function <c>exp</c>.</summary>
    public abstract RangeBound Exp();

    /// <summary>The function <c>expm1</c>.</summary>
    public RangeBound Expm1() => Exp() - Number(1);

    /// <summary>The function <c>log</c>.</summary>
    public abstract RangeBound Log();

    /// <summary>The function <c>log1p</c>.</summary>
    public RangeBound Log1p() => (this + Number(1)).Log();

    /// <summary>The function <c>sqrt</c>.</summary>
    public RangeBound Sqrt() => Pow(Number(1, 2));

    /// <summary>The function <c>cbrt</c>.</summary>
    public RangeBound Cbrt() => Sign() * Abs().Pow(Number(1, 3));

    /// <summary>The function <c>pow</c>.</summary>
    public RangeBound Pow(RangeBound b) => Power(b);

    /// <summary>The function <c>sin</c>.</summary>
    public abstract RangeBound Sin();

    /// <summary>The function <c>cos</c>.</summary>
    public abstract RangeBound Cos();

    /// <summary>The function <c>atan</c>.</summary>
    public abstract RangeBound Atan();

    /// <summary>The function <c>erfc</c>.</summary>
    public abstract RangeBound Erfc();

    /// <summary>The function <c>erf</c>.</summary>
    public RangeBound Erf() => Number(1) - Erfc();

    /// <summary>The function <c>loggamma</c>, of positive arguments.</summary>
    public abstract RangeBound LogGamma();

    /// <summary>The function <c>gamma</c>, of positive arguments.</summary>
    public RangeBound Gamma() => LogGamma().Exp();

    /// <summary>The reciprocal of <c>gamma</c>, of positive arguments.</summary>
    public RangeBound ReciprocalGamma() => (-LogGamma()).Exp();

    /// <summary>The function <c>sign</c>.</summary>
    public RangeBound Sign() => KnownSign == 0 ? Unknown : Number(KnownSign);

    /// <summary>The function <c>abs</c>.</summary>
    public RangeBound Abs() => Sign() * this;

    /// <summary>The first function where this one is positive, else the second.</summary>
    public RangeBound IfPositive(RangeBound a, RangeBound b) => KnownSign == 0 ? Unknown : (KnownSign > 0 ? a : b);

    /// <summary>A constant in the same arithmetic.</summary>
    internal abstract RangeBound Constant(Ball value);

    private protected virtual RangeBound Fraction(long numerator, long denominator) =>
        Constant(Ball.From(new Rational(numerator, denominator), Bits));

    private protected virtual RangeBound Negated() => Times(Constant(-1));

    private protected virtual RangeBound Power(RangeBound exponent) =>
        exponent.AsConstant is { } constant ? Raise(constant) : (KnownSign < 0 ? AnySign : Number(1)) * (exponent * Abs().Log()).Exp();

    private protected abstract RangeBound Plus(RangeBound other);

    private protected abstract RangeBound Times(RangeBound other);

    private protected abstract RangeBound Inverse();

    private protected abstract RangeBound Raise(Ball exponent);
}

/// <summary>
/// A function on a disc as centre + slope*z + rest, where z ranges over the unit disc and the rest is bounded.
/// The slopes cancel where the terms of a phase do, which keeps the bound sharp at a narrow peak.
/// </summary>
internal sealed class DiscBound(Ball centre, Ball slope, Ball rest, int bits) : RangeBound(bits)
{
    public CauchyDisc Disc { get; } = new(centre, slope.Abs() + rest);

    private protected override Ball? AsConstant => Disc.Radius.IsExactZero ? centre : (Ball?)null;

    private protected override int KnownSign => (centre.Abs() - Disc.Radius).Sign > 0 ? centre.Sign : 0;

    private Ball Slope => slope;

    private Ball Rest => rest;

    public override RangeBound Exp() => Apply(BallMath.Exp(centre), z => z.Exp());

    public override RangeBound Log() => KnownSign > 0 ? Apply(BallMath.Log(centre), z => z.Inverse()) : Unknown;

    public override RangeBound Sin() => Apply(BallMath.Sin(centre), z => z.Cos());

    public override RangeBound Cos() => Apply(BallMath.Cos(centre), z => -z.Sin());

    public override RangeBound Atan() => Apply(BallMath.Atan(centre), z => ((z * z) + (Ball)1).Inverse());

    public override RangeBound Erfc() => Apply(SpecialMath.Erfc(centre), z => -2 / BallMath.Pi(Bits).Sqrt() * (-(z * z)).Exp());

    /// <summary>In the right half-plane, the derivative of digamma is at most 1/x + 1/x² at the real part x.</summary>
    public override RangeBound LogGamma() =>
        KnownSign > 0 && 1 / (centre - Disc.Radius).Lower is var reach
            ? Apply(SpecialMath.LogGamma(centre), z => z.Image(SpecialMath.Digamma(z.Centre), _ => reach * (1 + reach)))
            : Unknown;

    internal override RangeBound Constant(Ball value) => new DiscBound(value, 0, 0, Bits);

    private protected override RangeBound Plus(RangeBound other) =>
        (DiscBound)other is var b ? new DiscBound(centre + b.Disc.Centre, slope + b.Slope, rest + b.Rest, Bits) : this;

    private protected override RangeBound Times(RangeBound other)
    {
        var b = (DiscBound)other;
        Ball error = (centre.Abs() * b.Rest) + (b.Disc.Centre.Abs() * rest) + (Disc.Radius * b.Disc.Radius);
        return new DiscBound(centre * b.Disc.Centre, (centre * b.Slope) + (slope * b.Disc.Centre), error, Bits);
    }

    private protected override RangeBound Inverse() => Apply(1 / centre, z => -z.Pow(-2));

    private protected override RangeBound Raise(Ball exponent)
    {
        // Through the logarithm the bound is sharper, but only a positive base has one.
        bool isSmall = exponent.IsInteger(8, out int n);
        if (!isSmall && KnownSign > 0)
        {
            return (Constant(exponent) * Log()).Exp();
        }

        return exponent.IsInteger(int.MaxValue, out n) ? Apply(BallMath.Pow(centre, n), z => (Ball)n * z.Pow(n - 1)) : Unknown;
    }

    /// <summary>By the mean value inequality: the derivative strays from its value at the centre by the radius of its own disc at most.</summary>
    private DiscBound Apply(Ball value, Func<CauchyDisc, CauchyDisc> derivative)
    {
        CauchyDisc rate = derivative(Disc);
        return new DiscBound(value, rate.Centre * slope, (rate.Centre.Abs() * rest) + (rate.Radius * Disc.Radius), Bits);
    }
}
