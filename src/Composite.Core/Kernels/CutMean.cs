using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Composite.Core.Kernels;

/// <summary>
/// A wide weighted mean along a signal, whose window is cut off at the ends. There it is the same sum with zeros beyond
/// the end, times a gain, which spares a table of the square of its radius.
/// </summary>
internal sealed class CutMean
{
    private readonly int length;
    private readonly float[] taps;

    /// <summary>By the distance from the nearer end, one over the sum of the taps that are left.</summary>
    private readonly float[] gains;

    /// <summary>Takes the cells of the signal, and a symmetric window of an odd number of positive weights.</summary>
    public CutMean(int length, double[] window)
    {
        (this.length, Radius) = (length, window.Length / 2);
        double[] before = new double[window.Length + 1];
        for (int k = 0; k < window.Length; k++)
        {
            before[k + 1] = before[k] + window[k];
        }

        taps = Array.ConvertAll(window, weight => (float)(weight / before[^1]));
        gains = new float[Math.Min(Radius, length)];
        for (int cell = 0; cell < gains.Length; cell++)
        {
            int end = Math.Min(window.Length, Radius + length - cell);
            gains[cell] = (float)(before[^1] / (before[end] - before[Radius - cell]));
        }
    }

    public int Radius { get; }

    /// <summary>The first input and the taps of an output.</summary>
    public (int First, float[] Taps) Row(int cell)
    {
        int first = Math.Max(0, cell - Radius),
            end = Math.Min(length, cell + Radius + 1),
            distance = Math.Min(cell, length - 1 - cell);
        float gain = distance < Radius ? gains[distance] : 1;
        return (first, Array.ConvertAll(taps[(first - cell + Radius)..(end - cell + Radius)], tap => gain * tap));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(VectorWidth width, ref float source, Span<float> destination)
    {
        // Each end is copied with the cells that it reaches. Where the ends would meet, one of them takes all.
        ReadOnlySpan<float> cells = MemoryMarshal.CreateSpan(ref source, length);
        int edge = length > 4 * Radius ? Radius : length,
            reached = Math.Min(length, edge + Radius);
        Span<float> padded = stackalloc float[edge + (2 * Radius)];
        cells[..reached].CopyTo(padded[Radius..]);
        Simd.Run(width, new WeightedSum(ref padded[0], 1, taps, destination[..edge]));
        if (edge < length)
        {
            Simd.Run(width, new WeightedSum(ref source, 1, taps, destination[edge..^edge]));
            padded[reached..].Clear();
            cells[^reached..].CopyTo(padded);
            Simd.Run(width, new WeightedSum(ref padded[0], 1, taps, destination[^edge..]));
        }

        for (int cell = 0; cell < Math.Min(Radius, (length + 1) / 2); cell++)
        {
            destination[cell] *= gains[cell];
            destination[length - 1 - cell] *= cell < length - 1 - cell ? gains[cell] : 1;
        }
    }
}
