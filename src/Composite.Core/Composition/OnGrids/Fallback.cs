using System.Runtime.CompilerServices;

namespace Composite.Core.Composition.OnGrids;

/// <summary>
/// Decides, cell by cell, between the model and the default estimator. A small misfit shows only over a wide area, and
/// a fault within a few cells. So the odds are passed down a pyramid, and each level adds its own evidence.
/// </summary>
internal static class Fallback
{
    /// <summary>
    /// The log-odds that a level inherits are at most this, plus the logarithm of its number of windows: so much
    /// evidence does not arise by chance in any of them.
    /// </summary>
    private const double Margin = 6;

    /// <summary>The model's share of each cell, from 0 to 1.</summary>
    /// <param name="evidence">Each cell's log-likelihood ratio for the model. It is overwritten by the result.</param>
    /// <param name="shape">The grid's shape.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Share(double[] evidence, int[] shape)
    {
        Inherit(evidence, shape);
        const double Certain = 12;
        foreach (ref double odds in evidence.AsSpan())
        {
            odds =
                odds > Certain ? 1
                : odds < -Certain ? 0
                : 1 / (1 + Math.Exp(-odds));
        }

        return evidence;
    }

    private static void Inherit(double[] evidence, int[] shape)
    {
        if (evidence.Length == 1)
        {
            return;
        }

        int[] half = [.. shape];
        var stages = new Stack<(double[] Values, int Outer, int Length, int Inner)>();
        double[] coarse = evidence;
        for (int axis = 0, outer = 1; axis < shape.Length; outer *= half[axis++])
        {
            half[axis] = (shape[axis] + 1) / 2;
            int inner = coarse.Length / outer / shape[axis];
            stages.Push((coarse, outer, shape[axis], inner));
            double[] next = new double[outer * half[axis] * inner];
            Transfer(coarse, next, outer, shape[axis], inner, down: true);
            coarse = next;
        }

        Inherit(coarse, half);
        double most = Margin + Math.Log(evidence.Length);
        Limit(coarse, most);
        foreach (var (values, outer, length, inner) in stages)
        {
            if (values != evidence)
            {
                Array.Clear(values);
            }

            Transfer(values, coarse, outer, length, inner, down: false);
            coarse = values;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Limit(double[] values, double most)
    {
        foreach (ref double value in values.AsSpan())
        {
            value = Math.Clamp(value, -most, most);
        }
    }

    /// <summary>
    /// Along one axis, adds the linear interpolation of a coarse array to a fine one, or its transpose.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transfer(double[] fine, double[] coarse, int outer, int length, int inner, bool down)
    {
        int half = (length + 1) / 2;
        for (int slab = 0; slab < outer; slab++)
        {
            for (int i = 0; i < length; i++)
            {
                int cell = ((slab * length) + i) * inner,
                    near = ((slab * half) + (i >> 1)) * inner,
                    far = ((slab * half) + Math.Clamp((i >> 1) + (2 * (i & 1)) - 1, 0, half - 1)) * inner;
                for (int k = 0; k < inner; k++)
                {
                    if (down)
                    {
                        coarse[near + k] += 0.75 * fine[cell + k];
                        coarse[far + k] += 0.25 * fine[cell + k];
                    }
                    else
                    {
                        fine[cell + k] += (0.75 * coarse[near + k]) + (0.25 * coarse[far + k]);
                    }
                }
            }
        }
    }
}
