using Composite.Core.Paper.Selection.Convolution;
using Composite.Core.Tiles;

namespace Composite.Core.Paper.Selection;

/// <summary>The size of the transforms that suits a grid and a family of weights, whatever the threads.</summary>
/// <param name="Shape">The whole grid.</param>
/// <param name="Halo">The reach of a product of two weights.</param>
/// <param name="Tile">The convolver of one tile with its halo.</param>
/// <param name="Border">
/// The convolver of a small grid that stands for the border, or null if each tile has its own coverage.
/// </param>
internal sealed record ConvolutionPlan(Extent Shape, Extent Halo, ConvolverLayout Tile, ConvolverLayout? Border)
{
    /// <summary>The memory that tiles and the cells' own arrays aim to stay within, in bytes.</summary>
    private const double TotalBytes = 880e6;

    /// <summary>What a cell takes outside the tiles: its value and its <see cref="Choices"/>.</summary>
    private const double BytesPerCell = 23;

    /// <summary>The memory that tiles may use however large the grid is, in bytes.</summary>
    private const double LeastTargetBytes = 450e6;

    /// <summary>The same for a volume, where the halo takes far more of a tile.</summary>
    private const double LeastVolumeTargetBytes = 900e6;

    /// <summary>
    /// How much faster two threads are than one within a tile. On a tile each they are twice as fast.
    /// </summary>
    private const double SpeedupWithinTile = 1.4;

    /// <summary>The time to touch a fresh byte, over that to transform a cell.</summary>
    private const double CostOfByte = 0.3;

    /// <summary>The memory above which the smallest sensible tile is refused, in bytes.</summary>
    private const double MostBytes = 4e9;

    /// <summary>The cells of a tile that stays in the second-level cache.</summary>
    private const double CachedCells = 1 << 16;

    /// <summary>What each doubling of a tile beyond that adds to the time per cell, as a share.</summary>
    private const double CostOfDoubling = 0.05;

    /// <summary>Pairs are taken in squares of this side, whose spectra and statistics stay in the cache.</summary>
    public const int BatchSide = 4;

    public Tiling Tiling { get; } = Tiling.Regular(Shape.Last(Extent.Slots), Tile.Kept.Last(Extent.Slots));

    /// <summary>The memory beyond the input and the outputs.</summary>
    public double Bytes =>
        Tile.Bytes
        + (Border?.Bytes ?? 0)
        + (
            sizeof(float)
            * ((2.0 * Weights * Tile.ResultLength) + ((double)(Weights + Tile.Batch) * (Border ?? Tile).ResultLength))
        );

    /// <summary>The tiles that can be worked on at once within the memory target.</summary>
    public int AtOnce => (int)Math.Clamp(Target / Bytes, 1, Tiling.Count);

    private double Target =>
        Math.Max(
            TotalBytes - (BytesPerCell * Shape.Count),
            Shape.Layers > 1 ? LeastVolumeTargetBytes : LeastTargetBytes
        );

    private int Weights => Tile.Filters - 1;

    /// <summary>The time on two threads, in that to transform a cell.</summary>
    private double Cost
    {
        get
        {
            int teams = Math.Min(AtOnce, 2);
            double rounds = Math.Ceiling((double)Tiling.Count / teams) / (teams == 1 ? SpeedupWithinTile : 1);
            double cells = Tile.SpectrumLength + (Border ?? Tile).SpectrumLength;
            double slowdown = 1 + (CostOfDoubling * Math.Log2(Math.Max(1, Tile.SpectrumLength / CachedCells)));
            return (rounds * Weights * (Weights + 5) / 2 * cells * slowdown) + (CostOfByte * teams * Bytes);
        }
    }

