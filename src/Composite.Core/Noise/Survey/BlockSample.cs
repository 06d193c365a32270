using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// The blocks of a grid that can tell about its noise. Their number is bounded, whatever the grid's size.
/// </summary>
internal sealed class BlockSample
{
    /// <summary>The cells of a block: 8 × 8, or 4 × 4 × 4. A side has half as many at most.</summary>
    private const int BlockCells = 64;

    /// <summary>The most blocks that are read from complete data.</summary>
    private const int Budget = 2048;

    /// <summary>Where most cells are missing, blocks grow until a typical one has this many values.</summary>
    private const int LeastValues = 20;

    /// <summary>Where most of the grid is empty, blocks are packed closer until this many have values.</summary>
    private const int LeastBlocks = 256;

    /// <summary>The share of its cells on a plateau that spoils a block: one row of eight.</summary>
    private const double PlateauShare = 0.125;

    /// <summary>The share of all blocks that a kind of block needs, to speak for the whole grid.</summary>
    private const double Quorum = 0.02;

    /// <summary>The ratio of spread to fine energy above which blocks hold edges rather than noise.</summary>
    private const double EdgeRatio = 2;

    private readonly Grid data;

    private readonly Grid? precision;

    private readonly BlockLayout layout;

    /// <param name="data">Values without axes of length 1. Those that are not finite are missing.</param>
    /// <param name="precision">The relative precision of each cell, or null if it is 1.</param>
    public BlockSample(Grid data, Grid? precision)
    {
        (this.data, this.precision) = (data, precision);
        List<Excerpt> excerpts;
        int typical;
        for (long cells = BlockCells, budget = Budget; ;)
        {
            layout = new BlockLayout(data.Shape.AsSpan(), cells, budget);
            excerpts = Read();
            typical = (int)Median(excerpts, excerpt => excerpt.Values.Length);
            if (excerpts.Count < LeastBlocks && !layout.IsDense)
            {
                budget *= 8;
            }
            else if (typical < LeastValues && layout.Origins.Length > 1)
            {
                cells *= 4;
            }
            else
            {
                break;
            }
        }

        excerpts.RemoveAll(excerpt => excerpt.Values.Length < typical / 2);
        var varied = excerpts.FindAll(excerpt => excerpt.Least < excerpt.Greatest);
        double range = varied.Count == 0 ? 1 : Median(varied, excerpt => excerpt.Greatest - excerpt.Least);
        Unit = Math.ScaleB(1, Math.Clamp(Math.ILogB(range), -1000, 1000));
        Blocks = Choose(excerpts, varied);
    }

    /// <summary>The blocks, with levels and energies in multiples of <see cref="Unit"/> and of its square.</summary>
    public List<BlockEnergies> Blocks { get; }

    /// <summary>
    /// A power of two near the variation in a block, which keeps squares within the range of a double.
    /// </summary>
    public double Unit { get; }

    /// <summary>The number of blocks that hold a typical cell.</summary>
    public double Overlap => layout.Overlap;

    private static double Median(List<Excerpt> excerpts, Func<Excerpt, double> measure)
    {
        double[] values = new double[excerpts.Count];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = measure(excerpts[index]);
        }

