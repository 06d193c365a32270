namespace Composite.Core;

/// <summary>The geometry of blocks of 64 cells on a lattice, and their cosine transform.</summary>
internal sealed class Blocks
{
    public const int Cells = 64;

    /// <summary>Blocks are copied in runs of this many cells, which divides every side.</summary>
    public const int Run = 4;

    public Blocks(Lattice lattice, double taper)
    {
        int side = SideIn(lattice.Rank);
        Sides = lattice.With(_ => side, _ => 1).Shape;
        double[] cosines = new double[side * side];
        Taper = new float[side];
        for (int i = 0; i < side; i++)
        {
            Taper[i] = (float)(1 - (taper * Math.Pow((i + 0.5 - (side / 2.0)) / (side / 2.0), 2)));
            for (int k = 0; k < side; k++)
            {
                cosines[(i * side) + k] = Math.Sqrt((k == 0 ? 1.0 : 2.0) / side) * Math.Cos(Math.PI * (i + 0.5) * k / side);
            }
        }

        for (int cell = 0; cell < Cells; cell++)
        {
            for (int axis = lattice.Rank - 1, rest = cell; axis >= 0; axis--, rest /= side)
            {
                Offsets[cell] += rest % side * lattice.Stride(lattice.Axes[axis]);
            }

            for (int frequency = 0; frequency < Cells; frequency++)
            {
                double value = 1, window = 1;
                for (int axis = 0, i = cell, k = frequency; axis < lattice.Rank; axis++, i /= side, k /= side)
                {
                    value *= cosines[(i % side * side) + (k % side)];
                    window *= Taper[i % side];
                }

                Forward[(cell * Cells) + frequency] = (float)value;
                TaperedInverse[(frequency * Cells) + cell] = (float)(value * window);
            }
        }
    }

    /// <summary>The number of cells by slot.</summary>
    public int[] Sides { get; }

    /// <summary>Along any axis, the weight with which a block's cell counts when blocks are put back together.</summary>
    public float[] Taper { get; }

    /// <summary>Where each cell lies in the lattice, from the block's first.</summary>
    public int[] Offsets { get; } = new int[Cells];

    /// <summary>A row of cells times this matrix is a row of coefficients.</summary>
    public float[] Forward { get; } = new float[Cells * Cells];

    /// <summary>A row of coefficients times this matrix is a row of cells, tapered.</summary>
    public float[] TaperedInverse { get; } = new float[Cells * Cells];

    public static bool FitIn(Lattice lattice) => lattice.Axes.All(slot => lattice.Shape[slot] >= 2 * SideIn(lattice.Rank));

    private static int SideIn(int rank) => (int)Math.Round(Math.Pow(Cells, 1.0 / rank));
}
