using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Composite.Core.Kernels;

/// <summary>A banded matrix that acts along one axis: each output is a weighted sum of consecutive inputs.</summary>
internal sealed class AxisFilter
{
    private const int EdgeMultiple = 16;

    private static readonly AxisFilter OneCell = Unchanged(1);

    private readonly (int First, float[] Taps)[] rows;
    private readonly float[]? head,
        tail;
    private readonly Resampler? resampler;
    private readonly WideMean? mean;
    private readonly int edge;

    /// <summary>The outputs that follow the first pair of the middle and have no rows of their own.</summary>
    private readonly int firstSkipped,
        skipped;

    /// <summary>The inputs by which the taps move on from one pair of outputs to the next.</summary>
    private readonly int advance;

    /// <summary>A filter for one row at a time, which keeps no taps for its ends.</summary>
    public AxisFilter(int length, WideMean mean) =>
        (Inputs, Outputs, Radius, this.mean, rows) = (length, length, Math.Min(mean.Radius, length - 1), mean, []);

    /// <summary>Takes the first input and the taps of each output.</summary>
    public AxisFilter(int inputs, (int First, float[] Taps)[] rows)
        : this(inputs, rows.Length, rows.Length, output => rows[output]) { }

    /// <param name="inputs">The length of the source.</param>
    /// <param name="outputs">
    /// That of the result: the same, half or twice as much. If it is the same, the outputs that are farther from both
    /// ends than any tap reaches must have the same centred taps.
    /// </param>
    /// <param name="rim">The outputs at each end that differ. Between those, every other one has the same taps.</param>
    /// <param name="row">The first input and the taps of an output.</param>
    public AxisFilter(int inputs, int outputs, int rim, Func<int, (int First, float[] Taps)> row)
    {
        (Inputs, Outputs) = (inputs, outputs);
        (firstSkipped, skipped) = (rim + 2, Math.Max(0, outputs - (2 * rim) - 2) & -2);
        advance = inputs == outputs ? 2 : inputs > outputs ? 4 : 1;
        rows = new (int, float[])[outputs - skipped];
        for (int i = 0; i < rows.Length; i++)
        {
            int output = i < firstSkipped ? i : i + skipped;
            (int first, float[] taps) = rows[i] = row(output);
            int reach = Math.Max(output - first, first + taps.Length - 1 - output);
            Radius = inputs == outputs ? Math.Max(Radius, reach) : 0;
        }

        if (inputs != outputs)
        {
            resampler = skipped > 0 ? new(this, rim, rim + skipped) : new(this, outputs / 2, outputs / 2);
            return;
        }

        edge = Math.Min(Outputs, ((Radius / EdgeMultiple) + 1) * EdgeMultiple);
        IsIdentity = Radius == 0 && rows[0].Taps[0] == 1;
        head = Table(0);
        tail = Table(Outputs - edge);
    }

    public int Inputs { get; }

    public int Outputs { get; }

    /// <summary>How far an output reaches, for a filter that keeps the length.</summary>
    public int Radius { get; }

    public bool IsIdentity { get; }

    public (int First, float[] Taps) this[int output]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (mean is not null)
            {
                return mean.Row(output);
            }

            int past = output - firstSkipped;
            if ((uint)past >= (uint)skipped)
            {
                return rows[past < 0 ? output : output - skipped];
            }

            (int first, float[] taps) = rows[firstSkipped - 2 + (past & 1)];
            return (first + (((past >> 1) + 1) * advance), taps);
        }
    }

    public static AxisFilter Identity(int length) => length == 1 ? OneCell : Unchanged(length);

    /// <summary>
    /// Filters consecutive rows along their length. The source lies within a field, and the scratch space is twice its
    /// size.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AlongRows(VectorWidth width, ref float source, Span<float> scratch, Span<float> destination)
    {
        int count = destination.Length / Outputs;
        if (head is null || tail is null)
        {
            resampler?.Apply(width, ref source, scratch, destination);
            mean?.Apply(width, ref source, destination);
            return;
        }

        if (IsIdentity)
        {
            MemoryMarshal.CreateSpan(ref source, destination.Length).CopyTo(destination);
            return;
        }

        if (Outputs > 2 * edge)
        {
            // One run over all rows; what it gets wrong near their ends is overwritten below.
            (int first, float[] taps) = this[edge];
            Simd.Run(width, new WeightedSum(ref Unsafe.Add(ref source, first), 1, taps, destination[edge..^edge]));
        }

        Simd.Run(
            width,
            new VaryingSum(ref Unsafe.Subtract(ref source, Radius), head, edge, count, Outputs, ref destination[0])
        );
        if (Outputs > edge)
        {
            int start = Outputs - edge;
            Simd.Run(
                width,
                new VaryingSum(
                    ref Unsafe.Add(ref source, start - Radius),
                    tail,
                    edge,
                    count,
                    Outputs,
                    ref destination[start]
                )
            );
        }
    }

    private static AxisFilter Unchanged(int length)
    {
        float[] one = [1];
        return new(length, length, 0, output => (output, one));
    }

    private float[] Table(int start)
    {
        float[] table = new float[((2 * Radius) + 1) * edge];
        for (int column = 0; column < edge; column++)
        {
            (int first, float[] taps) = this[start + column];
            for (int k = 0; k < taps.Length; k++)
            {
                table[((first + k - start - column + Radius) * edge) + column] = taps[k];
            }
        }

        return table;
    }
}
