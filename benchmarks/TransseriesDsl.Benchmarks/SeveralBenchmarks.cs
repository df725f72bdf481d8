using BenchmarkDotNet.Attributes;
using static TransseriesDsl.Benchmarks.BoostBenchmarks;

namespace TransseriesDsl.Benchmarks;

/// <summary>Evaluators of two arguments, drawn as in <see cref="BoostBenchmarks"/>, beside Boost.Math or beside the plain formula.</summary>
public partial class SeveralBenchmarks
{
    // Each loop is written out, as a user's is. A workload without a plain formula has its peer in Boost.
    private static readonly Dictionary<string, Case> Cases = new()
    {
        [nameof(BesselK)] = new(
            [0.01, 300, 0.1, 20],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = BesselK(x[i], a[i]); } },
            BesselK),
        [nameof(BesselI)] = new(
            [0.01, 300, 0.1, 20],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = BesselI(x[i], a[i]); } },
            BesselI),
        [nameof(BesselJ)] = new(
            [0.01, 100, 0.1, 20],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = BesselJ(x[i], a[i]); } },
            BesselJ),
        [nameof(UpperGamma)] = new(
            [0.01, 300, 0.1, 50],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = UpperGamma(x[i], a[i]); } },
            UpperGamma),
        [nameof(GammaRatio)] = new(
            [0.1, 1e4, 0.1, 20],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = GammaRatio(x[i], a[i]); } },
            GammaRatio),
        [nameof(Beta)] = new(
            [0.1, 100, 0.1, 100],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = Beta(x[i], a[i]); } },
            Beta),
        [nameof(RootGap)] = new(
            [1, 1e4, 0.1, 10],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = RootGap(x[i], a[i]); } },
            RootGap,
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = PlainRootGap(x[i], a[i]); } }),
        [nameof(LogAdd)] = new(
            [-50, 50, -50, 50],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = LogAdd(x[i], a[i]); } },
            LogAdd,
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = PlainLogAdd(x[i], a[i]); } }),
        [nameof(BoxCox)] = new(
            [0.01, 100, 1e-6, 3],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = BoxCox(x[i], a[i]); } },
            BoxCox,
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = PlainBoxCox(x[i], a[i]); } }),
        [nameof(SineStep)] = new(
            [-10, 10, 1e-6, 1],
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = SineStep(x[i], a[i]); } },
            SineStep,
            (x, a, y) => { for (int i = 0; i < y.Length; i++) { y[i] = PlainSineStep(x[i], a[i]); } }),
    };

    private readonly double[] arguments = new double[2 * Count];
    private readonly double[] values = new double[Count];
    private Case? chosen;
    private NativePass? boost;

    private delegate void Pass(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    public static IEnumerable<string> Names => Cases.Keys.Where(name => IsInstalled || Cases[name].Plain is not null);

    [ParamsSource(nameof(Names))]
    public string Function { get; set; } = nameof(LogAdd);

    private Span<double> First => arguments.AsSpan(0, Count);

    private Span<double> Second => arguments.AsSpan(Count);

    /// <summary>Draws the arguments, and checks that both sides agree, to the few digits that a plain formula keeps.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        chosen = Cases[Function];
        boost = chosen.Plain is null ? Library.Export<NativePass>(Function) : null;
        var random = new Random(1);
        Draw(First, chosen.Ranges[0], chosen.Ranges[1], random);
        Draw(Second, chosen.Ranges[2], chosen.Ranges[3], random);
        Peer();
        double[] expected = [.. values];
        Span();
        if (values.Zip(expected).Any(pair => !(Math.Abs(pair.First - pair.Second) <= 1e-4 * Math.Abs(pair.Second))))
        {
            throw new InvalidOperationException($"The two sides disagree on {Function}.");
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void Peer()
    {
        boost?.Invoke(arguments, values, Count);
        chosen!.Plain?.Invoke(First, Second, values);
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void Scalar() => chosen!.Scalar(First, Second, values);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Span() => chosen!.Span(First, Second, values);

    [Expansion("besselk(a, x)")]
    private static partial double BesselK(double x, double a);

    [Expansion("besselk(a, x)")]
    private static partial void BesselK(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Expansion("besseli(a, x)")]
    private static partial double BesselI(double x, double a);

    [Expansion("besseli(a, x)")]
    private static partial void BesselI(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Expansion("besselj(a, x)")]
    private static partial double BesselJ(double x, double a);

    [Expansion("besselj(a, x)")]
    private static partial void BesselJ(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Expansion("uppergamma(a, x)")]
    private static partial double UpperGamma(double x, double a);

    [Expansion("uppergamma(a, x)")]
    private static partial void UpperGamma(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Expansion("gamma(x)/gamma(x + a)")]
    private static partial double GammaRatio(double x, double a);

    [Expansion("gamma(x)/gamma(x + a)")]
    private static partial void GammaRatio(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Expansion("beta(x, a)")]
    private static partial double Beta(double x, double a);

    [Expansion("beta(x, a)")]
    private static partial void Beta(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    [Expansion("sqrt(x^2 + a^2) - x")]
    private static partial double RootGap(double x, double a);

    [Expansion("sqrt(x^2 + a^2) - x")]
    private static partial void RootGap(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    private static double PlainRootGap(double x, double a) => Math.Sqrt((x * x) + (a * a)) - x;

    [Expansion("log(exp(x) + exp(a))")]
    private static partial double LogAdd(double x, double a);

    [Expansion("log(exp(x) + exp(a))")]
    private static partial void LogAdd(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    private static double PlainLogAdd(double x, double a) => Math.Log(Math.Exp(x) + Math.Exp(a));

    [Expansion("(x^a - 1)/a")]
    private static partial double BoxCox(double x, double a);

    [Expansion("(x^a - 1)/a")]
    private static partial void BoxCox(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    private static double PlainBoxCox(double x, double a) => (Math.Pow(x, a) - 1) / a;

    [Expansion("sin(x + a) - sin(x)")]
    private static partial double SineStep(double x, double a);

    [Expansion("sin(x + a) - sin(x)")]
    private static partial void SineStep(ReadOnlySpan<double> x, ReadOnlySpan<double> a, Span<double> result);

    private static double PlainSineStep(double x, double a) => Math.Sin(x + a) - Math.Sin(x);

    private sealed record Case(double[] Ranges, Pass Scalar, Pass Span, Pass? Plain = null);
}
