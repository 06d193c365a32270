using System.Globalization;
using System.Reflection;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace Composite.Benchmarks;

/// <summary>An amount of a benchmark's <see cref="WorkAttribute"/> per nanosecond.</summary>
internal sealed class RateColumn(string name, string legend, int place, Func<WorkAttribute, double> amount) : IColumn
{
    public static IColumn[] All { get; } =
    [
        new RateColumn("Mcells/s", "Millions of cells per second", 0, work => 1e3 * work.Cells),
        new RateColumn("Gflop/s", "Arithmetic, to set beside Limits.MultiplyAdd", 1, work => work.Cells * work.Flops),
        new RateColumn("GB/s", "Loads and stores, to set beside the bandwidths in Limits", 2, work =>
            work.Cells * work.Bytes
        ),
    ];

    public string Id => name;

    public string ColumnName => name;

    public string Legend => legend;

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => place;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        summary[benchmarkCase]?.ResultStatistics is { } time && Amount(benchmarkCase) / time.Mean is > 0 and var rate
            ? rate.ToString(rate < 10 ? "F2" : "F0", CultureInfo.InvariantCulture)
            : "-";

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) =>
        GetValue(summary, benchmarkCase);

    public bool IsAvailable(Summary summary) => summary.BenchmarksCases.Any(benchmark => Amount(benchmark) > 0);

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    private double Amount(BenchmarkCase benchmark) =>
        benchmark.Descriptor.WorkloadMethod.GetCustomAttribute<WorkAttribute>() is { } work ? amount(work) : 0;
}
