using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Composite.IO.Meaning;

namespace Composite.IO.Tiff.Stacks;

/// <summary>A stack or hyperstack of ImageJ, whose description is lines of key=value.</summary>
internal sealed partial class ImageJStack(
    OrderedDictionary<string, string> lines,
    ImageJExtras extras,
    SampleType depth
) : TiffStack
{
    /// <summary>The keys of the function from stored numbers to values, whose kind 0 is a straight line.</summary>
    private static readonly string[] Calibration = ["cf", "c0", "c1", "c2", "c3", "c4", "zeroclip"];

    public static ImageJStack Read(TiffDirectory first, TiffPage page, int pages)
    {
        // Latin-1 gives every byte back, whatever the text's encoding.
        OrderedDictionary<string, string> lines = [];
        foreach (
            string line in Encoding.Latin1.GetString(first.Field(TiffTag.ImageDescription)!.Data).Split('\n', '\0')
        )
        {
            if (line.Split('=', 2) is [var key, var value])
            {
                lines[key] = value.TrimEnd('\r');
            }
        }

        double? Number(string key) => Numeral.Parse(lines.GetValueOrDefault(key));
        double images = Number("images") ?? pages,
            frames = Number("frames") ?? 1,
            channels = Number("channels") ?? 1;

        // ImageJ ignores a count of channels that stands for the samples of a pixel, and takes a bare count for slices.
        channels = channels == page.SampleCount && frames * (Number("slices") ?? 1) == images ? 1 : channels;
        double slices = Number("slices") ?? (frames * channels == 1 ? images : 1);
        PageAxis[] axes = [new((long)frames, 'T'), new((long)slices, 'Z'), new((long)channels, 'C')];

        // With a unit, a step between slices that is left out is 1.
        string unit = UnitOf(lines, "unit") ?? "";
        double Pixel(TiffTag tag) => first.Field(tag)?.Numbers is [var resolution] ? 1 / resolution : 1;
        var (spacing, common) = Lengths.InOneUnit(
            (Math.Abs(Number("spacing") ?? (unit == "" ? double.NaN : 1)), UnitOf(lines, "zunit") ?? unit),
            (Pixel(TiffTag.YResolution), UnitOf(lines, "yunit") ?? unit),
            (Pixel(TiffTag.XResolution), unit)
        );
        bool linear =
            page.Type is SampleType.UInt8 or SampleType.UInt16
            && page.SampleCount == 1
            && Number("cf") == 0
            && double.IsFinite(Number("c0") + (1 / Number("c1")) + Number("c1") ?? double.NaN);
        var extras = ImageJExtras.Read(first);
        return new(lines, extras, page.Type)
        {
            Axes = Array.FindAll(axes, axis => axis.Length != 1),
            Spacing = unit == "" ? [spacing[0], double.NaN, double.NaN] : spacing,
            Unit = unit == "" && Number("spacing") is null ? null : common,
            Dropped = extras.AreLost ? ["ImageJ labels and overlays, which cannot be read"] : [],
            MayRunOn = images > pages,
            Scaling = linear ? (Number("c1")!.Value, Number("c0")!.Value) : null,
            Particulars =
            [
                .. lines.ContainsKey("finterval") ? ["frame interval"] : (string[])[],
                .. lines.ContainsKey("cf") && !linear ? ["calibration curve"] : (string[])[],
                .. extras.Names,
            ],
        };
    }

    public override TiffPlan Plan(Dataset data, SampleType type, bool sameSamples, ICollection<string> warnings)
    {
        OrderedDictionary<string, string> kept = new(lines);
        void Remove(params string[] keys) => Array.ForEach(keys, key => kept.Remove(key));
        void Set(string key, double value) => kept[key] = Numeral.Write(value);
        bool stored = data.Quantity == Quantity.Value && type == depth && data.Scaling == Scaling,
            ranges = stored || (data.Quantity == Quantity.Value && Scaling is null);
        if (!stored && Scaling is null && kept.ContainsKey("cf") && data.Quantity != Quantity.Other)
        {
            warnings.Add($"The TIFF output does not keep the input's calibration curve, which holds only for {depth}.");
        }

        Remove(stored ? [] : Calibration);
        Remove(ranges ? [] : ["min", "max"]);
        Remove(data.Quantity == Quantity.Other ? ["vunit"] : []);

        // ImageJ opens no pixels of several floats, so the channels of a stack join those across its pages.
        bool paged = !sameSamples && data.Channels > 1 && Axes.Length > 0;
        if (paged)
        {
            Set("images", Planes * data.Channels);
            Set("channels", LengthOf('C') * data.Channels);
            Set("slices", LengthOf('Z'));
            (kept["hyperstack"], kept["mode"]) = ("true", "grayscale");
        }

        byte[] text = Encoding.Latin1.GetBytes(string.Concat(kept.Select(line => $"{line.Key}={line.Value}\n")) + '\0');
        return new(
            [new(TiffTag.ImageDescription, TiffField.Ascii, text), .. extras.Fields(ranges, samePages: !paged)],
            paged ? Interleaving.Page : Interleaving.Pixel
        );
    }

    /// <summary>Null for pixels, which are no length. The text may be UTF-8, or have Java's escapes.</summary>
    private static string? UnitOf(OrderedDictionary<string, string> lines, string key) =>
        lines.GetValueOrDefault(key)?.Trim() is { } unit and not ("" or "pixel" or "pixels")
            ? Escape()
                .Replace(unit.Replace("Âµ", "µ", StringComparison.Ordinal), match =>
                    $"{(char)int.Parse(match.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}"
                )
            : null;

    [GeneratedRegex(@"\\u[0-9A-Fa-f]{4}")]
    private static partial Regex Escape();
}
