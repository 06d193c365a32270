using Composite.Core.Kernels;
using Composite.Core.Noise;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// A weight that is long within the level sets and thin across them, with what is needed to judge it.
/// </summary>
/// <param name="Across">The filter that follows the smoothing within the level sets.</param>
/// <param name="Window">The window over which the squared bias is averaged.</param>
/// <param name="Deviation">
/// By slot and cell, factors whose product is the standard deviation that its risk is charged with.
/// </param>
internal sealed record Candidate(SeparableFilter Across, SeparableFilter Window, float[][] Deviation)
{
    /// <summary>One over the squared norm of the profile within a level set, per cell of reach.</summary>
    private const double ExtentPerReach = 1.5;

    /// <summary>
    /// Differences at the corners do not see a ripple from cell to cell along the normal. Noise there falls only with
    /// the reach, not with its square, unless the filter across removes it. This is its share.
    /// </summary>
    private const double RippleShare = 0.2;

    /// <summary>
    /// By rank: the ridge penalties on a filter's linear and square terms where the border cuts it in half, and the
    /// power in which its greater variance there counts.
    /// </summary>
    private static readonly (double Slope, double Curvature, double Share)[] Border =
    [
        (0.02, 6, 0.4),
        (0.011, 0.4, 0.52),
        (0.035, 1, 0.35),
    ];

    /// <summary>By rank, what each cell of a filter's width adds to the window of its squared bias.</summary>
    private static readonly double[] WindowPerWidth = [0.45, 0.21, 0.05];

    /// <summary>An axis is thin if it has at most this many cells, and another is this many times as long.</summary>
    private const int ThinAxis = 6;

    /// <summary>
    /// The weight that has a reach within the level sets and a width in all directions, under noise of this size.
    /// </summary>
    public static Candidate Create(
        Lattice lattice,
        double reach,
        double width,
        double noise,
        Covariance? covariance,
        LevelSetTuning tuning
    )
    {
        (WeightTuning weights, RiskTuning risk) = (tuning.Weights, tuning.Risk);
        var border = Border[lattice.Rank - 1];
        var across = new SeparableFilter(lattice, slot =>
            LocalPolynomial.Quadratic(
                lattice.Shape[slot],
                IsThin(lattice, slot) ? 1 : width / lattice.Step[slot],
                weights.Curvature,
                border.Slope,
                border.Curvature
            )
        );

        // The variance is one over the cells that the weight covers in effect: its thickness times its extent.
        double volume = 1,
            ripple = 0;
        foreach (int slot in lattice.Axes)
        {
            float[] taps = across[slot][lattice.Shape[slot] / 2].Taps;
            volume *= lattice.Step[slot] / SquaredNorm(taps);
            ripple += Math.Pow(RippleGain(taps), 2) / lattice.Rank;
        }

        double stretch = 1 + Math.Pow(ExtentPerReach * reach / Math.Pow(volume, 1.0 / lattice.Rank), 2),
            bent = 1 - (1 / stretch);
        double reduction =
            Math.Pow(stretch, (1 - lattice.Rank) / 2.0) + (RippleShare * ripple * bent / Math.Sqrt(stretch));
        reduction *=
            covariance is null ? 1
            : reach == 0 ? covariance.Gains(across.Middle)[0]
            : BentGain(lattice, across, Math.Sqrt(stretch), covariance);
        float[][] deviation = [[1], [1], [1]];
        deviation[lattice.SliceSlot][0] = (float)(noise * Math.Sqrt(reduction));
        foreach (int slot in lattice.Axes)
        {
            deviation[slot] = Profile(
                across[slot],
                deviation[slot][0],
                risk.BorderReach * reach / lattice.Step[slot],
                risk.BorderPower * bent,
                border.Share
            );
        }

        double window = risk.Window + (risk.WindowPerReach * reach) + (WindowPerWidth[lattice.Rank - 1] * width);
        return new Candidate(across, LocalPolynomial.Mean(lattice, window), deviation);
    }

    /// <summary>
    /// What correlation does to the variance of a filter that is stretched within the level sets. Streaks in the noise
    /// draw the level sets along them, so this is the worst over the normals that point to a neighbour.
    /// </summary>
    private static double BentGain(Lattice lattice, SeparableFilter across, double stretch, Covariance covariance)
    {
        double[] taps = across.Middle(lattice.Axes.MinBy(slot => lattice.Step[slot]))[0];
        double[] overlaps = [.. Enumerable.Range(0, taps.Length + 1).Select(lag => Covariance.Overlap(taps, lag))];
        double Overlap(double lag) =>
            lag < taps.Length ? double.Lerp(overlaps[(int)lag], overlaps[(int)lag + 1], lag % 1) / overlaps[0] : 0;

        Extent around = Extent.Of(slot => lattice.Shape[slot] > 1 ? 3 : 1);
        double worst = 0;
        for (int index = 0; index < around.Count / 2; index++)
        {
            Extent normal = around.Cell(index).Plus(around.Cell((int)around.Count / 2), -1);
            double gain = covariance.Gain(lag =>
            {
                double along = 0,
                    squares = 0;
                foreach (int slot in lattice.Axes)
                {
                    double length = lag[slot] * lattice.Step[slot];
                    (along, squares) = (along + (length * normal[slot]), squares + (length * length));
                }

                along *= along / normal.SquaredLength;
                return Overlap(Math.Sqrt(along)) * Overlap(Math.Sqrt(Math.Max(0, squares - along)) / stretch);
            });
            worst = Math.Max(worst, gain);
        }

        return worst;
    }

    /// <summary>
    /// A few rows of a long grid may have nothing in common. No filter crosses them, so that they do not hold back the
    /// wide weights; the flow still does where the level sets do.
    /// </summary>
    private static bool IsThin(Lattice lattice, int slot) =>
        lattice.Shape[slot] <= ThinAxis && lattice.Shape.Longest >= ThinAxis * lattice.Shape[slot];

    /// <summary>The norm of a filter at each cell, times a factor, raised within a distance from the border.</summary>
    private static float[] Profile(AxisFilter filter, double factor, double distance, double power, double share)
    {
        int length = filter.Outputs;
        double middle = SquaredNorm(filter[length / 2].Taps);
        float[] profile = new float[length];
        Array.Fill(profile, (float)(factor * Math.Sqrt(middle)));
        for (int i = 0; i < Math.Min((length + 1) / 2, Math.Max(filter.Radius, distance)); i++)
        {
            double inside = (Math.Min(1, (i + 0.5) / distance) + Math.Min(1, (length - i - 0.5) / distance)) / 2;
            double growth = Math.Pow(SquaredNorm(filter[i].Taps) / middle, share) * Math.Pow(inside, -power);
            profile[i] = profile[length - 1 - i] = (float)(factor * Math.Sqrt(middle * growth));
        }

        return profile;
    }

    private static double SquaredNorm(float[] taps)
    {
        double sum = 0;
        foreach (float tap in taps)
        {
            sum += tap * tap;
        }

        return sum;
    }

    private static double RippleGain(float[] taps)
    {
        double sum = 0;
        foreach (float tap in taps)
        {
            sum = tap - sum;
        }

        return sum;
    }
}
