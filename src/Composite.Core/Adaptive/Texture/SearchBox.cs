using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Texture;

/// <summary>The positions around a patch at which alike ones are looked for, as runs in the lattice's order.</summary>
internal sealed class SearchBox
{
    private const int Run = PatchDistances.Neighbours;

    /// <summary>
    /// Takes how far to search along each axis, in cells. Along the last, it is rounded to a multiple of 8.
    /// </summary>
    public SearchBox(Lattice lattice, int radius)
    {
        int slices = lattice.Rank > 1 ? radius : 0,
            rows = lattice.Rank > 2 ? radius : 0,
            perRow = Math.Max(1, ((2 * radius) + (Run / 2)) / Run),
            perSlice = ((2 * rows) + 1) * perRow,
            count = ((2 * slices) + 1) * perSlice;
        (Runs, Starts) = (new (int, int, int)[count], new int[count]);
        (Labels, Offsets) = (new int[count * Run], new int[count * Run]);
        for (int run = 0; run < count; run++)
        {
            (int down, int across, int along) = Runs[run] = (
                (run / perSlice) - slices,
                (run % perSlice / perRow) - rows,
                (run % perRow * Run) - (perRow * Run / 2)
            );
            Starts[run] = (down * lattice.SliceLength) + (across * lattice.RowLength) + along;
        }

        Centre = Labels.Length / 2;
        for (int ring = 0, label = 0; ring <= slices; ring++)
        {
            for (int run = 0; run < count; run++)
            {
                bool onRing = Math.Max(Math.Abs(Runs[run].Down), Math.Abs(Runs[run].Across)) == ring;
                for (int lane = 0; onRing && lane < Run; lane++, label++)
                {
                    (Labels[(run * Run) + lane], Offsets[label]) = (label, Starts[run] + lane);
                }
            }
        }
    }

    /// <summary>The steps from the patch to the first position of each run.</summary>
    public (int Down, int Across, int Along)[] Runs { get; }

    /// <summary>The same as offsets in the lattice.</summary>
    public int[] Starts { get; }

    /// <summary>For each position, its place when the nearest runs come first.</summary>
    public int[] Labels { get; }

    /// <summary>By label, the offset of a position in the lattice.</summary>
    public int[] Offsets { get; }

    /// <summary>The position of the patch itself.</summary>
    public int Centre { get; }
}
