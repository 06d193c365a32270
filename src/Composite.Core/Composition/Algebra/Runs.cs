using Composite.Core.Kernels;

namespace Composite.Core.Composition.Algebra;

/// <summary>Cuts a loop into runs that do not depend on the threads, so that sums keep their order.</summary>
internal static class Runs
{
    private const int Shortest = 32768;

    private const int Most = 32;

    public static int Count(int length) => Math.Clamp(length / Shortest, 1, Most);

    /// <summary>Calls a job with the number, the start and the end of each run.</summary>
    public static void ForRuns(this Workload work, int length, Action<int, int, int> job)
    {
        int runs = Count(length);
        work.For(runs, run => job(run, (int)((long)length * run / runs), (int)((long)length * (run + 1) / runs)));
    }
}
