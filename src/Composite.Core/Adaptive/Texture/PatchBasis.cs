using Composite.Core.Kernels;
using Composite.Core.Noise;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Texture;

/// <summary>The geometry of patches of 64 cells on a lattice, and their cosine transform.</summary>
internal sealed class PatchBasis
{
    public const int Size = 64;

    /// <summary>How much less a patch's rim counts than its middle, as a share.</summary>
    private const double TaperDepth = 0.5;

    public PatchBasis(Lattice lattice, Covariance? covariance)
    {
        int side = SideIn(lattice.Rank);
        Sides = lattice.With(_ => side, _ => 1).Shape;
        Centre = lattice.Axes.Sum(slot => side / 2 * lattice.Stride(slot));
        double[] cosines = new double[side * side];
        Taper = new float[side];
        for (int i = 0; i < side; i++)
        {
            Taper[i] = (float)(1 - (TaperDepth * Math.Pow((i + 0.5 - (side / 2.0)) / (side / 2.0), 2)));
            for (int k = 0; k < side; k++)
            {
                cosines[(i * side) + k] =
                    Math.Sqrt((k == 0 ? 1.0 : 2.0) / side) * Math.Cos(Math.PI * (i + 0.5) * k / side);
            }
        }

        double[][] waves = AxisProduct.Matrix(side, side, (k, i) => cosines[(i * side) + k]);
        double[]? gains = covariance?.Gains(slot => Sides[slot] > 1 ? waves : [[1]]);
        for (int cell = 0; cell < Size; cell++)
        {
            Variances[cell] = (float)(gains?[cell] ?? 1);
            Window[cell] = 1;
            for (int axis = lattice.Rank - 1, rest = cell; axis >= 0; axis--, rest /= side)
            {
                Window[cell] *= Taper[rest % side];
                Offsets[cell] += rest % side * lattice.Stride(lattice.Axes[axis]);
            }

            for (int frequency = 0; frequency < Size; frequency++)
            {
                double value = 1;
                for (int axis = 0, i = cell, k = frequency; axis < lattice.Rank; axis++, i /= side, k /= side)
                {
                    value *= cosines[(i % side * side) + (k % side)];
                }

                Forward[(cell * Size) + frequency] = Inverse[(frequency * Size) + cell] = (float)value;
            }
        }

        // A signal's patch is cut twice along its axis, and any other once along each of its first two.
        int half = Size / 2,
            quarter = lattice.Rank == 1 ? Size / 4 : Size / side / 2;
        Quarters = [0, Offsets[quarter], Offsets[half], Offsets[half + quarter]];
        for (int cell = 0, count = 0; cell < half; cell++)
        {
            if ((cell & quarter) == 0 && (cell + (cell / side) + (cell / side / side)) % 2 == 0)
            {
                Samples[count++] = Offsets[cell];
            }
        }
    }

    /// <summary>Where the middle of a patch lies in the lattice, from its first cell.</summary>
    public int Centre { get; }

    /// <summary>The number of cells by slot.</summary>
    public Extent Sides { get; }

    /// <summary>
    /// Along any axis, the weight with which a patch's cell counts when patches are put back together.
    /// </summary>
    public float[] Taper { get; }

    /// <summary>Where each cell lies in the lattice, from the patch's first.</summary>
    public int[] Offsets { get; } = new int[Size];

    /// <summary>The product of the tapers at each cell.</summary>
    public float[] Window { get; } = new float[Size];

    /// <summary>Where each of four equal boxes that make up the patch starts, from its first cell.</summary>
    public int[] Quarters { get; }

    /// <summary>
    /// The cells by which quarters are compared. The black squares of a chessboard tell them apart as well as all do.
    /// </summary>
    public int[] Samples { get; } = new int[PatchDistances.Cells];

    /// <summary>The variance that noise of variance 1 gives each coefficient.</summary>
    public float[] Variances { get; } = new float[Size];

    /// <summary>A row of cells times this matrix is a row of coefficients.</summary>
    public float[] Forward { get; } = new float[Size * Size];

    /// <summary>A row of coefficients times this matrix is a row of cells.</summary>
    public float[] Inverse { get; } = new float[Size * Size];

    public static bool FitsIn(Lattice lattice) =>
        lattice.Axes.All(slot => lattice.Shape[slot] >= 2 * SideIn(lattice.Rank));

    private static int SideIn(int rank) => (int)Math.Round(Math.Pow(Size, 1.0 / rank));
}
