using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// Exponentials and logarithms. Near exp(0) and log(1) the kernels keep their first term exactly, so their error falls with its square.
public readonly partial struct Compensated
{
    /// <summary>exp of more than this, or of less than its negative, leaves no room for a low part.</summary>
    private const double LargestExponent = 660;

    /// <summary>Under this, three terms of a series give 2^-80 of expm1 and of log1p.</summary>
    private const double Small = 1e-9;

    /// <summary>The exponential.</summary>
    public static Compensated Exp(Compensated a)
    {
        if (!(Math.Abs(a.hi) < LargestExponent && a.error < 1e-3))
        {
            // Far down, the value is lost in the bound.
            return a.hi < 0 && a.error + (0 * a.lo) < 1 ? new(0, 0, 1e-286) : Failed;
        }

        DoubleDouble value = DoubleDouble.Exp(a.Midpoint);
        double lost = Lesser(DoubleDouble.ExpError, Fma(a.hi * a.hi, 8 * U, 1e-31));
        return new(value.Hi, value.Lo, Fma(value.Hi, Fma(a.error, 1.01, lost), Underflow));
    }

    /// <summary>exp(a) - 1.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated Expm1(Compensated a) => Math.Abs(a.hi) + a.error < Small ? Cubic(a, 0.5, 1.0 / 6) : Exp(a) - 1;

    /// <summary>The natural logarithm.</summary>
    public static Compensated Log(Compensated a)
    {
        double relative = a.error / a.hi;
        if (!(a.hi > 1e-280 && a.hi < 1e300 && relative < 1e-3))
        {
            return Failed;
        }

        DoubleDouble value = DoubleDouble.Log(a.Midpoint);
        double size = Math.Abs(value.Hi);
        return new(value.Hi, value.Lo, Fma(relative, 1.01, Lesser(DoubleDouble.LogError, size * Fma(size, 16 * U, 1e-30))));
    }

    /// <summary>log(1 + a).</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated Log1p(Compensated a) => Math.Abs(a.hi) + a.error < Small ? Cubic(a, -0.5, 1.0 / 3) : Log(a + 1);

    /// <summary>A power of a positive number.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated Pow(Compensated a, Compensated b) => Exp(b * Log(a));

    /// <summary>The root of a positive number.</summary>
    public static Compensated Root(Compensated a, Compensated degree) => Exp(Log(a) / degree);

    /// <summary>The real cube root.</summary>
    public static Compensated Cbrt(Compensated a) => Root(Abs(a), 3) * (a.hi < 0 ? -1.0 : 1.0);

    /// <summary>The hyperbolic sine.</summary>
    public static Compensated Sinh(Compensated a)
    {
        Compensated e = Expm1(Abs(a));
        return (e + (e / (e + 1))) * (a.hi < 0 ? -0.5 : 0.5);
    }

    /// <summary>The hyperbolic cosine.</summary>
    public static Compensated Cosh(Compensated a)
    {
        Compensated e = Exp(Abs(a));
        return (e + (1 / e)) * 0.5;
    }

    /// <summary>The hyperbolic tangent.</summary>
    public static Compensated Tanh(Compensated a)
    {
        Compensated e = Expm1(Abs(a) * -2);
        return e / (e + 2) * (a.hi < 0 ? 1.0 : -1.0);
    }

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Compensated Asinh(Compensated a)
    {
        Compensated square = a * a;
        return Log1p(Abs(a) + (square / (Sqrt(square + 1) + 1))) * (a.hi < 0 ? -1.0 : 1.0);
    }

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Compensated Acosh(Compensated a) => a.hi > 0 ? Log1p(a - 1 + Sqrt((a - 1) * (a + 1))) : Failed;

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Compensated Atanh(Compensated a) => Log1p(Abs(a) * 2 / (1 - Abs(a))) * (a.hi < 0 ? -0.5 : 0.5);

    /// <summary>a + second·a^2 + third·a^3, for a small a.</summary>
    [MethodImpl(Jit.Inline)]
    private static Compensated Cubic(Compensated a, double second, double third) =>
        Gathered(a.hi, Fma(a.hi * a.hi, Fma(a.hi, third, second), a.lo), Fma(Math.Abs(a.hi), 1e-24, Fma(a.error, 1.01, Underflow)));
}
