using System.Numerics;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// A disc of the complex plane in doubles, whose operations round outwards. Covering a circle of convergence takes thousands of them,
/// which is too many for balls. A radius that is not finite says nothing.
/// </summary>
internal readonly struct ComplexDisc(Complex centre, double radius)
{
    /// <summary>Far above the relative error of any one operation of <see cref="Complex"/>.</summary>
    private const double Rounding = 1e-14;

    public static ComplexDisc Unknown => new(0, double.PositiveInfinity);

    public Complex Centre { get; } = centre;

    public double Radius { get; } = radius;

    /// <summary>At most the modulus; not positive if zero may be inside.</summary>
    public double Least => Size - Radius;

    public bool ExcludesZero => Least > 0;

    /// <summary>Whether it is clear of zero and of the negative axis.</summary>
    public bool AvoidsCut => Centre.Real > 0 ? ExcludesZero : Math.Abs(Centre.Imaginary) > Radius;

    private double Size => Centre.Magnitude;

    public static ComplexDisc operator -(ComplexDisc a) => new(-a.Centre, a.Radius);

    public static ComplexDisc operator +(ComplexDisc a, ComplexDisc b) => Around(a.Centre + b.Centre, a.Radius + b.Radius);

    public static ComplexDisc operator *(ComplexDisc a, ComplexDisc b) =>
        Around(a.Centre * b.Centre, (a.Size * b.Radius) + ((b.Size + b.Radius) * a.Radius));

    public static ComplexDisc Around(Complex centre, double radius) =>
        new(centre, (radius * (1 + Rounding)) + (Rounding * centre.Magnitude) + 1e-300);

    public ComplexDisc Inverse() => ExcludesZero ? Around(1 / Centre, Radius / (Size * Least)) : Unknown;

    public ComplexDisc Exp()
    {
        Complex value = Complex.Exp(Centre);
        return Around(value, value.Magnitude * Radius * Math.Exp(Radius));
    }

    public ComplexDisc Log() => AvoidsCut ? Around(Complex.Log(Centre), (Radius / Least) + Rounding) : Unknown;

    /// <summary>The principal branch: Newton's method suggests a disc, and Krawczyk's test shows that it holds one root of w·exp(w) = z.</summary>
    public ComplexDisc LambertW()
    {
        Complex w = Size < 3 ? Complex.Log(Complex.Sqrt((2 * Math.E * Centre) + 2) + 1) - 1 : Complex.Log(Centre);
        for (int step = 0; step < 12; step++)
        {
            w -= (w - (Centre * Complex.Exp(-w))) / (1 + w);
        }

        ComplexDisc one = new(1, 0),
            middle = new(w, 0),
            inverse = new(Complex.Exp(-w) / (1 + w), 0),
            correction = ((middle * middle.Exp()) + -this) * inverse,
            guess = Around(w, 2 * (correction.Size + correction.Radius)),
            slope = one + -((one + guess) * guess.Exp() * inverse);

        // The branch takes the values to the right of the curve -y·cot(y) + I·y.
        double height = Math.Abs(w.Imaginary) + guess.Radius;
        bool isPrincipal = height < 3 && w.Real - guess.Radius > Rounding - (height / Math.Tan(height));
        return isPrincipal && slope.Size + slope.Radius < 0.49 ? guess : Unknown;
    }

    public ComplexDisc Pow(int exponent) =>
        exponent switch
        {
            < 0 => Inverse().Pow(-exponent),
            0 => new(1, 0),
            1 => this,
            _ => exponent % 2 == 0 ? (this * this).Pow(exponent / 2) : this * Pow(exponent - 1),
        };

    /// <summary>A real power. On the cut, only the modulus of a positive power is known, whichever branch is meant.</summary>
    public ComplexDisc Pow(ComplexDisc exponent)
    {
        if (AvoidsCut)
        {
            return (Log() * exponent).Exp();
        }

        bool isSmall = exponent.Centre.Imaginary == 0 && exponent.AvoidsCut && exponent.Radius < 1e-9;
        return isSmall ? Around(0, 1.001 * Math.Pow(Size + Radius, exponent.Centre.Real)) : Unknown;
    }
}
