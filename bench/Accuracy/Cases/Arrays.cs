using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace Composite.Accuracy.Cases;

/// <summary>
/// Row-major arrays of any rank. None of the library's kernels is used, so a change to them cannot move the cases or
/// the yardstick.
/// </summary>
internal static class Arrays
{
    /// <summary>A Gaussian kernel ends this many standard deviations from its centre.</summary>
    private const double KernelReach = 4;

    public static int Count(int[] shape) => shape.Aggregate(1, (count, length) => count * length);

    /// <summary>A function of the index of each cell.</summary>
    public static double[] Tabulate(int[] shape, Func<double[], double> function) =>
        Tabulate(shape, (index, _) => index, function);

    /// <summary>A function on [-1, 1]^d, at the centres of the cells.</summary>
    public static double[] Sample(int[] shape, Func<double[], double> function) =>
        Tabulate(shape, (index, length) => ((2.0 * index) + 1 - length) / length, function);

    /// <summary>A Gaussian field of variance 1, from its amplitude by frequency in cycles per cell.</summary>
    public static double[] RandomField(int[] shape, Random random, Func<double[], double> amplitude)
    {
        // The transform is many times faster at powers of two.
        int[] whole = Array.ConvertAll(shape, length => (int)BitOperations.RoundUpToPowerOf2((uint)length));
        Complex[] spectrum = Array.ConvertAll(
            Tabulate(whole, (index, length) => ((double)index / length) - (2 * index > length ? 1 : 0), amplitude),
            size => size * new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1))
        );
        for (int axis = 0; axis < shape.Length; axis++)
        {
            ChangeLines(spectrum, whole, axis, line => Fourier.Inverse(line));
        }

        return Standardise(Tabulate(shape, index => spectrum[Offset(index, whole)].Real));
    }

    public static double[] Standardise(double[] values)
    {
        double deviation = values.RootMeanSquare();
        return Array.ConvertAll(values, value => value / deviation);
    }

    public static double[] ToUnitRange(double[] values)
    {
        (double least, double most) = (values.Min(), values.Max());
        return Array.ConvertAll(values, value => (value - least) / (most - least));
    }

    /// <summary>A Gaussian filter with this standard deviation in cells, mirrored at the borders.</summary>
    public static double[] Blur(ReadOnlySpan<double> values, int[] shape, double width)
    {
        int radius = (int)Math.Ceiling(KernelReach * width);
        double[] kernel = Tabulate([(2 * radius) + 1], tap => Math.Exp(-0.5 * Math.Pow((tap[0] - radius) / width, 2)));
        TensorPrimitives.Divide(kernel, kernel.Sum(), kernel);
        double[] result = values.ToArray();
        for (int axis = 0; axis < shape.Length; axis++)
        {
            double[] padded = new double[shape[axis] + (2 * radius)];
            ChangeLines(result, shape, axis, line => Convolve(line, kernel, padded));
        }

        return result;
    }

    /// <summary>Changes each line along an axis in place.</summary>
    public static void ChangeLines<T>(T[] values, int[] shape, int axis, Action<T[]> change)
    {
        int stride = Count(shape[(axis + 1)..]);
        var line = new T[shape[axis]];
        for (int number = 0; number < values.Length / line.Length; number++)
        {
            int start = (number / stride * stride * line.Length) + (number % stride);
            for (int i = 0; i < line.Length; i++)
            {
                line[i] = values[start + (i * stride)];
            }

            change(line);
            for (int i = 0; i < line.Length; i++)
            {
                values[start + (i * stride)] = line[i];
            }
        }
    }

    private static int Offset(double[] index, int[] shape)
    {
        int offset = 0;
        for (int axis = 0; axis < shape.Length; axis++)
        {
            offset = (offset * shape[axis]) + (int)index[axis];
        }

        return offset;
    }

    private static void Convolve(double[] line, double[] kernel, double[] padded)
    {
        int start = kernel.Length / 2;
        int end = start + line.Length;
        line.CopyTo(padded, start);
        for (int i = 0; i < start; i++)
        {
            padded[start - 1 - i] = padded[start + i];
            padded[end + i] = padded[end - 1 - i];
        }

        Array.Clear(line);
        for (int tap = 0; tap < kernel.Length; tap++)
        {
            TensorPrimitives.MultiplyAdd(padded.AsSpan(tap, line.Length), kernel[tap], line, line);
        }
    }

    private static double[] Tabulate(int[] shape, Func<int, int, double> coordinate, Func<double[], double> function)
    {
        double[] values = new double[Count(shape)];
        double[] point = new double[shape.Length];
        for (int cell = 0; cell < values.Length; cell++)
        {
            for (int axis = shape.Length - 1, rest = cell; axis >= 0; rest /= shape[axis--])
            {
                point[axis] = coordinate(rest % shape[axis], shape[axis]);
            }

            values[cell] = function(point);
        }

        return values;
    }
}
