using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core;
using Composite.IO.Meaning;
using Composite.IO.Tables;

namespace Composite.IO;

/// <summary>The fits of all the grids of a dataset, in forms that can be saved.</summary>
public sealed partial class DatasetFit
{
    /// <summary>A file whose cells are longer than wide by more than this has probably mixed its units.</summary>
    private const double ExtremeAspect = 100;

    private readonly Dataset data;
    private readonly DatasetFit? byRow;

    internal DatasetFit(Dataset data, Estimator estimator, IProgress<double>? progress, CancellationToken cancellation)
    {
        (this.data, Period) = (data, estimator.Period);
        byRow = TableOrigin.SuitsRows(estimator) ? data.ByRow?.Fit(estimator, null, cancellation) : null;
        if (
            data.Counts is { } counts
            && estimator.Noise
                is null
                    or GaussianNoise
                    or UnknownNoise { Kind: UnknownNoise.Family.Any or UnknownNoise.Family.Gaussian, Precision: null }
        )
        {
            estimator = estimator with { Noise = NoiseOfMeans(counts, estimator.Noise as GaussianNoise) };
        }

        var grids = data.Grids.AsSpan().ToArray();
        double[] removed = new double[grids.Length];
        List<(int First, int At, int Count)> groups = [];
        for (int first = 0; first < grids.Length; first += data.Channels)
        {
            for (int at = first; at < first + Fitted; at += groups[^1].Count)
            {
                groups.Add((first, at, data.IsComplex ? 2 : data.IsColour && at == first ? 3 : 1));
            }
        }

        var found = new Fit[groups.Count][];
        void FitGroup(int group, Estimator own, IProgress<double>? part)
        {
            (int first, int at, int count) = groups[group];
            var opacity = Transparency.Of(data.HasAlpha ? grids[first + Fitted] : data.Notes.Opacity);
            var seen = Array.ConvertAll(grids[at..(at + count)], grid => opacity?.Hide(grid) ?? grid);
            found[group] =
                data.Origin is TableOrigin table ? [table.Fit(own, at, seen[0], part, cancellation)]
                : count == 1 ? [own.Fit(seen[0], part, cancellation)]
                : data.IsComplex ? FitComplex(own, seen[0], seen[1], part, cancellation)
                : [.. own.FitChannels(seen, part, cancellation)];
            for (int index = at; index < at + count; index++)
            {
                var estimate = found[group][index - at].Estimate;
                removed[index] = Distance(grids[index], estimate, own.Period);
                grids[index] = opacity?.Restore(estimate, grids[index]) ?? estimate;
            }
        }

        int[] cells = [.. groups.Select(group => group.Count * grids[group.At].Count)];
        Schedule.Run(estimator, cells, FitGroup, progress, cancellation);
        Fit[] fits = [.. found.SelectMany(group => group)];
        if (data.Notes.Frame is { } frame && frame.Shape.SequenceEqual(grids[0].Shape))
        {
            fits = Array.ConvertAll(fits, fit => fit with { Frame = frame });
        }

        var warnings = new List<string>(data.Warnings.AsSpan().ToArray());
        if (data.Notes.Unit is not null && Aspect(grids[0]) is > ExtremeAspect and var aspect)
        {
            warnings.Add(
                FormattableString.Invariant($"By the file, a cell is {aspect:G3} times as long as it is wide. ")
                    + $"If that is wrong, {Remedy.Of("--spacing", "Dataset.WithSpacing")}."
            );
        }

        foreach (var fit in fits)
        {
            foreach (string doubt in fit.Warnings)
            {
                string warning = Remedy.Translate(doubt);
                if (!warnings.Contains(warning))
                {
                    warnings.Add(warning);
                }
            }
        }

        Fits = [.. fits];
        Estimate = new(data, data.Layout, [.. grids], data.Depth) { Removed = removed, ByRow = byRow?.Estimate };
        Warnings = [.. warnings, .. (byRow?.Warnings ?? []).Except(warnings)];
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
    public Dataset StandardError =>
        new(data.Derive(Quantity.Difference, Fitted, Fits.Select(fit => fit.StandardError)))
        {
            ByRow = byRow?.StandardError,
        };

    /// <summary>
    /// The direction of ∇G in each volume, with one channel per axis, or null if the estimator does not reveal it.
    /// Colour has the direction of its brightness, and other channels that of the first.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Dataset? Direction =>
        Fits.Any(fit => fit.Direction is null)
            ? null
            : data.Derive(
                Quantity.Other,
                data.Layout.GridShape.Length,
                Fits.Chunk(Fitted).SelectMany(volume => volume[0].Direction!.Components)
            );

    /// <summary>A full turn, if the values were fitted as angles.</summary>
    internal double? Period { get; }

    private int Fitted => data.FittedChannels;

    /// <summary>The data, the noise of the first grid, and the warnings.</summary>
    public override string ToString() =>
        $"Fit of {data}; {Fits[0].Noise}" + string.Concat(Warnings.Select(warning => $"\nWarning: {warning}"));

    /// <summary>A σ that is given is that of one point.</summary>
    private static NoiseModel NoiseOfMeans(Grid counts, GaussianNoise? given) =>
        given is null
            ? UnknownNoise.Weighted(counts)
            : new VaryingNoise(counts.Map(count => count > 0 ? given.Sigma / Math.Sqrt(count) : double.NaN));

    /// <summary>The fits of the real and the imaginary part.</summary>
    private static Fit[] FitComplex(
        Estimator estimator,
        Grid real,
        Grid imaginary,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        (Fit first, Fit second) = estimator.FitComplex(real, imaginary, progress, cancellation);
        return [first, second];
    }

    /// <summary>The root mean square of the difference, over the cells that both grids have.</summary>
    private static double Distance(Grid first, Grid second, double? period)
    {
        ReadOnlySpan<double> these = first.Values,
            those = second.Values;
        double sum = 0,
            count = 0;
        for (int cell = 0; cell < these.Length; cell++)
        {
            double step = these[cell] - those[cell];
            step = period is { } turn ? Math.IEEERemainder(step, turn) : step;
            if (double.IsFinite(step))
            {
                sum += step * step;
                count++;
            }
        }

        return Math.Sqrt(sum / count);
    }

    private static double Aspect(Grid grid)
    {
        var spacing = grid.Squeeze().Spacing;
        return spacing.Max() / spacing.Min();
    }
}
