using PeterO.Numbers;
using TransseriesDsl;

namespace SpecialFunctions;

/// <summary>The same functions in ball arithmetic, correctly rounded.</summary>
internal static partial class Reference
{
    [Expansion("exp(x) - 1", At = "0")]
    public static partial EFloat Expm1(EFloat x, EContext context);

    [Expansion("log(1 + x) - x", At = "0")]
    public static partial EFloat Log1pmx(EFloat x, EContext context);

    [Expansion("(1 - cos(x))/x^2", At = "0")]
    public static partial EFloat Versine(EFloat x, EContext context);

    [Expansion("sin(x)/x^2 - cos(x)/x", At = "0")]
    public static partial EFloat SphericalJ1(EFloat x, EContext context);

    [Expansion("coth(x) - 1/x", At = "0")]
    public static partial EFloat Langevin(EFloat x, EContext context);

    [Expansion("x^2*exp(x)/(exp(x) - 1)^2", At = "0")]
    public static partial EFloat Einstein(EFloat x, EContext context);

    [Expansion("log(1 + exp(x))")]
    public static partial EFloat Softplus(EFloat x, EContext context);

    [Expansion("log(cosh(x))", At = "0")]
    public static partial EFloat LogCosh(EFloat x, EContext context);

    [Expansion("sqrt(x^2 + 1) - x")]
    public static partial EFloat RootGap(EFloat x, EContext context);

    [Expansion("exp(x^2)*erfc(x)")]
    public static partial EFloat Erfcx(EFloat x, EContext context);

    [Expansion("log(erfc(-x/sqrt(2))/2)", At = "-inf")]
    public static partial EFloat LogNormalCdf(EFloat x, EContext context);

    [Expansion("loggamma(x) - (x - 1/2)*log(x) + x - log(2*pi)/2")]
    public static partial EFloat StirlingError(EFloat x, EContext context);

    [Expansion("exp(-x)*besseli(0, x)")]
    public static partial EFloat ScaledBesselI0(EFloat x, EContext context);

    [Expansion("lambertw(x)")]
    public static partial EFloat LambertW(EFloat x, EContext context);
}
