using System.Runtime.InteropServices;

namespace Composite.Core;

/// <summary>
/// Singles on a cache line's boundary, borrowed from a pool. Finite values lie on either side, so that a loop
/// may read past an end and multiply by zero instead of branching.
/// </summary>
internal sealed class Field(FieldPool pool, float[] buffer, int count) : IDisposable
{
    /// <summary>How many cells may be read before the first and after the last.</summary>
    public const int Guard = 1024;

    private const int LineCells = 16;

    /// <summary>How many more cells a buffer needs than its field has.</summary>
    public const int Overhead = (2 * Guard) + LineCells;

    private readonly int origin = Guard + (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0) / sizeof(float) & (LineCells - 1));

    public Span<float> Values => buffer.AsSpan(origin, count);

    public ref float this[int index] => ref buffer[origin + index];

    public Span<float> Span(int start, int length) => buffer.AsSpan(origin + start, length);

    public void Dispose() => pool.Return(buffer);
}

/// <summary>Lends fields, so that the memory in use is that of the busiest moment and is touched only once.</summary>
internal sealed class FieldPool
{
    private readonly List<float[]> free = [];

    /// <summary>A field of arbitrary finite values.</summary>
    public Field Rent(int count)
    {
        int needed = count + Field.Overhead;
        lock (free)
        {
            int best = -1;
            for (int k = 0; k < free.Count; k++)
            {
                if (free[k].Length >= needed && free[k].Length / 2 <= needed && (best < 0 || free[k].Length <= free[best].Length))
                {
                    best = k;
                }
            }

            if (best >= 0)
            {
                float[] found = free[best];
                free.RemoveAt(best);
                return new Field(this, found, count);
            }
        }

        return new Field(this, GC.AllocateArray<float>(needed, pinned: true), count);
    }

    public Field RentZeros(int count)
    {
        Field field = Rent(count);
        field.Values.Clear();
        return field;
    }

    public void Return(float[] buffer)
    {
        lock (free)
        {
            free.Add(buffer);
        }
    }
}
