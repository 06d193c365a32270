using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// The power of tapered blocks at each frequency, and the floor under it: what the quietest blocks show. Noise is in
/// every block, and most signals are not.
/// </summary>
internal sealed class Periodograms
{
    /// <summary>The most blocks, in cells.</summary>
    private const int Budget = 160_000;

    /// <summary>The share of the blocks that is kept however much signal they hold, and the least number.</summary>
    private const double LeastShare = 0.2;

    private const int LeastBlocks = 6;

    /// <summary>
    /// How far a quiet block's energy may lie above the floor, in standard deviations of noise alone.
    /// </summary>
    private const double QuietLimit = 2;

    /// <summary>A power is counted as no more than this many times the floor. Noise passes it with e⁻⁴.</summary>
    private const double Ceiling = 4;

    /// <summary>The rounds in which the floor and the choice of blocks refine each other.</summary>
    private const int Rounds = 4;

    /// <summary>
    /// Along each axis, the taper ties so many frequencies together, and lets blocks overlap so much.
    /// </summary>
    private const double Bandwidth = 1.5,
        FreeOverlap = 1.67;

    /// <summary>A block of a curve takes this share of it, but no fewer or more cells than these.</summary>
    private const int BlocksInCurve = 12,
        ShortestBlock = 32,
        LongestBlock = 160;

    /// <summary>The cells along the side of a block of an image, and of a volume.</summary>
    private const int ImageSide = 16,
        VolumeSide = 10;

    private readonly double[][] power;

    public Periodograms(Excerpts excerpts, double unit)
    {
        int side = excerpts.LongAxes switch
        {
            1 => Math.Clamp(excerpts.Shape.Max() / BlocksInCurve, ShortestBlock, LongestBlock),
            2 => ImageSide,
            _ => VolumeSide,
        };
        Batch = new BlockBatch(excerpts, side, Budget / (int)Math.Pow(side, excerpts.LongAxes), unit);
        BlockTransform? transform = Batch.Count == 0 ? null : BlockTransform.Of(Batch.Sides);
        (Bins, power) = (transform?.Bins ?? [], transform?.Power(Batch) ?? []);
    }

    public BlockBatch Batch { get; }

    /// <summary>The frequencies, in cycles per block. Of two opposite ones, there is one.</summary>
    public Extent[] Bins { get; }

    /// <summary>The number of axes that a block spans.</summary>
    public int Axes => Batch.Sides.Last(Extent.Slots).Count(side => side > 1);

    public bool IsUsable => Batch.Count >= LeastBlocks;

    /// <summary>The floor at each frequency, and the number of independent blocks behind it.</summary>
    /// <param name="variances">The relative variance of each block's noise, or null for 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Floor, double Blocks) Floor(double[]? variances)
    {
        int count = Batch.Count;
        double[] weights = new double[count],
            scaled = new double[count],
            floor = new double[Bins.Length];
        for (int block = 0; block < count; block++)
        {
            weights[block] = 1 / (variances?[block] ?? 1);
        }

        for (int bin = 0; bin < floor.Length; bin++)
        {
            for (int block = 0; block < count; block++)
            {
                scaled[block] = power[bin][block] * weights[block];
            }

            floor[bin] = Math.Max(Order.Quantile(scaled, 0.5) / Math.Log(2), 1e-30);
        }

        double scatter = Scatter(Bins.Length);
        int quiet = count;
        for (int round = 0; round < Rounds; round++)
        {
            double[] energy = new double[count];
            for (int bin = 0; bin < floor.Length; bin++)
            {
                AxisProduct.AddMultiple(1 / (floor[bin] * floor.Length), power[bin], energy);
            }

            for (int block = 0; block < count; block++)
            {
                energy[block] *= weights[block];
            }

            // Under noise alone, that quantile lies about one standard deviation below the mean.
            double share = Math.Max(LeastShare, (LeastBlocks - 1.0) / count),
                limit = Order.Quantile([.. energy], share) * (1 + ((QuietLimit + 1) * scatter));
            quiet = energy.Count(value => value <= limit);
            for (int bin = 0; bin < floor.Length; bin++)
            {
                double sum = 0;
                for (int block = 0; block < count; block++)
                {
                    sum +=
                        energy[block] <= limit ? Math.Min(power[bin][block] * weights[block], Ceiling * floor[bin]) : 0;
                }

                floor[bin] = Math.Max(sum / quiet / (1 - Math.Exp(-Ceiling)), 1e-30);
            }
        }

        return (floor, quiet / Math.Max(1, Batch.Overlap / Math.Pow(FreeOverlap, Axes)));
    }

    /// <summary>
    /// How much the blocks differ in their energy under some weights on the frequencies: the logarithm of the median
    /// over the lowest tenth, in units of what noise with this floor would give.
    /// </summary>
    public double Patchiness(double[] floor, double[] weights, double[]? variances)
    {
        double[] energy = new double[Batch.Count];
        for (int bin = 0; bin < floor.Length; bin++)
        {
            AxisProduct.AddMultiple(weights[bin] / floor[bin], power[bin], energy);
        }

        for (int block = 0; variances is not null && block < energy.Length; block++)
        {
            energy[block] /= variances[block];
        }

        double bins = Math.Pow(weights.Sum(), 2) / Covariance.Overlap(weights, 0);
        return BlockEnergies.LowerSpread(energy, Scatter(bins));
    }

    /// <summary>
    /// Whether the blocks of greatest variance have the floor's spectrum as nearly as the others do. If not, what
    /// raises them is a pattern, whose power lies at a few frequencies.
    /// </summary>
    public bool IsLoudestLikeFloor(double[] variances)
    {
        const double LoudShare = 0.15,
            MostExcess = 0.13;
        double[] floor = Floor(variances).Floor,
            peakedness = new double[Batch.Count];
        int[] used = [.. Enumerable.Range(0, Bins.Length).Where(bin => Frequency(Bins[bin]) > 0.15)];
        for (int block = 0; block < peakedness.Length; block++)
        {
            double sum = 0,
                logarithms = 0;
            foreach (int bin in used)
            {
                double ratio = (power[bin][block] / floor[bin]) + 1e-30;
                (sum, logarithms) = (sum + ratio, logarithms + Math.Log(ratio));
            }

            peakedness[block] = Math.Log(sum / used.Length) - (logarithms / used.Length);
        }

        double loud = Order.Quantile([.. variances], 1 - LoudShare),
            among = Order.Quantile([.. peakedness.Where((_, block) => variances[block] >= loud)], 0.5);
        return among < Order.Quantile(peakedness, 0.5) + MostExcess;
    }

    /// <summary>In cycles per cell.</summary>
    public double Frequency(Extent bin)
    {
        double squares = 0;
        for (int slot = 0; slot < Extent.Slots; slot++)
        {
            double frequency = (double)Math.Min(bin[slot], Batch.Sides[slot] - bin[slot]) / Batch.Sides[slot];
            squares += frequency * frequency;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>The relative standard deviation of the mean power of noise at so many frequencies.</summary>
    private double Scatter(double bins) => Math.Sqrt(Math.Pow(Bandwidth, Axes) / bins);
}
