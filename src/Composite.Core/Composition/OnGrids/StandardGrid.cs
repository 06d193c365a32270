using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Composition.OnGrids;

/// <summary>Data and a pilot fit of them, centred, in units of the noise, and finite in every cell.</summary>
internal sealed class StandardGrid
{
    /// <summary>The most cells from which quantiles are taken.</summary>
    private const int Sampled = 20_000;

    /// <summary>The share of the pilot's values at either end that may be outliers.</summary>
    private const double Tail = 0.002;

    /// <summary>A residual counts as at most this many standard deviations.</summary>
    private const double Wildest = 6;

    /// <param name="data">The values.</param>
    /// <param name="pilot">An estimate of them.</param>
    /// <param name="sigma">The noise at weight 1.</param>
    /// <param name="weights">The precision of each cell. It becomes 0 where a value is missing.</param>
    /// <param name="work">The threads.</param>
    public StandardGrid(Grid data, Grid pilot, double sigma, double[] weights, Workload work)
    {
        (Data, Pilot, Weights) = (new double[data.Count], new double[data.Count], weights);
        double[] sample = SampleOf(pilot);
        Scale = Scale.OfNoise(sample, sigma);
        double low = sample.Length > 0 ? Scale.Standardise(Order.Quantile(sample, Tail)) : 0,
            high = sample.Length > 0 ? Scale.Standardise(Order.Quantile(sample, 1 - Tail)) : 0,
            slack = high - low + (10 * Wildest);
        work.ForRuns(
            data.Count,
            (_, start, end) => Fill(data.Values, pilot.Values, start, end, low - slack, high + slack)
        );
    }

    public Scale Scale { get; }

    public double[] Data { get; }

    public double[] Pilot { get; }

    public double[] Weights { get; }

    /// <summary>Some of the finite values, evenly spread.</summary>
    public static double[] SampleOf(Grid grid)
    {
        int stride = (grid.Count / Sampled) | 1;
        double[] sample = Array.FindAll(Vectors.Of(grid.Count / stride, i => grid.Values[i * stride]), double.IsFinite);
        return sample.Length > 0 ? sample : Array.FindAll(grid.Values.ToArray(), double.IsFinite);
    }

    /// <summary>Takes from the data what they exceed the pilot by at each of its levels, as magnitudes do.</summary>
    public void RemoveBias(Workload work)
    {
        const int Knots = 24,
            Freedom = 12;
        double[] excess = [.. Data];
        Vectors.Add(-1, Pilot, excess);
        var bias = new LinkFit(new(Pilot, excess, Weights, Knots, work), LinkPenalty.Even(2, Knots, Freedom));
        bias.Curve.Evaluate(Pilot, excess, new double[excess.Length]);
        Vectors.Add(-1, excess, Data);
    }

    /// <summary>Outliers are cut, since least squares would bend a whole level set towards each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(
        ReadOnlySpan<double> data,
        ReadOnlySpan<double> pilot,
        int start,
        int end,
        double low,
        double high
    )
    {
        Scale scale = Scale;
        for (int i = start; i < end; i++)
        {
            double level = scale.Standardise(pilot[i]),
                residual = scale.Standardise(data[i]) - level;
            bool sound = level >= low && level <= high;
            Pilot[i] = sound ? level : 0;
            if (!sound || !double.IsFinite(residual) || !(Weights[i] > 0))
            {
                (Data[i], Weights[i]) = (Pilot[i], 0);
                continue;
            }

            bool wild = Weights[i] * residual * residual > Wildest * Wildest;
            Data[i] = level + (wild ? Math.CopySign(Wildest / Math.Sqrt(Weights[i]), residual) : residual);
        }
    }
}
