using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using Composite.Core;
using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO;

/// <summary>
/// All that a file holds: a grid for each volume and channel, with the depth and geometry to save them by.
/// </summary>
public sealed partial class Dataset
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

    /// <summary>Other grids, with all that holds for any values on the same cells.</summary>
    internal Dataset(Dataset like, Layout layout, ImmutableArray<Grid> grids, SampleType depth)
        : this(layout, grids, depth)
    {
        (IsColour, HasAlpha, IsComplex) = (like.IsColour, like.HasAlpha, like.IsComplex);
        (Notes, Quantity, TimeAxis) = (like.Notes, like.Quantity, like.TimeAxis);
        Scaling = depth == like.Depth ? like.Scaling : null;
        Counts = like.Counts;
        Warnings = like.Warnings;
        Origin = like.Origin;
    }

    /// <summary>The same values, for a change of what is said about them.</summary>
    internal Dataset(Dataset like)
        : this(like, like.Layout, like.Grids, like.Depth) { }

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

    /// <summary>Whether the two channels are the real and the imaginary part of complex numbers.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool IsComplex { get; internal init; }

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

    /// <summary>The same table with a cell for each row, if the grids have lost its rows. A change drops it.</summary>
    internal Dataset? ByRow { get; init; }

    /// <summary>What the reader kept for the writer of its format: geometry, labels and the like.</summary>
    internal object? Origin { get; init; }

    internal Notes Notes { get; init; } = Notes.None;

    internal Quantity Quantity { get; init; }

    /// <summary>If the file's numbers were scaled to give the values: a value is slope · stored + intercept.</summary>
    internal (double Slope, double Intercept)? Scaling { get; init; }

    /// <summary>Whether a format must store exactly this depth or refuse, and not choose the nearest.</summary>
    internal bool IsDepthRequired { get; private init; }

    /// <summary>For an estimate, the root mean square of what the fit took from each grid.</summary>
    internal double[] Removed { get; init; } = [];

    /// <summary>The channels but alpha.</summary>
    internal int FittedChannels => Channels - (HasAlpha ? 1 : 0);

    internal bool HasGaps => Grids.Any(grid => grid.Values.Contains(double.NaN));

    /// <summary>The depth for a format that has no scaling.</summary>
    internal SampleType PlainDepth => Scaling is null ? Depth : Depth.AsFloat();

    /// <summary>A colour image or volume of doubles, from three grids of one shape.</summary>
    public static Dataset OfColour(Grid red, Grid green, Grid blue)
    {
        ArgumentNullException.ThrowIfNull(red);
        var colour = new Dataset(Layout.Of(red.Shape, 3), [red, red, red], SampleType.Float64) { IsColour = true };
        return colour.WithGrids([red, green, blue]);
    }

    /// <summary>Complex doubles, from two grids of one shape. Only NumPy's formats can save them.</summary>
    public static Dataset OfComplex(Grid real, Grid imaginary)
    {
        ArgumentNullException.ThrowIfNull(real);
        var complex = new Dataset(Layout.Of(real.Shape, 2), [real, real], SampleType.Float64) { IsComplex = true };
        return complex.WithGrids([real, imaginary]);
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
                $"grids must be {Grids.Length} of {string.Join(" × ", Layout.GridShape)} cells, "
                    + $"but are: {string.Join("; ", grids.Take(4))}.",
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
            ? new(this, Layout, Grids, depth) { Removed = Removed, ByRow = ByRow?.WithDepth(depth) }
            : throw new ArgumentException($"depth must be a member of SampleType, but is {depth}.", nameof(depth));

    /// <summary>The same values with another cell size.</summary>
    public Dataset WithSpacing(IReadOnlyList<double> spacing) =>
        new(this, Layout, [.. Grids.Select(grid => grid.WithSpacing(spacing))], Depth)
        {
            Notes = Notes with { Unit = null, Frame = null },
            Removed = Removed,
        };

    /// <summary>
    /// Fits each volume on its own: colour in decorrelated channels, other channels one by one, and alpha not at all.
    /// Cells that are fully transparent take no part, and keep their values.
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

    /// <summary>The shape, the spacing, the volumes, the channels and the depth.</summary>
    public override string ToString() =>
        string.Join(" × ", Layout.GridShape)
        + " cells"
        + DescribeSpacing()
        + (Grids.Length > Channels ? $", {Grids.Length / Channels} in a series" : "")
        + (IsColour ? ", colour" : "")
        + (IsComplex ? ", complex" : FittedChannels > (IsColour ? 3 : 1) ? $", {FittedChannels} channels" : "")
        + (HasAlpha ? ", alpha" : "")
        + (Counts is null ? $", {Depth}" : ", binned")
        + (Origin is Tables.TableOrigin table ? $"; {table.Roles}" : "");

    /// <summary>An array of a format that says nothing of its axes, which the options may have settled.</summary>
    internal static Dataset OfArray(
        Layout layout,
        double[][] grids,
        SampleType depth,
        bool complex,
        ReadOptions options
    )
    {
        bool likeColour = options.LastAxis is null && depth == SampleType.UInt8 && layout.Shape is [> 4, > 4, 3 or 4];
        return new(layout, grids, depth)
        {
            IsColour = layout.Channels is 3 or 4,
            HasAlpha = layout.Channels == 4,
            IsComplex = complex,
            TimeAxis =
                options.LastAxis == AxisKind.Series ? layout.GridShape.Length
                : layout.GridShape.Length > 2 ? 0
                : null,
            Warnings = likeColour
                ?
                [
                    "The array was read as a volume. If its last axis is colour, "
                        + Remedy.Of("--last-axis channel.", "ReadOptions.LastAxis (F#: ReadOption.LastAxisChannel)."),
                ]
                : [],
        };
    }

    /// <summary>The same values, to be saved at exactly a depth if one is given.</summary>
    internal Dataset Requiring(SampleType? depth) =>
        depth is { } exact ? new(this, Layout, Grids, exact) { Removed = Removed, IsDepthRequired = true } : this;

    /// <summary>Floating-point values of another kind on the same cells, with so many channels to a volume.</summary>
    internal Dataset Derive(Quantity quantity, int channels, IEnumerable<Grid> grids) =>
        new(this, Layout.WithChannels(channels), [.. grids], Depth.AsFloat())
        {
            Quantity = quantity,
            IsColour = IsColour && quantity != Quantity.Other && channels == FittedChannels,
            IsComplex = IsComplex && quantity == Quantity.Value && channels == Channels,
            HasAlpha = false,
            Scaling = null,
            Counts = null,
            Warnings = [],
        };

    /// <summary>A depth, or floating point if it is an integer type and there are missing cells to mark.</summary>
    internal SampleType DepthWithGaps(SampleType depth, ICollection<string> warnings)
    {
        if (depth.IsFloat() || !HasGaps)
        {
            return depth;
        }

        warnings.Add($"{depth} cannot mark missing cells, so the file holds {depth.AsFloat()}.");
        return depth.AsFloat();
    }

    internal Dataset With(ImmutableArray<Grid> grids, SampleType depth) => new(this, Layout, grids, depth);

    private string DescribeSpacing()
    {
        string[] steps = new string[Grids[0].Rank];
        for (int axis = 0; axis < steps.Length; axis++)
        {
            steps[axis] = Grids[0].Spacing[axis].ToString("G4", CultureInfo.InvariantCulture);
        }

        return string.IsNullOrEmpty(Notes.Unit) && Array.TrueForAll(steps, step => step == "1")
            ? ""
            : $", spacing {string.Join(" × ", steps)} {Notes.Unit}".TrimEnd();
    }
}
