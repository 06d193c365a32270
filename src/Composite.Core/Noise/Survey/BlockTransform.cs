using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>The power at each frequency of blocks of one shape, which are tapered and lose their plane first.</summary>
internal sealed class BlockTransform
{
    /// <summary>
    /// A frequency is not used if taking out a block's plane leaves less than this share of its noise.
    /// </summary>
    private const double LeastResponse = 0.4;

    private readonly Extent sides;
    private readonly double[] taper;

    /// <summary>The constant and the slopes, tapered and of norm 1. They are orthogonal.</summary>
    private readonly double[][] planes;

    /// <summary>By slot. Opposite frequencies have one power, so the first long axis has only half of them.</summary>
    private readonly double[][][] cosines,
        sines;

    /// <summary>For each frequency that is used, its row-major index and the share of its noise that is left.</summary>
    private readonly int[] indices;
    private readonly double[] responses;

    private BlockTransform(Extent sides)
    {
        this.sides = sides;
        taper = Tapered(along: -1);
        int[] axes = Array.FindAll([0, 1, 2], slot => sides[slot] > 1);
        planes = Array.ConvertAll([-1, .. axes], (int along) =>
        {
            double[] plane = Tapered(along);
            double norm = Math.Sqrt(Covariance.Overlap(plane, 0));
            return Array.ConvertAll(plane, value => value / norm);
        });
        double[][][] Waves(Func<double, double> wave) =>
            sides.BySlot(
                (slot, side) =>
                    AxisProduct.Matrix(axes is [var first, ..] && slot == first ? (side / 2) + 1 : side, side, (k, x) =>
                        wave(Math.Tau * k * x / side)
                    )
            );
        (cosines, sines) = (Waves(Math.Cos), Waves(Math.Sin));

        double[][] lost = Array.ConvertAll(planes, plane => Squares([.. plane]));
        List<int> used = [];
        List<double> left = [];
        for (int bin = 1; bin < lost[0].Length; bin++)
        {
            Extent at = sides.Cell(bin),
                mirror = Extent.Of(slot => (sides[slot] - at[slot]) % sides[slot]);
            double response = 1 - lost.Sum(plane => plane[bin] / sides.Count);
            if (response > LeastResponse && sides.Index(mirror.Layers, mirror.Rows, mirror.Columns) >= bin)
            {
                used.Add(bin);
                left.Add(response);
            }
        }

        (indices, responses) = ([.. used], [.. left]);
        Bins = Array.ConvertAll(indices, sides.Cell);
    }

    /// <summary>The frequencies, in cycles per block. Of two opposite ones, there is one.</summary>
    public Extent[] Bins { get; }

    public static BlockTransform Of(Extent sides) => Plans.Of(new Recipe(sides.Layers, sides.Rows, sides.Columns));

    /// <summary>The window along an axis, with a mean square of 1.</summary>
    public static double Taper(int cell, int side) =>
        side == 1 ? 1 : Math.Sqrt(2) * Math.Sin(Math.PI * (cell + 0.5) / side);

    /// <summary>By frequency and block, the power over what white noise of variance 1 gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Power(BlockBatch batch)
    {
        int count = batch.Count;
        double[] blocks = new double[batch.Values.Length];
        for (int cell = 0; cell < taper.Length; cell++)
        {
            AxisProduct.AddMultiple(taper[cell], batch.Values.AsSpan(cell * count), blocks.AsSpan(cell * count, count));
        }

        double[] sizes = AxisProduct.Along(blocks, 1, planes);
        for (int index = 0; index < planes.Length * taper.Length; index++)
        {
            (int cell, int plane) = Math.DivRem(index, planes.Length);
            Span<double> row = blocks.AsSpan(cell * count, count);
            AxisProduct.AddMultiple(-planes[plane][cell], sizes.AsSpan(plane * count), row);
        }

        double[] all = Squares(blocks);
        double[][] power = new double[indices.Length][];
        for (int bin = 0; bin < power.Length; bin++)
        {
            power[bin] = new double[count];
            AxisProduct.AddMultiple(1 / (responses[bin] * sides.Count), all.AsSpan(indices[bin] * count), power[bin]);
        }

        return power;
    }

    /// <summary>The taper, times the distance from the middle along a slot if there is one.</summary>
    private double[] Tapered(int along) =>
        AxisProduct.Apply([1], sides.BySlot((slot, side) =>
            AxisProduct.Matrix(side, 1, (cell, _) => Taper(cell, side) * (slot == along ? (2 * cell) + 1 - side : 1))
        ));

    /// <summary>The squared moduli of the Fourier transform of each block of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Squares(double[] real)
    {
        double[]? imaginary = null;
        for (int slot = 0, before = 1; slot < Extent.Slots; before *= cosines[slot++].Length)
        {
            if (sides[slot] > 1)
            {
                double[] a = AxisProduct.Along(real, before, cosines[slot]),
                    b = AxisProduct.Along(real, before, sines[slot]);
                if (imaginary is not null)
                {
                    AxisProduct.AddMultiple(-1, AxisProduct.Along(imaginary, before, sines[slot]), a);
                    AxisProduct.AddMultiple(1, AxisProduct.Along(imaginary, before, cosines[slot]), b);
                }

                (real, imaginary) = (a, b);
            }
        }

        for (int index = 0; index < real.Length; index++)
        {
            real[index] = (real[index] * real[index]) + (imaginary![index] * imaginary[index]);
        }

        return real;
    }

    private sealed record Recipe(int Layers, int Rows, int Columns) : IRecipe<BlockTransform>
    {
        public BlockTransform Make() => new(new(Layers, Rows, Columns));
    }
}
