using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>A box of an observation in single precision, centred and in units of the noise, and the way back.</summary>
internal sealed class Tile : IDisposable
{
    /// <summary>The number of cells from which the centre and the range are taken.</summary>
    private const int SampleSize = 1021;

    /// <summary>Noise below this share of the range of the values is beyond single precision, and is left in.</summary>
    private const double LeastNoise = 2e-6;

    /// <summary>Values are cut off this many units from the centre, so that their squares fit a single.</summary>
    private const float Farthest = 1e7f;

    /// <summary>
    /// A cell that is this many units beyond all its neighbours is kept as it is, and hidden from them.
    /// </summary>
    private const float SpikeHeight = 30;

    /// <summary>
    /// No value is moved by more of its standard deviations than this, which noise alone never calls for.
    /// </summary>
    private const float LargestCorrection = 7;

    /// <summary>The cells of the rows that a thread takes at a time.</summary>
    private const int RowBatch = 32768;

    private readonly Workshop shop;
    private readonly Observation observation;
    private readonly Region box;
    private readonly double centre,
        unit;
    private readonly bool isEmpty;

    public Tile(Workshop shop, Observation observation, Region box)
    {
        (this.shop, this.observation, this.box) = (shop, observation, box);
        Grid data = observation.Data;
        double finest = data.Spacing.Min();
        Lattice = new Lattice(box.Shape, [.. data.Spacing.Select(step => step / finest)]);
        int[] rows = [.. box.RowOffsets(data.Shape)];
        int length = Lattice.RowLength;
        Precision = Precisions(rows);
        Span<double> sample = Sample(rows);
        isEmpty = sample.IsEmpty;
        centre = isEmpty ? 0 : Order.Quantile(sample, 0.5);
        double range = isEmpty ? 0 : Order.Quantile(sample, 0.75) - Order.Quantile(sample, 0.25);
        unit = Math.Max(observation.Sigma, LeastNoise * range);
        if (unit == 0)
        {
            unit = isEmpty ? 1 : Math.Max(LeastNoise * (Order.Quantile(sample, 1) - Order.Quantile(sample, 0)), 1e-300);
        }

        Values = shop.Pool.Rent(Lattice.Count);
        ForEach(rows.Length, row =>
            Standardise(data.Values.Slice(rows[row], length), Values.Span(row * length, length))
        );
        HideSpikes();
    }

    public Lattice Lattice { get; }

    /// <summary>The values, 0 where they are missing.</summary>
    public Field Values { get; }

    /// <summary>The precision of each cell, or null if it is 1 throughout this tile.</summary>
    public Field? Precision { get; }

    /// <summary>Runs a job for each row of a region, with its offsets in the grid and in this tile.</summary>
    public void ForRows(Region core, Action<int, int> job)
    {
        int[] outside = [.. core.RowOffsets(observation.Data.Shape)],
            inside = [.. Tiling.Within(core, box).RowOffsets(box.Shape)];
        ForEach(outside.Length, row => job(outside[row], inside[row]));
    }

    /// <summary>Writes a region's estimate in the data's units, and its deviation in units of the noise.</summary>
    public void Deliver(Smooth result, Region core, double[] estimate, float[] deviation) =>
        ForRows(core, (outside, inside) =>
        {
            int length = core.Shape[^1];
            result.Deviation.Span(inside, length).CopyTo(deviation.AsSpan(outside));
            Restore(
                observation.Data.Values.Slice(outside, length),
                inside,
                result.Values,
                estimate.AsSpan(outside, length),
                deviation.AsSpan(outside, length)
            );
        });

    public void Dispose()
    {
        Values.Dispose();
        Precision?.Dispose();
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Standard(double value) =>
        double.IsNaN(value) ? 0 : (float)double.ClampNative((value - centre) / unit, -Farthest, Farthest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardise(ReadOnlySpan<double> source, Span<float> destination)
    {
        for (int i = 0; i < source.Length; i++)
        {
            destination[i] = Standard(source[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restore(
        ReadOnlySpan<double> data,
        int offset,
        Field result,
        Span<double> estimate,
        Span<float> deviation
    )
    {
        Span<float> seen = Values.Span(offset, data.Length),
            found = result.Span(offset, data.Length);
        bool resolved = unit == observation.Sigma;
        for (int i = 0; i < data.Length; i++)
        {
            if (double.IsNaN(data[i]))
            {
                estimate[i] = isEmpty ? double.NaN : centre + (unit * found[i]);
            }
            else if (resolved && seen[i] == Standard(data[i]) && Math.Abs(seen[i]) < Farthest)
            {
                // Only the correction passes through single precision.
                float most = Precision is null
                    ? LargestCorrection
                    : LargestCorrection / MathF.Sqrt(Precision[offset + i]);
                estimate[i] = data[i] + (unit * float.ClampNative(found[i] - seen[i], -most, most));
            }
            else
            {
                estimate[i] = data[i];
                deviation[i] = Precision is null ? 1 : 1 / MathF.Sqrt(Precision[offset + i]);
            }
        }
    }

    private Field? Precisions(int[] rows)
    {
        int length = Lattice.RowLength;
        if (
            observation.Precision is not { } all
            || !Array.Exists(rows, row => all.AsSpan(row, length).ContainsAnyExcept(1))
        )
        {
            return null;
        }

        Field precision = shop.Pool.Rent(Lattice.Count);
        for (int row = 0; row < rows.Length; row++)
        {
            all.AsSpan(rows[row], length).CopyTo(precision.Span(row * length, length));
        }

        return precision;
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

    /// <summary>Long weights would carry an outlier far, and would then be refused wherever they do.</summary>
    private void HideSpikes()
    {
        var spikes = new List<(int Cell, float Level)>();
        shop.ForCells(Lattice.Count, (start, count) => FindSpikes(start, count, spikes));
        foreach ((int cell, float level) in spikes)
        {
            Values[cell] = level;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSpikes(int start, int count, List<(int Cell, float Level)> spikes)
    {
        Span<float> values = Values.Values;
        for (int cell = start; cell < start + count; cell++)
        {
            bool standsOut =
                Precision is not null
                || Math.Abs(values[cell] - values[Math.Abs(cell - 1)]) > SpikeHeight
                || Math.Abs(values[cell] - values[Math.Min(cell + 1, values.Length - 1)]) > SpikeHeight;
            if (standsOut && IsSpike(cell, out float level))
            {
                lock (spikes)
                {
                    spikes.Add((cell, level));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsSpike(int cell, out float level)
    {
        float low = float.PositiveInfinity,
            high = float.NegativeInfinity,
            value = Values[cell];
        float height = SpikeHeight / MathF.Sqrt(Math.Min(Precision?[cell] ?? 1, 1));
        level = value;
        foreach (int slot in Lattice.Axes)
        {
            int stride = Lattice.Stride(slot),
                index = cell / stride % Lattice.Shape[slot];
            for (int side = -1; side <= 1; side += 2)
            {
                int other = cell + (side * stride);
                if ((uint)(index + side) < (uint)Lattice.Shape[slot] && (Precision?[other] ?? 1) > 0)
                {
                    if (Math.Abs(Values[other] - value) <= height)
                    {
                        return false;
                    }

                    (low, high) = (Math.Min(low, Values[other]), Math.Max(high, Values[other]));
                }
            }
        }

        level = (low + high) / 2;
        return low <= high && Math.Abs(value - level) > SpikeHeight * (high - low);
    }
}
