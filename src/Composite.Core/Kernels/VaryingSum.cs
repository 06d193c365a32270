using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>
/// destination[i] = Σ table[k · columns + i] · source[i + k] for the first columns of each of several rows:
/// a filter whose taps change from cell to cell, as they do near a border.
/// </summary>
internal readonly ref struct VaryingSum(
    ref float source,
    float[] table,
    int columns,
    int rows,
    int stride,
    ref float destination
) : IKernel
{
    private readonly ref float source = ref source;
    private readonly ref float destination = ref destination;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes>
    {
        if (columns < TLanes.Count)
        {
            Run<Lanes1>();
            return;
        }

        ref float origin = ref source,
            target = ref destination,
            taps = ref table[0];
        nint size = table.Length,
            width = columns,
            step = stride,
            last = (rows - 1) * step;
        for (nint column = 0; column < width; column += TLanes.Count)
        {
            nint start = Math.Min(column, width - TLanes.Count);
            for (nint row = 0; row <= last; row += 2 * step)
            {
                // Two rows share the loads of the taps; an odd last row is computed twice.
                nint upper = row + start,
                    lower = Math.Min(row + step, last) + start;
                TLanes a = default,
                    b = default;
                for (nint tap = start, k = 0; tap < size; tap += width, k++)
                {
                    TLanes weight = TLanes.Load(in taps, tap);
                    a = TLanes.MultiplyAdd(weight, TLanes.Load(in origin, upper + k), a);
                    b = TLanes.MultiplyAdd(weight, TLanes.Load(in origin, lower + k), b);
                }

                a.Store(ref target, upper);
                b.Store(ref target, lower);
            }
        }
    }
}
