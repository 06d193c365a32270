using System.Numerics;
using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// Finds the patches near a given one that look most like it in a guide. One thread uses it at a time.
/// </summary>
/// <remarks>
/// A distance is the sum over a patch's four quarters. Neighbouring patches share quarters, so the distances of the
/// latest are kept. That affects only the time.
/// </remarks>
internal sealed class PatchMatcher : IDisposable
{
    private const int Run = PatchDistances.Neighbours;

    /// <summary>The quarters whose distances are looked up: more than a band has in one column.</summary>
    private const int Remembered = 12;

    /// <summary>Those that are held, so that none of a patch's quarters displaces another.</summary>
    private const int Held = Remembered + 4;

    /// <summary>
    /// The low bits of a distance that are given up to say whose it is. They also settle ties, for the nearer.
    /// </summary>
    private const int LabelMask = 2047;

    /// <summary>The bits of an infinite distance, which a position beyond the lattice gets.</summary>
    private const int Outside = 0x7F80_0000;

    private readonly Lattice lattice;
    private readonly PatchBasis basis;
    private readonly SearchBox box;
    private readonly Field guide,
        distances;
    private readonly VectorWidth width;
    private readonly int[] starts,
        keys,
        corners = new int[Held];
    private int measured,
        guess = BitConverter.SingleToInt32Bits(1);

    public PatchMatcher(Workshop shop, Lattice lattice, PatchBasis basis, SearchBox box, Field guide)
    {
        (this.lattice, this.basis, this.box, this.guide, width) = (lattice, basis, box, guide, shop.Width);
        starts = new int[box.Runs.Length];
        keys = new int[box.Labels.Length];
        distances = shop.Fields.Rent(Held * keys.Length);
    }

    /// <summary>
    /// Writes where the most alike patches start, the patch itself first. If there are too few, it stands in.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Match(int slice, int row, int column, Span<int> members)
    {
        int own = (slice * lattice.SliceLength) + (row * lattice.RowLength) + column;
        ref float first = ref DistancesOf(own + basis.Quarters[0]),
            second = ref DistancesOf(own + basis.Quarters[1]),
            third = ref DistancesOf(own + basis.Quarters[2]),
            fourth = ref DistancesOf(own + basis.Quarters[3]);
        ref int key = ref keys[0],
            label = ref box.Labels[0];
        for (nuint at = 0; at < (nuint)keys.Length; at += (nuint)Vector<int>.Count)
        {
            Vector<float> sum =
                Vector.LoadUnsafe(ref first, at)
                + Vector.LoadUnsafe(ref second, at)
                + (Vector.LoadUnsafe(ref third, at) + Vector.LoadUnsafe(ref fourth, at));
            Vector<int> bits = Vector.AsVectorInt32(sum) & new Vector<int>(~LabelMask);
            (bits + Vector.LoadUnsafe(ref label, at) + new Vector<int>(LabelMask + 1)).StoreUnsafe(ref key, at);
        }

        RuleOutBeyondBorder(slice, row, column);
        keys[box.Centre] &= LabelMask;
        guess = Smallest.Select(keys, guess, members);
        foreach (ref int member in members)
        {
            member = member >= Outside ? own : own + box.Offsets[member & LabelMask];
        }
    }

    public void Dispose() => distances.Dispose();

    /// <summary>The distances from the quarter at a corner to those at all positions of the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref float DistancesOf(int corner)
    {
        for (int earlier = measured - 1; earlier >= Math.Max(0, measured - Remembered); earlier--)
        {
            if (corners[earlier % Held] == corner)
            {
                return ref distances[earlier % Held * keys.Length];
            }
        }

        // A run that would leave the field is ruled out later. The field's guard allows for the rest.
        int[] offsets = box.Starts;
        int least = -corner - Run,
            most = guide.Count - corner - basis.Samples[^1];
        if (offsets[0] < least || offsets[^1] > most)
        {
            for (int run = 0; run < starts.Length; run++)
            {
                starts[run] = Math.Clamp(offsets[run], least, most);
            }

            offsets = starts;
        }

        int slot = measured++ % Held;
        corners[slot] = corner;
        ref float found = ref distances[slot * keys.Length];
        Simd.Run(width, new PatchDistances(ref guide[corner], basis.Samples, offsets, ref found));
        return ref found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RuleOutBeyondBorder(int slice, int row, int column)
    {
        int lastSlice = lattice.Slices - basis.Sides[lattice.SliceSlot],
            lastRow = lattice.Shape[lattice.RowSlot] - basis.Sides[lattice.RowSlot],
            lastColumn = lattice.RowLength - basis.Sides[2];
        var (least, most) = (box.Runs[0], box.Runs[^1]);
        if (
            slice + least.Down >= 0
            && row + least.Across >= 0
            && column + least.Along >= 0
            && slice + most.Down <= lastSlice
            && row + most.Across <= lastRow
            && column + most.Along + Run - 1 <= lastColumn
        )
        {
            return;
        }

        for (int run = 0; run < box.Runs.Length; run++)
        {
            (int down, int across, int along) = box.Runs[run];
            bool inside = (uint)(slice + down) <= (uint)lastSlice && (uint)(row + across) <= (uint)lastRow;
            for (int lane = 0, at = run * Run; lane < Run; lane++, at++)
            {
                if (!inside || (uint)(column + along + lane) > (uint)lastColumn)
                {
                    keys[at] = Outside + box.Labels[at];
                }
            }
        }
    }
}
