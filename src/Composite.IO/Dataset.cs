using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO;

/// <summary>
/// All that a file holds: a grid for each volume and channel, with the depth and geometry to save them by.
/// </summary>
public sealed class Dataset
{
    /// <summary>One grid of doubles.</summary>
    public Dataset(Grid grid)
        : this(Layout.Of((grid ?? throw new ArgumentNullException(nameof(grid))).Shape), [grid], SampleType.Float64) { }

    internal Dataset(Layout layout, ImmutableArray<Grid> grids, SampleType depth)
    {
        Layout = layout;
        Grids = grids;
        Depth = depth;
    }

    internal Dataset(Layout layout, double[][] values, SampleType depth, double[]? spacing = null)
        : this(layout, [.. Array.ConvertAll(values, grid => Grid.Wrap(layout.GridShape, grid, spacing))], depth) { }

    /// <summary>The grids, volume by volume and, within a volume, channel by channel.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<Grid> Grids { get; }

    /// <summary>The shape of the whole array, with its series and channels.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<int> Shape => [.. Layout.Shape];

    /// <summary>What each axis of <see cref="Shape"/> stands for.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<AxisKind> Axes => [.. Layout.Kinds];

    /// <summary>The grids per volume, alpha included.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Channels => Layout.Channels;

    /// <summary>Whether the first three channels are red, green and blue.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool IsColour { get; internal init; }

    /// <summary>Whether the last channel is opacity.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool HasAlpha { get; internal init; }

    /// <summary>How the values were stored, and are saved where the format allows.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public SampleType Depth { get; }

    /// <summary>For points that were binned, how many fell in each cell; otherwise null.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid? Counts { get; internal init; }

    /// <summary>Doubts about the file, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    internal Layout Layout { get; }

    /// <summary>What the reader kept for the writer of its format: geometry, labels and the like.</summary>
    internal object? Origin { get; init; }

    /// <summary>Whether the file's numbers were scaled to give the values, as NIfTI allows.</summary>
    internal bool IsScaled { get; init; }

    /// <summary>The depth for a format that has no scaling.</summary>
    internal SampleType PlainDepth => IsScaled ? Depth.AsFloat() : Depth;

    /// <summary>A colour image or volume of doubles, from three grids of one shape.</summary>
    public static Dataset OfColour(Grid red, Grid green, Grid blue)
    {
        ArgumentNullException.ThrowIfNull(red);
        var colour = new Dataset(Layout.Of(red.Shape, 3), [red, red, red], SampleType.Float64) { IsColour = true };
        return colour.WithGrids([red, green, blue]);
    }

    /// <summary>Other values in the place of <see cref="Grids"/>, with all else kept.</summary>
    public Dataset WithGrids(IReadOnlyList<Grid> grids)
    {
        ArgumentNullException.ThrowIfNull(grids);
        return
            grids.Count == Grids.Length
            && grids.All(grid => grid is not null && grid.Shape.AsSpan().SequenceEqual(Layout.GridShape))
            ? With([.. grids], Depth)
            : throw new ArgumentException(
                $"grids must be {Grids.Length} of {string.Join(" × ", Layout.GridShape)} cells, but are: {string.Join("; ", grids.Take(4))}.",
                nameof(grids)
            );
    }

    /// <summary>Replaces each grid but alpha by one of the same shape.</summary>
    public Dataset Map(Func<Grid, Grid> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        return WithGrids([
            .. Grids.Select((grid, index) => HasAlpha && (index + 1) % Channels == 0 ? grid : change(grid)),
        ]);
    }

    /// <summary>The same values, to be saved at another depth. They are not rescaled.</summary>
    public Dataset WithDepth(SampleType depth) =>
        Enum.IsDefined(depth)
            ? With(Grids, depth)
            : throw new ArgumentException($"depth must be a member of SampleType, but is {depth}.", nameof(depth));

    /// <summary>The same values with another cell size.</summary>
    public Dataset WithSpacing(IReadOnlyList<double> spacing) =>
        With([.. Grids.Select(grid => grid.WithSpacing(spacing))], Depth);

    /// <summary>
    /// Fits each volume on its own: colour in decorrelated channels, other channels one by one, and alpha not at all.
    /// Binned points weigh by their counts, unless the estimator has a σ per cell or Poisson-Gaussian noise.
    /// </summary>
    /// <param name="estimator">The estimator for every grid.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public DatasetFit Fit(
        Estimator estimator,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(estimator);
        return new(this, estimator, progress, cancellation);
    }

    /// <summary>The shape, the volumes, the channels and the depth.</summary>
    public override string ToString() =>
        string.Join(" × ", Layout.GridShape)
        + " cells"
        + (Grids.Length > Channels ? $", {Grids.Length / Channels} in a series" : "")
        + (IsColour ? ", colour" : "")
        + (Channels - (HasAlpha ? 1 : 0) is var count && count > (IsColour ? 3 : 1) ? $", {count} channels" : "")
        + (HasAlpha ? ", alpha" : "")
        + (Counts is null ? $", {Depth}" : ", binned");

    /// <summary>A depth, or floating point if it is an integer type and there are missing cells to mark.</summary>
    internal SampleType DepthWithGaps(SampleType depth, ICollection<string> warnings)
    {
        if (depth.IsFloat() || !Grids.Any(grid => grid.Values.Contains(double.NaN)))
        {
            return depth;
        }

        warnings.Add($"{depth} cannot mark missing cells, so the file holds {depth.AsFloat()}.");
        return depth.AsFloat();
    }

    internal Dataset With(ImmutableArray<Grid> grids, SampleType depth) =>
        new(Layout, grids, depth)
        {
            IsColour = IsColour,
            HasAlpha = HasAlpha,
            IsScaled = IsScaled && depth == Depth,
            Counts = Counts,
            Warnings = Warnings,
            Origin = Origin,
        };
}
