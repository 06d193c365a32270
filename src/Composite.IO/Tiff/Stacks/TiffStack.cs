using Composite.IO.Arrays;

namespace Composite.IO.Tiff.Stacks;

/// <summary>An axis across the pages of a file.</summary>
/// <param name="Length">The number of steps along it.</param>
/// <param name="Letter">Z for space, T for time, C for channels, and P for positions or any other series.</param>
internal sealed record PageAxis(long Length, char Letter);

/// <summary>Where the channels of a cell are stored.</summary>
internal enum Interleaving
{
    Pixel,
    Plane,
    Page,
}

/// <summary>How an array is to be laid out in pages, and the fields of the first page that say so.</summary>
/// <param name="Fields">The description, and what goes with it.</param>
/// <param name="Interleaving">Where the channels go.</param>
/// <param name="Order">The axes across pages, slowest first; those of the array if null.</param>
internal sealed record TiffPlan(
    TiffField[] Fields,
    Interleaving Interleaving = Interleaving.Pixel,
    int[]? Order = null
);

/// <summary>
/// How the pages of a TIFF file make an array. By itself it is a plain stack of slices; ImageJ, OME and tifffile say
/// more in the description.
/// </summary>
internal class TiffStack
{
    /// <summary>Slowest first.</summary>
    public required PageAxis[] Axes { get; init; }

    /// <summary>The size of a cell along the last axes of space; NaN where it is not stated.</summary>
    public double[] Spacing { get; init; } = [];

    public string? Unit { get; init; }

    /// <summary>Whether a page is one row that stands for a curve.</summary>
    public bool IsCurve { get; init; }

    /// <summary>The page for each place along the axes, if they are not in order.</summary>
    public int[]? Pages { get; init; }

    /// <summary>Whether planes may follow the first page without directories of their own.</summary>
    public bool MayRunOn { get; init; }

    public (double Slope, double Intercept)? Scaling { get; init; }

    /// <summary>The names of what the description says that other formats cannot.</summary>
    public string[] Particulars { get; init; } = [];

    /// <summary>The names of what it says that no output repeats.</summary>
    public string[] Dropped { get; init; } = [];

    public double Planes => Axes.Aggregate(1.0, (count, axis) => count * Math.Max(0, axis.Length));

    /// <summary>The axis of time, else that of the slices, which may be frames.</summary>
    public int? TimeAxis =>
        Array.FindIndex(Axes, axis => axis.Letter == 'T') is >= 0 and var time ? time
        : Array.FindIndex(Axes, axis => axis.Letter == 'Z') is >= 0 and var slices ? slices
        : null;

    /// <summary>A description that is free text.</summary>
    private TiffField? Remark { get; init; }

    /// <summary>Pages are the slices of a volume, unless the description says otherwise and agrees with them.</summary>
    public static TiffStack Of(TiffDirectory first, TiffPage page, int pages, string fileName, List<string> warnings)
    {
        var field = first.Field(TiffTag.ImageDescription);
        string text = field?.Text ?? "";
        (string? Author, TiffStack? Stack) described =
            text.StartsWith("ImageJ=", StringComparison.Ordinal) ? ("ImageJ", ImageJStack.Read(first, page, pages))
            : text.Contains("openmicroscopy.org", StringComparison.Ordinal)
            || text.Contains("DimensionOrder=", StringComparison.Ordinal)
                ? ("OME", OmeStack.Read(text, page, pages, fileName))
            : ShapedStack.Suits(text) ? ("tifffile", ShapedStack.Read(text, page))
            : default;
        if (described.Stack is { } stack && (stack.Planes == pages || (stack.MayRunOn && stack.Planes > pages)))
        {
            return stack;
        }

        if (described.Author is not null)
        {
            string remedy = Remedy.Of("--time apart", "Dataset.WithTime with Frames.Apart");
            warnings.Add(
                $"The file's {described.Author} description does not describe its {pages} page(s), and was set aside."
                    + (pages > 1 ? $" They were read as one volume; to fit each alone, {remedy}." : "")
            );
        }

        // MetaMorph lists one page, and counts the planes in a field of its own.
        long planes = pages == 1 ? first.CountOf(TiffTag.MetaMorphPlanes) : pages;
        bool remark = described.Author is null && text.Trim().Length > 0;
        return new()
        {
            Axes = planes > 1 ? [new(planes, 'Z')] : [],
            Remark = remark ? field : null,
            Particulars = remark ? ["description"] : [],
        };
    }

    /// <summary>The description of values on the same cells, or null if this kind cannot describe them.</summary>
    /// <param name="data">The values.</param>
    /// <param name="type">How they are stored.</param>
    /// <param name="sameSamples">Whether their channels are those that were read.</param>
    /// <param name="warnings">Receives what the description loses.</param>
    public virtual TiffPlan? Plan(Dataset data, SampleType type, bool sameSamples, ICollection<string> warnings) =>
        Remark is null ? null : new([Remark]);

    public Layout Arrange(TiffPage page, int channels)
    {
        long[] plane = IsCurve ? [page.Width] : [page.Height, page.Width];
        return new Layout(
            [.. Axes.Select(axis => axis.Length), .. plane],
            [
                .. Axes.Select(axis => axis.Letter == 'Z' ? AxisKind.Space : AxisKind.Series),
                .. new AxisKind[plane.Length],
            ]
        ).WithChannels(channels);
    }

    protected long LengthOf(char letter) => Array.Find(Axes, axis => axis.Letter == letter)?.Length ?? 1;
}
