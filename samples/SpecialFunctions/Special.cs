using TransseriesDsl;

namespace SpecialFunctions;

/// <summary>A small library of functions whose plain formulas cancel, overflow or do not exist.</summary>
public static partial class Special
{
    /// <summary>The exponential less one.</summary>
    [Expansion("exp(x) - 1", At = "0")]
    public static partial double Expm1(double x);

    /// <summary>The logarithm of 1 + x, less its first term.</summary>
    [Expansion("log(1 + x) - x", At = "0")]
    public static partial double Log1pmx(double x);

    /// <summary>The coefficient of Rodrigues' rotation formula.</summary>
    [Expansion("(1 - cos(x))/x^2", At = "0")]
    public static partial double Versine(double x);

    /// <summary>The spherical Bessel function of order 1.</summary>
    [Expansion("sin(x)/x^2 - cos(x)/x", At = "0")]
    public static partial double SphericalJ1(double x);

    /// <summary>Langevin's function.</summary>
    [Expansion("coth(x) - 1/x", At = "0")]
    public static partial double Langevin(double x);

    /// <summary>The heat capacity of an Einstein solid.</summary>
    [Expansion("x^2*exp(x)/(exp(x) - 1)^2", At = "0")]
    public static partial double Einstein(double x);

    /// <summary>The smooth ramp.</summary>
    [Expansion("log(1 + exp(x))")]
    public static partial double Softplus(double x);

    /// <summary>The log-cosh loss.</summary>
    [Expansion("log(cosh(x))", At = "0")]
    public static partial double LogCosh(double x);

    /// <summary>The distance of a hyperbola from its asymptote.</summary>
    [Expansion("sqrt(x^2 + 1) - x")]
    public static partial double RootGap(double x);

    /// <summary>The scaled complementary error function.</summary>
    [Expansion("exp(x^2)*erfc(x)")]
    public static partial double Erfcx(double x);

    /// <summary>The logarithm of the normal distribution function.</summary>
    [Expansion("log(erfc(-x/sqrt(2))/2)", At = "-inf")]
    public static partial double LogNormalCdf(double x);

    /// <summary>What Stirling's formula leaves of log(gamma(x)).</summary>
    [Expansion("loggamma(x) - (x - 1/2)*log(x) + x - log(2*pi)/2")]
    public static partial double StirlingError(double x);

    /// <summary>The scaled modified Bessel function of order 0.</summary>
    [Expansion("exp(-x)*besseli(0, x)")]
    public static partial double ScaledBesselI0(double x);

    /// <summary>The principal branch of Lambert's W.</summary>
    [Equation("y*exp(y) = x")]
    public static partial double LambertW(double x);
}
