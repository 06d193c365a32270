using Composite.Core.Kernels;

namespace Composite.Core.Fitting.Derivatives;

/// <summary>A <see cref="LineSpline"/> along each axis, and what it and its derivatives leave of white noise.</summary>
internal sealed class Blur
{
    /// <summary>A narrower spline changes nothing.</summary>
    private const double LeastWidth = 0.3;

    /// <summary>Variances are found on a model line, with at most this width and so many widths.</summary>
    private const double ModelWidth = 4,
        ModelWidths = 24;

    private readonly int[] shape;
    private readonly double[] widths;

    /// <summary>By axis and order of the derivative, the variance at each cell along it.</summary>
    private readonly double[][][] variances;

    /// <summary>Takes the width in cells along each axis.</summary>
    public Blur(int[] shape, Func<int, double> width)
    {
        this.shape = shape;
        widths = [.. shape.Select((length, axis) => length < LineSpline.Band ? 0 : Math.Min(width(axis), length))];
        variances = [.. shape.Zip(widths, Variances)];
    }

    /// <summary>The share of white noise's variance that passes, in the middle of the grid.</summary>
    public double Gain => variances.Aggregate(1.0, (product, axis) => product * axis[0][axis[0].Length / 2]);

    public double[] Apply(double[] values, Workload work)
    {
        for (int axis = 0; axis < shape.Length; axis++)
        {
            values =
                widths[axis] < LeastWidth
                    ? values
                    : work.Along(values, shape, axis, shape[axis], new LineSpline(shape[axis], widths[axis]).Apply);
        }

        return values;
    }

    /// <summary>At each cell, that share for the derivative along some axes, or along none.</summary>
    public double[] Variance(int[] axes) =>
        AxisProduct.Apply(
            [1],
            [.. variances.Select((orders, axis) => Array.ConvertAll(orders[axes.Count(axis)], gain => new[] { gain }))]
        );

    /// <summary>Sums the squared answers to an impulse at each cell of a shorter line, and stretches them.</summary>
    private static double[][] Variances(int length, double width)
    {
        double shrink = Math.Max(1, width / ModelWidth);
        int cells = (int)
            Math.Min(Math.Max(length / shrink, Math.Min(length, LineSpline.Band)), ModelWidths * ModelWidth);
        LineSpline? spline = width < LeastWidth ? null : new(cells, width / shrink);
        double[][] sums = [new double[cells], new double[cells], new double[cells]];
        double[] answer = new double[cells];
        for (int source = 0; source < cells; source++)
        {
            double[] line = new double[cells];
            line[source] = 1;
            spline?.Apply(line, line);
            for (int order = 0; order < sums.Length; order++)
            {
                Differences.Of(order, line, answer);
                for (int cell = 0; cell < cells; cell++)
                {
                    sums[order][cell] += answer[cell] * answer[cell];
                }
            }
        }

        return [.. sums.Select((model, order) => Stretch(model, length, shrink, Math.Pow(shrink, -1 - (2 * order))))];
    }

    private static double[] Stretch(double[] model, int length, double shrink, double factor)
    {
        double[] line = new double[length];
        for (int cell = 0; cell < length; cell++)
        {
            double at = Math.Min(Math.Min(cell, length - 1 - cell) / shrink, (model.Length - 1) / 2);
            line[cell] = factor * double.Lerp(model[(int)at], model[(int)Math.Ceiling(at)], at % 1);
        }

        return line;
    }
}
