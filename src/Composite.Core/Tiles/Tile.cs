using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Noise;

namespace Composite.Core.Tiles;

/// <summary>A box of an observation in single precision, centred and in units of the noise.</summary>
internal sealed class Tile : IDisposable
{
    /// <summary>The number of cells from which the centre and the range are taken.</summary>
    private const int SampleSize = 1021;

    /// <summary>Values are cut off this many units from the centre, so that their squares fit a single.</summary>
    public const float Farthest = 1e7f;

    /// <summary>The cells of the rows that a thread takes at a time.</summary>
    private const int RowBatch = 32768;

    private readonly Workshop shop;
    private readonly Observation observation;
    private readonly Region box;

    public Tile(Workshop shop, Observation observation, Region box)
    {
        (this.shop, this.observation, this.box) = (shop, observation, box);
        Grid data = observation.Data;
        double finest = data.Spacing.Min();
        Lattice = new Lattice(box.Shape, [.. data.Spacing.Select(step => step / finest)]);
        int[] rows = [.. box.RowOffsets(data.Shape)];
        int length = Lattice.RowLength;
        (Precision, Variance) = (Cut(observation.Precision, rows), Cut(observation.Variance, rows));
        Span<double> sample = Sample(rows);
        IsEmpty = sample.IsEmpty;
        Scale = Scale.OfNoise(sample, observation.Sigma);
        Values = shop.Fields.Rent(Lattice.Count);
        ForEach(rows.Length, row =>
            Standardise(data.Values.Slice(rows[row], length), Values.Span(row * length, length))
        );
    }

    public Lattice Lattice { get; }

    public Scale Scale { get; }

    /// <summary>Whether every cell is missing.</summary>
    public bool IsEmpty { get; }

    /// <summary>The values, 0 where they are missing.</summary>
    public Field Values { get; }

    /// <summary>The precision of each cell, or null if it is 1 throughout this tile.</summary>
    public Field? Precision { get; }

    /// <summary>The smooth factor on each cell's variance, or null if it is 1 throughout this tile.</summary>
    public Field? Variance { get; }

    /// <summary>The correlation between cells, or null if there is none.</summary>
    public Covariance? Covariance => observation.Covariance;

    /// <summary>The standard deviation of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Deviation(int cell) =>
        Variance is null && Precision is null ? 1 : MathF.Sqrt((Variance?[cell] ?? 1) / (Precision?[cell] ?? 1));

    /// <summary>Runs a job for each row of a region, with its offsets in the grid and in this tile.</summary>
    public void ForRows(Region core, Action<int, int> job)
    {
        int[] outside = [.. core.RowOffsets(observation.Data.Shape)],
            inside = [.. core.Within(box).RowOffsets(box.Shape)];
        ForEach(outside.Length, row => job(outside[row], inside[row]));
    }

    /// <summary>What a value becomes in this tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Standard(double value) =>
        double.IsNaN(value) ? 0 : (float)double.ClampNative(Scale.Standardise(value), -Farthest, Farthest);

    public void Dispose()
    {
        Values.Dispose();
        Precision?.Dispose();
        Variance?.Dispose();
    }

    /// <summary>Shares rows among the threads, many at a time.</summary>
    private void ForEach(int rows, Action<int> job)
    {
        int batch = 1 + (RowBatch / Lattice.RowLength);
        shop.Work.For((rows + batch - 1) / batch, first =>
        {
            for (int row = first * batch; row < Math.Min(rows, (first + 1) * batch); row++)
            {
                job(row);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardise(ReadOnlySpan<double> source, Span<float> destination)
    {
        for (int i = 0; i < source.Length; i++)
        {
            destination[i] = Standard(source[i]);
        }
    }

    /// <summary>The tile's part of a factor per cell, or null if it is 1 throughout.</summary>
    private Field? Cut(float[]? all, int[] rows)
    {
        int length = Lattice.RowLength;
        if (all is null || !Array.Exists(rows, row => all.AsSpan(row, length).ContainsAnyExcept(1)))
        {
            return null;
        }

        Field part = shop.Fields.Rent(Lattice.Count);
        for (int row = 0; row < rows.Length; row++)
        {
            all.AsSpan(rows[row], length).CopyTo(part.Span(row * length, length));
        }

        return part;
    }

    /// <summary>From each of several runs of cells, the first that is present.</summary>
    private Span<double> Sample(int[] rows)
    {
        ReadOnlySpan<double> values = observation.Data.Values;
        int stride = (Lattice.Count / SampleSize) | 1,
            length = Lattice.RowLength,
            count = 0;
        double[] sample = new double[(Lattice.Count / stride) + 1];
        for (int cell = 0; cell < Lattice.Count; cell++)
        {
            double value = values[rows[cell / length] + (cell % length)];
            if (!double.IsNaN(value))
            {
                sample[count++] = value;
                cell += stride - 1 - (cell % stride);
            }
        }

        return sample.AsSpan(0, count);
    }
}