    /// <summary>
    /// The fastest plan within the memory target, or else the one with tiles about as wide as their halo.
    /// </summary>
    /// <param name="shape">The whole grid.</param>
    /// <param name="weights">The family.</param>
    /// <param name="uniform">Whether every cell has the precision 1.</param>
    public static ConvolutionPlan For(Extent shape, DiscreteWeight[] weights, bool uniform)
    {
        Extent halo = default;
        var widest = weights[0];
        bool even = true;
        foreach (var weight in weights)
        {
            halo = Extent.Of(axis => Math.Max(halo[axis], 2 * weight.Reach[axis]));
            widest =
                DiscreteWeight.SidesOf(weight.Reach).Count > DiscreteWeight.SidesOf(widest.Reach).Count
                    ? weight
                    : widest;
            even &= weight.Even;
        }

        ConvolutionPlan? best = null,
            least = null;
        for (Extent? kept = shape; kept is { } tile; kept = Smaller(shape, tile, halo))
        {
            var plan = With(shape, halo, tile, weights.Length, even, uniform);
            best = plan.Bytes <= plan.Target && (best is null || plan.Cost < best.Cost) ? plan : best;
            least = least is null || plan.Bytes < least.Bytes ? plan : least;
        }

        best ??= least!;
        if (best.Bytes > MostBytes)
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The weights are wider than memory allows: {weights.Length} of them, up to '{widest}', "
                )
                    + FormattableString.Invariant(
                        $"need {best.Bytes / 1e9:G3} GB, and the limit is {MostBytes / 1e9} GB. "
                    )
                    + "Use narrower weights (a smaller lambda or bandwidth) or fewer (directions)."
            );
        }

        return best;
    }

    /// <summary>The plan for a given tile. Unless it spans the grid, its columns are whole strips.</summary>
    public static ConvolutionPlan With(Extent shape, Extent halo, Extent kept, int weights, bool even, bool uniform)
    {
        // A tile that spans an axis has only zeros beyond it, and one margin of zeros serves both ends.
        var size = ConvolverLayout.Period(kept, Extent.Of(axis => halo[axis] * (kept[axis] < shape[axis] ? 2 : 1)));
        int side = Math.Min(BatchSide, weights);
        var tile = new ConvolverLayout(size, kept, Signals: 2, Filters: weights + 1, even, Batch: side * side);
        var shrunk = Extent.Of(axis => shape[axis] - (Unit(axis) * Removable(shape[axis], halo[axis], Unit(axis))));
        var border = tile with { Size = ConvolverLayout.Period(shrunk, halo), Kept = shrunk };
        return new(shape, halo, tile, uniform && border.SpectrumLength < 0.75 * tile.SpectrumLength ? border : null);
    }

    /// <summary>
    /// The layer, row or strip of the border's grid that has the same surroundings as one of the whole grid.
    /// </summary>
    public int OnBorder(int axis, int index)
    {
        int unit = Unit(axis),
            interior = (Halo[axis] + unit - 1) / unit,
            removed = Removable(Shape[axis], Halo[axis], unit);
        int last = (Border!.Kept[axis] - 1) / unit;
        return Math.Min(last, Math.Min(index, Math.Max(interior, index - removed)));
    }

    private static int Unit(int axis) => axis == 2 ? Convolver.StripColumns : 1;

    /// <summary>The units that can leave the middle of an axis, so that one is left that feels neither end.</summary>
    private static int Removable(int length, int halo, int unit) =>
        Math.Max(0, ((length - halo) / unit) - ((halo + unit - 1) / unit) - 1);

    /// <summary>The next tile to try: cut along the axis that is longest beside its halo.</summary>
    private static Extent? Smaller(Extent shape, Extent kept, Extent halo)
    {
        Extent? smaller = null;
        double longest = 1;
        for (int axis = 0; axis < 3; axis++)
        {
            int unit = Unit(axis),
                units = ((shape[axis] - 1) / unit) + 1,
                now = ((kept[axis] - 1) / unit) + 1;
            if (now == 1)
            {
                continue;
            }

            int tiles = ((units - 1) / (now - 1 - (now / 8))) + 1,
                length = unit * (((units - 1) / tiles) + 1),
                cut = axis;
            double ratio = (double)length / Math.Max(halo[axis], Fft.Lanes);
            if (ratio >= longest)
            {
                (longest, smaller) = (ratio, Extent.Of(other => other == cut ? length : kept[other]));
            }
        }

        return smaller;
    }
}
