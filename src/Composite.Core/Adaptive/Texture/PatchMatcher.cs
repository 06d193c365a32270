using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// Finds the patches near a given one that look most like it in a guide. One thread uses it at a time.
/// </summary>
internal sealed class PatchMatcher
{
    private const int Run = PatchDistances.Neighbours;

    /// <summary>
    /// The low bits of a distance that are given up to say whose it is. They also settle ties, for the nearer.
    /// </summary>
    private const int IndexMask = 2047;

    private readonly Lattice lattice;
    private readonly PatchBasis basis;
    private readonly Field guide;
    private readonly VectorWidth width;
    private readonly (int Slice, int Row, int Column)[] runs;
    private readonly int[] cells,
        starts,
        columns;
    private readonly float[] distances;
    private int guess = BitConverter.SingleToInt32Bits(1);

    /// <summary>
    /// Takes how far to search along each axis, in cells. Along the last, it is rounded to a multiple of 8.
    /// </summary>
    public PatchMatcher(Lattice lattice, PatchBasis basis, Field guide, int radius, VectorWidth width)
    {
        (this.lattice, this.basis, this.guide, this.width) = (lattice, basis, guide, width);

        // The black squares of a chessboard tell patches apart as well as all squares do.
        int side = basis.Sides[2];
        cells = [.. basis.Offsets.Where((_, cell) => (cell + (cell / side) + (cell / side / side)) % 2 == 0)];
        runs = Runs(lattice.Rank, radius);
        (starts, columns, distances) = (
            new int[runs.Length + 3],
            new int[runs.Length],
            new float[(runs.Length + 3) * Run]
        );
    }

    /// <summary>
    /// Writes where the most alike patches start, the patch itself first. If there are too few, it stands in.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Match(int slice, int row, int column, Span<int> members)
    {
        int sliceLength = lattice.SliceLength,
            rowLength = lattice.RowLength,
            own = (slice * sliceLength) + (row * rowLength) + column,
            count = 0;
        uint lastSlice = (uint)(lattice.Slices - basis.Sides[lattice.SliceSlot]),
            lastRow = (uint)(lattice.Shape[lattice.RowSlot] - basis.Sides[lattice.RowSlot]);
        int lastColumn = rowLength - basis.Sides[2];
        foreach ((int down, int across, int along) in runs)
        {
            if (
                (uint)(slice + down) <= lastSlice
                && (uint)(row + across) <= lastRow
                && column + along > -Run
                && column + along <= lastColumn
            )
            {
                columns[count] = column + along;
                starts[count++] = (down * sliceLength) + (across * rowLength) + along;
            }
        }

        starts.AsSpan(count, 3).Clear();
        Simd.Run(width, new PatchDistances(ref guide[own], cells, starts.AsSpan(0, (count + 3) / 4 * 4), distances));
        for (int k = 0; k < count; k++)
        {
            for (int lane = 0; lane < -columns[k]; lane++)
            {
                distances[(k * Run) + lane] = float.PositiveInfinity;
            }

            for (int lane = Run - 1; columns[k] + lane > lastColumn; lane--)
            {
                distances[(k * Run) + lane] = float.PositiveInfinity;
            }
        }

        Span<int> keys = MemoryMarshal.Cast<float, int>(distances.AsSpan(0, count * Run));
        Vector<int> index = Vector<int>.Indices + new Vector<int>(IndexMask + 1);
        foreach (ref Vector<int> key in MemoryMarshal.Cast<int, Vector<int>>(keys))
        {
            key = (key & new Vector<int>(~IndexMask)) + index;
            index += new Vector<int>(Vector<int>.Count);
        }

        int self = 0;
        for (; starts[self] > 0 || starts[self] <= -Run; self++) { }

        keys[(self * Run) - starts[self]] &= IndexMask;
        guess = Smallest.Select(keys, guess, members);
        int outside = BitConverter.SingleToInt32Bits(float.PositiveInfinity);
        foreach (ref int member in members)
        {
            member = member >= outside ? own : own + starts[(member & IndexMask) / Run] + (member & (Run - 1));
        }
    }

    /// <summary>The runs of positions that cover the search box, the nearest first.</summary>
    private static (int, int, int)[] Runs(int rank, int radius)
    {
        var found = new List<(int, int, int)>();
        int slices = rank > 1 ? radius : 0,
            rows = rank > 2 ? radius : 0,
            perRow = Math.Max(1, ((2 * radius) + (Run / 2)) / Run);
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
