using BenchmarkDotNet.Attributes;

namespace TransseriesDsl.Benchmarks;

/// <summary>Generated series beside FLINT. A run lasts long enough to be timed alone.</summary>
public class SeriesBenchmarks
{
    public static IEnumerable<Workload> Workloads => Catalogue.Workloads;

    [ParamsSource(nameof(Workloads))]
    public Workload Workload { get; set; } = null!;

    [GlobalSetup(Target = nameof(Flint))]
    public void RequireEqualResults()
    {
        if (Workload.Generated() != Workload.Peer())
        {
            throw new InvalidOperationException($"The two sides disagree on {Workload}.");
        }
    }

    [Benchmark(Baseline = true)]
    public long Flint() => Workload.Peer();

    [Benchmark]
    public long Generated() => Workload.Generated();
}
