using System.Runtime.ExceptionServices;

namespace Composite.Core;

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

    /// <summary>Runs independent jobs, taken in order by whichever thread is free.</summary>
    public void For(int count, Action<int> job) => For(count, (index, _) => job(index));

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

        using var batch = new Batch(count, job, Cancellation);
        for (int helper = 1; helper < workers; helper++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(batch, preferLocal: false);
        }

        batch.Execute();
        batch.Wait();
    }

    /// <summary>
    /// A fit runs about a thousand short batches. Unlike Parallel.For, this waits for the jobs and not for the threads,
    /// one of which may wake only after the jobs are done.
    /// </summary>
    private sealed class Batch(int count, Action<int, int> job, CancellationToken cancellation)
        : IThreadPoolWorkItem,
            IDisposable
    {
        /// <summary>Rounds of spinning before a wait sleeps, which take about as long as waking up would.</summary>
        private const int Spins = 400;

        private readonly ManualResetEventSlim finished = new(false, Spins);
        private int workers = -1,
            taken = -1,
            done;
        private ExceptionDispatchInfo? failure;

        public void Execute()
        {
            int worker = Interlocked.Increment(ref workers);
            for (int index; (index = Interlocked.Increment(ref taken)) < count;)
            {
                try
                {
                    if (Volatile.Read(ref failure) is null)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        job(index, worker);
                    }
                }
                catch (Exception thrown)
                {
                    Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(thrown), null);
                }

                if (Interlocked.Increment(ref done) == count)
                {
                    finished.Set();
                }
            }
        }

        /// <summary>Returns, or throws what the first failing job threw, once no job is running.</summary>
        public void Wait()
        {
            finished.Wait(CancellationToken.None);
            failure?.Throw();
        }

        public void Dispose() => finished.Dispose();
    }
}
