using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection.Convolution;
using Composite.Core.Tiles;

namespace Composite.Core.Paper.Selection;

/// <summary>
/// The denominators of normalised convolution on a tile: each weight, and each product of two, applied to the precision
/// p. If p is 1 on the whole grid they depend only on the distances to the border, and a small grid of ones holds them
/// all.
/// </summary>
internal sealed unsafe class Coverage
{
    /// <summary>
    /// A signed weight is unusable where K∗p is below this share of what its absolute values suggest.
    /// </summary>
    public const double LeastSignedShare = 0.5;

    /// <summary>The convolver's signal that holds the precision.</summary>
    public const int Signal = 1;

    /// <summary>A sum below this share of its typical size in the tile is lost in single-precision rounding.</summary>
    private const float LostShare = 1e-5f;

    /// <summary>A sum below this share of its typical size in the tile has fewer than four good digits.</summary>
    private const float CoarseShare = 3e-3f;

    private readonly ConvolutionPlan plan;
    private readonly DiscreteWeight[] weights;
    private readonly VectorWidth width;
    private readonly Convolver convolver;
    private readonly Planes sharpness;
    private readonly Planes reciprocals;
    private readonly int[] ownRows;
    private readonly int[] strips;
    private readonly int stripLength;
    private float typical = 1;

    public Coverage(ConvolutionPlan plan, Convolver tile, DiscreteWeight[] weights, Arena arena, Workload work)
    {
        (this.plan, this.weights, width) = (plan, weights, work.Width);
        convolver = plan.Border is { } border ? new(border, arena, work) : tile;
        var layout = convolver.Layout;
        stripLength = layout.StripLength;
        sharpness = arena.Allocate(weights.Length, layout.ResultLength);
        reciprocals = arena.Allocate(layout.Batch, layout.ResultLength);
        (Rows, strips, ownRows) = (new int[plan.Tile.Kept.Rows], new int[plan.Tile.Strips], new int[layout.Kept.Rows]);
        for (int row = 0; row < ownRows.Length; row++)
        {
            ownRows[row] = row * Convolver.StripColumns;
        }

        if (plan.Border is not null)
        {
            SetOnes(convolver, layout.Kept);
            SetFilters(convolver, weights, 0, 1);
        }
    }

    /// <summary>For each row of the tile, the offset of its row in a strip of the coverage.</summary>
    public int[] Rows { get; }

    /// <summary>The weights' spectra, for all convolvers of a layout. Each team of threads makes a share.</summary>
    public static Planes Spectra(
        ConvolverLayout layout,
        DiscreteWeight[] weights,
        Arena arena,
        Workload work,
        int teams
    )
    {
        Planes spectra = arena.Allocate(weights.Length, layout.FilterLength);
        work.For(teams, team =>
        {
            using var scratch = new Arena();
            var convolver = new Convolver(layout, scratch, work with { Threads = work.Threads / teams }, spectra);
            SetFilters(convolver, weights, team, teams);
        });
        return spectra;
    }

    /// <summary>Moves to the tile with this first cell, whose precision has this root mean square.</summary>
    public void MoveTo(Extent origin, float typicalPrecision)
    {
        typical = typicalPrecision;
        for (int row = 0; row < Rows.Length; row++)
        {
            Rows[row] = Convolver.StripColumns * (plan.Border is null ? row : plan.OnBorder(1, origin.Rows + row));
        }

        for (int strip = 0, perLayer = plan.Tile.StripsPerLayer; strip < strips.Length; strip++)
        {
            strips[strip] = plan.Border is null
                ? strip
                : (plan.OnBorder(0, origin.Layers + (strip / perLayer)) * plan.Border.StripsPerLayer)
                    + plan.OnBorder(2, (origin.Columns / Convolver.StripColumns) + (strip % perLayer));
        }
    }

    /// <summary>
    /// The reciprocal of a weight's standard deviation for σ = 1, as <see cref="Selection.Sharpness"/> marks it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Sharpness(int weight, int strip) => sharpness[weight] + ((long)strips[strip] * stripLength);

    /// <summary>The reciprocal of the denominator of a product in the last batch, or 0 where it has no data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Reciprocal(int product, int strip) => reciprocals[product] + ((long)strips[strip] * stripLength);

    /// <summary>Finds the reciprocals of a batch.</summary>
    public void Cover(FilterProduct[] products) =>
        convolver.Apply(Signal, products, (product, strip, sums) =>
            Strip.For(
                width,
                ownRows,
                new GuardedReciprocal(sums, LostShare * typical, Own(reciprocals, product, strip))
            )
        );

    /// <summary>Finds a weight's sharpness, and its reciprocal as a batch of one.</summary>
    public void Cover(int index)
    {
        var weight = weights[index];
        Cover([new(index)]);
        if (weight.L1 > 1 + 1e-9)
        {
            float mostRatio = (float)(weight.L1 / LeastSignedShare);
            ApplyChanged(weight, Math.Abs, (_, strip, sums) =>
                Strip.For(width, ownRows, new CancellationGuard(sums, mostRatio, Own(reciprocals, 0, strip)))
            );
        }

        float usual = (float)(weight.L2 * weight.L2) * typical,
            lost = LostShare * usual,
            coarse = CoarseShare * usual;
        ApplyChanged(
            weight,
            static mass => mass * mass,
            (_, strip, sums) =>
                Strip.For(
                    width,
                    ownRows,
                    new Sharpness(sums, Own(reciprocals, 0, strip), lost, coarse, Own(sharpness, index, strip))
                )
        );
    }

    private static void SetFilters(Convolver convolver, DiscreteWeight[] weights, int first, int step)
    {
        for (int index = first; index < weights.Length; index += step)
        {
            SetFilter(convolver, index, weights[index], static mass => mass);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SetFilter(Convolver convolver, int index, DiscreteWeight weight, Func<double, double> change)
    {
        foreach (var tap in weight.Taps)
        {
            convolver.Cell(tap.Layer, tap.Row, tap.Column) += (float)change(tap.Mass);
        }

        convolver.SetFilter(index);
    }

    private static void SetOnes(Convolver convolver, Extent shape)
    {
        for (int layer = 0; layer < shape.Layers; layer++)
        {
            for (int row = 0; row < shape.Rows; row++)
            {
                for (int column = 0; column < shape.Columns; column++)
                {
                    convolver.Cell(layer, row, column) = 1;
                }
            }
        }

        convolver.SetSignal(Signal);
    }

    /// <summary>Applies a function of a weight's integrals, which takes the convolver's spare filter.</summary>
    private void ApplyChanged(DiscreteWeight weight, Func<double, double> change, StripSink sink)
    {
        SetFilter(convolver, weights.Length, weight, change);
        convolver.Apply(Signal, [new(weights.Length)], sink);
    }

    private float* Own(Planes planes, int index, int strip) => planes[index] + ((long)strip * stripLength);
}
