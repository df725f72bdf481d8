using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;

namespace TransseriesDsl.Benchmarks;

/// <summary>
/// Generated evaluators beside Boost.Math, for each of 4,096 unsorted arguments. In a positive range, half of the arguments are uniform
/// and half are uniform in the logarithm.
/// </summary>
public partial class BoostBenchmarks
{
    internal const int Count = 4096;

    internal static readonly Driver Library = new("c++", "boost_driver.cpp", "-march=native");

    // Each loop is written out, so that the scalar form is inlined as it is in a user's loop.
    private static readonly Dictionary<string, (double Lower, double Upper, Pass Scalar, Pass Span)> Functions = new()
    {
        [nameof(Erfc)] = (-4, 25, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = Erfc(x[i]); } }, Erfc),
        [nameof(Gamma)] = (0.01, 170, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = Gamma(x[i]); } }, Gamma),
        [nameof(LogGamma)] = (0.01, 1e6, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = LogGamma(x[i]); } }, LogGamma),
        [nameof(Digamma)] = (0.01, 1e4, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = Digamma(x[i]); } }, Digamma),
        [nameof(LambertW)] = (1e-6, 1e12, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = LambertW(x[i]); } }, LambertW),
        [nameof(InverseErfc)] = (1e-100, 1.9, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = InverseErfc(x[i]); } }, InverseErfc),
        [nameof(BesselK0)] = (0.001, 500, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = BesselK0(x[i]); } }, BesselK0),
        [nameof(E1)] = (0.001, 500, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = E1(x[i]); } }, E1),
        [nameof(BesselJ0)] = (0.01, 1000, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = BesselJ0(x[i]); } }, BesselJ0),
        [nameof(EllipK)] = (0.001, 0.9999, (x, y) => { for (int i = 0; i < y.Length; i++) { y[i] = EllipK(x[i]); } }, EllipK),
    };

    private readonly double[] arguments = new double[Count];
    private readonly double[] values = new double[Count];
    private Pass? scalar;
    private Pass? span;
    private NativePass? peer;

    private delegate void Pass(ReadOnlySpan<double> x, Span<double> result);

    internal delegate void NativePass(double[] arguments, [Out] double[] results, int count);

    public static bool IsInstalled => Library.IsBuilt;

    public static IEnumerable<string> Names => Functions.Keys;

    [ParamsSource(nameof(Names))]
    public string Function { get; set; } = nameof(Erfc);

    /// <summary>Draws the arguments, and checks that both sides compute the same function.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        (double lower, double upper, scalar, span) = Functions[Function];
        Draw(arguments, lower, upper, new Random(1));
        if (IsInstalled)
        {
            double[] expected = new double[Count];
            peer = Library.Export<NativePass>(Function);
            peer(arguments, expected, Count);
            Span();
            if (values.Zip(expected).Any(pair => !(Math.Abs(pair.First - pair.Second) <= 1e-9 * Math.Abs(pair.Second))))
            {
                throw new InvalidOperationException($"The two sides disagree on {Function}.");
            }
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void Boost() => peer!(arguments, values, Count);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Scalar() => scalar!(arguments, values);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Span() => span!(arguments, values);

    internal static void Draw(Span<double> arguments, double lower, double upper, Random random)
    {
        foreach (ref double argument in arguments)
        {
            double share = random.NextDouble();
            argument = lower > 0 && random.Next(2) == 0 ? lower * Math.Pow(upper / lower, share) : lower + (share * (upper - lower));
        }
    }

    [Expansion("erfc(x)")]
    private static partial double Erfc(double x);

    [Expansion("erfc(x)")]
    private static partial void Erfc(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("gamma(x)")]
    private static partial double Gamma(double x);

    [Expansion("gamma(x)")]
    private static partial void Gamma(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("loggamma(x)")]
    private static partial double LogGamma(double x);

    [Expansion("loggamma(x)")]
    private static partial void LogGamma(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("digamma(x)")]
    private static partial double Digamma(double x);

    [Expansion("digamma(x)")]
    private static partial void Digamma(ReadOnlySpan<double> x, Span<double> result);

    [Equation("y*exp(y) = x")]
    private static partial double LambertW(double x);

    [Equation("y*exp(y) = x")]
    private static partial void LambertW(ReadOnlySpan<double> x, Span<double> result);

    [Equation("erfc(y) = x", At = "0+")]
    private static partial double InverseErfc(double x);

    [Equation("erfc(y) = x", At = "0+")]
    private static partial void InverseErfc(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("besselk(0, x)")]
    private static partial double BesselK0(double x);

    [Expansion("besselk(0, x)")]
    private static partial void BesselK0(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("e1(x)")]
    private static partial double E1(double x);

    [Expansion("e1(x)")]
    private static partial void E1(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("besselj(0, x)")]
    private static partial double BesselJ0(double x);

    [Expansion("besselj(0, x)")]
    private static partial void BesselJ0(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("ellipk(x)")]
    private static partial double EllipK(double x);

    [Expansion("ellipk(x)")]
    private static partial void EllipK(ReadOnlySpan<double> x, Span<double> result);
}
