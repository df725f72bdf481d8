using System;
using System.Collections.Generic;
using PeterO.Numbers;
using TransseriesDsl;

/// <summary>One declaration of each kind that release 1.0.0 knows, in C# 9.</summary>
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

    [Expansion("gamma(x + a)/gamma(x)", Assume = "a > 0")]
    public static partial Transseries Rising();

    [Equation("y^2 = x^2 + 1")]
    public static partial IReadOnlyList<Transseries> Hyperbola();

    [Equation("y' + y = 1/x", Near = "0")]
    public static partial Transseries Euler();

    [Expansion("1/(1 - x - x^2)", At = "0", Modulus = 101)]
    public static partial PowerSeries<ModInt> Fibonacci();

    [Expansion("exp(1 + x)", At = "0")]
    public static partial PowerSeries<double> Exponential();

    [Equation("y*exp(y) = x")]
    public static partial double W(double x);

    [Equation("y' = -2*x*y", At = "0", Initial = "y(0) = 1")]
    public static partial double Bell(double x);

    [Expansion("sum(1/k^2, k)")]
    public static partial double Basel(double x);

    [Expansion("erfc(a*x)*exp(a^2*x^2)", Assume = "a > 0")]
    public static partial double Scaled(double x, double a);

    [Equation("y' = 1/(1 + x^2)", At = "0", Initial = "y(0) = 0")]
    public static partial AnalyticFunction Arctangent();

    [Expansion(nameof(Naive))]
    public static partial double Stable(double x);

    [Prove("Naive(x) ~ 1/(2*x)")]
    private static double Naive(double x) => Math.Sqrt(x * x + 1.0) - x;
}
