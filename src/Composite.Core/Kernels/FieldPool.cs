namespace Composite.Core.Kernels;

/// <summary>Lends fields, so that the memory in use is that of the busiest moment and is touched only once.</summary>
internal sealed unsafe class FieldPool : IDisposable
{
    private const int LineCells = 16;

    /// <summary>The cells of a large page.</summary>
    private const int PageCells = 1 << 19;

    /// <summary>
    /// The cells that are reserved at a time. A reserve this large gets large pages, costs nothing until it is touched,
    /// and goes back to the system when it is freed.
    /// </summary>
    private const long Reserve = 16 << 20;

    /// <summary>A pool that has touched no more cells than this is kept for the next fit.</summary>
    private const long MostKept = 2 << 20;

    /// <summary>The pools that are kept, at most one for each processor.</summary>
    private static readonly Stack<FieldPool> Idle = [];

    private readonly Arena arena = new();
    private readonly List<(nint First, int Capacity)> free = [];
    private float* reserve;
    private long left,
        touched;

    /// <summary>A pool with nothing lent. Small fits take turns with one, whose pages are mapped already.</summary>
    public static FieldPool Take()
    {
        lock (Idle)
        {
            return Idle.TryPop(out FieldPool? pool) ? pool : new();
        }
    }

    /// <summary>A field of arbitrary finite values.</summary>
    /// <param name="count">Its cells.</param>
    /// <param name="work">The threads that clear it if it is new, which has the system map its pages.</param>
    public Field Rent(int count, Workload? work = null)
    {
        float* fresh;

        // A little to spare lets tiles of nearly one size share fields, and an odd number of lines spreads them over
        // the cache.
        int capacity = ((count + (count / 32) + LineCells) & -LineCells) | LineCells,
            cells = capacity + Field.Guard;
        lock (free)
        {
            // The latest to come back is the likeliest to fit, and to be in the cache.
            int best = -1;
            for (int k = free.Count - 1, least = int.MaxValue; k >= 0 && least > capacity; k--)
            {
                int size = free[k].Capacity;
                if (size >= count && size / 2 <= count + Field.Guard && size < least)
                {
                    (best, least) = (k, size);
                }
            }

            if (best >= 0)
            {
                var found = new Field(this, (float*)free[best].First, free[best].Capacity, count);
                free.RemoveAt(best);
                return found;
            }

            // Neighbours share the guard between them, so only the first of a reserve needs one before it.
            if (left < cells)
            {
                left = Math.Max(cells, Reserve);
                reserve = arena.Allocate(Field.Guard + left);
                new Span<float>(reserve, Field.Guard).Clear();
                reserve += Field.Guard;
            }

            fresh = reserve;
            reserve += cells;
            left -= cells;
            touched += cells;
            new Span<float>(fresh + capacity, Field.Guard).Clear();
        }

        if (work is null || capacity <= PageCells)
        {
            new Span<float>(fresh, capacity).Clear();
        }
        else
        {
            ClearPages(fresh, capacity, work);
        }

        return new Field(this, fresh, capacity, count);
    }

    public Field RentZeros(int count)
    {
        Field field = Rent(count);
        field.Values.Clear();
        return field;
    }

    public void Return(float* first, int capacity)
    {
        lock (free)
        {
            free.Add(((nint)first, capacity));
        }
    }

    /// <summary>Ends every field, lent or not. A small pool is kept for <see cref="Take"/>, and starts anew.</summary>
    public void Dispose()
    {
        lock (Idle)
        {
            if (Idle.Contains(this))
            {
                return;
            }

            if (touched <= MostKept && Idle.Count < Environment.ProcessorCount)
            {
                free.Clear();
                reserve -= touched;
                (left, touched) = (left + touched, 0);
                Idle.Push(this);
                return;
            }
        }

        arena.Dispose();
    }

    /// <summary>Two threads that touch one page would both wait for it, so each job is a page.</summary>
    private static void ClearPages(float* first, int cells, Workload work)
    {
        long before = (long)((nuint)first / sizeof(float) % PageCells);
        work.For((int)((before + cells - 1) / PageCells) + 1, page =>
        {
            long start = Math.Max(0, ((long)page * PageCells) - before),
                end = Math.Min(cells, ((page + 1L) * PageCells) - before);
            new Span<float>(first + start, (int)(end - start)).Clear();
        });
    }
}
