using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;

namespace TransseriesDsl.Benchmarks;

/// <summary>What has no peer: the first ten coefficients of a fresh series, and a series of doubles.</summary>
[MemoryDiagnoser]
[SuppressMessage("Performance", "CA1822", Justification = "BenchmarkDotNet needs instance methods.")]
public class LazinessBenchmarks
{
    [Benchmark]
    public object TenExact() => Workload.Read(Catalogue.Bell, 10);

    [Benchmark]
    public object TenHolonomic() => Workload.Read(Catalogue.Holonomic, 10);

    [Benchmark]
    public object TenModular() => Workload.Read(Catalogue.Modular, 10);

    [Benchmark]
    public object TenThousandDoubles() => Workload.Read(Catalogue.Gregory, 10_000);
}
