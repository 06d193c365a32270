using System.Text.RegularExpressions;
using Composite.IO.Meaning;

namespace Composite.IO.Tiff.Stacks;

/// <summary>Pages that tifffile's description gives a shape. Arrays from other formats are described so too.</summary>
internal sealed partial class ShapedStack(string description) : TiffStack
{
    /// <summary>Whether the samples are planes, which only tifffile's guess makes colours.</summary>
    public bool HasUnnamedPlanes { get; private init; }

    public static bool Suits(string description) => ShapeList().IsMatch(description);

    public static ShapedStack? Read(string description, TiffPage page)
    {
        string[] lengths = ShapeList()
            .Match(description)
            .Groups[1]
            .Value.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        long[] shape = Array.ConvertAll(lengths, text => (long)(Numeral.Parse(text) ?? 0));
        string? letters =
            Find(description, "\"axes\": \"", '"') is { } stated && stated.Length == shape.Length ? stated : null;
        bool planar = page.SampleCount > 1 && shape.Length > 2 && (page.IsPlanar || shape[^1] != page.SampleCount);
        bool lone =
            page.SampleCount == 1
            && shape is [.., var rows, var columns, 1]
            && (rows, columns) == (page.Height, page.Width);
        if (shape.Length > 1 && (page.SampleCount > 1 || (lone && page.Width > 1)))
        {
            planar &= shape.Length > 2 && shape[^3] == page.SampleCount && shape[^1] == page.Width;
            shape = planar ? [.. shape[..^3], .. shape[^2..]] : shape[..^1];
        }

        bool curve =
            page.Height == 1 && (shape.Length == 1 || letters?.Contains('Y', StringComparison.Ordinal) == false);
        long[] plane = curve ? [page.Width] : [page.Height, page.Width];
        int lead = shape.Length - plane.Length;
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
        return lead < 0 || shape[lead] != plane[0] || shape[^1] != plane[^1]
            ? null
            : new(description)
            {
                Axes = [.. lengths[..lead].Select((_, axis) => new PageAxis(shape[axis], Letter(axis)))],
                Spacing = Array.ConvertAll(steps?.Split(',') ?? [], step => Numeral.Parse(step) ?? double.NaN),
                Unit = unit == "" ? null : Lengths.InOneUnit((1, unit)).Unit,
                IsCurve = curve,
                HasUnnamedPlanes = planar && letters is null,
                MayRunOn = Truncation().IsMatch(description),
                Particulars = FurtherKey().IsMatch(description) ? ["description"] : [],
            };
    }

    /// <summary>The plan for any array: its series come first, and planes of channels stand before the rows.</summary>
    public static TiffPlan Describe(Dataset data, bool planar)
    {
        var layout = data.Layout;
        int[] series = layout.AxesOf(AxisKind.Series),
            order = [.. series, .. layout.AxesOf(AxisKind.Space)];
        int[] all = [.. order, .. layout.AxesOf(AxisKind.Channel)];
        string axes =
            new string('T', series.Length)
            + "YX".PadLeft(layout.GridShape.Length, 'Z')[^layout.GridShape.Length..]
            + (layout.Channels > 1 ? "S" : "");
        if (planar)
        {
            (all, axes) = ([.. all[..^3], all[^1], .. all[^3..^1]], axes[..^3] + "SYX");
        }

        int[] shape = Array.ConvertAll(all, axis => layout.Shape[axis]);
        string steps = string.Join(", ", data.Grids[0].Spacing.Select(Numeral.Write));
        string unit = data.Notes.Unit is { Length: > 0 } name ? $", \"cell_unit\": \"{name}\"" : "";
        string text =
            $$"""{"shape": [{{string.Join(", ", shape)}}], "axes": "{{axes}}", "cell": [{{steps}}]{{unit}}}""";
        return new([TiffField.Of(TiffTag.ImageDescription, text)], Interleaving.Pixel, order);
    }

    public override TiffPlan? Plan(Dataset data, SampleType type, bool sameSamples, ICollection<string> warnings) =>
        !sameSamples ? null
        : new([TiffField.Of(TiffTag.ImageDescription, MayRunOn ? Truncation().Replace(description, "") : description)]);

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
