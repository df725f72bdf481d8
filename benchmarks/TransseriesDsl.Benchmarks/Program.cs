using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using TransseriesDsl.Benchmarks;

string[] missing =
[
    .. LimitBenchmarks.Missing,
    .. Flint.IsInstalled ? [] : new[] { nameof(SeriesBenchmarks.Flint) },
    .. BoostBenchmarks.IsInstalled ? [] : new[] { nameof(BoostBenchmarks.Boost) },
];
if (missing.Length > 0)
{
    Console.WriteLine(
        "Left out, since they are not installed: "
            + $"{string.Join(", ", missing)}. Debian has them as libflint-dev with gcc, libboost-math-dev with g++, xcas and python3-sympy."
    );
}

// In this process, so that nothing is built twice. A series or a peer is timed one run at a time; all else as usual.
var toolchain = new InProcessEmitToolchain(TimeSpan.FromMinutes(20), logOutput: true);
Job whole = Job.Default.WithToolchain(toolchain).WithStrategy(RunStrategy.Monitoring).WithWarmupCount(1).WithIterationCount(3).WithId("Whole");
IConfig config = DefaultConfig
    .Instance.AddJob(whole)
    .AddJob(Job.ShortRun.WithToolchain(toolchain))
    .AddFilter(
        new SimpleFilter(benchmark =>
            (
                benchmark.Descriptor.Type == typeof(SeriesBenchmarks)
                || benchmark.Descriptor.WorkloadMethod.Name is nameof(LimitBenchmarks.Giac) or nameof(LimitBenchmarks.SymPy)
            ) == (benchmark.Job.Id == whole.Id)
        )
    )
    .AddFilter(new SimpleFilter(benchmark => !missing.Contains(benchmark.Descriptor.WorkloadMethod.Name)))
    .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(SeriesBenchmarks).Assembly).Run(args.Length == 0 ? ["--filter", "*"] : args, config)];
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
