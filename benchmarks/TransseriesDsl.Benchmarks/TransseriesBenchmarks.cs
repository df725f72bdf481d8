using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;

namespace TransseriesDsl.Benchmarks;

/// <summary>High orders of fresh expansions at infinity.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "BenchmarkDotNet needs instance methods.")]
public partial class TransseriesBenchmarks
{
    [Benchmark]
    public Term CompoundInterest500() => CompoundInterest().Terms.ElementAt(499);

    [Benchmark]
    public Transseries TwoScales20() => TwoScales().Truncate(20);

    [Benchmark]
    public Term LambertW100() => LambertW().Terms.ElementAt(99);

    [Benchmark]
    public Term Gamma100() => Gamma().Terms.ElementAt(99);

    [Benchmark]
    public Term Painleve100() => Painleve().Terms.ElementAt(99);

    [Expansion("(1 + 1/x)^x")]
    private static partial Transseries CompoundInterest();

    [Expansion("log(1 + 1/x + exp(-x))")]
    private static partial Transseries TwoScales();

    [Expansion("lambertw(x)")]
    private static partial Transseries LambertW();

    [Expansion("gamma(x)")]
    private static partial Transseries Gamma();

    [Equation("y'' = 6*y^2 - x", Near = "-sqrt(x/6)")]
    private static partial Transseries Painleve();
}
