using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Composite.Core.Kernels;

/// <summary>
/// A weighted mean over hundreds of cells of a signal. Its window is straight between knots, so it is a short triangle
/// and then one tap for each knot, which costs about the square root of its width. At an end the window is cut off:
/// that is the same sum with zeros beyond the end, times a gain.
/// </summary>
internal sealed class WideMean
{
    /// <summary>The cells that are filtered at a time.</summary>
    private const int Stretch = 2048;

    private readonly int length,
        step;
    private readonly float[] triangle,
        knots,
        taps;

    /// <summary>By the distance from the nearer end, one over the sum of the taps that are left.</summary>
    private readonly float[] gains;

    /// <param name="length">The cells of the signal.</param>
    /// <param name="halfWidth">The distance at which the window ends.</param>
    /// <param name="window">The weight, above 0, at a share of that distance.</param>
    public WideMean(int length, double halfWidth, Func<double, double> window)
    {
        (this.length, step) = (length, (int)Math.Sqrt(halfWidth));
        int last = (int)Math.Ceiling(halfWidth / step) - 1;
        Radius = ((last + 1) * step) - 1;
        (triangle, knots, taps) = (new float[(2 * step) - 1], new float[(2 * last) + 1], new float[(2 * Radius) + 1]);
        double total = 0;
        for (int knot = -last; knot <= last; knot++)
        {
            total += step * window(knot * step / halfWidth);
        }

        for (int index = 0; index < knots.Length * triangle.Length; index++)
        {
            (int knot, int cell) = Math.DivRem(index, triangle.Length);
            knots[knot] = (float)(window((knot - last) * step / halfWidth) / total);
            triangle[cell] = 1 - (Math.Abs(cell + 1f - step) / step);
            taps[(knot * step) + cell] += knots[knot] * triangle[cell];
        }

        double[] before = new double[taps.Length + 1];
        for (int k = 0; k < taps.Length; k++)
        {
            before[k + 1] = before[k] + taps[k];
        }

        gains = new float[Math.Min(Radius, (length + 1) / 2)];
        for (int cell = 0; cell < gains.Length; cell++)
        {
            gains[cell] = (float)(1 / (before[Math.Min(taps.Length, Radius + length - cell)] - before[Radius - cell]));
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
        ReadOnlySpan<float> cells = MemoryMarshal.CreateSpan(ref source, length);
        Span<float> padded = stackalloc float[Math.Min(length, Stretch) + (2 * Radius)],
            smoothed = stackalloc float[padded.Length];
        for (int first = 0; first < length; first += Stretch)
        {
            int count = Math.Min(Stretch, length - first),
                from = Math.Max(0, first - Radius);
            padded.Clear();
            cells[from..Math.Min(length, first + count + Radius)].CopyTo(padded[(from - first + Radius)..]);
            Span<float> reached = smoothed[..(count + ((knots.Length - 1) * step))];
            Simd.Run(width, new WeightedSum(ref padded[0], 1, triangle, reached));
            Simd.Run(width, new WeightedSum(ref smoothed[0], step, knots, destination.Slice(first, count)));
        }

        for (int cell = 0; cell < gains.Length; cell++)
        {
            destination[cell] *= gains[cell];
            destination[length - 1 - cell] *= cell < length - 1 - cell ? gains[cell] : 1;
        }
    }
}
