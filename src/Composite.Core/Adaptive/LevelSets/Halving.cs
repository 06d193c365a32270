using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// A lattice with half as many cells along the axes that can spare them, and the filters to and from it.
/// </summary>
internal sealed class Halving
{
    /// <summary>An axis with fewer cells stays as it is.</summary>
    private const int ShortestAxis = 7;

    /// <summary>An axis with longer cells, in units of the finest, waits for the others to catch up.</summary>
    private const double LongestStep = 1.42;

    /// <summary>The fine cells at each end whose interpolation the border changes.</summary>
    private const int Rim = 4;

    private readonly Lattice fine;

    public Halving(Lattice fine)
    {
        this.fine = fine;
        Coarse = fine.With(
            slot => Halves(slot) ? (fine.Shape[slot] + 1) / 2 : fine.Shape[slot],
            slot => Halves(slot) ? fine.Step[slot] : Math.Max(1, fine.Step[slot] / 2)
        );
        Merged = 1 << fine.Axes.Count(Halves);
        Down = Along(Coarse, length => Pairs(length, [-5 / 12f, 4 / 12f, 13 / 12f]));
        Average = Along(Coarse, length => Pairs(length, [0.5f, 0.5f]));
        Up = Along(fine, Split);
    }

    public static Halving Of(Lattice fine) => Plans.Of(new Recipe(fine));

    public Lattice Coarse { get; }

    /// <summary>The number of fine cells in a coarse one.</summary>
    public int Merged { get; }

    /// <summary>
    /// The mean over each coarse cell. The last cell of an odd axis has no partner, so a line continues it.
    /// </summary>
    public SeparableFilter Down { get; }

    /// <summary>The same without negative taps: that last cell pairs with the one before.</summary>
    public SeparableFilter Average { get; }

    /// <summary>
    /// Undoes the mean over each coarse cell for polynomials of degree 4, and of degree 2 at the border.
    /// </summary>
    public SeparableFilter Up { get; }

    /// <summary>
    /// Linear interpolation at the fine cells, shifted by a fraction of one. It keeps positive values positive.
    /// </summary>
    public SeparableFilter Interpolation(double shift) =>
        new(fine, slot =>
            Halves(slot)
                ? Linear(Coarse.Shape[slot], fine.Shape[slot], (shift - 0.5) / 2, 0.5)
                : Linear(fine.Shape[slot], fine.Shape[slot], shift, 1)
        );

    public bool Halves(int slot) => fine.Shape[slot] >= ShortestAxis && fine.Step[slot] < LongestStep;

    private SeparableFilter Along(Lattice target, Func<int, AxisFilter> filter) =>
        new(target, slot => Halves(slot) ? filter(fine.Shape[slot]) : AxisFilter.Identity(fine.Shape[slot]));

    private static AxisFilter Pairs(int length, float[] single)
    {
        float[] pair = [0.5f, 0.5f];
        return new(length, (length + 1) / 2, 1, i =>
            (2 * i) + 1 < length ? (2 * i, pair) : (length - single.Length, single)
        );
    }

    private static AxisFilter Linear(int inputs, int outputs, double start, double step) =>
        new(inputs, outputs, Rim, i =>
        {
            double position = Math.Clamp(start + (i * step), 0, inputs - 1);
            int first = Math.Min((int)position, inputs - 2);
            double share = position - first;
            return (first, [(float)(1 - share), (float)share]);
        });

    private static AxisFilter Split(int length)
    {
        int coarse = (length + 1) / 2;
        return new(coarse, length, Rim, i =>
        {
            int parent = i / 2,
                count = parent >= 2 && parent < coarse - 2 ? 5 : 3,
                first = Math.Clamp(parent - (count / 2), 0, coarse - count);
            return (first, HalfCellMean(count, (i / 2.0) - first));
        });
    }

    /// <summary>
    /// The mean over [from, from + ½] of the polynomial that has given means over [j, j + 1], as taps on those.
    /// </summary>
    private static float[] HalfCellMean(int count, double from)
    {
        // The polynomial's integral is known at the integers, where Lagrange's formula interpolates it.
        float[] taps = new float[count];
        double sum = 0;
        for (int node = count; node > 0; node--)
        {
            double upper = 1,
                lower = 1;
            for (int other = 0; other <= count; other++)
            {
                upper *= other == node ? 1 : (from + 0.5 - other) / (node - other);
                lower *= other == node ? 1 : (from - other) / (node - other);
            }

            sum += 2 * (upper - lower);
            taps[node - 1] = (float)sum;
        }

        return taps;
    }

    private sealed record Recipe(Lattice Fine) : IRecipe<Halving>
    {
        public Halving Make() => new(Fine);
    }
}
