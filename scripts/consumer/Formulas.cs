using System;
using PeterO.Numbers;
using TransseriesDsl;

/// <summary>One declaration of each kind, in C# 9.</summary>
public static partial class Formulas
{
    [Expansion("log(log(x*exp(x*exp(x)) + 1)) - exp(exp(log(log(x)) + 1/x))")]
    public static partial Transseries Gap();

    [Equation("y = 1 + x*y^2", At = "0", Near = "1")]
    public static partial PowerSeries<Rational> Catalan();

    [Expansion("(1 - cos(x))/x^2", At = "0")]
    public static partial double Versine(double x);

    [Expansion("SIN(0.5*x)/x", At = "0")]
    public static partial void HalfSinc(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("gamma(x)")]
    public static partial EDecimal Gamma(EDecimal x, EContext context);

    [Expansion(nameof(Naive))]
    public static partial double Stable(double x);

    [Prove("Naive(x) ~ 1/(2*x)")]
    private static double Naive(double x) => Math.Sqrt(x * x + 1.0) - x;
}
