using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;

namespace TransseriesDsl.Benchmarks;

/// <summary>Generated evaluators of (1 - cos x)/x^2 beside the loops that a programmer would write, on 2,048 arguments.</summary>
public partial class EvaluatorBenchmarks
{
    private readonly double[] arguments = [.. Enumerable.Range(1, 2048).Select(i => i / 4096.0)];
    private readonly double[] values = new double[2048];

    [Benchmark(Baseline = true)]
    public void WrittenHorner()
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            values[i] = Horner(arguments[i]);
        }
    }

    [Benchmark]
    public void Scalar()
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            values[i] = EightTerms(arguments[i]);
        }
    }

    [Benchmark]
    public void Vector() => EightTermsOfEach(arguments, values);

    [Benchmark]
    public void PlainFormula()
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            values[i] = (1 - Math.Cos(arguments[i])) / (arguments[i] * arguments[i]);
        }
    }

    [Benchmark]
    public void Accurate()
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            values[i] = Versine(arguments[i]);
        }
    }

    [Expansion("(1 - cos(x))/x^2", At = "0", Terms = 8)]
    private static partial double EightTerms(double x);

    [Expansion("(1 - cos(x))/x^2", At = "0", Terms = 8)]
    private static partial void EightTermsOfEach(ReadOnlySpan<double> x, Span<double> result);

    [Expansion("(1 - cos(x))/x^2", At = "0")]
    private static partial double Versine(double x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Horner(double x)
    {
        double square = x * x;
        double tail = Math.FusedMultiplyAdd(Math.FusedMultiplyAdd(-1 / 20922789888000.0, square, 1 / 87178291200.0), square, -1 / 479001600.0);
        double middle = Math.FusedMultiplyAdd(
            Math.FusedMultiplyAdd(Math.FusedMultiplyAdd(tail, square, 1 / 3628800.0), square, -1 / 40320.0),
            square,
            1 / 720.0
        );
        return Math.FusedMultiplyAdd(Math.FusedMultiplyAdd(middle, square, -1 / 24.0), square, 0.5);
    }
}
