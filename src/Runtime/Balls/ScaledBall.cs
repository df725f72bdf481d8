using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>
/// A ball times the exponential of another, for values past the exponents of a <see cref="Ball"/>, so that the factors
/// of exp(x^2) erfc(x) cancel at any x. A value of ordinary size has the scale zero and costs no more than a ball.
/// </summary>
internal readonly struct ScaledBall
{
    /// <summary>An exponential stays a scale if its argument has more bits than this before the point.</summary>
    public const int FarBits = 40;

    /// <summary>A result with a longer scale is not worth the precision that its digits would take.</summary>
    private const int MostScaleBits = 4096;

    private readonly Ball mantissa;
    private readonly Ball scale;

    private ScaledBall(Ball mantissa, Ball scale) => (this.mantissa, this.scale) = (mantissa, scale);

    /// <summary>The value as a ball, which may overflow, or underflow to a ball around zero.</summary>
    public Ball Value => IsPlain ? mantissa : mantissa * BallMath.Exp(scale);

    public bool IsPlain => scale.IsExactZero;

    /// <summary>Whether the value is scaled and surely above 2^(2^39) or so.</summary>
    public bool IsHuge => scale.Sign > 0 && scale.AccurateBits > 1 && mantissa.Sign != 0 && mantissa.UpperExponent > -(1L << (FarBits - 4));

    public static implicit operator ScaledBall(Ball value) => new(value, default);

    public static ScaledBall operator -(ScaledBall a) => new(-a.mantissa, a.scale);

    public static ScaledBall operator +(ScaledBall a, ScaledBall b)
    {
        if (a.IsPlain && b.IsPlain)
        {
            return a.mantissa + b.mantissa;
        }

        (a, b) = a.mantissa.IsExactZero || (!b.mantissa.IsExactZero && (a.scale - b.scale).Center.Sign < 0) ? (b, a) : (a, b);
        return b.mantissa.IsExactZero ? a : Create(a.mantissa + (b.mantissa * BallMath.Exp(b.scale - a.scale)), a.scale);
    }

    public static ScaledBall operator -(ScaledBall a, ScaledBall b) => a + -b;

    public static ScaledBall operator *(ScaledBall a, ScaledBall b) =>
        a.IsPlain && b.IsPlain ? a.mantissa * b.mantissa : Create(a.mantissa * b.mantissa, a.scale + b.scale);

    public static ScaledBall operator /(ScaledBall a, ScaledBall b) =>
        a.IsPlain && b.IsPlain ? a.mantissa / b.mantissa : Create(a.mantissa / b.mantissa, a.scale - b.scale);

    /// <summary>mantissa * exp(scale).</summary>
    public static ScaledBall Create(Ball mantissa, Ball scale)
    {
        if (!mantissa.IsFinite || !scale.IsFinite)
        {
            return Ball.Worse(mantissa, scale);
        }

        if (mantissa.IsExactZero || scale.IsExactZero)
        {
            return mantissa;
        }

        return scale.UpperExponent <= FarBits ? mantissa * BallMath.Exp(scale) : new ScaledBall(mantissa, scale);
    }

    /// <summary>Whether a kernel's result is out of a ball's range, or so near its end that a product could leave it.</summary>
    public static bool IsFar(Ball x) => x.IsTooLarge || (x.IsFinite && !x.IsExactZero && Math.Abs(x.UpperExponent) > 1L << (FarBits + 8));

    public ScaledBall Abs() => new(BallMath.Abs(mantissa), scale);

    public Ball Sign() => BallMath.Sign(mantissa);

    public ScaledBall Root(int degree) => Create(BallMath.Root(mantissa, degree), IsPlain ? scale : scale / degree);

    public ScaledBall Exp() => Value is var x && x.UpperExponent <= FarBits ? BallMath.Exp(x) : Create(Ball.From(1, x.Precision), x);

    public ScaledBall Expm1() => Tiny() ?? (Value is var x && x.UpperExponent <= FarBits ? BallMath.Expm1(x) : Exp() - (Ball)1);

    public Ball Log() => IsPlain ? BallMath.Log(mantissa) : BallMath.Log(mantissa) + scale;

    public ScaledBall Log1p() => Tiny() ?? (IsPlain ? BallMath.Log1p(mantissa) : (this + (Ball)1).Log());

    /// <summary>The hyperbolic cosine for sign 1, and the sine for sign -1.</summary>
    public ScaledBall Hyperbolic(int sign) =>
        Value is var x && x.UpperExponent <= FarBits
            ? (sign > 0 ? BallMath.Cosh(x) : BallMath.Sinh(x))
            : (Exp() + ((-this).Exp() * (Ball)sign)) / (Ball)2;

    public ScaledBall Pow(Ball exponent)
    {
        Ball power = BallMath.Pow(mantissa, exponent);
        if (!IsFar(power) || mantissa.Sign == 0)
        {
            return IsPlain ? power : Create(power, scale * exponent);
        }

        return Create(BallMath.Pow(Ball.From(mantissa.Sign, mantissa.Precision), exponent), Abs().Log() * exponent);
    }

    /// <summary>The value over a power of a radix, which brings it into the range of a ball once the precision covers the scale.</summary>
    public Ball Reduce(int radix, out BigInteger power)
    {
        power = 0;
        if (IsPlain || scale.UpperExponent > scale.Precision)
        {
            return IsPlain || scale.UpperExponent > MostScaleBits ? Value : Ball.Indeterminate;
        }

        Ball log = BallMath.Log(Ball.From(radix, scale.Precision));
        power = (scale / log).FloorOfMidpoint();
        return mantissa * BallMath.Exp(scale - (Ball.From(power, scale.Precision) * log));
    }

    /// <summary>A function that differs from a tiny argument by at most its square; null unless the argument is scaled and tiny.</summary>
    private ScaledBall? Tiny() =>
        !IsPlain && Value is { UpperExponent: < -1 } x ? new ScaledBall(mantissa.Widen(mantissa * x), scale) : (ScaledBall?)null;
}
