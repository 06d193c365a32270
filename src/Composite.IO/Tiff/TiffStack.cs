using System.Globalization;
using System.Text.RegularExpressions;
using Composite.IO.Arrays;

namespace Composite.IO.Tiff;

/// <summary>
/// How the pages of a TIFF file make an array, by the description that ImageJ, OME or tifffile wrote.
/// </summary>
/// <param name="Axes">The axes across pages, slowest first.</param>
/// <param name="Spacing">
/// The size of a cell along the last axes of space, as far as it is stated; NaN where it is not.
/// </param>
/// <param name="IsCurve">Whether a page is one row that stands for a curve.</param>
internal sealed partial record TiffStack((long Length, AxisKind Kind)[] Axes, double[] Spacing, bool IsCurve = false)
{
    public static bool IsImageJ(string description) => description.StartsWith("ImageJ=", StringComparison.Ordinal);

    /// <summary>Whether the description is tifffile's, which holds only while the array is stored as it says.</summary>
    public static bool StatesShape(string description) => ShapeList().IsMatch(description);

    /// <summary>Pages are the slices of a volume, unless the description says otherwise and agrees with them.</summary>
    public static TiffStack Of(string description, int pages, TiffPage page)
    {
        var stack =
            IsImageJ(description) ? FromImageJ(description, pages)
            : description.Contains("DimensionOrder=", StringComparison.Ordinal) ? FromOme(description, page)
            : FromShape(description, page);
        return
            stack is not null
            && stack.Axes.All(axis => axis.Length > 0)
            && stack.Axes.Aggregate(1.0, (count, axis) => count * axis.Length) == pages
            ? stack
            : new(pages > 1 ? [(pages, AxisKind.Space)] : [], []);
    }

    /// <summary>The description of an array whose series come first, in tifffile's form.</summary>
    public static string Describe(Layout layout, IEnumerable<double> spacing)
    {
        int[] series = [.. layout.AxesOf(AxisKind.Series).Select(axis => layout.Shape[axis])];
        int[] shape =
        [
            .. series,
            .. layout.GridShape,
            .. layout.AxesOf(AxisKind.Channel).Select(axis => layout.Shape[axis]),
        ];
        string axes =
            new string('T', series.Length)
            + "YX".PadLeft(layout.GridShape.Length, 'Z')[^layout.GridShape.Length..]
            + (layout.Channels > 1 ? "S" : "");
        string steps = string.Join(", ", spacing.Select(step => step.ToString(CultureInfo.InvariantCulture)));
        return $$"""{"shape": [{{string.Join(", ", shape)}}], "axes": "{{axes}}", "cell": [{{steps}}]}""";
    }

    private static TiffStack FromImageJ(string description, int pages)
    {
        double Value(string key, double absent) =>
            Find(description, $"\n{key}=", '\n') is { } text ? Parse(text) : absent;
        if (Value("images", pages) > pages)
        {
            throw new InvalidDataException(
                $"it lists {pages} of its {Value("images", 0)} images: it is truncated, or an ImageJ stack past 4 GB. Save it as BigTIFF"
            );
        }

        (long Length, AxisKind)[] axes =
        [
            ((long)Value("frames", 1), AxisKind.Series),
            ((long)Value("slices", 1), AxisKind.Space),
            ((long)Value("channels", 1), AxisKind.Series),
        ];
        return new(
            [.. axes.Where(axis => axis.Length != 1)],
            [Math.Abs(Value("spacing", double.NaN)), double.NaN, double.NaN]
        );
    }

    private static TiffStack FromOme(string description, TiffPage page)
    {
        double Value(string key, double absent) =>
            Find(description, $" {key}=\"", '"') is { } text ? Parse(text) : absent;
        var axes = (Find(description, "DimensionOrder=\"XY", '"') ?? "")
            .Take(3)
            .Reverse()
            .Select(letter =>
                (
                    Length: (long)Value($"Size{letter}", 1) / (letter == 'C' ? page.SampleCount : 1),
                    letter == 'Z' ? AxisKind.Space : AxisKind.Series
                )
            );
        return new(
            [.. axes.Where(axis => axis.Length != 1)],
            [.. "ZYX".Select(letter => Value($"PhysicalSize{letter}", double.NaN))]
        );
    }

    private static TiffStack? FromShape(string description, TiffPage page)
    {
        var shape = ShapeList()
            .Match(description)
            .Groups[1]
            .Value.Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(text => (long)Parse(text))
            .ToList();
        string? letters =
            Find(description, "\"axes\": \"", '"') is { } stated && stated.Length == shape.Count ? stated : null;
        if (page.SampleCount > 1 && shape.Count > 1)
        {
            shape.RemoveAt(shape[^1] == page.SampleCount ? shape.Count - 1 : Math.Max(0, shape.Count - 3));
        }

        bool curve =
            page.Height == 1 && (shape.Count == 1 || letters?.Contains('Y', StringComparison.Ordinal) == false);
        long[] plane = curve ? [page.Width] : [page.Height, page.Width];
        int lead = shape.Count - plane.Length;
        bool IsSpace(int axis) => letters is null ? axis == lead - 1 : letters[axis] is 'Z' or 'Q' or 'I';
        double[] spacing = Find(description, "\"cell\": [", ']') is { } steps
            ? [.. steps.Split(',').Select(Parse)]
            : [];
        return lead >= 0 && shape.Skip(lead).SequenceEqual(plane)
            ? new(
                [
                    .. shape
                        .Take(lead)
                        .Select((length, axis) => (length, IsSpace(axis) ? AxisKind.Space : AxisKind.Series)),
                ],
                spacing,
                curve
            )
            : null;
    }

    private static string? Find(string text, string before, char after) =>
        text.IndexOf(before, StringComparison.Ordinal) is >= 0 and var at
            ? text[(at + before.Length)..].Split(after, 2)[0]
            : null;

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    [GeneratedRegex("""(?:^shape=\(|"shape": ?\[)([0-9, ]{1,400})[)\]]""")]
    private static partial Regex ShapeList();
}
