using System.Globalization;
using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>A rectangle in the complex plane. Real operands cost little more than balls.</summary>
internal readonly struct ComplexBall(Ball re, Ball im)
{
    public readonly Ball Re = re;
    public readonly Ball Im = im;

    public bool IsFinite => Re.IsFinite && Im.IsFinite;

    public bool IsReal => Im.IsExactZero;

    public bool IsExactZero => Re.IsExactZero && IsReal;

    /// <summary>At least the modulus of a finite rectangle.</summary>
    public Magnitude Bound => Modulus() is { IsFinite: true } modulus ? modulus.Bound : Re.Bound + Im.Bound;

    /// <summary>At most the modulus.</summary>
    public Magnitude Least => Modulus().Least;

    /// <summary>At least the distance between the midpoint and the value.</summary>
    public Magnitude Error => Re.Error.Bound + Im.Error.Bound;

    public static implicit operator ComplexBall(Ball real) => new(real, default);

    public static ComplexBall operator -(in ComplexBall a) => new(-a.Re, -a.Im);

    public static ComplexBall operator +(in ComplexBall a, in ComplexBall b) => new(a.Re + b.Re, a.IsReal ? b.Im : a.Im + b.Im);

    public static ComplexBall operator -(in ComplexBall a, in ComplexBall b) => a + -b;

    public static ComplexBall operator *(in ComplexBall a, in ComplexBall b) =>
        b.IsReal ? new(a.Re * b.Re, a.IsReal ? default : a.Im * b.Re)
        : a.IsReal ? b * a
        : new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));

    public static ComplexBall operator /(in ComplexBall a, in ComplexBall b) =>
        b.IsReal ? new(a.Re / b.Re, a.IsReal ? default : a.Im / b.Re) : a * new ComplexBall(b.Re, -b.Im) / b.Norm();

    public static ComplexBall From(Complex exact, int bits) => new(Ball.From(exact.Real, bits), Ball.From(exact.Imaginary, bits));

    /// <summary>cos(angle) + i sin(angle).</summary>
    public static ComplexBall Cis(Ball angle) => new(BallMath.Cos(angle), BallMath.Sin(angle));

    public ComplexBall Exp() => IsReal ? BallMath.Exp(Re) : Cis(Im) * BallMath.Exp(Re);

    /// <summary>The principal logarithm; indeterminate if the rectangle meets both sides of the cut.</summary>
    public ComplexBall Log()
    {
        Ball pi = BallMath.Pi(Math.Max(Re.Precision, Im.Precision));
        if (IsReal)
        {
            return new(BallMath.Log(Re.Abs()), Re.Sign < 0 ? pi : default);
        }

        bool isSteep = Im.Sign != 0 && (Re.Sign <= 0 || Im.UpperExponent > Re.UpperExponent);
        Ball angle =
            isSteep ? (pi.Scale(-1) * Im.Sign) - BallMath.Atan(Re / Im)
            : Re.Sign > 0 ? BallMath.Atan(Im / Re)
            : Ball.Indeterminate;
        return new(BallMath.Log(Norm()).Scale(-1), angle);
    }

    public ComplexBall Pow(int exponent) =>
        exponent switch
        {
            < 0 => (Ball)1 / Pow(-exponent),
            0 => (Ball)1,
            1 => this,
            _ => exponent % 2 == 0 ? (this * this).Pow(exponent / 2) : this * Pow(exponent - 1),
        };

    public ComplexBall WithPrecision(int bits) => new(Re.WithPrecision(bits), IsReal ? default : Im.WithPrecision(bits));

    public ComplexBall Widen(Ball error) => new(Re.Widen(error), Im.Widen(error));

    /// <summary>The midpoint, in which a part that cannot be told from zero is zero.</summary>
    public ComplexBall Plain() => new(Re.Sign == 0 ? default : Re.Center, Im.Sign == 0 ? default : Im.Center);

    public Complex ToComplex() => new(Plain().Re.ToDouble(), Plain().Im.ToDouble());

    /// <summary>The six digits that a message needs.</summary>
    public override string ToString()
    {
        Complex z = ToComplex();
        return string.Format(
            CultureInfo.InvariantCulture,
            z.Imaginary == 0 ? "{0:G6}"
                : z.Imaginary < 0 ? "{0:G6} - {1:G6}i"
                : "{0:G6} + {1:G6}i",
            z.Real,
            Math.Abs(z.Imaginary)
        );
    }

    private Ball Norm() => (Re * Re) + (Im * Im);

    private Ball Modulus() => IsReal ? Re : WithPrecision(32).Norm().Sqrt();
}
