using System.Runtime.ExceptionServices;

namespace Composite.Core.Kernels;

/// <summary>
/// Jobs on several threads. Nothing leaves <see cref="Run"/> while one is running, whatever is thrown on whichever
/// thread, because the caller frees their memory as it unwinds.
/// </summary>
/// <remarks>
/// A fit runs about a thousand short batches. Unlike Parallel.For, this waits for the jobs and not for the threads,
/// one of which may wake only after the jobs are done.
/// </remarks>
internal sealed class Batch(int count, Action<int, int> job, CancellationToken cancellation) : IThreadPoolWorkItem
{
    /// <summary>Rounds of spinning before a wait sleeps, which take about as long as waking up would.</summary>
    private const int Spins = 400;

    /// <summary>The milliseconds after which a sleeper looks again, in case an interrupt stopped its waker.</summary>
    private const int LongestSleep = 50;

    private int workers = -1,
        taken = -1,
        done;
    private ExceptionDispatchInfo? failure;

    /// <summary>It has no handle to dispose of, and a late thread may still be setting it.</summary>
    private ManualResetEventSlim Finished { get; } = new(false, Spins);

    /// <summary>Runs the jobs on this thread and others, and then throws the first failure if there was one.</summary>
    public void Run(int threads)
    {
        for (int helper = 1; helper < threads; helper++)
        {
            Guard(static batch => ThreadPool.UnsafeQueueUserWorkItem(batch, preferLocal: false));
        }

        Execute();
        while (Volatile.Read(ref done) < count)
        {
            Guard(static batch => batch.Finished.Wait(LongestSleep, CancellationToken.None));
        }

        failure?.Throw();
    }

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
                Fail(thrown);
            }

            if (Interlocked.Increment(ref done) == count)
            {
                Guard(static batch => batch.Finished.Set());
            }
        }
    }

    private void Guard(Action<Batch> step)
    {
        try
        {
            step(this);
        }
        catch (Exception thrown)
        {
            Fail(thrown);
        }
    }

    private void Fail(Exception thrown) =>
        Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(thrown), null);
}
