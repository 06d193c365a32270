using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO;

/// <summary>The fits of all the grids of a dataset, in forms that can be saved.</summary>
public sealed class DatasetFit
{
    private readonly Dataset data;

    internal DatasetFit(Dataset data, Estimator estimator, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.data = data;
        if (
            data.Counts is { } counts
            && (estimator.Noise is null || estimator.Noise is GaussianNoise || estimator.Noise == UnknownNoise.Gaussian)
        )
        {
            estimator = estimator with { Noise = NoiseOfMeans(counts, estimator.Noise as GaussianNoise) };
        }

        var fits = new List<Fit>();
        var grids = data.Grids.AsSpan().ToArray();
        double total = grids.Length / data.Channels * Fitted;
        for (int first = 0; first < grids.Length; first += data.Channels)
        {
            for (int channel = 0, count; channel < Fitted; channel += count)
            {
                count = data.IsColour && channel == 0 ? 3 : 1;
                var part = progress is null ? null : new PartProgress(progress, fits.Count / total, count / total);
                if (count == 1)
                {
                    fits.Add(estimator.Fit(grids[first + channel], part, cancellation));
                }
                else
                {
                    fits.AddRange(estimator.FitChannels(grids[first..(first + count)], part, cancellation));
                }

                for (int done = 0; done < count; done++)
                {
                    grids[first + channel + done] = fits[fits.Count - count + done].Estimate;
                }
            }
        }

        var warnings = new List<string>(data.Warnings.AsSpan().ToArray());
        foreach (var fit in fits)
        {
            foreach (string warning in fit.Warnings)
            {
                if (!warnings.Contains(warning))
                {
                    warnings.Add(warning);
                }
            }
        }

        Fits = [.. fits];
        Estimate = data.With([.. grids], data.Depth);
        Warnings = [.. warnings];
    }

    /// <summary>The denoised data, with the alpha, depth and geometry of the input.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Dataset Estimate { get; }

    /// <summary>The fit of each grid but alpha, volume by volume and channel by channel.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<Fit> Fits { get; }

    /// <summary>Doubts about the file, the data or the model, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The standard errors, as floating-point values with the input's geometry and without alpha.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Dataset StandardError => Derived(Fitted, data.IsColour, Fits.Select(fit => fit.StandardError));

    /// <summary>
    /// The direction of ∇G in each volume, with one channel per axis, or null if the estimator does not reveal it.
    /// Colour has the direction of its brightness, and other channels that of the first.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Dataset? Direction =>
        Fits.Any(fit => fit.Direction is null)
            ? null
            : Derived(
                data.Layout.GridShape.Length,
                false,
                Fits.Chunk(Fitted).SelectMany(volume => volume[0].Direction!.Components)
            );

    private int Fitted => data.Channels - (data.HasAlpha ? 1 : 0);

    /// <summary>The data, the noise of the first grid, and the warnings.</summary>
    public override string ToString() =>
        $"Fit of {data}; {Fits[0].Noise}" + string.Concat(Warnings.Select(warning => $"\nWarning: {warning}"));

    /// <summary>A σ that is given is that of one point.</summary>
    private static NoiseModel NoiseOfMeans(Grid counts, GaussianNoise? given) =>
        given is null
            ? UnknownNoise.Weighted(counts)
            : new VaryingNoise(counts.Map(count => count > 0 ? given.Sigma / Math.Sqrt(count) : double.NaN));

    private Dataset Derived(int channels, bool colour, IEnumerable<Grid> grids) =>
        new(data.Layout.WithChannels(channels), [.. grids], data.Depth.AsFloat())
        {
            IsColour = colour,
            Origin = data.Origin,
        };
}
