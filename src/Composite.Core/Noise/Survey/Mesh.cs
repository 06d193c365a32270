using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>A coarse grid of nodes over the data, each of which holds some blocks.</summary>
internal sealed class Mesh
{
    /// <summary>
    /// The mean logarithm of texture over fine energy, and the mean peakedness, by which a node may exceed noise. Its
    /// blocks together show a faint texture that each alone would pass.
    /// </summary>
    private const double MostTilt = 0.35,
        MostPeakedness = 0.2;

    /// <summary>By rank, the least cells between nodes, and the most nodes along an axis.</summary>
    private static readonly (int Cells, int Nodes)[] Spacing = [(8, 128), (10, 32), (5, 12)];

    public Mesh(BlockBatch batch, int[] shape)
    {
        (int cells, int most) = Spacing[shape.Length - 1];
        Sides = Array.ConvertAll(shape, length => Math.Clamp(length / cells, 1, most));
        Nodes = Array.ConvertAll(batch.Blocks, block => Node(Sides, shape, batch, block));
        Count = Grid.CountCells(Sides);
    }

    public int[] Sides { get; }

    public int Count { get; }

    /// <summary>The node of each block.</summary>
    public int[] Nodes { get; }

    /// <summary>The node that holds the middle of a block.</summary>
    public static int Node(IReadOnlyList<int> sides, int[] shape, BlockBatch batch, BlockBatch.Block block)
    {
        int node = 0;
        for (int axis = 0, slot = Extent.Slots - shape.Length; axis < shape.Length; axis++, slot++)
        {
            double middle = block.Start[slot] + (batch.Sides[slot] / 2.0);
            node = (node * sides[axis]) + (int)(middle * sides[axis] / shape[axis]);
        }

        return node;
    }

    /// <summary>For each block, whether its node is so textured that even its fine terms hold some signal.</summary>
    /// <param name="bands">The blocks.</param>
    /// <param name="white">
    /// Whether the noise is white. If not, the calmer nodes show what the errors of its model give.
    /// </param>
    public bool[] Textured(Bands bands, bool white)
    {
        // The logarithm of a mean of n squares lies 1/n below that of their variance.
        double bias = (1.0 / bands.FineTerms) - (1.0 / bands.TextureTerms);
        double[] tilt = Means(block => Math.Log((bands.Texture[block] + 1e-60) / (bands.Fine[block] + 1e-60)) - bias),
            peakedness = Means(block => bands.Peakedness[block] - 1);
        double Calm(double[] values) => white ? 0 : Math.Max(0, Order.Quantile([.. values], 0.4));
        (double mostTilt, double mostPeakedness) = (MostTilt + Calm(tilt), MostPeakedness + Calm(peakedness));

        // A node of a curve has too few cells to tell.
        return [.. tilt.Zip(peakedness, (a, b) => Sides.Length > 1 && (a > mostTilt || b > mostPeakedness))];
    }

    /// <summary>For each block, the mean of a measure over its node.</summary>
    public double[] Means(Func<int, double> measure)
    {
        double[] sums = new double[Count],
            counts = new double[Count];
        for (int block = 0; block < Nodes.Length; block++)
        {
            sums[Nodes[block]] += measure(block);
            counts[Nodes[block]]++;
        }

        return Array.ConvertAll(Nodes, node => sums[node] / counts[node]);
    }
}
