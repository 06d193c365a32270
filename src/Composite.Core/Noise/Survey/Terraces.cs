using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// Finds noise that is nothing but the rounding of a smooth signal to coarse steps. That error is a sawtooth, which
/// hangs together over the width of a terrace.
/// </summary>
internal static class Terraces
{
    /// <summary>
    /// Between these shares of adjacent cells differ. With more, other noise hides the terraces. With fewer, the steps
    /// are taken to be the signal's own.
    /// </summary>
    private const double LeastChanges = 0.08,
        MostChanges = 0.3;

    /// <summary>The most changes that are higher than one step, or that the next cell takes back, as a share.</summary>
    private const double MostOdd = 0.05;

    /// <summary>The fewest steps that the values span. Fewer are labels or a mask.</summary>
    private const int LeastSteps = 3;

    /// <summary>The standard deviation of the error's kernel, in widths of a terrace.</summary>
    private const double KernelWidth = 0.1;

    /// <summary>
    /// Its greatest in cells; how many times wider the slow part is; and the share of that taken off.
    /// </summary>
    private const double WidestKernel = 1.5,
        Widening = 3,
        SlowShare = 0.9;

    /// <summary>The model of the rounding, or null.</summary>
    public static GaussianNoise? Of(Excerpts excerpts)
    {
        if (!MayBeRounded(excerpts))
        {
            return null;
        }

        List<double> heights = [];
        long pairs = 0,
            reversals = 0;
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (Grid box in excerpts.Boxes)
        {
            for (int axis = box.Rank - 1, stride = 1; axis >= 0; stride *= box.Shape[axis--])
            {
                Walk(box.Values, stride, box.Shape[axis], heights, ref pairs, ref reversals);
                if (heights.Count > (2 * MostChanges * pairs) + 1000)
                {
                    return null;
                }
            }

            foreach (double value in box.Values)
            {
                (low, high) = (value < low ? value : low, value > high ? value : high);
            }
        }

        double changes = (double)heights.Count / pairs;
        if (changes is not (> LeastChanges and < MostChanges))
        {
            return null;
        }

        double step = heights.Min();
        if (
            Math.Max(reversals, heights.Count(height => height > 1.5 * step)) > MostOdd * heights.Count
            || high - low < (LeastSteps - 0.5) * step
        )
        {
            return null;
        }

        // A sawtooth has no slow part, so a wider bell is taken off a narrow one.
        double width = Math.Min(KernelWidth / changes, WidestKernel),
            wider = Widening * width;
        int reach = (int)(2 * wider) + 1;
        double[] Bell(double deviation)
        {
            double[][] taps = AxisProduct.Matrix((2 * reach) + 1, 1, (tap, _) =>
                Math.Exp(-Math.Pow((tap - reach) / deviation, 2) / 2)
            );
            double[] bell = AxisProduct.Apply([1], Array.ConvertAll(excerpts.Shape, _ => taps));
            double sum = bell.Sum();
            return Array.ConvertAll(bell, tap => tap / sum);
        }

        double[] kernel = Bell(width);
        AxisProduct.AddMultiple(-SlowShare, Bell(wider), kernel);
        return new GaussianNoise(step / Math.Sqrt(12))
        {
            Rounding = step,
            Correlation = new(Grid.Wrap(Array.ConvertAll(excerpts.Shape, _ => (2 * reach) + 1), kernel)),
        };
    }

    /// <summary>Terraces have neighbours that are equal along some axis, and most data have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool MayBeRounded(Excerpts excerpts)
    {
        foreach (Grid box in excerpts.Boxes)
        {
            ReadOnlySpan<double> values = box.Values;
            for (int axis = box.Rank - 1, stride = 1; axis >= 0; stride *= box.Shape[axis--])
            {
                for (int cell = stride; cell < values.Length; cell++)
                {
                    if (values[cell] == values[cell - stride])
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Walk(
        ReadOnlySpan<double> values,
        int stride,
        int length,
        List<double> heights,
        ref long pairs,
        ref long reversals
    )
    {
        for (int cell = 0; cell < values.Length && heights.Count <= (2 * MostChanges * pairs) + 1000; cell++)
        {
            if (
                cell / stride % length < length - 2
                && Math.Abs(values[cell + stride] - values[cell]) is >= 0 and var height
            )
            {
                pairs++;
                if (height > 0)
                {
                    heights.Add(height);
                    reversals += values[cell + (2 * stride)] == values[cell] ? 1 : 0;
                }
            }
        }
    }
}
