using Composite.Core.Tiles;

namespace Composite.Core.Kernels;

/// <summary>The threads and the memory with which fields are computed.</summary>
internal sealed class Workshop(Workload work, FieldPool pool)
{
    /// <summary>Cells below which a job is not worth another thread.</summary>
    private const int SmallestJob = 8192;

    /// <summary>Cells of a job whose fields stay in the second-level cache.</summary>
    private const int CachedJob = 65536;

    public Workload Work => work;

    public VectorWidth Width => work.Width;

    public FieldPool Fields => pool;

    /// <summary>The same, reporting the stretch of the progress between two shares.</summary>
    public Workshop Part(double from, double to) => new(work.Part(from, to), pool);

    /// <summary>
    /// Runs a job on consecutive bands [first, end) of slices, each at least as thick as asked where it can be.
    /// </summary>
    public void ForBands(Lattice lattice, int thickness, Action<int, int> job)
    {
        int slices = lattice.Slices,
            threads = Math.Clamp(lattice.Count / SmallestJob, 1, work.Threads);
        int rounds = Math.Max(1, Math.Min(lattice.Count / CachedJob, slices / thickness) / threads);
        int bands = Math.Min(slices, rounds * threads);
        if (bands == 1)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            job(0, slices);
        }
        else
        {
            work.For(bands, Bands(slices, bands, job));
        }
    }

    /// <summary>Whether so many cells are too few to share among threads.</summary>
    public static bool IsOneJob(int count) => count <= SmallestJob;

    /// <summary>A field of arbitrary finite values, large enough for all threads to share in mapping it.</summary>
    public Field Rent(int count) => pool.Rent(count, work);

    public Field Zeros(int count)
    {
        Field field = Rent(count);
        if (IsOneJob(count))
        {
            field.Values.Clear();
        }
        else
        {
            ForCells(count, Clearing(field));
        }

        return field;
    }

    /// <summary>Runs a job on consecutive runs of cells, given by their start and length.</summary>
    public void ForCells(int count, Action<int, int> job)
    {
        int length = Math.Clamp(count / work.Threads / SmallestJob * SmallestJob, SmallestJob, CachedJob);
        work.For((count + length - 1) / length, Runs(count, length, job));
    }

    // A closure is allocated when its method is entered, so each has a method that small work does not enter.
    private static Action<int> Bands(int slices, int bands, Action<int, int> job) =>
        band => job((int)((long)slices * band / bands), (int)((long)slices * (band + 1) / bands));

    private static Action<int> Runs(int count, int length, Action<int, int> job) =>
        run => job(run * length, Math.Min(length, count - (run * length)));

    private static Action<int, int> Clearing(Field field) => (start, length) => field.Span(start, length).Clear();
}
