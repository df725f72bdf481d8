using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using TransseriesDsl.Benchmarks;

if (!Flint.IsInstalled)
{
    Console.WriteLine("FLINT or a C compiler is missing (Debian: libflint-dev, gcc), so only generated code is measured.");
}

// In this process, so that nothing is built twice. A series is timed one run at a time; all else as usual.
var toolchain = new InProcessEmitToolchain(TimeSpan.FromMinutes(20), logOutput: true);
Job whole = Job.Default.WithToolchain(toolchain).WithStrategy(RunStrategy.Monitoring).WithWarmupCount(1).WithIterationCount(3).WithId("Whole");
IConfig config = DefaultConfig.Instance
    .AddJob(whole)
    .AddJob(Job.ShortRun.WithToolchain(toolchain))
    .AddFilter(new SimpleFilter(benchmark => (benchmark.Descriptor.Type == typeof(SeriesBenchmarks)) == (benchmark.Job.Id == whole.Id)))
    .AddFilter(new SimpleFilter(benchmark => Flint.IsInstalled || benchmark.Descriptor.WorkloadMethod.Name != nameof(SeriesBenchmarks.Flint)))
    .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(SeriesBenchmarks).Assembly).Run(args.Length == 0 ? ["--filter", "*"] : args, config)];
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
