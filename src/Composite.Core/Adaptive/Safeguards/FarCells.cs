using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Safeguards;

/// <summary>Long weights would carry an outlier far, and would then be refused wherever they do.</summary>
internal static class FarCells
{
    /// <summary>
    /// A cell that is this many units beyond all its neighbours is kept as it is, and hidden from them.
    /// </summary>
    private const float SpikeHeight = 30;

    public static void Hide(Workshop shop, Tile tile)
    {
        var spikes = new List<(int Cell, float Level)>();
        shop.ForCells(tile.Lattice.Count, (start, count) => Find(tile, start, count, spikes));
        foreach ((int cell, float level) in spikes)
        {
            tile.Values[cell] = level;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Find(Tile tile, int start, int count, List<(int Cell, float Level)> spikes)
    {
        Span<float> values = tile.Values.Values;
        for (int cell = start; cell < start + count; cell++)
        {
            bool standsOut =
                tile.Precision is not null
                || Math.Abs(values[cell] - values[Math.Abs(cell - 1)]) > SpikeHeight
                || Math.Abs(values[cell] - values[Math.Min(cell + 1, values.Length - 1)]) > SpikeHeight;
            if (standsOut && IsSpike(tile, cell, out float level))
            {
                lock (spikes)
                {
                    spikes.Add((cell, level));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsSpike(Tile tile, int cell, out float level)
    {
        float low = float.PositiveInfinity,
            high = float.NegativeInfinity,
            value = tile.Values[cell];
        float height = SpikeHeight * Math.Max(tile.Deviation(cell), 1);
        level = value;
        foreach (int slot in tile.Lattice.Axes)
        {
            int stride = tile.Lattice.Stride(slot),
                index = cell / stride % tile.Lattice.Shape[slot];
            for (int side = -1; side <= 1; side += 2)
            {
                int other = cell + (side * stride);
                if ((uint)(index + side) < (uint)tile.Lattice.Shape[slot] && (tile.Precision?[other] ?? 1) > 0)
                {
                    if (Math.Abs(tile.Values[other] - value) <= height)
                    {
                        return false;
                    }

                    (low, high) = (Math.Min(low, tile.Values[other]), Math.Max(high, tile.Values[other]));
                }
            }
        }

        level = (low + high) / 2;
        return low <= high && Math.Abs(value - level) > SpikeHeight * (high - low);
    }
}
