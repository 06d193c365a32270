using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Fitting;

/// <summary>
/// Takes an offset off each line. The typical steps from line to line add up to a profile, which is the scene's own
/// plus the offsets; and the offsets are that curve's noise.
/// </summary>
internal static class Destriping
{
    /// <summary>The share of the steps at each end that is left out of their mean, as edges of the scene.</summary>
    private const double Trimmed = 0.15;

    /// <param name="data">Values without axes of length 1.</param>
    /// <param name="stripes">The lines.</param>
    /// <param name="work">The threads.</param>
    public static Grid Apply(Grid data, Stripes stripes, Workload work)
    {
        Require.That(data.Rank > 1, "data", "an image or a volume to have stripes", "a curve");
        Extent shape = Extent.Of(data.Shape.AsSpan(), absent: 1);
        (int lines, int across, int length, int along) =
            stripes == Stripes.Rows
                ? (shape.Rows, shape.Columns, shape.Columns, 1)
                : (shape.Columns, 1, shape.Rows, shape.Columns);
        double[] values = data.Values.ToArray();
        var estimator = new AdaptiveEstimator { Noise = UnknownNoise.Gaussian, Spikes = SpikeHandling.Remove, Threads = 1 };
        work.For(shape.Layers, layer =>
        {
            int origin = shape.Index(layer, 0, 0);
            double[] Line(int line) => [.. Enumerable.Range(0, length).Select(k => values[origin + (line * across) + (k * along)])];

            double[] profile = new double[lines];
            for (int line = 0, last = -1; line < lines; line++)
            {
                double[] own = Line(line);
                profile[line] =
                    Array.TrueForAll(own, double.IsNaN) ? double.NaN
                    : last < 0 ? 0
                    : profile[last] + TypicalStep(Line(last), own);
                last = double.IsNaN(profile[line]) ? last : line;
            }

            if (!Array.TrueForAll(profile, double.IsNaN))
            {
                Grid scene = estimator.Fit(Grid.Wrap([lines], profile), null, work.Cancellation).Estimate;
                for (int cell = 0; cell < lines * length; cell++)
                {
                    (int line, int k) = Math.DivRem(cell, length);
                    values[origin + (line * across) + (k * along)] -= profile[line] - scene.Values[line];
                }
            }
        });
        return data.WithValues(values);
    }

    private static double TypicalStep(double[] from, double[] to)
    {
        double[] steps = [.. to.Zip(from, (a, b) => a - b).Where(double.IsFinite).Order()];
        int cut = (int)(Trimmed * steps.Length);
        return steps.Length == 0 ? 0 : steps[cut..^cut].Average();
    }
}