        return values.Length == 0 ? 0 : Order.Quantile(values, 0.5);
    }

    /// <summary>
    /// Padding and clipping have no noise. Their values are the extremes, and those of constant blocks.
    /// </summary>
    private static List<Excerpt> OffPlateaus(List<Excerpt> excerpts)
    {
        double least = double.PositiveInfinity,
            greatest = double.NegativeInfinity;
        HashSet<double>? flat = null;
        foreach (var excerpt in excerpts)
        {
            (least, greatest) = (Math.Min(least, excerpt.Least), Math.Max(greatest, excerpt.Greatest));
            if (excerpt.Least == excerpt.Greatest)
            {
                (flat ??= []).Add(excerpt.Least);
            }
        }

        bool OnPlateau(double value) => value == least || value == greatest || flat?.Contains(value) == true;
        return excerpts.FindAll(excerpt =>
            (flat is null && excerpt.Least > least && excerpt.Greatest < greatest)
            || Array.FindAll(excerpt.Values, OnPlateau).Length < PlateauShare * excerpt.Values.Length
        );
    }

    /// <summary>
    /// The blocks off plateaus, if there are enough. If not, the values are coarse: noise that was rounded, which
    /// the blocks that vary show, or steps without noise, which all blocks together show.
    /// </summary>
    private List<BlockEnergies> Choose(List<Excerpt> excerpts, List<Excerpt> varied)
    {
        double quorum = Quorum * excerpts.Count;
        var clear = OffPlateaus(excerpts);
        if (clear.Count > quorum)
        {
            return Measure(clear);
        }

        var blocks = Measure(varied);
        bool noisy =
            blocks.Count > quorum
            && BlockEnergies.Quantile(blocks, block => block.Spread - (EdgeRatio * block.Fine), 0.5) < 0;
        return noisy ? blocks : Measure(excerpts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Excerpt> Read()
    {
        var values = data.Values;
        var precisions = precision is null ? default : precision.Values;
        int[] offsets = layout.Offsets;
        double[] found = new double[offsets.Length];
        List<Excerpt> excerpts = [];
        foreach (int origin in layout.Origins)
        {
            int count = 0;
            double least = double.PositiveInfinity,
                greatest = double.NegativeInfinity;
            foreach (int offset in offsets)
            {
                if (IsKnown(values, precisions, origin + offset))
                {
                    double value = found[count++] = values[origin + offset];
                    (least, greatest) = (double.MinNative(least, value), double.MaxNative(greatest, value));
                }
            }

            if (count > 1)
            {
                excerpts.Add(new Excerpt(origin, found.AsSpan(0, count).ToArray(), least, greatest));
            }
        }

        return excerpts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsKnown(ReadOnlySpan<double> values, ReadOnlySpan<double> precisions, int cell) =>
        double.IsFinite(values[cell]) && (precisions.IsEmpty || precisions[cell] > 0);

    private List<BlockEnergies> Measure(List<Excerpt> excerpts)
    {
        int size = layout.Offsets.Length;
        double[] weights = new double[size],
            scratch = new double[size];
        BlockBasis? basis = null;
        bool reusable = false;
        List<BlockEnergies> blocks = [];
        foreach (var excerpt in excerpts)
        {
            bool plain = precision is null && excerpt.Values.Length == size;
            basis = plain && reusable ? basis! : BasisOf(excerpt, weights, split: plain);
            reusable = plain;
            double level = Centre(excerpt.Values, weights, scratch);
            blocks.Add(basis.Measure(level, scratch.AsSpan(0, excerpt.Values.Length)));
        }

        return blocks;
    }

    private BlockBasis BasisOf(Excerpt excerpt, double[] weights, bool split)
    {
        var precisions = precision is null ? default : precision.Values;
        int[] offsets = layout.Offsets,
            cells = new int[excerpt.Values.Length];
        for (int cell = 0, count = 0; cell < offsets.Length; cell++)
        {
            if (IsKnown(data.Values, precisions, excerpt.Origin + offsets[cell]))
            {
                weights[count] = precisions.IsEmpty ? 1 : Math.Sqrt(precisions[excerpt.Origin + offsets[cell]]);
                cells[count++] = cell;
            }
        }

        return new BlockBasis(layout.Sides, cells, weights.AsSpan(0, cells.Length), split);
    }

    /// <summary>
    /// Writes the weighted differences from the first value, which are exact on an offset, and returns the mean.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Centre(double[] values, double[] weights, double[] destination)
    {
        double scale = 1 / Unit,
            first = values[0] * scale,
            sum = 0;
        for (int cell = 0; cell < values.Length; cell++)
        {
            double difference = (values[cell] * scale) - first;
            destination[cell] = difference * weights[cell];
            sum += difference;
        }

        return first + (sum / values.Length);
    }

    /// <summary>The values that one block has.</summary>
    private sealed record Excerpt(int Origin, double[] Values, double Least, double Greatest);
}
