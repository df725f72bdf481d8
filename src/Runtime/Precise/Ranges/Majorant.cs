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
public abstract class Majorant
{
    private protected Majorant(int bits) => Bits = bits;

    internal int Bits { get; }

    /// <summary>The value, if it is a constant.</summary>
    private protected abstract Ball? AsConstant { get; }

    /// <summary>1 or -1 if the real part keeps that sign, else 0.</summary>
    private protected abstract int KnownSign { get; }

    /// <summary>A power of -1, which has a bound on the line but is not analytic.</summary>
    private protected virtual Majorant AnySign => Unknown;

    private protected Majorant Unknown => Constant(Ball.Indeterminate);

    /// <summary>The negation.</summary>
    public static Majorant operator -(Majorant a) => a.Times(a.Constant(-1));

    /// <summary>The sum.</summary>
    public static Majorant operator +(Majorant a, Majorant b) => a.Plus(b);

    /// <summary>The difference.</summary>
    public static Majorant operator -(Majorant a, Majorant b) => a.Plus(-b);

    /// <summary>The product.</summary>
    public static Majorant operator *(Majorant a, Majorant b) => a.Times(b);

    /// <summary>The quotient.</summary>
    public static Majorant operator /(Majorant a, Majorant b) => a.Times(b.Inverse());

    /// <summary>A fraction.</summary>
    public Majorant Number(long numerator, long denominator = 1) => Constant(Ball.From(new Rational(numerator, denominator), Bits));

    /// <summary>A fraction of two decimal integers.</summary>
    public Majorant Number(string numerator, string denominator) =>
        Constant(Ball.From(new Rational(BigInteger.Parse(numerator, CultureInfo.InvariantCulture), BigInteger.Parse(denominator, CultureInfo.InvariantCulture)), Bits));

    /// <summary>The same function, of which the compiler has proved that it is zero at an end: the lower for 0, the upper for 1.</summary>
    public virtual Majorant VanishingAt(int end) => this;

    /// <summary>The function <c>exp</c>.</summary>
    public abstract Majorant Exp();

    /// <summary>The function <c>expm1</c>.</summary>
    public Majorant Expm1() => Exp() - Number(1);

    /// <summary>The function <c>log</c>.</summary>
    public abstract Majorant Log();

    /// <summary>The function <c>log1p</c>.</summary>
    public Majorant Log1p() => (this + Number(1)).Log();

    /// <summary>The function <c>sqrt</c>.</summary>
    public Majorant Sqrt() => Pow(Number(1, 2));

    /// <summary>The function <c>cbrt</c>.</summary>
    public Majorant Cbrt() => Sign() * Abs().Pow(Number(1, 3));

    /// <summary>The function <c>pow</c>.</summary>
    public Majorant Pow(Majorant b) => b.AsConstant is { } exponent ? Raise(exponent) : (KnownSign < 0 ? AnySign : Number(1)) * (b * Abs().Log()).Exp();

    /// <summary>The function <c>sin</c>.</summary>
    public abstract Majorant Sin();

    /// <summary>The function <c>cos</c>.</summary>
    public abstract Majorant Cos();

    /// <summary>The function <c>atan</c>.</summary>
    public abstract Majorant Atan();

    /// <summary>The function <c>erfc</c>.</summary>
    public abstract Majorant Erfc();

    /// <summary>The function <c>erf</c>.</summary>
    public Majorant Erf() => Number(1) - Erfc();

    /// <summary>The function <c>loggamma</c>, of positive arguments.</summary>
    public abstract Majorant LogGamma();

    /// <summary>The function <c>gamma</c>, of positive arguments.</summary>
    public Majorant Gamma() => LogGamma().Exp();

    /// <summary>The reciprocal of <c>gamma</c>, of positive arguments.</summary>
    public Majorant ReciprocalGamma() => (-LogGamma()).Exp();

    /// <summary>The function <c>sign</c>.</summary>
    public Majorant Sign() => KnownSign == 0 ? Unknown : Number(KnownSign);

    /// <summary>The function <c>abs</c>.</summary>
    public Majorant Abs() => Sign() * this;

    /// <summary>The first function where this one is positive, else the second.</summary>
    public Majorant IfPositive(Majorant a, Majorant b) => KnownSign == 0 ? Unknown : (KnownSign > 0 ? a : b);

    /// <summary>A constant in the same arithmetic.</summary>
    internal abstract Majorant Constant(Ball value);

    private protected abstract Majorant Plus(Majorant other);

    private protected abstract Majorant Times(Majorant other);

    private protected abstract Majorant Inverse();

    private protected abstract Majorant Raise(Ball exponent);
}

/// <summary>
/// A function on a disc as centre + slope*z + rest, where z ranges over the unit disc and the rest is bounded.
/// The slopes cancel where the terms of a phase do, which keeps the bound sharp at a narrow peak.
/// </summary>
internal sealed class DiscMajorant(Ball centre, Ball slope, Ball rest, int bits) : Majorant(bits)
{
    public CauchyDisc Disc { get; } = new(centre, slope.Abs() + rest);

    private protected override Ball? AsConstant => Disc.Radius.IsExactZero ? centre : (Ball?)null;

    private protected override int KnownSign => (centre.Abs() - Disc.Radius).Sign > 0 ? centre.Sign : 0;

    private Ball Slope => slope;

    private Ball Rest => rest;

    public override Majorant Exp() => Apply(BallMath.Exp(centre), z => z.Exp());

    public override Majorant Log() => KnownSign > 0 ? Apply(BallMath.Log(centre), z => z.Inverse()) : Unknown;

    public override Majorant Sin() => Apply(BallMath.Sin(centre), z => z.Cos());

    public override Majorant Cos() => Apply(BallMath.Cos(centre), z => -z.Sin());

    public override Majorant Atan() => Apply(BallMath.Atan(centre), z => ((z * z) + (Ball)1).Inverse());

    public override Majorant Erfc() => Apply(SpecialMath.Erfc(centre), z => -2 / BallMath.Pi(Bits).Sqrt() * (-(z * z)).Exp());

    /// <summary>In the right half-plane, the derivative of digamma is at most 1/x + 1/x² at the real part x.</summary>
    public override Majorant LogGamma() =>
        KnownSign > 0 && 1 / (centre - Disc.Radius).Lower is var reach
            ? Apply(SpecialMath.LogGamma(centre), z => z.Image(SpecialMath.Digamma(z.Centre), _ => reach * (1 + reach)))
            : Unknown;

    internal override Majorant Constant(Ball value) => new DiscMajorant(value, 0, 0, Bits);

    private protected override Majorant Plus(Majorant other) =>
        (DiscMajorant)other is var b ? new DiscMajorant(centre + b.Disc.Centre, slope + b.Slope, rest + b.Rest, Bits) : this;

    private protected override Majorant Times(Majorant other)
    {
        var b = (DiscMajorant)other;
        Ball error = (centre.Abs() * b.Rest) + (b.Disc.Centre.Abs() * rest) + (Disc.Radius * b.Disc.Radius);
        return new DiscMajorant(centre * b.Disc.Centre, (centre * b.Slope) + (slope * b.Disc.Centre), error, Bits);
    }

    private protected override Majorant Inverse() => Apply(1 / centre, z => -z.Pow(-2));

    private protected override Majorant Raise(Ball exponent)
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
    private DiscMajorant Apply(Ball value, Func<CauchyDisc, CauchyDisc> derivative)
    {
        CauchyDisc rate = derivative(Disc);
        return new DiscMajorant(value, rate.Centre * slope, (rate.Centre.Abs() * rest) + (rate.Radius * Disc.Radius), Bits);
    }
}
