namespace Composite.Core;

/// <summary>A weight that is long within the level sets and thin across them, with what is needed to judge it.</summary>
/// <param name="Across">The filter that follows the smoothing within the level sets.</param>
/// <param name="Window">The window over which the squared bias is averaged.</param>
/// <param name="Deviation">By slot and cell, factors whose product is the standard deviation under unit noise.</param>
internal sealed record Candidate(SeparableFilter Across, SeparableFilter Window, float[][] Deviation)
{
    /// <summary>The weight with half-widths <paramref name="reach"/> within the level sets and <paramref name="width"/> in all directions.</summary>
    public static Candidate Create(Lattice lattice, double reach, double width, double noise, Tuning tuning)
    {
        var across = new SeparableFilter(lattice, slot => LocalPolynomial.Sample(
            lattice.Shape[slot], lattice.Shape[slot], 0, 1, Math.Max(1, width / lattice.Step[slot]), tuning.Penalties, 0, tuning.BorderPenalties));

        // The variance is one over the cells that the weight covers in effect: its thickness times its extent.
        double volume = 1;
        foreach (int slot in lattice.Axes)
        {
            volume *= lattice.Step[slot] / SquaredNorm(across[slot][lattice.Shape[slot] / 2].Taps);
        }

        double thickness = Math.Pow(volume, 1.0 / lattice.Rank), along = tuning.ReachExtent * reach;
        double stretch = 1 + (along * along / (thickness * thickness)), share = 1 - (1 / stretch);
        float[][] deviation = [[(float)(noise * Math.Pow(stretch, (1 - lattice.Rank) / 4.0))], [1], [1]];
        foreach (int slot in lattice.Axes)
        {
            int length = lattice.Shape[slot];
            double factor = deviation[slot][0], cut = tuning.BorderReach * reach / lattice.Step[slot], norm = 0;
            deviation[slot] = new float[length];
            for (int i = 0; i < length; i++)
            {
                norm = i > 0 && across[slot][i].Taps == across[slot][i - 1].Taps ? norm : SquaredNorm(across[slot][i].Taps);
                double inside = reach > 0 ? (Math.Min(1, (i + 0.5) / cut) + Math.Min(1, (length - i - 0.5) / cut)) / 2 : 1;
                deviation[slot][i] = (float)(factor * (1 + tuning.BorderCaution * Math.Exp(-Math.Min(i, length - 1 - i) / tuning.BorderZone)) * Math.Sqrt(inside < 1 ? norm * Math.Pow(inside, -tuning.BorderPower * share) : norm));
            }
        }

        return new Candidate(across, Mean(lattice, tuning.Window[0] + (tuning.Window[1] * reach) + (tuning.Window[2] * width)), deviation);
    }

    /// <summary>The weighted mean within a half-width, in units of the finest step.</summary>
    public static SeparableFilter Mean(Lattice lattice, double halfWidth) =>
        new(lattice, slot => LocalPolynomial.Mean(lattice.Shape[slot], Math.Max(1, halfWidth / lattice.Step[slot])));

    private static double SquaredNorm(float[] taps)
    {
        double sum = 0;
        foreach (float tap in taps)
        {
            sum += tap * tap;
        }

        return sum;
    }
}
