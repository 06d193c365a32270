using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// Chooses a length for each feature and the noise of a Matérn process, by the likelihood of a few blocks of points.
/// The cost is the same however many points there are.
/// </summary>
internal sealed class Likelihood
{
    /// <summary>The points of the shortest block.</summary>
    private const int BlockSize = 400;

    /// <summary>
    /// The bounds of the logarithms of a scale and of the ratio of the noise's variance to the process's.
    /// </summary>
    private const double LeastScale = -9,
        MostScale = 4,
        LeastNoise = -20,
        MostNoise = 7;

    /// <summary>The greatest scaled distance between neighbouring values of a feature.</summary>
    private const double Gap = 6;

    private readonly Cloud block;
    private readonly Dense matrix,
        slopes;

    private Likelihood(Cloud block) =>
        (this.block, matrix, slopes) = (block, new(block.Count, block.Count), new(block.Count, block.Count));

    /// <summary>
    /// Resilient propagation: each parameter has its own stride, which grows until its gradient turns.
    /// </summary>
    /// <remarks>It gives up after a third of its steps if the gain is still hopeless.</remarks>
    /// <returns>The best parameters met, and their log-likelihood over that of pure noise.</returns>
    public static (Kernel Kernel, double Gain) Maximise(
        Cloud points,
        Kernel start,
        int steps,
        double hopeless,
        Workload work
    )
    {
        // A block costs the cube of its size, so only many points pay for long ones.
        int count = points.Count > 2 * BlockSize ? 2 : 1,
            size = count == 1 ? points.Count : Math.Clamp(points.Count / 4, BlockSize, 2 * BlockSize);
        Likelihood[] blocks = [.. Enumerable.Range(0, count).Select(b => new Likelihood(points.Slice(b * size, size)))];
        double[] logs = [.. start.Scales.Select(scale => Math.Log(scale)), Math.Log(start.Noise)],
            strides = Vectors.Filled(logs.Length, 0.4),
            last = new double[logs.Length];
        double[] sharpest = Vectors.Of(start.Scales.Length, k => Sharpest(blocks[0].block.Features.Column(k)));
        (Kernel Kernel, double Gain) best = (start, double.NegativeInfinity);
        var results = new (double Gain, double Variance, double[] Gradient)[count];
        for (int step = 0; step < steps && (step < steps / 3 || best.Gain > hopeless); step++)
        {
            var kernel = new Kernel(Array.ConvertAll(logs[..^1], Math.Exp), Math.Exp(logs[^1]), 1);
            work.For(count, b => results[b] = blocks[b].At(kernel, count > 1 ? Workload.Serial : work));
            double gain = results.Sum(result => result.Gain);
            best =
                gain > best.Gain ? (kernel with { Variance = results.Average(result => result.Variance) }, gain) : best;
            for (int k = 0; k < logs.Length; k++)
            {
                double slope = results.Sum(result => result.Gradient[k]),
                    turn = slope * last[k];
                strides[k] = Math.Min(
                    1,
                    strides[k]
                        * (
                            turn > 0 ? 1.3
                            : turn < 0 ? 0.5
                            : 1
                        )
                );
                logs[k] +=
                    slope > 0 ? strides[k]
                    : slope < 0 ? -strides[k]
                    : 0;
                logs[k] =
                    k < logs.Length - 1
                        ? Math.Clamp(logs[k], LeastScale, sharpest[k])
                        : Math.Clamp(logs[k], LeastNoise, MostNoise);
                last[k] = turn < 0 ? 0 : slope;
            }
        }

        return best;
    }

    /// <summary>
    /// The logarithm of a feature's greatest scale. A process must not sag to 0 between its few values.
    /// </summary>
    private static double Sharpest(double[] column)
    {
        var (low, high) = Vectors.Range(column);
        return high > low
            ? Math.Clamp(Math.Log(Gap * (Feature.Levels(column) - 1) / (high - low)), LeastScale, MostScale)
            : 0;
    }

    /// <summary>The log-likelihood with the variance at its best, and the gradient in the logarithms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Gain, double Variance, double[] Gradient) At(Kernel kernel, Workload work)
    {
        int count = block.Count;
        Dense scaled = Matern.Scale(block.Features, kernel.Scales),
            across = scaled.Transpose();
        Matern.Fill(scaled, across, matrix, slopes);
        double plain = 1e-300;
        for (int i = 0; i < count; i++)
        {
            matrix[i, i] += kernel.Noise / block.Weights[i];
            plain += block.Weights[i] * block.Values[i] * block.Values[i];
        }

        var factor = new Cholesky(matrix);
        double[] alpha = factor.Solve(block.Values),
            gradient = new double[kernel.Scales.Length + 1],
            sums = new double[count];
        double variance = (Vectors.Dot(alpha, block.Values) + 1e-300) / count,
            gain = count * Math.Log(plain / count / variance) / 2;
        Dense inverse = factor.Inverse(work);
        for (int i = 0; i < count; i++)
        {
            gain -= Math.Log(factor.Pivot(i) * Math.Sqrt(block.Weights[i]));
            Span<double> row = inverse.Row(i);
            Vectors.Add(-alpha[i] / variance, alpha, row);
            gradient[^1] -= row[i] * kernel.Noise / block.Weights[i] / 2;
            Vectors.Multiply(row, slopes.Row(i), row);
            sums[i] = Vectors.Sum(row);
        }

        Dense pulled = across.Times(inverse);
        inverse.Return();
        for (int k = 0; k < across.Rows; k++)
        {
            for (int i = 0; i < count; i++)
            {
                gradient[k] += across[k, i] * ((across[k, i] * sums[i]) - pulled[k, i]);
            }
        }

        return (gain, variance, gradient);
    }
}
