using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>Takes one line of an array to a line of the result.</summary>
internal delegate void LineMap(ReadOnlySpan<double> line, Span<double> result);

/// <summary>Operations along the axes of whole row-major arrays of doubles.</summary>
internal static class Lines
{
    /// <summary>The lines that are gathered at once: those that share a cache line.</summary>
    private const int Bundle = 8;

    /// <summary>The cells that a thread takes at a time.</summary>
    private const int JobCells = 16384;

    /// <summary>Applies a map to each line along an axis, which gets so many cells.</summary>
    public static double[] Along(
        this Workload work,
        double[] values,
        IReadOnlyList<int> shape,
        int axis,
        int outputs,
        LineMap map
    )
    {
        int length = shape[axis],
            stride = shape.Skip(axis + 1).Aggregate(1, (product, side) => product * side),
            lines = values.Length / length,
            perJob = Bundle * (1 + (JobCells / Bundle / length));
        double[] result = GC.AllocateUninitializedArray<double>(lines * outputs);
        work.For(((lines - 1) / perJob) + 1, job =>
            Run(values, result, length, outputs, stride, job * perJob, Math.Min(lines, (job + 1) * perJob), map)
        );
        return result;
    }

    /// <summary>
    /// The mean within a triangular window that the border cuts off, as two running means of a radius for each axis.
    /// Its time does not depend on the radius.
    /// </summary>
    public static double[] Mean(this Workload work, double[] values, IReadOnlyList<int> shape, Func<int, int> radius)
    {
        for (int axis = 0; axis < shape.Count; axis++)
        {
            int reach = Math.Min(radius(axis), shape[axis]);
            values = work.Along(values, shape, axis, shape[axis], (line, result) =>
            {
                double[] sums = new double[line.Length + 1];
                RunningMean(line, reach, sums, result);
                RunningMean(result, reach, sums, result);
            });
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(
        double[] values,
        double[] result,
        int length,
        int outputs,
        int stride,
        int line,
        int end,
        LineMap map
    )
    {
        if (stride == 1)
        {
            for (; line < end; line++)
            {
                map(values.AsSpan(line * length, length), result.AsSpan(line * outputs, outputs));
            }

            return;
        }

        double[] from = new double[Bundle * length],
            to = new double[Bundle * outputs];
        for (int count; line < end; line += count)
        {
            (int slab, int first) = Math.DivRem(line, stride);
            count = Math.Min(Bundle, Math.Min(end - line, stride - first));
            for (int cell = 0; cell < length; cell++)
            {
                for (int k = 0; k < count; k++)
                {
                    from[(k * length) + cell] = values[(((slab * length) + cell) * stride) + first + k];
                }
            }

            for (int k = 0; k < count; k++)
            {
                map(from.AsSpan(k * length, length), to.AsSpan(k * outputs, outputs));
            }

            for (int cell = 0; cell < outputs; cell++)
            {
                for (int k = 0; k < count; k++)
                {
                    result[(((slab * outputs) + cell) * stride) + first + k] = to[(k * outputs) + cell];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunningMean(ReadOnlySpan<double> line, int radius, double[] sums, Span<double> result)
    {
        for (int cell = 0; cell < line.Length; cell++)
        {
            sums[cell + 1] = sums[cell] + line[cell];
        }

        for (int cell = 0; cell < line.Length; cell++)
        {
            int first = Math.Max(0, cell - radius),
                end = Math.Min(line.Length, cell + radius + 1);
            result[cell] = (sums[end] - sums[first]) / (end - first);
        }
    }
}
