using Composite.Core;
using Composite.Core.Kernels;

namespace Composite.IO;

/// <summary>Shares the threads among a dataset's fits. Large ones take turns, and small ones run at once.</summary>
internal static class Schedule
{
    /// <summary>A fit of no more cells cannot keep several threads busy, and needs little memory.</summary>
    private const int Small = 1 << 17;

    /// <param name="estimator">Has the threads.</param>
    /// <param name="cells">The cells of each fit.</param>
    /// <param name="fit">Takes its number, the estimator with its share of the threads, and its own progress.</param>
    /// <param name="progress">That of all the fits.</param>
    /// <param name="cancellation">Stops them.</param>
    public static void Run(
        Estimator estimator,
        int[] cells,
        Action<int, Estimator, IProgress<double>?> fit,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        int threads = estimator.Threads ?? Environment.ProcessorCount,
            teams = Array.TrueForAll(cells, count => count <= Small) ? Math.Clamp(cells.Length, 1, threads) : 1;
        Estimator own = teams == 1 ? estimator : estimator with { Threads = threads / teams };
        var work = new Workload(teams, Simd.Widest, progress, cancellation);
        var total = new SharedProgress(work, cells.Sum(count => (double)count));
        work.For(cells.Length, index => fit(index, own, progress is null ? null : total.Part(cells[index])));
    }
}
