using System.Runtime.CompilerServices;
using Composite.Core.Tiles;

namespace Composite.Core.Paper.Weights;

/// <summary>The pieces of a weight, turned to a direction and laid over cells of a given size.</summary>
internal sealed class TurnedBoxes
{
    /// <summary>
    /// The least half-width of a box, in cells. Thinner ones are widened, since their volumes would cancel.
    /// </summary>
    private const double Thinnest = 1e-6;

    private readonly WeightBox[] pieces;

    /// <summary>
    /// Per axis of the weight's frame: its unit normal in cell coordinates, and the length of one cell along it.
    /// </summary>
    private readonly HalfSpace[] axes;

    public TurnedBoxes(WeightBox[] pieces, Direction direction, IReadOnlyList<double> cell)
    {
        this.pieces = pieces;
        int rank = direction.Dimension;
        var frame = direction.Frame;
        axes = new HalfSpace[rank];
        Extent = new double[rank];
        double along = 0,
            across = 0;
        foreach (var piece in pieces)
        {
            (along, across) = (Math.Max(along, piece.AlongTo), Math.Max(across, piece.AcrossTo));
        }

        for (int k = 0; k < rank; k++)
        {
            var n = new double[3];
            for (int axis = 0; axis < rank; axis++)
            {
                n[3 - rank + axis] = frame[k][axis] * cell[axis];
                Extent[axis] += Math.Abs(frame[k][axis]) * (k == 0 ? along : across) / cell[axis];
            }

            double length = double.Hypot(n[0], double.Hypot(n[1], n[2]));
            axes[k] = new(n[0] / length, n[1] / length, n[2] / length, length);
        }
    }

    /// <summary>How far the support goes from the centre along each axis of the grid, in cells.</summary>
    public double[] Extent { get; }

    /// <summary>The integral over each cell within a reach of the centre, in row-major order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Integrals(Extent reach)
    {
        var sides = DiscreteWeight.SidesOf(reach);
        double[] masses = new double[sides.Count],
            volumes = new double[sides.Count];
        Span<HalfSpace> box = stackalloc HalfSpace[2 * axes.Length];
        int centre = masses.Length / 2;
        foreach (var piece in pieces)
        {
            double total = 0;
            for (int image = 0; image < 1 << axes.Length; image++)
            {
                total += MirrorImage(piece, image, box) ? AddVolumes(box, reach, volumes) : 0;
            }

            // The piece is even, so the cells from the centre on stand for the others too.
            total = (2 * total) - volumes[centre];
            for (int index = centre; index < masses.Length; index++)
            {
                masses[index] += piece.Sign * volumes[index] / total;
                masses[^(index + 1)] = masses[index];
                volumes[index] = 0;
            }
        }

        return masses;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AddVolumes(ReadOnlySpan<HalfSpace> box, Extent reach, double[] volumes)
    {
        Span<HalfSpace> local = stackalloc HalfSpace[box.Length];
        double total = 0;
        int index = volumes.Length / 2;
        for (int layer = 0; layer <= reach.Layers; layer++)
        {
            for (int row = layer == 0 ? 0 : -reach.Rows; row <= reach.Rows; row++)
            {
                for (
                    int column = layer == 0 && row == 0 ? 0 : -reach.Columns;
                    column <= reach.Columns;
                    column++, index++
                )
                {
                    bool near = true;
                    for (int k = 0; k < box.Length && near; k++)
                    {
                        var (x, y, z, offset) = box[k];
                        local[k] = new(
                            x,
                            y,
                            z,
                            offset - (x * (layer - 0.5)) - (y * (row - 0.5)) - (z * (column - 0.5))
                        );
                        near = local[k].Offset > -2;
                    }

                    double volume = near ? CellVolume.Of(local) : 0;
                    volumes[index] += volume;
                    total += volume;
                }
            }
        }

        return total;
    }

    /// <summary>
    /// The image of a piece whose bits say which axes are mirrored. Images that touch are one box, the first.
    /// </summary>
    private bool MirrorImage(WeightBox piece, int image, Span<HalfSpace> box)
    {
        for (int k = 0; k < axes.Length; k++)
        {
            var (x, y, z, cell) = axes[k];
            var (from, to) = k == 0 ? (piece.AlongFrom, piece.AlongTo) : (piece.AcrossFrom, piece.AcrossTo);
            int side = (image >> k & 1) == 0 ? 1 : -1;
            if (from == 0 && side < 0)
            {
                return false;
            }

            from = from == 0 ? -to : from;
            double middle = side * (from + to) / 2 / cell,
                half = Math.Max((to - from) / 2 / cell, Thinnest);
            box[2 * k] = new(x, y, z, middle + half);
            box[(2 * k) + 1] = new(-x, -y, -z, half - middle);
        }

        return true;
    }
}
