using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>
/// A disc of the complex plane about a real centre. A finite result proves that the function is analytic on the disc of its
/// argument and bounds it there, which is what Cauchy's estimates need. With the radius zero it is a plain ball.
/// </summary>
internal readonly struct CauchyDisc(Ball centre, Ball radius)
{
    /// <summary>Radii need no more bits than this.</summary>
    private const int RadiusBits = 32;

    public static CauchyDisc Unknown => new(Ball.Indeterminate, 0);

    public Ball Centre { get; } = centre;

    /// <summary>Its upper end is the radius.</summary>
    public Ball Radius { get; } = radius.IsExactZero ? radius : radius.WithPrecision(RadiusBits);

    public bool IsFinite => Centre.IsFinite && Radius.IsFinite;

    /// <summary>Its upper end bounds the modulus.</summary>
    public Ball Modulus => Size + Radius;

    private bool IsPoint => Radius.IsExactZero;

    private Ball Size => Centre.Abs().WithPrecision(RadiusBits);

    public static implicit operator CauchyDisc(Ball point) => new(point, 0);

    public static CauchyDisc operator -(CauchyDisc a) => new(-a.Centre, a.Radius);

    public static CauchyDisc operator +(CauchyDisc a, CauchyDisc b) => new(a.Centre + b.Centre, a.Radius + b.Radius);

    public static CauchyDisc operator *(CauchyDisc a, CauchyDisc b) =>
        new(a.Centre * b.Centre, a.IsPoint && b.IsPoint ? 0 : (a.Size * b.Radius) + (b.Modulus * a.Radius));

    public CauchyDisc Inverse() => IsPoint ? 1 / Centre : Unless(Size - Radius, 1 / Centre, Radius / (Size * (Size - Radius)));

    public CauchyDisc Pow(BigInteger exponent)
    {
        if (IsPoint || exponent.IsZero)
        {
            return BallMath.Pow(Centre, exponent);
        }

        if (exponent.Sign < 0)
        {
            return Inverse().Pow(-exponent);
        }

        CauchyDisc square = exponent.IsOne ? (Ball)1 : (this * this).Pow(exponent / 2);
        return exponent.IsEven ? square : square * this;
    }

    public CauchyDisc Exp() => BallMath.Exp(Centre) is var value && IsPoint ? value : new CauchyDisc(value, value * BallMath.Expm1(Radius));

    public CauchyDisc Log() => IsPoint ? BallMath.Log(Centre) : Unless(Centre - Radius, BallMath.Log(Centre), -BallMath.Log1p(-Radius / Size));

    public CauchyDisc Sin() => IsPoint ? BallMath.Sin(Centre) : Turned(BallMath.Sin(Centre), BallMath.Cos(Centre));

    public CauchyDisc Cos() => IsPoint ? BallMath.Cos(Centre) : Turned(BallMath.Cos(Centre), BallMath.Sin(Centre));

    /// <summary>The derivative 1/((z - i)(z + i)) is bounded by the distance of the disc from its two poles.</summary>
    public CauchyDisc Atan()
    {
        Ball gap = IsPoint ? 1 : (1 + (Size * Size)).Sqrt() - Radius;
        return Unless(gap, BallMath.Atan(Centre), Radius / (gap * gap));
    }

    /// <summary>The image under a function, from its value at the centre and its derivative on the whole disc.</summary>
    public CauchyDisc Image(Ball value, Func<CauchyDisc, CauchyDisc> derivative) =>
        IsPoint ? value : new CauchyDisc(value, Radius * derivative(this).Modulus);

    private static CauchyDisc Unless(Ball margin, Ball centre, Ball radius) => margin.Sign > 0 ? new CauchyDisc(centre, radius) : Unknown;

    /// <summary>By the addition formula, with |sin h| at most sinh |h| and |cos h - 1| at most cosh |h| - 1.</summary>
    private CauchyDisc Turned(Ball value, Ball slope)
    {
        Ball half = BallMath.Sinh(Radius.Scale(-1));
        return new CauchyDisc(value, (slope.Abs() * BallMath.Sinh(Radius)) + (value.Abs() * half * half).Scale(1));
    }
}
