using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>Finds the blocks near a given one that look most like it in a guide. One thread uses it at a time.</summary>
internal sealed class BlockMatcher(Lattice lattice, Blocks blocks, Field guide, int radius, int size, VectorWidth width, int sparse)
{
    private const int Run = BlockDistances.Run16;

    // A guide is smooth enough for half of the cells to tell blocks apart.
    private readonly int[] cells = [.. blocks.Offsets.Where((_, cell) => sparse == 0 || (cell + (cell / blocks.Sides[2]) + (cell / blocks.Sides[2] / blocks.Sides[2])) % 2 == 0)];
    private readonly (int Slice, int Row, int Column)[] runs = Runs(lattice, radius);
    private int[] starts = [], columns = [];
    private float[] distances = [];
    private readonly float[] best = new float[size];

    /// <summary>Writes where the most alike blocks start, the block itself first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Match(int slice, int row, int column, Span<int> members)
    {
        if (starts.Length == 0)
        {
            (starts, columns, distances) = (new int[runs.Length + 3], new int[runs.Length], new float[(runs.Length + 3) * Run]);
        }

        int own = (slice * lattice.SliceLength) + (row * lattice.RowLength) + column, count = 0;
        uint lastSlice = (uint)(lattice.Slices - blocks.Sides[0]), lastRow = (uint)(lattice.Shape[1] - blocks.Sides[1]);
        int lastColumn = lattice.RowLength - blocks.Sides[2];
        foreach ((int down, int across, int along) in runs)
        {
            if ((uint)(slice + down) <= lastSlice && (uint)(row + across) <= lastRow && column + along > -Run && column + along <= lastColumn)
            {
                columns[count] = column + along;
                starts[count++] = (down * lattice.SliceLength) + (across * lattice.RowLength) + along;
            }
        }

        starts.AsSpan(count, 3).Clear();
        Simd.Run(width, new BlockDistances(ref guide[own], cells, starts.AsSpan(0, (count + 3) / 4 * 4), distances));
        float[] least = best;
        least.AsSpan().Fill(float.PositiveInfinity);
        least[0] = -1;
        members.Fill(own);
        float worst = float.PositiveInfinity;
        for (int k = 0; k < count; k++)
        {
            for (int lane = Math.Max(0, -columns[k]), end = Math.Min(Run, lastColumn - columns[k] + 1); lane < end; lane++)
            {
                float distance = distances[(k * Run) + lane];
                if (distance < worst && starts[k] + lane != 0)
                {
                    int place = least.Length - 1;
                    for (; least[place - 1] > distance; place--)
                    {
                        least[place] = least[place - 1];
                        members[place] = members[place - 1];
                    }

                    least[place] = distance;
                    members[place] = own + starts[k] + lane;
                    worst = least[^1];
                }
            }
        }
    }

    /// <summary>The runs of positions that cover the search box, the nearest first, as they tend to hold the best.</summary>
    private static (int, int, int)[] Runs(Lattice lattice, int radius)
    {
        var found = new List<(int, int, int)>();
        int slices = lattice.Rank > 1 ? radius : 0, rows = lattice.Rank > 2 ? radius : 0, perRow = Math.Max(1, ((2 * radius) + (Run / 2)) / Run);
        for (int ring = 0; ring <= slices; ring++)
        {
            for (int down = -ring; down <= ring; down++)
            {
                for (int across = -Math.Min(ring, rows); across <= Math.Min(ring, rows); across++)
                {
                    for (int run = 0; run < perRow && Math.Max(Math.Abs(down), Math.Abs(across)) == ring; run++)
                    {
                        found.Add((down, across, (run * Run) - (perRow * Run / 2)));
                    }
                }
            }
        }

        return [.. found];
    }
}
