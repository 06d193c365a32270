using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Composite.Benchmarks;
using Perfolizer.Horology;

// With no arguments everything runs. `--filter '*Limits*'` picks benchmarks, and `calibrate` measures accuracy instead.
if (args is ["calibrate"])
{
    Calibration.Print();
    return 0;
}

var job = Job
    .ShortRun.WithToolchain(InProcessEmitToolchain.Instance)
    .WithWarmupCount(2)
    .WithIterationTime(TimeInterval.FromMilliseconds(120))
    .WithMinInvokeCount(1)
    .WithUnrollFactor(1)
    .WithEvaluateOverhead(false);
var config = DefaultConfig
    .Instance.AddJob(job)
    .AddDiagnoser(new MemoryDiagnoser(new(displayGenColumns: false)))
    .AddColumn(RateColumn.All)
    .HideColumns(Column.Error, Column.RatioSD, Column.AllocRatio)
    .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
var summaries = BenchmarkSwitcher
    .FromAssembly(typeof(RateColumn).Assembly)
    .Run(args is [] ? ["--filter", "*"] : args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
