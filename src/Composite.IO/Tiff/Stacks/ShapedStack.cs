using System.Text.RegularExpressions;
using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO.Tiff.Stacks;

/// <summary>Pages that tifffile's description gives a shape. Arrays from other formats are described so too.</summary>
internal sealed partial class ShapedStack(string description) : TiffStack
{
    /// <summary>Whether the shape has the samples before the rows, as planes.</summary>
    public bool IsPlanar { get; private init; }

    public static bool Suits(string description) => ShapeList().IsMatch(description);

    public static ShapedStack? Read(string description, TiffPage page)
    {
        var shape = ShapeList()
            .Match(description)
            .Groups[1]
            .Value.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(text => (long)(Numeral.Parse(text) ?? 0))
            .ToList();
        string? letters =
            Find(description, "\"axes\": \"", '"') is { } stated && stated.Length == shape.Count ? stated : null;
        bool planar = page.SampleCount > 1 && shape.Count > 2 && (page.IsPlanar || shape[^1] != page.SampleCount);
        bool lone =
            page.SampleCount == 1
            && shape is [.., var rows, var columns, 1]
            && (rows, columns) == (page.Height, page.Width);
        if (shape.Count > 1 && (page.SampleCount > 1 || (lone && page.Width > 1)))
        {
            planar &= shape.Count > 2 && shape[^3] == page.SampleCount && shape[^1] == page.Width;
            shape.RemoveAt(shape.Count - (planar ? 3 : 1));
        }

        bool curve =
            page.Height == 1 && (shape.Count == 1 || letters?.Contains('Y', StringComparison.Ordinal) == false);
        long[] plane = curve ? [page.Width] : [page.Height, page.Width];
        int lead = shape.Count - plane.Length;
        char Letter(int axis) =>
            letters?[axis] switch
            {
                null => axis == lead - 1 ? 'Z' : 'T',
                'Z' or 'Q' or 'I' => 'Z',
                'T' => 'T',
                _ => 'P',
            };
        string? steps = Find(description, "\"cell\": [", ']');
        string unit = Find(description, "\"cell_unit\": \"", '"') ?? "";
        return lead < 0 || !shape.Skip(lead).SequenceEqual(plane)
            ? null
            : new(description)
            {
                Axes = [.. shape.Take(lead).Select((length, axis) => new PageAxis(length, Letter(axis)))],
                Spacing = [.. steps?.Split(',').Select(step => Numeral.Parse(step) ?? double.NaN) ?? []],
                Unit = unit == "" ? null : Lengths.InOneUnit((1, unit)).Unit,
                IsCurve = curve,
                IsPlanar = planar,
                MayRunOn = Truncation().IsMatch(description),
                Particulars = FurtherKey().IsMatch(description) ? ["description"] : [],
            };
    }

    /// <summary>The plan for any array: its series come first.</summary>
    public static TiffPlan Describe(Dataset data)
    {
        var layout = data.Layout;
        int[] series = layout.AxesOf(AxisKind.Series),
            order = [.. series, .. layout.AxesOf(AxisKind.Space)];
        var shape = order.Concat(layout.AxesOf(AxisKind.Channel)).Select(axis => layout.Shape[axis]);
        string axes =
            new string('T', series.Length)
            + "YX".PadLeft(layout.GridShape.Length, 'Z')[^layout.GridShape.Length..]
            + (layout.Channels > 1 ? "S" : "");
        string steps = string.Join(", ", data.Grids[0].Spacing.Select(Numeral.Write));
        string unit = data.Notes.Unit is { Length: > 0 } name ? $", \"cell_unit\": \"{name}\"" : "";
        string text =
            $$"""{"shape": [{{string.Join(", ", shape)}}], "axes": "{{axes}}", "cell": [{{steps}}]{{unit}}}""";
        return new([TiffField.Of(TiffTag.ImageDescription, text)], Interleaving.Pixel, order);
    }

    public override TiffPlan? Plan(Dataset data, SampleType type, bool sameSamples, ICollection<string> warnings) =>
        sameSamples ? new([TiffField.Of(TiffTag.ImageDescription, Truncation().Replace(description, ""))]) : null;

    private static string? Find(string text, string before, char after) =>
        text.IndexOf(before, StringComparison.Ordinal) is >= 0 and var at
            ? text[(at + before.Length)..].Split(after, 2)[0]
            : null;

    [GeneratedRegex("""(?:^shape=\(|"shape": ?\[)([0-9, ]{1,400})[)\]]""")]
    private static partial Regex ShapeList();

    [GeneratedRegex("""(?:"truncated": ?true, ?|, ?"truncated": ?true)""")]
    private static partial Regex Truncation();

    [GeneratedRegex("""(?:"(?!(?:shape|axes|cell|cell_unit|truncated)")\w+":)""")]
    private static partial Regex FurtherKey();
}
