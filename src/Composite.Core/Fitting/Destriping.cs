using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Fitting;

/// <summary>
/// Takes an offset off each line. The typical steps from line to line add up to a profile, which is the scene's own
/// plus the offsets; and the offsets are that curve's noise. Their slow part is left in it, but shows in the residual
/// of a fit wherever level sets cross the lines.
/// </summary>
internal sealed class Destriping
{
    /// <summary>The share of the values at each end that is left out of a mean, as edges of the scene.</summary>
    private const double Trimmed = 0.15;

    /// <summary>The fits whose residuals refine the offsets.</summary>
    private const int Rounds = 6;

    /// <summary>A fit keeps most of a slow offset, so each round also repeats this share of the round before.</summary>
    private const double Momentum = 0.8;

    /// <summary>Their strength. Longer weights leave more of an offset in the residual.</summary>
    private const double Strength = 2;

    private readonly Extent shape;
    private readonly int lines,
        across,
        length,
        along;

    private Destriping(Grid data, Stripes stripes)
    {
        shape = Extent.Of(data.Shape.AsSpan(), absent: 1);
        (lines, across, length, along) =
            stripes == Stripes.Rows
                ? (shape.Rows, shape.Columns, shape.Columns, 1)
                : (shape.Columns, 1, shape.Rows, shape.Columns);
    }

    /// <param name="data">Values without axes of length 1.</param>
    /// <param name="stripes">The lines.</param>
    /// <param name="work">The threads.</param>
    public static Grid Apply(Grid data, Stripes stripes, Workload work)
    {
        Require.That(data.Rank > 1, "data", "an image or a volume to have stripes", "a curve");
        var layout = new Destriping(data, stripes);
        double[] step = new double[layout.shape.Layers * layout.lines];
        work.For(layout.shape.Layers, layer =>
            layout.FromProfile(data, layer, work).CopyTo(step, layer * layout.lines)
        );
        data = layout.Subtract(data, step);
        Array.Clear(step);
        var estimator = new AdaptiveEstimator { Threads = work.Threads, Strength = Strength };
        for (int round = 0; round < Rounds && data.Values.ContainsAnyExcept(double.NaN); round++)
        {
            Grid residual = data.Map(estimator.Fit(data, null, work.Cancellation).Estimate, (seen, fitted) =>
                seen - fitted
            );
            work.For(step.Length, line => step[line] = (Momentum * step[line]) + Typical(layout.Line(residual, line)));
            data = layout.Subtract(data, step);
        }

        return data;
    }

    private static double Typical(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        int cut = (int)(Trimmed * sorted.Length);
        return sorted.Length == 0 ? 0 : sorted[cut..^cut].Average();
    }

    private double[] FromProfile(Grid data, int layer, Workload work)
    {
        double[] profile = new double[lines];
        double[]? before = null;
        double height = 0;
        for (int line = 0; line < lines; line++)
        {
            double[] own = Line(data, (layer * lines) + line);
            profile[line] = double.NaN;
            if (Array.Exists(own, double.IsFinite))
            {
                profile[line] = height += before is null ? 0 : Typical(own.Zip(before, (a, b) => a - b));
                before = own;
            }
        }

        if (before is null)
        {
            return new double[lines];
        }

        var estimator = new AdaptiveEstimator
        {
            Noise = UnknownNoise.Gaussian,
            Spikes = SpikeHandling.Remove,
            Threads = 1,
        };
        Grid curve = Grid.Wrap([lines], profile),
            offsets = curve.Map(estimator.Fit(curve, null, work.Cancellation).Estimate, (seen, scene) => seen - scene);
        return Array.ConvertAll(offsets.Values.ToArray(), offset => double.IsNaN(offset) ? 0 : offset);
    }

    /// <summary>The first cell of a line. Lines are numbered through all layers.</summary>
    private int First(int line) => shape.Index(line / lines, 0, 0) + (line % lines * across);

    private double[] Line(Grid grid, int line) =>
        [.. Enumerable.Range(0, length).Select(k => grid.Values[First(line) + (k * along)])];

    private Grid Subtract(Grid data, double[] offsets)
    {
        double[] values = data.Values.ToArray();
        for (int line = 0; line < offsets.Length; line++)
        {
            for (int k = 0, cell = First(line); k < length; k++, cell += along)
            {
                values[cell] -= offsets[line];
            }
        }

        return data.WithValues(values);
    }
}
