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

    /// <summary>
    /// A frequency is not used if taking out a block's plane leaves less than this share of its noise.
    /// </summary>
    private const double LeastResponse = 0.4;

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
        Extent sides = Batch.Sides;
        double[][] planes = Planes(sides);
        double[] response = Power(Flatten(planes), planes.Length),
            all = Batch.Count == 0 ? [] : Power(Detrended(planes), Batch.Count);
        List<Extent> bins = [];
        List<double[]> kept = [];
        for (int bin = 0; bin < sides.Count && Batch.Count > 0; bin++)
        {
            Extent at = sides.Cell(bin),
                mirror = Extent.Of(slot => (sides[slot] - at[slot]) % sides[slot]);
            double left = 1 - response.AsSpan(bin * planes.Length, planes.Length).ToArray().Sum();
            if (bin > 0 && left > LeastResponse && sides.Index(mirror.Layers, mirror.Rows, mirror.Columns) >= bin)
            {
                bins.Add(at);
                kept.Add(new double[Batch.Count]);
                AxisProduct.AddMultiple(1 / left, all.AsSpan(bin * Batch.Count, Batch.Count), kept[^1]);
            }
        }

        (Bins, power) = ([.. bins], [.. kept]);
    }

    public BlockBatch Batch { get; }

    /// <summary>The frequencies, in cycles per block. Of two opposite ones, there is one.</summary>
    public Extent[] Bins { get; }

    /// <summary>The number of axes that a block spans.</summary>
    public int Axes => Batch.Sides.Last(Extent.Slots).Count(side => side > 1);

    public bool IsUsable => Batch.Count >= LeastBlocks;

    /// <summary>The window along an axis, with a mean square of 1.</summary>
    public static double Taper(int cell, int side) =>
        side == 1 ? 1 : Math.Sqrt(2) * Math.Sin(Math.PI * (cell + 0.5) / side);

    /// <summary>The floor at each frequency, and the number of independent blocks behind it.</summary>
    /// <param name="variances">The relative variance of each block's noise, or null for 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Floor, double Blocks) Floor(double[]? variances)
    {
        int count = Batch.Count;
        double[] weights = new double[count],
            floor = new double[Bins.Length];
        for (int block = 0; block < count; block++)
        {
            weights[block] = 1 / (variances?[block] ?? 1);
        }

        for (int bin = 0; bin < floor.Length; bin++)
        {
            double[] scaled = new double[count];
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
    public double Frequency(Extent bin) =>
        Math.Sqrt(
            Batch.Sides.BySlot((slot, side) => Math.Pow((double)Math.Min(bin[slot], side - bin[slot]) / side, 2)).Sum()
        );

    /// <summary>The relative standard deviation of the mean power of noise at so many frequencies.</summary>
    private double Scatter(double bins) => Math.Sqrt(Math.Pow(Bandwidth, Axes) / bins);

    /// <summary>The constant and the slopes, tapered and of norm 1. They are orthogonal.</summary>
    private static double[][] Planes(Extent sides)
    {
        List<double[]> planes = [];
        for (int along = -1; along < Extent.Slots; along++)
        {
            if (along < 0 || sides[along] > 1)
            {
                double[] plane = AxisProduct.Apply(
                    [1],
                    sides.BySlot(
                        (slot, side) =>
                            AxisProduct.Matrix(side, 1, (cell, _) =>
                                Taper(cell, side) * (slot == along ? (2 * cell) + 1 - side : 1)
                            )
                    )
                );
                double norm = Math.Sqrt(Covariance.Overlap(plane, 0));
                planes.Add(Array.ConvertAll(plane, value => value / norm));
            }
        }

        return [.. planes];
    }

    private static double[] Flatten(double[][] columns)
    {
        double[] batch = new double[columns.Length * columns[0].Length];
        for (int index = 0; index < batch.Length; index++)
        {
            batch[index] = columns[index % columns.Length][index / columns.Length];
        }

        return batch;
    }

    private double[] Detrended(double[][] planes)
    {
        double[] tapered = AxisProduct.Apply(Batch.Values, Batch.Sides.BySlot((_, side) =>
            AxisProduct.Matrix(side, side, (row, column) => row == column ? Taper(row, side) : 0)
        ));
        double[][] back = AxisProduct.Matrix(planes[0].Length, planes.Length, (cell, plane) => planes[plane][cell]);
        AxisProduct.AddMultiple(-1, AxisProduct.Along(AxisProduct.Along(tapered, 1, planes), 1, back), tapered);
        return tapered;
    }

    /// <summary>The squared moduli of the unitary Fourier transform of each block of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Power(double[] real, int count)
    {
        double[]? imaginary = null;
        for (int slot = 0, before = 1; slot < Extent.Slots; before *= Batch.Sides[slot++])
        {
            int side = Batch.Sides[slot];
            if (side > 1)
            {
                double[][] cosines = AxisProduct.Matrix(side, side, (k, x) => Math.Cos(Math.Tau * k * x / side)),
                    sines = AxisProduct.Matrix(side, side, (k, x) => Math.Sin(Math.Tau * k * x / side));
                (double[] a, double[] b) = (
                    AxisProduct.Along(real, before, cosines),
                    AxisProduct.Along(real, before, sines)
                );
                if (imaginary is not null)
                {
                    AxisProduct.AddMultiple(-1, AxisProduct.Along(imaginary, before, sines), a);
                    AxisProduct.AddMultiple(1, AxisProduct.Along(imaginary, before, cosines), b);
                }

                (real, imaginary) = (a, b);
            }
        }

        for (int index = 0; index < real.Length; index++)
        {
            real[index] = ((real[index] * real[index]) + (imaginary![index] * imaginary[index])) * count / real.Length;
        }

        return real;
    }
}
