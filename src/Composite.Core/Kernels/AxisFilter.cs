using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Composite.Core.Kernels;

/// <summary>A banded matrix that acts along one axis: each output is a weighted sum of consecutive inputs.</summary>
internal sealed class AxisFilter
{
    private const int EdgeMultiple = 16;

    private readonly (int First, float[] Taps)[] rows;
    private readonly float[]? head,
        tail;
    private readonly Resampler? resampler;
    private readonly int edge;

    /// <summary>
    /// Takes the first input and the taps of each output. If there are as many outputs as inputs, those that are
    /// farther from both ends than any tap reaches must have the same centred taps.
    /// Otherwise there are half or twice as many.
    /// </summary>
    public AxisFilter(int inputs, (int First, float[] Taps)[] rows)
    {
        Inputs = inputs;
        this.rows = rows;
        if (inputs != Outputs)
        {
            resampler = new Resampler(inputs, rows);
            return;
        }

        for (int i = 0; i < Outputs; i++)
        {
            Radius = Math.Max(Radius, Math.Max(i - rows[i].First, rows[i].First + rows[i].Taps.Length - 1 - i));
        }

        edge = Math.Min(Outputs, ((Radius / EdgeMultiple) + 1) * EdgeMultiple);
        IsIdentity = Radius == 0 && rows[0].Taps[0] == 1;
        head = Table(0);
        tail = Table(Outputs - edge);
    }

    public int Inputs { get; }

    public int Outputs => rows.Length;

    /// <summary>How far an output reaches, for a filter that keeps the length.</summary>
    public int Radius { get; }

    public bool IsIdentity { get; }

    public (int First, float[] Taps) this[int output] => rows[output];

    public static AxisFilter Identity(int length)
    {
        float[] one = [1];
        var rows = new (int, float[])[length];
        for (int i = 0; i < length; i++)
        {
            rows[i] = (i, one);
        }

        return new AxisFilter(length, rows);
    }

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
            (int first, float[] taps) = rows[edge];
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

    private float[] Table(int start)
    {
        float[] table = new float[((2 * Radius) + 1) * edge];
        for (int column = 0; column < edge; column++)
        {
            (int first, float[] taps) = rows[start + column];
            for (int k = 0; k < taps.Length; k++)
            {
                table[((first + k - start - column + Radius) * edge) + column] = taps[k];
            }
        }

        return table;
    }
}
