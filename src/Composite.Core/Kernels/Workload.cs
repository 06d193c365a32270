namespace Composite.Core.Kernels;

/// <summary>
/// How a computation runs: its threads, its vector width, its cancellation and its share of the progress.
/// </summary>
internal sealed record Workload(
    int Threads,
    VectorWidth Width,
    IProgress<double>? Progress,
    CancellationToken Cancellation
)
{
    public static Workload Serial { get; } = new(1, Simd.Widest, null, default);

    private double From { get; init; }

    private double Share { get; init; } = 1;

    /// <summary>The stretch of this work between two shares of it.</summary>
    public Workload Part(double from, double to) =>
        this with
        {
            From = From + (Share * from),
            Share = Share * (to - from),
        };

    /// <summary>Reports that a share of this work is done. Call it from one thread at a time.</summary>
    public void Report(double done)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(Math.Min(1, From + (Share * done)));
    }

    /// <summary>Runs a job on consecutive runs [first, end) of cells, each long enough to be worth a thread.</summary>
    public void ForRuns(int cells, Action<int, int> job)
    {
        const int Run = 1 << 16;
        For(((cells - 1) / Run) + 1, run => job(run * Run, (run * Run) + Math.Min(Run, cells - (run * Run))));
    }

    /// <summary>Runs independent jobs, taken in order by whichever thread is free.</summary>
    public void For(int count, Action<int> job)
    {
        if (Threads > 1 && count > 1)
        {
            For(count, ForAnyWorker(job));
            return;
        }

        for (int index = 0; index < count; index++)
        {
            Cancellation.ThrowIfCancellationRequested();
            job(index);
        }
    }

    /// <summary>
    /// Runs independent jobs. Each is also told its worker, below <see cref="Threads"/>, to find scratch space.
    /// </summary>
    public void For(int count, Action<int, int> job)
    {
        int workers = Math.Min(Threads, count);
        if (workers <= 1)
        {
            for (int index = 0; index < count; index++)
            {
                Cancellation.ThrowIfCancellationRequested();
                job(index, 0);
            }

            return;
        }

        new Batch(count, job, Cancellation).Run(workers);
    }

    // A closure is allocated when its method is entered, so it has a method that serial work does not enter.
    private static Action<int, int> ForAnyWorker(Action<int> job) => (index, _) => job(index);
}
