namespace Composite.Core.Tiles;

/// <summary>What a tile reads beyond the cells that it delivers.</summary>
/// <param name="Cells">The least number along each axis.</param>
/// <param name="Alignment">
/// What is read starts at a multiple of this, so that its coarser lattices and patches are those of the whole grid.
/// </param>
internal sealed record Halo(int Cells, int Alignment)
{
    /// <summary>A region with its halo, within a grid of this shape.</summary>
    public Region Around(Region region, IReadOnlyList<int> shape)
    {
        int[] start = new int[shape.Count],
            length = new int[shape.Count];
        for (int axis = 0; axis < shape.Count; axis++)
        {
            long end = (long)region.Start[axis] + region.Shape[axis] + Cells + Alignment - 1;
            start[axis] = Math.Max(0, region.Start[axis] - Cells) / Alignment * Alignment;
            length[axis] = (int)Math.Min(shape[axis], end / Alignment * Alignment) - start[axis];
        }

        return new Region(start, length);
    }
}
